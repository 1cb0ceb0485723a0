"""Shrinks a failure: its case, and the earlier requests that it needs in order to show."""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from time import monotonic
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_properties.conformance.shards import may_be_sent, send_afresh
from ltcn_properties.conformance.triage.triggers import triggers_in
from ltcn_properties.shrinking import shrink, size
from ltcn_properties.shrinking.removals import REMOVALS, with_question, without_blocks
from ltcn_properties.shrinking.simplifications import simply_named
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.judging.comparing import put, try_case
from ltcn_properties.subjects.outcomes import FailureType, Outcome, Result
from ltcn_ref.model import InputError

_SHRINKING_WAIT = 0.5
"""While a time-out is shrunk, a reply is waited for only this many seconds."""
_WARM_UP_MARGIN = 3
"""And at least this many times as long as a fresh implementation takes over its first reply."""
_FULL_WAITS = 3
"""How many shrunk cases are tried with the whole time-out, to find one that really needs it."""
_FEW_REQUESTS = 12
"""With more earlier requests than this, only their number is shrunk, and not each of them."""


STOPPED_EARLY = "Shrinking stopped at its time limit, so a smaller case may show this too."
NOT_TRIED = "The run ended before this case could be shrunk."
NOT_SHRUNK = (
    "Shrinking failed: the smaller cases that went wrong did not do so again on a fresh start."
)


class Reduced(NamedTuple):
    """A shrunk failure, with what is known about it."""

    result: Result
    shortfall: str = ""
    """Why it may not be the smallest."""
    keeps_state: bool = False
    """Whether something that the implementation kept from one case made another fail."""
    needs: frozenset[str] = frozenset()
    """The `triggers` without which it does not fail, once they have been looked for."""
    labels_in_time: int | None = None
    """For a time-out: the reply was quick once the case was cut to this many labels."""


def afresh(adapter: Adapter, case: Case, earlier: Sequence[Case] = ()) -> Result:
    """Restart the implementation, send it the earlier cases, and return the result of `case`."""
    send_afresh(adapter, earlier)
    return try_case(adapter, case, prove=True).after(earlier)


def reduced(
    adapter: Adapter, first: Result, seconds: float, *, keep_formulas: bool = False
) -> Reduced:
    """Return the smallest failure of the same type that shows on a fresh start.

    Shrinking may replace a number with 0, but adds no other trigger. With `keep_formulas` it
    only takes whole parts away, and rewrites no formula.
    """
    deadline = monotonic() + seconds
    first = _up_to_the_first_wrong_step(adapter, first)
    reduction = _Reduction(adapter, first.failure_type, deadline, keep_formulas)
    if first.outcome is Outcome.TIMED_OUT:
        found = reduction.of_time_out(first)
    else:
        found = reduction.alone(first.case) or reduction.after_others(first)
    if found is None and first.threshold and first.threshold.larger != first.case:
        found = afresh(adapter, first.threshold.larger).of_type(first.failure_type)
    if found is None:
        # If it now fails in another way, report that, which is more use than "flaky".
        again = afresh(adapter, first.case)
        is_too_late = again.outcome is Outcome.TIMED_OUT and first.case.is_large
        if not again.outcome.is_failure or is_too_late:
            return Reduced(_flaky(first))
        reduction = _Reduction(adapter, again.failure_type, deadline, keep_formulas)
        found = reduction.alone(first.case) or again
    # Shrinking a crash may have let a wrong step slip in before it.
    shorter = _up_to_the_first_wrong_step(adapter, found)
    if shorter.failure_type != found.failure_type:
        return reduced(adapter, shorter, deadline - monotonic(), keep_formulas=keep_formulas)
    shortfall = STOPPED_EARLY if reduction.is_late else reduction.shortfall
    return Reduced(replace(found, threshold=first.threshold), shortfall, reduction.keeps_state)


def _up_to_the_first_wrong_step(adapter: Adapter, failure: Result) -> Result:
    """Cut a history after its first wrong step. Later steps may retract what was never added."""
    case, steps = failure.case, failure.case.question.history
    has_no_entries = failure.outcome in (Outcome.CRASHED, Outcome.ERROR)
    if not steps or (failure.step is None and not has_no_entries):
        return failure
    found = {len(steps): failure}

    def fails(length: int) -> bool:
        result = try_case(adapter, with_question(case, history=steps[:length]))
        if result.outcome.is_failure and result.outcome is not Outcome.TIMED_OUT:
            found[length] = replace(result, earlier=failure.earlier, threshold=failure.threshold)
        return length in found

    if failure.step is not None:
        fails(failure.step + 1)
    elif fails(len(steps) - 1):
        bisect_left(range(len(steps) - 1), True, key=fails)
    return found[min(found)]


def _flaky(result: Result) -> Result:
    summary = (
        f"it failed this case once ({result.outcome}: {result.summary}), "
        "but not on a fresh start, even after the same requests"
    )
    bare = replace(result, ask="", is_unsound=False, exception="", earlier=(), dispute=None)
    return replace(bare, outcome=Outcome.FLAKY, summary=summary)


def _smaller_together(cases: Sequence[Case]) -> Iterator[list[Case]]:
    """Yield the cases with the same part taken out of each."""
    for removal in REMOVALS:
        for attempts in zip(*map(removal, cases), strict=False):
            with suppress(InputError):
                smaller = [attempt() for attempt in attempts]
                for case in smaller:
                    case.question.check(case.problem)
                if size(smaller[-1]) < size(cases[-1]):
                    yield smaller


class _Reduction:
    """Shrinks cases for as long as they keep failing with one type of failure."""

    def __init__(
        self, adapter: Adapter, failure_type: FailureType, deadline: float, keep_formulas: bool
    ) -> None:
        self._adapter, self._type, self._deadline = adapter, failure_type, deadline
        self._keep_formulas = keep_formulas
        self.keeps_state, self.shortfall = False, ""

    @property
    def is_late(self) -> bool:
        return monotonic() >= self._deadline

    def _shrunk(self, case: Case, still_fails: Callable[[Case], bool]) -> Case:
        present, formulas = triggers_in(case), set(case.formulas())

        def is_better(candidate: Case) -> bool:
            nonlocal present
            if self._keep_formulas and not formulas.issuperset(candidate.formulas()):
                return False
            triggers = triggers_in(candidate)
            # A new trigger could set off another fault, which would then replace this one.
            if not triggers <= present | {"zero"}:
                return False
            if not may_be_sent(candidate, self._adapter.capabilities) or not still_fails(candidate):
                return False
            present = triggers
            return True

        return shrink(case, is_better, seconds=self._deadline - monotonic())

    def _fails(self, case: Case) -> bool:
        """Return whether a case fails on the running implementation, which saves a restart."""
        if self._type.outcome is Outcome.WRONG:
            return try_case(self._adapter, case).of_type(self._type) is not None
        return put(self._adapter, case)[0].failure_type == self._type

    def _fails_after(self, earlier: Sequence[Case], case: Case) -> bool:
        send_afresh(self._adapter, earlier)
        return self._fails(case)

    def _confirmed(self, case: Case, earlier: Sequence[Case] = ()) -> Result | None:
        return afresh(self._adapter, case, earlier).of_type(self._type)

    def alone(self, case: Case) -> Result | None:
        """Shrink a case that fails as the first request. Return `None` if it does not."""
        if not self._fails_after((), case):
            return None
        if found := self._confirmed(self._shrunk(case, self._fails)):
            return found
        # What it kept from one candidate made another fail, so each gets a fresh start.
        self.keeps_state = True
        smallest = self._shrunk(case, lambda candidate: self._fails_after((), candidate))
        return self._confirmed(smallest) or self._unshrunk(case)

    def _unshrunk(self, case: Case, earlier: Sequence[Case] = ()) -> Result | None:
        self.shortfall = NOT_SHRUNK
        return self._confirmed(case, earlier)

    def after_others(self, first: Result) -> Result | None:
        """Shrink a failure and the requests before it. Return `None` if it does not recur."""
        if not first.earlier or not self._fails_after(first.earlier, first.case):
            return None
        self.keeps_state = True
        cases, before = [*self._fewest(first.earlier, first.case), first.case], None
        while cases != before and len(cases) <= _FEW_REQUESTS and not self.is_late:
            before = cases
            cases = self._each_shrunk(self._shrunk_together(cases))
            cases = [*self._fewest(cases[:-1], cases[-1]), cases[-1]]
        return self._confirmed(cases[-1], cases[:-1]) or self._unshrunk(first.case, first.earlier)

    def _fewest(self, earlier: Sequence[Case], case: Case) -> list[Case]:
        """Return as few of the earlier requests as still make the case fail."""

        def is_enough(some: Sequence[Case]) -> bool:
            return not self.is_late and self._fails_after(some, case)

        # Most often the request just before is the one that matters.
        kept = list(earlier[-1:] if len(earlier) > 1 and is_enough(earlier[-1:]) else earlier)
        while True:
            fewer = next((some for some in without_blocks(kept) if some and is_enough(some)), None)
            if fewer is None:
                return kept
            kept = fewer

    def _shrunk_together(self, cases: list[Case]) -> list[Case]:
        """Shrink all the cases alike, since a cache confuses them only while they look alike."""
        while smaller := next(filter(self._last_fails, _smaller_together(cases)), None):
            cases = smaller
        named = list(map(simply_named, cases))
        if named != cases and self._fails_after(named[:-1], named[-1]):
            return named
        return cases

    def _last_fails(self, cases: Sequence[Case]) -> bool:
        limits = self._adapter.capabilities
        if self.is_late or not all(may_be_sent(case, limits) for case in cases):
            return False
        return self._fails_after(cases[:-1], cases[-1])

    def _each_shrunk(self, cases: list[Case]) -> list[Case]:
        cases = list(cases)
        for position in reversed(range(len(cases))):

            def still_fails(candidate: Case, position: int = position) -> bool:
                changed = [*cases[:position], candidate, *cases[position + 1 :]]
                return self._fails_after(changed[:-1], changed[-1])

            cases[position] = self._shrunk(cases[position], still_fails)
        return cases

    def of_time_out(self, first: Result) -> Result | None:
        """Shrink a time-out with a short wait, and confirm the result with the full one."""
        slow = [first.case]

        def is_slow(candidate: Case) -> bool:
            if self._fails(candidate):
                slow.append(candidate)
            return candidate is slow[-1]

        with self._adapter.waiting_at_most(self._brief_wait(first)):
            is_slow_alone = self._fails_after((), first.case)
            if is_slow_alone:
                self._shrunk(first.case, is_slow)
            late = None if is_slow_alone else self.after_others(first)
        if not is_slow_alone:
            return self._confirmed(late.case, late.earlier) if late else None
        # A hang lasts at any size, but mere slowness fades as the case shrinks.
        position = len(slow) - 1
        for _ in range(_FULL_WAITS):
            if position and (found := self._confirmed(slow[position])):
                return found
            position //= 2
        return first.after(())

    def _brief_wait(self, first: Result) -> float:
        send_afresh(self._adapter, ())
        started = monotonic()
        send_afresh(self._adapter, first.earlier[:1])
        first_reply = monotonic() - started - self._adapter.startup_seconds
        return max(_SHRINKING_WAIT, _WARM_UP_MARGIN * first_reply)

"""Making a failure small: its case, and the earlier requests without which it does not show."""

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from time import monotonic
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_properties.conformance.shards import may_be_sent, send_afresh
from ltcn_properties.conformance.triage.triggers import triggers_in
from ltcn_properties.shrinking import shrink, size
from ltcn_properties.shrinking.removals import REMOVALS, asking, without_blocks
from ltcn_properties.shrinking.simplifications import simply_named
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.judging.comparing import put, try_case
from ltcn_properties.subjects.outcomes import Outcome, Result, Sort
from ltcn_ref.model import InputError

_SHRINKING_WAIT = 0.5
"""While a time-out is shrunk, a reply is waited for only this many seconds."""
_WARM_UP_MARGIN = 3
"""And at least this many times as long as a fresh implementation takes over its first reply."""
_FULL_WAITS = 3
"""How often the whole time-out is spent on finding a shrunk case that really takes that long."""
_FEW_REQUESTS = 12
"""A fault that needs more needs their number, and each try would have to send them all."""


STOPPED_EARLY = "Shrinking stopped at its time limit, so a smaller case may show this too."
NOT_SHRUNK = (
    "Shrinking failed: the smaller cases that went wrong did not do so again on a fresh start."
)


class Reduced(NamedTuple):
    """A failure as small as we could make it."""

    result: Result
    shortfall: str = ""
    """Why it may not be the smallest."""
    spoils: bool = False
    """What the implementation kept from one case made another fail."""
    needs: frozenset[str] = frozenset()
    """The `triggers` without which it does not fail, once they have been looked for."""
    is_listed: bool = False
    """It comes from a saved case, and so is reported even if another is like it."""


def afresh(adapter: Adapter, case: Case, earlier: Sequence[Case] = ()) -> Result:
    """How a case turns out when a fresh implementation has been sent only the earlier ones."""
    send_afresh(adapter, earlier)
    return try_case(adapter, case, prove=True).after(earlier)


def reduced(
    adapter: Adapter, first: Result, seconds: float, shunned: Collection[str] = ()
) -> Reduced:
    """The smallest failure of the same sort that can be found, and shown on a fresh start.

    Shrinking brings in no trigger but a bound of 0, and not even that if it is `shunned`.
    """
    deadline = monotonic() + seconds
    first = _up_to_the_first_wrong_step(adapter, first)
    reduction = _Reduction(adapter, first.sort, deadline, shunned)
    if first.outcome is Outcome.TIMED_OUT:
        found = reduction.of_time_out(first)
    else:
        found = reduction.alone(first.case) or reduction.after_others(first)
    if found is None and first.threshold and first.threshold.larger != first.case:
        found = afresh(adapter, first.threshold.larger).of_sort(first.sort)
    if found is None:
        # A case that fails in one way or another is more use as that than as a flaky one.
        again = afresh(adapter, first.case)
        is_too_late = again.outcome is Outcome.TIMED_OUT and first.case.is_large
        if not again.outcome.is_failure or is_too_late:
            return Reduced(_flaky(first))
        reduction = _Reduction(adapter, again.sort, deadline, shunned)
        found = reduction.alone(first.case) or again
    # Shrinking a crash may have let a wrong step slip in before it.
    shorter = _up_to_the_first_wrong_step(adapter, found)
    if shorter.sort != found.sort:
        return reduced(adapter, shorter, deadline - monotonic(), shunned)
    shortfall = STOPPED_EARLY if reduction.is_late else NOT_SHRUNK if reduction.has_failed else ""
    return Reduced(replace(found, threshold=first.threshold), shortfall, reduction.spoils)


def _up_to_the_first_wrong_step(adapter: Adapter, failure: Result) -> Result:
    """What follows a wrong step means nothing: it may retract what was wrongly rejected."""
    case, steps = failure.case, failure.case.question.history
    has_no_entries = failure.outcome in (Outcome.CRASHED, Outcome.ERROR)
    if not steps or (failure.step is None and not has_no_entries):
        return failure
    found = {len(steps): failure}

    def fails(length: int) -> bool:
        result = try_case(adapter, asking(case, history=steps[:length]))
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


def _smaller_in_step(cases: Sequence[Case]) -> Iterator[list[Case]]:
    """The cases with the same part taken out of each."""
    for removal in REMOVALS:
        for attempts in zip(*map(removal, cases), strict=False):
            with suppress(InputError):
                smaller = [attempt() for attempt in attempts]
                for case in smaller:
                    case.question.check(case.problem)
                if size(smaller[-1]) < size(cases[-1]):
                    yield smaller


class _Reduction:
    def __init__(
        self, adapter: Adapter, sort: Sort, deadline: float, shunned: Collection[str]
    ) -> None:
        self._adapter, self._sort, self._deadline = adapter, sort, deadline
        self._welcome = {"zero"}.difference(shunned)
        self.spoils = self.has_failed = False

    @property
    def is_late(self) -> bool:
        return monotonic() >= self._deadline

    def _shrunk(self, case: Case, still_fails: Callable[[Case], bool]) -> Case:
        present = triggers_in(case)

        def is_better(candidate: Case) -> bool:
            nonlocal present
            triggers = triggers_in(candidate)
            # Anything new could be what another fault needs, and that one would take over.
            if not triggers <= present | self._welcome:
                return False
            if not may_be_sent(candidate, self._adapter.capabilities) or not still_fails(candidate):
                return False
            present = triggers
            return True

        return shrink(case, is_better, seconds=self._deadline - monotonic())

    def _fails(self, case: Case) -> bool:
        """On the implementation as it is now, which spares starting it."""
        if self._sort.outcome is Outcome.WRONG:
            return try_case(self._adapter, case).of_sort(self._sort) is not None
        return put(self._adapter, case)[0].sort == self._sort

    def _fails_after(self, earlier: Sequence[Case], case: Case) -> bool:
        send_afresh(self._adapter, earlier)
        return self._fails(case)

    def _confirmed(self, case: Case, earlier: Sequence[Case] = ()) -> Result | None:
        return afresh(self._adapter, case, earlier).of_sort(self._sort)

    def alone(self, case: Case) -> Result | None:
        """`None` if the case does not fail as the first request."""
        if not self._fails_after((), case):
            return None
        if found := self._confirmed(self._shrunk(case, self._fails)):
            return found
        # What it kept from one candidate made another fail, so each gets a fresh start.
        self.spoils = True
        smallest = self._shrunk(case, lambda candidate: self._fails_after((), candidate))
        return self._confirmed(smallest) or self._as_it_was(case)

    def _as_it_was(self, case: Case, earlier: Sequence[Case] = ()) -> Result | None:
        self.has_failed = True
        return self._confirmed(case, earlier)

    def after_others(self, first: Result) -> Result | None:
        """`None` if the case does not fail after the same requests either."""
        if not first.earlier or not self._fails_after(first.earlier, first.case):
            return None
        self.spoils = True
        cases, before = [*self._fewest(first.earlier, first.case), first.case], None
        while cases != before and len(cases) <= _FEW_REQUESTS and not self.is_late:
            before = cases
            cases = self._each_shrunk(self._shrunk_in_step(cases))
            cases = [*self._fewest(cases[:-1], cases[-1]), cases[-1]]
        return self._confirmed(cases[-1], cases[:-1]) or self._as_it_was(first.case, first.earlier)

    def _fewest(self, earlier: Sequence[Case], case: Case) -> list[Case]:
        def is_enough(some: Sequence[Case]) -> bool:
            return not self.is_late and self._fails_after(some, case)

        # Most often the request just before is the one that matters.
        kept = list(earlier[-1:] if len(earlier) > 1 and is_enough(earlier[-1:]) else earlier)
        while fewer := next(
            (some for some in without_blocks(kept) if some and is_enough(some)), []
        ):
            kept = fewer
        return kept

    def _shrunk_in_step(self, cases: list[Case]) -> list[Case]:
        """A cache takes two cases for one only while they look alike, so both must change alike."""
        while smaller := next(filter(self._last_fails, _smaller_in_step(cases)), None):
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
        """Every success costs a whole wait, so the wait is cut short until the end."""
        slow = [first.case]

        def is_slow(candidate: Case) -> bool:
            if self._fails(candidate):
                slow.append(candidate)
            return candidate is slow[-1]

        with self._adapter.waiting_at_most(self._brief_wait(first)):
            if self._fails_after((), first.case):
                self._shrunk(first.case, is_slow)
                late = None
            else:
                late = self.after_others(first)
        if late:
            return self._confirmed(late.case, late.earlier)
        # A hang lasts at any size, but mere slowness fades as the case shrinks.
        position = len(slow) - 1
        for _ in range(_FULL_WAITS):
            if position and (found := self._confirmed(slow[position])):
                return found
            position //= 2
        return self._confirmed(first.case)

    def _brief_wait(self, first: Result) -> float:
        send_afresh(self._adapter, ())
        started = monotonic()
        send_afresh(self._adapter, first.earlier[:1])
        first_reply = monotonic() - started - self._adapter.startup_seconds
        return max(_SHRINKING_WAIT, _WARM_UP_MARGIN * first_reply)

"""Making a failure small: its case, and the earlier requests without which it does not show."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from time import monotonic
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_properties.conformance.adapters import Adapter
from ltcn_properties.conformance.judging.comparing import put, try_case
from ltcn_properties.conformance.outcomes import Outcome, Result, Sort
from ltcn_properties.conformance.shards import may_be_sent, send_afresh
from ltcn_properties.shrinking import shrink
from ltcn_properties.shrinking.removals import without_blocks, without_constraint

_SHRINKING_WAIT = 0.5
"""While a time-out is shrunk, a reply is waited for only this many seconds."""
_WARM_UP_MARGIN = 3
"""And at least this many times as long as a fresh implementation takes over its first reply."""
_FULL_WAITS = 3
"""How often the whole time-out is spent on finding a shrunk case that really takes that long."""


class Reduced(NamedTuple):
    """A failure as small as we could make it."""

    result: Result
    stopped_early: bool = False
    """The time ran out while there were still changes to try."""


def afresh(adapter: Adapter, case: Case, earlier: Sequence[Case] = ()) -> Result:
    """How a case turns out when a fresh implementation has been sent only the earlier ones."""
    send_afresh(adapter, earlier)
    result = try_case(adapter, case, prove=True)
    others = tuple(replace(one, earlier=tuple(earlier)) for one in result.others)
    return replace(result, earlier=tuple(earlier), others=others)


def reduced(adapter: Adapter, first: Result, seconds: float) -> Reduced:
    """The smallest failure of the same sort that can be found, and shown on a fresh start."""
    deadline = monotonic() + seconds
    reduction = _Reduction(adapter, first.sort, deadline)
    if first.outcome is Outcome.TIMED_OUT:
        found = reduction.of_time_out(first)
    else:
        found = reduction.alone(first.case) or reduction.after_others(first)
    if found is not None:
        return Reduced(found, reduction.is_late)
    # A case that fails in one way or another is more use as that than as a flaky one.
    again = afresh(adapter, first.case)
    if not again.outcome.is_failure:
        return Reduced(_flaky(first))
    reduction = _Reduction(adapter, again.sort, deadline)
    return Reduced(reduction.alone(first.case) or again, reduction.is_late)


def _flaky(result: Result) -> Result:
    summary = (
        f"it failed this case once ({result.outcome}: {result.summary}), "
        "but not on a fresh start, even after the same requests"
    )
    plain = replace(result, ask="", is_unsound=False, exception="", earlier=(), dispute=None)
    return replace(plain, outcome=Outcome.FLAKY, summary=summary)


class _Reduction:
    def __init__(self, adapter: Adapter, sort: Sort, deadline: float) -> None:
        self._adapter, self._sort, self._deadline = adapter, sort, deadline

    @property
    def is_late(self) -> bool:
        return monotonic() >= self._deadline

    def _shrunk(self, case: Case, still_fails: Callable[[Case], bool]) -> Case:
        def is_better(candidate: Case) -> bool:
            return may_be_sent(candidate, self._adapter.capabilities) and still_fails(candidate)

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
        smallest = self._shrunk(case, lambda candidate: self._fails_after((), candidate))
        return self._confirmed(smallest) or self._confirmed(case)

    def after_others(self, first: Result) -> Result | None:
        """`None` if the case does not fail after the same requests either."""
        if not first.earlier or not self._fails_after(first.earlier, first.case):
            return None
        cases, before = [*self._fewest(first.earlier, first.case), first.case], None
        while cases != before and not self.is_late:
            before = cases
            cases = self._each_shrunk(self._shrunk_in_step(cases))
            cases = [*self._fewest(cases[:-1], cases[-1]), cases[-1]]
        return self._confirmed(cases[-1], cases[:-1]) or self._confirmed(first.case, first.earlier)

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
        for position in reversed(range(len(cases[-1].problem.constraints))):
            fewer = [without_constraint(case, position) for case in cases]
            limits = self._adapter.capabilities
            if self.is_late or not all(may_be_sent(case, limits) for case in fewer):
                continue
            if self._fails_after(fewer[:-1], fewer[-1]):
                cases = fewer
        return cases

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

"""Runs the ladder: sends each kind of large case at growing sizes, until a reply is slow.

A slow reply is never a failure here, and nor is a case that we could not judge: either only stops
that case from growing. After a wrong answer or a crash, bisection finds the least size that fails.
"""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from time import monotonic, process_time

from ltcn_properties.cases import Case
from ltcn_properties.conformance.reporting.counts import Reach
from ltcn_properties.generation.large.catalogue import Ladder, ladders, series
from ltcn_properties.running.campaign import is_past
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_properties.subjects.outcomes import FailureType, Outcome, Result, Threshold
from ltcn_ref.model import LtcnError, budget

CLIMBING_SECONDS = 30
"""The time for the whole ladder. Each case costs its reply time, or our judging time if longer."""
LONGEST_WAIT = 5
"""The seconds to wait for the first reply after a start, which may have to load a library."""
_USUAL_WAIT = 3
# A case grows no further after a reply that took longer than this.
_SLOW_SECONDS = 0.75
# A reasoner that keeps a table of all pairs must be stopped before the table fills the memory.
_HUGE_SIZE, _SLOW_SECONDS_BEFORE_HUGE = 5000, 0.1
# Cases that cost less than this are sent in order of size, which is the same in every run.
_NEGLIGIBLE_SECONDS = 0.05
# Our own time to build or to judge one case, and to find the least size that fails.
_TRUTH_SECONDS, _BISECTION_SECONDS = 5, 20
_MOST_TIME_OUTS_OF_A_LADDER = 2
_LEAST_SIZE = 4
# The series of small requests is long at the start, and short at the end.
_LONG_SERIES, _SHORT_SERIES, _SERIES_SECONDS = 4200, 12, 5

# The protocol has no reply for "out of time or memory", so these find it in the reasoner's text.
_GAVE_UP = re.compile(
    r"time[ds]?[ -]?out|time limit|deadline|undecided|too slow|\bunknown\W*$",
    re.IGNORECASE | re.MULTILINE,
)
_NO_MEMORY = re.compile(
    r"memory ?error|out ?of ?memory|memory ran out|bad_alloc|alloc\w* .*failed", re.IGNORECASE
)

IsExplained = Callable[[Result], bool]
"""Returns whether a failure is due to a fault that has been found already."""


@dataclass
class _GrowingCase:
    """One of a ladder's kinds of case, with how far it has grown."""

    ladder: Ladder
    kind: int
    sizes: list[int]
    """The sizes that are still to be sent."""
    size: int = 0
    """The last size that was answered."""
    reply_seconds: float = 0
    """How much longer that reply took than the quickest one."""
    cost: float = 0
    """How much of `CLIMBING_SECONDS` that size used up."""

    def is_slow(self) -> bool:
        """Return whether the last reply was too slow for the next size to be sent."""
        is_huge = self.sizes[0] >= _HUGE_SIZE
        return self.reply_seconds > (_SLOW_SECONDS_BEFORE_HUGE if is_huge else _SLOW_SECONDS)

    def priority(self) -> tuple[float, int]:
        """Return a key that puts cheap cases first, so that costly ones cannot starve them."""
        return (self.cost if self.cost > _NEGLIGIBLE_SECONDS else 0), self.sizes[0]


class Climber:
    """Runs the ladder on an adapter up to the size `top`, and records in `reach` what passed."""

    def __init__(
        self, adapter: Adapter, seed: int, top: int, deadline: float | None, reach: Reach
    ) -> None:
        self._adapter, self._seed, self._top = adapter, seed, top
        self._deadline, self._reach = deadline, reach
        self._growing: list[_GrowingCase] = []
        self._sent: list[Case] = []
        """The cases since the adapter last started."""
        self._spent = 0.0
        self._quickest: dict[bool, float] = {}
        """The seconds of the quickest reply, by whether it was the first after a start."""
        self._time_outs = Counter[Ladder | None]()

    def failures(self, is_explained: IsExplained) -> Iterator[Result]:
        """Yield each failure that is not explained. The caller may use the adapter in between."""
        self._restart()
        yield from self._series_failures(min(self._top, _LONG_SERIES), is_explained)
        self._restart()
        self._growing = [
            _GrowingCase(ladder, kind, [n for n in ladder.sizes_of(kind) if n <= self._top])
            for ladder in ladders(self._adapter.capabilities)
            for kind in range(ladder.kinds)
        ]
        while candidates := list(filter(self._may_grow, self._growing)):
            growing = min(candidates, key=_GrowingCase.priority)
            try:
                yield from self._send_next_size(growing, is_explained)
            except LtcnError:
                # We could not build the case in time, which is nothing against the reasoner.
                growing.sizes = []
        # What a large case has left behind may spoil a small one.
        if not self._is_unreliable and not is_past(self._deadline):
            yield from self._series_failures(_SHORT_SERIES, is_explained)

    def _restart(self) -> None:
        self._adapter.reset()
        self._sent = []

    @property
    def _is_unreliable(self) -> bool:
        """Whether a time-out stopped the adapter halfway, and cannot be given a fresh start."""
        return bool(self._time_outs) and not self._adapter.can_be_reset

    def _may_grow(self, growing: _GrowingCase) -> bool:
        if not growing.sizes:
            return False
        is_over = self._spent >= CLIMBING_SECONDS or is_past(self._deadline) or self._is_unreliable
        has_timed_out = self._time_outs[growing.ladder] >= _MOST_TIME_OUTS_OF_A_LADDER
        if is_over or has_timed_out or growing.is_slow():
            self._reach.is_held_back = True
            return False
        return True

    def _send_next_size(self, growing: _GrowingCase, is_explained: IsExplained) -> Iterator[Result]:
        ladder, spent_before = growing.ladder, self._spent
        variant = ladder.variant(growing.sizes[0], growing.kind)

        def case_at(size: int) -> Case:
            with budget(_TRUTH_SECONDS):
                return ladder.case(size, variant, self._seed)

        found = self._next_case(growing, case_at)
        if found is None:
            return
        size, case = found
        result, extra_seconds = self._send(case)
        if result.outcome is Outcome.NOT_AWAITED:
            self._time_outs[ladder] += 1
            self._reach.is_held_back, growing.sizes = True, []
            return
        if result.outcome in (Outcome.UNSUPPORTED, Outcome.UNDECIDED):
            if result.outcome is Outcome.UNDECIDED or case.is_large:
                growing.sizes = []
            return
        growing.size, growing.reply_seconds = size, extra_seconds
        if result.outcome.is_failure:
            started = monotonic()
            is_new = not is_explained(result)
            self._spent += monotonic() - started
            if is_new:
                failure = self._smallest_failure(result, case_at, size, ladder)
                # A fault that small cases show too must not hide one that needs size.
                if failure.case.is_large:
                    growing.sizes = []
                yield failure
            self._restart()
        growing.cost = self._spent - spent_before

    def _next_case(
        self, growing: _GrowingCase, case_at: Callable[[int], Case]
    ) -> tuple[int, Case] | None:
        """Take the next size off the list. Return it with its case, if the greeting allows that."""
        size, limits = growing.sizes.pop(0), self._adapter.capabilities
        case = case_at(size)
        if not limits.is_within_limits(case):
            # End with the largest case that the declared limit allows.
            growing.sizes = []
            lowest = max(growing.size, _LEAST_SIZE - 1)
            size = _least_size(lambda n: not limits.is_within_limits(case_at(n)), lowest, size) - 1
            if size <= lowest:
                return None
            case = case_at(size)
        with budget(_TRUTH_SECONDS):
            return (size, case) if case.question.asks and limits.allows(case) else None

    def _send(self, case: Case) -> tuple[Result, float]:
        """Send a case. Return its result, and how much longer it took than the quickest reply."""
        adapter = self._adapter
        if adapter.has_ended:
            self._sent = []
        is_first, started = not self._sent, process_time()
        overhead = self._quickest.get(is_first, LONGEST_WAIT)
        wait = overhead + (LONGEST_WAIT if is_first else _USUAL_WAIT)
        with adapter.waiting_at_most(wait):
            result = try_case(adapter, case, seconds=_TRUTH_SECONDS)
        seconds = result.seconds
        waited = seconds + adapter.startup_seconds if is_first else seconds
        self._spent += max(waited, process_time() - started)
        self._quickest[is_first] = min(seconds, self._quickest.get(is_first, seconds))
        if _ran_out_of_time_or_memory(result):
            result = Result(case, Outcome.NOT_AWAITED)
            adapter.reset()
        elif result.outcome.is_failure:
            result = result.after(self._sent)
        elif result.outcome is Outcome.PASSED:
            self._reach.note(case)
        self._sent.append(case)
        return result, seconds - self._quickest[is_first]

    def _smallest_failure(
        self, failure: Result, case_at: Callable[[int], Case], size: int, ladder: Ladder
    ) -> Result:
        """Return the failure of the same case at the least size that fails in the same way."""
        found, deadline = {size: failure}, monotonic() + _BISECTION_SECONDS

        def fails(size: int) -> bool:
            case = case_at(size)
            if monotonic() > deadline or not self._adapter.capabilities.allows(case):
                return False
            self._restart()
            result, _ = self._send(case)
            # A wrong answer on a small case says nothing of where a crash starts.
            if result.outcome is failure.outcome:
                found[size] = result
            return size in found

        if size <= _LEAST_SIZE or fails(_LEAST_SIZE):
            return found[min(found)]
        least = _least_size(fails, _LEAST_SIZE, size)
        # Another kind of case may fail sooner, and the limit that we suggest must hold for all.
        for other in self._growing:
            if other.ladder.counts == ladder.counts and other.sizes and other.size < least - 1:
                other.sizes = sorted({*other.sizes, least - 1})
        return replace(found[least], threshold=Threshold(ladder.counts, least, failure.case))

    def _series_failures(self, length: int, is_explained: IsExplained) -> Iterator[Result]:
        """Send many small requests to one process, and yield the first failure of each type."""
        limits, until = self._adapter.capabilities, self._spent + _SERIES_SECONDS
        cases = filter(limits.allows, islice(series(limits, self._seed), length))
        failures: dict[FailureType, Result] = {}
        for number, case in enumerate(cases, 1):
            result, _ = self._send(case)
            if result.outcome.is_failure:
                failures.setdefault(result.failure_type, result)
            is_late = result.outcome is Outcome.NOT_AWAITED
            if is_late:
                self._time_outs[None] += 1
            if is_late or self._spent > until or is_past(self._deadline):
                self._reach.is_held_back = True
                break
            if not failures:
                self._reach.requests = max(self._reach.requests, number)
        # Looking into a failure restarts the reasoner, so that waits until the series is over.
        for failure in failures.values():
            if not is_explained(failure):
                yield failure


def _ran_out_of_time_or_memory(result: Result) -> bool:
    """Return whether a reply came too late, or the reasoner says that it gave up."""
    if not result.outcome.is_breakdown:
        return False
    # The rest of a log may quote source code, in which such words mean nothing.
    last_words = "\n".join([result.summary, *result.log.splitlines()[-1:]])
    gave_up = _GAVE_UP.search(last_words) or _NO_MEMORY.search(f"{result.summary}\n{result.log}")
    return result.hit_a_limit or bool(gave_up)


def _least_size(holds: Callable[[int], bool], below: int, known: int) -> int:
    """Return, by bisection, the least size above `below` that `holds`, given that `known` does."""
    return below + 1 + bisect_left(range(below + 1, known), True, key=holds)

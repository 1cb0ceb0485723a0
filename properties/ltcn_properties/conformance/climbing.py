"""Sending the ladders' cases, the quickest first, for as long as the replies stay quick.

Slowness is never a failure here, and nor is anything that we could not judge. Either only ends a
climb. A wrong answer or a crash is one, and is brought down to the size at which it starts.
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
"""A case counts for the time of its reply, or for our own processor time if that is more."""
LONGEST_WAIT = 5
_SHORTEST_WAIT = 1.5
_QUICK_SECONDS = 3
"""A case is sent only if its reply should take less, supposing that time grows as the square."""
_VAST, _QUICK_SECONDS_WHEN_VAST = 5000, 0.5
"""A reasoner that fills a table of all pairs must be stopped before it fills the memory."""
_NOISE_SECONDS = 0.05
"""Quicker cases go in the order of their sizes, which is the same in every run."""
_TRUTH_SECONDS = 5
_MOST_TIME_OUTS = 2
"""Of one ladder."""
_LONGEST_SERIES, _SERIES_SECONDS = 4200, 5
_AFTERWARDS = 12
_LEAST_SIZE = 4
_THRESHOLD_SECONDS = 20

_GAVE_UP = re.compile(
    r"time[ds]?[ -]?out|time limit|deadline|undecided|too slow|\bunknown\W*$|by signal (9|14|24)\b"
    r"|a line of over|did not greet",
    re.IGNORECASE | re.MULTILINE,
)
_NO_MEMORY = re.compile(
    r"memory ?error|out ?of ?memory|memory ran out|bad_alloc|alloc\w* .*failed", re.IGNORECASE
)


@dataclass
class _Climb:
    """One of the cases of a ladder's rungs, on its way up. Each may be quick or slow by itself."""

    ladder: Ladder
    place: int
    sizes: list[int]
    """The rungs that are left."""
    size: int = 0
    """The last that it answered."""
    seconds: float = 0
    """What the reply took there."""
    cost: float = 0
    """What the case counted for."""

    def expected_seconds(self, size: int, latency: float) -> float:
        """For a higher rung, beyond what every reply takes."""
        growth = (size / self.size) ** 2 if self.size else 1
        return max(0, self.seconds - latency) * growth


class Climber:
    """It goes no higher than `top`, and notes in `reach` how far it came."""

    def __init__(
        self, adapter: Adapter, seed: int, top: int, deadline: float | None, reach: Reach
    ) -> None:
        self._adapter, self._seed, self._top = adapter, seed, top
        self._deadline, self._reach = deadline, reach
        self._sent: list[Case] = []
        self._climbs: list[_Climb] = []
        self._spent = 0.0
        self._latency: float = LONGEST_WAIT
        """Its quickest reply so far."""
        self._first_latency: float = LONGEST_WAIT
        """The quickest of its first replies after a start."""
        self._time_outs = Counter[Ladder | None]()
        self._answered = Counter[tuple[object, ...]]()

    def failures(self, is_explained: Callable[[Result], bool]) -> Iterator[Result]:
        """Each failure, unless it is explained by a fault that has been found already.

        The caller may use the adapter between one and the next.
        """
        self._restart()
        yield from self._of_the_series(min(self._top, _LONGEST_SERIES), is_explained)
        self._restart()
        self._climbs = [
            _Climb(ladder, place, [size for size in ladder.sizes_at(place) if size <= self._top])
            for ladder in ladders(self._adapter.capabilities)
            for place in range(ladder.cases)
        ]
        while climbs := list(filter(self._may_go_on, self._climbs)):
            climb = min(climbs, key=self._turn)
            try:
                yield from self._step(climb, is_explained)
            except LtcnError:
                # We could not build the case in time, which is nothing against the reasoner.
                climb.sizes = []
        # What a large case has left behind may spoil a small one.
        if not self._is_stuck and not is_past(self._deadline):
            yield from self._of_the_series(_AFTERWARDS, is_explained)

    def _restart(self) -> None:
        self._adapter.reset()
        self._sent = []

    @property
    def _is_stuck(self) -> bool:
        """A function that was stopped halfway may have been left in any state."""
        return bool(self._time_outs) and not self._adapter.can_be_reset

    @property
    def _is_over(self) -> bool:
        return self._spent >= CLIMBING_SECONDS or is_past(self._deadline) or self._is_stuck

    def _may_go_on(self, climb: _Climb) -> bool:
        if not climb.sizes:
            return False
        quick = _QUICK_SECONDS if climb.sizes[0] < _VAST else _QUICK_SECONDS_WHEN_VAST
        expected = climb.expected_seconds(climb.sizes[0], self._latency)
        is_slow = expected > min(quick, self._adapter.timeout)
        if is_slow or self._is_over or self._time_outs[climb.ladder] >= _MOST_TIME_OUTS:
            self._reach.is_held_back = True
            return False
        return True

    def _turn(self, climb: _Climb) -> tuple[float, int]:
        """Where time counts, a size that no such case has reached yet is worth more."""
        size = climb.sizes[0]
        ours = climb.cost * size / climb.size if climb.size else 0
        seconds = max(climb.expected_seconds(size, self._latency) + self._latency, ours)
        repeats = self._answered[_kind(climb.ladder, size)]
        return (0 if seconds < _NOISE_SECONDS else seconds * (1 + repeats)), size

    def _step(self, climb: _Climb, is_explained: Callable[[Result], bool]) -> Iterator[Result]:
        ladder = climb.ladder
        variant = ladder.variant(climb.sizes[0], climb.place)

        def at(size: int) -> Case:
            with budget(_TRUTH_SECONDS):
                return ladder.case(size, variant, self._seed)

        rung = self._next_rung(climb, at)
        if rung is None:
            return
        size, case = rung
        is_warm = bool(self._sent) and not self._adapter.has_ended
        spent = self._spent
        result = self._try(case, 4 * climb.expected_seconds(size, self._latency))
        if result.outcome is Outcome.NOT_AWAITED:
            self._time_outs[ladder] += 1
            self._reach.is_held_back, climb.sizes = True, []
            return
        if result.outcome in (Outcome.UNSUPPORTED, Outcome.UNDECIDED):
            if result.outcome is Outcome.UNDECIDED or case.is_large:
                climb.sizes = []
            return
        self._answered[_kind(ladder, size)] += 1
        is_news = result.outcome.is_failure and not self._is_explained(result, is_explained)
        # A first reply may include loading a library.
        if is_warm:
            climb.seconds, climb.cost = result.seconds, self._spent - spent
        elif result.outcome.is_failure:
            # Each failure brings a restart, so a climb may see nothing but first replies.
            climb.seconds = result.seconds - max(0, self._first_latency - self._latency)
        climb.size = size
        if is_news:
            failure = self._lowered(result, at, size, ladder)
            # A fault that needs no size must not hide one that does, so then the climb goes on.
            # But it may well meet that fault again, so the other climbs get their turns first.
            climb.cost = self._spent - spent
            if failure.case.is_large:
                climb.sizes = []
            yield failure
        if result.outcome.is_failure:
            self._restart()

    def _next_rung(self, climb: _Climb, at: Callable[[int], Case]) -> tuple[int, Case] | None:
        """Take its size off the climb, and give it with its case if the greeting allows that."""
        size, limits = climb.sizes.pop(0), self._adapter.capabilities
        case = at(size)
        if not limits.is_within_limits(case):
            # A limit that is declared is tried to the full.
            climb.sizes = []
            lowest = max(climb.size, _LEAST_SIZE - 1)
            size = _first(lambda n: not limits.is_within_limits(at(n)), lowest, size) - 1
            if size <= lowest:
                return None
            case = at(size)
        with budget(_TRUTH_SECONDS):
            return (size, case) if case.question.asks and limits.allows(case) else None

    def _is_explained(self, failure: Result, is_explained: Callable[[Result], bool]) -> bool:
        started = monotonic()
        answer = is_explained(failure)
        self._spent += monotonic() - started
        return answer

    def _try(self, case: Case, seconds: float = LONGEST_WAIT) -> Result:
        adapter = self._adapter
        if adapter.has_ended:
            self._sent = []
        latency = self._latency
        wait = min(max(seconds, _SHORTEST_WAIT), LONGEST_WAIT) + latency
        started = process_time()
        with adapter.waiting_at_most(wait if self._sent else LONGEST_WAIT + latency):
            result = try_case(adapter, case, seconds=_TRUTH_SECONDS)
        waited = result.seconds + (0 if self._sent else adapter.startup_seconds)
        self._spent += max(waited, process_time() - started)
        if not self._sent:
            self._first_latency = min(self._first_latency, result.seconds)
        if _is_only_slow(result):
            result = Result(case, Outcome.NOT_AWAITED)
            adapter.reset()
        elif result.outcome.is_failure:
            result = result.after(self._sent)
        elif result.outcome is Outcome.PASSED:
            self._latency = min(self._latency, result.seconds)
            self._reach.note(case)
        self._sent.append(case)
        return result

    def _lowered(
        self, failure: Result, at: Callable[[int], Case], size: int, ladder: Ladder
    ) -> Result:
        """The smallest case of its kind that fails."""
        found, deadline = {size: failure}, monotonic() + _THRESHOLD_SECONDS

        def fails(size: int) -> bool:
            case = at(size)
            if monotonic() > deadline or not self._adapter.capabilities.allows(case):
                return False
            self._restart()
            # A wrong answer on a small case says nothing of where a crash starts.
            if (result := self._try(case)).outcome is failure.outcome:
                found[size] = result
            return size in found

        if size <= _LEAST_SIZE or fails(_LEAST_SIZE):
            return found[min(found)]
        least = _first(fails, _LEAST_SIZE, size)
        # Another kind of case may fail sooner, and the limit that we suggest must hold for all.
        for other in self._climbs:
            if other.ladder.counts == ladder.counts and other.sizes and other.size < least - 1:
                other.sizes = sorted({*other.sizes, least - 1})
        return replace(found[least], threshold=Threshold(ladder.counts, least, failure.case))

    def _of_the_series(
        self, length: int, is_explained: Callable[[Result], bool]
    ) -> Iterator[Result]:
        # Looking into a failure restarts the reasoner, so that waits until the series is over.
        for failure in self._first_of_each_sort(length):
            if not is_explained(failure):
                yield failure

    def _first_of_each_sort(self, length: int) -> list[Result]:
        """Send the series. It goes on past a failure, which may hide one that comes later."""
        limits, until = self._adapter.capabilities, self._spent + _SERIES_SECONDS
        cases = filter(limits.allows, islice(series(limits, self._seed), length))
        failures: dict[FailureType, Result] = {}
        for number, case in enumerate(cases, 1):
            result = self._try(case)
            if result.outcome.is_failure:
                failures.setdefault(result.failure_type, result)
            if result.outcome is Outcome.NOT_AWAITED:
                self._time_outs[None] += 1
            if (
                result.outcome is Outcome.NOT_AWAITED
                or self._spent > until
                or is_past(self._deadline)
            ):
                self._reach.is_held_back = True
                break
            if not failures:
                self._reach.requests = max(self._reach.requests, number)
        return list(failures.values())


def _kind(ladder: Ladder, size: int) -> tuple[object, ...]:
    return ladder.build, ladder.counts, ladder.limits.asks, size


def _is_only_slow(result: Result) -> bool:
    """A reasoner may give up by itself, for lack of time or memory."""
    if not result.outcome.is_breakdown:
        return False
    # The rest of a log may quote source code, in which such words mean nothing.
    last_words = "\n".join([result.summary, *result.log.splitlines()[-1:]])
    gave_up = _GAVE_UP.search(last_words) or _NO_MEMORY.search(f"{result.summary}\n{result.log}")
    return result.outcome is Outcome.TIMED_OUT or bool(gave_up)


def _first(holds: Callable[[int], bool], below: int, known: int) -> int:
    """The least size above `below` at which something holds, as it does at `known`."""
    return below + 1 + bisect_left(range(below + 1, known), True, key=holds)

"""Runs a shard: a batch of cases that are all sent to one process of the implementation."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from time import monotonic

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.conformance.reporting.counts import Counts
from ltcn_properties.conformance.reporting.declines import traits_of
from ltcn_properties.conformance.triage.triggers import triggers_in
from ltcn_properties.generation.histories import HistoryWriter
from ltcn_properties.generation.seeded.cases import seeded_case
from ltcn_properties.running.campaign import is_past
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.judging.comparing import put, try_case
from ltcn_properties.subjects.outcomes import Outcome, Result
from ltcn_ref.model import Undecided

LOST_SECONDS = 60
"""A run stops once crashes and time-outs have cost this long."""
_FULL_WAITS = 2
"""After this many time-outs the run has failed anyway, so later replies get a shorter wait."""
_BRIEF_WAIT = 0.1
"""That shorter wait, as a share of the time-out."""
_SILENT_CASES = 6
"""The run gives up on an implementation that has let this many cases pass with no reply."""
_MOST_KEPT = 3000

Conversation = Sequence[Case]
"""A case to judge, after any earlier ones that it needs."""


@dataclass
class ShardResult:
    """The counts and the failures of one shard, or of several added up."""

    counts: Counts = field(default_factory=Counts)
    failures: list[Result] = field(default_factory=list)
    lost_seconds: float = 0
    """The time spent on time-outs and on restarting the implementation."""
    is_interrupted: bool = False

    def take(self, result: Result) -> None:
        """Add the result of one case."""
        self.counts.count(result)
        if result.outcome.is_failure:
            self.failures.append(result)

    def add(self, other: "ShardResult") -> None:
        """Add another shard's result. Past a limit, only failures of a new type are kept."""
        for failure in other.failures:
            is_new = any(
                one.failure_type not in self.counts.failure_types
                for one in (failure, *failure.others)
            )
            if is_new or len(self.failures) < _MOST_KEPT:
                self.failures.append(failure)
        self.counts.add(other.counts)
        self.lost_seconds += other.lost_seconds
        self.is_interrupted |= other.is_interrupted

    @property
    def is_over(self) -> bool:
        """Whether the run should send no more cases."""
        return self.is_interrupted or self.is_silent or self.lost_seconds >= LOST_SECONDS

    @property
    def is_silent(self) -> bool:
        """Whether several cases have timed out, and none has had a reply."""
        outcomes = self.counts.outcomes
        waits = outcomes[Outcome.TIMED_OUT] + outcomes[Outcome.NOT_AWAITED]
        return waits >= _SILENT_CASES and not self.counts.replies


@dataclass(frozen=True)
class Shard:
    """A batch of cases, or of indexes to generate them from, with the run's time-outs so far."""

    cases: range | Sequence[Conversation]
    time_outs: int = 0
    lost_seconds: float = 0
    left_out: frozenset[str] = frozenset()
    """Generated cases that have one of these triggers are left out."""


@dataclass(frozen=True)
class Worker:
    """Runs shards. It can be pickled, so that they can run in another process or on a cluster."""

    adapter: Adapter
    capabilities: Capabilities
    seed: int
    deadline: float | None
    on_case: Callable[[], None] | None = None

    def __call__(self, shard: Shard) -> ShardResult:
        """Run a shard. Ctrl-C ends it with what has been done."""
        so_far = ShardResult()
        self.adapter.capabilities = self.capabilities
        try:
            with self.adapter:
                self._run(shard, so_far)
        except KeyboardInterrupt:
            so_far.is_interrupted = True
        return so_far

    def _run(self, shard: Shard, so_far: ShardResult) -> None:
        adapter, sent = self.adapter, list[Case]()
        # The latest case that passed with a solution, and the latest without one.
        controls: dict[bool | None, Case] = {}
        for *earlier, case in self._conversations(shard):
            is_too_costly = shard.lost_seconds + so_far.lost_seconds >= LOST_SECONDS
            if is_past(self.deadline) or is_too_costly or so_far.is_silent:
                return
            started = monotonic()
            if earlier:
                send_afresh(adapter, earlier)
                sent = earlier
            if adapter.has_ended:
                sent = []
            result = self._try(case, shard.time_outs + so_far.counts.outcomes[Outcome.TIMED_OUT])
            so_far.take(result.after(sent) if result.outcome.is_failure else result)
            sent.append(case)
            if result.outcome is Outcome.PASSED and case.problem.constraints:
                controls[result.has_solution] = case
            elif result.outcome.is_failure and not adapter.has_ended:
                sent += controls.values()
                # If it now fails a case that it passed before, its state is corrupt: restart it.
                if any(try_case(adapter, one).outcome.is_failure for one in controls.values()):
                    adapter.reset()
                    sent = []
            if adapter.has_ended or result.outcome in (Outcome.TIMED_OUT, Outcome.NOT_AWAITED):
                so_far.lost_seconds += monotonic() - started + adapter.startup_seconds
            if self.on_case:
                self.on_case()

    def _conversations(self, shard: Shard) -> Iterator[Conversation]:
        if not isinstance(shard.cases, range):
            yield from shard.cases
            return
        for index in shard.cases:
            case = seeded_case(self.seed, index, self.capabilities)
            is_left_out = shard.left_out and shard.left_out & triggers_in(case)
            if self.capabilities.allows(case) and not is_left_out:
                yield [case]

    def _try(self, case: Case, time_outs: int) -> Result:
        if time_outs < _FULL_WAITS:
            result = try_case(self.adapter, case, sample=True)
        else:
            with self.adapter.waiting_at_most(_BRIEF_WAIT * self.adapter.timeout):
                result = try_case(self.adapter, case, sample=True)
            if result.outcome is Outcome.TIMED_OUT:
                return Result(case, Outcome.NOT_AWAITED)
        with suppress(Undecided):
            result = replace(result, traits=traits_of(case, self.capabilities))
        return result


def may_be_sent(case: Case, limits: Capabilities) -> bool:
    """Return whether the greeting allows a case, and each step of its history is valid."""
    if not limits.allows(case):
        return False
    if not case.question.history:
        return True
    writer = HistoryWriter(case.problem, limits)
    writer.write(*case.question.history)
    return tuple(writer.steps) == case.question.history


def send_afresh(adapter: Adapter, cases: Sequence[Case]) -> None:
    """Restart the implementation, and send it cases whose replies do not matter."""
    adapter.reset()
    for case in cases:
        put(adapter, case)

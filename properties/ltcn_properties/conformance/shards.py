"""One share of a run's cases, put to one running implementation."""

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
"""After this many time-outs the run has failed, and waiting in full would tell nothing new."""
_BRIEF_WAIT = 0.1
"""As a share of the time-out."""
_SILENT_CASES = 6
"""An implementation that lets this many cases go by without one reply is given up on."""
_MOST_KEPT = 3000

Conversation = Sequence[Case]
"""A case to judge, after any earlier ones that it needs."""


@dataclass
class Harvest:
    """What some cases gave: their counts, and the failures."""

    counts: Counts = field(default_factory=Counts)
    failures: list[Result] = field(default_factory=list)
    lost_seconds: float = 0
    """Spent on waiting in vain, and on starting the implementation again."""
    is_interrupted: bool = False

    def take(self, result: Result) -> None:
        """Take in one case."""
        self.counts.count(result)
        if result.outcome.is_failure:
            self.failures.append(result)

    def add(self, other: "Harvest") -> None:
        """Take in another harvest. A long run keeps only failures of a new sort."""
        for failure in other.failures:
            is_new = any(one.sort not in self.counts.sorts for one in (failure, *failure.others))
            if is_new or len(self.failures) < _MOST_KEPT:
                self.failures.append(failure)
        self.counts.add(other.counts)
        self.lost_seconds += other.lost_seconds
        self.is_interrupted |= other.is_interrupted

    @property
    def is_over(self) -> bool:
        """Whether more cases would be a waste of time."""
        return self.is_interrupted or self.is_silent or self.lost_seconds >= LOST_SECONDS

    @property
    def is_silent(self) -> bool:
        """Whether it has only ever kept us waiting."""
        outcomes = self.counts.outcomes
        waits = outcomes[Outcome.TIMED_OUT] + outcomes[Outcome.NOT_AWAITED]
        return waits >= _SILENT_CASES and not self.counts.replies


@dataclass(frozen=True)
class Shard:
    """Fixed cases or the indexes of generated ones, and what the run had met before them."""

    cases: range | Sequence[Conversation]
    time_outs: int = 0
    lost_seconds: float = 0
    shunned: frozenset[str] = frozenset()
    """Generated cases that have one of these triggers are left out."""


@dataclass(frozen=True)
class Worker:
    """All that a shard needs, wherever it runs."""

    adapter: Adapter
    capabilities: Capabilities
    seed: int
    deadline: float | None
    on_case: Callable[[], None] | None = None

    def __call__(self, shard: Shard) -> Harvest:
        """Run a shard. Ctrl-C ends it with what has been done."""
        harvest = Harvest()
        self.adapter.capabilities = self.capabilities
        try:
            with self.adapter:
                self._run(shard, harvest)
        except KeyboardInterrupt:
            harvest.is_interrupted = True
        return harvest

    def _run(self, shard: Shard, harvest: Harvest) -> None:
        adapter, sent = self.adapter, list[Case]()
        controls: dict[bool | None, Case] = {}
        for *earlier, case in self._conversations(shard):
            is_too_costly = shard.lost_seconds + harvest.lost_seconds >= LOST_SECONDS
            if is_past(self.deadline) or is_too_costly or harvest.is_silent:
                return
            started = monotonic()
            if earlier:
                send_afresh(adapter, earlier)
                sent = earlier
            if adapter.has_ended:
                sent = []
            result = self._try(case, shard.time_outs + harvest.counts.outcomes[Outcome.TIMED_OUT])
            harvest.take(result.after(sent) if result.outcome.is_failure else result)
            sent.append(case)
            if result.outcome is Outcome.PASSED and case.problem.constraints:
                controls[result.has_solution] = case
            elif result.outcome.is_failure and not adapter.has_ended:
                sent += controls.values()
                # If it fails what it has just passed, it is spoilt, and may fail all that follow.
                if any(try_case(adapter, one).outcome.is_failure for one in controls.values()):
                    adapter.reset()
                    sent = []
            if adapter.has_ended or result.outcome in (Outcome.TIMED_OUT, Outcome.NOT_AWAITED):
                harvest.lost_seconds += monotonic() - started + adapter.startup_seconds
            if self.on_case:
                self.on_case()

    def _conversations(self, shard: Shard) -> Iterator[Conversation]:
        if not isinstance(shard.cases, range):
            yield from shard.cases
            return
        for index in shard.cases:
            case = seeded_case(self.seed, index, self.capabilities)
            is_shunned = shard.shunned and shard.shunned & triggers_in(case)
            if self.capabilities.allows(case) and not is_shunned:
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
    """Whether a case is within the greeting, and its history makes sense to such a reasoner."""
    if not limits.allows(case):
        return False
    if not case.question.history:
        return True
    writer = HistoryWriter(case.problem, limits)
    writer.write(*case.question.history)
    return tuple(writer.steps) == case.question.history


def send_afresh(adapter: Adapter, cases: Sequence[Case]) -> None:
    """Start the implementation anew, and send it cases whose replies do not matter."""
    adapter.reset()
    for case in cases:
        put(adapter, case)

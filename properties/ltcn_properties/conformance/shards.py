"""One share of a run's cases, put to one running implementation."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from time import monotonic

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.conformance.adapters import Adapter
from ltcn_properties.conformance.generation.seeded import seeded_case
from ltcn_properties.conformance.judging.comparing import put, try_case
from ltcn_properties.conformance.outcomes import Outcome, Result, Sort
from ltcn_properties.conformance.reporting.counts import Counts
from ltcn_properties.conformance.reporting.declines import traits_of
from ltcn_properties.generation.histories import HistoryWriter
from ltcn_properties.running.campaign import is_past
from ltcn_properties.shrinking import size
from ltcn_ref.model import Undecided

STARTS = 3
"""How many failures of a sort are tried, to find one that shrinks well."""
LOST_SECONDS = 60
"""A run stops once crashes and time-outs have cost this long."""
_FULL_WAITS = 2
"""After this many time-outs the run has failed, and waiting in full would tell nothing new."""
_BRIEF_WAIT = 0.1
"""As a share of the time-out."""
_SILENT_CASES = 6
"""An implementation that lets this many cases go by without one reply is given up on."""

Conversation = Sequence[Case]
"""A case to judge, after any earlier ones that it needs."""


@dataclass
class Harvest:
    """The counts of some cases, and the failures of each sort that are smallest or need least."""

    counts: Counts = field(default_factory=Counts)
    failures: dict[Sort, list[Result]] = field(default_factory=dict)
    lost_seconds: float = 0
    """Spent on waiting in vain, and on starting the implementation again."""
    is_interrupted: bool = False

    def take(self, result: Result) -> None:
        """Take in one case."""
        self.counts.count(result)
        if result.outcome.is_failure:
            for one in (result, *result.others):
                self._keep(replace(one, earlier=result.earlier, others=()))

    def add(self, other: "Harvest") -> None:
        """Take in another harvest."""
        self.counts.add(other.counts)
        self.lost_seconds += other.lost_seconds
        for results in other.failures.values():
            for result in results:
                self._keep(result)

    def _keep(self, result: Result) -> None:
        every = [*self.failures.get(result.sort, []), result]
        # Cases that use other features may well show another fault.
        smallest: dict[frozenset[str], Result] = {}
        for one in sorted(every, key=lambda one: size(one.case)[1:]):
            smallest.setdefault(one.case.features(), one)
        kept = list(smallest.values())
        needs = [one.needs for one in kept]
        least = [one for one in kept[STARTS:] if not any(other < one.needs for other in needs)]
        self.failures[result.sort] = kept[:STARTS] + least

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
            harvest.take(replace(result, earlier=tuple(sent)))
            sent.append(case)
            if adapter.has_ended:
                harvest.lost_seconds += monotonic() - started + adapter.startup_seconds
            if self.on_case:
                self.on_case()

    def _conversations(self, shard: Shard) -> Iterator[Conversation]:
        if not isinstance(shard.cases, range):
            yield from shard.cases
            return
        for index in shard.cases:
            case = seeded_case(self.seed, index, self.capabilities)
            if self.capabilities.allows(case):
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

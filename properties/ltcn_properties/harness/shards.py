"""One share of a run's cases, put to one running implementation."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field

from ltcn_properties.campaign import is_past
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.generation.whole import seeded_case
from ltcn_properties.harness.adapters import Adapter
from ltcn_properties.harness.comparing import try_case
from ltcn_properties.harness.outcomes import Outcome, Result, Sort
from ltcn_properties.harness.report import Counts
from ltcn_properties.shrinking import size

ENOUGH_FAILURES = 30
ENOUGH_TIME_OUTS = 2
STARTS = 3
"""How many failures of a sort are tried, to find one that shrinks well."""


@dataclass
class Harvest:
    """The counts of some cases, and the failures of each sort that are smallest or need least."""

    counts: Counts = field(default_factory=Counts)
    failures: dict[Sort, list[Result]] = field(default_factory=dict)

    def take(self, result: Result) -> None:
        """Take in one case."""
        self.counts.count(result)
        if result.outcome.is_failure:
            self._keep([result])

    def add(self, other: "Harvest") -> None:
        """Take in another harvest."""
        self.counts.add(other.counts)
        self._keep([result for results in other.failures.values() for result in results])

    def _keep(self, results: list[Result]) -> None:
        for result in results:
            kept = sorted(
                [*self.failures.get(result.sort, []), result], key=lambda r: size(r.case)[1:]
            )
            # Cases that use other features may well show another fault.
            by_features = {r.case.features(): r for r in reversed(kept)}
            kept = [r for r in kept if by_features[r.case.features()] is r]
            needs = [r.needs for r in kept]
            self.failures[result.sort] = kept[:STARTS] + [
                r for r in kept[STARTS:] if not any(other < r.needs for other in needs)
            ]

    def has_enough(self, expected: frozenset[Sort]) -> bool:
        """Whether more cases would cost time and tell nothing new."""
        new = sum(count for sort, count in self.counts.sorts.items() if sort not in expected)
        return new >= ENOUGH_FAILURES or self.counts.outcomes[Outcome.TIMED_OUT] >= ENOUGH_TIME_OUTS


@dataclass(frozen=True)
class Worker:
    """All that a shard needs, wherever it runs."""

    adapter: Adapter
    capabilities: Capabilities
    seed: int
    deadline: float | None
    expected: frozenset[Sort]
    """The sorts of the known failures, which do not count towards stopping early."""
    on_case: Callable[[], None] | None = None

    def _cases(self, shard: range | Sequence[Case]) -> Iterator[Case]:
        if not isinstance(shard, range):
            return iter(shard)
        cases = (seeded_case(self.seed, index, self.capabilities) for index in shard)
        return filter(self.capabilities.allows, cases)

    def __call__(self, shard: range | Sequence[Case]) -> Harvest:
        """Run fixed cases, or the generated ones with these indexes."""
        harvest = Harvest()
        with self.adapter:
            for case in self._cases(shard):
                if is_past(self.deadline) or harvest.has_enough(self.expected):
                    break
                harvest.take(try_case(self.adapter, case))
                if self.on_case:
                    self.on_case()
        return harvest

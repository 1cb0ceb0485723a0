"""How the cases of a run turned out, in numbers."""

from collections import Counter
from dataclasses import dataclass, field
from functools import reduce
from operator import or_

from ltcn_properties.cases import Case
from ltcn_properties.conformance.reporting.declines import Decline
from ltcn_properties.subjects.judging.tightness import Measure
from ltcn_properties.subjects.outcomes import Outcome, Result, Sort

_SIZES = ("points", "intervals", "constraints", "labels", "contexts", "steps")


@dataclass
class Reach:
    """The largest cases that passed."""

    sizes: dict[str, Counter[str]] = field(default_factory=dict)
    """For each ask, the most that a case had of each thing."""
    cases: int = 0
    requests: int = 0
    """The longest series that one process answered on the ladder."""
    is_held_back: bool = False
    """Some ladder was not climbed to its top, for lack of time."""

    def note(self, case: Case) -> None:
        """Take in a case that passed."""
        self.cases += 1
        sizes = Counter(case.sizes())
        asks = case.question.every_ask
        if case.question.pairs is not None:
            # A few pairs of a large problem say little about all of them.
            asks = asks - {"network", "relations", "labeled"} | {"chosen pairs"}
        for ask in asks:
            self.sizes[ask] = self.sizes.get(ask, Counter()) | sizes

    def add(self, other: "Reach") -> None:
        """Take in the sizes of another."""
        for ask, sizes in other.sizes.items():
            self.sizes[ask] = self.sizes.get(ask, Counter()) | sizes

    def largest(self) -> Counter[str]:
        """The most of each thing, whatever was asked."""
        most = reduce(or_, self.sizes.values(), Counter[str]())
        return Counter({things: most[things] for things in _SIZES if most[things]})


@dataclass
class Counts:
    """The counts of shards add up."""

    outcomes: Counter[Outcome] = field(default_factory=Counter)
    compared: Counter[str] = field(default_factory=Counter)
    """For each ask, the cases whose answer was compared with the truth."""
    kinds: Counter[str] = field(default_factory=Counter)
    sorts: Counter[Sort] = field(default_factory=Counter)
    declines: Counter[Decline] = field(default_factory=Counter)
    answered: Counter[frozenset[str]] = field(default_factory=Counter)
    """The compared cases, by their traits."""
    undecided: Counter[str] = field(default_factory=Counter)
    """By the reason why we could not work out the truth."""
    tightness: Counter[Measure] = field(default_factory=Counter)
    reach: Reach = field(default_factory=Reach)
    confirmed: int = 0
    """Passes by the search that z3 judged as well."""

    def count(self, result: Result) -> None:
        """Take in one case."""
        self.outcomes[result.outcome] += 1
        self.tightness.update(result.tightness)
        self.confirmed += result.is_confirmed
        if result.outcome is Outcome.PASSED:
            self.reach.note(result.case)
        if result.outcome in (Outcome.PASSED, Outcome.WRONG):
            self.compared.update(sorted(result.case.question.every_ask))
            self.kinds.update(result.case.kinds())
            self.answered[result.traits] += 1
        elif result.outcome is Outcome.UNSUPPORTED:
            self.declines[Decline(result.summary, result.traits)] += 1
        elif result.outcome is Outcome.UNDECIDED:
            self.undecided[result.summary] += 1
        if result.outcome.is_failure:
            self.sorts.update(one.sort for one in (result, *result.others))

    def add(self, other: "Counts") -> None:
        """Take in other counts."""
        self.confirmed += other.confirmed
        self.reach.add(other.reach)
        for name, counter in vars(self).items():
            if isinstance(counter, Counter):
                counter.update(getattr(other, name))

    @property
    def replies(self) -> int:
        """The cases to which any reply came."""
        silent = (Outcome.CRASHED, Outcome.TIMED_OUT, Outcome.NOT_AWAITED)
        return self.outcomes.total() - sum(self.outcomes[outcome] for outcome in silent)

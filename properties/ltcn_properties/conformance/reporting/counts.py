"""The counts of a run: outcomes, answers compared, and the largest sizes that passed."""

from collections import Counter
from dataclasses import dataclass, field
from functools import reduce
from operator import or_

from ltcn_properties.cases import Case
from ltcn_properties.conformance.reporting.declines import Decline
from ltcn_properties.subjects.judging.tightness import Measure
from ltcn_properties.subjects.outcomes import FailureType, Outcome, Result

_SIZES = ("points", "intervals", "constraints", "labels", "contexts", "steps")


@dataclass
class Reach:
    """The sizes of the largest cases that passed."""

    sizes: dict[str, Counter[str]] = field(default_factory=dict)
    """For each ask (kind of answer), the most points, constraints and so on that a case had."""
    cases: int = 0
    requests: int = 0
    """The most requests in a row that one process answered rightly on the ladder."""
    is_held_back: bool = False
    """Whether lack of time stopped the ladder below its largest size."""

    def note(self, case: Case) -> None:
        """Record a case that passed."""
        self.cases += 1
        sizes = Counter(case.sizes())
        asks = case.question.every_ask
        if case.question.pairs is not None:
            # A few pairs of a large problem say little about all of them.
            asks = asks - {"network", "relations", "labeled"} | {"chosen pairs"}
        for ask in asks:
            self.sizes[ask] = self.sizes.get(ask, Counter()) | sizes

    def add(self, other: "Reach") -> None:
        """Merge in the sizes of another."""
        for ask, sizes in other.sizes.items():
            self.sizes[ask] = self.sizes.get(ask, Counter()) | sizes

    def largest(self) -> Counter[str]:
        """Return the most points, constraints and so on of any case, whatever was asked."""
        most = reduce(or_, self.sizes.values(), Counter[str]())
        return Counter({things: most[things] for things in _SIZES if most[things]})


@dataclass
class Counts:
    """Statistics on the results of a batch of cases. Those of several batches can be added."""

    outcomes: Counter[Outcome] = field(default_factory=Counter)
    compared: Counter[str] = field(default_factory=Counter)
    """For each ask, the cases whose answer was compared with the truth."""
    microseconds: Counter[str] = field(default_factory=Counter)
    """For each ask, how long the replies to those cases took."""
    kinds: Counter[str] = field(default_factory=Counter)
    failure_types: Counter[FailureType] = field(default_factory=Counter)
    declines: Counter[Decline] = field(default_factory=Counter)
    answered: Counter[frozenset[str]] = field(default_factory=Counter)
    """The compared cases, counted by their `Result.traits`."""
    undecided: Counter[str] = field(default_factory=Counter)
    """By the reason why we could not work out the truth."""
    tightness: Counter[Measure] = field(default_factory=Counter)
    reach: Reach = field(default_factory=Reach)
    confirmed: int = 0
    """How many of the replies that agreed with the search were judged by z3 as well."""

    def count(self, result: Result) -> None:
        """Count the result of one case."""
        self.outcomes[result.outcome] += 1
        self.tightness.update(result.tightness)
        self.confirmed += result.is_confirmed
        if result.outcome is Outcome.PASSED:
            self.reach.note(result.case)
        if result.outcome in (Outcome.PASSED, Outcome.WRONG):
            self.compared.update(sorted(result.case.question.every_ask))
            for ask in result.case.question.every_ask:
                self.microseconds[ask] += round(result.seconds * 10**6)
            self.kinds.update(result.case.kinds())
            self.answered[result.traits] += 1
        elif result.outcome is Outcome.UNSUPPORTED:
            self.declines[Decline(result.summary, result.traits)] += 1
        elif result.outcome is Outcome.UNDECIDED:
            self.undecided[result.summary] += 1
        if result.outcome.is_failure:
            self.failure_types.update(one.failure_type for one in (result, *result.others))

    def add(self, other: "Counts") -> None:
        """Add other counts to these."""
        self.confirmed += other.confirmed
        self.reach.add(other.reach)
        for name, counter in vars(self).items():
            if isinstance(counter, Counter):
                counter.update(getattr(other, name))

    @property
    def replies(self) -> int:
        """The number of cases to which any reply came."""
        silent = (Outcome.CRASHED, Outcome.TIMED_OUT, Outcome.NOT_AWAITED)
        return self.outcomes.total() - sum(self.outcomes[outcome] for outcome in silent)

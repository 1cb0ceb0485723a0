"""The method `scenarios`, which answers any question from every scenario or from the first."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Protocol

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, RangeSet, metric
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.algebra.ranges import UNIVERSAL, ZERO
from ltcn_ref.answering.conflicts import minimal_conflict
from ltcn_ref.encoding.lowering import Lowered, define, joined, lower_all
from ltcn_ref.model import Constraint, Formula, Number, Problem, Question, Range, Undecided
from ltcn_ref.model.effort import report_progress
from ltcn_ref.model.questions import EXHAUSTIVE, Pair
from ltcn_ref.model.work import spend, spend_unwatched
from ltcn_ref.search.method import Method, point_pairs_asked
from ltcn_ref.search.one_pair import simplified
from ltcn_ref.search.paths.conflicts import clash_of_hulls
from ltcn_ref.search.scenarios.backtracking import Batch, Scenarios
from ltcn_ref.search.scenarios.chains import Chains
from ltcn_ref.search.scenarios.distances import DistanceUnions
from ltcn_ref.search.scenarios.elements import Elements
from ltcn_ref.search.scenarios.label_sets import LabelSets
from ltcn_ref.search.scenarios.parts import Part, outwards, split_into_parts
from ltcn_ref.search.scenarios.relations import Relations, ends_of

MAX_SUMS = 2_000_000
"""The most pairs of ranges that are added up in composing the distances of two adjacent parts."""
_WORK_OF_LOWERING = 30
"""The cost of translating to one `Input` or I-L-Set, in the units of `model.work`."""
_WORK_OF_A_SUM = 5


class Collector(Protocol):
    """Something that is given every scenario, a batch at a time."""

    def add(self, batch: Batch) -> None: ...


@dataclass
class _Survey:
    """The results of a pass over every scenario."""

    lowered: Lowered
    chains: Chains
    distances: dict[Pair, RangeSet] = field(default_factory=dict)
    il_sets: list[LabelSet] = field(default_factory=list)
    elements: dict[Pair, LabeledConstraint[Range]] = field(default_factory=dict)
    relations: dict[Pair, int] = field(default_factory=dict)


class ScenariosMethod(Method):
    """Answers about any constraints. It knows the question, so one pass collects all of it."""

    def __init__(
        self, problem: Problem, constraints: Sequence[Constraint], question: Question
    ) -> None:
        super().__init__(problem, constraints)
        self._question = question
        self._integer = problem.time == "integer"

    def is_consistent(self) -> bool:
        if EXHAUSTIVE.isdisjoint(self._question.asks):
            return self._solution is not None
        return self._survey is not None

    def has_solution(self, positions: Sequence[int]) -> bool:
        return _first_scenarios(self.problem, (self.constraints[k] for k in positions)) is not None

    def conflict(self) -> Sequence[int]:
        """Return a minimal conflict. If some conflict even when relaxed, look only among them."""
        suspects = clash_of_hulls(self.problem, self.constraints)
        if suspects is None:
            return super().conflict()
        return minimal_conflict(sorted(suspects), lambda some: not self.has_solution(some))

    def can(self, formula: Formula) -> bool:
        return _first_scenarios(self.problem, [*self.constraints, Constraint(formula)]) is not None

    def solution(self) -> dict[str, Number]:
        assert self._solution is not None
        return self._solution

    def distances(self, pairs: Sequence[Pair]) -> list[tuple[Range, ...]]:
        found = self._found
        itself, anything = (RangeSet([one], integer=self._integer) for one in (ZERO, UNIVERSAL))
        known = found.chains.joined(found.distances, _composed, itself, anything)
        return [known[pair].ranges for pair in pairs]

    def labeled(self, pairs: Sequence[Pair]) -> list[LabeledConstraint[Range]]:
        found = self._found
        itself, anything = (LabeledConstraint([Element(one)]) for one in (ZERO, UNIVERSAL))
        known = found.chains.joined(found.elements, metric().compose, itself, anything)
        return [known[pair] for pair in pairs]

    def il_sets(self) -> ILSets:
        return ILSets(frozenset(self._found.il_sets))

    def relations(self, pairs: Sequence[Pair]) -> list[int]:
        found = self._found
        # A relation involves four points at once, so the parts that hold them are searched as one.
        while missing := [pair for pair in pairs if pair not in found.relations]:
            ends = list(dict.fromkeys(ends_of(*missing[0])))
            parts = split_into_parts(found.lowered, {}, together=ends)
            part = next(part for part in parts if set(ends) <= set(part.points))
            inside = _inside(part, missing)
            scenarios = Scenarios(part, _ends_of_all(inside))
            relations = Relations(scenarios, inside)
            _collect(scenarios, [relations])
            found.relations |= relations.result()
        return [found.relations[pair] for pair in pairs]

    @cached_property
    def _solution(self) -> dict[str, Number] | None:
        """A solution of each part's first scenario, shifted to agree on shared points."""
        # Each query will cost as much again, which `model.work.foresee` should include.
        searches = 1 + len(self._question.queries)
        firsts = _first_scenarios(self.problem, self.constraints, searches)
        if firsts is None:
            return None
        placed: dict[str, Number] = {}
        unplaced = (point for point in self.problem.all_points if point not in placed)
        for reached in outwards(list(firsts), unplaced):
            for entry, part in reached:
                scenarios, batch = firsts[part]
                local = scenarios.earliest(batch)
                shift = placed.get(entry, 0) - local[entry]
                placed |= {point: time + shift for point, time in local.items()}
        return dict.fromkeys(self.problem.all_points, 0) | placed

    @property
    def _found(self) -> _Survey:
        assert self._survey is not None
        return self._survey

    @cached_property
    def _survey(self) -> _Survey | None:
        """The results of going through every scenario once, or `None` if there is none."""
        asks = self._question.asks
        lowered, meanings = lower_all(self.problem, simplified(self.constraints, self._integer))
        spend(_WORK_OF_LOWERING * len(lowered.il_sets))
        labels: Sequence[str] = ()
        if "il_sets" in asks or "labeled" in asks:
            labels = self.problem.labels_in(self._question.context)
        # For a label that no `Input` carries, add some that show in which scenarios it is false.
        ties = {one: define(one, meanings) for one in labels if one not in meanings.in_network}
        failures = {label: [one - {label} for one in tie.il_sets] for label, tie in ties.items()}
        extended = joined([lowered, *(Lowered(tie.inputs) for tie in ties.values())])
        parts = split_into_parts(extended, failures)
        found = _Survey(lowered, Chains(parts, point_pairs_asked(self.problem, self._question)))
        pairs = self._question.interval_pairs(self.problem) if "relations" in asks else []
        for part in _smallest_first(parts):
            if not self._survey_part(part, frozenset(labels), pairs, found):
                return None
        return found

    def _survey_part(
        self, part: Part, labels: frozenset[str], pairs: list[Pair], found: _Survey
    ) -> bool:
        """Add one part's results to `found`, and return whether it has a scenario."""
        asks, links = self._question.asks, found.chains.links[part]
        inside = _inside(part, pairs)
        scenarios = Scenarios(part, [*(source for source, _ in links), *_ends_of_all(inside)])
        distances = label_sets = elements = relations = None
        if links and ("network" in asks or "windows" in asks):
            distances = DistanceUnions(scenarios, links, self._integer)
        if labels:
            label_sets = LabelSets(scenarios, labels)
        if links and "labeled" in asks:
            elements = Elements(scenarios, links)
        if inside:
            relations = Relations(scenarios, inside)
        collectors: list[Collector | None] = [distances, label_sets, elements, relations]
        if not _collect(scenarios, [collector for collector in collectors if collector]):
            return False
        il_sets = list(label_sets.result()) if label_sets else []
        found.il_sets += il_sets
        if distances:
            found.distances |= distances.result()
        if elements:
            found.elements |= elements.result(ILSets(frozenset(il_sets)))
        if relations:
            found.relations |= relations.result()
        return True


def _first_scenarios(
    problem: Problem, constraints: Iterable[Constraint], searches: int = 1
) -> dict[Part, tuple[Scenarios, Batch]] | None:
    """Return the first batch of scenarios of each part, or `None` if a part has none."""
    lowered = lower_all(problem, simplified(constraints, problem.time == "integer"))[0]
    spend(_WORK_OF_LOWERING * (len(lowered.inputs) + len(lowered.il_sets)))
    firsts = {}
    for part in _smallest_first(split_into_parts(lowered, {})):
        scenarios = Scenarios(part, ())
        if (batch := scenarios.first(searches)) is None:
            return None
        firsts[part] = (scenarios, batch)
    return firsts


def _smallest_first(parts: Iterable[Part]) -> list[Part]:
    """Sort parts so that a small one without a solution spares the search of a large one."""
    return sorted(parts, key=lambda part: len(part.inputs))


def _inside(part: Part, pairs: list[Pair]) -> list[Pair]:
    """Return the pairs of intervals whose four ends all lie in the part."""
    points = set(part.points)
    return [pair for pair in pairs if points.issuperset(ends_of(*pair))]


def _ends_of_all(pairs: list[Pair]) -> list[str]:
    return [end for pair in pairs for end in ends_of(*pair)]


def _collect(scenarios: Scenarios, collectors: Sequence[Collector]) -> bool:
    """Give every scenario to the collectors, and return whether there was one."""
    if not collectors:
        return scenarios.first() is not None
    count = 0
    for batch in scenarios.batches():
        for collector in collectors:
            collector.add(batch)
        count += batch.most.shape[2]
        report_progress(f"search: {count:,} scenarios")
    return count > 0


def _composed(first: RangeSet, second: RangeSet) -> RangeSet:
    if len(first) * len(second) > MAX_SUMS:
        raise Undecided(f"a distance is made of more than {MAX_SUMS:,} ranges")
    spend_unwatched(_WORK_OF_A_SUM * len(first) * len(second))
    return first + second

"""Searching one set of constraints that must all hold: a context with its ancestors."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from typing import Protocol

from ltcn_ref.algebra import ILSets, LabeledConstraint, RangeSet
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.encoding.lowering import Lowered, define, joined, lower_all
from ltcn_ref.model import Constraint, Number, Problem, Range
from ltcn_ref.model.effort import report_progress
from ltcn_ref.search.distances import Distances
from ltcn_ref.search.elements import Elements
from ltcn_ref.search.label_sets import LabelSets
from ltcn_ref.search.parts import Part, outwards, split_into_parts
from ltcn_ref.search.relations import Relations, ends_of
from ltcn_ref.search.scenarios import Batch, Scenarios

Pair = tuple[str, str]


class Gatherer(Protocol):
    """Something that wants to see every scenario."""

    def add(self, batch: Batch) -> None: ...


@dataclass
class Survey:
    """What a pass over every scenario of a consistent branch found, of what it was asked."""

    parts: list[Part]
    distances: dict[Pair, RangeSet] = field(default_factory=dict)
    il_sets: list[LabelSet] = field(default_factory=list)
    elements: dict[Pair, LabeledConstraint[Range]] = field(default_factory=dict)
    relations: dict[Pair, set[str]] = field(default_factory=dict)


def some_solution(problem: Problem, constraints: Iterable[Constraint]) -> dict[str, Number] | None:
    """The earliest solution of each part's first scenario, slid together where parts meet."""
    parts = split_into_parts(lower_all(problem, constraints)[0], {})
    local: dict[Part, dict[str, Number]] = {}
    for part in sorted(parts, key=lambda part: len(part.inputs)):
        scenarios = Scenarios(part)
        if (batch := scenarios.first()) is None:
            return None
        earliest = zip(part.points, batch.most[:, :, 0].min(1, initial=0).tolist(), strict=True)
        local[part] = {point: Fraction(-bound, scenarios.grid.unit) for point, bound in earliest}
    placed: dict[str, Number] = {}
    for route in outwards(parts, (point for point in problem.all_points if point not in placed)):
        for entry, part in route:
            shift = placed.get(entry, 0) - local[part][entry]
            placed |= {point: value + shift for point, value in local[part].items()}
    return dict.fromkeys(problem.all_points, 0) | placed


def survey(
    problem: Problem,
    constraints: Iterable[Constraint],
    asks: Collection[str],
    labels: Sequence[str],
) -> Survey | None:
    """Go through every scenario once for all the asks. `None` if there is no scenario."""
    lowered, meanings = lower_all(problem, constraints)
    wanted = labels if "il_sets" in asks or "labeled" in asks else ()
    ties = {label: define(label, meanings) for label in wanted if label not in meanings.in_network}
    failures = {label: [one - {label} for one in tie.il_sets] for label, tie in ties.items()}
    extended = joined([lowered, *(Lowered(tie.inputs) for tie in ties.values())])
    found = Survey(split_into_parts(extended, failures))
    pairs = list(combinations(problem.intervals, 2)) if "relations" in asks else []
    for part in sorted(found.parts, key=lambda part: len(part.inputs)):
        if not _survey_part(part, problem, asks, frozenset(wanted), pairs, found):
            return None
    found.relations |= _relations_across(lowered, [p for p in pairs if p not in found.relations])
    return found


def _survey_part(
    part: Part,
    problem: Problem,
    asks: Collection[str],
    labels: frozenset[str],
    pairs: list[Pair],
    found: Survey,
) -> bool:
    scenarios = Scenarios(part)
    distances = Distances(scenarios, problem.time == "integer") if "network" in asks else None
    label_sets = LabelSets(scenarios, labels) if labels else None
    elements = Elements(scenarios) if "labeled" in asks else None
    relations = _relations_in(scenarios, pairs)
    gatherers: list[Gatherer | None] = [distances, label_sets, elements, *relations.values()]
    if not _show(scenarios, [gatherer for gatherer in gatherers if gatherer]):
        return False
    il_sets = list(label_sets.result()) if label_sets else []
    found.il_sets += il_sets
    found.distances |= distances.result() if distances else {}
    found.elements |= elements.result(ILSets(frozenset(il_sets))) if elements else {}
    found.relations |= {pair: one.result() for pair, one in relations.items()}
    return True


def _relations_in(scenarios: Scenarios, pairs: list[Pair]) -> dict[Pair, Relations]:
    inside = (pair for pair in pairs if all(end in scenarios.place for end in ends_of(*pair)))
    return {pair: Relations(scenarios, *pair) for pair in inside}


def _relations_across(lowered: Lowered, pairs: list[Pair]) -> Iterator[tuple[Pair, set[str]]]:
    """A relation involves four points at once, so the parts that hold them are searched as one."""
    while pairs:
        ends = ends_of(*pairs[0])
        parts = split_into_parts(lowered, {}, together=ends)
        scenarios = Scenarios(next(part for part in parts if set(ends) <= set(part.points)))
        relations = _relations_in(scenarios, pairs)
        _show(scenarios, list(relations.values()))
        yield from ((pair, one.result()) for pair, one in relations.items())
        pairs = [pair for pair in pairs if pair not in relations]


def _show(scenarios: Scenarios, gatherers: Sequence[Gatherer]) -> bool:
    """Show every scenario to the gatherers, and say whether there was one."""
    if not gatherers:
        return scenarios.first() is not None
    count = 0
    for batch in scenarios.batches():
        for gatherer in gatherers:
            gatherer.add(batch)
        count += batch.most.shape[2]
        report_progress(f"search: {count:,} scenarios")
    return count > 0

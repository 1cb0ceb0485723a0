"""The values that a network holds, for the laws that draw less than a network."""

from dataclasses import replace
from itertools import cycle, islice, pairwise

from ltcn_properties.cases import Case
from ltcn_properties.cases.operands import Operands
from ltcn_properties.claims import only_if
from ltcn_properties.generation.operands import MOST_RELATIONS, OPERAND_COUNTS, Kind, is_fair
from ltcn_properties.generation.values import LabelSets, RelationSets, WrittenRanges
from ltcn_ref.algebra import Element, label_set, metric
from ltcn_ref.model import Allen, Distance, Range

_MOST = 4
"""Ranges in a list, choices, and labels in a choice. The laws go through every scenario."""


def written_ranges(case: Case) -> WrittenRanges:
    """The ranges of the first three distances."""
    distances = [formula for formula in case.formulas() if isinstance(formula, Distance)]
    only_if(distances)
    a, b, c = (one.ranges[:_MOST] for one in islice(cycle(distances), 3))
    return WrittenRanges(case.problem.time, a, b, c)


def relation_sets(case: Case) -> RelationSets:
    """The relations of the first and the last formula on intervals."""
    found = [formula.relations for formula in case.formulas() if isinstance(formula, Allen)]
    only_if(found)
    return RelationSets(case.problem.time, found[0], found[-1])


def label_sets(case: Case) -> LabelSets:
    """The first choices, and sets that tie each to the next."""
    choices = [c.labels[:_MOST] for c in case.problem.constraints if c.labels][:_MOST]
    only_if(len(choices) > 1)
    sets = [label_set(one[-1], label) for one, other in pairwise(choices) for label in other[:-1]]
    return LabelSets(tuple(choices), (*sets, label_set(*(labels[-1] for labels in choices))))


def as_inputs(written: WrittenRanges, count: int = 3) -> Operands:
    """Lists of ranges as labeled inputs, each with a choice of its own."""
    constraints, choices = [], []
    for letter, values in zip("abc"[:count], written.sets, strict=False):
        labels = tuple(f"R{letter}{k}" for k in range(len(values))) if len(values) > 1 else ("R0",)
        constraints.append(tuple(map(Element, values, map(label_set, labels))))
        choices += [labels] if len(labels) > 1 else []
    return Operands(tuple(constraints), tuple(choices))


def operands(kind: Kind, case: Case) -> Operands:
    """The first distances as inputs, or the first relations."""
    if kind == "relations":
        found = Operands(relations=relation_sets(case).first[:MOST_RELATIONS])
    else:
        found = as_inputs(written_ranges(case), OPERAND_COUNTS[kind])
    if kind == "elements":
        found = replace(found, constraints=tuple(one[-1:] for one in found.constraints))
    only_if(is_fair(kind, found))
    return found


def any_elements(case: Case) -> Operands:
    """Two constraints that are derived from the first distances, and so share labels."""
    inputs = as_inputs(written_ranges(case))
    algebra, (a, b, c) = metric(inputs.il_sets), inputs.constraints
    derived = (algebra.compose(a, b), algebra.union(algebra.compose(b, c), a))
    return replace(inputs, constraints=tuple(tuple(one.in_order()) for one in derived))


def alike_elements(case: Case) -> Operands:
    """The sums of the first two distances, with no more left of each than its sign."""
    inputs = as_inputs(written_ranges(case), 2)
    sums = metric(inputs.il_sets).compose(*inputs.constraints).in_order()
    alike = (Element(Range(0, int((value.lower or 0) > 0)), labels) for value, labels in sums)
    return replace(inputs, constraints=(tuple(alike),))

"""Trying a law on someone's operations, and making a failure small."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace

from ltcn_properties.cases.rewriting import with_ends
from ltcn_properties.laws.base import Violation
from ltcn_properties.laws.in_process import LawOutcome
from ltcn_properties.laws.verification import reason_for
from ltcn_properties.operations.generating import cases_for
from ltcn_properties.operations.laws import AlgebraLaw, Apply
from ltcn_properties.operations.operands import Elements, Operands
from ltcn_properties.operations.wrapping import Operations
from ltcn_ref.algebra import Element, label_set, ranges
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.model import Number, Range

_CASES_AN_EXAMPLE = 3
"""These cost far less than the networks that `--ltcn-examples` counts elsewhere."""


def try_algebra_law(
    law: AlgebraLaw, operations: Operations, examples: int, seed: int
) -> LawOutcome:
    """Try one law on generated operands, and shrink its first failure."""
    completed = 0
    try:
        for operands in cases_for(law, operations.features, examples * _CASES_AN_EXAMPLE, seed):
            if message := fault_in(law, operations.apply, operands):
                return LawOutcome(completed, _shrunk(law, operations.apply, operands, message))
            completed += 1
    except Exception as error:
        return LawOutcome(completed, undecided=reason_for(error))
    return LawOutcome(completed, undecided=None if completed else "no case was generated")


def fault_in(law: AlgebraLaw, apply: Apply, operands: Operands) -> str | None:
    """The operands and what is wrong with the result, if the law does not hold."""
    try:
        law.test(apply, operands)
    except Violation as violation:
        return f"{operands}\n{violation}"
    return None


def size(operands: Operands) -> tuple[int, ...]:
    """What shrinking makes smaller, most important first."""
    elements = [element for constraint in operands.constraints for element in constraint]
    ends = [end for value, _ in elements for end in (value.lower, value.upper)]
    finite = [end for end in ends if end is not None]
    labels = [label for choice in operands.choices for label in choice]
    return (
        len(elements) + len(operands.relations),
        len(labels),
        sum(len(element.labels) for element in elements) + sum(map(len, operands.forbidden)),
        len(ends) - len(finite),
        sum(value.lower_open + value.upper_open for value, _ in elements),
        sum(end.denominator for end in finite),
        sum(abs(end.numerator) for end in finite),
        len([end for end in finite if end < 0]),
        sum(label != f"R{number}" for number, label in enumerate(labels, 1)),
    )


def _shrunk(law: AlgebraLaw, apply: Apply, operands: Operands, message: str) -> str:
    """The fault on operands that no single simplification keeps failing."""
    while True:
        for simpler in _simplified(operands):
            is_fair = size(simpler) < size(operands) and law.takes(simpler)
            if is_fair and (found := fault_in(law, apply, simpler)):
                operands, message = simpler, found
                break
        else:
            return message


def _simplified(operands: Operands) -> Iterator[Operands]:
    for relation in operands.relations:
        yield replace(operands, relations=tuple(r for r in operands.relations if r != relation))
    for labels in operands.forbidden:
        yield replace(operands, forbidden=tuple(one for one in operands.forbidden if one != labels))
    for choice in operands.choices:
        for label in choice:
            yield _keeping(operands, choice, (label,))
            yield _keeping(operands, choice, tuple(other for other in choice if other != label))
    for side, elements in enumerate(operands.constraints):
        for simpler in _simplified_elements(elements):
            before, after = operands.constraints[:side], operands.constraints[side + 1 :]
            yield replace(operands, constraints=(*before, simpler, *after))
    yield from _renumbered(operands)
    yield _relabeled(operands)


def _keeping(operands: Operands, choice: tuple[str, ...], kept: tuple[str, ...]) -> Operands:
    """The operands where only some labels of a choice can hold. One alone is no choice at all."""
    gone = label_set(*choice).difference(kept)
    certain = label_set(*kept) if len(kept) == 1 else label_set()
    choices = (kept if labels == choice else labels for labels in operands.choices)
    return Operands(
        tuple(
            tuple(Element(value, on - certain) for value, on in elements if not on & gone)
            for elements in operands.constraints
        ),
        tuple(labels for labels in choices if len(labels) > 1),
        tuple(labels - certain for labels in operands.forbidden if not labels & gone),
    )


def _simplified_elements(elements: Elements) -> Iterator[Elements]:
    for place, (value, labels) in enumerate(elements):
        before, after = elements[:place], elements[place + 1 :]
        yield (*before, *after)
        for label in sorted(labels, key=str):
            yield (*before, Element(value, labels - {label}), *after)
        for simpler in filter(None, _simplified_ranges(value)):
            yield (*before, Element(simpler, labels), *after)


def _simplified_ranges(one: Range) -> Iterator[Range | None]:
    yield from (Range(0, 0), Range(0, 1), Range(1, 1))
    for end in (0, 1, -1, 2, one.lower, one.upper):
        for is_open in (False, True):
            yield ranges.between(end, one.upper, is_open, one.upper_open)
            yield ranges.between(one.lower, end, one.lower_open, is_open)


def _renumbered(operands: Operands) -> Iterator[Operands]:
    """With whole numbers in the same order, counted from each of them in turn."""
    values = [value for elements in operands.constraints for value, _ in elements]
    ends = sorted({end for one in values for end in (one.lower, one.upper) if end is not None})
    for zero in range(len(ends)):
        yield _with_numbers(operands, {end: rank - zero for rank, end in enumerate(ends)})


def _with_numbers(operands: Operands, new: Mapping[Number, Number]) -> Operands:
    return _each(operands, lambda one: Element(with_ends(one.value, new.__getitem__), one.labels))


def _relabeled(operands: Operands) -> Operands:
    """With the labels counted from R1."""
    old = [label for choice in operands.choices for label in choice]
    new = {label: f"R{number}" for number, label in enumerate(old, 1)}

    def renamed(labels: LabelSet) -> LabelSet:
        return label_set(*(new[str(label)] for label in labels))

    return replace(
        _each(operands, lambda element: element._replace(labels=renamed(element.labels))),
        choices=tuple(tuple(new[label] for label in choice) for choice in operands.choices),
        forbidden=tuple(map(renamed, operands.forbidden)),
    )


def _each(operands: Operands, change: Callable[[Element[Range]], Element[Range]]) -> Operands:
    changed = tuple(tuple(map(change, elements)) for elements in operands.constraints)
    return replace(operands, constraints=changed)

"""The operands of an operation of the labeled algebra, and their form in JSON."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from math import prod
from typing import Any, TypeAlias

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, label_set
from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.algebra.labels import Choice, LabelSet, natural
from ltcn_ref.algebra.resolution import resolved
from ltcn_ref.formats.json.problems import range_from_json, range_to_json
from ltcn_ref.formats.json.values import Json, items, member, members, record, text
from ltcn_ref.model import RELATIONS, InputError, Range
from ltcn_ref.model.errors import near_miss, quoted

Elements: TypeAlias = tuple[Element[Range], ...]

OPERATIONS: tuple[str, ...] = (
    "inclusion",
    "union",
    "composition",
    "intersection",
    "inverse",
    "consistency_test",
    "encoding",
)
LEFT, RIGHT = "I", "J"
"""The two intervals in the operation `encoding`, which turns Allen relations into distances."""

_MOST_SCENARIOS = 1_000
"""Far more than any exported case has. It keeps an edited file from taking for ever."""


@dataclass(frozen=True)
class Operands:
    """Up to three labeled constraints, with the choices that their labels belong to."""

    constraints: tuple[Elements, ...] = ()
    choices: tuple[tuple[str, ...], ...] = ()
    """The labels of each disjunction. Exactly one label of each holds."""
    forbidden: tuple[LabelSet, ...] = ()
    """The I-L-Sets besides the pairs of labels of one choice (Definition 3)."""
    relations: tuple[str, ...] = ()
    """Allen's relations. The operation `encoding` takes these and nothing else."""

    @cached_property
    def il_sets(self) -> ILSets:
        """All the minimal I-L-Sets, derived ones included. Theorems 2 and 3 need them all."""
        pairs = [pair for labels in self.choices for pair in exclusions(labels)]
        return resolved(ILSets(), [*pairs, *self.forbidden], map(Choice, self.choices))

    @cached_property
    def scenarios(self) -> list[LabelSet]:
        """The consistent scenarios: a label of each choice, with no forbidden set among them."""
        every = (label_set(*labels) for labels in product(*self.choices))
        return [one for one in every if not any(bad <= one for bad in self.forbidden)]

    def __str__(self) -> str:
        if self.relations:
            return f"{LEFT} {{{' '.join(self.relations)}}} {RIGHT}"
        named = zip("abc", self.constraints, strict=False)
        lines = [f"{name} = {LabeledConstraint(elements)}" for name, elements in named]
        if self.il_sets:
            lines.append(f"I-L-Sets: {self.il_sets}")
        return "\n".join(lines)


Apply: TypeAlias = Callable[[str, Operands], Any]
"""A function that runs the named operation of the algebra under test, and returns its result."""


def ranges_in(elements: Iterable[Element[Range]], scenario: LabelSet) -> list[Range]:
    """Return the ranges of the elements that apply in a scenario."""
    return [value for value, labels in elements if labels <= scenario]


def labels_to_json(labels: LabelSet) -> list[str]:
    """Return a label set as a sorted list, without R0."""
    return sorted(map(str, labels), key=natural)


def sets_to_json(sets: Iterable[LabelSet]) -> list[list[str]]:
    """Return label sets as sorted lists, in a fixed order."""
    return sorted(map(labels_to_json, sets))


def elements_to_json(elements: Iterable[Element[Range]]) -> list[Json]:
    """Return elements as the protocol's `labeled` lists them."""
    return [{"range": range_to_json(v), "labels": labels_to_json(on)} for v, on in elements]


def labels_from_json(value: object) -> LabelSet:
    """Read a label set, which may include R0."""
    return label_set(*items(value, text))


def element_from_json(value: object) -> Element[Range]:
    """Read one element."""
    data = record(value, "an element", ("range", "labels"), ())
    return Element(member(data, "range", range_from_json), member(data, "labels", labels_from_json))


def request_to_json(operation: str, operands: Operands) -> Json:
    """Return the request that a user's function is called with, and that an exported case holds."""
    request: Json = {"operation": operation}
    if operation == "encoding":
        return request | {"left": LEFT, "relations": list(operands.relations), "right": RIGHT}
    for name, elements in zip("ab", operands.constraints, strict=False):
        listed = elements_to_json(elements)
        request[name] = listed[0] if operation == "inclusion" else listed
    request["il_sets"] = sets_to_json(operands.il_sets)
    request["choices"] = list(map(list, operands.choices))
    return request


def request_from_json(value: object) -> tuple[str, Operands]:
    """Read a request, and return its operation's name and its operands."""
    others = ("a", "b", "il_sets", "choices", "left", "relations", "right")
    data = record(value, "a request", ("operation",), others)
    operation = member(data, "operation", operation_named)
    if operation == "encoding":
        if (data.get("left"), data.get("right")) != (LEFT, RIGHT):
            raise InputError(f"the intervals of an encoding are {LEFT!r} and {RIGHT!r}")
        return operation, Operands(relations=members(data, "relations", _relation))
    names = ("a",) if operation == "inverse" else ("a", "b")
    record(data, f"a request for {operation}", ("operation", *names, "il_sets", "choices"), ())
    if operation == "inclusion":
        constraints = tuple[Elements, ...]((member(data, n, element_from_json),) for n in names)
    else:
        constraints = tuple(members(data, name, element_from_json) for name in names)
    choices = members(data, "choices", lambda labels: items(labels, text))
    if prod(map(len, choices)) > _MOST_SCENARIOS:
        raise InputError(f"a request may have at most {_MOST_SCENARIOS:,} scenarios")
    return operation, Operands(constraints, choices, members(data, "il_sets", labels_from_json))


def operation_named(name: object) -> str:
    """Return a name if it is one of `OPERATIONS`. Otherwise raise `InputError`."""
    if name not in OPERATIONS:
        hint = near_miss(str(name), OPERATIONS) or f"; they are {', '.join(OPERATIONS)}"
        raise InputError(f"{quoted(name)} is not an operation{hint}")
    return str(name)


def _relation(name: object) -> str:
    if name not in RELATIONS:
        raise InputError(f"{quoted(name)} is not a relation")
    return str(name)

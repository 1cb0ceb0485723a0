"""Calling a user's operations, which are Python functions, and reading what they return."""

import json
import traceback
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from ltcn_properties.cases.operands import (
    LEFT,
    OPERATIONS,
    RIGHT,
    Elements,
    Operands,
    element_from_json,
    labels_from_json,
    request_to_json,
)
from ltcn_properties.claims import Violation
from ltcn_properties.subjects.adapters import as_json
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.formats.json.syntax import parse_json
from ltcn_ref.formats.json.values import Json, boolean, items, member, members, record
from ltcn_ref.model import InputError
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.formulas import end, start
from ltcn_ref.model.questions import FEATURES

RANGE_FEATURES = ("strict", "unbounded", "fractions")
"""The features of the protocol that say what a range may be like."""

Function: TypeAlias = Callable[[Json], object]


@dataclass(frozen=True, kw_only=True)
class Operations:
    """Any of the operations of a labeled algebra, each a function from a request to its result.

    Both are JSON values, and a result may also hold Fractions, tuples and sets. A request has
    the operands `a` and `b`, the `il_sets`, and the `choices` that the labels belong to.
    """

    inclusion: Function | None = None
    """Section 3.2.1: whether the element `a` is included in the element `b`."""
    union: Function | None = None
    """Section 3.2.2. Like the next three, it returns a list of elements."""
    composition: Function | None = None
    """Section 3.2.3."""
    intersection: Function | None = None
    """Section 3.2.4."""
    inverse: Function | None = None
    """Section 4.1, on `a` alone."""
    consistency_test: Function | None = None
    """Figure 3, on the existing constraint `a` and the input `b`: `consistent`, and `il_sets`."""
    encoding: Function | None = None
    """Table 1, on `left`, `relations` and `right`: its `constraints`, and `il_sets`."""
    features: Collection[str] = RANGE_FEATURES
    """Which of `strict`, `unbounded` and `fractions` the operands may use."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "features", range_features(self.features))
        given = {name: f for name in OPERATIONS if (f := getattr(self, name)) is not None}
        if not given:
            raise InputError(f"give at least one of {', '.join(OPERATIONS)}")
        for name, function in given.items():
            if not callable(function):
                raise InputError(f"{name} must be a function, not {quoted(function)}")

    def apply(self, operation: str, operands: Operands) -> Any:
        """Return the result of an operation. An exception or a malformed result fails the law."""
        function, request = getattr(self, operation), request_to_json(operation, operands)
        try:
            result = function(request)
        except Exception:
            raise Violation(f"{operation} raised:\n{traceback.format_exc().rstrip()}") from None
        try:
            value = parse_json(json.dumps(result, default=as_json, allow_nan=False))
        except (TypeError, ValueError) as error:
            hint = "A range leaves out an infinite end"
            raise Violation(f"{operation} returned {result!r}: {error}. {hint}.") from None
        return read_result(operation, value)


def range_features(names: Collection[str]) -> tuple[str, ...]:
    """Return those of a greeting's features that describe ranges."""
    given = [names] if isinstance(names, str) else list(names)
    for name in given:
        if name not in FEATURES:
            hint = near_miss(str(name), FEATURES) or f"; they are {', '.join(RANGE_FEATURES)}"
            raise InputError(f"{quoted(name)} is not one of the features{hint}")
    return tuple(name for name in RANGE_FEATURES if name in given)


class Tested(NamedTuple):
    """What Consistency-Test returns."""

    consistent: bool
    il_sets: tuple[LabelSet, ...]


class Encoding(NamedTuple):
    """Labeled constraints between the ends of two intervals, and I-L-Sets."""

    constraints: tuple[tuple[str, str, Elements], ...]
    il_sets: tuple[LabelSet, ...]


def read_result(operation: str, value: object) -> Any:
    """Read an operation's JSON result as a bool, `Elements`, `Tested` or an `Encoding`."""
    try:
        match operation:
            case "inclusion":
                return boolean(value)
            case "consistency_test":
                data = record(value, "the result", ("consistent",), ("il_sets",))
                return Tested(member(data, "consistent", boolean), _il_sets(data))
            case "encoding":
                data = record(value, "the result", ("constraints",), ("il_sets",))
                return Encoding(members(data, "constraints", _constraint), _il_sets(data))
        return items(value, element_from_json)
    except InputError as error:
        raise Violation(f"the result of {operation} is malformed: {error}") from None


def _il_sets(data: Json) -> tuple[LabelSet, ...]:
    return members(data, "il_sets", labels_from_json)


def _constraint(value: object) -> tuple[str, str, Elements]:
    data = record(value, "a constraint", ("from", "to", "elements"), ())
    elements = members(data, "elements", element_from_json)
    return member(data, "from", _end), member(data, "to", _end), elements


def _end(name: object) -> str:
    ends = (start(LEFT), end(LEFT), start(RIGHT), end(RIGHT))
    if name not in ends:
        raise InputError(f"{quoted(name)} is not one of {', '.join(ends)}")
    return str(name)

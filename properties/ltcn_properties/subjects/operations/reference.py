"""The reference's own operations, as the laws call them and as JSON."""

from typing import Any

from ltcn_properties.cases.operands import (
    LEFT,
    RIGHT,
    Operands,
    elements_to_json,
    request_from_json,
    sets_to_json,
)
from ltcn_properties.subjects.operations.wrapping import Encoding, Tested
from ltcn_ref.algebra import Element, LabeledConstraint, label_set, metric
from ltcn_ref.closure.updating import consistency_test
from ltcn_ref.encoding.table1 import encode_relations
from ltcn_ref.formats.json.values import Json


def applied(operation: str, operands: Operands) -> Any:
    """Return the reference's result: a bool, `Elements`, `Tested` or an `Encoding`."""
    algebra, given = metric(operands.il_sets), operands.constraints
    match operation:
        case "encoding":
            return _encoded(operands.relations)
        case "inclusion":
            return algebra.is_within(given[0][0], given[1][0])
        case "consistency_test":
            test = consistency_test(algebra, *map(LabeledConstraint, given))
            return Tested(True, tuple(test.il_sets)) if test.is_consistent else Tested(False, ())
        case "union":
            result = algebra.union(*given)
        case "composition":
            result = algebra.compose(*given)
        case "intersection":
            result = algebra.intersect(*given)
        case _:
            result = algebra.inverse(*given)
    return tuple(result.in_order())


def _encoded(relations: tuple[str, ...]) -> Encoding:
    encoded = encode_relations(LEFT, relations, RIGHT)
    constraints = []
    for line in encoded.constraints:
        elements = (Element(values, label_set(label)) for label, values in line.ranges.items())
        constraints.append((line.source, line.target, tuple(elements)))
    return Encoding(tuple(constraints), tuple(label_set(*one) for one in encoded.il_sets()))


def result_of(request: Json) -> object:
    """Return the reference's result of a request, as JSON."""
    match result := applied(*request_from_json(request)):
        case bool():
            return result
        case Tested(consistent, il_sets):
            return {"consistent": consistent, "il_sets": sets_to_json(il_sets)}
        case Encoding(constraints, il_sets):
            listed = [
                {"from": source, "to": target, "elements": elements_to_json(elements)}
                for source, target, elements in constraints
            ]
            return {"constraints": listed, "il_sets": sets_to_json(il_sets)}
    return elements_to_json(result)

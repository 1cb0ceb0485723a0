"""The reference's own operations, wrapped as anyone's would be."""

from ltcn_properties.operations.operands import (
    OPERATIONS,
    elements_to_json,
    request_from_json,
    sets_to_json,
)
from ltcn_properties.operations.wrapping import Operations
from ltcn_ref.algebra import Element, LabeledConstraint, label_set, metric
from ltcn_ref.closure.updating import consistency_test
from ltcn_ref.encoding.table1 import encode_relations
from ltcn_ref.formats.json.values import Json


def result_of(request: Json) -> object:
    """One right result of a request."""
    operation, operands = request_from_json(request)
    algebra, given = metric(operands.il_sets), operands.constraints
    match operation:
        case "encoding":
            return _encoded(request)
        case "inclusion":
            return algebra.is_within(given[0][0], given[1][0])
        case "consistency_test":
            existing, new = map(LabeledConstraint, given)
            if not algebra.intersect(existing, new):
                return {"consistent": False, "il_sets": []}
            clashes = consistency_test(algebra, existing, new)
            return {"consistent": True, "il_sets": sets_to_json(clashes)}
        case "union":
            result = algebra.union(*given)
        case "composition":
            result = algebra.compose(*given)
        case "intersection":
            result = algebra.intersect(*given)
        case _:
            result = algebra.inverse(*given)
    return elements_to_json(result.in_order())


def _encoded(request: Json) -> Json:
    encoded = encode_relations(request["left"], request["relations"], request["right"])
    constraints = []
    for line in encoded.constraints:
        elements = (Element(values, label_set(label)) for label, values in line.ranges.items())
        constraints.append(
            {"from": line.source, "to": line.target, "elements": elements_to_json(elements)}
        )
    return {"constraints": constraints, "il_sets": list(map(list, encoded.il_sets()))}


REFERENCE_OPERATIONS = Operations(**dict.fromkeys(OPERATIONS, result_of))  # type: ignore[arg-type]

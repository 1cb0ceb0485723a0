"""Turning a relation between a point and an interval into bounds on the interval's ends."""

from collections.abc import Container

from ltcn_ref.formats.spellings import RELATION_WORDS, compared
from ltcn_ref.model import Allen, AllOf, AnyOf, Distance, Formula, InputError
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.formulas import CONVERSE, end, parts_of, start, with_parts
from ltcn_ref.model.limits import MAX_NESTING, TOO_DEEP


def with_points_placed(formula: Formula, points: Container[str], depth: int = 0) -> Formula:
    """Rewrite each Allen relation between one of `points` and an interval as distance bounds.

    Each relation stays one disjunct, so a constraint keeps its labels.
    """
    if isinstance(formula, Allen):
        return _placed(formula, points)
    if depth > MAX_NESTING:
        raise InputError(TOO_DEEP)
    parts = parts_of(formula)
    placed = [with_points_placed(part, points, depth + 1) for part in parts]
    if all(new is old for new, old in zip(placed, parts, strict=True)):
        return formula
    if isinstance(formula, AllOf) and isinstance(first := parts[0], Allen):
        # `i before A by c` was parsed with i.start and i.end. For a point i, both mean i.
        names = [name for name in (first.left, first.right) if name in points]
        ends = {at(name): name for name in names for at in (start, end)}
        placed = [_from_the_point(part, ends) for part in placed]
    return with_parts(formula, placed)


def _from_the_point(part: Formula, ends: dict[str, str]) -> Formula:
    if not isinstance(part, Distance):
        return part
    source, target = (ends.get(name, name) for name in (part.source, part.target))
    return Distance(source, target, part.ranges)


def _placed(allen: Allen, points: Container[str]) -> Formula:
    left, right = allen.left, allen.right
    if left not in points and right not in points:
        return allen
    if left in points and right in points:
        raise InputError(
            f"{quoted(left)} and {quoted(right)} are both points, and a relation needs an "
            "interval; compare points with <, = or >"
        )
    point, interval = (left, right) if left in points else (right, left)
    places = _places(point, interval)
    if point != left:
        places = {CONVERSE[relation]: place for relation, place in places.items()}
    for relation in allen.relations:
        if relation not in places:
            possible = ", ".join(RELATION_WORDS[one] for one in places)
            raise InputError(
                f"{quoted(point)} is a point, so {quoted(RELATION_WORDS[relation])} cannot hold "
                f"here; the relations that can are {possible}"
            )
    options = tuple(places[relation] for relation in allen.relations)
    return options[0] if len(options) == 1 else AnyOf(options)


def _places(point: str, interval: str) -> dict[str, Formula]:
    """Return the formula for each relation that the point can have to the interval."""
    first, last = start(interval), end(interval)
    return {
        "b": _order(point, "<", first),
        "s": _order(point, "=", first),
        "d": AllOf((_order(first, "<", point), _order(point, "<", last))),
        "f": _order(point, "=", last),
        "bi": _order(point, ">", last),
    }


def _order(left: str, operator: str, right: str) -> Distance:
    return Distance(right, left, compared(operator, 0))

"""Bounds and their sums in words.

A bound q - p ≤ limit with a positive limit allows time; any other needs it. A cycle that does not
add up needs more time than it allows.
"""

from collections.abc import Sequence

from ltcn_ref.formats.text.writer import name_to_text
from ltcn_ref.model import Number
from ltcn_ref.model.digits import decimal_text
from ltcn_ref.model.names import boolean_of
from ltcn_tools.explaining.checker import Bound, Node
from ltcn_tools.explaining.refutation import Cycle, Step

_MOST_TERMS = 12
"""A longer sum is given only as its total."""
_LONGEST_CASE = 200


def in_time_order(cycle: Cycle) -> list[Step]:
    """Forwards in time, ending with the bound that allows most, such as a deadline.

    Without one, it starts at the constraint that was written first.
    """
    steps = cycle.steps[::-1]
    widest = max(range(len(steps)), key=lambda k: steps[k].bound.limit)
    if steps[widest].bound.limit > 0:
        first = widest + 1
    else:
        written = [(step.source, k) for k, step in enumerate(steps) if isinstance(step.source, int)]
        first = min(written)[1] if written else 0
    return steps[first:] + steps[:first]


def excess(cycle: Cycle) -> Number:
    """How much more time it needs than it allows."""
    return -sum(step.bound.limit for step in cycle.steps)


def boolean_in(bound: Bound) -> str | None:
    """The Boolean variable that a bound is about, if it is about one."""
    return boolean_of(bound.p) or boolean_of(bound.q)


def amount(bound: Bound) -> str:
    """The time that a bound needs or allows, without saying between which points."""
    if bound.limit > 0:
        return f"{'less than' if bound.strict else 'at most'} {decimal_text(bound.limit)}"
    return f"{'more than' if bound.strict else 'at least'} {decimal_text(-bound.limit)}"


def bound_text(bound: Bound) -> str:
    """A bound, with its later point first unless it only orders the two."""
    p, q, limit, strict = bound
    if boolean := boolean_in(bound):
        return boolean if boolean_of(p) else f"not {boolean}"
    p, q = name_to_text(p), name_to_text(q)
    if limit == 0:
        return f"{q} {'<' if strict else '≤'} {p}"
    if limit < 0:
        return f"{p} - {q} {'>' if strict else '≥'} {decimal_text(-limit)}"
    return f"{q} - {p} {'<' if strict else '≤'} {decimal_text(limit)}"


def case_text(case: Node) -> str | None:
    """What a case of a disjunction says, or `None` if that is too long to read."""
    parts_left = _LONGEST_CASE

    def text(node: Node, is_inner: bool) -> str:
        nonlocal parts_left
        parts_left -= 1
        if parts_left < 0:
            return ""
        if isinstance(node, Bound):
            return bound_text(node)
        if node.title:
            return node.title
        if not node.parts:
            return "true" if node.kind == "all" else "false"
        if len(node.parts) == 1:
            return text(node.parts[0], is_inner)
        joint = " and " if node.kind == "all" else " or "
        joined = joint.join([text(part, True) for part in node.parts])
        return f"({joined})" if is_inner else joined

    found = text(case, False)
    return found if parts_left >= 0 and len(found) <= _LONGEST_CASE else None


def absurdity(cycle: Cycle) -> str:
    """What a cycle that allows no time at all comes to."""
    first = in_time_order(cycle)[0].bound
    if boolean := boolean_in(first):
        return f"{boolean} would have to be both true and false"
    point = name_to_text(first.q)
    if excess(cycle) == 0:
        return f"{point} would have to come after itself"
    return f"{point} would have to come {decimal_text(excess(cycle))} after itself"


def allows_time(cycle: Cycle) -> bool:
    """Whether some bound of it limits how long something may take."""
    return any(step.bound.limit > 0 for step in cycle.steps)


def conclusion(cycle: Cycle) -> str:
    """The sentence that ends a case."""
    if not allows_time(cycle):
        return f"So {absurdity(cycle)}."
    bounds = [step.bound for step in in_time_order(cycle)]
    needs = [bound for bound in bounds if bound.limit <= 0]
    allows = [bound for bound in bounds if bound.limit > 0]
    needed = _sum([-bound.limit for bound in needs if bound.limit])
    if any(bound.strict for bound in needs):
        needed = f"more than {needed}"
    only = "less than" if any(bound.strict for bound in allows) else "only"
    allowed = _sum([bound.limit for bound in allows])
    return f"Added up, these need {needed}, but allow {only} {allowed}."


def _sum(terms: Sequence[Number]) -> str:
    total = decimal_text(sum(terms))
    if 1 < len(terms) <= _MOST_TERMS:
        return f"{' + '.join(map(decimal_text, terms))} = {total}"
    return total

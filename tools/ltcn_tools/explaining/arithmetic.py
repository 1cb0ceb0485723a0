"""Describing the bounds of a negative cycle, and their sum, in words.

A bound q - p ≤ limit *allows* that much time if its limit is positive, as a deadline does.
Otherwise it *needs* -limit, as a task does. A negative cycle needs more time than it allows.
"""

from collections.abc import Sequence

from ltcn_ref.formats.text.writer import name_to_text
from ltcn_ref.model import Number
from ltcn_ref.model.digits import decimal_text
from ltcn_ref.model.names import boolean_of
from ltcn_tools.explaining.checker import Bound, Node
from ltcn_tools.explaining.refutation import Cycle, Step

_MOST_TERMS = 12
"""A sum of more terms is shown only as its total."""
_LONGEST_CASE = 200


def in_time_order(cycle: Cycle) -> list[Step]:
    """Return a cycle's bounds in order of time, ending with the one that allows the most time.

    If no bound allows any time, they start at the constraint that was written first.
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
    """Return how much more time a cycle needs than it allows."""
    return -sum(step.bound.limit for step in cycle.steps)


def boolean_in(bound: Bound) -> str | None:
    """Return the Boolean variable that a bound encodes, if it encodes one."""
    return boolean_of(bound.p) or boolean_of(bound.q)


def amount(bound: Bound) -> str:
    """Return the time that a bound needs or allows, such as "at least 10"."""
    if bound.limit > 0:
        return f"{'less than' if bound.strict else 'at most'} {decimal_text(bound.limit)}"
    return f"{'more than' if bound.strict else 'at least'} {decimal_text(-bound.limit)}"


def bound_text(bound: Bound) -> str:
    """Return a bound as an inequality, such as "b - a ≥ 10" or "a < b"."""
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
    """Return one alternative of a disjunction as text, or `None` if that is too long to read."""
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


def contradiction(cycle: Cycle) -> str:
    """Return why a cycle with no positive limit is impossible, such as a point after itself."""
    first = in_time_order(cycle)[0].bound
    if boolean := boolean_in(first):
        return f"{boolean} would have to be both true and false"
    point = name_to_text(first.q)
    if excess(cycle) == 0:
        return f"{point} would have to come after itself"
    return f"{point} would have to come {decimal_text(excess(cycle))} after itself"


def allows_time(cycle: Cycle) -> bool:
    """Return whether some bound of a cycle has a positive limit."""
    return any(step.bound.limit > 0 for step in cycle.steps)


def conclusion(cycle: Cycle) -> str:
    """Return the sentence that says why the bounds of a cycle cannot all hold."""
    if not allows_time(cycle):
        return f"So {contradiction(cycle)}."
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

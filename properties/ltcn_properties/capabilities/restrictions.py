"""The restrictions that an adapter can declare under `only`, to limit the cases that it is sent.

Each function returns whether a case satisfies the restriction of its name, which its docstring
states. That applies to every formula of a case, nested ones and those of queries included.
"""

from collections.abc import Callable

from ltcn_properties.capabilities.relation_classes import convex_sets, ord_horn_sets
from ltcn_properties.cases import Case
from ltcn_ref import search
from ltcn_ref.algebra import RangeSet
from ltcn_ref.model import Allen, Distance, Formula, Question
from ltcn_ref.model.formulas import end, start, walk


def _distances(case: Case) -> list[Distance]:
    return [formula for formula in case.formulas() if isinstance(formula, Distance)]


def _allens(case: Case) -> list[Allen]:
    return [formula for formula in case.formulas() if isinstance(formula, Allen)]


def _pairs(case: Case) -> list[tuple[str, frozenset[str]]]:
    """Return what each formula relates. A point and an interval may have the same name."""
    pairs = [("points", frozenset((one.source, one.target))) for one in _distances(case)]
    return pairs + [("intervals", frozenset((one.left, one.right))) for one in _allens(case)]


def relations(case: Case) -> bool:
    """There is no distance, no origin and no point but interval ends: a pure Allen network."""
    return not case.problem.points and case.problem.origin is None and not _distances(case)


def orders(case: Case) -> bool:
    """Every bound is 0: the point algebra."""
    return not any(case.numbers())


def convex(case: Case) -> bool:
    """Each set of Allen relations is a conjunction of <, ≤ and = on the ends."""
    return all(frozenset(one.relations) in convex_sets() for one in _allens(case))


def ord_horn(case: Case) -> bool:
    """Each set of Allen relations is among the 868 of Nebel and Bürckert's class ORD-Horn."""
    return all(frozenset(one.relations) in ord_horn_sets() for one in _allens(case))


def distinct_ends(case: Case) -> bool:
    """No formula relates a point or an interval to itself."""
    return all(len(names) == 2 for _, names in _pairs(case))


def single_pairs(case: Case) -> bool:
    """No two formulas are on the same pair, in either direction."""
    pairs = _pairs(case)
    return len(set(pairs)) == len(pairs)


def nonempty(case: Case) -> bool:
    """No list of ranges or relations is empty, and every range holds a value."""
    integer = case.problem.time == "integer"
    return (
        all(one.relations for one in _allens(case))
        and all(one.ranges for one in _distances(case))
        and all(RangeSet([one], integer=integer).ranges for one in case.ranges())
    )


def connected(case: Case) -> bool:
    """The graph of the points, with an edge for each constraint and interval, is connected."""
    problem = case.problem
    edges = [(start(interval), end(interval)) for interval in problem.intervals]
    for constraint in problem.constraints:
        edges += filter(None, map(_edge_of, walk(constraint.formula)))
    neighbours: dict[str, list[str]] = {point: [] for point in problem.all_points}
    for p, q in edges:
        neighbours[p].append(q)
        neighbours[q].append(p)
    reached, pending = set[str](), list(problem.all_points[:1])
    while pending:
        point = pending.pop()
        if point not in reached:
            reached.add(point)
            pending += neighbours[point]
    return len(reached) == len(neighbours)


def _edge_of(formula: Formula) -> tuple[str, str] | None:
    if isinstance(formula, Distance):
        return formula.source, formula.target
    if isinstance(formula, Allen):
        return start(formula.left), start(formula.right)
    return None


def consistent(case: Case) -> bool:
    """The context that is asked has a solution."""
    question = Question(("consistent",), context=case.question.context)
    return bool(search.answer(case.problem, question).consistent)


RESTRICTIONS: dict[str, Callable[[Case], bool]] = {
    test.__name__: test
    for test in (
        relations,
        orders,
        convex,
        ord_horn,
        distinct_ends,
        single_pairs,
        nonempty,
        connected,
        consistent,
    )
}
"""Each entry by its name, with the test of whether a case keeps to it. The costliest is last."""

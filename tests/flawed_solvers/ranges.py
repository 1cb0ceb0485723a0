"""Path consistency on sets of ranges (Dechter, Meiri and Pearl's PC-2), passed off as exact."""

from itertools import combinations, permutations

from flawed_solvers.base import solver
from ltcn_ref import RangeSet, search
from ltcn_ref.model import Answer, Distance, Range
from ltcn_ref.protocol import answer_to_json, request_from_json

_GREETING = {"features": ["integer", "unbounded", "disjunction"], "max_points": 7}
_MOST_ROUNDS = 8


@solver("does_no_search", asks=["network"], **_GREETING)
@solver("does_no_search", name="range_propagation_verdict", asks=["consistent"], **_GREETING)
def range_propagation(request, flaw):
    problem, question = request_from_json({k: v for k, v in request.items() if k != "memory"})
    if flaw is None:
        return answer_to_json(search.answer(problem, question))
    points = problem.points
    known = {pair: RangeSet([Range()], integer=True) for pair in permutations(points, 2)}
    known |= {(p, p): RangeSet([Range(0, 0)], integer=True) for p in points}

    def narrow(p, q, values):
        before = known[p, q]
        known[p, q] &= values
        known[q, p] &= -values
        return known[p, q] != before

    for one in (constraint.formula for constraint in problem.constraints):
        narrow(one.source, one.target, RangeSet(one.ranges, integer=True))
    triples = [(p, k, q) for k in points for p, q in combinations(points, 2) if k not in (p, q)]
    for _ in range(_MOST_ROUNDS):
        if not sum(narrow(p, q, known[p, k] + known[k, q]) for p, k, q in triples):
            break
    is_consistent = all(known.values())
    network = tuple(
        Distance(*pair, known[pair].ranges if is_consistent else ())
        for pair in combinations(points, 2)
    )
    return answer_to_json(Answer(asks=question.asks, consistent=is_consistent, network=network))

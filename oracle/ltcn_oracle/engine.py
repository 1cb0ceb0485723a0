"""The engine `z3`."""

from itertools import combinations
from typing import Any

from ltcn_oracle.truth import Truth, truth_of
from ltcn_ref.model import Allen, Answer, Distance, LabeledPair, Problem, Question


def answer(problem: Problem, question: Question) -> Answer:
    """Answer a question with z3."""
    question.check(problem)
    with truth_of(problem, question.context) as truth:
        return answer_from(truth, question)


def answer_from(truth: Truth, question: Question) -> Answer:
    """Answer a question about the context that `truth` holds."""
    values = {ask: _value(truth, ask, question) for ask in question.asks}
    return Answer(asks=question.asks, **values)


def _value(truth: Truth, ask: str, question: Question) -> Any:
    match ask:
        case "consistent":
            return truth.solution() is not None
        case "solution":
            return None if (found := truth.solution()) is None else tuple(found.items())
        case "network":
            return tuple(Distance(*pair, ranges) for pair, ranges in truth.network.items())
        case "il_sets":
            return truth.il_sets
        case "relations":
            return tuple(Allen(*pair, relations) for pair, relations in truth.relations.items())
        case "labeled":
            scenarios = truth.scenarios
            return tuple(
                LabeledPair(p, q, tuple((truth.extent(cell, p, q), on) for on, cell in scenarios))
                for p, q in combinations(truth.problem.all_points, 2)
            )
        case "queries":
            return tuple(map(truth.verdict, question.queries))
        case "conflict":
            return truth.conflict()
    return truth.accepted()

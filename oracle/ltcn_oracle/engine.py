"""The engine `z3`, which answers every question from the oracle's `Truth`."""

from typing import Any

from ltcn_oracle.histories import as_replied
from ltcn_oracle.truth import Truth, truth_of
from ltcn_ref.model import (
    Add,
    Allen,
    Answer,
    Ask,
    Distance,
    LabeledPair,
    Problem,
    Question,
    Retract,
)
from ltcn_ref.model.history import out_of_turn
from ltcn_ref.model.questions import Pair, window_pairs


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
            return _distances(truth, question.point_pairs(truth.problem))
        case "windows":
            return _distances(truth, window_pairs(truth.problem))
        case "il_sets":
            return truth.il_sets
        case "relations":
            pairs = question.interval_pairs(truth.problem)
            relations = truth.relations_of(pairs)
            return tuple(Allen(*pair, relations[pair]) for pair in pairs)
        case "labeled":
            scenarios = truth.scenarios
            return tuple(
                LabeledPair(p, q, tuple((truth.extent(cell, p, q), on) for on, cell in scenarios))
                for p, q in question.point_pairs(truth.problem)
            )
        case "queries":
            return tuple(map(truth.verdict, question.queries))
        case "conflict" | "core":
            return truth.conflict()
        case "history":
            return _history(truth, question)
    return truth.accepted()


def _distances(truth: Truth, pairs: list[Pair]) -> tuple[Distance, ...]:
    found = truth.distances(pairs)
    return tuple(Distance(*pair, found[pair]) for pair in pairs)


def _history(truth: Truth, question: Question) -> tuple[bool | Answer | None, ...]:
    steps, entries = question.history, list[bool | Answer | None]()
    for _, step, asserted in as_replied(steps, entries):
        if isinstance(step, Add):
            context = truth.problem.constraints[step.index].context
            entries.append(truth.solution_of([*asserted, step.index], context) is not None)
        elif isinstance(step, Ask):
            with truth_of(truth.problem, truth.context, asserted=asserted) as now:
                entries.append(answer_from(now, question.at_step(step)))
        else:
            entries.append(None)
    if len(entries) < len(steps):
        step = steps[len(entries)]
        assert isinstance(step, Add | Retract), "only these end a history early"
        raise out_of_turn(len(entries), step)
    return tuple(entries)

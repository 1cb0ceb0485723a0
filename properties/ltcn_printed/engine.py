"""The engine `printed`: answers from the paper's own algorithm, including its wrong ones."""

from collections.abc import Callable
from typing import Any

from ltcn_printed.changes import Figures, figures_with
from ltcn_printed.queries import verdict
from ltcn_printed.run import Run
from ltcn_ref.algebra import ILSets, LabeledConstraint, RangeSet
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.answering.replies import il_sets_reply, labeled_reply
from ltcn_ref.encoding.lowering import check_labeled_is_defined
from ltcn_ref.model import Answer, Distance, Problem, Question, Range, Undecided, Unsupported
from ltcn_ref.model.questions import window_pairs

_ASKS = ("consistent", "network", "windows", "il_sets", "labeled", "queries", "accepted")
_MAX_POINTS = 1_000

network_for = figures_with()
"""Returns a problem's empty network, to be updated by the algorithm as printed."""


def answer(problem: Problem, question: Question) -> Answer:
    """Answer a question with the algorithm as printed."""
    return answer_with(network_for, problem, question)


def answer_with(figures: Figures, problem: Problem, question: Question) -> Answer:
    """Answer a question with a variant of the algorithm."""
    question.check(problem)
    check_is_supported(problem)
    if not set(question.asks) <= set(_ASKS):
        raise Unsupported(f"the engine 'printed' answers only {', '.join(_ASKS)}")
    run, context = Run(figures(problem), problem), question.context
    accepted = tuple(map(run.add, problem.constraints))
    has_rejection = any(one.context in problem.tree.path(context) for one in run.rejected)
    is_consistent = run.has_elements(context) and not has_rejection
    il_sets = run.il_sets(context) if is_consistent else ILSets.of([COMMON])
    integer = problem.time == "integer"

    def elements(p: str, q: str) -> LabeledConstraint[Range]:
        return run.between(p, q, context) if is_consistent else LabeledConstraint()

    def distance(p: str, q: str) -> Distance:
        return Distance(p, q, RangeSet((e.value for e in elements(p, q)), integer=integer).ranges)

    pairs = question.point_pairs(problem)
    replies: dict[str, Callable[[], Any]] = {
        "consistent": lambda: is_consistent,
        "network": lambda: tuple(distance(p, q) for p, q in pairs),
        "windows": lambda: tuple(distance(p, q) for p, q in window_pairs(problem)),
        "il_sets": lambda: il_sets_reply(il_sets),
        "labeled": lambda: tuple(labeled_reply(p, q, elements(p, q)) for p, q in pairs),
        "queries": lambda: tuple(verdict(q, elements, il_sets, integer) for q in question.queries),
        "accepted": lambda: accepted,
    }
    return Answer(asks=question.asks, **{ask: replies[ask]() for ask in question.asks})


def check_is_supported(problem: Problem) -> None:
    """Raise an error unless the paper's algorithm can take this problem as it is written."""
    try:
        check_labeled_is_defined(problem)
    except Unsupported:
        raise Unsupported(
            "the engine 'printed' takes only disjoint ranges and 'forbid', and no complete context"
        ) from None
    if len(problem.all_points) > _MAX_POINTS:
        raise Undecided(f"the engine 'printed' takes at most {_MAX_POINTS:,} points")

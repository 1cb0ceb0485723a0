"""The engine `printed`: answers from the paper's own algorithm, including its wrong ones."""

from ltcn_printed import queries
from ltcn_printed.changes import Figures, figures_with
from ltcn_printed.figures import PrintedTCN
from ltcn_printed.run import Run, check_two_nodes
from ltcn_ref.algebra import ILSets, LabeledConstraint, RangeSet
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.answering.replies import il_sets_reply, labeled_reply
from ltcn_ref.encoding.lowering import check_labeled_is_defined
from ltcn_ref.model import (
    AllOf,
    Answer,
    Distance,
    Formula,
    Implies,
    LabeledPair,
    Problem,
    Query,
    Question,
    Range,
    Undecided,
    Unsupported,
)
from ltcn_ref.model.questions import Pair, window_pairs

ANSWERED = ("consistent", "network", "windows", "il_sets", "labeled", "queries", "accepted")
_MAX_POINTS = 1_000

network_for = figures_with()
"""The algorithm exactly as printed, with no change."""


def answer(problem: Problem, question: Question) -> Answer:
    """Answer a question with the algorithm as printed."""
    return answer_with(network_for, problem, question)


def answer_with(figures: Figures, problem: Problem, question: Question) -> Answer:
    """Answer a question with a variant of the algorithm."""
    question.check(problem)
    check_is_supported(problem)
    if not set(question.asks) <= set(ANSWERED):
        raise Unsupported(f"the engine 'printed' answers only {', '.join(ANSWERED)}")
    replies = _Replies(Run(figures(problem), problem), question)
    return Answer(asks=question.asks, **{ask: getattr(replies, ask)() for ask in question.asks})


def closed_network(problem: Problem, figures: Figures = network_for) -> PrintedTCN:
    """Return the network that the algorithm holds after all the updates of a problem."""
    check_is_supported(problem)
    run = Run(figures(problem), problem)
    for constraint in problem.constraints:
        run.add(constraint)
    return run.tcn


def check_is_supported(problem: Problem) -> None:
    """Raise an error unless the figures can take this problem as it is written."""
    try:
        check_labeled_is_defined(problem)
    except Unsupported:
        raise Unsupported(
            "the engine 'printed' takes only disjoint ranges and 'forbid', and no complete context"
        ) from None
    if len(problem.all_points) > _MAX_POINTS:
        raise Undecided(f"the engine 'printed' takes at most {_MAX_POINTS:,} points")


def _between_two_nodes(formula: Formula) -> Distance:
    """Return a query's formula if it is a distance between two points, and refuse any other."""
    if not isinstance(formula, Distance):
        raise Unsupported(
            "the paper's queries are whether distances can hold together, and whether one "
            "must hold if another does"
        )
    check_two_nodes(formula.source, formula.target)
    return formula


class _Replies:
    """Makes all the updates of a problem. Each public method then answers the ask of its name."""

    def __init__(self, run: Run, question: Question) -> None:
        self._run, self._problem, self._question = run, run.problem, question
        self._context = question.context
        self._integer = run.problem.time == "integer"
        self._accepted = tuple(map(run.add, run.problem.constraints))
        path = run.problem.tree.path(self._context)
        self._is_consistent = run.has_elements(self._context) and not any(
            constraint.context in path for constraint in run.rejected
        )

    def _elements(self, p: str, q: str) -> LabeledConstraint[Range]:
        if not self._is_consistent:
            return LabeledConstraint()
        return self._run.between(p, q, self._context)

    def _il_sets(self) -> ILSets:
        return self._run.il_sets(self._context) if self._is_consistent else ILSets.of([COMMON])

    def _distance(self, pair: Pair) -> Distance:
        values = (element.value for element in self._elements(*pair))
        return Distance(*pair, RangeSet(values, integer=self._integer).ranges)

    def _verdict(self, query: Query) -> bool:
        """Answer a `can` or `must` query by the paper's rules, which read only the labels."""
        formula = query.formula
        if query.mode == "can":
            parts = formula.parts if isinstance(formula, AllOf) else (formula,)
            return queries.is_labeled_consistent(
                map(_between_two_nodes, parts),
                self._elements,
                self._il_sets(),
                integer=self._integer,
            )
        match formula:
            case Implies(premise, conclusion):
                given, wanted = _between_two_nodes(premise), _between_two_nodes(conclusion)
                return queries.implies(given, wanted, self._elements, integer=self._integer)
        wanted = _between_two_nodes(formula)
        taken = self._distance((wanted.source, wanted.target))
        return RangeSet(taken.ranges, integer=self._integer) <= RangeSet(
            wanted.ranges, integer=self._integer
        )

    def consistent(self) -> bool:
        return self._is_consistent

    def accepted(self) -> tuple[bool, ...]:
        return self._accepted

    def network(self) -> tuple[Distance, ...]:
        return tuple(map(self._distance, self._question.point_pairs(self._problem)))

    def windows(self) -> tuple[Distance, ...]:
        return tuple(map(self._distance, window_pairs(self._problem)))

    def labeled(self) -> tuple[LabeledPair, ...]:
        pairs = self._question.point_pairs(self._problem)
        return tuple(labeled_reply(p, q, self._elements(p, q)) for p, q in pairs)

    def il_sets(self) -> tuple[tuple[str, ...], ...]:
        return il_sets_reply(self._il_sets())

    def queries(self) -> tuple[bool, ...]:
        return tuple(map(self._verdict, self._question.queries))

"""The engine `printed`. It is wrong where the paper is: that is what it is for."""

from collections.abc import Callable

from ltcn_printed import queries
from ltcn_printed.context_figures import PrintedContextTCN, label_of
from ltcn_printed.figures import PrintedTCN
from ltcn_ref.algebra import ILSets, LabeledConstraint, RangeSet, label_set
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.answering.replies import il_sets_reply, labeled_reply
from ltcn_ref.closure.contexts import path_labels
from ltcn_ref.encoding.lowering import as_written, check_labeled_is_defined, defaults
from ltcn_ref.model import (
    AllOf,
    Answer,
    Constraint,
    Distance,
    Forbid,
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


def answer(problem: Problem, question: Question) -> Answer:
    """Answer a question with the algorithm as printed."""
    return answer_with(network_for, problem, question)


def network_for(problem: Problem) -> PrintedTCN:
    """An empty network: section 7's if there are contexts, and otherwise section 4's."""
    points = problem.all_points
    return PrintedContextTCN(points, problem.tree) if problem.contexts else PrintedTCN(points)


def closed_network(
    problem: Problem, make: Callable[[Problem], PrintedTCN] = network_for
) -> PrintedTCN:
    """The network that the figures hold after every update of a problem."""
    _check_is_the_papers_kind(problem)
    tcn = make(problem)
    _Run(tcn, problem, Question(()))
    return tcn


def answer_with(
    make: Callable[[Problem], PrintedTCN], problem: Problem, question: Question
) -> Answer:
    """As `answer`, on another kind of network, such as one with a slip left in."""
    question.check(problem)
    _check_is_the_papers_kind(problem)
    if not set(question.asks) <= set(ANSWERED):
        raise Unsupported(f"the engine 'printed' answers only {', '.join(ANSWERED)}")
    run = _Run(make(problem), problem, question)
    return Answer(asks=question.asks, **{ask: getattr(run, ask)() for ask in question.asks})


def _check_is_the_papers_kind(problem: Problem) -> None:
    try:
        check_labeled_is_defined(problem)
    except Unsupported:
        raise Unsupported(
            "the engine 'printed' takes only disjoint ranges and 'forbid', and no complete context"
        ) from None
    if len(problem.all_points) > _MAX_POINTS:
        raise Undecided(f"the engine 'printed' takes at most {_MAX_POINTS:,} points")


def _between_two_nodes(formula: Formula) -> Distance:
    if not isinstance(formula, Distance):
        raise Unsupported(
            "the paper's queries are whether distances can hold together, and whether one "
            "must hold if another does"
        )
    if formula.source == formula.target:
        raise Unsupported("the paper defines no constraint from a node to itself")
    return formula


class _Run:
    """Makes every update of a problem, and then has one method for each thing to be read."""

    def __init__(self, tcn: PrintedTCN, problem: Problem, question: Question) -> None:
        self._tcn, self._problem, self._question = tcn, problem, question
        self._context = question.context
        self._integer = problem.time == "integer"
        self._rejected: list[Constraint] = []
        for constraint in defaults(problem):
            self._assert(constraint)
        self._accepted = tuple(map(self._assert, problem.constraints))
        path = problem.tree.path(self._context)
        self._is_consistent = self._has_elements(self._context) and not any(
            constraint.context in path for constraint in self._rejected
        )

    def _assert(self, constraint: Constraint) -> bool:
        if isinstance(self._tcn, PrintedContextTCN):
            self._tcn.context = constraint.context
        if isinstance(constraint.formula, Forbid):
            is_accepted = self._forbid(constraint.formula.labels, constraint.context)
        else:
            distance = _between_two_nodes(constraint.formula)
            is_accepted = self._tcn.updating(as_written(distance, constraint.labels, self._integer))
        if not is_accepted:
            self._rejected.append(constraint)
        return is_accepted

    def _forbid(self, labels: tuple[str, ...], context: str) -> bool:
        """Section 6 adds the set untested. It is taken back if it plainly leaves nothing."""
        if any(label in one.labels for one in self._rejected for label in labels):
            raise Unsupported("the paper gives the labels of a rejected constraint no meaning")
        before = self._tcn.algebra
        self._tcn.add_il_sets([label_set(*labels) | label_of(context)])
        if self._has_elements(context):
            return True
        self._tcn.algebra = before
        return False

    def _between(self, i: str, j: str, context: str) -> LabeledConstraint[Range]:
        """The elements of a context, less those whose labels are I-L-Sets (Theorem 2)."""
        tcn, path = self._tcn, path_labels(self._problem.tree, context)
        if i == j:
            raise Unsupported("the paper defines no constraint from a node to itself")
        if isinstance(tcn, PrintedContextTCN):
            elements = tcn.context_constraints(i, j, context)
        else:
            elements = tcn.lc[i, j]
        living = LabeledConstraint(elements).where(
            lambda on: not tcn.algebra.il_sets.inconsistent(on | path)
        )
        return living.without_labels(path)

    def _has_elements(self, context: str) -> bool:
        is_dead = self._tcn.algebra.il_sets.inconsistent(path_labels(self._problem.tree, context))
        return not is_dead and all(self._between(p, q, context) for p, q in self._tcn.lc if p < q)

    def _elements(self, p: str, q: str) -> LabeledConstraint[Range]:
        return self._between(p, q, self._context) if self._is_consistent else LabeledConstraint()

    def _il_sets(self) -> ILSets:
        if not self._is_consistent:
            return ILSets.of([COMMON])
        path = path_labels(self._problem.tree, self._context)
        visible = path.union(self._problem.labels_in(self._context))
        return ILSets.of(labels - path for labels in self._tcn.algebra.il_sets if labels <= visible)

    def _distance(self, pair: Pair) -> Distance:
        values = (element.value for element in self._elements(*pair))
        return Distance(*pair, RangeSet(values, integer=self._integer).ranges)

    def _verdict(self, query: Query) -> bool:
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

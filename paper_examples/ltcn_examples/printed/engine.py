"""The engine `printed`. It is wrong where the paper is: that is what it is for."""

from collections.abc import Callable
from itertools import combinations

from ltcn_examples.printed.context_figures import PrintedContextTCN, label_of
from ltcn_examples.printed.figures import PrintedTCN
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import is_plain
from ltcn_ref.algebra import ILSets, LabeledConstraint, RangeSet, label_set
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.closure.contexts import path_labels
from ltcn_ref.closure.engine import il_sets_reply, labeled_reply
from ltcn_ref.encoding.lowering import as_written, defaults
from ltcn_ref.model import (
    Answer,
    Constraint,
    Distance,
    Forbid,
    Problem,
    Question,
    Range,
    Undecided,
    Unsupported,
)
from ltcn_ref.model.questions import FEATURES

CAPABILITIES = Capabilities(
    asks=("consistent", "network", "il_sets", "labeled", "accepted"),
    features=set(FEATURES) - {"allen"},
    plain=True,
)
_MAX_POINTS = 1_000


def answer(problem: Problem, question: Question) -> Answer:
    """Answer a question with the algorithm as printed."""
    return answer_with(network_for, problem, question)


def network_for(problem: Problem) -> PrintedTCN:
    """An empty network: section 7's if there are contexts, and otherwise section 4's."""
    points = problem.all_points
    return PrintedContextTCN(points, problem.tree) if problem.contexts else PrintedTCN(points)


def answer_with(
    make: Callable[[Problem], PrintedTCN], problem: Problem, question: Question
) -> Answer:
    """The same, on another kind of network, such as one with a slip left in."""
    question.check(problem)
    if not is_plain(problem):
        raise Unsupported(
            "the engine 'printed' takes only disjoint ranges and 'forbid', and no complete context"
        )
    if not set(question.asks) <= set(CAPABILITIES.asks):
        raise Unsupported(f"the engine 'printed' answers only {', '.join(CAPABILITIES.asks)}")
    if len(problem.all_points) > _MAX_POINTS:
        raise Undecided(f"the engine 'printed' takes at most {_MAX_POINTS:,} points")
    run = _Run(make(problem), problem, question.context)
    return Answer(asks=question.asks, **{ask: getattr(run, ask)() for ask in question.asks})


class _Run:
    def __init__(self, tcn: PrintedTCN, problem: Problem, context: str) -> None:
        self._tcn, self._problem, self._context = tcn, problem, context
        self._pairs = list(combinations(problem.all_points, 2))
        self._rejected: list[Constraint] = []
        verdicts = [self._assert(one) for one in (*defaults(problem), *problem.constraints)]
        self._accepted = tuple(verdicts[len(verdicts) - len(problem.constraints) :])
        path = problem.tree.path(context)
        self._is_consistent = self._has_elements(context) and not any(
            constraint.context in path for constraint in self._rejected
        )

    def _assert(self, constraint: Constraint) -> bool:
        tcn, formula, before = self._tcn, constraint.formula, self._tcn.algebra
        if isinstance(tcn, PrintedContextTCN):
            tcn.context = constraint.context
        if isinstance(formula, Forbid):
            if any(label in one.labels for one in self._rejected for label in formula.labels):
                raise Unsupported("the paper gives the labels of a rejected constraint no meaning")
            # Section 6 adds the set untested. It is taken back if it plainly leaves nothing.
            tcn.add_il_sets([label_set(*formula.labels) | label_of(constraint.context)])
            if not (is_accepted := self._has_elements(constraint.context)):
                tcn.algebra = before
        else:
            assert isinstance(formula, Distance)
            if formula.source == formula.target:
                raise Unsupported("the paper defines no constraint from a node to itself")
            is_accepted = tcn.updating(
                as_written(formula, constraint.labels, self._problem.time == "integer")
            )
        self._rejected += [constraint] * (not is_accepted)
        return is_accepted

    def _between(self, i: str, j: str, context: str) -> LabeledConstraint[Range]:
        """The elements of a context, less those whose labels are I-L-Sets (Theorem 2)."""
        tcn, path = self._tcn, path_labels(self._problem.tree, context)
        elements = (
            tcn.context_constraints(i, j, context)
            if isinstance(tcn, PrintedContextTCN)
            else tcn.lc[i, j]
        )
        living = LabeledConstraint(elements).where(
            lambda on: not tcn.algebra.il_sets.inconsistent(on | path)
        )
        return living.without_labels(path)

    def _has_elements(self, context: str) -> bool:
        is_dead = self._tcn.algebra.il_sets.inconsistent(path_labels(self._problem.tree, context))
        return not is_dead and all(self._between(p, q, context) for p, q in self._pairs)

    def _answer_for(self, p: str, q: str) -> LabeledConstraint[Range]:
        return self._between(p, q, self._context) if self._is_consistent else LabeledConstraint()

    def consistent(self) -> bool:
        return self._is_consistent

    def accepted(self) -> tuple[bool, ...]:
        return self._accepted

    def network(self) -> object:
        integer = self._problem.time == "integer"
        return tuple(
            Distance(
                p, q, RangeSet((e.value for e in self._answer_for(p, q)), integer=integer).ranges
            )
            for p, q in self._pairs
        )

    def labeled(self) -> object:
        return tuple(labeled_reply(p, q, self._answer_for(p, q)) for p, q in self._pairs)

    def il_sets(self) -> object:
        path = path_labels(self._problem.tree, self._context)
        visible = path.union(self._problem.labels_in(self._context))
        sets = [labels - path for labels in self._tcn.algebra.il_sets if labels <= visible]
        return il_sets_reply(ILSets.of(sets if self._is_consistent else [COMMON]))

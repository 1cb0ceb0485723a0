"""The answer to a question, put together from the branches of its context."""

import operator
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain

from ltcn_ref.algebra import RangeSet
from ltcn_ref.answering.branches import alternatives, in_every_branch
from ltcn_ref.answering.conflicts import minimal_conflict
from ltcn_ref.answering.histories import played
from ltcn_ref.answering.replies import anchored, il_sets_reply, labeled_reply
from ltcn_ref.encoding.lowering import check_labeled_is_defined
from ltcn_ref.model import (
    Allen,
    Answer,
    Distance,
    Formula,
    LabeledPair,
    Not,
    Number,
    Problem,
    Question,
    Undecided,
    Unsupported,
)
from ltcn_ref.model.questions import Pair, window_pairs
from ltcn_ref.search.branch import Branch, Method, accepted_in_order, holding_in, relations_in

_VERDICT = Question(("consistent",))


def answer_by(methods: Sequence[Method], problem: Problem, question: Question) -> Answer:
    """Answer a question, in each branch by the first of the methods that applies to it."""
    question.check(problem)
    if "labeled" in question.asks:
        check_labeled_is_defined(problem)
    asks = _Asks(methods, problem, question)
    try:
        return Answer(asks=question.asks, **{ask: getattr(asks, ask)() for ask in question.asks})
    except RecursionError:
        # The decision diagram recurses once for each label of a part.
        raise Undecided("a part has too many labels for the search") from None


class _Asks:
    """One method for each field of an answer. Nothing is worked out until it is needed."""

    def __init__(self, methods: Sequence[Method], problem: Problem, question: Question) -> None:
        self._methods, self._problem, self._question = methods, problem, question
        self._everything = range(len(problem.constraints))
        self._alternatives = alternatives(problem.tree, question.context)
        self._known: dict[str, tuple[Sequence[int], Branch]] = {}

    def _branch(self, indexes: Sequence[int], question: Question) -> Branch:
        constraints = [self._problem.constraints[index] for index in indexes]
        for method in self._methods:
            if (branch := method(self._problem, constraints, question)) is not None:
                return branch
        raise Unsupported(
            "this method does not apply to the problem and question; the engine auto takes any"
        )

    def _branches(self) -> Iterator[tuple[Sequence[int], Branch]]:
        """Each branch of the question's context, and the indexes of its constraints."""
        for context in self._alternatives:
            if context not in self._known:
                indexes = holding_in(self._problem, context, self._everything)
                self._known[context] = (indexes, self._branch(indexes, self._question))
            yield self._known[context]

    def _consistent_branches(self) -> Iterator[Branch]:
        return (branch for _, branch in self._branches() if branch.is_consistent())

    def _has_solution(self, indexes: Sequence[int], context: str) -> bool:
        return any(
            self._branch(holding_in(self._problem, one, indexes), _VERDICT).is_consistent()
            for one in alternatives(self._problem.tree, context)
        )

    def consistent(self) -> bool:
        return any(self._consistent_branches())

    def solution(self) -> tuple[tuple[str, Number], ...] | None:
        branch = next(self._consistent_branches(), None)
        return None if branch is None else anchored(self._problem, branch.solution())

    def network(self) -> tuple[Distance, ...]:
        return self._distances(self._question.point_pairs(self._problem))

    def windows(self) -> tuple[Distance, ...]:
        return self._distances(window_pairs(self._problem))

    def _distances(self, pairs: list[Pair]) -> tuple[Distance, ...]:
        each = [branch.distances(pairs) for branch in self._consistent_branches()]
        if len(each) == 1:
            found = each[0]
        else:
            integer = self._problem.time == "integer"
            unions = (chain.from_iterable(one[k] for one in each) for k in range(len(pairs)))
            found = [RangeSet(union, integer=integer).ranges for union in unions]
        return tuple([Distance(p, q, ranges) for (p, q), ranges in zip(pairs, found, strict=True)])

    def il_sets(self) -> tuple[tuple[str, ...], ...]:
        return il_sets_reply(in_every_branch(b.il_sets() for b in self._consistent_branches()))

    def relations(self) -> tuple[Allen, ...]:
        pairs = self._question.interval_pairs(self._problem)
        union = [0] * len(pairs)
        for branch in self._consistent_branches():
            union = list(map(operator.or_, union, branch.relations(pairs)))
        found = zip(pairs, map(relations_in, union), strict=True)
        return tuple([Allen(left, right, relations) for (left, right), relations in found])

    def labeled(self) -> tuple[LabeledPair, ...]:
        pairs = self._question.point_pairs(self._problem)
        # Where `labeled` is defined, no context is complete, so there is one branch.
        branch = next(self._consistent_branches(), None)
        if branch is None:
            return tuple(LabeledPair(p, q, ()) for p, q in pairs)
        found = zip(pairs, branch.labeled(pairs), strict=True)
        return tuple(labeled_reply(p, q, constraint) for (p, q), constraint in found)

    def queries(self) -> tuple[bool, ...]:
        def can(formula: Formula) -> bool:
            return any(branch.can(formula) for branch in self._consistent_branches())

        queries = self._question.queries
        return tuple(
            can(q.formula) if q.mode == "can" else not can(Not(q.formula)) for q in queries
        )

    def conflict(self) -> tuple[int, ...] | None:
        return self._conflict

    def core(self) -> tuple[int, ...] | None:
        return self._conflict

    @cached_property
    def _conflict(self) -> tuple[int, ...] | None:
        if self.consistent():
            return None
        union = sorted({indexes[k] for indexes, b in self._branches() for k in b.conflict()})
        if len(self._alternatives) == 1:
            return tuple(union)
        context = self._question.context
        return minimal_conflict(union, lambda some: not self._has_solution(some, context))

    def history(self) -> tuple[bool | Answer | None, ...]:
        return played(self._problem, self._question, lambda p, q: answer_by(self._methods, p, q))

    def accepted(self) -> tuple[bool, ...]:
        constraints = self._problem.constraints

        def fit(kept: list[int], block: range) -> bool:
            contexts = dict.fromkeys(constraints[index].context for index in block)
            return all(self._has_solution([*kept, *block], context) for context in contexts)

        if self._problem.contexts:
            kept = set(accepted_in_order(len(constraints), fit))
        else:
            kept = set(self._whole().accepted())
        return tuple(index in kept for index in self._everything)

    def _whole(self) -> Branch:
        """The one branch of a problem without contexts."""
        ((_, branch),) = self._branches()
        return branch

"""Building an `Answer` from the results of a search method in each *branch* of the context.

A context is its own only branch, unless it is complete: then it has its children's branches.
"""

import operator
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import chain

from ltcn_ref.algebra import RangeSet
from ltcn_ref.answering.branches import branches_of, in_every_branch
from ltcn_ref.answering.conflicts import minimal_conflict
from ltcn_ref.answering.histories import run_history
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
from ltcn_ref.search.method import (
    Method,
    MethodFactory,
    accepted_in_order,
    holding_in,
    relations_in,
)

_VERDICT = Question(("consistent",))


def answer_by(
    factories: Sequence[MethodFactory],
    problem: Problem,
    question: Question,
    ready: Sequence[Method] = (),
) -> Answer:
    """Answer a question, in each branch by the first of the methods that applies to it.

    `ready` holds the methods of the first branches, if they have been set up already.
    """
    question.check(problem)
    if "labeled" in question.asks:
        check_labeled_is_defined(problem)
    asks = _Asks(factories, problem, question, ready)
    try:
        return Answer(asks=question.asks, **{ask: getattr(asks, ask)() for ask in question.asks})
    except RecursionError:
        # The decision diagram recurses once for each label of a part.
        raise Undecided("a part has too many labels for the search") from None


class _Asks:
    """Computes each field of an `Answer` in the function of that name, only when it is needed."""

    def __init__(
        self,
        factories: Sequence[MethodFactory],
        problem: Problem,
        question: Question,
        ready: Sequence[Method],
    ) -> None:
        self._factories, self._problem, self._question = factories, problem, question
        self._everything = range(len(problem.constraints))
        self._branches = branches_of(problem.tree, question.context)
        self._known = dict(zip(self._branches, ready, strict=False))

    def _set_up(self, indexes: Sequence[int], question: Question) -> Method:
        constraints = [self._problem.constraints[index] for index in indexes]
        for factory in self._factories:
            if (method := factory(self._problem, constraints, question)) is not None:
                return method
        raise Unsupported(
            "this method does not apply to the problem and question; the engine auto takes any"
        )

    def _indexes_in(self, branch: str) -> list[int]:
        return holding_in(self._problem, branch, self._everything)

    def _method_for(self, branch: str) -> Method:
        if branch not in self._known:
            self._known[branch] = self._set_up(self._indexes_in(branch), self._question)
        return self._known[branch]

    def _solved(self) -> Iterator[Method]:
        """Yield the method of each branch that has a solution."""
        return (one for one in map(self._method_for, self._branches) if one.is_consistent())

    def _has_solution(self, indexes: Sequence[int], context: str) -> bool:
        return any(
            self._set_up(holding_in(self._problem, one, indexes), _VERDICT).is_consistent()
            for one in branches_of(self._problem.tree, context)
        )

    def consistent(self) -> bool:
        return any(self._solved())

    def solution(self) -> tuple[tuple[str, Number], ...] | None:
        method = next(self._solved(), None)
        return None if method is None else anchored(self._problem, method.solution())

    def network(self) -> tuple[Distance, ...]:
        return self._distances(self._question.point_pairs(self._problem))

    def windows(self) -> tuple[Distance, ...]:
        return self._distances(window_pairs(self._problem))

    def _distances(self, pairs: list[Pair]) -> tuple[Distance, ...]:
        each = [method.distances(pairs) for method in self._solved()]
        if len(each) == 1:
            found = each[0]
        else:
            integer = self._problem.time == "integer"
            unions = (chain.from_iterable(one[k] for one in each) for k in range(len(pairs)))
            found = [RangeSet(union, integer=integer).ranges for union in unions]
        return tuple([Distance(p, q, ranges) for (p, q), ranges in zip(pairs, found, strict=True)])

    def il_sets(self) -> tuple[tuple[str, ...], ...]:
        return il_sets_reply(in_every_branch(m.il_sets() for m in self._solved()))

    def relations(self) -> tuple[Allen, ...]:
        pairs = self._question.interval_pairs(self._problem)
        union = [0] * len(pairs)
        for method in self._solved():
            union = list(map(operator.or_, union, method.relations(pairs)))
        found = zip(pairs, map(relations_in, union), strict=True)
        return tuple([Allen(left, right, relations) for (left, right), relations in found])

    def labeled(self) -> tuple[LabeledPair, ...]:
        pairs = self._question.point_pairs(self._problem)
        # Where `labeled` is defined, no context is complete, so there is one branch.
        method = next(self._solved(), None)
        if method is None:
            return tuple(LabeledPair(p, q, ()) for p, q in pairs)
        found = zip(pairs, method.labeled(pairs), strict=True)
        return tuple(labeled_reply(p, q, constraint) for (p, q), constraint in found)

    def queries(self) -> tuple[bool, ...]:
        def can(formula: Formula) -> bool:
            return any(method.can(formula) for method in self._solved())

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
        blamed = set[int]()
        for branch in self._branches:
            indexes = self._indexes_in(branch)
            blamed.update(indexes[position] for position in self._method_for(branch).conflict())
        union = sorted(blamed)
        if len(self._branches) == 1:
            return tuple(union)
        context = self._question.context
        return minimal_conflict(union, lambda some: not self._has_solution(some, context))

    def history(self) -> tuple[bool | Answer | None, ...]:
        return run_history(
            self._problem, self._question, lambda p, q: answer_by(self._factories, p, q)
        )

    def accepted(self) -> tuple[bool, ...]:
        constraints = self._problem.constraints

        def fit(kept: list[int], block: range) -> bool:
            contexts = dict.fromkeys(constraints[index].context for index in block)
            return all(self._has_solution([*kept, *block], context) for context in contexts)

        if self._problem.contexts:
            kept = set(accepted_in_order(len(constraints), fit))
        else:
            kept = set(self._method_for(self._question.context).accepted())
        return tuple(index in kept for index in self._everything)

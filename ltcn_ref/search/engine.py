"""The engine `search`: every ask, by backtracking over scenarios."""

import operator
from collections.abc import Iterable, Iterator
from functools import cached_property, reduce
from itertools import combinations

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, RangeSet, metric
from ltcn_ref.algebra.ranges import UNIVERSAL
from ltcn_ref.answering.histories import played
from ltcn_ref.closure.conflicts import minimal_conflict
from ltcn_ref.closure.contexts import alternatives
from ltcn_ref.closure.engine import il_sets_reply, labeled_reply
from ltcn_ref.closure.queries import in_every_branch
from ltcn_ref.closure.solutions import anchored
from ltcn_ref.encoding.lowering import check_labeled_is_defined
from ltcn_ref.model import (
    RELATIONS,
    Allen,
    Answer,
    Constraint,
    Distance,
    Formula,
    LabeledPair,
    Not,
    Number,
    Problem,
    Question,
    Range,
    Undecided,
)
from ltcn_ref.model.formulas import CONVERSE
from ltcn_ref.model.questions import EXHAUSTIVE, Pair, window_pairs
from ltcn_ref.search.branch import Survey, some_solution, survey
from ltcn_ref.search.distances import across_parts

MAX_SUMS = 2_000_000


def answer(problem: Problem, question: Question) -> Answer:
    """Answer a question with the search."""
    question.check(problem)
    if "labeled" in question.asks:
        check_labeled_is_defined(problem)
    asks = _Asks(problem, question)
    try:
        return Answer(asks=question.asks, **{ask: getattr(asks, ask)() for ask in question.asks})
    except RecursionError:
        # The decision diagram recurses once for each label of a part.
        raise Undecided("a part has too many labels for the search") from None


class _Asks:
    def __init__(self, problem: Problem, question: Question) -> None:
        self._problem, self._question = problem, question
        self._everything = range(len(problem.constraints))

    def _branches(self, indexes: Iterable[int], context: str) -> Iterator[list[Constraint]]:
        tree, constraints = self._problem.tree, [self._problem.constraints[k] for k in indexes]
        for alternative in alternatives(tree, context):
            path = set(tree.path(alternative))
            yield [constraint for constraint in constraints if constraint.context in path]

    def _find(
        self, indexes: Iterable[int], context: str, *formulas: Formula
    ) -> dict[str, Number] | None:
        for branch in self._branches(indexes, context):
            found = some_solution(self._problem, [*branch, *map(Constraint, formulas)])
            if found is not None:
                return found
        return None

    @cached_property
    def _solution(self) -> dict[str, Number] | None:
        return self._find(self._everything, self._question.context)

    @cached_property
    def _surveys(self) -> list[Survey]:
        problem, context = self._problem, self._question.context
        labels = problem.labels_in(context)
        branches = self._branches(self._everything, context)
        asks = tuple("network" if ask == "windows" else ask for ask in self._question.asks)
        found = (survey(problem, branch, asks, labels) for branch in branches)
        return [one for one in found if one is not None]

    def consistent(self) -> bool:
        if EXHAUSTIVE.intersection(self._question.asks):
            return bool(self._surveys)
        return self._solution is not None

    def solution(self) -> tuple[tuple[str, Number], ...] | None:
        return None if self._solution is None else anchored(self._problem, self._solution)

    def network(self) -> tuple[Distance, ...]:
        if self._question.pairs is None:
            return self._every_distance
        return self._distances(self._question.point_pairs(self._problem))

    def windows(self) -> tuple[Distance, ...]:
        return self._distances(window_pairs(self._problem))

    def _distances(self, pairs: list[Pair]) -> tuple[Distance, ...]:
        known = {(one.source, one.target): RangeSet(one.ranges) for one in self._every_distance}
        known |= {(q, p): -values for (p, q), values in known.items()}
        itself = RangeSet([Range(0, 0)] if self._surveys else [])
        return tuple(Distance(*pair, known.get(pair, itself).ranges) for pair in pairs)

    @cached_property
    def _every_distance(self) -> tuple[Distance, ...]:
        points = self._problem.all_points
        if not self._surveys:
            return tuple(Distance(p, q, ()) for p, q in combinations(points, 2))
        anything = RangeSet([UNIVERSAL], integer=self._problem.time == "integer")
        each = (
            across_parts(one.parts, points, one.distances, _composed, RangeSet.__neg__, anything)
            for one in self._surveys
        )
        pairs = zip(combinations(points, 2), zip(*each, strict=True), strict=True)
        return tuple(Distance(p, q, reduce(operator.or_, found).ranges) for (p, q), found in pairs)

    def il_sets(self) -> tuple[tuple[str, ...], ...]:
        return il_sets_reply(in_every_branch(ILSets(frozenset(s.il_sets)) for s in self._surveys))

    def relations(self) -> tuple[Allen, ...]:
        pairs = self._question.interval_pairs(self._problem)
        return tuple(Allen(*pair, self._relations(*pair)) for pair in pairs)

    def _relations(self, left: str, right: str) -> tuple[str, ...]:
        found: set[str] = set()
        for one in self._surveys:
            if left == right:
                found.add("e")
            elif (left, right) in one.relations:
                found.update(one.relations[left, right])
            else:
                found.update(CONVERSE[relation] for relation in one.relations[right, left])
        return tuple(relation for relation in RELATIONS if relation in found)

    def labeled(self) -> tuple[LabeledPair, ...]:
        points, pairs = self._problem.all_points, self._question.point_pairs(self._problem)
        if not self._surveys:
            return tuple(LabeledPair(p, q, ()) for p, q in pairs)
        (found,) = self._surveys
        algebra, anything = metric(), LabeledConstraint([Element(UNIVERSAL)])
        operations = (algebra.compose, algebra.inverse)
        constraints = across_parts(found.parts, points, found.elements, *operations, anything)
        known = dict(zip(combinations(points, 2), constraints, strict=True))
        itself = LabeledConstraint([Element(Range(0, 0))])

        def between(p: str, q: str) -> LabeledConstraint[Range]:
            if p == q:
                return itself
            return known[p, q] if (p, q) in known else algebra.inverse(known[q, p])

        return tuple(labeled_reply(p, q, between(p, q)) for p, q in pairs)

    def queries(self) -> tuple[bool, ...]:
        def can(formula: Formula) -> bool:
            return self._find(self._everything, self._question.context, formula) is not None

        queries = self._question.queries
        return tuple(
            can(q.formula) if q.mode == "can" else not can(Not(q.formula)) for q in queries
        )

    def conflict(self) -> tuple[int, ...] | None:
        if self.consistent():
            return None
        context = self._question.context
        return minimal_conflict(self._everything, lambda some: self._find(some, context) is None)

    def core(self) -> tuple[int, ...] | None:
        return self.conflict()

    def history(self) -> tuple[bool | Answer | None, ...]:
        return played(self._problem, self._question, answer)

    def accepted(self) -> tuple[bool, ...]:
        constraints, kept = self._problem.constraints, list[int]()

        def assert_all(block: range) -> None:
            # Fewer constraints have more solutions, so a block that fits is accepted at once.
            contexts = dict.fromkeys(constraints[index].context for index in block)
            if all(self._find([*kept, *block], context) is not None for context in contexts):
                kept.extend(block)
            elif len(block) > 1:
                assert_all(block[: len(block) // 2])
                assert_all(block[len(block) // 2 :])

        assert_all(self._everything)
        return tuple(map(set(kept).__contains__, self._everything))


def _composed(first: RangeSet, second: RangeSet) -> RangeSet:
    if len(first) * len(second) > MAX_SUMS:
        raise Undecided(f"a distance is made of more than {MAX_SUMS:,} ranges")
    return first + second

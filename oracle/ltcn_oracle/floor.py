"""The floor: the loosest answer that a reasoner may give if it claims path consistency.

For a pure Allen network it is the fixed point of Allen's algorithm. Otherwise it is the exact
answer once the gaps in each constraint on one pair are filled, and all others are dropped.
"""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import product

from ltcn_oracle.allen_closure import example_of, fixed_point
from ltcn_oracle.checks import side_by_side, verdict_in
from ltcn_oracle.engine import answer_from
from ltcn_oracle.evidence import Dispute, Fault, listed
from ltcn_oracle.histories import as_replied
from ltcn_oracle.judging import at_step
from ltcn_oracle.meaning import lineage
from ltcn_oracle.tolerance import excuse_if_close, widened
from ltcn_oracle.truth import truth_of
from ltcn_oracle.unions import turned, value_only_in
from ltcn_oracle.wording import in_words
from ltcn_ref.model import (
    RELATIONS,
    Add,
    Allen,
    AllOf,
    Answer,
    Ask,
    Constraint,
    Distance,
    Formula,
    LabeledPair,
    Number,
    Problem,
    Question,
    Range,
)
from ltcn_ref.model.formulas import CONVERSE

BY_PAIR = ("network", "windows", "relations")
"""The fields of an `Answer` that list the possible distances or relations of each pair."""


class Floor:
    """Checks that answers are as tight as path consistency. `is_qualitative` selects Allen's."""

    def __init__(self, problem: Problem, is_qualitative: bool, tolerance: Number = 0) -> None:
        self._problem, self._is_qualitative, self._tolerance = problem, is_qualitative, tolerance
        self._widened = replace(
            problem,
            contexts=tuple(replace(context, complete=False) for context in problem.contexts),
            constraints=tuple(
                Constraint(_convex_relaxation(one.formula), context=one.context)
                for one in problem.constraints
            ),
        )

    def answer(self, question: Question, asserted: Collection[int] | None = None) -> Answer:
        """Return the loosest answer allowed: the verdict, and the requested fields of `BY_PAIR`."""
        if asserted is None:
            asserted = range(len(self._problem.constraints))
        if self._is_qualitative:
            return self._by_allens_algorithm(question, asserted)
        asks = ("consistent", *(ask for ask in question.asks if ask in BY_PAIR))
        with truth_of(self._widened, question.context, asserted=asserted) as truth:
            return answer_from(truth, replace(question, asks=asks))

    def _by_allens_algorithm(self, question: Question, asserted: Collection[int]) -> Answer:
        path = lineage(self._problem, question.context)
        constraints = (self._problem.constraints[index] for index in asserted)
        formulas = (one.formula for one in constraints if one.context in path)
        closed = fixed_point(self._problem.intervals, (f for f in formulas if isinstance(f, Allen)))
        if "relations" not in question.asks:
            return Answer(asks=("consistent",), consistent=closed is not None)
        relations = tuple(
            Allen(*pair, tuple(r for r in RELATIONS if closed and r in closed[pair]))
            for pair in question.interval_pairs(self._problem)
        )
        asks = ("consistent", "relations")
        return Answer(asks=asks, consistent=closed is not None, relations=relations)

    def faults(
        self, question: Question, answer: Answer, asserted: Collection[int] | None = None
    ) -> list[Fault]:
        """Return one fault for each requested field where a sound answer is looser than allowed."""
        indexes = sorted(range(len(self._problem.constraints)) if asserted is None else asserted)
        floor, found = self.answer(question, indexes), []
        for ask in question.asks:
            if ask == "history":
                faults = self._history(question, answer)
            elif ask == "accepted":
                faults = self._accepted(indexes, answer)
            elif not floor.consistent and verdict_in(answer, ask):
                faults = self._missed("it allows a solution", indexes, question.context)
            elif ask in BY_PAIR and ask in floor.asks:
                faults = self._looser_pairs(getattr(answer, ask), getattr(floor, ask))
            else:
                continue
            if fault := next(faults, None):
                found.append(replace(fault, ask=ask))
        return found

    def _missed(self, says: str, indexes: Sequence[int], context: str) -> Iterator[Fault]:
        """Yield the fault of allowing a solution where the floor has none."""
        dispute = Dispute(tuple(indexes), context)
        if not self._is_qualitative:
            excuse_if_close(self._widened, dispute, True, self._tolerance)
        evidence = listed(f"{self._method} finds that these clash:", self._problem, indexes)
        summary = f"{says}, where path consistency finds none"
        yield Fault("", summary, evidence, is_unsound=False, dispute=dispute)

    @property
    def _method(self) -> str:
        if self._is_qualitative:
            return "Allen's algorithm, run until nothing changes,"
        return "Adding up the outermost bounds of the constraints along paths"

    def _update(self, kept: Collection[int], index: int) -> Iterator[Fault]:
        """Yield a fault if the floor rejects a constraint that the reasoner accepted."""
        indexes, context = [*sorted(kept), index], self._problem.constraints[index].context
        if not self.answer(Question(("consistent",), context=context), indexes).consistent:
            yield from self._missed(f"it accepts constraint {index} as solvable", indexes, context)

    def _accepted(self, indexes: Sequence[int], answer: Answer) -> Iterator[Fault]:
        kept = [index for index, verdict in zip(indexes, answer.accepted, strict=True) if verdict]
        for position, index in enumerate(kept):
            yield from self._update(kept[:position], index)

    def _history(self, question: Question, answer: Answer) -> Iterator[Fault]:
        for position, step, asserted in as_replied(question.history, answer.history):
            entry, found = answer.history[position], []
            if isinstance(step, Add) and entry:
                found = list(self._update(asserted, step.index))
            elif isinstance(step, Ask) and isinstance(entry, Answer) and step.asks:
                found = self.faults(question.at_step(step), entry, asserted)
            yield from (at_step(fault, position, asserted) for fault in found)

    def _looser_pairs(
        self, given: Sequence[Distance | Allen], floor: Sequence[Distance | Allen]
    ) -> Iterator[Fault]:
        floors = {pair_of(one): one for one in (*map(_turned_round, floor), *floor)}
        for one in given:
            loosest = floors[pair_of(one)]
            if extra := self._beyond(one, loosest):
                yield Fault(
                    "",
                    f"it allows {in_words(extra)}, which path consistency rules out",
                    f"{self._method} leaves only: {in_words(loosest)}",
                    is_unsound=False,
                    difference=side_by_side(in_words(one), in_words(loosest), heading="at most"),
                )

    def _beyond(self, given: Distance | Allen, loosest: Distance | Allen) -> Formula | None:
        """Return a relation or a value that is given, and that the floor rules out."""
        if isinstance(given, Allen) and isinstance(loosest, Allen):
            extra = [relation for relation in given.relations if relation not in loosest.relations]
            return replace(given, relations=(extra[0],)) if extra else None
        assert isinstance(given, Distance) and isinstance(loosest, Distance)
        allowed = widened(loosest.ranges, self._tolerance)
        value = value_only_in(given.ranges, allowed, self._problem.time == "integer")
        return None if value is None else replace(given, ranges=(Range(value, value),))


def pair_of(one: Distance | Allen | LabeledPair) -> tuple[str, str]:
    """Return the two points or intervals, in the order given."""
    return (one.left, one.right) if isinstance(one, Allen) else (one.source, one.target)


def _turned_round(one: Distance | Allen) -> Distance | Allen:
    if isinstance(one, Distance):
        return Distance(one.target, one.source, turned(one.ranges))
    return Allen(one.right, one.left, tuple(CONVERSE[relation] for relation in one.relations))


def _convex_relaxation(formula: Formula) -> Formula:
    """Return the tightest formula without a disjunction that a constraint on one pair implies."""
    if isinstance(formula, Distance):
        return replace(formula, ranges=_outermost(formula.ranges))
    if not isinstance(formula, Allen):
        return AllOf(())
    signs = {-1: Range(None, 0, upper_open=True), 0: Range(0, 0), 1: Range(0, lower_open=True)}
    examples = [example_of(relation) for relation in formula.relations]
    bounds = []
    for (i, of_left), (j, of_right) in product(enumerate(("start", "end")), repeat=2):
        gaps = [signs[max(-1, min(1, right[j] - left[i]))] for left, right in examples]
        ends = (f"{formula.left}.{of_left}", f"{formula.right}.{of_right}")
        bounds.append(Distance(*ends, _outermost(gaps)))
    return AllOf(tuple(bounds))


def _outermost(ranges: Sequence[Range]) -> tuple[Range, ...]:
    """Return one range from the lowest end to the highest, or none if there are no ranges."""
    if not ranges:
        return ()
    first = min(ranges, key=lambda r: (r.lower is not None, r.lower or 0, r.lower_open))
    last = max(ranges, key=lambda r: (r.upper is None, r.upper or 0, not r.upper_open))
    return (Range(first.lower, last.upper, first.lower_open, last.upper_open),)

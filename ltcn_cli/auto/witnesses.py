"""Distances and relations without going through every scenario.

z3 is asked for a *witness* of a value that has not been seen yet: a solution that takes it.
Shortest paths in that solution's scenario then give all that the scenario allows, for all pairs. A
pair is done when z3 finds no witness, or it has every value that the plain bounds leave it.

This uses the reference's lowering and arithmetic, so it is no part of the oracle.
"""

from collections.abc import Generator, Iterator, Sequence
from fractions import Fraction

from ltcn_cli.auto.coverage import Coverage
from ltcn_cli.auto.differences import Differences
from ltcn_oracle.encoding import any_of
from ltcn_oracle.session import Session, session
from ltcn_ref.model import Answer, Constraint, Formula, Number, Problem, Question, Range
from ltcn_ref.model.effort import report_progress
from ltcn_ref.model.formulas import start
from ltcn_ref.model.questions import Pair, window_pairs
from ltcn_ref.search.asks import answer_by
from ltcn_ref.search.branch import Branch, relations_in
from ltcn_ref.search.engine import reports_labels
from ltcn_ref.search.paths.relations import relations_of

_FIRST_STEPS = 500_000
"""What z3 may spend on one check before it must let the search go on: about a tenth of a second."""
_STEPS_PER_WORK = 4
_WORK_OF_A_CHECK = 300
_WORK_PER_POINT = 25
"""For reading a point's time from a model, and for the shortest paths through it."""


def answer(problem: Problem, question: Question) -> Answer:
    """By witnesses alone. Raises `Unsupported` if labels are asked for."""
    return answer_by([by_witnesses], problem, question)


def by_witnesses(
    problem: Problem, constraints: Sequence[Constraint], question: Question
) -> Branch | None:
    """The method, run to its end."""
    if reports_labels(problem, question):
        return None
    branch = WitnessBranch(problem, constraints, question)
    for _ in branch.steps():
        pass
    return branch


class WitnessBranch(Branch):
    """Any constraints, as integer difference logic on a `Grid`. `steps` must be run first."""

    def __init__(
        self, problem: Problem, constraints: Sequence[Constraint], question: Question
    ) -> None:
        super().__init__(problem, constraints)
        self._question = question
        self._code = Differences(problem, constraints)
        self._first: list[int] | None = None
        self._coverage: dict[Pair, Coverage] = {}
        self._relations: dict[Pair, int] = {}

    def steps(self) -> Iterator[int]:
        """Find all that the question asks for, and say now and then how much work that took."""
        with session("QF_IDL") as solver:
            solver.run(self._code.script())
            self._first = yield from self._witness(solver)
            if self._first is not None:
                yield from self._cover_distances(solver, self._first)
                yield from self._cover_relations(solver, self._first)

    def _cover_distances(self, solver: Session, first: list[int]) -> Iterator[int]:
        code, asks, pairs = self._code, self._question.asks, []
        if "network" in asks or "labeled" in asks:
            pairs += self._question.point_pairs(self.problem)
        if "windows" in asks:
            pairs += window_pairs(self.problem)
        numbered = {pair: (code.place[pair[0]], code.place[pair[1]]) for pair in pairs}
        at_most = code.plain_bounds().between(list(numbered.values()))
        coverages = [Coverage(code.grid, *bounds) for bounds in at_most]
        self._coverage = dict(zip(numbered, coverages, strict=True))
        unfinished = dict(zip(numbered.values(), coverages, strict=True))
        times: list[int] | None = first
        while unfinished:
            if times is not None:
                found = code.scenario_of(times).between(list(unfinished))
                for (pair, coverage), bounds in zip(list(unfinished.items()), found, strict=True):
                    coverage.add(*bounds)
                    if not coverage.gaps:
                        del unfinished[pair]
                yield len(found)
            if unfinished:
                report_progress(
                    f"z3: {len(coverages) - len(unfinished):,} of {len(coverages):,} pairs"
                )
                (p, q), coverage = next(iter(unfinished.items()))
                unseen = any_of(code.within(p, q, high, -low) for low, high in coverage.gaps)
                if (times := (yield from self._witness(solver, unseen))) is None:
                    del unfinished[p, q]

    def _cover_relations(self, solver: Session, first: list[int]) -> Iterator[int]:
        if "relations" not in self._question.asks:
            return
        code, pairs = self._code, self._question.interval_pairs(self.problem)
        starts = {pair: (code.place[start(pair[0])], code.place[start(pair[1])]) for pair in pairs}
        unseen = dict(
            zip(starts, relations_of(code.plain_bounds(), list(starts.values())), strict=True)
        )
        self._relations = dict.fromkeys(starts, 0)
        times: list[int] | None = first
        while unseen:
            if times is not None:
                found = relations_of(code.scenario_of(times), [starts[pair] for pair in unseen])
                for pair, bits in zip(unseen, found, strict=True):
                    self._relations[pair] |= bits
                    unseen[pair] &= ~bits
                unseen = {pair: bits for pair, bits in unseen.items() if bits}
                yield _WORK_OF_A_CHECK + 2 * len(found)
            if unseen:
                report_progress(f"z3: {len(starts) - len(unseen):,} of {len(starts):,} pairs")
                pair, bits = next(iter(unseen.items()))
                wanted = any_of(code.related(*pair, relation) for relation in relations_in(bits))
                if (times := (yield from self._witness(solver, wanted))) is None:
                    del unseen[pair]

    def _witness(self, solver: Session, *terms: str) -> Generator[int, None, list[int] | None]:
        """The times of a solution in which the terms hold, if there is one."""
        size, allowed = len(self._code.place), _FIRST_STEPS
        with solver.assuming(*terms):
            while True:
                before = solver.steps_taken()
                verdict = solver.satisfiable_within(allowed)
                times = list(map(int, solver.numbers(size))) if verdict else None
                taken = solver.steps_taken() - before
                yield _WORK_OF_A_CHECK + _WORK_PER_POINT * size + taken // _STEPS_PER_WORK
                if verdict is not None:
                    return times
                allowed *= 4

    def is_consistent(self) -> bool:
        return self._first is not None

    def has_solution(self, positions: Sequence[int]) -> bool:
        return self._would_have_solution([self.constraints[k] for k in positions])

    def can(self, formula: Formula) -> bool:
        return self._would_have_solution([*self.constraints, Constraint(formula)])

    def _would_have_solution(self, constraints: Sequence[Constraint]) -> bool:
        with session("QF_IDL") as solver:
            solver.run(Differences(self.problem, constraints).script())
            return solver.satisfiable()

    def solution(self) -> dict[str, Number]:
        assert self._first is not None
        times = (Fraction(time, self._code.grid.unit) for time in self._first)
        return dict(zip(self._code.place, times, strict=True))

    def distances(self, pairs: Sequence[Pair]) -> list[tuple[Range, ...]]:
        return [self._coverage[pair].seen() for pair in pairs]

    def relations(self, pairs: Sequence[Pair]) -> list[int]:
        return [self._relations[pair] for pair in pairs]

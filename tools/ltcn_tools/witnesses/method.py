"""The method `witnesses`, which finds distances and relations without visiting every scenario.

z3 is asked for a *witness* of a value that has not been seen yet: a solution that takes it.
Shortest paths in that solution's scenario then give all that the scenario allows, for all pairs. A
pair is done when z3 finds no witness, or when every value that the hulls allow has been seen. The
*hull* of a disjunction runs from its lowest end to its highest.
"""

from collections.abc import Collection, Generator, Iterator, Sequence
from fractions import Fraction

from ltcn_oracle.encoding import any_of
from ltcn_oracle.session import Session, session
from ltcn_ref.answering.branches import branches_of
from ltcn_ref.model import Answer, Constraint, Formula, Number, Problem, Question, Range
from ltcn_ref.model.effort import report_progress
from ltcn_ref.model.formulas import start
from ltcn_ref.model.questions import Pair
from ltcn_ref.search.asks import answer_by
from ltcn_ref.search.engine import reports_labels
from ltcn_ref.search.method import Method, holding_in, point_pairs_asked, relations_in
from ltcn_ref.search.paths.distances import Distances
from ltcn_ref.search.paths.relations import relations_of
from ltcn_tools.witnesses.coverage import Coverage
from ltcn_tools.witnesses.differences import Differences

_FIRST_STEPS = 500_000
"""The first limit on z3's steps in a check, about 0.1 s. At the limit, control is yielded."""

# What this method's steps cost in the units of `ltcn_ref.model.work`, as measured.
_STEPS_PER_WORK = 4
_WORK_OF_A_CHECK = 300
_WORK_PER_PAIR = 1
_WORK_PER_NODE = 1
_WORK_PER_POINT = 25
"""For reading a point's time from a model, and for the shortest paths through it."""


def answer(problem: Problem, question: Question) -> Answer:
    """Answer a question by this method. Raise `Unsupported` if the answer would list labels."""
    return answer_by([_by_witnesses], problem, question)


def answer_in_steps(problem: Problem, question: Question) -> Generator[int, None, Answer]:
    """Return what `answer` does, and yield the work of each step, so that the caller can pause."""
    ready = []
    for branch in branches_of(problem.tree, question.context):
        indexes = holding_in(problem, branch, range(len(problem.constraints)))
        ready.append(WitnessMethod(problem, [problem.constraints[k] for k in indexes], question))
        yield from ready[-1].steps()
    return answer_by([_by_witnesses], problem, question, ready)


def _by_witnesses(
    problem: Problem, constraints: Sequence[Constraint], question: Question
) -> Method | None:
    if reports_labels(problem, question):
        return None
    method = WitnessMethod(problem, constraints, question)
    for _ in method.steps():
        pass
    return method


class WitnessMethod(Method):
    """A `Method` that uses z3, for constraints of any kind. Run `steps` to its end before use."""

    def __init__(
        self, problem: Problem, constraints: Sequence[Constraint], question: Question
    ) -> None:
        super().__init__(problem, constraints)
        self._question = question
        self._encoding = Differences(problem, constraints)
        self._first_solution: list[int] | None = None
        self._coverage: dict[Pair, Coverage] = {}
        self._relations: dict[Pair, int] = {}

    def steps(self) -> Iterator[int]:
        """Find all that the question asks for, yielding the work of each step."""
        with session("QF_IDL") as solver:
            solver.run(self._encoding.script())
            self._first_solution = yield from self._witness(solver)
            if self._first_solution is None:
                return
            yield from self._cover_distances(solver, self._first_solution)
            if "relations" in self._question.asks:
                yield from self._cover_relations(solver, self._first_solution)

    def _cover_distances(self, solver: Session, times: list[int] | None) -> Iterator[int]:
        code = self._encoding

        def bounds(network: Distances, pairs: Collection[Pair]) -> Iterator[tuple[int, int]]:
            sources, targets = [code.place[p] for p, _ in pairs], [code.place[q] for _, q in pairs]
            return zip(*network.between(sources, targets), strict=True)

        pairs = point_pairs_asked(self.problem, self._question)
        for pair, (most, least) in zip(pairs, bounds(code.hulls(), pairs), strict=True):
            self._coverage[pair] = Coverage(code.grid, most, least)
        unfinished = dict(self._coverage)
        while unfinished:
            report_progress(f"z3: {len(unfinished):,} pairs to go")
            if times is None:
                (p, q), coverage = next(iter(unfinished.items()))
                ends = code.place[p], code.place[q]
                gaps = code.any_of((*ends, high, -low) for low, high in coverage.next_gaps())
                if (times := (yield from self._witness(solver, gaps))) is None:
                    coverage.rule_out_next_gaps()
                    if not coverage.next_gaps():
                        del unfinished[p, q]
                    continue
            found = bounds(code.scenario_of(times), unfinished)
            for coverage, (most, least) in zip(unfinished.values(), found, strict=True):
                coverage.add(most, least)
            yield _WORK_PER_PAIR * len(unfinished)
            unfinished = {pair: one for pair, one in unfinished.items() if one.next_gaps()}
            times = None

    def _cover_relations(self, solver: Session, times: list[int] | None) -> Iterator[int]:
        code = self._encoding
        starts = {name: code.place[start(name)] for name in self.problem.intervals}

        def allowed(network: Distances, pairs: Collection[Pair]) -> Iterator[tuple[Pair, int]]:
            lefts, rights = [starts[a] for a, _ in pairs], [starts[b] for _, b in pairs]
            return zip(pairs, relations_of(network, lefts, rights), strict=True)

        unseen = dict(allowed(code.hulls(), self._question.interval_pairs(self.problem)))
        self._relations = dict(unseen)
        while unseen:
            report_progress(f"z3: {len(unseen):,} pairs to go")
            if times is None:
                pair, bits = next(iter(unseen.items()))
                wanted = any_of(code.related(*pair, relation) for relation in relations_in(bits))
                if (times := (yield from self._witness(solver, wanted))) is None:
                    self._relations[pair] &= ~unseen.pop(pair)
                    continue
            found = allowed(code.scenario_of(times), unseen)
            yield _WORK_PER_PAIR * len(unseen)
            unseen = {pair: left for pair, bits in found if (left := unseen[pair] & ~bits)}
            times = None

    def _witness(self, solver: Session, *terms: str) -> Generator[int, None, list[int] | None]:
        """Return the times of a solution in which the terms hold, if any. Yield the work."""
        size, allowed = len(self._encoding.place), _FIRST_STEPS
        with solver.assuming(*terms):
            while True:
                before = solver.steps_taken()
                verdict = solver.satisfiable_within(allowed)
                times = list(map(int, solver.numbers(size))) if verdict else None
                taken = solver.steps_taken() - before
                reading = _WORK_PER_POINT * size + _WORK_PER_NODE * len(self._encoding.nodes)
                yield _WORK_OF_A_CHECK + reading + taken // _STEPS_PER_WORK
                if verdict is not None:
                    return times
                allowed *= 4

    def is_consistent(self) -> bool:
        return self._first_solution is not None

    def has_solution(self, positions: Sequence[int]) -> bool:
        return self._would_have_solution([self.constraints[k] for k in positions])

    def can(self, formula: Formula) -> bool:
        return self._would_have_solution([*self.constraints, Constraint(formula)])

    def _would_have_solution(self, constraints: Sequence[Constraint]) -> bool:
        with session("QF_IDL") as solver:
            solver.run(Differences(self.problem, constraints).script())
            return solver.satisfiable()

    def solution(self) -> dict[str, Number]:
        assert self._first_solution is not None
        times = (Fraction(time, self._encoding.grid.unit) for time in self._first_solution)
        return dict(zip(self._encoding.place, times, strict=True))

    def distances(self, pairs: Sequence[Pair]) -> list[tuple[Range, ...]]:
        return [self._coverage[pair].seen() for pair in pairs]

    def relations(self, pairs: Sequence[Pair]) -> list[int]:
        return [self._relations[pair] for pair in pairs]

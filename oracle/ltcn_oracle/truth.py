"""The true answer to each question, worked out with z3."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import cached_property
from itertools import combinations

from ltcn_oracle.cells import Cell, around
from ltcn_oracle.deciding import deciding_comparisons
from ltcn_oracle.encoding import Encoding, all_of
from ltcn_oracle.marco import minimal_unsatisfiable
from ltcn_oracle.meaning import Assignment, lineage, unsaid
from ltcn_oracle.session import Session, session
from ltcn_oracle.unions import canonical, overlap, turned
from ltcn_ref.model import (
    RELATIONS,
    Allen,
    Constraint,
    Distance,
    Forbid,
    Formula,
    Not,
    Number,
    Problem,
    Query,
    Range,
)
from ltcn_ref.model.effort import report_progress
from ltcn_ref.model.questions import Pair, labeled_undefined, sorted_sets

_MANY_COMPARISONS = 200
"""With more comparisons than this, z3's one-shot tactics are worth their slow start."""


@contextmanager
def truth_of(
    problem: Problem, context: str, *, prove: bool = False, asserted: Collection[int] | None = None
) -> Iterator["Truth"]:
    """Provide the `Truth` of one context, for the length of a `with` block.

    With `prove`, z3 also confirms each shortest-path result that an answer rests on. With
    `asserted`, only the constraints at those indexes apply, though every label keeps its meaning.
    """
    with session() as solver:
        yield Truth(problem, context, solver, prove, asserted)


class Truth:
    """Answers questions about the solutions of one context, with an incremental z3 solver."""

    def __init__(
        self,
        problem: Problem,
        context: str,
        solver: Session,
        prove: bool,
        asserted: Collection[int] | None = None,
    ) -> None:
        self.problem = problem
        self.context = context
        self.integer = problem.time == "integer"
        self._solver = solver
        self._prove = prove
        self._found: dict[tuple[Formula, ...], dict[str, Number] | None] = {}
        self._code = code = Encoding(problem)
        path = lineage(problem, context)
        self.asserted = sorted(range(len(problem.constraints)) if asserted is None else asserted)
        """The indexes of the constraints that apply."""
        self._guards = [code.guards[index] for index in self.asserted]
        self._constraints = [problem.constraints[index] for index in self.asserted]
        self._visible = [c for c in self._constraints if c.context in path]
        self._distances: dict[Pair, tuple[Range, ...]] = {}
        self._relations: dict[Pair, tuple[str, ...]] = {}
        self.labels = [label for constraint in self._visible for label in constraint.labels]
        solver.run(code.script + f"(define-fun solution () Bool {code.solutions_of(context)})")

    @contextmanager
    def _solutions(self, *formulas: Formula) -> Iterator[Session]:
        terms = (all_of(self._guards), "solution", *map(self._code.term, formulas))
        with self._solver.assuming(*terms):
            yield self._solver

    def _model(self) -> dict[str, Number]:
        points = self._code.place
        return dict(zip(points, self._solver.numbers(len(points)), strict=True))

    def solution(self, *formulas: Formula) -> dict[str, Number] | None:
        """Return a solution that satisfies the formulas, with the origin or first point at 0."""
        if formulas not in self._found:
            self._found[formulas] = self._solve(formulas)
        return self._found[formulas]

    def _solve(self, formulas: tuple[Formula, ...]) -> dict[str, Number] | None:
        with self._solutions(*formulas) as solver:
            is_large = len(self._code.comparisons) > _MANY_COMPARISONS
            if not (solver.satisfiable_afresh() if is_large else solver.satisfiable()):
                return None
            at = self._model()
        zero = at[self.problem.origin or next(iter(at))] if at else 0
        return {point: value - zero for point, value in at.items()}

    def verdict(self, query: Query) -> bool:
        """Return the answer to `can` or `must`."""
        if query.mode == "can":
            return self.solution(query.formula) is not None
        return self.solution(Not(query.formula)) is None

    def conflict(
        self, *formulas: Formula, among: Sequence[int] | None = None
    ) -> tuple[int, ...] | None:
        """Return a minimal set of constraints that rule out the formulas, or `None` if none do.

        `among` narrows the search to constraints that are known to rule them out.
        """
        if self.solution(*formulas) is not None:
            return None
        with self._solver.assuming("solution", *map(self._code.term, formulas)):
            indexes = self.asserted if among is None else among
            core = self._solver.minimal_core([self._code.guards[index] for index in indexes])
        return tuple(sorted(int(guard[1:]) for guard in core))

    def solution_of(
        self, indexes: Sequence[int], context: str, *formulas: Formula
    ) -> dict[str, Number] | None:
        """Return a solution that a context would have with only these constraints, or `None`."""
        with self._solver.assuming(
            self._code.solutions_of(context), *map(self._code.term, formulas)
        ):
            found = self._solver.satisfiable(self._code.guards[index] for index in indexes)
            return self._model() if found else None

    def accepted(self) -> tuple[bool, ...]:
        """Add the constraints in order, rejecting inconsistent ones. Return which are accepted."""
        verdicts = []
        with self._solver.assuming():
            for guard, constraint in zip(self._guards, self._constraints, strict=True):
                with self._solver.assuming(self._code.solutions_of(constraint.context)):
                    verdicts.append(self._solver.satisfiable([guard]))
                self._solver.require(guard if verdicts[-1] else f"(not {guard})")
        return tuple(verdicts)

    @property
    def network(self) -> dict[Pair, tuple[Range, ...]]:
        """The distances of every pair."""
        return self.distances(list(combinations(self._code.place, 2)))

    def distances(self, pairs: Sequence[Pair]) -> dict[Pair, tuple[Range, ...]]:
        """Return the distances that solutions take on these pairs."""
        for p, q in pairs:
            if (p, q) not in self._distances and (q, p) in self._distances:
                self._distances[p, q] = turned(self._distances[q, p])[::-1]
        if new := [pair for pair in pairs if pair not in self._distances]:
            self._distances |= self._grown_from_cells(new)
        return {pair: self._distances[pair] for pair in pairs}

    def _grown_from_cells(self, pairs: Sequence[Pair]) -> dict[Pair, tuple[Range, ...]]:
        """Return each pair's distances, adding a cell while some solution has a new distance."""
        place = self._code.place
        found: dict[Pair, tuple[Range, ...]] = dict.fromkeys(pairs, ())
        comparisons = deciding_comparisons(self._code)
        are_few = 2 * len({p for p, _ in pairs}) < len(place)
        to_confirm = []
        with self._solutions() as solver:
            for done, pair in enumerate(found):
                report_progress(f"z3: {done} of {len(found)} pairs")
                while (at := self._solution_violating(Distance(*pair, found[pair]))) is not None:
                    cell = Cell(around(comparisons, at), len(place), self.integer)
                    if self._prove:
                        to_confirm.append(cell)
                    for (p, q), known in found.items():
                        extent = cell.extent(place[p], place[q], from_few_points=are_few)
                        found[p, q] = canonical((*known, extent), self.integer)
        lifted = [f"(not {guard})" for guard in self._code.guards if guard not in self._guards]
        for cell in to_confirm:
            with solver.assuming(all_of(self._guards), *lifted):
                cell.confirm(solver)
        return found

    def _solution_violating(self, formula: Formula) -> list[Number] | None:
        """Return a solution in which a formula is false, or `None`."""
        with self._solver.assuming(self._code.term(Not(formula))):
            return list(self._model().values()) if self._solver.satisfiable() else None

    @property
    def relations(self) -> dict[Pair, tuple[str, ...]]:
        """The relations of every pair of intervals."""
        return self.relations_of(list(combinations(self.problem.intervals, 2)))

    def relations_of(self, pairs: Sequence[Pair]) -> dict[Pair, tuple[str, ...]]:
        """Return these pairs' relations, collected from solutions until none has a new one."""
        found: dict[Pair, tuple[str, ...]] = {p: () for p in pairs if p not in self._relations}
        with self._solutions():
            for pair in found:
                while (at := self._solution_violating(Allen(*pair, found[pair]))) is not None:
                    here = Assignment(self.problem, dict(zip(self._code.place, at, strict=True)))
                    for (a, b), known in found.items():
                        found[a, b] = tuple(
                            r for r in RELATIONS if r in known or here.satisfies(Allen(a, b, (r,)))
                        )
        self._relations |= found
        return {pair: self._relations[pair] for pair in pairs}

    @contextmanager
    def _labeled_solutions(self) -> Iterator[dict[str, str]]:
        """Assert the constraints and a Boolean for each label, and provide each Boolean's label."""
        names = {f"b{k}": label for k, label in enumerate(self.labels)}
        with self._solutions() as solver:
            for name, label in names.items():
                solver.run(f"(declare-const {name} Bool)")
                solver.require(f"(= {name} {self._code.label[label]})")
            yield names

    @cached_property
    def il_sets(self) -> tuple[tuple[str, ...], ...]:
        """Every minimal set of labels that no solution makes all true."""
        with self._labeled_solutions() as label_of:
            cores = minimal_unsatisfiable(self._solver, list(label_of))
            return sorted_sets((label_of[name] for name in core) for core in cores)

    @cached_property
    def scenarios(self) -> list[tuple[tuple[str, ...], Cell]]:
        """Each choice of one label per constraint that has a solution, and its solutions."""
        _check_labeled_is_defined(self.problem, self._constraints)
        statements, code, found = self.problem.statements(), self._code, []
        fixed = unsaid(self.problem) + [c.formula for c in self._visible if not c.labels]
        with self._labeled_solutions() as label_of:
            while self._solver.satisfiable():
                names = self._solver.true_among(list(label_of))
                labels = tuple(label_of[name] for name in names)
                bounds = [
                    bound
                    for one in fixed + [statements[label] for label in labels]
                    if isinstance(one, Distance)
                    for bound in code.bounds(one.source, one.target, one.ranges[0])
                ]
                found.append((labels, Cell(bounds, len(code.place), self.integer)))
                self._solver.require(f"(not {all_of(names)})")
        return found

    def extent(self, cell: Cell, source: str, target: str) -> Range:
        """Return the values of `target - source` in one of the scenarios."""
        return cell.extent(self._code.place[source], self._code.place[target])


def _check_labeled_is_defined(problem: Problem, constraints: Sequence[Constraint]) -> None:
    labels = {"R0", *(label for constraint in constraints for label in constraint.labels)}

    def is_plain(formula: Formula) -> bool:
        if not isinstance(formula, Distance):
            return isinstance(formula, Forbid) and labels.issuperset(formula.labels)
        pairs = combinations(formula.ranges, 2)
        return not any(overlap(a, b, problem.time == "integer") for a, b in pairs)

    if any(context.complete for context in problem.contexts) or not all(
        is_plain(constraint.formula) for constraint in constraints
    ):
        raise labeled_undefined()

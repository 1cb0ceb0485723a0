"""`Network`, the Python interface to the closure."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from ltcn_ref import search
from ltcn_ref.algebra import ILSets, LabeledConstraint, RangeSet
from ltcn_ref.answering.branches import constraints_in
from ltcn_ref.answering.subproblems import subproblem
from ltcn_ref.closure import queries
from ltcn_ref.closure.contexts import withdrawn
from ltcn_ref.closure.engine import Answering
from ltcn_ref.closure.relabeling import Relabeling
from ltcn_ref.closure.scenarios import scenarios
from ltcn_ref.closure.state import State
from ltcn_ref.formats.text.reader import constraint_from_text, formula_from_text, names_used
from ltcn_ref.model import (
    ROOT,
    Allen,
    Answer,
    Constraint,
    Context,
    Distance,
    Formula,
    InputError,
    LtcnError,
    Number,
    Problem,
    Question,
    Range,
)
from ltcn_ref.model.booleans import is_helper
from ltcn_ref.model.errors import check_type, near_miss, quoted
from ltcn_ref.model.problem import Time
from ltcn_ref.model.questions import check_query, window_pairs
from ltcn_ref.printing import listed, table_of, with_little_work


class Inconsistent(LtcnError):
    """A constraint was rejected: with it, its context would have no solution."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._problem = problem
        self.constraint = problem.constraints[-1]
        """The rejected constraint."""

    @cached_property
    def conflict(self) -> tuple[Constraint, ...]:
        """Constraints that have no solution together, and have one without any one of them."""
        question = Question(("conflict",), context=self.constraint.context)
        indexes = search.answer(self._problem, question).conflict or ()
        return tuple(self._problem.constraints[index] for index in indexes)

    def __str__(self) -> str:
        rejected = f"{self.constraint!r} is rejected."
        conflict = with_little_work(lambda: self.conflict)
        if conflict is None:
            return f"{rejected} Its `conflict` says why, but takes too long to print."
        lines = listed(map(repr, conflict), len(conflict))
        return "\n  ".join([f"{rejected} These cannot all hold:", *lines])


@dataclass(frozen=True, repr=False, init=False)
class Network:
    """A minimal labeled network. It never changes: every update returns a new one.

    >>> before = Network().add("b - a in [0, 10] as quick | [60, 70] as slow")
    >>> after = before.add("b - a <= 30")
    >>> before.distance("a", "b"), after.distance("a", "b"), after.il_sets()
    ({[0 10], [60 70]}, {[0 10]}, {{slow}})
    """

    problem: Problem
    """All that has been declared and accepted. Networks are equal if their problems are."""
    _state: State = field(compare=False)
    _declared: tuple[str, ...] = field(compare=False)
    """The points that were given at the start. The others were declared by being used."""

    def __init__(
        self,
        points: Iterable[str] = (),
        intervals: Iterable[str] = (),
        *,
        time: Time = "rational",
        origin: str | None = None,
        complete: bool = False,
    ) -> None:
        """Make an empty network. With `complete`, one of the root's child contexts must hold."""
        if isinstance(points, str) or isinstance(intervals, str):
            raise InputError("points and intervals are lists of names, not one string")
        declared = Problem(points=tuple(points), intervals=tuple(intervals))
        points = declared.points
        if origin is not None and origin not in declared.all_points:
            points = (origin, *points)
        root = (Context(ROOT, complete=complete),)
        problem = replace(declared, points=points, time=time, origin=origin, contexts=root)
        self._set(problem, State.initial(problem), declared.points)

    def _set(self, problem: Problem, state: State, declared: tuple[str, ...]) -> "Network":
        object.__setattr__(self, "problem", problem)
        object.__setattr__(self, "_state", state)
        object.__setattr__(self, "_declared", declared)
        return self

    def _next(self, problem: Problem, state: State) -> "Network":
        return object.__new__(Network)._set(problem, state, self._declared)

    @staticmethod
    def of(problem: Problem) -> "Network":
        """Return the network of a whole problem. Nothing is rejected: it may be inconsistent."""
        check_type(problem, Problem)
        return object.__new__(Network)._set(problem, State.of(problem), problem.points)

    def __reduce__(self) -> tuple[object, tuple[Problem]]:
        # A pickle holds the problem alone, so that it does not depend on how networks are stored.
        return Network.of, (self.problem,)

    def add(
        self,
        constraint: str | Formula | Constraint,
        *,
        context: str | None = None,
        labels: Sequence[str] | None = None,
        name: str | None = None,
    ) -> "Network":
        """Return the network with one more constraint, or raise `Inconsistent` to reject it.

        Text is read as a line of a `.ltcn` file, so an ambiguous line raises `InputError`. New
        points and intervals need not be declared.
        """
        if isinstance(constraint, str):
            by_use = set(self.problem.points).difference(self._declared)
            constraint = replace(constraint_from_text(constraint, self.problem, by_use), line=None)
        new = constraint if isinstance(constraint, Constraint) else Constraint(constraint)
        given: dict[str, Any] = {"context": context, "labels": labels, "name": name}
        new = replace(new, **{key: value for key, value in given.items() if value is not None})
        old = self.problem
        points, intervals = names_used([new.formula], old.points, old.intervals)
        try:
            problem = replace(
                old, points=points, intervals=intervals, constraints=(*old.constraints, new)
            )
        except InputError as error:
            raise InputError(error.cause) from None
        state = self._state.redeclared(old, problem).add(problem.constraints[-1])
        if not state.is_consistent(new.context):  # "Return (false)" in Figures 2 and 14
            raise Inconsistent(problem)
        return self._next(problem, state)

    def retract(self, name: str) -> "Network":
        """Return the network without every constraint of this name.

        Its points stay, and its labels keep their meaning in other constraints that use them.
        The closure cannot undo an update, so this costs as much as `Network.of`.
        """
        check_type(name, str)
        constraints = self.problem.constraints
        kept = [index for index, constraint in enumerate(constraints) if constraint.name != name]
        if len(kept) == len(constraints):
            hint = near_miss(name, (one.name for one in constraints if one.name))
            raise InputError(f"no constraint is named {quoted(name)}{hint}")
        problem, _ = subproblem(self.problem, Question(()), kept)
        return self._next(problem, State.of(problem))

    def add_context(self, name: str, parent: str = ROOT, *, complete: bool = False) -> "Network":
        """Return the network with one more context, which inherits its parent's constraints."""
        contexts = (*self.problem.contexts, Context(name, parent, complete=complete))
        try:
            problem = replace(self.problem, contexts=contexts)
        except InputError as error:
            raise InputError(error.cause) from None
        return self._next(problem, self._state.redeclared(self.problem, problem))

    def withdraw(self, context: str) -> "Network":
        """Return the network without a context, its constraints and all beneath it (7.3)."""
        old, tree = self.problem, self.problem.tree
        tree.check(context)
        if context == ROOT:
            raise InputError(f"{ROOT} is the root: it cannot be withdrawn")
        gone = set(tree.subtree(context))
        problem = replace(
            old,
            contexts=tuple(c for c in old.contexts if c.name not in gone),
            constraints=tuple(c for c in old.constraints if c.context not in gone),
        )
        state = replace(self._state, tcn=withdrawn(self._state.tcn, tree, context))
        return self._next(problem, state.redeclared(old, problem))

    def is_consistent(self, *, context: str = ROOT) -> bool:
        """Return whether a context has a solution."""
        return self._state.is_consistent(context)

    def dead_contexts(self) -> tuple[str, ...]:
        """Return the contexts that have no solution, as after an update to an ancestor."""
        return tuple(c for c in self.problem.tree.subtree(ROOT) if not self._state.is_consistent(c))

    def distance(self, source: str, target: str, *, context: str = ROOT) -> RangeSet:
        """Return every value that `target - source` takes in some solution."""
        branches = self._branches(Distance(source, target, ()), context)
        return queries.distance(branches, source, target, self.problem.time == "integer")

    def windows(self, *, context: str = ROOT) -> dict[str, RangeSet]:
        """Return each point's possible distances from the origin, or else the first point."""
        branches, integer = self._state.branches(context), self.problem.time == "integer"
        return {
            point: queries.distance(branches, zero, point, integer)
            for zero, point in window_pairs(self.problem)
            if not is_helper(point)
        }

    def distance_in_all(self, source: str, target: str, contexts: Iterable[str]) -> RangeSet:
        """Return the values that `target - source` can take in each of some contexts (7.3)."""
        check_query(self.problem, Distance(source, target, ()), ROOT)
        found = RangeSet([Range()], integer=self.problem.time == "integer")
        for context in contexts:
            found &= self.distance(source, target, context=context)
        return found

    def distance_in_any_child(self, source: str, target: str, *, context: str = ROOT) -> RangeSet:
        """Return the values that `target - source` can take in some child of a context (7.3)."""
        check_query(self.problem, Distance(source, target, ()), context)
        children = self.problem.tree.children[context]
        branches = [branch for child in children for branch in self._state.branches(child)]
        return queries.distance(branches, source, target, self.problem.time == "integer")

    def labeled(self, source: str, target: str, *, context: str = ROOT) -> LabeledConstraint[Range]:
        """Return the values of `target - source`, each with the labels that it depends on.

        Choose a label of each disjunction that the result mentions. The elements that have only
        chosen labels then cover exactly the values that go with that choice. The labels are those
        of the context and its ancestors.
        """
        branches = self._branches(Distance(source, target, ()), context)
        return Relabeling(branches, constraints_in(self.problem, context)).between(source, target)

    def labeled_in_all_contexts(self, source: str, target: str) -> LabeledConstraint[Range]:
        """Return one labeled constraint for all contexts together (section 7.1, expression e3).

        An element carries the labels of its context and of that one's ancestors. A context adds no
        elements if its constraint equals its parent's, or if it has no solution.
        """
        check_query(self.problem, Distance(source, target, ()), ROOT)
        own = {}
        for context in self.problem.tree.subtree(ROOT):
            alone, constraints = (
                self._state.flattened(context),
                constraints_in(self.problem, context),
            )
            own[context] = Relabeling([alone], constraints).between(source, target)
        return queries.in_all_contexts(self.problem.tree, own)

    def scenarios(self, *, context: str = ROOT) -> Iterator[frozenset[str]]:
        """Yield each choice of one label for every disjunction that has a solution.

        >>> trip = Network().add("b - a in [0, 1] as near | [5, 6] as far").add("b - a > 3")
        >>> list(trip.scenarios())
        [frozenset({'far'})]
        """
        return scenarios(self._state.branches(context), constraints_in(self.problem, context))

    def relations(self, left: str, right: str, *, context: str = ROOT) -> tuple[str, ...]:
        """Return every relation that two intervals take in some solution."""
        return queries.relations(self._branches(Allen(left, right, ()), context), left, right)

    def il_sets(self, *, context: str = ROOT) -> ILSets:
        """Return every minimal set of labels that no solution makes all true."""
        return queries.il_sets(self._state.branches(context), self.problem.labels_in(context))

    def solution(self, *, context: str = ROOT) -> dict[str, Number] | None:
        """Return one solution, with the origin or else the first point at zero, or `None`."""
        found = self.answer(Question(("solution",), context=context)).solution
        return None if found is None else dict(found)

    def can(self, formula: str | Formula, *, context: str = ROOT) -> bool:
        """Return whether some solution satisfies a formula."""
        formula = formula_from_text(formula, self.problem) if isinstance(formula, str) else formula
        return queries.can(self._branches(formula, context), formula)

    def must(self, formula: str | Formula, *, context: str = ROOT) -> bool:
        """Return whether every solution satisfies a formula."""
        formula = formula_from_text(formula, self.problem) if isinstance(formula, str) else formula
        return queries.must(self._branches(formula, context), formula)

    def answer(self, question: Question) -> Answer:
        """Return the answer to any question, in the form that an engine gives."""
        return Answering(self.problem, question, self._state).answer()

    def _branches(self, about: Formula, context: str) -> list[State]:
        check_query(self.problem, about, context)
        return self._state.branches(context)

    def __repr__(self) -> str:
        return table_of(self.problem, self._state).as_text()

    def _repr_html_(self) -> str:
        return table_of(self.problem, self._state).as_html()

"""The checks that make a problem well formed: declared names, labels in scope, limits."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ltcn_ref.model.constraints import Constraint
from ltcn_ref.model.contexts import ContextTree
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import InputError, near_miss, quoted
from ltcn_ref.model.formulas import (
    ALWAYS,
    RELATIONS,
    Allen,
    Distance,
    Formula,
    disjunct_count,
    end,
    labels_used,
    parts_of,
    start,
)
from ltcn_ref.model.limits import MAX_FORMULAS, MAX_NESTING, MAX_POINTS, TOO_DEEP
from ltcn_ref.model.names import check_name
from ltcn_ref.model.ranges import Range


@dataclass(frozen=True)
class Vocabulary:
    """The declared points, interval ends included, and the declared intervals."""

    points: frozenset[str]
    intervals: frozenset[str]

    @staticmethod
    def of(points: Sequence[str], intervals: Sequence[str], origin: str | None) -> "Vocabulary":
        """Check the declarations, and return them as a vocabulary."""
        if len(points) + 2 * len(intervals) > MAX_POINTS:
            raise InputError(f"at most {MAX_POINTS:,} points are read", path=("points",))
        _check_declared(intervals, "interval", ())
        ends = [at(interval) for interval in intervals for at in (start, end)]
        _check_declared(points, "point", ends)
        all_points = frozenset((*points, *ends))
        if origin is not None and origin not in all_points:
            raise _undeclared("point", origin, all_points).under("origin")
        return Vocabulary(all_points, frozenset(intervals))

    def check(self, formula: Formula, allowance: int = MAX_FORMULAS) -> tuple[int, list[str]]:
        """Check a formula's names and size. Return its size and the labels that it uses."""
        if isinstance(formula, (Distance, Allen)) and allowance > 0:
            self._check_names(formula)
            return 1, []
        size, used = 0, []
        pending = [(formula, 0)]
        while pending:
            current, depth = pending.pop()
            size += 1
            if depth > MAX_NESTING:
                raise InputError(TOO_DEEP)
            if size > allowance:
                raise InputError(f"a problem may hold at most {MAX_FORMULAS:,} formulas")
            self._check_names(current)
            used += [label for label in labels_used(current) if label != ALWAYS]
            pending += [(part, depth + 1) for part in parts_of(current)]
        return size, used

    def _check_names(self, formula: Formula) -> None:
        if isinstance(formula, Distance):
            for point in (formula.source, formula.target):
                if point not in self.points:
                    raise _undeclared("point", point, self.points)
            for one in formula.ranges:
                if not isinstance(one, Range):
                    raise InputError(f"{quoted(one)} is not a Range")
        elif isinstance(formula, Allen):
            for interval in (formula.left, formula.right):
                if interval not in self.intervals:
                    raise _undeclared("interval", interval, self.intervals)
            for relation in formula.relations:
                if relation not in RELATIONS:
                    known = " ".join(RELATIONS)
                    raise InputError(f"{quoted(relation)} is not one of the relations {known}")
        elif not isinstance(formula, Formula):
            raise InputError(f"{quoted(formula)} is not a formula")


def check_constraints(
    constraints: Sequence[Constraint], vocabulary: Vocabulary, tree: ContextTree
) -> None:
    """Raise `InputError`, with its index, for the first constraint that is not well formed."""
    homes: dict[str, str] = {}
    allowance = MAX_FORMULAS
    for index, constraint in enumerate(paced(constraints, "checking constraint", len(constraints))):
        try:
            tree.check(constraint.context)
            size, used = vocabulary.check(constraint.formula, allowance)
            allowance -= size
            if used:
                _check_scope(used, constraint.context, homes, tree)
            # `Problem` has named the labels of every constraint that needs any.
            if constraint.labels:
                _declare_labels(constraint, homes)
            if constraint.name is not None:
                check_name(constraint.name, "constraint", (), ("name",))
        except InputError as error:
            raise error.under("constraints", index).at(line=constraint.line) from None


def _check_scope(used: list[str], context: str, homes: dict[str, str], tree: ContextTree) -> None:
    path = tree.path(context)
    for label in used:
        if label not in homes:
            raise InputError(
                f"label {quoted(label)} is not a label of an earlier constraint"
                + near_miss(str(label), homes)
            )
        if homes[label] not in path:
            raise InputError(
                f"label {quoted(label)} belongs to context {quoted(homes[label])}, "
                f"which is not {quoted(context)} or an ancestor of it"
            )


def _declare_labels(constraint: Constraint, homes: dict[str, str]) -> None:
    given, needed = len(constraint.labels), disjunct_count(constraint.formula)
    if given != needed:
        raise InputError(
            f"{needed} disjuncts need {needed} labels, not {given}"
            if needed
            else "only a constraint with two or more disjuncts has labels"
        )
    for label in constraint.labels:
        check_name(label, "label", homes, ("labels",))
        if label == ALWAYS:
            raise InputError(f"{ALWAYS} is always true: it cannot name a disjunct")
        homes[label] = constraint.context


def _check_declared(names: Sequence[str], kind: str, taken: Sequence[str]) -> None:
    seen = set(taken)
    for index, name in enumerate(names):
        check_name(name, kind, seen, (f"{kind}s", index))
        seen.add(name)


def _undeclared(kind: str, name: str, declared: Collection[str]) -> InputError:
    hint = near_miss(str(name), sorted(declared))
    if kind == "point" and start(name) in declared:
        hint = f"; it is an interval, whose points are {start(name)} and {end(name)}"
    elif kind == "point" and start(stem := str(name).rpartition(".")[0]) in declared:
        hint = f"; the points of {stem} are {start(stem)} and {end(stem)}"
    return InputError(f"{kind} {quoted(name)} is not declared{hint}")

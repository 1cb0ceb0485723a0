"""A problem as the user wrote it: points, intervals, contexts and constraints."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Literal

from ltcn_ref.model.constraints import Constraint
from ltcn_ref.model.contexts import ROOT, Context, ContextTree
from ltcn_ref.model.errors import InputError, check_type, quoted
from ltcn_ref.model.formulas import Formula, disjunct_count, disjuncts, end, start
from ltcn_ref.model.records import freeze
from ltcn_ref.model.validation import Vocabulary, check_constraints

# Stored pickles look for `Constraint` in this module.
__all__ = ["Constraint", "Problem", "Time"]

Time = Literal["rational", "integer"]


@dataclass(frozen=True, kw_only=True)
class Problem:
    """A well-formed problem. Making one checks it, and names the labels that were left unnamed."""

    points: tuple[str, ...] = ()
    intervals: tuple[str, ...] = ()
    contexts: tuple[Context, ...] = ()
    constraints: tuple[Constraint, ...] = ()
    time: Time = "rational"
    origin: str | None = None

    def __post_init__(self) -> None:
        freeze(self, "points", "intervals", "contexts", "constraints")
        if self.time not in ("rational", "integer"):
            cause = f"time is 'rational' or 'integer', not {quoted(self.time)}"
            raise InputError(cause, path=("time",))
        for index, one in enumerate(self.constraints):
            if not isinstance(one, Constraint):
                check_type(one, Constraint, ("constraints", index))
        for index, context in enumerate(self.contexts):
            check_type(context, Context, ("contexts", index))
        vocabulary = Vocabulary.of(self.points, self.intervals, self.origin)
        tree = ContextTree.of(self.contexts)
        object.__setattr__(self, "constraints", tuple(_named(self.constraints)))
        check_constraints(self.constraints, vocabulary, tree)
        # The root needs an entry only to be marked complete.
        kept = tuple(c for c in self.contexts if c.name != ROOT or c.complete)
        object.__setattr__(self, "contexts", kept)

    @property
    def all_points(self) -> tuple[str, ...]:
        """The points, and then each interval's start and end. Answers list them in this order."""
        return self.points + tuple(at(i) for i in self.intervals for at in (start, end))

    @property
    def tree(self) -> ContextTree:
        """The hierarchy of contexts, the root included."""
        return ContextTree.of(self.contexts)

    def statements(self) -> dict[str, Formula]:
        """Return the formula that each label stands for, in reading order."""
        return {
            label: statement
            for constraint in self.constraints
            if constraint.labels
            for label, statement in zip(
                constraint.labels, disjuncts(constraint.formula), strict=True
            )
        }

    def labels_in(self, context: str) -> tuple[str, ...]:
        """Return the labels of a context's own and its ancestors' constraints, in order."""
        path = set(self.tree.path(context))
        return tuple(label for c in self.constraints if c.context in path for label in c.labels)


def _named(constraints: Iterable[Constraint]) -> Iterator[Constraint]:
    """Give unnamed labels the names R1, R2, … in reading order, skipping those given elsewhere."""
    given = {label for constraint in constraints for label in constraint.labels}
    free = (name for number in count(1) if (name := f"R{number}") not in given)
    for constraint in constraints:
        if not constraint.labels and (needed := disjunct_count(constraint.formula)):
            yield replace(constraint, labels=tuple(islice(free, needed)))
        else:
            yield constraint

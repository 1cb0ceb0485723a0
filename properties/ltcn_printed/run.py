"""Adding a problem's constraints with the printed algorithm, and reading the result."""

from copy import copy

from ltcn_printed.context_figures import PrintedContextTCN, label_of
from ltcn_printed.figures import PrintedTCN
from ltcn_ref.algebra import ILSets, LabeledConstraint, label_set
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.closure.contexts import path_labels
from ltcn_ref.encoding.lowering import as_written, defaults
from ltcn_ref.model import Constraint, Distance, Forbid, Problem, Range, Unsupported


class Run:
    """One run of the algorithm: its network, and the constraints accepted and rejected so far."""

    def __init__(self, tcn: PrintedTCN, problem: Problem) -> None:
        self.tcn, self.problem = tcn, problem
        self.accepted: tuple[Constraint, ...] = ()
        self.rejected: tuple[Constraint, ...] = ()
        for constraint in defaults(problem):  # Those that the origin and the intervals imply.
            self.add(constraint)

    def copy(self) -> "Run":
        """Return a copy that can be updated without changing this one."""
        other = copy(self)
        other.tcn = copy(self.tcn)
        other.tcn.lc = dict(self.tcn.lc)
        return other

    def add(self, constraint: Constraint) -> bool:
        """Make an update, or assert an I-L-Set, and return whether it is accepted."""
        formula = constraint.formula
        if isinstance(self.tcn, PrintedContextTCN):
            self.tcn.context = constraint.context
        if isinstance(formula, Forbid):
            is_accepted = self._forbid(formula, constraint.context)
        else:
            assert isinstance(formula, Distance), "the figures take no other formula"
            check_two_nodes(formula.source, formula.target)
            is_integer = self.problem.time == "integer"
            is_accepted = self.tcn.updating(as_written(formula, constraint.labels, is_integer))
        if is_accepted:
            self.accepted += (constraint,)
        else:
            self.rejected += (constraint,)
        return is_accepted

    def _forbid(self, formula: Forbid, context: str) -> bool:
        """Add an I-L-Set, which section 6 does untested. Undo it if a constraint becomes empty."""
        if any(label in one.labels for one in self.rejected for label in formula.labels):
            raise Unsupported("the paper gives the labels of a rejected constraint no meaning")
        before = self.tcn.algebra
        self.tcn.add_il_sets([forbidden_labels(formula, context)])
        if self.has_elements(context):
            return True
        self.tcn.algebra = before
        return False

    def between(self, i: str, j: str, context: str) -> LabeledConstraint[Range]:
        """Return a context's elements for j - i, except those with an I-L-Set (Theorem 2)."""
        check_two_nodes(i, j)
        tcn, path = self.tcn, path_labels(self.problem.tree, context)
        if isinstance(tcn, PrintedContextTCN):
            elements = tcn.context_constraints(i, j, context)
        else:
            elements = tcn.lc[i, j]
        possible = LabeledConstraint(elements).where(
            lambda on: not tcn.algebra.il_sets.inconsistent(on | path)
        )
        return possible.without_labels(path)

    def il_sets(self, context: str) -> ILSets:
        """Return the stored I-L-Sets that have only labels of this context and its ancestors."""
        path = path_labels(self.problem.tree, context)
        visible = path.union(self.problem.labels_in(context))
        return ILSets.of(labels - path for labels in self.tcn.algebra.il_sets if labels <= visible)

    def has_elements(self, context: str) -> bool:
        """Return whether the context is not an I-L-Set, and none of its constraints is empty."""
        if self.tcn.algebra.il_sets.inconsistent(path_labels(self.problem.tree, context)):
            return False
        return all(self.between(p, q, context) for p, q in self.tcn.lc if p < q)


def forbidden_labels(formula: Forbid, context: str) -> LabelSet:
    """Return the I-L-Set that a `forbid` in this context asserts."""
    return label_set(*formula.labels) | label_of(context)


def check_two_nodes(i: str, j: str) -> None:
    """Refuse a constraint from a node to itself."""
    if i == j:
        raise Unsupported("the paper defines no constraint from a node to itself")

"""A closed network, together with what its labels and contexts mean."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ltcn_ref.algebra import ILSets
from ltcn_ref.algebra.calculus import METRIC
from ltcn_ref.answering.branches import alternatives
from ltcn_ref.closure.context_update import context_update
from ltcn_ref.closure.contexts import flattened, path_labels, sibling_sets
from ltcn_ref.closure.steps import Observer, unobserved
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.encoding.logic import Meanings
from ltcn_ref.encoding.lowering import Lowered, carries_its_labels, defaults, lower
from ltcn_ref.model import ROOT, Constraint, Problem, Range
from ltcn_ref.model.contexts import ContextTree
from ltcn_ref.model.effort import report_progress


@dataclass(frozen=True)
class State:
    """The result of asserting some of a problem's constraints (Figure 9)."""

    tcn: TCN[Range]
    tree: ContextTree
    meanings: Meanings

    @staticmethod
    def initial(problem: Problem) -> "State":
        """Before any constraint: the contexts, and what holds unsaid."""
        tcn = TCN(METRIC, il_sets=ILSets(frozenset(sibling_sets(problem.tree))))
        meanings = Meanings(problem.time == "integer", problem.statements())
        return State(tcn, problem.tree, meanings).asserting_all(defaults(problem))

    @staticmethod
    def of(problem: Problem) -> "State":
        """After every constraint. None is rejected: a context that cannot take one dies."""
        return State.initial(problem).asserting_all(problem.constraints)

    def redeclared(self, old: Problem, new: Problem) -> "State":
        """With the points, intervals, contexts and labels of `new` in place of those of `old`."""
        statements, labels = new.statements(), self.meanings.in_network
        in_network = {label: labels[label] for label in labels if label in statements}
        tcn = (
            self.tcn
            if new.contexts == old.contexts
            else self.tcn.with_il_sets(sibling_sets(new.tree))
        )
        state = State(tcn, new.tree, Meanings(self.meanings.integer, statements, in_network))
        known = set(defaults(old))
        return state.asserting_all(one for one in defaults(new) if one not in known)

    def asserting_all(self, constraints: Iterable[Constraint]) -> "State":
        """After each of these constraints in turn."""
        for done, constraint in enumerate(constraints):
            report_progress(f"closure: {done} constraints asserted")
            self = self.asserting(constraint)
        return self

    def asserting(self, constraint: Constraint, observe: Observer = unobserved) -> "State":
        """After one more constraint."""
        state = self.updated(lower(constraint, self.meanings), constraint.context, observe)
        if not carries_its_labels(constraint, self.meanings.integer):
            return state
        labels = {**self.meanings.in_network, **dict.fromkeys(constraint.labels, constraint.labels)}
        return replace(state, meanings=replace(self.meanings, in_network=labels))

    def updated(self, new: Lowered, context: str = ROOT, observe: Observer = unobserved) -> "State":
        """After Context-Update."""
        return replace(self, tcn=context_update(self.tcn, self.tree, new, context, observe))

    def is_consistent(self, context: str = ROOT) -> bool:
        """Whether a context has a solution."""
        return bool(self._living(context))

    def branches(self, context: str) -> list["State"]:
        """Consistent networks without contexts, whose solutions together are this context's."""
        root = ContextTree.of(())
        flat = (flattened(self.tcn, self.tree, one) for one in self._living(context))
        return [State(tcn, root, self.meanings) for tcn in flat]

    def _living(self, context: str) -> list[str]:
        self.tree.check(context)
        dead = self.tcn.il_sets.inconsistent
        return [c for c in alternatives(self.tree, context) if not dead(path_labels(self.tree, c))]

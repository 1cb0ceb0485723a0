"""A closed network, together with what its labels and contexts mean."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ltcn_ref.algebra.calculus import METRIC
from ltcn_ref.algebra.labels import COMMON, Choice, LabelSet
from ltcn_ref.answering.branches import alternatives
from ltcn_ref.closure.context_update import context_update
from ltcn_ref.closure.contexts import flattened, path_labels
from ltcn_ref.closure.repair import repaired
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.closure.updating import put_labels, updating
from ltcn_ref.encoding.logic import Meanings
from ltcn_ref.encoding.lowering import Lowered, defaults, lower, meanings_after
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
        nothing = Problem(time=problem.time)
        meanings = Meanings(problem.time == "integer", {})
        return State(TCN(METRIC), nothing.tree, meanings).redeclared(nothing, problem)

    @staticmethod
    def of(problem: Problem) -> "State":
        """After every constraint. None is rejected: a context that cannot take one dies."""
        return State.initial(problem).asserting_all(problem.constraints)

    def redeclared(self, old: Problem, new: Problem) -> "State":
        """With the points, intervals, contexts and labels of `new` in place of those of `old`."""
        statements, labels = new.statements(), self.meanings.in_network
        in_network = {label: labels[label] for label in labels if label in statements}
        state = State(self.tcn, new.tree, Meanings(self.meanings.integer, statements, in_network))
        known = set(defaults(old))
        return state.asserting_all(one for one in defaults(new) if one not in known)

    @property
    def has_contexts(self) -> bool:
        """Whether there is any but the root. If not, nothing of section 7 is used."""
        return len(self.tree.contexts) > 1

    def asserting_all(self, constraints: Iterable[Constraint]) -> "State":
        """After each of these constraints in turn."""
        for done, constraint in enumerate(constraints):
            report_progress(f"closure: {done} constraints asserted")
            self = self.asserting(constraint)
        return self

    def asserting(self, constraint: Constraint, observe: Observer = unobserved) -> "State":
        """After one more constraint. Disjoint ranges on one pair are one input, as they stand."""
        state = self.updated(lower(constraint, self.meanings), constraint.context, observe)
        return replace(state, meanings=meanings_after(constraint, self.meanings))

    def updated(self, new: Lowered, context: str = ROOT, observe: Observer = unobserved) -> "State":
        """After Figure 2 on each input, or Figure 14 if there are contexts.

        Where a figure rejects an input, the context's own labels become an I-L-Set: it has no
        solution. For the root that is {R0}. To reject the input instead, keep this state.
        """
        path = path_labels(self.tree, context) if self.has_contexts else COMMON
        tcn = with_asserted_sets(self.tcn, new, path, observe)
        for one in new.inputs:
            n_i, n_j = one.source, one.target
            if self.has_contexts:
                result = context_update(tcn, self.tree, n_i, one.disjuncts, n_j, context, observe)
            else:
                result = updating(tcn, n_i, one.disjuncts, n_j, observe)
            if result is None:
                return replace(self, tcn=repaired(tcn, [path]))
            tcn = result
        return replace(self, tcn=tcn)

    def is_consistent(self, context: str = ROOT) -> bool:
        """Whether a context has a solution."""
        self.tree.check(context)
        return bool(self._living(context)) if self.has_contexts else self.tcn.consistent

    def branches(self, context: str) -> list["State"]:
        """Consistent networks without contexts, whose solutions together are this context's."""
        self.tree.check(context)
        if not self.has_contexts:
            return [self] if self.tcn.consistent else []
        return [self.alone(one) for one in self._living(context)]

    def alone(self, context: str) -> "State":
        """A context's own and inherited constraints, as a network without contexts."""
        return State(flattened(self.tcn, self.tree, context), ContextTree.of(()), self.meanings)

    def _living(self, context: str) -> list[str]:
        dead = self.tcn.il_sets.inconsistent
        return [c for c in alternatives(self.tree, context) if not dead(path_labels(self.tree, c))]


def with_asserted_sets(
    tcn: TCN[Range], new: Lowered, path: LabelSet = COMMON, observe: Observer = unobserved
) -> TCN[Range]:
    """Add the I-L-Sets that stand for a formula (sections 5 and 6), under a context's labels.

    They go in before its inputs, so that no element is derived only for them to remove it. The
    labels that they speak of are therefore put here, and Put-Labels finds them known.
    """
    if not new.il_sets:
        return tcn
    exclusions: list[LabelSet] = []
    for one in new.inputs:
        tcn = tcn.with_choice(Choice(one.labels, given=path))
        exclusions += put_labels(one.disjuncts).il_sets
    observe(Step("labels", tcn, exclusions))
    asserted = [labels | path for labels in new.il_sets]
    observe(Step("asserted sets", tcn, asserted))
    tcn = repaired(tcn, exclusions + asserted)
    observe(Step("repair", tcn))
    return tcn

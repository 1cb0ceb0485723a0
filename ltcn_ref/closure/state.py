"""Adding a user's constraint to a network, by translating it for the paper's update procedures."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ltcn_ref.algebra.calculus import METRIC
from ltcn_ref.algebra.labels import COMMON, Choice, LabelSet
from ltcn_ref.answering.branches import branches_of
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
    """A closed network, with its tree of contexts and the meanings of its labels (Figure 9).

    A state takes any constraint, even one that leaves its context no solution. To reject such a
    constraint, as `Network.add` does, ask `is_consistent` afterwards and keep the earlier state.
    """

    tcn: TCN[Range]
    tree: ContextTree
    meanings: Meanings

    @staticmethod
    def initial(problem: Problem) -> "State":
        """Return the state with a problem's declarations, and none of its constraints."""
        nothing = Problem(time=problem.time)
        meanings = Meanings(problem.time == "integer", {})
        return State(TCN(METRIC), nothing.tree, meanings).redeclared(nothing, problem)

    @staticmethod
    def of(problem: Problem) -> "State":
        """Return the state with all of a problem's constraints."""
        return State.initial(problem).add_all(problem.constraints)

    def redeclared(self, old: Problem, new: Problem) -> "State":
        """Return the state with the points, intervals, contexts and labels of `new`, not `old`.

        New points and intervals bring their implicit constraints, such as start before end.
        """
        statements, labels = new.statements(), self.meanings.in_network
        in_network = {label: labels[label] for label in labels if label in statements}
        state = State(self.tcn, new.tree, Meanings(self.meanings.integer, statements, in_network))
        known = set(defaults(old))
        return state.add_all(one for one in defaults(new) if one not in known)

    @property
    def has_contexts(self) -> bool:
        """Whether there is a context besides the root. If not, nothing of section 7 is used."""
        return len(self.tree.contexts) > 1

    def add_all(self, constraints: Iterable[Constraint]) -> "State":
        """Return the state with each of these constraints added in turn."""
        state = self
        for done, constraint in enumerate(constraints):
            report_progress(f"closure: {done} constraints asserted")
            state = state.add(constraint)
        return state

    def add(self, constraint: Constraint, observe: Observer = unobserved) -> "State":
        """Return the state with one more constraint.

        `lower` translates it into the paper's terms. Disjoint ranges on one pair of points are one
        input. Intervals and logic may take several inputs, and some I-L-Sets (sections 5 and 6).
        """
        state = self.add_lowered(lower(constraint, self.meanings), constraint.context, observe)
        return replace(state, meanings=meanings_after(constraint, self.meanings))

    def add_lowered(
        self, lowered: Lowered, context: str = ROOT, observe: Observer = unobserved
    ) -> "State":
        """Return the state with the inputs and I-L-Sets of a translated constraint added.

        Each input goes through Updating (Figure 2), or with contexts Context-Update (Figure 14).
        """
        path = path_labels(self.tree, context) if self.has_contexts else COMMON
        tcn = with_asserted_sets(self.tcn, lowered, path, observe)
        for c_ij in lowered.inputs:
            if self.has_contexts:
                tcn = context_update(tcn, c_ij, path, observe)
            else:
                tcn = updating(tcn, c_ij, observe)
            if tcn.il_sets.inconsistent(path):
                break  # No solution is left for the other inputs to narrow.
        return replace(self, tcn=tcn)

    def is_consistent(self, context: str = ROOT) -> bool:
        """Return whether a context has a solution."""
        self.tree.check(context)
        return bool(self._solvable(context)) if self.has_contexts else self.tcn.consistent

    def branches(self, context: str) -> list["State"]:
        """Return consistent states without contexts, whose solutions together are a context's.

        There is at most one, unless the context is complete and so stands for its children.
        """
        self.tree.check(context)
        if not self.has_contexts:
            return [self] if self.tcn.consistent else []
        return [self.flattened(one) for one in self._solvable(context)]

    def flattened(self, context: str) -> "State":
        """Return a context's own and inherited constraints, as a state without contexts."""
        tcn = flattened(self.tcn, path_labels(self.tree, context))
        return State(tcn, ContextTree.of(()), self.meanings)

    def _solvable(self, context: str) -> list[str]:
        """Return the names of the context's branches that have a solution."""
        return [
            branch
            for branch in branches_of(self.tree, context)
            if not self.tcn.il_sets.inconsistent(path_labels(self.tree, branch))
        ]


def with_asserted_sets(
    tcn: TCN[Range], lowered: Lowered, context: LabelSet = COMMON, observe: Observer = unobserved
) -> TCN[Range]:
    """Return the network with the I-L-Sets of a translated constraint added, in a context.

    They are added before its inputs, to avoid deriving elements that they would then remove. They
    mention the inputs' labels, so the choices and I-L-Sets of those labels are added here as well.
    """
    if not lowered.il_sets:
        return tcn
    label_sets: list[LabelSet] = []
    for c_ij in lowered.inputs:
        tcn = tcn.with_choice(Choice(c_ij.labels, given=context))
        label_sets += put_labels(c_ij)[1]
    observe(Step("labels", tcn, label_sets))
    asserted = [labels | context for labels in lowered.il_sets]
    observe(Step("asserted sets", tcn, asserted))
    tcn = repaired(tcn, label_sets + asserted)
    observe(Step("repair", tcn))
    return tcn

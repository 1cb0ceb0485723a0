"""The two algorithms that can be traced. Each reports a `Step` after every stage of an update."""

from typing import cast

from ltcn_printed.changes import figures_with
from ltcn_printed.engine import check_is_supported
from ltcn_printed.figures import PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_printed.run import Run, forbidden_labels
from ltcn_ref.algebra import LabeledConstraint
from ltcn_ref.algebra.calculus import METRIC
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.closure.state import State
from ltcn_ref.closure.steps import Observer, Step, unobserved
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.model import Constraint, Forbid, Problem, Range


class Reference:
    """The engine `closure`, which reports its own steps."""

    def __init__(self, problem: Problem) -> None:
        self._state = State.initial(problem)

    def add(self, constraint: Constraint, observe: Observer = unobserved) -> bool:
        """Make an update, and return whether it is accepted. A rejected one changes nothing."""
        after = self._state.add(constraint, observe)
        is_accepted = after.is_consistent(constraint.context)
        if is_accepted:
            self._state = after
        return is_accepted

    def network(self) -> TCN[Range]:
        """Return the network as it is now."""
        return self._state.tcn

    def is_consistent(self, context: str) -> bool:
        """Return whether a context has a solution."""
        return self._state.is_consistent(context)


class Printed:
    """The engine `printed`, with the same methods as `Reference`."""

    def __init__(self, problem: Problem) -> None:
        check_is_supported(problem)
        self._tcn = cast(_ObservedTCN, figures_with(_ObservedTCN)(problem))
        self._run = Run(self._tcn, problem)

    def add(self, constraint: Constraint, observe: Observer = unobserved) -> bool:
        self._tcn.observe = observe
        if isinstance(constraint.formula, Forbid):
            asserted = forbidden_labels(constraint.formula, constraint.context)
            observe(Step("asserted sets", self.network(), [asserted]))
        return self._run.add(constraint)

    def network(self) -> TCN[Range]:
        return self._tcn.snapshot()

    def is_consistent(self, context: str) -> bool:
        return self._run.has_elements(context)


class _ObservedTCN(PrintedTCN):
    """The figures as printed, with a call of `observe` after each stage."""

    observe: Observer = staticmethod(unobserved)

    def snapshot(self) -> TCN[Range]:
        """Return a frozen copy of the network."""
        edges = {(i, j): LabeledConstraint(lc) for (i, j), lc in self.lc.items() if i < j}
        return TCN(METRIC, edges, self.algebra.il_sets)

    def put_labels(self, new: Input[Range]) -> Elements:
        self._pair = (new.source, new.target)
        labeled = super().put_labels(new)
        self.observe(Step("labels", self.snapshot(), list(self.algebra.il_sets)))
        return labeled

    def consistency_test(self, current: Elements, new: Elements) -> bool:
        verdict = super().consistency_test(current, new)
        operands = (LabeledConstraint(current), LabeledConstraint(new))
        self.observe(
            Step("test", self.snapshot(), list(self.algebra.il_sets), self._pair, operands)
        )
        return verdict

    def first_loop(self, i: str, j: str) -> None:
        self.observe(Step("update", self.snapshot()))
        super().first_loop(i, j)
        self.observe(Step("first loop", self.snapshot()))

    def second_loop(self, i: str, j: str) -> None:
        super().second_loop(i, j)
        self.observe(Step("second loop", self.snapshot()))

    def third_loop(self, i: str, j: str) -> None:
        super().third_loop(i, j)
        self.observe(Step("third loop", self.snapshot()))


ENGINES: dict[str, type[Reference | Printed]] = {"closure": Reference, "printed": Printed}

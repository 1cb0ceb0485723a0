"""Running the paper's algorithm on a network, with the truth before and after each update."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from random import Random
from typing import NamedTuple

from ltcn_examples.sampling.scenarios import Scenario, first_scenarios, scenarios_with
from ltcn_printed.changes import Figures
from ltcn_printed.run import Run
from ltcn_ref.algebra import ILSets, RangeSet
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.model import Constraint, Forbid, Problem


@dataclass(frozen=True)
class Snapshot:
    """The algorithm's network between two updates, and the scenarios that truly have a solution."""

    run: Run
    scenarios: list[Scenario]

    @property
    def il_sets(self) -> ILSets:
        """The I-L-Sets that the algorithm has stored."""
        return self.run.tcn.algebra.il_sets

    @cached_property
    def labels_on_elements(self) -> LabelSet:
        """The labels of all the elements that no I-L-Set rules out."""
        sets = {labels for elements in self.run.tcn.lc.values() for _, labels in elements}
        return COMMON.union(*(one for one in sets if not self.il_sets.inconsistent(one)))

    def values(self, p: str, q: str, context: str) -> RangeSet:
        """Return the values that the algorithm gives q - p."""
        return RangeSet(element.value for element in self.run.between(p, q, context))

    def scenarios_of(self, context: str) -> list[Scenario]:
        """Return the scenarios of one context."""
        return [scenario for scenario in self.scenarios if scenario.context == context]

    def can_hold(self, labels: LabelSet) -> bool:
        """Return whether some solution makes all these labels true."""
        return any(labels <= scenario.labels for scenario in self.scenarios)

    @cached_property
    def is_minimal(self) -> bool:
        """Whether each constraint holds exactly the distances that solutions take."""
        for context in self.run.problem.tree.contexts:
            own = self.scenarios_of(context)
            if not own and not self.run.has_elements(context):
                continue
            for p, q in combinations(self.run.tcn.nodes, 2):
                if self.values(p, q, context) != RangeSet(one.distances(p, q) for one in own):
                    return False
        return True


class Update(NamedTuple):
    """One constraint, the algorithm's verdict on it, and the network before and after."""

    before: Snapshot
    constraint: Constraint
    is_accepted: bool
    after: Snapshot

    @property
    def is_input(self) -> bool:
        """Whether it adds a distance constraint (Figure 2 or 14), and not an asserted I-L-Set."""
        return not isinstance(self.constraint.formula, Forbid)

    def random(self) -> Random:
        """Return a random generator that depends only on this update's constraint."""
        return Random(repr(self.constraint))


def updates_of(problem: Problem, figures: Figures) -> Iterator[Update]:
    """Yield each update in turn. The truth is that of the constraints which were accepted."""
    snapshot = Snapshot(Run(figures(problem), problem), first_scenarios(problem))
    for constraint in problem.constraints:
        scenarios = scenarios_with(constraint, snapshot.scenarios)
        if _is_left_undefined(constraint, snapshot.run, scenarios):
            continue
        run = snapshot.run.copy()
        is_accepted = run.add(constraint)
        after = Snapshot(run, scenarios if is_accepted else snapshot.scenarios)
        yield Update(snapshot, constraint, is_accepted, after)
        snapshot = after


def _is_left_undefined(constraint: Constraint, run: Run, scenarios: list[Scenario]) -> bool:
    """Return whether it is a `forbid` that leaves no solution or names a rejected label.

    The paper has no rule for those.
    """
    if not isinstance(constraint.formula, Forbid):
        return False
    rejected = {label for one in run.rejected for label in one.labels}
    return not scenarios or not rejected.isdisjoint(constraint.formula.labels)

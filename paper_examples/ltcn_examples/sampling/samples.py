"""The samples of random networks. Each is computed once, and shared by all the claims."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from random import Random
from typing import TypeAlias

from ltcn_examples.sampling import networks
from ltcn_examples.sampling.updates import Update, updates_of
from ltcn_printed.changes import Figures, figures_with
from ltcn_printed.engine import network_for
from ltcn_printed.readings import EXAMPLES_STEPS, as_the_examples_do
from ltcn_printed.repairs import ClimbsPastSuccessors
from ltcn_ref.model import Problem, Undecided

Claim: TypeAlias = Callable[[Update], bool | None]


@dataclass(frozen=True)
class Sample:
    """Random networks of one kind, and the variant of the paper's algorithm to run on them."""

    name: str
    section: int
    draw: Callable[[Random], Problem]
    figures: Figures = network_for
    size: int = 200

    @cached_property
    def updates(self) -> list[Update]:
        """The updates of all its networks, which are the same on every run."""
        problems = (self.draw(Random(seed)) for seed in range(self.size))
        return [update for problem in problems for update in updates_of(problem, self.figures)]

    def tally(self, claim: Claim) -> str:
        """Return at how many updates a claim holds or fails, of those that meet its premise."""
        verdicts = [verdict for verdict in map(claim, self.updates) if verdict is not None]
        if failures := verdicts.count(False):
            return f"fails at {failures:,} of {len(verdicts):,} updates"
        if len(verdicts) < self.size:
            raise Undecided(f"only {len(verdicts)} updates of {self.name} meet the premise")
        return f"holds at all {len(verdicts):,} updates"


METRIC = Sample("metric inputs", 4, networks.metric)
INTERVALS = Sample("intervals by Table 1", 5, networks.with_intervals, size=100)
"""This has half as many networks, since each takes three times as many updates."""
LOGIC = Sample("asserted I-L-Sets", 6, networks.with_logic)
CONTEXTS = Sample("contexts", 7, networks.in_contexts, as_the_examples_do)

WITHOUT_CONTEXTS = (METRIC, INTERVALS, LOGIC)
EVERY_KIND = (*WITHOUT_CONTEXTS, CONTEXTS)

LOGIC_IN_WINDOWS = Sample(
    "asserted I-L-Sets, finite windows", 6, networks.with_logic_in_windows, size=100
)
CONTEXTS_ALONE = Sample(
    "contexts alone", 7, networks.in_contexts_without_choices, as_the_examples_do
)
CONTEXTS_ALONE_REPAIRED = Sample(
    "contexts alone, get-upward repaired",
    7,
    networks.in_contexts_without_choices,
    figures_with(*EXAMPLES_STEPS, ClimbsPastSuccessors),
)

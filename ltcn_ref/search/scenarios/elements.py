"""Building labeled constraints from scenarios: each gives one element, and these are merged."""

from collections.abc import Iterable

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint
from ltcn_ref.algebra.labels import Choice, LabelSet
from ltcn_ref.algebra.merging import merged
from ltcn_ref.algebra.operations import MAX_ELEMENTS
from ltcn_ref.model import Range, Undecided
from ltcn_ref.model.questions import Pair
from ltcn_ref.search.scenarios.backtracking import Batch, Scenarios


class Elements:
    """Builds the labeled constraints of some pairs from the scenarios that a search finds."""

    def __init__(self, scenarios: Scenarios, pairs: Iterable[Pair]) -> None:
        self._scenarios, self._pairs = scenarios, pairs
        self._batches: list[Batch] = []
        self._labels: list[LabelSet] = []

    def add(self, batch: Batch) -> None:
        """Store a batch of scenarios, and the labels that each one chooses."""
        choices = self._scenarios.choices
        self._batches.append(batch)
        for columns in batch.chosen.argmax(1).T.tolist():
            chosen = zip(choices, columns, strict=True)
            self._labels.append(frozenset(one.labels[column] for one, column in chosen))
        if len(self._labels) > MAX_ELEMENTS:
            raise Undecided(f"a labeled constraint grew past {MAX_ELEMENTS:,} elements")

    def result(self, il_sets: ILSets) -> dict[Pair, LabeledConstraint[Range]]:
        """Return the labeled constraint of each pair."""
        choices = [Choice(one.labels) for one in self._scenarios.choices]
        found = {}
        for pair in self._pairs:
            bounds = [self._scenarios.bounds(batch, [pair]) for batch in self._batches]
            forward = [bound for up, _ in bounds for bound in up[0].tolist()]
            back = [bound for _, down in bounds for bound in down[0].tolist()]
            values = map(self._scenarios.grid.range, forward, back)
            found[pair] = merged(map(Element, values, self._labels), choices, il_sets)
        return found

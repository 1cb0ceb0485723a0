"""The paper's algorithm (Figures 2, 3 and 5) as printed, without our repair of its I-L-Sets.

We correct only the misprints and omissions that would stop it from running. `docs/errata.md` lists
them as fig2-branches, fig2-early-sets, fig3-quantifier and fig5-ranges. Like the paper's, this
network changes in place.
"""

from collections.abc import Iterable

from ltcn_printed import literal
from ltcn_printed.literal import Elements
from ltcn_ref.algebra import Element, ILSets, metric, ranges
from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import COMMON, LabelSet
from ltcn_ref.model import Range

UNIVERSAL: Elements = [Element(ranges.UNIVERSAL)]


class PrintedTCN:
    """A labeled temporal constraint network (TCN), with the algorithm of section 4."""

    def __init__(self, nodes: Iterable[str]) -> None:
        self.nodes = list(nodes)
        self.lc = {(i, j): UNIVERSAL for i in self.nodes for j in self.nodes if i != j}
        self.algebra = metric()

    def add_il_sets(self, sets: Iterable[LabelSet]) -> None:
        """Add I-L-Sets, and keep only the minimal ones (simplifications i and ii of 4.1.1)."""
        self.algebra = metric(ILSets.of([*self.algebra.il_sets, *sets]))

    def set(self, i: str, j: str, constraint: Elements) -> None:
        """Store lc_ij, and its inverse as lc_ji."""
        self.lc[i, j], self.lc[j, i] = constraint, literal.inverse(constraint)

    def compose(self, a: Elements, b: Elements) -> Elements:
        """Return a ⊗lc b, given the current I-L-Sets."""
        return literal.compose(self.algebra, a, b)

    def intersect(self, a: Elements, b: Elements) -> Elements:
        """Return a ⊕lc b, given the current I-L-Sets."""
        return literal.intersect(self.algebra, a, b)

    def put_labels(self, new: Input[Range]) -> Elements:
        """Put-Labels: return an input's elements, and record that its labels exclude each other."""
        self.add_il_sets(exclusions(new.labels))
        supports: list[LabelSet] = [frozenset({label}) for label in new.labels] or [COMMON]
        return [
            Element(value, on) for value, on in zip(new.ranges, supports, strict=False) if value
        ]

    def consistency_test(self, current: Elements, new: Elements) -> bool:
        """Consistency-Test (Figure 3): record I-L-Sets, and return whether the input can hold."""
        result = self.intersect(current, new)
        if not result:
            return False
        clashes = [
            x.labels | y.labels
            for x in current
            for y in new
            if not ranges.intersect(x.value, y.value)
        ]
        lost = [x.labels for x in current if not self.intersect([x], new)]
        left_out = self.labels_left_out(new, result)
        self.record([labels for labels in clashes if not labels & left_out], lost)
        return True

    def labels_left_out(self, new: Elements, result: Elements) -> LabelSet:
        """Return the input's labels that the result lacks. Simplification iii skips their sets."""
        return COMMON.union(*(y.labels for y in new)).difference(*(x.labels for x in result))

    def record(self, clashes: list[LabelSet], lost: list[LabelSet]) -> None:
        """Add the I-L-Sets that Figure 3 finds.

        `clashes` has the labels of each pair of a current and a new element that share no value.
        `lost` has those of each current element that shares none with the whole input.
        """
        self.add_il_sets(clashes + lost)

    def updating(self, new: Input[Range]) -> bool:
        """Updating (Figure 2): add an input, and return whether it is accepted."""
        i, j, before = new.source, new.target, self.algebra
        labeled = self.put_labels(new)
        if not self.consistency_test(self.lc[i, j], labeled):
            self.algebra = before
            return False
        self.set(i, j, self.intersect(self.lc[i, j], labeled))
        self.closure(i, j)
        return True

    def connected(self, node: str, other: str) -> list[str]:
        """Return the nodes, other than these two, whose constraint with `node` is not universal."""
        return [n for n in self.nodes if n not in (node, other) and self.lc[node, n] != UNIVERSAL]

    def closure(self, i: str, j: str) -> None:
        """Closure (Figure 5): propagate the new lc_ij to every other pair."""
        self.first_loop(i, j)
        self.second_loop(i, j)
        self.third_loop(i, j)

    def first_loop(self, i: str, j: str) -> None:
        """Propagate along n_i → n_j → n_k."""
        for k in self.connected(j, i):
            self.narrow(i, k, self.compose(self.lc[i, j], self.lc[j, k]))

    def second_loop(self, i: str, j: str) -> None:
        """Propagate along n_j → n_i → n_l. Here and below, `n` is the paper's n_l."""
        for n in self.connected(i, j):
            self.narrow(j, n, self.compose(self.lc[j, i], self.lc[i, n]))

    def third_loop(self, i: str, j: str) -> None:
        """Propagate along n_l → n_i → n_j → n_k."""
        for n in self.connected(i, j):
            for k in self.connected(j, i):
                self.close_through(n, i, j, k)

    def close_through(self, n: str, i: str, j: str, k: str) -> None:
        """Narrow lc_nk by the path n → i → j → k. This is the body of the third loop."""
        lc = self.lc
        if (n, k) in lc:  # There is no constraint from a node to itself.
            self.narrow(n, k, self.compose(self.compose(lc[n, i], lc[i, j]), lc[j, k]))

    def narrow(self, i: str, j: str, derived: Elements) -> None:
        """Set lc_ij ← lc_ij ⊕lc derived, as each loop does."""
        self.set(i, j, self.intersect(self.lc[i, j], derived))

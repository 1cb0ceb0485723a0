"""Allen's relations as labeled constraints on interval ends, exactly as in Table 1 and section 5.1.

Rd3, Rf5 and Ro4 are [0 ∞), as the paper has Rd3 elsewhere. Our transcription of the table reads
[0 0] there (specs t1-during, t1-finishes and t1-overlaps).
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from types import MappingProxyType
from typing import NamedTuple

from ltcn_ref.algebra import ranges
from ltcn_ref.model import RELATIONS, InputError, Range
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.formulas import end, start

POSITIVE = Range(0, None, lower_open=True)
ZERO = ranges.ZERO
NEGATIVE = Range(None, 0, upper_open=True)
NOT_NEGATIVE = Range(0, None)
NOT_POSITIVE = Range(None, 0)


class Line(NamedTuple):
    """One comparison of two ends in a row of Table 1: labeled ranges that cover all distances."""

    source: str
    target: str
    holds: tuple[str, Range]
    """The second column: a label and its range. The relation holds if all its lines do."""
    fails: Mapping[str, Range]
    """The third column: the labels and ranges that make it fail."""

    @property
    def ranges(self) -> dict[str, Range]:
        """Every label with its range, which is the fourth column."""
        return dict([self.holds, *self.fails.items()])

    def __repr__(self) -> str:
        elements = ", ".join(f"{values!r}{{{label}}}" for label, values in self.ranges.items())
        return f"({self.source} {{{elements}}} {self.target})"


_ROWS = {
    "b": (Line("i+", "j-", ("Rb1", POSITIVE), {"Rb2": NOT_POSITIVE}),),
    "m": (Line("i+", "j-", ("Rm1", ZERO), {"Rm2": POSITIVE, "Rm3": NEGATIVE}),),
    "d": (
        Line("i-", "j-", ("Rd1", NEGATIVE), {"Rd3": NOT_NEGATIVE}),
        Line("i+", "j+", ("Rd2", POSITIVE), {"Rd4": NOT_POSITIVE}),
    ),
    "s": (
        Line("i-", "j-", ("Rs1", ZERO), {"Rs3": POSITIVE, "Rs4": NEGATIVE}),
        Line("i+", "j+", ("Rs2", POSITIVE), {"Rs5": NOT_POSITIVE}),
    ),
    "f": (
        Line("i+", "j+", ("Rf1", ZERO), {"Rf3": POSITIVE, "Rf4": NEGATIVE}),
        Line("i-", "j-", ("Rf2", NEGATIVE), {"Rf5": NOT_NEGATIVE}),
    ),
    "o": (
        Line("i+", "j-", ("Ro1", NEGATIVE), {"Ro4": NOT_NEGATIVE}),
        Line("i+", "j+", ("Ro2", POSITIVE), {"Ro5": NOT_POSITIVE}),
        Line("i-", "j-", ("Ro3", POSITIVE), {"Ro6": NOT_POSITIVE}),
    ),
    "e": (
        Line("i+", "j+", ("Re1", ZERO), {"Re3": POSITIVE, "Re4": NEGATIVE}),
        Line("i-", "j-", ("Re2", ZERO), {"Re5": POSITIVE, "Re6": NEGATIVE}),
    ),
}
TABLE_1: Mapping[str, tuple[Line, ...]] = MappingProxyType(
    {
        relation: tuple(line._replace(fails=MappingProxyType(line.fails)) for line in row)
        for relation, row in _ROWS.items()
    }
)
"""The row of each relation that is not an inverse. It is read-only, since every engine uses it.

`i-` and `i+` are the start and end of the left interval, and `j-` and `j+` of the right one.
"""


def lines(
    left: str, relation: str, right: str, table: Mapping[str, tuple[Line, ...]] = TABLE_1
) -> tuple[Line, ...]:
    """Return a relation's row for two named intervals. For "bi" it is that of "b", swapped."""
    row = relation.removesuffix("i")
    i, j = (left, right) if row == relation else (right, left)
    point = {"i-": start(i), "i+": end(i), "j-": start(j), "j+": end(j)}

    def named(label: str) -> str:
        return f"R{relation}{label[-1]}"

    return tuple(
        Line(
            point[line.source],
            point[line.target],
            (named(line.holds[0]), line.holds[1]),
            {named(label): values for label, values in line.fails.items()},
        )
        for line in table[row]
    )


class Encoded(NamedTuple):
    """A disjunction of relations as step iv of section 5.1 represents it."""

    constraints: tuple[Line, ...]
    non_fulfilment: tuple[tuple[str, ...], ...]
    """For each relation, the labels of which any one makes it fail."""

    def il_sets(self) -> Iterator[tuple[str, ...]]:
        """Yield the sets of step iv.b, by which not all relations fail: up to 46,656 of them."""
        return product(*self.non_fulfilment)


def encode_relations(left: str, relations: Iterable[str], right: str) -> Encoded:
    """Return the paper's own encoding of "one of these relations holds from `left` to `right`".

    The engines use `intervals`, which admits the same relations with fewer labels.

    >>> encoded = encode_relations("I", ["b", "m"], "J")
    >>> print(*encoded.constraints, sep="\\n")
    (I.end {(0 ∞){Rb1}, (-∞ 0]{Rb2}} J.start)
    (I.end {[0 0]{Rm1}, (0 ∞){Rm2}, (-∞ 0){Rm3}} J.start)
    >>> list(encoded.il_sets())
    [('Rb2', 'Rm2'), ('Rb2', 'Rm3')]
    """
    names = [relations] if isinstance(relations, str) else list(dict.fromkeys(relations))
    for name in names:
        if name not in RELATIONS:
            raise InputError(f"{quoted(name)} is not a relation; they are {' '.join(RELATIONS)}")
    rows = [lines(left, name, right) for name in names]
    return Encoded(
        tuple(line for row in rows for line in row),
        tuple(tuple(label for line in row for label in line.fails) for row in rows),
    )

"""Formulas in disjunctive normal form. A *case* is a set of labels under which a formula is true.

A formula is asserted by making each case in which it fails an I-L-Set. `both` computes all the
Cartesian products of sections 5.1 and 6.
"""

from collections.abc import Iterable
from functools import reduce
from typing import TypeAlias

from ltcn_ref.algebra.index import minimal
from ltcn_ref.algebra.labels import Label, LabelSet
from ltcn_ref.model import Undecided
from ltcn_ref.model.effort import check_budget

Case: TypeAlias = frozenset[tuple[Label, Label]]
"""Pairs of a choice, named by its first label, and the label that is chosen."""
Cases: TypeAlias = frozenset[Case]

IMPOSSIBLE: Cases = frozenset()
CERTAIN: Cases = frozenset({frozenset()})

MAX_CASES = 50_000


def chosen(choice: Label, labels: Iterable[Label]) -> Cases:
    """Return the cases in which a choice takes one of these labels."""
    return frozenset(frozenset({(choice, label)}) for label in labels)


def either(options: Iterable[Cases]) -> Cases:
    """Return the cases in which at least one of several formulas is true."""
    cases = IMPOSSIBLE.union(*options)
    _check_size(len(cases))
    return cases


def both(parts: Iterable[Cases]) -> Cases:
    """Return the cases in which all of several formulas are true."""
    return reduce(product, parts, CERTAIN)


def label_sets(cases: Cases) -> list[LabelSet]:
    """Return the labels of each case."""
    return [frozenset(label for _, label in case) for case in cases]


def product(left: Cases, right: Cases) -> Cases:
    """Return the minimal cases in which two formulas are both true."""
    found: set[Case] = set()
    for first in left:
        check_budget()
        unions = (first | second for second in right)
        # A case that takes two labels of one choice is impossible (Definition 3).
        found.update(case for case in unions if len(dict(case)) == len(case))
        _check_size(len(found))
    return frozenset(minimal(found) if len(found) > 1 else found)


def _check_size(size: int) -> None:
    if size > MAX_CASES:
        raise Undecided(f"a formula needs more than {MAX_CASES:,} I-L-Sets")

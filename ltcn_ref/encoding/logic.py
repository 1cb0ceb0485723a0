"""Translating a formula into the label sets, or `cases`, in which it holds or fails (section 6)."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from itertools import combinations
from typing import assert_never

from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.encoding import cases
from ltcn_ref.encoding.cases import Cases, either
from ltcn_ref.encoding.end_orders import agreed_bounds, is_convex
from ltcn_ref.encoding.intervals import order_splits, relation_fails, relation_holds
from ltcn_ref.encoding.splits import common_split, inside, split
from ltcn_ref.model import (
    Allen,
    AllOf,
    AnyOf,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    Not,
    OneOf,
    Range,
)
from ltcn_ref.model.formulas import ALWAYS, labels_needed, walk
from ltcn_ref.model.work import spend

_WORK_PER_LABEL = 4
"""The units of work that copying one label is counted as."""
_TESTS_PER_COPY = 16
"""Testing this many labels is counted as copying one."""
_FEW_ON_A_PAIR = 3
"""Up to this many distances on one pair keep a split each, as they do in the paper."""


@dataclass(frozen=True)
class Meanings:
    """The formula that each of the user's labels stands for, and whether time is integer."""

    integer: bool
    statements: Mapping[str, Formula]
    """The formula that each label names, in reading order."""
    in_network: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Maps each label that the network's elements carry to all the labels of its constraint."""


class Translation:
    """Translates one formula into cases, and collects the splits whose labels those cases use."""

    def __init__(self, meanings: Meanings, formula: Formula) -> None:
        self.splits: dict[Input[Range], None] = {}
        self._meanings = meanings
        self._known: dict[tuple[int, bool], Cases] = {}
        self._common = _common_splits(formula, meanings.integer)
        # A label's formula can use earlier labels. Taking them in order avoids deep recursion.
        for label in labels_needed([formula], meanings.statements):
            if label in meanings.in_network:
                continue
            self._label(label, True)
            self._label(label, False)

    def cases(self, formula: Formula, truth: bool) -> Cases:
        """Return the cases in which a part of the formula has the given truth value."""
        key = (id(formula), truth)
        if key not in self._known:
            self._known[key] = self._cases(formula, truth)
        return self._known[key]

    def _cases(self, formula: Formula, truth: bool) -> Cases:
        # By De Morgan's laws, `or` and `and` change places when the formula is to be false.
        some, every = (either, _both) if truth else (_both, either)
        match formula:
            case Distance():
                return self._distance(formula, truth)
            case Allen(_, _, relations) if len(relations) > 1 and is_convex(relations):
                return every([self._distance(bound, truth) for bound in agreed_bounds(formula)])
            case Allen():
                integer = self._meanings.integer
                self.splits |= dict.fromkeys(order_splits(formula, integer))
                return (relation_holds if truth else relation_fails)(formula, integer)
            case AnyOf(parts):
                return some([self.cases(part, truth) for part in parts])
            case AllOf(parts):
                return every([self.cases(part, truth) for part in parts])
            case OneOf(parts):
                return self._exactly_one(parts, truth)
            case Not(part):
                return self.cases(part, not truth)
            case Implies(premise, conclusion):
                return some([self.cases(premise, not truth), self.cases(conclusion, truth)])
            case Iff(left, right):
                return self._exactly_one((left, right), not truth)
            case Holds(label):
                return self._label(label, truth)
            case Forbid(labels):
                return some([self._label(label, not truth) for label in labels])
        assert_never(formula)

    def _exactly_one(self, parts: tuple[Formula, ...], truth: bool) -> Cases:
        """Return the cases of `one`, which fails if no part holds or two do (section 6.1, ii)."""
        _count(len(parts) ** 2)
        holds = [self.cases(part, True) for part in parts]
        fails = [self.cases(part, False) for part in parts]
        if truth:
            return either(_both([one, *fails[:k], *fails[k + 1 :]]) for k, one in enumerate(holds))
        return either([_both(fails), *map(_both, combinations(holds, 2))])

    def _distance(self, formula: Distance, truth: bool) -> Cases:
        """Split a pair into the formula's ranges and their complement, and return the cases.

        This is section 6.1, i, with the complement of all the disjuncts (erratum or-general).
        """
        values = RangeSet(formula.ranges, integer=self._meanings.integer)
        wanted, rest = (values, ~values) if truth else (~values, values)
        if formula.source == formula.target or not wanted or not rest:
            return cases.CERTAIN if 0 in wanted else cases.IMPOSSIBLE
        own = split(formula.source, formula.target, (*wanted, *rest))
        pieces = self._common.get(formula, own)
        self.splits[pieces] = None
        _count(len(pieces.ranges) * len(wanted))
        return inside(pieces, formula.source, wanted)

    def _label(self, label: str, truth: bool) -> Cases:
        if label == ALWAYS:
            return cases.CERTAIN if truth else cases.IMPOSSIBLE
        if choice := self._meanings.in_network.get(label):
            if truth:
                return cases.chosen(choice[0], [label])
            _count(len(choice))
            return cases.chosen(choice[0], (other for other in choice if other != label))
        return self.cases(self._meanings.statements[label], truth)


def _count(labels: int) -> None:
    """Count the time and memory of handling so many labels, before they are handled.

    Cases can multiply without bound. The count lets the engine `auto` turn to z3 in time.
    """
    spend(_WORK_PER_LABEL * labels)


def _both(parts: Iterable[Cases]) -> Cases:
    """Return `cases.both(parts)`, and count the labels that each product copies."""
    found = cases.CERTAIN
    for part in parts:
        copied = len(found) * sum(map(len, part)) + len(part) * sum(map(len, found))
        # To keep only the minimal cases, each is then tested on every label, which is quicker.
        tested = len(found) * len(part) * len(frozenset().union(*found, *part))
        _count(copied + tested // _TESTS_PER_COPY)
        found = cases.product(found, part)
    return found


def _common_splits(formula: Formula, integer: bool) -> dict[Distance, Input[Range]]:
    """Return a shared split for each pair with many distances, so that cases do not multiply."""
    by_pair: dict[frozenset[str], list[Distance]] = defaultdict(list)
    for one in dict.fromkeys(part for part in walk(formula) if isinstance(part, Distance)):
        by_pair[frozenset((one.source, one.target))].append(one)
    found: dict[Distance, Input[Range]] = {}
    for distances in by_pair.values():
        if len(distances) > _FEW_ON_A_PAIR:
            _count(sum(len(one.ranges) for one in distances) ** 2)
            found |= dict.fromkeys(distances, common_split(distances, integer))
    return found

"""The rule of the repair: a constraint's disjuncts are exhaustive, which the paper never uses.

If, for each label Ri of one constraint, some {Ri} ∪ Li is an I-L-Set, then so is the union of
the Li. Without this rule Theorem 8 fails, and with asserted I-L-Sets so does Theorem 7.
"""

from collections.abc import Iterable

from ltcn_ref.algebra.il_sets import ILSets
from ltcn_ref.algebra.index import SetIndex, minimal, positions
from ltcn_ref.algebra.labels import Choice, Label, LabelSet
from ltcn_ref.model.effort import check_budget


def resolved(
    known: ILSets,
    found: Iterable[LabelSet],
    choices: Iterable[Choice],
    *,
    forget: frozenset[Label] = frozenset(),
) -> ILSets:
    """All that follows when the sets `found` join `known`, which is closed under the rule.

    One pass over the choices is enough: any consequence can be reached by eliminating the
    choices that it does not mention, in any fixed order. For the same reason, sets that hold a
    label to `forget` can be dropped as soon as its choice has had its turn.
    """
    news = [labels for labels in set(found) if not known.inconsistent(labels)]
    if not news and not forget:
        return known
    index = SetIndex(known)
    old = index.present
    _add(index, news)
    for choice in choices:
        _add(index, _resolvents(index, choice, old))
        for label in forget.intersection(choice.labels):
            index.present &= ~index.holding.get(label, 0)
    return ILSets(frozenset(index))


def _add(index: SetIndex[Label], sets: Iterable[LabelSet]) -> None:
    for labels in sorted(sets, key=len):
        check_budget()
        index.keep_minimal(labels)


def _resolvents(index: SetIndex[Label], choice: Choice, old: int) -> list[LabelSet]:
    """The rule on one choice. What follows from `old` sets alone is known, and is skipped."""
    holders = [index.holding.get(label, 0) & index.present for label in choice.labels]
    if not all(holders) or not any(bits & ~old for bits in holders):
        return []
    from_old: list[LabelSet] = [choice.given]
    from_new: list[LabelSet] = []
    for turn, bits in enumerate(holders):
        old_rests, new_rests = _rests(index, bits & old, choice), _rests(index, bits & ~old, choice)
        from_new = minimal(
            _unions(index, from_new, old_rests + new_rests) | _unions(index, from_old, new_rests)
        )
        is_needed = any(later & ~old for later in holders[turn + 1 :])
        from_old = minimal(_unions(index, from_old, old_rests)) if is_needed else []
    return from_new


def _rests(index: SetIndex[Label], bits: int, choice: Choice) -> list[LabelSet]:
    """Each Li. A set with two labels of the choice is Definition 3's, and adds nothing."""
    sets = (index.sets[place] for place in positions(bits))
    return [rest for s in sets if len(rest := s.difference(choice.labels)) == len(s) - 1]


def _unions(index: SetIndex[Label], left: list[LabelSet], right: list[LabelSet]) -> set[LabelSet]:
    """The unions of one set of each side that are not known to be inconsistent already."""
    unions: set[LabelSet] = set()
    for first in left:
        check_budget()
        if any(second <= first for second in right):
            unions.add(first)  # Every other union with it is a superset.
        else:
            unions.update(u for second in right if not index.subsets_of(u := first | second))
    return unions

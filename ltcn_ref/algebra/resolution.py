"""Deriving the I-L-Sets that follow because some disjunct must hold: our repair to the paper.

If, for each label Ri of one choice, some {Ri} ∪ Li is an I-L-Set, then so is the union of the Li.
This is resolution, and the union is called a resolvent. Figure 3 reasons in this way about the new
constraint only. Unless it is done for every choice, Theorem 8 fails, and with asserted I-L-Sets so
does Theorem 7.

`resolved_plainly` is the definition. The closure calls `resolved`, which is faster and is tested
against it.
"""

from collections.abc import Iterable
from itertools import product

from ltcn_ref.algebra.il_sets import ILSets
from ltcn_ref.algebra.index import SetIndex, minimal, positions
from ltcn_ref.algebra.labels import Choice, Label, LabelSet, on_one_path
from ltcn_ref.model.effort import check_budget


def resolvents(known: ILSets, choice: Choice) -> list[LabelSet]:
    """Return the sets that the rule derives from `known` on one choice.

    A set with two labels of the choice is one of Definition 3's, and takes no part.
    """
    rests = [
        [one - {label} for one in known if one.intersection(choice.labels) == {label}]
        for label in choice.labels
    ]
    return [choice.given.union(*picked) for picked in product(*rests)]


def resolved_plainly(sets: Iterable[Iterable[Label]], choices: Iterable[Choice]) -> ILSets:
    """Return the minimal I-L-Sets that follow from `sets`, by applying the rule to each choice.

    One pass over the choices, in any order, finds them all. docs/verification.md has the proof.

    >>> resolved_plainly([{"R1", "R3"}, {"R2", "R4"}], [Choice(("R1", "R2"))])
    {{R1 R3}, {R2 R4}, {R3 R4}}
    """
    known = ILSets.of(sets)
    for choice in choices:
        known = ILSets.of([*known, *resolvents(known, choice)])
    return known


def resolved(
    known: ILSets,
    found: Iterable[LabelSet],
    choices: Iterable[Choice],
    *,
    forget: frozenset[Label] = frozenset(),
) -> ILSets:
    """Return what `resolved_plainly` does for `known` and `found` together, in less time.

    `known` must be closed under the rule already. Sets with a label in `forget` are left out of the
    result. They are dropped as soon as the rule has been applied to that label's choice, since no
    set without the label needs them after that. Resolvents that join sibling contexts are left out
    too, since siblings never hold together.
    """
    news = [labels for labels in set(found) if not known.inconsistent(labels)]
    if not news and not forget:
        return known
    index = SetIndex(known)
    old = index.present
    _add(index, news)
    for choice in choices:
        _add(index, _new_resolvents(index, choice, old))
        for label in forget.intersection(choice.labels):
            index.present &= ~index.holding.get(label, 0)
    return ILSets(frozenset(index))


def _add(index: SetIndex[Label], sets: Iterable[LabelSet]) -> None:
    for labels in sorted(sets, key=len):
        check_budget()
        index.keep_minimal(labels)


def _new_resolvents(index: SetIndex[Label], choice: Choice, old: int) -> list[LabelSet]:
    """Return the resolvents on one choice that use some set outside the bit set `old`.

    The unions are built one label at a time. `from_old` has those made of old sets alone so far,
    and `from_new` has the others.
    """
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
    """Return each Li: the sets at `bits` that have just one label of the choice, without it."""
    sets = (index.sets[place] for place in positions(bits))
    return [rest for s in sets if len(rest := s.difference(choice.labels)) == len(s) - 1]


def _unions(index: SetIndex[Label], left: list[LabelSet], right: list[LabelSet]) -> set[LabelSet]:
    """Return the unions of a set from each side, skipping some that could not be minimal."""
    unions: set[LabelSet] = set()
    for first in left:
        check_budget()
        if any(second <= first for second in right):
            unions.add(first)  # Every other union with it is a superset.
        else:
            joinable = (second for second in right if on_one_path(first, second))
            unions.update(u for second in joinable if not index.subsets_of(u := first | second))
    return unions

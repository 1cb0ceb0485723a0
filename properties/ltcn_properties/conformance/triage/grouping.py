"""Putting the failures that have been looked into in groups, one for each fault."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_properties.conformance.triage.likeness import likeness
from ltcn_properties.conformance.triage.profiles import Profile
from ltcn_properties.conformance.triage.reducing import Reduced
from ltcn_properties.conformance.triage.triggers import OF_SIZE, telling
from ltcn_properties.shrinking import size
from ltcn_properties.subjects.outcomes import Outcome, Sort
from ltcn_ref.model import ALL_ASKS

_DOUBT = 2
"""The points of `likeness` that two large groups need to be joined."""
_FOR_A_LONE_ONE = 12
"""One odd failure may just have shrunk badly, so a small group is joined more readily."""


class Kind(NamedTuple):
    """What can be told of a failure at a glance."""

    sort: Sort
    triggers: frozenset[str]
    difference: str = ""
    """The one way in which its case differs from the request before, if there is just one."""


@dataclass(frozen=True, eq=False)
class Specimen:
    """A failure that has been looked into."""

    kind: Kind
    """Of the failure as it came."""
    forms: Sequence[Reduced]
    """As it was made small, and then in a plainer ask if it shows there too."""
    profile: Profile
    """Of the last of those."""
    cases: set[Case]
    """The failing cases that are put down to its fault."""
    known: Path | None = None


@dataclass(eq=False)
class Group:
    """One fault."""

    members: list[Reduced]
    """The failure to show, and then others."""
    specimens: Sequence[Specimen] = ()

    @property
    def known(self) -> Path | None:
        """The known failure that it is taken for."""
        return next((one.known for one in self.specimens if one.known), None)

    @property
    def accounts_for(self) -> int:
        """How many failing cases are put down to it."""
        return max(1, len(set().union(*(one.cases for one in self.specimens))))


def grouped(specimens: Sequence[Specimen]) -> list[Group]:
    """Each starts alone, and the two groups that are most alike are joined, while any are."""
    parts = [[one] for one in specimens]
    pulls: dict[tuple[Specimen, Specimen], Fraction] = {}
    """By the first specimens of two groups."""
    while len(parts) > 1:
        for ours, theirs in combinations(parts, 2):
            if (ours[0], theirs[0]) not in pulls:
                pulls[ours[0], theirs[0]] = _pull(ours, theirs)
        ours, theirs = max(combinations(parts, 2), key=lambda two: pulls[two[0][0], two[1][0]])
        if pulls[ours[0], theirs[0]] < 0:
            break
        parts.remove(theirs)
        ours += theirs
        pulls = {two: pull for two, pull in pulls.items() if ours[0] not in two}
    return [Group(_shown(part), part) for part in parts]


def _pull(ours: Sequence[Specimen], theirs: Sequence[Specimen]) -> Fraction:
    """The mean of their likenesses, less our doubt."""
    both = [*ours, *theirs]
    excused = {one.forms[0].result.outcome for one in both if one.known}
    # A known wrong answer never excuses a crash.
    if excused and any(one.forms[0].result.outcome not in excused for one in both):
        return Fraction(-1)
    points = [likeness(a.profile, b.profile) for a in ours for b in theirs]
    allowance = Fraction(_FOR_A_LONE_ONE, min(len(ours), len(theirs)))
    return Fraction(sum(points), len(points)) + allowance - _DOUBT


def _shown(specimens: Sequence[Specimen]) -> list[Reduced]:
    """Of failures that are alike, only the smallest is kept, unless they are saved cases."""
    forms = sorted((form for one in specimens for form in one.forms), key=_rank)
    kept = [form for form in forms if form.is_listed]
    for form in forms:
        if not any(_kind(form) == _kind(one) for one in kept):
            kept.append(form)
    return sorted(kept, key=_rank)


def _kind(found: Reduced) -> Kind:
    return Kind(found.result.sort, telling(found.needs))


def _rank(found: Reduced) -> tuple[object, ...]:
    result = found.result
    order = simplest_first(result.sort)[0]
    is_flaky = result.outcome is Outcome.FLAKY
    # A case that is large in one way says better what the limit is than one that is large in two.
    large = len(found.needs & OF_SIZE)
    return is_flaky, large, bool(found.shortfall), len(result.earlier), order, size(result.case)


def simplest_first(sort: Sort) -> tuple[int, str]:
    """A wrong verdict is the easiest failure to follow, and the likeliest cause of others."""
    return ALL_ASKS.index(sort.ask) if sort.ask else len(ALL_ASKS), str(sort)

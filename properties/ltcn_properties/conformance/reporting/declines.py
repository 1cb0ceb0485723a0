"""Groups the cases that a reasoner replied "unsupported" to, and suggests what to declare."""

import re
from collections import Counter
from typing import NamedTuple

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.capabilities.restrictions import RESTRICTIONS
from ltcn_properties.cases import Case

_DETAILS = re.compile(r"""'[^']*'|"[^"]*"|-?\d+(?:[./]\d+)?""")
_LONGEST_REASON = 100


class Decline(NamedTuple):
    """The reason given for declining a case, and the case's traits."""

    reason: str
    traits: frozenset[str]


class Reason(NamedTuple):
    """Declines with the same reason, but for the numbers and names in it."""

    text: str
    cases: int
    only: tuple[str, ...]
    """Entries of `only` that would avoid them."""
    without_features: tuple[str, ...]
    avoided: int
    """How many of the cases those changes would avoid."""

    def __str__(self) -> str:
        changes = [f'add "{entry}" to "only"' for entry in self.only]
        changes += [f'take "{feature}" out of "features"' for feature in self.without_features]
        line = f"{self.cases:,} declined: {self.text}"
        if not changes:
            return line
        which = "them" if self.avoided == self.cases else f"{self.avoided:,} of them"
        return f"{line}\n  To avoid {which}, {' and '.join(changes)}."


def traits_of(case: Case, limits: Capabilities) -> frozenset[str]:
    """Return a case's traits: its features, and the undeclared restrictions that it breaks."""
    unnamed = (entry for entry in RESTRICTIONS if entry not in limits.only)
    return case.features().union(entry for entry in unnamed if not RESTRICTIONS[entry](case))


def reasons(declines: Counter[Decline], answered: Counter[frozenset[str]]) -> list[Reason]:
    """Return the declines grouped by reason, commonest first. `answered` counts the other cases."""
    groups: dict[str, Counter[Decline]] = {}
    for decline, count in declines.items():
        groups.setdefault(_DETAILS.sub("", decline.reason), Counter())[decline] = count
    found = [_reason(group, answered) for group in groups.values()]
    return sorted(found, key=lambda reason: (-reason.cases, reason.text))


def _reason(group: Counter[Decline], answered: Counter[frozenset[str]]) -> Reason:
    declined = Counter[frozenset[str]]()
    for decline, count in group.items():
        declined[decline.traits] += count
    chosen = []
    # With nothing answered, every trait would seem to be the cause.
    while answered and (trait := _likeliest_cause(declined, answered)):
        chosen.append(trait)
        declined = Counter({traits: n for traits, n in declined.items() if trait not in traits})
    return Reason(
        min(decline.reason for decline in group)[:_LONGEST_REASON],
        group.total(),
        tuple(trait for trait in chosen if trait in RESTRICTIONS),
        tuple(trait for trait in chosen if trait not in RESTRICTIONS),
        group.total() - declined.total(),
    )


def _likeliest_cause(
    declined: Counter[frozenset[str]], answered: Counter[frozenset[str]]
) -> str | None:
    """Return the trait that most of these declines have and few answered cases do, if any."""

    def having(trait: str, cases: Counter[frozenset[str]]) -> int:
        return sum(count for traits, count in cases.items() if trait in traits)

    def merit(trait: str) -> int:
        # A cause is seldom found in an answered case; a trait that merely comes with it often is.
        return having(trait, declined) - 2 * having(trait, answered)

    seen = sorted(frozenset[str]().union(*declined))
    best = max(seen, key=lambda trait: (merit(trait), trait in RESTRICTIONS), default=None)
    return best if best and merit(best) > 0 else None

"""A fault in a few words: what goes wrong, when, and which limit would declare it."""

from collections.abc import Collection
from typing import NamedTuple

from ltcn_properties.conformance.triage.triggers import (
    MANY,
    OF_NO_CASE,
    TRIGGERS,
    telling,
)
from ltcn_properties.conformance.triage.twins import sole_difference
from ltcn_properties.subjects.outcomes import Outcome, Result

_BREAKDOWNS = {
    Outcome.ERROR: "reports an error",
    Outcome.CRASHED: "crashes",
    Outcome.TIMED_OUT: "does not answer in time",
    Outcome.PROTOCOL: "gives a reply that cannot be read",
    Outcome.FLAKY: "does not always give the same answer",
}
_DISTANCES = ("allows a distance that cannot occur", "rules out a distance that can occur")
_WRONG = {
    "consistent": ("misses an inconsistency", "finds no solution where there is one"),
    "solution": ("gives a wrong solution",) * 2,
    "network": _DISTANCES,
    "windows": _DISTANCES,
    "labeled": _DISTANCES,
    "relations": ("allows a relation that cannot hold", "rules out a relation that can hold"),
    "il_sets": ("misses labels that cannot all hold", "forbids labels that can all hold"),
    "queries": ("allows what cannot hold", "rules out what can hold"),
    "conflict": ("gives no minimal conflict", "blames constraints that can hold together"),
    "core": ("misses an inconsistency", "blames constraints that can hold together"),
    "accepted": ("accepts a constraint that cannot hold", "rejects a constraint that can hold"),
    "history": ("allows too much after updates", "rules out too much after updates"),
}
"""For each ask: what an answer does that allows too much, and one that denies too much."""


class Limit(NamedTuple):
    """A key of the greeting, and the largest value that keeps a failing case out."""

    key: str
    most: int

    def __str__(self) -> str:
        return f'If that is a limit by design, declare "{self.key}": {self.most} in the greeting.'


def counted(number: int, things: str) -> str:
    """A number of things, which are named in the plural."""
    return f"{number:,} {things[:-1] if number == 1 else things}"


def headline(result: Result, needs: Collection[str]) -> str:
    """What the reasoner does, as the rest of a sentence that starts with its name."""
    sizes = _least_sizes(result)
    conditions = []
    if "complete contexts" in needs:
        needs = set(needs) - {"contexts"}
    for name in TRIGGERS:
        if name in telling(needs) - OF_NO_CASE and not name.startswith("many "):
            conditions.append(TRIGGERS[name].when)
    parts = [_deed(result)]
    if things := _many_things(result, needs):
        parts.append(f"on {counted(sizes[things], things)}")
    elif result.threshold and result.threshold.counts not in sizes:
        parts.append(f"from {result.threshold.size:,} {result.threshold.counts}")
    elif not conditions and not result.earlier:
        things = "intervals" if sizes["intervals"] else "points"
        constraints = counted(sizes["constraints"], "constraints")
        parts.append(f"on {counted(sizes[things], things)} with {constraints}")
    if conditions:
        parts.append(f"when {' and '.join(conditions)}")
    if result.earlier:
        parts.append(f"after {counted(len(result.earlier), 'earlier requests')}")
    if len(result.earlier) == 1 and (difference := sole_difference(result)):
        parts.append(f"that differs only in {difference}")
    return " ".join(parts)


def _deed(result: Result) -> str:
    if result.outcome is not Outcome.WRONG:
        return f"raises {result.exception}" if result.exception else _BREAKDOWNS[result.outcome]
    if result.dispute is None and not result.difference:
        what = "an inverted range" if "inverted" in result.summary else "an ill-formed answer"
        return f"gives {what} for {result.ask}"
    if "does not find that" in result.summary:
        return "misses a relation that follows"
    return _WRONG[result.ask][result.is_unsound]


def _least_sizes(result: Result) -> dict[str, int]:
    """Those of its case, unless that is the larger one of a threshold that wavered."""
    sizes, threshold = result.case.sizes(), result.threshold
    if threshold and threshold.larger == result.case and threshold.counts in sizes:
        sizes[threshold.counts] = min(sizes[threshold.counts], threshold.size)
    return sizes


def _many_things(result: Result, needs: Collection[str]) -> str:
    """What a failure needs many of. Of several, what its ladder counts comes first."""
    many = [things for things in MANY if f"many {things}" in needs]
    counts = result.threshold.counts if result.threshold else ""
    if counts in many:
        return counts
    if "points" in many and not result.case.problem.points:
        return "intervals"
    return many[0] if many else ""


def limit_for(result: Result, needs: Collection[str]) -> Limit | None:
    """The key that would declare a fault of size as a limit."""
    things, sizes = _many_things(result, needs), _least_sizes(result)
    if things == "intervals":
        return Limit("max_points", 2 * (sizes[things] - 1) + len(result.case.problem.points))
    return Limit(f"max_{things}", sizes[things] - 1) if things else None

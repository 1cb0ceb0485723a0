"""Writes the title of a finding: what the reasoner does wrong, and on what input."""

from collections.abc import Collection

from ltcn_properties.conformance.triage.causes import Limit
from ltcn_properties.conformance.triage.triggers import SIZE_TRIGGERS, TRIGGERS, sole_difference
from ltcn_properties.subjects.outcomes import Outcome, Result
from ltcn_ref.model.digits import counted

_BREAKDOWNS = {
    Outcome.ERROR: "reports an error",
    Outcome.CRASHED: "crashes",
    Outcome.TIMED_OUT: "does not answer in time",
    Outcome.PROTOCOL: "gives a reply that cannot be read",
    Outcome.FLAKY: "does not always give the same answer",
}
_DISTANCES = ("allows a distance that cannot occur", "rules out a distance that can occur")
_WRONG = {
    "consistent": ("misses an inconsistency", "calls a consistent problem inconsistent"),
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


def headline(
    result: Result, needs: Collection[str], causes: Collection[str], limit: Limit | None
) -> str:
    """Return the rest of a sentence that starts with the reasoner's name.

    It says what goes wrong, and names the triggers in `causes`. It gives the case's size if there
    are none, or if `needs` has a size trigger: then the size that `limit` is about, or else each.
    """
    parts = [_what_it_does(result)]
    large = [things for trigger, things in SIZE_TRIGGERS.items() if trigger in needs]
    limited = [things for things in large if limit and limit.key == f"max_{things}"]
    threshold = result.threshold
    if large:
        parts.append(f"on {' and '.join(_size(result, things) for things in limited or large)}")
    elif threshold and threshold.counts not in result.sizes:
        parts.append(f"from {threshold.size:,} {threshold.counts}")
    elif not causes and not result.earlier:
        parts.append(f"on {_size(result, 'points')} with {_size(result, 'constraints')}")
        if result.sizes["contexts"]:
            parts.append(f"and {_size(result, 'contexts')}")
    if causes:
        conditions = (trigger.when for name, trigger in TRIGGERS.items() if name in causes)
        parts.append(f"when {' and '.join(conditions)}")
    if result.earlier:
        parts.append(f"after {counted(len(result.earlier), 'earlier request')}")
    if len(result.earlier) == 1 and (difference := sole_difference(result)):
        parts.append(f"that differs only in {difference}")
    return " ".join(parts)


def _what_it_does(result: Result) -> str:
    if result.outcome is not Outcome.WRONG:
        return f"raises {result.exception}" if result.exception else _BREAKDOWNS[result.outcome]
    if result.dispute is None and not result.difference:
        return f"gives an ill-formed answer for {result.ask}"
    return _WRONG[result.ask][result.is_unsound]


def _size(result: Result, things: str) -> str:
    if things == "points" and result.sizes["intervals"] and not result.case.problem.points:
        things = "intervals"
    return counted(result.sizes[things], things.removesuffix("s"))

"""Describing what a run tested. A figure for a law counts only the cases on which that law held."""

from collections import Counter
from collections.abc import Collection, Mapping
from statistics import median_low
from textwrap import fill
from typing import Any, TypeAlias

from ltcn_properties.catalogue import LAWS
from ltcn_properties.verifying import hardness
from ltcn_properties.verifying.tally import Tally

_ROW = "{:<25}{:>9}{:>12}{:>12}{:>10}{:>10}{:>8}{:>14}"
_HEADING = (
    _ROW.format("", "distinct", "points", "choices", "I-L-Set", "I-L-Set", "choice", ""),
    _ROW.format(
        "main claim",
        "networks",
        "median/max",
        "median/max",
        "across 2",
        "across 3",
        "of 4+",
        "inconsistent",
    ),
)
_COLUMNS = (hardness.ACROSS_TWO, hardness.ACROSS_THREE, hardness.FOUR_WAYS, hardness.INCONSISTENT)
_FEATURES = {"allen": "intervals", "logic": "logic", "contexts": "contexts"}
_TREES = (hardness.THREE_DEEP, hardness.NESTED_COMPLETE, hardness.SIBLING_CHOICES)

Record: TypeAlias = dict[str, Any]
"""What the summary needs of one law, as plain data that pytest can pass between processes."""


def record_of(law: str, tally: Tally) -> Record:
    """Return how often a law held of each subject, and on what networks."""
    networks = tally.networks[law].values()
    return {
        "held": {subject: count for (name, subject), count in tally.held.items() if name == law},
        "always held": not tally.failed[law] and not tally.undecided[law],
        "networks": len(networks),
        "points": _median_and_most([one.points for one in networks]),
        "choices": _median_and_most([one.choices for one in networks]),
        "kinds": dict(Counter(kind for one in networks for kind in one.kinds)),
    }


def _median_and_most(numbers: Collection[int]) -> str:
    return f"{median_low(numbers)}/{max(numbers)}" if numbers else ""


def summary(records: Mapping[str, Record], *, by_claim: bool = True) -> str:
    """Return one screen: a row for each main claim if `by_claim`, and a line for the other laws."""
    held = {name: records[name] for name in LAWS if records.get(name, {}).get("held")}
    main = {name: record for name, record in held.items() if by_claim and LAWS[name].hard}
    lines = list(_HEADING) if main else []
    for name, record in main.items():
        counts = (f"{record['kinds'].get(kind, 0):,}" for kind in _COLUMNS)
        sizes = (f"{record['networks']:,}", record["points"], record["choices"])
        lines.append(_ROW.format(name, *sizes, *counts))
    if main:
        lines.append("")
    if "minimality" in main:
        lines.append(f"Of the networks of minimality, {_having(main['minimality'], _FEATURES)}.")
    if trees := main.get("every-context-is-minimal"):
        kinds = _having(trees, {kind: kind for kind in _TREES})
        lines.append(f"Of the trees of every-context-is-minimal, {kinds}.")
    passed = [one for name, one in held.items() if name not in main and one["always held"]]
    if others := [max(one["held"].values()) for one in passed]:
        title = "Other laws" if main else "Laws"
        lines.append(
            f"{title} that held: {len(others)}. The cases for each: {min(others):,} at least, "
            f"{median_low(others):,} at the median, {max(others):,} at most."
        )
    engines: Counter[str] = Counter()
    for name, record in held.items():
        if not LAWS[name].on_reference:
            engines.update(record["held"])
    if engines:
        each = ", ".join(f"{name} {count:,}" for name, count in sorted(engines.items()))
        lines.append(f"Checks of each engine's answers: {each}.")
    return "\n".join(fill(line, 100) for line in lines)


def _having(record: Record, kinds: Mapping[str, str]) -> str:
    first, *others = ((f"{record['kinds'].get(kind, 0):,}", text) for kind, text in kinds.items())
    return ", ".join([" have ".join(first), *map(" ".join, others)])


def kinds_met(record: Record) -> str:
    """Return how many of a law's networks were of each kind, the commonest first."""
    kinds = sorted(record["kinds"].items(), key=lambda item: (-item[1], item[0]))
    return "; ".join(f"{_FEATURES.get(kind, kind)} {count:,}" for kind, count in kinds)

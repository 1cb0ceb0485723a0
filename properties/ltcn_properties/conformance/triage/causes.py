"""Decides what a finding may say about its cause, and which key of the greeting would avoid it.

A claim needs an experiment behind it, and is dropped if another failure of the run contradicts it.
A *bucket* is a group of failures. A *trigger* is a property of a case, such as a strict bound.
"""

from typing import NamedTuple

from ltcn_properties.capabilities import magnitude
from ltcn_properties.capabilities.restrictions import RESTRICTIONS
from ltcn_properties.conformance.triage.loop import Bucket, Triage
from ltcn_properties.conformance.triage.triggers import SIZE_TRIGGERS, TRIGGERS, triggers_in
from ltcn_properties.subjects.outcomes import Result

_RESTRICTION_FOR = {"loop": "distinct_ends", "repeated pair": "single_pairs"}
_WITHOUT_A_TRIGGER = ("nonempty", "connected", "ord_horn", "convex", "consistent")
_TOO_MANY_FOR_CHANCE = 10
"""One of those restrictions is named only if this many failures all break it."""
_ASKS_FOR_A_VERDICT = ("consistent", "conflict", "core", "accepted")


class Limit(NamedTuple):
    """A `max_` key of the greeting, and a value that keeps the failing cases out."""

    key: str
    most: int


def causes(bucket: Bucket, triage: Triage) -> frozenset[str]:
    """Return the triggers that a bucket's case needs, and that every similar failure has too."""
    left = bucket.found.needs.intersection(TRIGGERS)
    for failure in _similar_failures(bucket, triage):
        if left:
            left &= triggers_in(failure.case)
    return left


def restriction(bucket: Bucket, triage: Triage) -> str:
    """Return an entry of `only` that keeps out all failures like a bucket's, or ""."""
    similar = _similar_failures(bucket, triage)
    entries = [entry for need, entry in _RESTRICTION_FOR.items() if need in bucket.found.needs]
    if len(similar) >= _TOO_MANY_FOR_CHANCE:
        entries += _WITHOUT_A_TRIGGER
    for entry in entries:
        # Every missed inconsistency breaks the restriction "consistent", so that says nothing.
        if entry == "consistent" and bucket.found.result.ask in _ASKS_FOR_A_VERDICT:
            continue
        if not any(RESTRICTIONS[entry](failure.case) for failure in similar):
            return entry
    return ""


def limit(bucket: Bucket, triage: Triage) -> Limit | None:
    """Return a size limit that excludes every failure of a bucket's type, if size is the cause."""
    found = bucket.found
    same_type = _of_its_type(bucket, triage.buckets, triage)
    if found.labels_in_time is not None:
        is_enough = all(one.case.sizes()["labels"] > found.labels_in_time for one in same_type)
        return Limit("max_labels", found.labels_in_time) if is_enough else None
    # A large case often needs many of several things. What its ladder counted comes first.
    counted = found.result.threshold.counts if found.result.threshold else ""
    for trigger, things in sorted(SIZE_TRIGGERS.items(), key=lambda item: item[1] != counted):
        if trigger in found.needs and all(trigger in triggers_in(one.case) for one in same_type):
            return Limit(f"max_{things}", min(one.sizes[things] for one in same_type) - 1)
    if "large numbers" in found.needs and all(
        "large numbers" in triggers_in(one.case) for one in same_type
    ):
        least = min(max(map(magnitude, one.case.numbers())) for one in same_type)
        return Limit("max_magnitude", least - 1)
    return None


def _similar_failures(bucket: Bucket, triage: Triage) -> list[Result]:
    """Return the failures of a bucket's type, except those shown to need something else."""
    similar = [other for other in triage.buckets if other.found.needs <= bucket.found.needs]
    return _of_its_type(bucket, similar, triage)


def _of_its_type(bucket: Bucket, buckets: list[Bucket], triage: Triage) -> list[Result]:
    failures = [one for other in buckets for one in (other.found.result, *other.failures)]
    wanted = bucket.found.result.failure_type
    return [one for one in (*failures, *triage.unexamined) if one.failure_type == wanted]

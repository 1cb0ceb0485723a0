"""Whether a fault that has been found may be behind a later failure, going by what it needs."""

from ltcn_properties.conformance.triage.grouping import Group
from ltcn_properties.conformance.triage.reducing import Reduced
from ltcn_properties.conformance.triage.triggers import (
    EARLIER_REQUESTS,
    MANY,
    OF_SIZE,
    ROUNDING,
    causes,
    may_be_one_limit,
)
from ltcn_properties.conformance.triage.twins import sole_difference
from ltcn_properties.conformance.triage.waiting import Candidate
from ltcn_properties.subjects.outcomes import Result


def to_avoid(fault: Group, candidate: Candidate) -> frozenset[str]:
    """What a later failure must do without to keep clear of a fault. It may be clear already."""
    for member in fault.members:
        if member.result.earlier:
            if _may_have_the_state_of(member.result, candidate):
                return frozenset({EARLIER_REQUESTS})
        elif _has_the_needs_of(member, candidate) and (blamed := _blamed(member.needs)):
            return blamed
    return frozenset()


def _may_have_the_state_of(known: Result, candidate: Candidate) -> bool:
    failure = candidate.failure
    if failure.outcome is not known.outcome or len(failure.earlier) < len(known.earlier):
        return False
    return sole_difference(known) in ("", candidate.kind.difference)


def _has_the_needs_of(known: Reduced, candidate: Candidate) -> bool:
    theirs, ours = known.result, candidate.failure
    if not known.needs - {ROUNDING} <= candidate.kind.triggers:
        return False
    # A wrong verdict spoils every answer, and a limit may show in any way.
    if theirs.ask not in ("consistent", ours.ask) and known.needs.isdisjoint(OF_SIZE):
        return False
    for things in MANY:
        if f"many {things}" in known.needs:
            count, least = ours.case.sizes()[things], theirs.case.sizes()[things]
            if count < least:
                return False
            if ours.outcome is not theirs.outcome and not may_be_one_limit(count, least):
                return False
    return True


def _blamed(needs: frozenset[str]) -> frozenset[str]:
    """A missing end tells little, but it may be all that a fault needs."""
    return causes(needs - {ROUNDING}) or needs & {"unbounded"}

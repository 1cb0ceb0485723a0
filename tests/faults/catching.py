"""Which cases catch a fault, found more cheaply than by a whole run."""

import sys
from functools import cache

from faults import REASONERS, implementation
from ltcn_properties import Implementation
from ltcn_properties.conformance.checking import CASES_FOR_ONE_START
from ltcn_properties.conformance.climbing import Climber
from ltcn_properties.conformance.reporting.counts import Reach
from ltcn_properties.generation.seeded.cases import seeded_case
from ltcn_properties.subjects.judging.comparing import put, try_case

generated = cache(seeded_case)


@cache
def _right_reply(reasoner, limits, case):
    return put(implementation(reasoner, **limits.to_json()), case)[0].reply


def catches(*names, examples, seed=0, **greeting):
    """The index and the result of each generated case that a faulty reasoner fails."""
    subject = implementation(*names, **greeting)
    limits = subject.capabilities
    kinds = (name.partition(".")[0] for name in names)
    reasoner = next((kind for kind in kinds if kind in REASONERS), "right")
    for index in range(examples):
        if index % CASES_FOR_ONE_START == 0:
            subject.reset()
        case = generated(seed, index, limits)
        with subject.waiting_at_most(2):
            result, answer = put(subject, case)
        # Judging takes longest, and is needless where the fault has changed nothing.
        if answer is not None and result.reply != _right_reply(reasoner, limits, case):
            result = try_case(Implementation(lambda _, r=result: r.reply, **limits.to_json()), case)
        if result.outcome.is_failure:
            yield index, result


def ladder_catches(subject, seed=0):
    """Each failure of a whole run of the ladder."""
    return Climber(subject, seed, sys.maxsize, None, Reach()).failures(lambda _: False)

"""Putting generated cases to wrong implementations, and noting which cases catch them."""

from functools import cache

from faulty import FAULTS, right
from flawed_solvers import SOLVERS
from ltcn_properties import Implementation
from ltcn_properties.conformance.generation.seeded import seeded_case
from ltcn_properties.conformance.judging.comparing import put, try_case
from ltcn_properties.conformance.outcomes import Outcome
from ltcn_ref.protocol import request_to_json

FLAWS = [f"{name}.{flaw}" for name, solver in SOLVERS.items() for flaw in solver.flaws]
EVERY_FAULT = [*FAULTS, *FLAWS]
# These seldom change a verdict at the sizes that are generated, so one run may miss them.
RARELY_SHOWN = {
    "allen_backtracking.failures_are_remembered_without_their_cause",
    "allen_backtracking.split_loses_its_third_piece",
    "backjumping.negation_has_no_reason",
    "backjumping.undoes_oldest_first",
}

generated = cache(seeded_case)


def implementation(name):
    """A fault of `faulty`, a solver by its name, or a solver with a flaw as `solver.flaw`."""
    if name in FAULTS:
        answer, greeting = FAULTS[name]
        return Implementation(answer, **greeting)
    solver, _, flaw = name.partition(".")
    return Implementation(SOLVERS[solver].with_flaw(flaw or None), **SOLVERS[solver].greeting)


@cache
def _flawless_reply(solver, case):
    answer = SOLVERS[solver].with_flaw(None) if solver else right
    return answer(request_to_json(*case))


def catches(name, examples, seed=0):
    """The index and the result of each generated case to which a fault gives a wrong answer."""
    subject = implementation(name)
    solver = name.partition(".")[0] if name in FLAWS else None
    for index in range(examples):
        case = generated(seed, index, subject.capabilities)
        # Judging takes longest, and is needless where the fault has changed nothing.
        sent, answer = put(subject, case)
        if answer is not None and sent.reply != _flawless_reply(solver, case):
            result = try_case(subject, case)
            if result.outcome is Outcome.WRONG:
                yield index, result

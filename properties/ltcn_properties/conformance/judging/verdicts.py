"""Judging a reply by all that its implementation promises: strength, tolerance and floor."""

from contextlib import ExitStack
from dataclasses import replace

from ltcn_oracle import Fault
from ltcn_oracle.floor import Floor
from ltcn_oracle.judging import faults
from ltcn_oracle.truth import Truth, truth_of
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.conformance.judging.agreement import left_in_doubt
from ltcn_ref.model import Answer


def faults_of(
    case: Case,
    answer: Answer,
    capabilities: Capabilities,
    *,
    truth: Truth | None = None,
    searched: Answer | None = None,
    prove: bool = True,
) -> list[Fault]:
    """The first fault in the answer to each ask. A verdict too close to call raises `TooClose`.

    `truth` lets several answers share z3's work. With `searched`, the search's own answer, z3 is
    spared whatever agrees with that. `prove` has z3 confirm the oracle's own arithmetic too.
    """
    problem, question = case
    doubted = not_minimal = question
    if searched is not None:
        doubted = not_minimal = left_in_doubt(case, answer, searched)
        if not capabilities.is_exact:
            doubted = left_in_doubt(case, answer, searched, may_be_looser=True)
    found: list[Fault] = []
    if doubted.asks:
        with ExitStack() as stack:
            truth = truth or stack.enter_context(truth_of(problem, question.context, prove=prove))
            approximate, tolerance = not capabilities.is_exact, capabilities.tolerance
            found = faults(truth, doubted, answer, approximate=approximate, tolerance=tolerance)
    sound_asks = [ask for ask in not_minimal.asks if all(fault.ask != ask for fault in found)]
    if capabilities.strength == "path_consistent" and sound_asks:
        floor = floor_for(case, capabilities)
        found += floor.faults(replace(not_minimal, asks=tuple(sound_asks)), answer)
    return sorted(found, key=lambda fault: question.asks.index(fault.ask))


def floor_for(case: Case, capabilities: Capabilities) -> Floor:
    """The floor that a path-consistent reasoner with these capabilities is held to."""
    return Floor(case.problem, "relations" in capabilities.only, capabilities.tolerance)

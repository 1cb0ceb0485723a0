"""Judging a reply by all that its implementation promises: strength, tolerance and floor."""

from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import replace

from ltcn_oracle import Fault
from ltcn_oracle.floor import Floor
from ltcn_oracle.judging import faults
from ltcn_oracle.session import Session, session
from ltcn_oracle.truth import Truth
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.subjects.judging.agreement import left_in_doubt
from ltcn_ref.model import Answer, Formula, Question
from ltcn_ref.model.formulas import CONVERSE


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
    question = doubted = not_minimal = case.question
    if searched is not None:
        doubted = not_minimal = left_in_doubt(case, answer, searched)
        if not capabilities.is_exact and not capabilities.definite_relations:
            doubted = left_in_doubt(case, answer, searched, may_be_looser=True)
    found: list[Fault] = []
    if doubted.asks:
        with ExitStack() as stack:
            if truth is None:
                solver = stack.enter_context(session())
                if searched is not None and (case.is_large or not prove):
                    truth = _GuidedTruth(case, solver, searched, is_shown=prove)
                else:
                    truth = Truth(case.problem, question.context, solver, prove)
            found = faults(
                truth,
                doubted,
                answer,
                approximate=not capabilities.is_exact,
                tolerance=capabilities.tolerance,
                definite=capabilities.definite_relations,
            )
    if capabilities.strength == "path_consistent":
        found = _with_the_floor(found, case, not_minimal, answer, capabilities)
    return sorted(found, key=lambda fault: question.asks.index(fault.ask))


def _with_the_floor(
    unsound: list[Fault], case: Case, question: Question, answer: Answer, limits: Capabilities
) -> list[Fault]:
    """Only what is sound is held to the floor: in a history, the steps before the first fault."""
    found = {fault.ask: fault for fault in unsound}
    if "history" in found and (step := found["history"].step):
        question = replace(question, history=question.history[:step])
        asks = [ask for ask in question.asks if ask == "history" or ask not in found]
    else:
        asks = [ask for ask in question.asks if ask not in found]
    if asks:
        too_loose = floor_for(case, limits).faults(replace(question, asks=tuple(asks)), answer)
        found |= {fault.ask: fault for fault in too_loose}
    return list(found.values())


class _GuidedTruth(Truth):
    """The search says where a reply is wrong, so that z3 need only confirm that one place.

    Every fault comes with z3's evidence, and the judging fails if z3 finds none.
    """

    def __init__(self, case: Case, solver: Session, searched: Answer, *, is_shown: bool) -> None:
        super().__init__(case.problem, case.question.context, solver, prove=False)
        self._is_shown = is_shown
        for one in (*searched.network, *searched.windows):
            self._distances[one.source, one.target] = one.ranges
        for pair in searched.relations:
            self._relations[pair.left, pair.right] = pair.relations
            self._relations[pair.right, pair.left] = tuple(CONVERSE[r] for r in pair.relations)
        if "il_sets" in searched.asks:
            self.il_sets = searched.il_sets

    def conflict(
        self, *formulas: Formula, among: Sequence[int] | None = None
    ) -> tuple[int, ...] | None:
        """Evidence that nobody will read need not be minimal."""
        if self._is_shown:
            return super().conflict(*formulas, among=among)
        return None if self.solution(*formulas) is not None else tuple(self.asserted)


def floor_for(case: Case, capabilities: Capabilities) -> Floor:
    """The floor that a path-consistent reasoner with these capabilities is held to."""
    return Floor(case.problem, "relations" in capabilities.only, capabilities.tolerance)

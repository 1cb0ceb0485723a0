"""Has z3 judge an answer, allowing for the looseness and rounding that the reasoner declares."""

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
    """Return the first fault in the answer to each ask. Raise `TooClose` if tolerance excuses it.

    `truth` lets several answers share z3's work. With `searched`, the search's own answer, z3 skips
    whatever agrees with that. `prove` has z3 confirm the oracle's own arithmetic too.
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
        found = _with_looseness_faults(found, case, not_minimal, answer, capabilities)
    return sorted(found, key=lambda fault: question.asks.index(fault.ask))


def _with_looseness_faults(
    unsound: list[Fault], case: Case, question: Question, answer: Answer, limits: Capabilities
) -> list[Fault]:
    """Add the faults of being looser than path consistency, for asks and steps that are sound."""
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
    """A truth that starts from the search's answer, so z3 only confirms where a reply differs.

    Every fault still comes with z3's evidence, and the judging raises if z3 finds none.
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
        """Return constraints that clash. They are minimised only if they will be shown."""
        if self._is_shown:
            return super().conflict(*formulas, among=among)
        return None if self.solution(*formulas) is not None else tuple(self.asserted)


def floor_for(case: Case, capabilities: Capabilities) -> Floor:
    """Return the least that a path-consistent reasoner with these capabilities must find."""
    return Floor(case.problem, "relations" in capabilities.only, capabilities.tolerance)

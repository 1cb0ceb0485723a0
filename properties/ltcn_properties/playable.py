"""Whether a history makes sense to a reasoner: it adds nothing twice, and retracts what is there.

That depends on what the reasoner accepts, which for one that is not exact is not fully known.
"""

from ltcn_oracle import TooClose
from ltcn_oracle.evidence import Dispute
from ltcn_oracle.histories import states
from ltcn_oracle.tolerance import excuse_if_close
from ltcn_oracle.truth import truth_of
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_ref import search
from ltcn_ref.answering.subproblems import answer_about
from ltcn_ref.model import Add, Number, Pop, Push, Question, Retract


def is_playable(case: Case, limits: Capabilities) -> bool:
    """Whether every step is in turn for any right reasoner of this strength."""
    if "history" not in case.question.asks:
        return True
    surely = perhaps = frozenset[int]()
    remembered = []
    for step in case.question.history:
        match step:
            case Add(index):
                if index in perhaps:
                    return False
                if _is_accepted(case, perhaps, index):
                    surely, perhaps = surely | {index}, perhaps | {index}
                elif not limits.is_exact:
                    perhaps |= {index}
            case Retract(index):
                if index not in surely:
                    return False
                surely, perhaps = surely - {index}, perhaps - {index}
            case Push():
                remembered.append((surely, perhaps))
            case Pop():
                surely, perhaps = remembered.pop()
    return True


def _is_accepted(case: Case, asserted: frozenset[int], index: int) -> bool:
    question = Question(("consistent",), context=case.problem.constraints[index].context)
    return bool(answer_about(case.problem, question, asserted | {index}, search.answer).consistent)


def has_close_call(case: Case, tolerance: Number) -> bool:
    """Whether a later step counts on a verdict that the tolerance lets a reasoner get wrong."""
    problem, steps = case.problem, case.question.history
    if not tolerance or "history" not in case.question.asks:
        return False
    with truth_of(problem, case.question.context) as truth:
        moments = list(states(truth, steps))
    for position, (step, asserted, is_accepted) in enumerate(moments):
        if isinstance(step, Add):
            counting_on_it = Retract(step.index) if is_accepted else step
            dispute = Dispute((*asserted, step.index), problem.constraints[step.index].context)
            try:
                if counting_on_it in steps[position + 1 :]:
                    excuse_if_close(problem, dispute, not is_accepted, tolerance)
            except TooClose:
                return True
    return False

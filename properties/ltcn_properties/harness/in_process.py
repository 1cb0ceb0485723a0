"""Running the laws on someone else's implementation."""

from functools import partial
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_properties.corpus import corpus_cases
from ltcn_properties.generation.whole import seeded_case
from ltcn_properties.harness.adapters import Adapter
from ltcn_properties.harness.comparing import read_reply
from ltcn_properties.harness.outcomes import Mishap, Outcome
from ltcn_properties.laws.base import Law, Subject, Violation
from ltcn_properties.verification import Verification
from ltcn_ref.formats.json_messages import request_to_json
from ltcn_ref.model import Answer, Problem, Question, Unsupported


class LawOutcome(NamedTuple):
    """The cases on which a law held, and the first on which it did not, in words."""

    completed: int
    failure: str | None


def _answer(adapter: Adapter, problem: Problem, question: Question) -> Answer:
    try:
        return read_reply(adapter.ask(request_to_json(problem, question)), Case(problem, question))
    except Mishap as mishap:
        raise (Unsupported if mishap.outcome is Outcome.UNSUPPORTED else Violation)(
            str(mishap)
        ) from None


def try_law(law: Law, adapter: Adapter, examples: int, seed: int) -> LawOutcome:
    """Try one law on the corpus and on generated cases, and shrink its first failure."""
    limits = adapter.capabilities
    verification = Verification(
        [Subject(adapter.name, partial(_answer, adapter), limits)], [law.name]
    )
    # One case in five is large; more would make a test suite slow.
    generated = (seeded_case(seed, k, limits, large=k % 5 == 4) for k in range(examples))
    completed = 0
    for case in (*corpus_cases(limits), *generated):
        tally = verification.try_case(case)
        completed += tally.completed.total()
        if tally.undecided:
            return LawOutcome(completed, "A case was left undecided, which is never a pass.")
        if tally.failures:
            return LawOutcome(completed, str(verification.shrunk(tally.failures.values())[0]))
    return LawOutcome(completed, None)

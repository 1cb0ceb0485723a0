"""Running the laws on someone else's reasoner, or on their operations."""

from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import NamedTuple

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.capabilities.paper_promises import inherited_erratum
from ltcn_properties.cases import Case
from ltcn_properties.claims import Violation
from ltcn_properties.generation.corpus import corpus_cases
from ltcn_properties.generation.seeded.cases import seeded_case
from ltcn_properties.laws.hypothesis_runs import ValueRun
from ltcn_properties.laws.law import Law
from ltcn_properties.laws.subjects import Subject
from ltcn_properties.laws.tally import Tally, reason_for
from ltcn_properties.laws.verification import Verification
from ltcn_properties.operations.wrapping import Operations
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.judging.replies import read_reply
from ltcn_properties.subjects.outcomes import NoAnswer, Outcome
from ltcn_ref.model import Answer, Problem, Question, Undecided, Unsupported, budget
from ltcn_ref.protocol import request_to_json

_LARGE_CASE_EVERY = 5
"""More large cases than one in this many would make a test suite slow."""
_MOST_UNDECIDED = 3
"""Each may have taken a whole budget, so after this many the law is given up."""
_ERRATUM_SECONDS = 20
_OPERANDS_AN_EXAMPLE = 3
"""These cost far less than the networks that `--ltcn-examples` counts elsewhere."""


class LawOutcome(NamedTuple):
    """On how many cases a law held; and in words, its first failure or why it is undecided."""

    completed: int
    failure: str | None = None
    undecided: str | None = None


def try_law(law: Law, adapter: Adapter, examples: int, seed: int) -> LawOutcome:
    """Try one law on the corpus and on generated cases, and shrink its first failure."""
    limits = adapter.capabilities
    if law.lacking_in(limits):
        return LawOutcome(0)
    subject = Subject(adapter.name, partial(_answer, adapter), limits, may_be_probed=True)
    verification, tally = Verification([subject], [law.name]), Tally()
    try:
        for case in _cases(limits, examples, seed):
            tally.add(verification.try_case(case))
            if tally.failures or tally.undecided.total() >= _MOST_UNDECIDED:
                break
    except Exception as error:
        tally.reasons[reason_for(error)] += 1
    completed = tally.completed.total()
    if tally.failures:
        failure = verification.shrunk(tally.failures.values())[0]
        erratum = None if limits.follows_paper else _erratum(failure.violation)
        return LawOutcome(completed, f"{failure}\n\n{erratum}" if erratum else str(failure))
    return LawOutcome(completed, undecided="; ".join(sorted(tally.reasons)) or None)


def why_skipped(law: Law, adapter: Adapter) -> str:
    """What would bring in a law that applied to no case."""
    promised = adapter.capabilities
    lacking = law.lacking_in(promised)
    if not lacking and law.needs_exact and promised.tolerance:
        lacking = ["a tolerance of 0"]
    if not lacking and not set(law.asks) & set(promised.asks):
        lacking = [f"the ask {law.asks[0]!r}, or room in a problem for one more constraint"]
    if lacking:
        return f"{law.name} needs {' and '.join(lacking)}"
    return (
        f"{law.name} applies to none of the cases that {adapter.name} takes and answers; "
        "try more --ltcn-examples, higher limits or a shorter 'only'"
    )


def try_operations(law: Law, operations: Operations, examples: int, seed: int) -> LawOutcome:
    """Try one law of the algebra on operands that Hypothesis draws and shrinks."""
    run = ValueRun(law, examples * _OPERANDS_AN_EXAMPLE, seed, operations=operations)
    tally = run.finished()
    completed = tally.completed.total()
    if tally.failed:
        return LawOutcome(completed, tally.wrong_values[law.name])
    if tally.reasons or not completed:
        return LawOutcome(completed, undecided="; ".join(tally.reasons) or "no case was drawn")
    return LawOutcome(completed)


def _cases(limits: Capabilities, examples: int, seed: int) -> Iterator[Case]:
    yield from corpus_cases(limits)
    for index in range(examples):
        yield seeded_case(seed, index, limits, large=(index + 1) % _LARGE_CASE_EVERY == 0)


def _answer(adapter: Adapter, problem: Problem, question: Question) -> Answer:
    try:
        reply = adapter.ask(request_to_json(problem, question))
        return read_reply(reply, Case(problem, question), adapter.capabilities)
    except NoAnswer as no_answer:
        if no_answer.outcome is Outcome.UNSUPPORTED:
            raise Unsupported(str(no_answer)) from None
        raise Violation(str(no_answer)) from None


def _erratum(violation: Violation) -> str | None:
    """What to add to a failure that the paper's own algorithm has too."""
    with suppress(Undecided), budget(_ERRATUM_SECONDS):
        for case in violation.doubted:
            (ask,) = case.question.asks
            sentence = inherited_erratum(case, ask, is_unsound=violation.is_unsound)
            if sentence is None and len(violation.doubted) > 1:
                # Two answers differ, and nothing has shown in which way one is wrong.
                sentence = inherited_erratum(case, ask, is_unsound=True)
            if sentence:
                return sentence
    return None

"""Running one law on a user's reasoner, or on their operations, for the pytest fixtures."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import NamedTuple

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.capabilities.paper_promises import inherited_erratum
from ltcn_properties.cases import Case
from ltcn_properties.claims import Violation, reason_for
from ltcn_properties.generation.corpus import corpus_cases
from ltcn_properties.generation.operands import few_relations
from ltcn_properties.laws.draws import FEW_RELATIONS
from ltcn_properties.laws.law import Law
from ltcn_properties.running.campaign import Plan
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.engines import REFERENCE, Subject
from ltcn_properties.subjects.judging.replies import read_reply
from ltcn_properties.subjects.operations.wrapping import Operations
from ltcn_properties.subjects.outcomes import NoAnswer, Outcome
from ltcn_properties.verifying.loop import Loop
from ltcn_properties.verifying.shards import Task, generated_shards, given_shards
from ltcn_properties.verifying.tally import Finding, Tally, in_order
from ltcn_ref.model import Answer, Problem, Question, Undecided, Unsupported, budget
from ltcn_ref.protocol import request_to_json

_MOST_UNDECIDED = 3
"""Each may have taken a whole budget, so after this many the law is given up."""
_ERRATUM_SECONDS = 20
_SHORT_TIMEOUT = 0.5
"""The seconds to wait for a reply while a case that timed out is shrunk."""
_OPERANDS_AN_EXAMPLE = 3
"""Operands cost far less than the networks that `--ltcn-examples` counts elsewhere."""


class LawOutcome(NamedTuple):
    """The number of cases on which a law held, and in words its failure or why it is undecided."""

    completed: int
    failure: str | None = None
    undecided: str | None = None


def try_law(law: Law, adapter: Adapter, examples: int, seed: int) -> LawOutcome:
    """Try a law on the corpus and on seeded cases, and shrink its first failure."""
    limits = adapter.capabilities
    if law.lacking_in(limits):
        return LawOutcome(0)
    subject = Subject(adapter.name, partial(_answer, adapter), limits, is_external=True)
    plan = Plan(examples=examples, seed=seed)
    tally, failure = _first_failure(law, subject, corpus_cases(limits), plan, by_hypothesis=False)
    if failure is None or failure.violation is None:
        return _outcome(tally)
    if failure.violation.is_time_out:
        return _outcome(tally, str(_shrunk_time_out(failure, subject, adapter)))
    failure = Loop().shrunk(failure, [subject])
    if not limits.follows_paper and (erratum := _erratum(failure)):
        return _outcome(tally, f"{failure}\n\n{erratum}")
    return _outcome(tally, str(failure))


def try_operations(law: Law, operations: Operations, examples: int, seed: int) -> LawOutcome:
    """Try a law of the algebra on operands that Hypothesis draws, and shrink its first failure."""
    limits = Capabilities(features=("rational", *operations.features))
    subject = replace(REFERENCE, capabilities=limits, apply=operations.apply)
    fixed = few_relations() if law.draws is FEW_RELATIONS else []
    plan = Plan(examples=examples * _OPERANDS_AN_EXAMPLE, seed=seed)
    tally, failure = _first_failure(law, subject, fixed, plan, by_hypothesis=True)
    if failure:
        return _outcome(tally, str(Loop().shrunk(failure, [subject])))
    if not tally.cases and not tally.reasons:
        return LawOutcome(0, undecided="no case was drawn")
    return _outcome(tally)


def _first_failure(
    law: Law, subject: Subject, fixed: Iterable[object], plan: Plan, *, by_hypothesis: bool
) -> tuple[Tally, Finding | None]:
    """Try a law on some fixed cases and then on generated ones, until it fails."""
    try:
        shards = chain(
            given_shards([law.name], [subject], list(fixed)),
            generated_shards([law.name], [subject], plan, by_hypothesis=by_hypothesis),
        )
        tally = Loop().run_until_it_fails(shards, _MOST_UNDECIDED)
    except Exception as error:
        # An error in our generators is not the user's failure.
        tally = Tally()
        tally.reasons[reason_for(error)] += 1
    return tally, in_order(tally.findings.values())[0] if tally.failed else None


def _outcome(tally: Tally, failure: str | None = None) -> LawOutcome:
    if failure:
        return LawOutcome(tally.held.total(), failure)
    return LawOutcome(tally.held.total(), undecided="; ".join(sorted(tally.reasons)) or None)


def _shrunk_time_out(failure: Finding, subject: Subject, adapter: Adapter) -> Finding:
    """Shrink with a short time-out, and keep the result if it fails with the real one too."""
    with adapter.waiting_at_most(_SHORT_TIMEOUT):
        small = Loop().shrunk(failure, [subject])
    again = Loop().run(Task(small.case, [failure.law], [subject], every_update=False))
    return in_order(again.findings.values())[0] if again.failed else failure


def why_skipped(law: Law, adapter: Adapter) -> str:
    """Return what the user could change for a law that applied to no case to apply."""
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


def _answer(adapter: Adapter, problem: Problem, question: Question) -> Answer:
    try:
        reply = adapter.ask(request_to_json(problem, question))
        return read_reply(reply, Case(problem, question), adapter.capabilities)
    except NoAnswer as no_answer:
        if no_answer.outcome is Outcome.UNSUPPORTED:
            raise Unsupported(str(no_answer)) from None
        is_time_out = no_answer.outcome is Outcome.TIMED_OUT
        raise Violation(str(no_answer), is_time_out=is_time_out) from None


def _erratum(failure: Finding) -> str | None:
    """Return a sentence that names the erratum, if the paper's algorithm fails this case too."""
    violation = failure.violation
    assert violation is not None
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

"""Putting one case to an implementation, and judging the reply."""

import re
import zlib
from dataclasses import replace

from ltcn_oracle import Fault, TooClose
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.capabilities.paper_promises import is_excused
from ltcn_properties.cases import Case
from ltcn_properties.conformance.adapters import Adapter
from ltcn_properties.conformance.judging.agreement import left_in_doubt, search_answer
from ltcn_properties.conformance.judging.replies import read_reply
from ltcn_properties.conformance.judging.tightness import measured
from ltcn_properties.conformance.judging.verdicts import faults_of
from ltcn_properties.conformance.outcomes import NoAnswer, Outcome, Result
from ltcn_ref.formats.json.syntax import dump_json
from ltcn_ref.model import Answer, Undecided, budget
from ltcn_ref.protocol import request_to_json

TRUTH_SECONDS = 60
CONFIRMED_ONE_IN = 10
"""Of the replies that pass by agreeing with the search, z3 judges one in this many."""
_SEARCH_SECONDS = 2
_EXCEPTION_NAME = re.compile(r"\b\w*(?:Error|Exception)\b")


def try_case(adapter: Adapter, case: Case, *, sample: bool = False, prove: bool = False) -> Result:
    """How a case turns out. Whatever is called wrong, z3 has shown to be.

    With `sample`, z3 also judges a share of what the search passes. With `prove`, it confirms the
    oracle's own arithmetic too, which is slow, and is kept for what will be shown.
    """
    result, answer = put(adapter, case)
    if answer is None:
        return result
    try:
        with budget(TRUTH_SECONDS):
            is_sampled = sample and _is_sampled(case)
            return _judged(result, answer, adapter.capabilities, is_sampled, prove)
    except TooClose as excuse:
        return Result(case, Outcome.TOO_CLOSE, str(excuse))
    except Undecided as error:
        return Result(case, Outcome.UNDECIDED, str(error))
    except Exception as error:
        return Result(case, Outcome.UNDECIDED, f"a fault of ours; please report it: {error!r}")


def put(adapter: Adapter, case: Case) -> tuple[Result, Answer | None]:
    """Send a case and read the reply, without judging it. With no answer, the result says why."""
    reply = None
    try:
        reply = adapter.ask(request_to_json(*case))
        answer = read_reply(reply, case, adapter.capabilities.tolerance)
    except NoAnswer as trouble:
        log = trouble.log or adapter.log()
        result = Result(case, trouble.outcome, trouble.detail, reply=reply, log=log)
        return replace(result, line=adapter.last_line, exception=_exception_in(trouble)), None
    log = adapter.log()
    return Result(case, Outcome.PASSED, reply=reply, log=log, line=adapter.last_line), answer


def _exception_in(trouble: NoAnswer) -> str:
    """Two crashes with different exceptions are different faults."""
    names = []
    if trouble.outcome is Outcome.ERROR:
        names = _EXCEPTION_NAME.findall(trouble.detail)[:1]
    elif trouble.outcome is Outcome.CRASHED:
        names = _EXCEPTION_NAME.findall(trouble.log)[-1:]
    return "".join(names)


def _is_sampled(case: Case) -> bool:
    """Decided by the case alone, so that the sample is the same with any number of jobs."""
    return zlib.crc32(dump_json(request_to_json(*case)).encode()) % CONFIRMED_ONE_IN == 0


def _judged(
    result: Result, answer: Answer, limits: Capabilities, is_sampled: bool, prove: bool
) -> Result:
    case, searched = result.case, _searched(result.case)
    faults = faults_of(case, answer, limits, searched=searched, prove=prove)
    if faults and limits.follows_paper:
        faults = [fault for fault in faults if not is_excused(case, answer, fault)]
        if not faults:
            return Result(case, Outcome.AS_THE_PAPER)
    if faults:
        return _wrong(result, faults)
    passed = Result(case, Outcome.PASSED)
    if not limits.is_exact:
        passed = replace(passed, tightness=measured(case, answer, searched))
    if is_sampled and searched is not None:
        return replace(passed, is_confirmed=_confirm(case, answer, searched, limits))
    return passed


def _searched(case: Case) -> Answer | None:
    try:
        with budget(_SEARCH_SECONDS):
            return search_answer(case)
    except Undecided:
        return None


def _confirm(case: Case, answer: Answer, searched: Answer, limits: Capabilities) -> bool:
    """Have z3 judge what the search has passed. False if the search had passed nothing."""
    if left_in_doubt(case, answer, searched, may_be_looser=not limits.is_exact) == case.question:
        return False
    for fault in faults_of(case, answer, limits, prove=False):
        raise Undecided(f"a fault of ours: the search and z3 disagree on {fault}\n{case}")
    return True


def _wrong(result: Result, faults: list[Fault]) -> Result:
    first, *others = (
        replace(
            result,
            outcome=Outcome.WRONG,
            summary=fault.summary,
            ask=fault.ask,
            evidence=fault.evidence,
            is_unsound=fault.is_unsound,
            difference=fault.difference,
            dispute=fault.dispute,
        )
        for fault in faults
    )
    # After a wrong verdict, all else is wrong for the same reason.
    return first if first.ask == "consistent" else replace(first, others=tuple(others))

"""Sends one case to an implementation, and judges the reply."""

import json
import re
import zlib
from dataclasses import replace

from ltcn_oracle import Fault, TooClose
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.capabilities.paper_promises import is_excused
from ltcn_properties.cases import Case
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.judging.agreement import search_answer
from ltcn_properties.subjects.judging.replies import InvertedRange, read_reply
from ltcn_properties.subjects.judging.tightness import measured
from ltcn_properties.subjects.judging.verdicts import faults_of
from ltcn_properties.subjects.outcomes import NoAnswer, Outcome, Result
from ltcn_ref.model import Answer, Undecided, budget
from ltcn_ref.protocol import request_to_json

TRUTH_SECONDS = 60
CONFIRMED_ONE_IN = 10
"""Of the replies that pass by agreeing with the search, z3 judges one in this many."""
_SEARCH_SECONDS = 2
_EXCEPTION_NAME = re.compile(r"\b\w*(?:Error|Exception)\b")


def try_case(
    adapter: Adapter,
    case: Case,
    *,
    sample: bool = False,
    prove: bool = False,
    seconds: float = TRUTH_SECONDS,
) -> Result:
    """Send a case and return its result. A reply is called wrong only once z3 has shown it to be.

    With `sample`, z3 also judges a share of the replies that agree with the search. With `prove`,
    z3 works out the whole answer to a small case and confirms the oracle's own arithmetic, which is
    slow, so it is kept for failures that will be shown. `seconds` limits our time for judging.
    """
    result, answer = put(adapter, case)
    if answer is None:
        return result
    try:
        with budget(seconds):
            is_sampled = sample and _is_sampled(case)
            judged = _judged(result, answer, adapter.capabilities, is_sampled, prove)
    except TooClose as excuse:
        judged = Result(case, Outcome.TOO_CLOSE, str(excuse))
    except Undecided as error:
        judged = Result(case, Outcome.UNDECIDED, str(error))
    except Exception as error:
        judged = Result(case, Outcome.UNDECIDED, f"a fault of ours; please report it: {error!r}")
    return replace(judged, seconds=result.seconds)


def put(adapter: Adapter, case: Case) -> tuple[Result, Answer | None]:
    """Send a case and read the reply, without judging it. With no answer, the result says why."""
    request, reply, answer = request_to_json(*case), None, None
    result = Result(case, Outcome.PASSED)
    try:
        reply = adapter.ask(request)
        answer = read_reply(reply, case, adapter.capabilities)
    except InvertedRange as inverted:
        answer = inverted.answer
        result = Result(case, Outcome.WRONG, inverted.detail, inverted.ask, is_unsound=True)
    except NoAnswer as trouble:
        exception = _exception_in(trouble)
        result = Result(case, trouble.outcome, trouble.detail, log=trouble.log, exception=exception)
        result = replace(result, hit_a_limit=trouble.hit_a_limit)
    log, line, seconds = result.log or adapter.log(), adapter.last_line, adapter.last_seconds
    return replace(result, reply=reply, log=log, line=line, seconds=seconds), answer


def _exception_in(trouble: NoAnswer) -> str:
    """Return the name of the exception that a crash or an error reports, or ""."""
    names = []
    if trouble.outcome is Outcome.ERROR:
        names = _EXCEPTION_NAME.findall(trouble.detail)[:1]
    elif trouble.outcome is Outcome.CRASHED:
        names = _EXCEPTION_NAME.findall(trouble.log)[-1:]
    return "".join(names)


def _is_sampled(case: Case) -> bool:
    """Return whether z3 judges this case too. A hash decides, so `--jobs` makes no difference."""
    return zlib.crc32(json.dumps(request_to_json(*case)).encode()) % CONFIRMED_ONE_IN == 0


def _judged(
    result: Result, answer: Answer, limits: Capabilities, is_sampled: bool, prove: bool
) -> Result:
    case, searched = result.case, _searched(result.case)
    faults = faults_of(case, answer, limits, searched=searched, prove=prove)
    unexcused = [f for f in faults if not (limits.follows_paper and is_excused(case, answer, f))]
    if result.outcome is Outcome.WRONG:
        # The reply had an inverted range. Report that, unless its verdict or history is wrong.
        earlier = [
            f for f in unexcused if f.ask == "consistent" or f.ask == result.ask == "history"
        ]
        others = [f for f in unexcused if f.ask not in ("consistent", result.ask)]
        unexcused = [*(earlier or [Fault(result.ask, result.summary)]), *others]
    if unexcused:
        return _wrong(result, unexcused)
    if faults:
        return Result(case, Outcome.AS_THE_PAPER)
    passed = Result(case, Outcome.PASSED, has_solution=searched.consistent if searched else None)
    if not limits.is_exact:
        passed = replace(passed, tightness=measured(case, answer, searched))
    if is_sampled and searched is not None:
        if missed := faults_of(case, answer, limits, prove=False):
            raise Undecided(f"a fault of ours: the search and z3 disagree on {missed[0]}\n{case}")
        return replace(passed, is_confirmed=True)
    return passed


def _searched(case: Case) -> Answer | None:
    """Return the search's answer, or `None` if it takes so long that z3 is likely to be quicker."""
    if case.is_large:
        return search_answer(case)
    try:
        with budget(_SEARCH_SECONDS):
            return search_answer(case)
    except Undecided:
        return None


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
            step=fault.step,
        )
        for fault in faults
    )
    # After a wrong verdict, all else is wrong for the same reason.
    return first if first.ask == "consistent" else replace(first, others=tuple(others))

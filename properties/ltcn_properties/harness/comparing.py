"""Putting one case to an implementation, and judging the reply."""

from dataclasses import replace

from ltcn_oracle import judge
from ltcn_properties.cases import Case
from ltcn_properties.harness.adapters import Adapter
from ltcn_properties.harness.outcomes import Mishap, Outcome, Result
from ltcn_ref import search
from ltcn_ref.formats.json_messages import answer_from_json, request_to_json
from ltcn_ref.formats.json_values import Json
from ltcn_ref.model import Answer, InputError, Undecided, budget
from ltcn_ref.model.questions import sorted_sets

TRUTH_SECONDS = 60
_SEARCH_SECONDS = 2
_ONE_RIGHT_FORM = ("consistent", "network", "il_sets", "relations", "queries", "accepted")


def read_reply(reply: Json, case: Case) -> Answer:
    """The answer in a reply. Anything else raises `Mishap`."""
    for key, outcome in (("error", Outcome.ERROR), ("unsupported", Outcome.UNSUPPORTED)):
        if reply.get(key) is not None:
            raise Mishap(outcome, str(reply[key])[:2000])
    try:
        return answer_from_json(reply, case.question.asks)
    except InputError as error:
        raise Mishap(Outcome.PROTOCOL, f"its reply is malformed: {error}") from None


def try_case(adapter: Adapter, case: Case) -> Result:
    """How a case turns out. Whatever is called wrong, z3 has shown to be."""
    reply = None
    try:
        reply = adapter.ask(request_to_json(*case))
        answer = read_reply(reply, case)
        with budget(TRUTH_SECONDS):
            doubted = replace(case.question, asks=_doubted(case, answer))
            approximate = adapter.capabilities.approximate
            found = (
                judge(case.problem, doubted, answer, approximate=approximate)
                if doubted.asks
                else []
            )
    except Mishap as mishap:
        log = mishap.log or adapter.log()
        return Result(case, mishap.outcome, mishap.detail, reply=reply, log=log)
    except Undecided as error:
        return Result(case, Outcome.UNDECIDED, str(error))
    if not found:
        return Result(case, Outcome.PASSED)
    fault = found[0]
    wrong = Result(case, Outcome.WRONG, fault.summary, fault.ask, fault.evidence, reply)
    return replace(wrong, log=adapter.log(), is_unsound=fault.is_unsound)


def _doubted(case: Case, answer: Answer) -> tuple[str, ...]:
    """The asks left for z3. An answer that is the search's own needs no second look."""
    asks = case.question.asks
    comparable = tuple(ask for ask in asks if ask in _ONE_RIGHT_FORM)
    try:
        with budget(_SEARCH_SECONDS):
            ours = search.answer(case.problem, replace(case.question, asks=comparable))
    except Undecided:
        return asks
    theirs = replace(answer, il_sets=sorted_sets(answer.il_sets))
    return tuple(a for a in asks if a not in comparable or getattr(ours, a) != getattr(theirs, a))

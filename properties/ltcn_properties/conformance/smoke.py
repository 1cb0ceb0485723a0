"""`ltcn check --smoke`: tries the protocol on a new adapter, showing every line and mistake."""

from collections.abc import Callable
from dataclasses import replace

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.capabilities.restrictions import distinct_ends
from ltcn_properties.cases import Case
from ltcn_properties.conformance.checking import no_greeting
from ltcn_properties.conformance.shards import may_be_sent
from ltcn_properties.generation.corpus import corpus_cases
from ltcn_properties.generation.seeded.cases import seeded_case
from ltcn_properties.subjects.adapters import FLUSH_HINT, Command
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_properties.subjects.outcomes import NoAnswer, Outcome

_DISTANCES = '[{"from": "a", "to": "b", "in": [{"ge": 1, "lt": 2}]}]'
_EXAMPLE_REPLIES = {
    "consistent": "true",
    "solution": '{"a": 0, "b": "3/2"} or null',
    "network": _DISTANCES,
    "il_sets": '[["R1", "R2"]]',
    "relations": '[{"left": "A", "right": "B", "allen": ["b", "m"]}]',
    "labeled": '[{"from": "a", "to": "b", "elements": [{"range": {"ge": 1}, "labels": ["R1"]}]}]',
    "queries": "[true, false]",
    "conflict": "[0, 2] or null",
    "accepted": "[true, false]",
    "windows": _DISTANCES,
    "core": "[0, 2] or null",
    "history": '[true, null, {"consistent": true}]',
}
_TRIES = 12
"""The most cases to send for one ask, since an adapter may decline some."""


def smoke_test(adapter: Command, say: Callable[[str], None]) -> bool:
    """Greet, send one easy case for each ask, and end the input. Return whether all went well."""
    adapter.on_line = lambda arrow, line: say(f"{arrow} {line}")
    with adapter:
        try:
            adapter.greet()
        except NoAnswer as trouble:
            say(no_greeting(trouble))
            say('The reply to {"hello": 1} is one line, such as:')
            say('{"hello": 1, "name": "mine", "asks": ["consistent"], "features": ["rational"]}')
            return False
        if not all(_try_ask(adapter, ask, say) for ask in adapter.capabilities.asks):
            return False
        if adapter.close() is None:
            say("It went on after its input ended. The end of input should end an adapter.")
            return False
    say("The protocol works. Now run the same command without --smoke.")
    return True


def _try_ask(adapter: Command, ask: str, say: Callable[[str], None]) -> bool:
    cases = _easy_cases(adapter.capabilities, ask)
    if not cases:
        say(f"Its limits leave no case for {ask}.")
        return False
    for case in cases:
        result = try_case(adapter, case)
        if result.outcome is not Outcome.UNSUPPORTED:
            break
    if result.outcome in (Outcome.PASSED, Outcome.TOO_CLOSE, Outcome.AS_THE_PAPER):
        return True
    for text in filter(None, [f"{result.outcome}: {result.summary}", result.evidence, result.log]):
        say(text)
    if result.outcome is Outcome.UNSUPPORTED:
        say(f'It declined all {len(cases)} cases. Narrow its greeting with "features" and "only".')
    elif result.outcome is Outcome.PROTOCOL:
        say(f'A reply is one line, such as: {{"id": 1, "{ask}": {_EXAMPLE_REPLIES[ask]}}}')
    elif result.outcome is Outcome.TIMED_OUT and ask == next(iter(adapter.capabilities.asks)):
        say(FLUSH_HINT)
    return False


def _easy_cases(limits: Capabilities, ask: str) -> list[Case]:
    """Return small cases for one ask. Those whose right reply is empty come last."""
    if ask != "history":
        limits = replace(limits, asks=(ask,), steps=())
    generated = [seeded_case(0, index, limits, large=False) for index in range(_TRIES)]
    cases = [
        Case(problem, replace(question, asks=(ask,)))
        for problem, question in (*corpus_cases(limits), *generated)
        if ask in question.asks
    ]

    def is_trivial(case: Case) -> tuple[bool, bool]:
        problem, question = case
        is_empty = (
            not problem.constraints
            or (ask == "queries" and not question.queries)
            or (ask == "relations" and len(problem.intervals) < 2)
        )
        return is_empty, not distinct_ends(case)

    return sorted((case for case in cases if may_be_sent(case, limits)), key=is_trivial)[:_TRIES]

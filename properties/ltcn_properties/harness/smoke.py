"""A first conversation with a new adapter, with every line shown and every mistake explained."""

from collections.abc import Callable
from dataclasses import replace

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.corpus import corpus_cases
from ltcn_properties.harness.adapters import Command
from ltcn_properties.harness.comparing import try_case
from ltcn_properties.harness.outcomes import Mishap, Outcome

_SHAPES = {
    "consistent": "true",
    "solution": '{"a": 0, "b": "3/2"} or null',
    "network": '[{"from": "a", "to": "b", "in": [{"ge": 1, "lt": 2}]}]',
    "il_sets": '[["R1", "R2"]]',
    "relations": '[{"left": "A", "right": "B", "allen": ["b", "m"]}]',
    "labeled": '[{"from": "a", "to": "b", "elements": [{"range": {"ge": 1}, "labels": ["R1"]}]}]',
    "queries": "[true, false]",
    "conflict": "[0, 2] or null",
    "accepted": "[true, false]",
}


def smoke_test(adapter: Command, say: Callable[[str], None]) -> bool:
    """Greet, put one easy case for each ask, and end the input. True if all went well."""
    adapter.on_line = lambda arrow, line: say(f"{arrow} {line}")
    with adapter:
        try:
            adapter.greet()
        except Mishap as mishap:
            say(f"No greeting: {mishap}")
            say('The reply to {"hello": 1} is one line, such as:')
            say('{"hello": 1, "name": "mine", "asks": ["consistent"], "features": ["rational"]}')
            return False
        adapter_is_fine = all(_try_ask(adapter, ask, say) for ask in adapter.capabilities.asks)
        if adapter_is_fine and adapter.close() is None:
            say("It went on after its input ended. The end of input should end an adapter.")
            return False
    if adapter_is_fine:
        say("The protocol works. Now run the same command without --smoke.")
    return adapter_is_fine


def _try_ask(adapter: Command, ask: str, say: Callable[[str], None]) -> bool:
    limits: Capabilities = replace(adapter.capabilities, asks=(ask,))
    cases = corpus_cases(limits)
    telling = (
        case
        for case in cases
        if case.problem.constraints
        and (ask != "queries" or case.question.queries)
        and (ask != "relations" or len(case.problem.intervals) > 1)
    )
    if (case := next(telling, cases[0] if cases else None)) is None:
        say(f"Its limits leave no case for {ask}.")
        return False
    result = try_case(adapter, case)
    if result.outcome is not Outcome.PASSED:
        say(
            "\n".join(
                filter(None, [f"{result.outcome}: {result.summary}", result.evidence, result.log])
            )
        )
    if result.outcome is Outcome.PROTOCOL:
        say(f'A reply is one line, such as: {{"id": 1, "{ask}": {_SHAPES[ask]}}}')
    return result.outcome is Outcome.PASSED

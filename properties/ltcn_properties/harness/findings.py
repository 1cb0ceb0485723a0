"""From a failing case to something to show: confirmed, shrunk, and set beside the truth."""

from dataclasses import replace

import ltcn_oracle
from ltcn_properties.cases import Case
from ltcn_properties.harness.adapters import Adapter
from ltcn_properties.harness.comparing import TRUTH_SECONDS, try_case
from ltcn_properties.harness.outcomes import Outcome, Result
from ltcn_properties.harness.report import Finding
from ltcn_properties.shrinking import shrink
from ltcn_ref.formats.json_messages import answer_to_json
from ltcn_ref.model import Undecided, budget


def afresh(adapter: Adapter, case: Case) -> Result:
    """How a case turns out when it is the first that the implementation sees."""
    adapter.reset()
    return try_case(adapter, case)


def shrunk(adapter: Adapter, first: Result, seconds: float) -> Result:
    """The smallest case found that fails in the same way, even on a fresh start."""
    again = afresh(adapter, first.case)
    if not again.outcome.is_failure:
        return _flaky(first)

    def still_fails(case: Case) -> bool:
        return adapter.capabilities.allows(case) and try_case(adapter, case).sort == again.sort

    smallest = shrink(first.case, still_fails, seconds=seconds)
    final = afresh(adapter, smallest) if smallest != first.case else again
    if final.sort != again.sort:
        return again if afresh(adapter, first.case).sort == again.sort else _flaky(first)
    return final


def _flaky(result: Result) -> Result:
    summary = (
        f"it failed this case once ({result.outcome}: {result.summary}), but not on a fresh start"
    )
    return replace(result, outcome=Outcome.FLAKY, summary=summary, ask="", is_unsound=False)


def with_truth(result: Result) -> Finding:
    """A failure with z3's answer beside it."""
    try:
        with budget(TRUTH_SECONDS):
            return Finding(result, answer_to_json(ltcn_oracle.answer(*result.case)))
    except Undecided:
        return Finding(result, None)

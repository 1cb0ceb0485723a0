"""Resends a failing case without one of its properties (`triggers`), to see if it still fails."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ltcn_properties.cases import Case
from ltcn_properties.conformance.shards import may_be_sent
from ltcn_properties.conformance.triage.reducing import Reduced, afresh
from ltcn_properties.conformance.triage.rewrites import with_half_the_labels
from ltcn_properties.conformance.triage.triggers import (
    EARLIER_REQUESTS,
    SIZE_TRIGGERS,
    TRIGGERS,
    triggers_in,
    without_trigger,
)
from ltcn_properties.shrinking.removals import with_problem, with_question
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.judging.comparing import put, try_case
from ltcn_properties.subjects.outcomes import Outcome, Result
from ltcn_ref.model import InputError

_TRIED_ON_LARGE_CASES = ("strict", "retract", "push")
_FEW_LABELS = 8
"""So few labels are no reason for a time-out."""
_QUICK_REPLY = 0.1
"""As a share of the time-out."""


class Experiments:
    """Runs experiments on one implementation."""

    def __init__(self, adapter: Adapter) -> None:
        self._adapter = adapter
        self._keeps_state = False
        """Whether one request has been seen to affect another. Then each gets a fresh start."""

    def with_needs(self, found: Reduced) -> Reduced:
        """Return a shrunk failure with its `needs`: the triggers without which it passes."""
        failure = found.result
        self._keeps_state |= found.keeps_state or bool(failure.earlier)
        if failure.outcome is Outcome.FLAKY:
            return found
        if failure.earlier:
            return found._replace(needs=frozenset({EARLIER_REQUESTS}))
        if failure.outcome is Outcome.TIMED_OUT:
            # Any rewrite may change the running time, so it would not show a cause.
            return found._replace(labels_in_time=self._labels_answered_in_time(failure.case))
        needs = set[str]()
        if failure.threshold or not found.shortfall:
            # Shrinking was the experiment: it tried smaller cases, and they passed.
            needs |= triggers_in(failure.case) & SIZE_TRIGGERS.keys()
        for trigger in _TRIED_ON_LARGE_CASES if failure.case.is_large else TRIGGERS:
            if (other := self._without(failure.case, trigger)) is None:
                continue
            # A fault in an algorithm may show in only some orders of the same input.
            results = [self._result_like(failure, case) for case in self._in_three_orders(other)]
            if all(one.outcome is Outcome.PASSED for one in results):
                needs.add(trigger)
            elif still_failing := [one for one in results if one.outcome is failure.outcome]:
                # Go on without it. Otherwise two triggers that each suffice would both be missed.
                failure = still_failing[0]
        return found._replace(needs=frozenset(needs & triggers_in(found.result.case)))

    def retry(self, failure: Result, needs: frozenset[str]) -> Result | None:
        """Send a failure again without each of the `needs` of another failure.

        Return `None` if it passes every time, so that the other failure explains it. Return the
        rewritten case's failure if one still fails, and the failure itself if nothing was learnt.
        """
        if EARLIER_REQUESTS in needs:
            is_explained = afresh(self._adapter, failure.case).outcome is Outcome.PASSED
            return None if is_explained else failure
        case = _up_to_the_wrong_step(failure)
        if not needs or not needs <= triggers_in(case) or not self._is_repeatable(failure):
            return failure
        is_explained = True
        for trigger in sorted(needs):
            other = self._without(case, trigger)
            result = other and self._result_like(failure, other)
            if result and result.outcome is failure.outcome:
                return replace(result, threshold=failure.threshold)
            if not result or result.outcome is not Outcome.PASSED:
                is_explained = False
        return None if is_explained else failure

    def _is_repeatable(self, failure: Result) -> bool:
        """Return whether the unchanged case fails again. If not, a rewrite proves nothing."""
        if self._keeps_state:
            self._adapter.reset()
        again, _ = put(self._adapter, failure.case)
        if failure.outcome is not Outcome.WRONG:
            return again.outcome is failure.outcome
        return (again.reply or {}).get(failure.ask) == (failure.reply or {}).get(failure.ask)

    def _without(self, case: Case, trigger: str) -> Case | None:
        other = without_trigger(case, trigger)
        return other if other and may_be_sent(other, self._adapter.capabilities) else None

    def _result_like(self, failure: Result, case: Case) -> Result:
        """Send a case. Of several wrong answers, return the one to the same ask as `failure`."""
        if self._keeps_state:
            self._adapter.reset()
        results = try_case(self._adapter, case).one_for_each_ask()
        return next((one for one in results if one.ask == failure.ask), results[0])

    def _in_three_orders(self, case: Case) -> Iterator[Case]:
        """Yield the case, then with its points reversed, then with its constraints reversed."""
        problem = case.problem
        yield case
        yield with_problem(case, points=problem.points[::-1], intervals=problem.intervals[::-1])
        if not case.question.history:
            # This fails if a label would then be used before its constraint.
            with suppress(InputError):
                yield with_problem(case, constraints=problem.constraints[::-1])

    def _labels_answered_in_time(self, case: Case) -> int | None:
        """Halve the labels of a case that timed out until the reply is quick. Return how many."""
        with self._adapter.waiting_at_most(_QUICK_REPLY * self._adapter.timeout):
            while case.sizes()["labels"] > _FEW_LABELS:
                case = with_half_the_labels(case)
                if not may_be_sent(case, self._adapter.capabilities):
                    break
                if put(self._adapter, case)[0].outcome is Outcome.PASSED:
                    return case.sizes()["labels"]
        return None


def _up_to_the_wrong_step(failure: Result) -> Case:
    """Return its case without the steps after the first wrong one, which cannot be to blame."""
    if failure.step is None:
        return failure.case
    return with_question(failure.case, history=failure.case.question.history[: failure.step + 1])

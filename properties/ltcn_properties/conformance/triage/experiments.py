"""Small experiments on the implementation, which tell what a failure needs and where it lies."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace

from ltcn_oracle.evidence import Dispute
from ltcn_properties.cases import Case
from ltcn_properties.conformance.shards import may_be_sent
from ltcn_properties.conformance.triage.avoidances import in_rational_time
from ltcn_properties.conformance.triage.changes import reordered
from ltcn_properties.conformance.triage.reducing import Reduced, reduced
from ltcn_properties.conformance.triage.triggers import (
    EARLIER_REQUESTS,
    INCIDENTAL,
    ODD_NAMES,
    OF_ROOM,
    ROUNDING,
    TRIGGERS,
    avoiding,
    may_be_rounding,
    telling,
    triggers_in,
)
from ltcn_properties.shrinking.simplifications import simply_named
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_properties.subjects.outcomes import Outcome, Result
from ltcn_ref.answering.subproblems import keeping
from ltcn_ref.model import (
    Constraint,
    Distance,
    Formula,
    Holds,
    InputError,
    Problem,
    Query,
    Question,
    Range,
)

_COMMON = {"zero", "unbounded", "integer"}
"""Most small cases have these, so they count only where an experiment shows that they do."""
_DETAILS = {"large numbers", "pairs"}
"""Many points or labels bring these with them, although their fault can do without."""
_SECONDS_TO_SHRINK_ANEW = 5


class Experiments:
    """Once a case has been seen to spoil the implementation, each one gets a fresh start."""

    def __init__(self, adapter: Adapter) -> None:
        self._adapter = adapter
        self.spoils = False

    @property
    def asks(self) -> Collection[str]:
        """Those that it answers."""
        return self._adapter.capabilities.asks

    def may_send(self, case: Case) -> bool:
        """Whether its greeting allows a case."""
        return may_be_sent(case, self._adapter.capabilities)

    def without(self, case: Case, triggers: Collection[str]) -> Case | None:
        """Nearly the same case without the triggers, if there is one that may be sent."""
        other = avoiding(case, triggers)
        return other if other and self.may_send(other) else None

    def failure_of(self, case: Case) -> Result | None:
        """How a case fails, if it may be sent and does. A time-out tells too little."""
        if not self.may_send(case):
            return None
        if self.spoils:
            self._adapter.reset()
        result = try_case(self._adapter, case)
        is_failure = result.outcome.is_failure and result.outcome is not Outcome.TIMED_OUT
        return result if is_failure else None

    def with_needs(self, found: Reduced) -> Reduced:
        """A small failure, with the triggers without which it goes away."""
        result = found.result
        self.spoils |= found.spoils or bool(result.earlier)
        if result.outcome is Outcome.FLAKY:
            # It has gone away by itself, so nothing in its case can be blamed.
            return found
        cases = (*result.earlier[-2:], result.case)
        is_tidied = not found.shortfall and not result.case.is_large
        named = {ODD_NAMES} if is_tidied and any(map(_has_odd_names, cases)) else set()
        if result.earlier:
            is_count = len(result.earlier) > 2
            return found._replace(needs=frozenset({EARLIER_REQUESTS, *(() if is_count else named)}))
        present, shown, start = triggers_in(result.case) - {ODD_NAMES}, set(named), result
        can_try = result.outcome is not Outcome.TIMED_OUT
        worth_trying = ["strict", "retract", "push"] if result.case.is_large else TRIGGERS
        for name in worth_trying if can_try else ():
            other = (
                self.without(result.case, [name])
                if name in present & triggers_in(result.case)
                else None
            )
            if other is None:
                continue
            others = [other, *(in_rational_time(result.case) if name == "integer" else ())]
            again = next(filter(None, (self._same_failure(one, result) for one in others)), None)
            if again is None:
                shown.add(name)
                continue
            present -= {name}
            if name in INCIDENTAL:
                result = again
        untried = set(present - shown - _COMMON)
        if result.case.is_large:
            untried = {name for name in untried if TRIGGERS[name].avoided is None}
        if present & OF_ROOM:
            untried -= _DETAILS
        if telling(shown):
            untried -= {"empty range"}
        needs = shown | untried
        if not {"fractions", "large numbers"}.isdisjoint(needs) and may_be_rounding(start.case):
            needs.add(ROUNDING)
        return found._replace(needs=frozenset(needs))

    def cleared(self, found: Reduced, shunned: Collection[str]) -> Reduced:
        """The failure shrunk anew without what a reader would wrongly take for its cause."""
        result = found.result
        spare = (
            triggers_in(result.case).intersection({*shunned, "loop", "empty range"}) - found.needs
        )
        if not spare or result.earlier or found.shortfall or result.case.is_large:
            return found
        other = self.without(result.case, spare)
        if again := other and self._same_failure(other, result):
            smaller = reduced(self._adapter, again, _SECONDS_TO_SHRINK_ANEW, shunned)
            if smaller.result.outcome is result.outcome and not smaller.shortfall:
                return found._replace(result=replace(smaller.result, threshold=result.threshold))
        return found

    def failure_like(self, like: Result, case: Case) -> Result | None:
        """How a case fails in the same ask as another did, if it does."""
        failure = self.failure_of(case)
        for one in (failure, *failure.others) if failure else ():
            if (one.outcome, one.ask) == (like.outcome, like.ask):
                return one
        return None

    def _same_failure(self, case: Case, like: Result) -> Result | None:
        return next(filter(None, (self.failure_like(like, one) for one in reordered(case))), None)

    def failure_in(self, ask: str, failure: Result, shunned: Collection[str] = ()) -> Result | None:
        """How another ask goes wrong too, if it does when it is put the very point of a failure."""
        for probe in _probes(ask, failure):
            # The probe must not fail only because it has what some other fault needs.
            new = triggers_in(probe).intersection(shunned) - triggers_in(failure.case)
            case = self.without(probe, new) if new else probe
            if case and (found := next(filter(None, map(self.failure_of, reordered(case))), None)):
                return found
        return None

    def in_the_plainest_ask(self, failure: Result, shunned: Collection[str]) -> Result | None:
        """The same failure in the ask in which those of one fault shrink most alike.

        That is the verdict. But a reasoner that need not be exact may allow much in a verdict, and
        is held to more on its pairs.
        """
        is_held_to_it = self._adapter.capabilities.is_exact or failure.is_unsound
        plainest = ["consistent"] if is_held_to_it else ["relations", "network"]
        ask = next((one for one in plainest if one in self.asks), failure.ask)
        if failure.ask in ("", ask) or failure.earlier or failure.case.is_large:
            return None
        return self.failure_in(ask, failure, shunned)


def _has_odd_names(case: Case) -> bool:
    """Shrinking ends with simple names, unless those make the failure go away."""
    return simply_named(case) != case


def _probes(ask: str, new: Result) -> Iterator[Case]:
    """Cases on which another ask goes wrong too, if one fault is behind both."""
    problem, question = new.case
    if ask not in ("history", "queries"):
        yield Case(problem, Question((ask,), context=question.context))
    if new.dispute is not None and ask != "history":
        # A reasoner about order alone cannot be told a distance, but it can be told its sign.
        signs = new.dispute._replace(formulas=tuple(map(_sign_of, new.dispute.formulas)))
        for dispute in (new.dispute, signs):
            with suppress(InputError):
                yield Case(_in_dispute(problem, dispute), Question((ask,), context=dispute.context))


def _sign_of(formula: Formula) -> Formula:
    match formula:
        case Distance(source, target, (Range(value, upper),)) if value and value == upper:
            side = Range(0, None, lower_open=True) if value > 0 else Range(None, 0, upper_open=True)
            return Distance(source, target, (side,))
    return formula


def _in_dispute(problem: Problem, dispute: Dispute) -> Problem:
    """The problem that has a solution exactly if what is disputed can hold."""
    said = problem.statements()
    formulas = (said.get(f.label, f) if isinstance(f, Holds) else f for f in dispute.formulas)
    carrier = Question(("queries",), queries=tuple(Query("can", one) for one in formulas))
    kept, carrier = keeping(problem, carrier, dispute.constraints)
    added = (Constraint(query.formula, context=dispute.context) for query in carrier.queries)
    return replace(kept, constraints=(*kept.constraints, *added))

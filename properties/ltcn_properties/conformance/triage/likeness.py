"""Whether small failures have one cause. These are rules of thumb, and `make findings` scores them.

Failures that need the same trigger are alike. Those that need none are alike if they go wrong in
the same answer, or in answers of which one rests on the other.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from ltcn_properties.conformance.outcomes import Outcome, Result, Sort
from ltcn_properties.conformance.triage.experiments import Experiments
from ltcn_properties.conformance.triage.reducing import Reduced
from ltcn_properties.conformance.triage.triggers import (
    EARLIER_REQUESTS,
    OF_SIZE,
    ROUNDING,
    causes,
    telling,
)
from ltcn_ref.model import ALL_ASKS

_TINY = 4
"""Constraints. A fault in how something is read shrinks to so few, and one in an algorithm not."""
_NEVER_BY_CHANCE = {"large numbers", "fractions", "retract", "push", "contexts", "pairs", *OF_SIZE}
_SAME_ANSWER = {"windows": "network", "core": "conflict"}
_WITH_A_DIRECTION = {"consistent", "network", "windows", "relations"}
_ABOUT_PARTS = {"il_sets", "labeled", "conflict", "core"}


@dataclass(frozen=True)
class Likeness:
    """`shunned` are the triggers of the faults so far, which no experiment may bring in."""

    experiments: Experiments
    shunned: Collection[str]

    def shares_a_cause(self, told: Sequence[Reduced], new: Reduced) -> bool:
        """Whether a failure belongs with those of one fault."""
        if any("large numbers" in one.needs and ROUNDING not in one.needs for one in told):
            # Its numbers overflow. Where they look rounded, they just did not shrink far.
            told = [one._replace(needs=one.needs - {ROUNDING}) for one in told]
        return any(self._are_alike(one, new) for one in told)

    def is_of_the_same_answer(self, told: Sequence[Reduced], new: Reduced) -> bool:
        """Where the verdict is right, triggers are mostly just ways to get a certain answer."""
        first, ask = told[0], new.result.ask
        if ask in ("", "consistent", "history") or first.result.sort != new.result.sort:
            return False
        if any(one.result.ask != ask for one in told) or (first.needs | new.needs) & OF_SIZE:
            return False
        shows_in = self.experiments.shows_in
        return not any(shows_in("consistent", one.result, self.shunned) for one in (first, new))

    def _are_alike(self, told: Reduced, new: Reduced) -> bool:
        if told.result.case == new.result.case and told.result.sort == new.result.sort:
            return True
        if Outcome.FLAKY in (told.result.outcome, new.result.outcome):
            # It may well be a fault of state, whose earlier requests were not found.
            other = new if told.result.outcome is Outcome.FLAKY else told
            return other.result.outcome is Outcome.FLAKY or EARLIER_REQUESTS in other.needs
        shared = told.needs & new.needs
        # A fixed margin for strictness shows through fine fractions and through long paths.
        is_margin = (
            "strict" in shared and told.result.sort == new.result.sort and new.result.is_unsound
        )
        # So does a finite infinity through large numbers, and through any distance without an end.
        is_infinity = "unbounded" in shared and causes(told.needs | new.needs) == {"large numbers"}
        if is_margin or is_infinity:
            return True
        ours, theirs = (causes(one.needs) if is_clear(one) else None for one in (told, new))
        if ours and theirs:
            if ours == theirs or ours & theirs & OF_SIZE:
                return True
            return bool(ours & theirs) and self._are_in_one_place(told, new)
        if ours or theirs:
            return _is_unfinished(new if ours else told) and told.result.sort == new.result.sort
        return self._are_in_one_place(told, new)

    def _are_in_one_place(self, told: Reduced, new: Reduced) -> bool:
        first, second = sorted((told.result, new.result), key=lambda one: simplest_first(one.sort))
        if not first.ask:
            return first.exception == second.exception or bool(telling(told.needs & new.needs))
        if not second.ask:
            # An algorithm that has gone astray may as well break down as reply.
            return not (_is_tiny(told) or _is_tiny(new)) or bool(telling(told.needs & new.needs))
        needs = told.needs | new.needs
        if not telling(needs) and "logic" not in needs and _err_differently(first, second):
            return False
        if _SAME_ANSWER.get(first.ask, first.ask) == _SAME_ANSWER.get(second.ask, second.ask):
            return True
        if not telling(needs) and _err_alike(first, second):
            return True
        return self.experiments.shows_in(first.ask, second, self.shunned)


def _err_differently(first: Result, second: Result) -> bool:
    """A misreading errs both ways, and on tiny cases. An algorithm mostly errs in one."""
    largest = max(len(one.case.problem.constraints) for one in (first, second))
    have_directions = {first.ask, second.ask} <= _WITH_A_DIRECTION
    return have_directions and first.is_unsound != second.is_unsound and largest >= _TINY


def _err_alike(first: Result, second: Result) -> bool:
    """Whether two answers that one propagation gives err the same way, on about as much."""
    fewer, more = sorted(len(one.case.problem.constraints) for one in (first, second))
    is_same_way = first.is_unsound == second.is_unsound or second.ask == "solution"
    is_propagated = _ABOUT_PARTS.isdisjoint({first.ask, second.ask})
    return is_propagated and is_same_way and fewer >= max(2, more / 2)


def _is_tiny(found: Reduced) -> bool:
    return len(found.result.case.problem.constraints) <= _TINY


def _is_unfinished(found: Reduced) -> bool:
    return bool(found.shortfall) and not found.result.threshold and not found.result.earlier


def is_clear(found: Reduced) -> bool:
    """Whether what it needs is its cause, and not just what one algorithm happened to trip on."""
    return not _is_unfinished(found) and (_is_tiny(found) or bool(found.needs & _NEVER_BY_CHANCE))


def simplest_first(sort: Sort) -> tuple[int, str]:
    """A wrong verdict is the easiest failure to follow, and the likeliest cause of others."""
    return ALL_ASKS.index(sort.ask) if sort.ask else len(ALL_ASKS), str(sort)

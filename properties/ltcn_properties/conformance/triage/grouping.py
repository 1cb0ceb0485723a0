"""Which of a run's failures have one cause, as far as experiments can tell.

A failure is made small, and we find which `triggers` it needs. Each later failure that has those
is sent again without them. If it then passes, the same fault accounts for it. If not, it shows
another fault, and is made small in its turn.
"""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from time import monotonic

from ltcn_properties.cases import Case
from ltcn_properties.conformance.adapters import Adapter
from ltcn_properties.conformance.outcomes import Outcome, Result, Sort
from ltcn_properties.conformance.triage.experiments import Experiments
from ltcn_properties.conformance.triage.reducing import Reduced, reduced
from ltcn_properties.conformance.triage.triggers import (
    EARLIER_REQUESTS,
    MANY,
    ODD_NAMES,
    ROUNDING,
    causes,
    telling,
    triggers_in,
)
from ltcn_properties.shrinking import size
from ltcn_ref.model import ALL_ASKS

_SECONDS_FOR_ONE = 20
_SECONDS_FOR_ALL = 60
_SECONDS_FOR_A_LARGE_ONE = 8
_RESTARTS_ALLOWED_FOR = 60
"""A crash restarts the implementation at each step of shrinking, so it gets time for this many."""
_MOST_RETRIES = 150
"""After so many, a failure is put down to a fault just for having what that needs."""
_IN_VAIN_FOR_A_SORT, _IN_VAIN_FOR_ALL = 2, 16
"""How many failures may be made small only to show a fault that is known already."""
_TINY = 4
"""Constraints. A fault in how something is read shrinks to so few, and one in an algorithm not."""
_SMALL = 8
_SAME_ANSWER = {"windows": "network", "core": "conflict"}
_NOT_ONE_ANSWER = ("", "consistent", "history")
_WITH_A_DIRECTION = {"consistent", "network", "windows", "relations"}
_OF_SIZE = frozenset({*(f"many {things}" for things in MANY), EARLIER_REQUESTS, ODD_NAMES})


@dataclass(eq=False)
class Group:
    """One fault."""

    members: list[Reduced] = field(default_factory=list)
    """The failure to show, and then others."""
    cases: set[Case] = field(default_factory=set)
    """The failing cases that it accounts for."""
    known: Path | None = None


class Triage:
    """`known_as` tells the failures that have been reported before."""

    def __init__(
        self,
        adapter: Adapter,
        known_as: Callable[[Result], Path | None],
        on_progress: Callable[[str], None],
    ) -> None:
        self._adapter, self._known_as, self._on_progress = adapter, known_as, on_progress
        self._experiments = Experiments(adapter)
        self._restarting = _RESTARTS_ALLOWED_FOR * adapter.startup_seconds
        self._seconds_left = _SECONDS_FOR_ALL + 2 * self._restarting
        self._retries = 0
        self._in_vain = Counter[Sort]()
        self._tried: dict[Sort, set[str]] = {}
        """The triggers of the failures that have been looked into."""
        self._triggers = lru_cache(maxsize=None)(triggers_in)
        self.groups: list[Group] = []
        """What is done stays here if the work is interrupted."""

    @property
    def needs(self) -> frozenset[str]:
        """All the telling triggers that the faults so far need."""
        return telling({name for g in self.groups for member in g.members for name in member.needs})

    def expect(self, path: Path, failure: Result) -> None:
        """Take in a known failure, so that whatever has the same cause is known too."""
        found = self._experiments.with_needs(Reduced(failure))
        self.groups.append(Group([found], {failure.case}, path))

    def sort_out(self, failures: Sequence[Result], listed: Collection[Case] = ()) -> None:
        """Find the faults behind some failures. Those of the `listed` cases are all kept."""
        by_sort: dict[Sort, list[Result]] = {}
        for failure in sorted(failures, key=lambda one: size(one.case)[1:]):
            for one in (failure, *failure.others):
                if not self._known_as(one):
                    by_sort.setdefault(one.sort, []).append(replace(one, others=()))
        ordered = [by_sort[sort] for sort in sorted(by_sort, key=_simplest_first)]
        # Every sort gets its turn before any gets a second one.
        for first, *_ in ordered:
            if first.sort not in self._tried or first.case in listed:
                self._look_into(first, first.case, is_listed=first.case in listed)
            else:
                self.take(first)
        for _, *others in ordered:
            for failure in others:
                if failure.case in listed:
                    self._look_into(failure, failure.case, is_listed=True)
                else:
                    self.take(failure)

    def tidy(self) -> None:
        """See that the case which stands for a fault shows that fault alone."""
        for group in self.groups:
            if not group.known and not group.members[0].is_listed:
                group.members[0] = self._experiments.cleared(group.members[0], self.needs)

    def take(self, failure: Result) -> None:
        """Put one more failure down to a fault, which may be a new one."""
        started, left = monotonic(), self._seconds_left
        unexplained = self._unexplained(failure)
        if unexplained is None:
            pass
        elif self._is_worth_a_look(unexplained):
            self._look_into(unexplained, failure.case)
        else:
            self._likeliest(unexplained).cases.add(failure.case)
        self._seconds_left = left - (monotonic() - started)

    def explains(self, failure: Result) -> bool:
        """Whether a fault so far accounts for a failure of the ladder."""
        self._retries = 0
        if self._known_as(failure) or self._unexplained(failure) is None:
            return True
        if self._in_vain[failure.sort] < 2 * _IN_VAIN_FOR_A_SORT + 1:
            return False
        self._likeliest(failure).cases.add(failure.case)
        return True

    def take_from_the_ladder(self, failure: Result) -> None:
        """As `take`, but with time of its own."""
        self._seconds_left = max(self._seconds_left, _SECONDS_FOR_A_LARGE_ONE + self._restarting)
        if not self._known_as(failure) and self._unexplained(failure) is not None:
            self._look_into(failure, failure.case)

    def _unexplained(self, failure: Result) -> Result | None:
        """What is left of a failure without the faults so far. If nothing, one is credited."""
        suspects = {g: needs for g in self.groups if (needs := self._suspected(g, failure))}
        if not suspects:
            return failure
        can_retry = self._retries < _MOST_RETRIES and self._seconds_left > 0
        case, culprit = failure.case, next(iter(suspects))
        for culprit, needs in suspects.items() if can_retry else ():
            other = self._experiments.without(case, needs)
            if other is None and self._has_news(failure):
                return failure
            if other is None:
                break
            self._retries += 1
            again = self._experiments.failure_of(case := other)
            still = (
                [one for one in (again, *again.others) if one.ask == failure.ask] if again else []
            )
            if not still:
                break
            if culprit is list(suspects)[-1]:
                return replace(still[0], others=())
        culprit.cases.add(failure.case)
        return None

    def _suspected(self, group: Group, failure: Result) -> frozenset[str]:
        """What one of a group's failures needs, if this one has it all."""
        present, sizes = self._triggers(failure.case) | {ODD_NAMES}, failure.case.sizes()
        for member in group.members:
            needs, theirs = member.needs - {ROUNDING}, member.result
            # A wrong verdict spoils every answer, and a limit may show in any way.
            is_alike = theirs.ask in ("consistent", failure.ask) or not needs.isdisjoint(_OF_SIZE)
            least = theirs.case.sizes()
            is_as_large = all(sizes[k] >= least[k] for k in MANY if f"many {k}" in needs)
            if is_alike and is_as_large and needs <= present and telling(needs):
                return causes(needs)
        return frozenset()

    def _is_worth_a_look(self, failure: Result) -> bool:
        sort = failure.sort
        if sort not in self._tried:
            return True
        is_late = self._seconds_left <= 0 or self._in_vain.total() >= _IN_VAIN_FOR_ALL
        if is_late or sort.outcome is Outcome.TIMED_OUT:
            return False
        return self._in_vain[sort] < _IN_VAIN_FOR_A_SORT or self._has_news(failure)

    def _has_news(self, failure: Result) -> bool:
        """Whether it is quick to shrink, and has a trigger that none before it of its sort had."""
        case, tried = failure.case, self._tried.get(failure.sort, set())
        is_small = len(case.problem.constraints) <= _SMALL and not case.is_large
        return is_small and not telling(self._triggers(case)) <= tried

    def _likeliest(self, failure: Result) -> Group:
        """A fault of its sort that needs nothing which it lacks; or else any of that sort."""

        def merit(group: Group) -> tuple[bool, ...]:
            alike = [one for one in group.members if one.result.sort == failure.sort]
            present = self._triggers(failure.case) | {EARLIER_REQUESTS, ROUNDING}
            return bool(alike), any(telling(one.needs) <= present for one in alike)

        return max(self.groups, key=merit)

    def _look_into(self, failure: Result, source: Case, *, is_listed: bool = False) -> None:
        sort, started = failure.sort, monotonic()
        self._on_progress(f"shrinking: {sort.outcome} {sort.ask}".strip())
        self._tried.setdefault(sort, set()).update(self._triggers(failure.case))
        most = _SECONDS_FOR_A_LARGE_ONE if failure.threshold else _SECONDS_FOR_ONE
        seconds = min(most + self._restarting, self._seconds_left)
        found = reduced(self._adapter, failure, seconds, self.needs)
        found = self._experiments.with_needs(found)
        group = self._group_of(found)
        group.cases.add(source)
        if group.members or self._known_as(found.result):
            self._in_vain[sort] += 1
        if is_listed and any(one.result.case == found.result.case for one in group.members):
            found = found._replace(result=failure)
        self._add(group, found, is_listed)
        self._seconds_left -= monotonic() - started

    def _add(self, group: Group, found: Reduced, is_listed: bool) -> None:
        """Of failures that are alike, only the smallest is kept."""
        if group.known:
            return
        if not group.members:
            group.known = self._known_as(found.result)
        likeness = (found.result.sort, telling(found.needs))
        alike = [one for one in group.members if (one.result.sort, telling(one.needs)) == likeness]
        if is_listed or not alike:
            group.members.append(found._replace(is_listed=is_listed))
        elif not alike[0].is_listed and _rank(found) < _rank(alike[0]):
            group.members[group.members.index(alike[0])] = found
        group.members.sort(key=_rank)

    def _group_of(self, found: Reduced) -> Group:
        """A failure that has one cause with those of two groups joins them."""
        same = [
            g for g in self.groups if any(self._have_one_cause(one, found) for one in g.members)
        ]
        same = same or [g for g in self.groups if self._is_of_the_same_answer(g, found)][:1]
        if not same:
            self.groups.append(Group())
            return self.groups[-1]
        first, *others = same
        for other in others if _is_clear(found) and not any(g.known for g in same) else ():
            first.members += other.members
            first.cases |= other.cases
            self.groups.remove(other)
        return first

    def _is_of_the_same_answer(self, group: Group, new: Reduced) -> bool:
        """Where the verdict is right, triggers are mostly just ways to get a certain answer."""
        results = [one.result for one in (*group.members, new)]
        if "consistent" not in self._adapter.capabilities.asks or new.result.ask in _NOT_ONE_ANSWER:
            return False
        if len({result.ask for result in results}) > 1 or results[0].sort != new.result.sort:
            return False
        if any(one.needs & _OF_SIZE for one in (group.members[0], new)):
            return False
        ends = (results[0], new.result)
        return not any(self._experiments.shows_in("consistent", one, self.needs) for one in ends)

    def _have_one_cause(self, told: Reduced, new: Reduced) -> bool:
        if told.result.case == new.result.case and told.result.sort == new.result.sort:
            return True
        if Outcome.FLAKY in (told.result.outcome, new.result.outcome):
            # It may well be a fault of state, whose earlier requests were not found.
            other = new if told.result.outcome is Outcome.FLAKY else told
            return other.result.outcome is Outcome.FLAKY or EARLIER_REQUESTS in other.needs
        ours, theirs = (causes(one.needs) if _is_clear(one) else None for one in (told, new))
        if all("integer" in one.needs for one in (told, new)) and self._only_in_integer_time(told):
            return self._are_in_one_place(told, new)
        if ours and theirs:
            return bool(ours & theirs) and (ours == theirs or self._are_in_one_place(told, new))
        if ours or theirs:
            vague = new if ours else told
            return _is_unfinished(vague) and told.result.sort == new.result.sort
        return self._are_in_one_place(told, new)

    def _only_in_integer_time(self, told: Reduced) -> bool:
        group = next(g for g in self.groups if any(one is told for one in g.members))
        return all("integer" in one.needs for one in group.members)

    def _are_in_one_place(self, told: Reduced, new: Reduced) -> bool:
        """Whether they go wrong in the same answer, or one in what the other rests on."""
        first, second = sorted((told.result, new.result), key=lambda one: _simplest_first(one.sort))
        if not second.ask:
            if first.ask:
                # An algorithm that has gone astray may as well break down as reply.
                return (not _is_tiny(told) and not _is_tiny(new)) or bool(told.needs & new.needs)
            return first.exception == second.exception or bool(telling(told.needs & new.needs))
        if _err_differently(told, new):
            return False
        if _SAME_ANSWER.get(first.ask, first.ask) == _SAME_ANSWER.get(second.ask, second.ask):
            return True
        if not telling(told.needs | new.needs) and _look_alike(first, second):
            return True
        return self._experiments.shows_in(first.ask, second, self.needs)


def _err_differently(told: Reduced, new: Reduced) -> bool:
    """A misreading errs both ways, and on tiny cases. An algorithm mostly errs in one."""
    needs, first, second = told.needs | new.needs, told.result, new.result
    if telling(needs) or "logic" in needs or not {first.ask, second.ask} <= _WITH_A_DIRECTION:
        return False
    largest = max(len(one.case.problem.constraints) for one in (first, second))
    return first.is_unsound != second.is_unsound and largest >= _TINY


def _look_alike(first: Result, second: Result) -> bool:
    """Whether two answers that one propagation gives err the same way, on about as much."""
    ours, theirs = (one.case.sizes()["constraints"] for one in (first, second))
    is_same_way = first.is_unsound == second.is_unsound or second.ask == "solution"
    is_propagated = {first.ask, second.ask}.isdisjoint({"il_sets", "labeled", "conflict", "core"})
    return is_propagated and is_same_way and min(ours, theirs) >= max(2, max(ours, theirs) / 2)


def _is_tiny(found: Reduced) -> bool:
    return len(found.result.case.problem.constraints) <= _TINY


def _is_unfinished(found: Reduced) -> bool:
    return bool(found.shortfall) and not found.result.threshold and not found.result.earlier


def _is_clear(found: Reduced) -> bool:
    """Whether what it needs is its cause, and not just what one algorithm happened to trip on."""
    of_kind = {"large numbers", "fractions", "retract", "push", "contexts", "pairs", *_OF_SIZE}
    return not _is_unfinished(found) and (_is_tiny(found) or not found.needs.isdisjoint(of_kind))


def _simplest_first(sort: Sort) -> tuple[int, str]:
    """A wrong verdict is the easiest failure to follow, and the likeliest cause of others."""
    return ALL_ASKS.index(sort.ask) if sort.ask else len(ALL_ASKS), str(sort)


def _rank(found: Reduced) -> tuple[object, ...]:
    result = found.result
    order = _simplest_first(result.sort)[0]
    is_flaky = result.outcome is Outcome.FLAKY
    return is_flaky, bool(found.shortfall), len(result.earlier), order, size(result.case)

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
from ltcn_properties.conformance.triage.likeness import Likeness, is_clear, simplest_first
from ltcn_properties.conformance.triage.reducing import Reduced, reduced
from ltcn_properties.conformance.triage.triggers import (
    EARLIER_REQUESTS,
    MANY,
    OF_SIZE,
    ROUNDING,
    causes,
    telling,
    triggers_in,
)
from ltcn_properties.shrinking import size

_SECONDS_FOR_ONE = 20
_SECONDS_FOR_ALL = 60
_SECONDS_FOR_A_LARGE_ONE = 8
_RESTARTS_ALLOWED_FOR = 60
"""A crash restarts the implementation at each step of shrinking, so it gets time for this many."""
_MOST_RETRIES = 150
"""After so many, a failure is put down to a fault just for having what that needs."""
_IN_VAIN_FOR_A_SORT, _IN_VAIN_FOR_ALL, _IN_VAIN_ON_THE_LADDER = 2, 16, 4
"""How many failures may be made small only to show a fault that is known already."""
_SMALL = 8
"""Constraints."""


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
        self._retries = self._in_vain_on_the_ladder = 0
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
        ordered = [by_sort[sort] for sort in sorted(by_sort, key=simplest_first)]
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
        if unexplained and self._is_worth_a_look(unexplained):
            self._look_into(unexplained, failure.case)
        elif unexplained:
            self._likeliest(unexplained).cases.add(failure.case)
        self._seconds_left = left - (monotonic() - started)

    def explains(self, failure: Result) -> bool:
        """Whether a fault so far accounts for a failure of the ladder."""
        self._retries = 0
        if self._known_as(failure) or self._unexplained(failure) is None:
            return True
        if failure.sort not in self._tried or self._in_vain_on_the_ladder < _IN_VAIN_ON_THE_LADDER:
            return False
        self._likeliest(failure).cases.add(failure.case)
        return True

    def take_from_the_ladder(self, failure: Result) -> None:
        """As `take`, but with time of its own."""
        self._seconds_left = max(self._seconds_left, _SECONDS_FOR_A_LARGE_ONE + self._restarting)
        if not self._known_as(failure) and self._unexplained(failure) is not None:
            before = len(self.groups)
            self._look_into(failure, failure.case)
            self._in_vain_on_the_ladder += len(self.groups) <= before

    def _unexplained(self, failure: Result) -> Result | None:
        """What is left of a failure without the faults so far. If nothing, one is credited."""
        suspects = {g: needs for g in self.groups if (needs := self._suspected(g, failure))}
        can_retry = self._retries < _MOST_RETRIES and self._seconds_left > 0
        rest = failure
        for culprit, needs in suspects.items():
            other = self._experiments.without(rest.case, needs) if can_retry else None
            if other is None and self._has_news(rest):
                return rest
            self._retries += other is not None
            again = other and self._experiments.failure_of(other)
            still = [one for one in (again, *again.others) if one.ask == rest.ask] if again else []
            if not still:
                culprit.cases.add(failure.case)
                return None
            rest = replace(still[0], others=())
        return rest

    def _suspected(self, group: Group, failure: Result) -> frozenset[str]:
        """What one of a group's failures needs, if this one has it all."""
        present, sizes = self._triggers(failure.case), failure.case.sizes()
        for member in group.members:
            needs, theirs = member.needs - {ROUNDING}, member.result
            # A wrong verdict spoils every answer, and a limit may show in any way.
            is_alike = theirs.ask in ("consistent", failure.ask) or not needs.isdisjoint(OF_SIZE)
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
        likeness, outcome = Likeness(self._experiments, self.needs), found.result.outcome
        # A known wrong answer never excuses a crash.
        groups = [g for g in self.groups if not g.known or g.members[0].result.outcome is outcome]
        same = [g for g in groups if likeness.shares_a_cause(g.members, found)]
        if not same and "consistent" in self._adapter.capabilities.asks:
            same = [g for g in groups if likeness.is_of_the_same_answer(g.members, found)][:1]
        if not same:
            self.groups.append(Group())
            return self.groups[-1]
        first, *others = same
        if is_clear(found) and not any(group.known for group in same):
            for other in others:
                first.members += other.members
                first.cases |= other.cases
                self.groups.remove(other)
        return first


def _rank(found: Reduced) -> tuple[object, ...]:
    result = found.result
    order = simplest_first(result.sort)[0]
    is_flaky = result.outcome is Outcome.FLAKY
    # A case that is large in one way says better what the limit is than one that is large in two.
    large = len(found.needs & OF_SIZE)
    return is_flaky, large, bool(found.shortfall), len(result.earlier), order, size(result.case)

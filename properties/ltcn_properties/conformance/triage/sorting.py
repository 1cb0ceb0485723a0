"""Going through a run's failures, and choosing which to look into.

A failure is made small, and we find which `triggers` it needs. Each later failure that has those
is sent again without them. If it then passes, the same fault accounts for it. If not, it may show
another fault, and is made small in its turn.
"""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from time import monotonic
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_properties.conformance.triage.experiments import Experiments
from ltcn_properties.conformance.triage.grouping import Group, Kind, Specimen, grouped
from ltcn_properties.conformance.triage.profiles import profile_of
from ltcn_properties.conformance.triage.reducing import Reduced, reduced
from ltcn_properties.conformance.triage.suspects import to_avoid
from ltcn_properties.conformance.triage.triggers import (
    OF_NO_CASE,
    OF_ROOM,
    OF_SIZE,
    ROUNDING,
    causes,
    telling,
    triggers_in,
)
from ltcn_properties.conformance.triage.twins import sole_difference
from ltcn_properties.conformance.triage.waiting import Candidate, Waiting
from ltcn_properties.shrinking.removals import asking
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.outcomes import Outcome, Result, Sort

_SECONDS_FOR_ONE = 20
_SECONDS_FOR_ALL = 60
_SECONDS_FOR_A_LARGE_ONE = 8
_RESTARTS_ALLOWED_FOR = 60
"""A crash restarts the implementation at each step of shrinking, so it gets time for this many."""
_MOST_RETRIES = 500
"""After so many, a failure is put down to a fault just for having what that needs."""
_LEAST_IN_VAIN, _MOST_IN_VAIN = 8, 32
"""How many failures, after the first of each sort, may be looked into and show nothing new."""
_FAILURES_FOR_A_TRY = 3
"""Between those two, a run gets one more try for every so many failures."""
_IN_VAIN_FOR_A_BREAKDOWN, _IN_VAIN_ON_THE_LADDER = 2, 4
"""These take much longer to shrink."""
_STATEMENTS_FOR_A_TRY = 8
"""A failure that stays large takes long to shrink, so it counts as several."""
_FEWEST_POINTS = 2
"""Nearly every fault in reading a bound shows on so few."""
_WITH_A_DIRECTION = {"consistent", "network", "windows", "relations"}


class _Waste(NamedTuple):
    """What it counts for that a failure was looked into, and showed nothing new."""

    on: Candidate
    tries: int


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
        self._deadline = 0.0
        self._retries = 0
        self._in_vain_on_the_ladder = Counter[tuple[bool, bool]]()
        self._in_vain: list[_Waste] = []
        self._tried = set[Sort]()
        self._triggers = lru_cache(maxsize=None)(triggers_in)
        self._specimens: list[Specimen] = []
        self._groups: list[Group] | None = None

    @property
    def groups(self) -> list[Group]:
        """The faults so far. What is done stays here if the work is interrupted."""
        if self._groups is None:
            self._groups = grouped(self._specimens)
        return self._groups

    @property
    def needs(self) -> frozenset[str]:
        """All the telling triggers that the faults so far need."""
        forms = (form for one in self._specimens for form in one.forms)
        return telling({name for form in forms for name in form.needs})

    def expect(self, path: Path, failure: Result) -> None:
        """Take in a known failure, so that whatever has the same cause is known too."""
        self._deadline = monotonic() + _SECONDS_FOR_ONE
        self._keep(self._experiments.with_needs(Reduced(failure)), self._candidate(failure), path)

    def sort_out(self, failures: Sequence[Result], listed: Collection[Case] = ()) -> None:
        """Find the faults behind some failures. Those of the `listed` cases are all kept."""
        self._deadline = monotonic() + _SECONDS_FOR_ALL + 2 * self._restarting
        each = [replace(one, others=()) for f in failures for one in (f, *f.others)]
        candidates = [self._candidate(one) for one in each if not self._known_as(one)]
        most_in_vain = min(_MOST_IN_VAIN, _LEAST_IN_VAIN + len(each) // _FAILURES_FOR_A_TRY)
        saved = Waiting((one for one in candidates if one.source in listed), ())
        while saved:
            self._look_into(saved.take(), is_listed=True)
        waiting = Waiting((one for one in candidates if one.source not in listed), self.groups)
        while waiting:
            candidate = waiting.take()
            if candidate.failure.sort in self._tried and not candidate.suspect:
                candidate = self._rest_of(candidate)
                if candidate.suspect:
                    waiting.put_back(candidate)
                    continue
            if not self._is_worth_a_look(candidate, most_in_vain):
                self._credit(candidate)
                continue
            if not self._shows_another(candidate):
                tries = 1 + self._specimens[-1].profile.statements // _STATEMENTS_FOR_A_TRY
                self._in_vain.append(_Waste(candidate, tries * candidate.doubt))
            waiting.reorder(self.groups)

    def tidy(self) -> None:
        """See that the case which stands for a fault shows that fault alone."""
        for group in self.groups:
            if not group.known and not group.members[0].is_listed:
                group.members[0] = self._experiments.cleared(group.members[0], self.needs)

    def explains(self, failure: Result) -> bool:
        """Whether a fault so far accounts for a failure of the ladder."""
        return self._unexplained(failure) is None

    def take_from_the_ladder(self, failure: Result) -> None:
        """Look into a failure that has been brought down to its threshold."""
        candidate = self._unexplained(failure)
        if candidate and not self._shows_another(candidate):
            self._in_vain_on_the_ladder[_share_of_tries(candidate)] += 1

    def _unexplained(self, failure: Result) -> Candidate | None:
        """A failure of the ladder, if it is worth a look. Each has time of its own."""
        self._retries = 0
        self._deadline = monotonic() + _SECONDS_FOR_A_LARGE_ONE + self._restarting
        if self._known_as(failure):
            return None
        rest = self._rest_of(self._candidate(failure))
        in_vain = self._in_vain_on_the_ladder[_share_of_tries(rest)]
        has_had_enough = failure.sort in self._tried and in_vain >= _IN_VAIN_ON_THE_LADDER
        if rest.is_explained or has_had_enough or _needs_no_proof(rest.suspect):
            self._credit(rest)
            return None
        return rest._replace(failure=failure)

    def _candidate(self, failure: Result) -> Candidate:
        triggers = self._triggers(_as_far_as_wrong(failure))
        kind = Kind(failure.sort, triggers, sole_difference(failure))
        return Candidate(failure, failure.case, kind)

    def _rest_of(self, whole: Candidate) -> Candidate:
        """What is left of a failure without the faults so far."""
        failure, rest = whole.failure, whole
        suspects = {group: needs for group in self.groups if (needs := to_avoid(group, whole))}
        can_retry = self._retries < _MOST_RETRIES and monotonic() < self._deadline
        for culprit, needs in suspects.items():
            case = _as_far_as_wrong(rest.failure)
            other = self._experiments.without(case, needs) if can_retry else None
            if other is None:
                if not rest.suspect or _needs_no_proof(culprit):
                    rest = rest._replace(suspect=culprit)
                continue
            self._retries += 1
            again = self._experiments.failure_of(other)
            still = [f for f in (again, *again.others) if f.ask == failure.ask] if again else []
            if not still:
                return whole._replace(suspect=culprit, is_explained=True)
            rest = rest._replace(failure=replace(still[0], others=()))
        return rest

    def _is_worth_a_look(self, candidate: Candidate, most_in_vain: int) -> bool:
        sort = candidate.failure.sort
        if sort not in self._tried:
            return True
        if sort.outcome is Outcome.TIMED_OUT or monotonic() >= self._deadline:
            return False
        of_its_sort = sum(one.tries for one in self._in_vain if one.on.failure.sort == sort)
        if sort.outcome is not Outcome.WRONG and of_its_sort >= _IN_VAIN_FOR_A_BREAKDOWN:
            return False
        # The failures that are explained must not use up the tries of those that are not.
        counted = (w for w in self._in_vain if candidate.is_explained or not w.on.is_explained)
        return sum(one.tries for one in counted) < most_in_vain

    def _likeliest(self, failure: Result) -> Group:
        """A fault of its sort that needs nothing which it lacks; or else any of that sort."""

        def merit(group: Group) -> tuple[bool, ...]:
            alike = [one for one in group.members if one.result.sort == failure.sort]
            present = self._triggers(failure.case) | OF_NO_CASE
            return bool(alike), any(telling(one.needs) <= present for one in alike)

        return max(self.groups, key=merit)

    def _credit(self, candidate: Candidate) -> None:
        group = candidate.suspect or self._likeliest(candidate.failure)
        group.specimens[0].cases.add(candidate.source)

    def _shows_another(self, candidate: Candidate) -> bool:
        """Look into a failure, and say whether there are then more faults than before."""
        before = len(self.groups)
        self._look_into(candidate)
        return len(self.groups) > before

    def _look_into(self, candidate: Candidate, *, is_listed: bool = False) -> None:
        """Make a failure small, and keep it."""
        failure = candidate.failure
        self._on_progress(f"shrinking: {failure.outcome} {failure.ask}".strip())
        self._tried.add(failure.sort)
        found = self._small(failure)
        kept = (form.result.case for one in self._specimens for form in one.forms if form.is_listed)
        if is_listed and found.result.case in kept:
            found = found._replace(result=failure)
        self._keep(found._replace(is_listed=is_listed), candidate, self._known_as(found.result))

    def _small(self, failure: Result) -> Reduced:
        most = _SECONDS_FOR_A_LARGE_ONE if failure.threshold else _SECONDS_FOR_ONE
        seconds = min(most + self._restarting, self._deadline - monotonic())
        return self._experiments.with_needs(reduced(self._adapter, failure, seconds, self.needs))

    def _keep(self, found: Reduced, candidate: Candidate, known: Path | None) -> None:
        plainer = self._in_the_plainest_ask(found)
        forms = [found, plainer] if plainer else [found]
        profile = profile_of(forms[-1], self._experiments)
        self._specimens.append(Specimen(candidate.kind, forms, profile, {candidate.source}, known))
        self._groups = None

    def _in_the_plainest_ask(self, found: Reduced) -> Reduced | None:
        """The same failure as it shrinks there, unless another fault takes over."""
        if plainer := self._experiments.in_the_plainest_ask(found.result, self.needs):
            smaller = self._small(plainer)
            return smaller if _may_be_the_same(found, smaller) else None
        if _points_in(found) <= _FEWEST_POINTS:
            return None
        # This probe may have what another fault needs, but that would hardly take as many points.
        if plainer := self._experiments.in_the_plainest_ask(found.result, shunned=()):
            smaller = self._small(plainer)
            if _points_in(smaller) == _points_in(found) and _may_be_the_same(found, smaller):
                return smaller
        return None


def _as_far_as_wrong(failure: Result) -> Case:
    """Its case, without the steps after the first wrong one, which cannot be to blame."""
    if failure.step is None:
        return failure.case
    return asking(failure.case, history=failure.case.question.history[: failure.step + 1])


def _points_in(found: Reduced) -> int:
    return len(found.result.case.problem.all_points)


def _share_of_tries(candidate: Candidate) -> tuple[bool, bool]:
    """Large failures have tries of their own, and so do those with no suspect.

    Otherwise a small and common fault would use them all up on the lowest rungs.
    """
    return not candidate.kind.triggers.isdisjoint(OF_ROOM), candidate.suspect is None


def _needs_no_proof(suspect: Group | None) -> bool:
    """A large case has the triggers of a small fault by chance, but not those of one of size."""
    if suspect is None:
        return False
    return bool(suspect.known) or any(one.needs & OF_SIZE for one in suspect.members)


def _may_be_the_same(found: Reduced, plainer: Reduced) -> bool:
    """If it needs less in the other ask, or errs the other way, another fault has taken over."""
    ours, theirs = found.result, plainer.result
    has_turned = ours.ask in _WITH_A_DIRECTION and ours.is_unsound != theirs.is_unsound
    return not has_turned and causes(found.needs) - {ROUNDING} <= plainer.needs

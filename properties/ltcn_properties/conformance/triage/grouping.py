"""From a run's many failures to a few findings, one for each fault as far as we can tell."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from time import monotonic

from ltcn_oracle.evidence import Dispute
from ltcn_properties.cases import Case
from ltcn_properties.conformance.adapters import Adapter
from ltcn_properties.conformance.judging.comparing import try_case
from ltcn_properties.conformance.outcomes import Outcome, Result, Sort
from ltcn_properties.conformance.reporting.declines import traits_of
from ltcn_properties.conformance.shards import STARTS, may_be_sent
from ltcn_properties.conformance.triage.reducing import Reduced, reduced
from ltcn_properties.shrinking import size
from ltcn_ref.answering.subproblems import keeping
from ltcn_ref.model import ALL_ASKS, Constraint, Holds, InputError, Problem, Query, Question

_SECONDS_FOR_ONE = 20
_SECONDS_FOR_ALL = 60
_RESTARTS_ALLOWED_FOR = 60
"""A crash restarts the implementation at each step of shrinking, so it gets time for this many."""
_VARIANTS_OF_A_SORT = 4
_SMALL_ENOUGH = 4
"""Constraints. Shrinking from another start is worth it only if the first ended larger."""


class Triage:
    """`is_known` tells the failures that have been reported before."""

    def __init__(
        self,
        adapter: Adapter,
        is_known: Callable[[Result], object],
        on_progress: Callable[[str], None],
    ) -> None:
        self._adapter, self._is_known, self._on_progress = adapter, is_known, on_progress
        self._restarting = _RESTARTS_ALLOWED_FOR * adapter.startup_seconds
        self._deadline = monotonic() + _SECONDS_FOR_ALL + 2 * self._restarting
        self.groups: list[list[Reduced]] = []
        """For each fault, the failure to show, and then others that it likely causes too."""

    def sort_out(self, failures: Mapping[Sort, Sequence[Result]]) -> None:
        """Shrink and group the failures. What is done stays in `groups` if this is interrupted."""
        ordered = sorted(failures, key=_plainest_first)
        variants = [self._variants(failures[sort]) for sort in ordered]
        # Every sort gets its turn before any gets a second one.
        for _ in range(_VARIANTS_OF_A_SORT):
            for sort, more in zip(ordered, variants, strict=True):
                self._on_progress(f"shrinking: {sort.outcome} {sort.ask}".strip())
                if found := next(more, None):
                    self._place(found)

    def _variants(self, results: Sequence[Result]) -> Iterator[Reduced]:
        """Small failures of one sort, each from cases that lack something which the last needs."""
        pending, told = [one for one in results if not self._is_known(one)], set[Case]()
        while pending:
            start, best = self._best_of(pending[:STARTS])
            result = best.result
            pending = [one for one in pending if one is not start and not result.needs <= one.needs]
            if result.case not in told and not self._is_known(result):
                told.add(result.case)
                yield best
                if result.outcome is not Outcome.WRONG or result.earlier:
                    return

    def _best_of(self, starts: Sequence[Result]) -> tuple[Result, Reduced]:
        tried = []
        for start in starts:
            seconds = min(_SECONDS_FOR_ONE + self._restarting, self._deadline - monotonic())
            found = reduced(self._adapter, start, seconds)
            tried.append((start, found))
            is_small = len(found.result.case.problem.constraints) <= _SMALL_ENOUGH
            if is_small or found.stopped_early or start.outcome is Outcome.TIMED_OUT:
                break
        return min(tried, key=lambda pair: _rank(pair[1]))

    def _place(self, found: Reduced) -> None:
        for group in self.groups:
            if any(self._have_one_cause(member.result, found.result) for member in group):
                group.append(found)
                if found.result.sort == group[0].result.sort and _rank(found) < _rank(group[0]):
                    group[0], group[-1] = found, group[0]
                return
        self.groups.append([found])

    def _have_one_cause(self, told: Result, new: Result) -> bool:
        if told.sort == new.sort:
            return True
        if not (told.outcome is new.outcome is Outcome.WRONG):
            return False
        if told.earlier or new.earlier:
            return bool(told.earlier and new.earlier)
        if told.ask == new.ask:
            # One errs each way, and nothing tells their cases apart.
            limits = self._adapter.capabilities
            either_way = {"consistent", "rational", "integer"}
            return traits_of(told.case, limits) ^ traits_of(new.case, limits) <= either_way
        return any(self._is_wrong(probe) for probe in _probes(told.ask, new))

    def _is_wrong(self, case: Case) -> bool:
        if not may_be_sent(case, self._adapter.capabilities):
            return False
        return try_case(self._adapter, case).outcome is Outcome.WRONG


def _plainest_first(sort: Sort) -> tuple[int, str]:
    """A wrong verdict is the easiest failure to follow, and the likeliest cause of others."""
    return ALL_ASKS.index(sort.ask) if sort.ask else len(ALL_ASKS), str(sort)


def _rank(found: Reduced) -> tuple[object, ...]:
    result = found.result
    return result.outcome is Outcome.FLAKY, len(result.earlier), size(result.case)


def _probes(ask: str, new: Result) -> Iterator[Case]:
    """Cases on which another ask goes wrong too, if one fault is behind both."""
    problem, question = new.case
    if ask not in ("history", "queries"):
        yield Case(problem, Question((ask,), context=question.context))
    if new.dispute is not None and ask != "history":
        with suppress(InputError):
            yield Case(
                _in_dispute(problem, new.dispute), Question((ask,), context=new.dispute.context)
            )


def _in_dispute(problem: Problem, dispute: Dispute) -> Problem:
    """The problem that has a solution exactly if what is disputed can hold."""
    said = problem.statements()
    formulas = (said.get(f.label, f) if isinstance(f, Holds) else f for f in dispute.formulas)
    carrier = Question(("queries",), queries=tuple(Query("can", one) for one in formulas))
    kept, carrier = keeping(problem, carrier, dispute.constraints)
    added = (Constraint(query.formula, context=dispute.context) for query in carrier.queries)
    return replace(kept, constraints=(*kept.constraints, *added))

"""What experiments show of a small failure. The failures of one fault have like profiles."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from ltcn_properties.conformance.triage.changes import CHANGES
from ltcn_properties.conformance.triage.experiments import Experiments
from ltcn_properties.conformance.triage.reducing import Reduced
from ltcn_properties.conformance.triage.twins import sole_difference
from ltcn_properties.subjects.outcomes import Outcome, Result, Sort
from ltcn_ref.model import Ask, InputError, Pop, Retract


@dataclass(frozen=True)
class Profile:
    """A *mark* is a trigger that it needs, a change that it minds, or a trait of its question."""

    sort: Sort
    has_direction: bool
    """Whether `sort.is_unsound` says something. A wrong solution is just wrong."""
    statements: int
    """Its constraints and queries."""
    points: int
    marks: frozenset[str]
    untried: frozenset[str]
    """The marks of which nothing is known."""
    wrong_too: frozenset[str]
    """The other asks that go wrong when they are put the same point."""
    is_unfinished: bool
    """It could not be made small, so all of this says little."""
    may_be_smaller: bool
    """Its shrinking did not end, though a threshold or earlier requests may still tell much."""
    requests: int
    """How many it needs before its case."""
    overlooked: str
    """The one way in which its case differs from the request before, if there is just one."""


def profile_of(found: Reduced, experiments: Experiments) -> Profile:
    """That of a failure whose `needs` have been found."""
    result, (problem, question) = found.result, found.result.case
    marks, untried, wrong_too = {*found.needs, *_of_its_question(result)}, set(CHANGES), set[str]()
    # Any other failure would cost a restart, a wait or a long reply for each try.
    if result.outcome is Outcome.WRONG and not result.earlier and not result.case.is_large:
        for name, change in CHANGES.items():
            with suppress(InputError):
                if changed := list(filter(experiments.may_send, change(result.case))):
                    untried.remove(name)
                    if not all(experiments.failure_like(result, one) for one in changed):
                        marks.add(name)
        if result.ask not in ("consistent", "history"):
            others = (ask for ask in experiments.asks if ask != result.ask)
            wrong_too = {ask for ask in others if experiments.failure_in(ask, result)}
    if not {"fractions", "large numbers"}.isdisjoint(marks):
        marks.add("numbers")
    last_steps = (step for step in question.history[-1:] if isinstance(step, Ask))
    asks = {result.ask, *(ask for step in last_steps for ask in step.asks)}
    return Profile(
        sort=result.sort,
        has_direction=result.outcome is Outcome.WRONG and "solution" not in asks,
        statements=len(problem.constraints) + len(question.queries),
        points=len(problem.all_points),
        marks=frozenset(marks),
        untried=frozenset(untried),
        wrong_too=frozenset(wrong_too),
        is_unfinished=bool(found.shortfall) and not result.threshold and not result.earlier,
        may_be_smaller=bool(found.shortfall),
        requests=len(result.earlier),
        overlooked=sole_difference(result) if len(result.earlier) == 1 else "",
    )


def _of_its_question(result: Result) -> Iterator[str]:
    """What comes before its last query or step, which is the wrong one."""
    if len(result.case.question.queries) > 1:
        yield "earlier query"
    steps = result.case.question.history[:-1]
    if any(isinstance(step, Ask) for step in steps):
        yield "earlier ask"
    undos = [type(step) for step in steps if isinstance(step, Retract | Pop)]
    if len(undos) > 1:
        yield "two undos"
    if Pop in undos and undos[-1] is Retract:
        yield "retraction after a pop"
    entries = (result.reply or {}).get("history")
    if isinstance(entries, list) and False in entries[: len(steps)]:
        yield "rejection"

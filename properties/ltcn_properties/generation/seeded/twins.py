"""Generates a case's twin: a copy that differs in one detail.

Sent one after the other, twins show a cache whose key leaves out that detail.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import with_ends
from ltcn_properties.generation.fitting import has_only_zeros
from ltcn_properties.generation.histories import HistoryWriter
from ltcn_properties.generation.random_source import RandomSource
from ltcn_ref import search
from ltcn_ref.model import RELATIONS, Allen, Distance, Formula, Question, Range
from ltcn_ref.model.formulas import parts_of, with_parts

# So many twins of one case are tried, to find one with the other verdict.
_TWINS_TRIED = 4


class Change(NamedTuple):
    """A kind of detail in which twins differ."""

    name: str
    features: tuple[str, ...] = ()
    """The features that a case should use for the change to matter."""


def some_change(random: RandomSource, limits: Capabilities) -> Change:
    """Return a kind of change that the greeting allows."""
    declared, changes = set(limits.features), [Change("direction")]
    if "allen" in declared:
        changes.append(Change("relation", ("allen",)))
    if "contexts" in declared:
        changes.append(Change("context", ("contexts",)))
    if "relations" not in limits.only:
        if not has_only_zeros(limits):
            changes += [Change("bound")] * 2
        if "strict" in declared:
            changes.append(Change("strictness", ("strict",)))
        if "origin" in declared:
            changes.append(Change("origin"))
        if declared >= {"rational", "integer"} and declared & {"strict", "fractions"}:
            changes.append(Change("time", ("strict", "fractions")))
    return random.pick(changes)


def twins(case: Case, change: Change, random: RandomSource, limits: Capabilities) -> list[Case]:
    """Return a few cases that differ from this one by the change, and may be sent."""
    is_setting = change.name in ("context", "origin", "time")
    changed = (_settings if is_setting else _edits)(case, change.name, random)
    return [twin for twin in islice(changed, _TWINS_TRIED) if limits.allows(twin)]


def verdict(case: Case) -> bool | None:
    """Return whether a case has a solution."""
    question = Question(("consistent",), context=case.question.context)
    return search.answer(case.problem, question).consistent


def with_valid_history(case: Case, limits: Capabilities) -> Case:
    """Return the twin without the steps that its change has made invalid."""
    writer = HistoryWriter(case.problem, limits)
    writer.write(*case.question.history)
    return case._replace(question=replace(case.question, history=tuple(writer.steps)))


def _settings(case: Case, change: str, random: RandomSource) -> Iterator[Case]:
    """Yield the case in the other kind of time, with another origin, or in another context."""
    problem, question = case
    if change == "time":
        is_dense = problem.time == "rational"
        yield Case(replace(problem, time="integer" if is_dense else "rational"), question)
    elif change == "origin":
        origins = [None] if problem.origin else random.shuffled(problem.points)
        yield from (Case(replace(problem, origin=origin), question) for origin in origins)
    else:
        labels = set(problem.labels_in(question.context))
        for context in random.shuffled([c for c in problem.tree.contexts if c != question.context]):
            # A query may speak of labels that the other context does not have.
            queries = question.queries if labels <= set(problem.labels_in(context)) else ()
            yield Case(problem, replace(question, context=context, queries=queries))


def _edits(case: Case, change: str, random: RandomSource) -> Iterator[Case]:
    """Yield the case with one constraint changed, for each constraint that the change affects."""
    constraints = case.problem.constraints
    for index in random.shuffled(range(len(constraints))):
        formula = _edited(constraints[index].formula, change, random)
        if formula != constraints[index].formula:
            edited = list(constraints)
            edited[index] = replace(constraints[index], formula=formula)
            yield case._replace(problem=replace(case.problem, constraints=tuple(edited)))


def _edited(formula: Formula, change: str, random: RandomSource) -> Formula:
    match formula:
        case Distance(source, target, ranges) if change == "direction":
            return Distance(target, source, ranges)
        case Allen(left, right, relations) if change == "direction":
            return Allen(right, left, relations)
        case Distance(source, target, (first, *others)) if change != "relation":
            return Distance(source, target, (_edited_range(first, change, random), *others))
        case Allen(left, right, relations) if change == "relation" and relations:
            absent = [relation for relation in RELATIONS if relation not in relations]
            return Allen(left, right, (*relations[:-1], random.pick(absent or relations[-1:])))
    parts = list(parts_of(formula))
    for index in random.some(range(len(parts)), 1):
        parts[index] = _edited(parts[index], change, random)
    return with_parts(formula, parts)


def _edited_range(one: Range, change: str, random: RandomSource) -> Range:
    lower, upper = one.lower, one.upper
    is_upper = lower is None or (upper is not None and random.chance(50))
    if change == "strictness":
        if is_upper:
            return Range(lower, upper, one.lower_open, not one.upper_open)
        return Range(lower, upper, not one.lower_open, one.upper_open)
    shift = random.pick((1, -1)) * random.pick((1, 1, 2, 5))
    if lower is None or upper is None or upper - lower < abs(shift):
        return with_ends(one, lambda end: end + shift)
    if is_upper:
        return Range(lower, upper + shift, one.lower_open, one.upper_open)
    return Range(lower + shift, upper, one.lower_open, one.upper_open)

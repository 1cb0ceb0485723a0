"""A case that differs from the one before in one detail, for a cache that outlives a request."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.generation.histories import HistoryWriter
from ltcn_properties.generation.random_source import RandomSource
from ltcn_properties.rewriting import with_ends
from ltcn_ref import search
from ltcn_ref.model import RELATIONS, Allen, Distance, Formula, Question, Range
from ltcn_ref.model.formulas import parts_of, with_parts

# A stale verdict shows only if the true one differs, so several twins are tried for one that does.
_TWINS_TRIED = 8
# What a cache's key may leave out. Bounds and their strictness are most easily lost.
_CHANGE_WEIGHTS = {"strictness": 4, "bound": 3, "direction": 1, "setting": 3}
# A solver that is sent a problem with many labels may be near its time limit already.
_MOST_LABELS = 24


def near_twin(case: Case, random: RandomSource, limits: Capabilities) -> Case | None:
    """The case with one change, if one can be made: if possible, one that turns its verdict."""
    if len(case.problem.statements()) > _MOST_LABELS:
        return None
    verdict, first = _verdict(case), None
    for twin in islice(_allowed_twins(case, random, limits), _TWINS_TRIED):
        first = first or twin
        if _verdict(twin) != verdict:
            return _with_valid_history(twin, limits)
    return first and _with_valid_history(first, limits)


def _verdict(case: Case) -> bool | None:
    question = Question(("consistent",), context=case.question.context)
    return search.answer(case.problem, question).consistent


def _with_valid_history(case: Case, limits: Capabilities) -> Case:
    writer = HistoryWriter(case.problem, limits)
    writer.write(*case.question.history)
    return case._replace(question=replace(case.question, history=tuple(writer.steps)))


def _allowed_twins(case: Case, random: RandomSource, limits: Capabilities) -> Iterator[Case]:
    """Twins that all have the same kind of change, as long as there are such."""
    weights = dict(_CHANGE_WEIGHTS)
    while weights:
        change = random.weighted(weights)
        del weights[change]
        twins = _settings(case, random) if change == "setting" else _edits(case, change, random)
        yield from filter(limits.allows, islice(twins, _TWINS_TRIED))


def _settings(case: Case, random: RandomSource) -> Iterator[Case]:
    """The same constraints in another context or time, or with another origin."""
    problem, question = case
    twins = [
        Case(
            replace(problem, time="integer" if problem.time == "rational" else "rational"), question
        )
    ]
    if problem.points:
        origin = None if problem.origin else random.pick(problem.points)
        twins.append(Case(replace(problem, origin=origin), question))
    for context in random.some(problem.tree.contexts, 3):
        # A query may speak of labels that the other context does not have.
        has_labels = set(problem.labels_in(context)) >= set(problem.labels_in(question.context))
        if context != question.context:
            queries = question.queries if has_labels else ()
            twins.append(Case(problem, replace(question, context=context, queries=queries)))
    return iter(random.shuffled(twins))


def _edits(case: Case, change: str, random: RandomSource) -> Iterator[Case]:
    """The case with one constraint changed."""
    constraints = case.problem.constraints
    for index in random.shuffled(range(len(constraints))):
        formula = _edited(constraints[index].formula, change, random)
        if formula != constraints[index].formula:
            edited = list(constraints)
            edited[index] = replace(constraints[index], formula=formula)
            yield case._replace(problem=replace(case.problem, constraints=tuple(edited)))


def _edited(formula: Formula, change: str, random: RandomSource) -> Formula:
    match formula:
        case Distance(source, target, ranges) if ranges:
            if change == "direction":
                return Distance(target, source, ranges)
            index = random.between(0, len(ranges) - 1)
            edited = _edited_range(ranges[index], change, random)
            return Distance(source, target, (*ranges[:index], edited, *ranges[index + 1 :]))
        case Allen(left, right, relations) if relations:
            others = [relation for relation in RELATIONS if relation not in relations]
            if change == "direction" or not others:
                return Allen(right, left, relations)
            return Allen(left, right, (*relations[:-1], random.pick(others)))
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
    shift = random.pick((1, -1))
    if lower is None or upper is None or upper - lower < 1:
        return with_ends(one, lambda end: end + shift)
    if is_upper:
        return Range(lower, upper + shift, one.lower_open, one.upper_open)
    return Range(lower + shift, upper, one.lower_open, one.upper_open)

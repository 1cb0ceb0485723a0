"""Shrinking a failing case by its structure, wherever it came from: a seed, a file or a corpus."""

from collections.abc import Callable
from contextlib import suppress
from time import monotonic

from ltcn_properties.cases import Case
from ltcn_properties.simplifications import STEPS, Attempt, plainly_named
from ltcn_ref.model import (
    Allen,
    InputError,
)
from ltcn_ref.model.formulas import labels_used


def size(case: Case) -> tuple[int, ...]:
    """What shrinking makes smaller, most important first."""
    problem, question = case
    formulas = list(case.formulas())
    listed = (len(f.relations) for f in formulas if isinstance(f, Allen))
    named = (len(labels_used(f)) for f in formulas)
    contexts = [question.context, *(constraint.context for constraint in problem.constraints)]
    return (
        len(question.asks),
        len(problem.constraints) + len(question.queries),
        len(formulas) + len(list(case.ranges())) + sum(listed) + sum(named),
        len(problem.all_points) + len(problem.contexts),
        len(case.features()) + sum(context.complete for context in problem.contexts),
        sum(len(problem.tree.path(context)) for context in contexts),
        sum(r.lower_open + r.upper_open for r in case.ranges()),
        sum(abs(n.numerator) + n.denominator for n in case.numbers()),
    )


def shrink(case: Case, still_fails: Callable[[Case], bool], *, seconds: float = 30) -> Case:
    """The smallest case that can be reached in the time, by changes that keep it failing."""
    deadline, tried = monotonic() + seconds, {case}

    def better(attempt: Attempt) -> Case | None:
        with suppress(InputError):
            candidate = attempt()
            candidate.question.check(candidate.problem)
            if candidate not in tried and (attempt is tidy or size(candidate) < size(case)):
                tried.add(candidate)
                return candidate if still_fails(candidate) else None
        return None

    def tidy() -> Case:
        return plainly_named(case)

    before = None
    while case != before and monotonic() < deadline:
        before = case
        for step in STEPS:
            # After a success the same position is tried again, since its neighbour has moved up.
            position, attempts = 0, list(step(case))
            while position < len(attempts) and monotonic() < deadline:
                if found := better(attempts[position]):
                    case, attempts = found, list(step(found))
                else:
                    position += 1
    return better(tidy) or case

"""The engines by name, and `auto`, which chooses among the exact ones."""

import sys
from importlib import import_module
from math import log2

from ltcn_ref.model import (
    Allen,
    Answer,
    Distance,
    Engine,
    InputError,
    Problem,
    Question,
    Undecided,
    budget,
)
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.formulas import walk
from ltcn_ref.model.questions import EXHAUSTIVE

_MODULES = {
    "auto": __name__,
    "closure": "ltcn_ref.closure",
    "search": "ltcn_ref.search",
    "z3": "ltcn_oracle",
    "printed": "ltcn_examples.printed",
}
MODEST = 48
"""The `choices` up to which it is worth going through all scenarios."""


def engine_named(name: str) -> Engine:
    """An engine, imported only now."""
    if name not in _MODULES:
        hint = near_miss(name, _MODULES) or f"; the engines are {', '.join(_MODULES)}"
        raise InputError(f"{quoted(name)} is not an engine{hint}")
    engine: Engine = import_module(_MODULES[name]).answer
    return engine


def choices(problem: Problem) -> float:
    """About how many two-way choices a problem holds. It only ever steers the choice of engine."""
    total = 0.0
    for constraint in problem.constraints:
        for part in walk(constraint.formula):
            if isinstance(part, Distance | Allen):
                width = len(part.ranges if isinstance(part, Distance) else part.relations)
                total += log2(max(width + (part is not constraint.formula), 1))
    return total


def answer(problem: Problem, question: Question) -> Answer:
    """Give each suitable engine a turn, the likeliest first, until one finishes."""
    question.check(problem)
    *turns, (last, _) = _turns(problem, question)
    for name, seconds in turns:
        engine = engine_named(name)
        try:
            with budget(seconds):
                return engine(problem, question)
        except (Undecided, MemoryError):
            check_budget()
    return engine_named(last)(problem, question)


def _turns(problem: Problem, question: Question) -> list[tuple[str, float | None]]:
    size = choices(problem)
    is_tiny = size <= 5 and len(problem.all_points) <= 8 and len(problem.constraints) <= 20
    # On a tiny problem the closure is done before NumPy would have loaded.
    turns: list[tuple[str, float | None]] = [("closure", 2)] * (
        is_tiny and "numpy" not in sys.modules
    )
    if EXHAUSTIVE.isdisjoint(question.asks):
        # One hard decision needs clause learning, which is z3's job.
        turns += [("search", 0.3 if size else 5)] * (size <= 2 * MODEST)
    else:
        # z3 gets a short turn in case there is no solution, or the answer is simple after all.
        # For labels it too must visit every scenario, so it would not overtake the search.
        needs_labels = not {"il_sets", "labeled"}.isdisjoint(question.asks)
        turns += [("search", 15 if size <= MODEST else 1.5), ("z3", 3)]
        turns += [("search", None if needs_labels else 10)] * (needs_labels or size > MODEST)
    return [*turns, ("z3", None)]

"""The changes that remove whole parts of a case: asks, steps, constraints, points and contexts."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations
from typing import TypeVar

from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import rewritten
from ltcn_ref.model import (
    Add,
    Allen,
    Ask,
    Constraint,
    Distance,
    Formula,
    Holds,
    Pop,
    Push,
    Retract,
    Step,
)
from ltcn_ref.model.formulas import end, labels_used, start, walk

T = TypeVar("T")

# A list with more items than this gets fewer tries.
_LONG_LIST = 130
_MOST_BLOCKS = 17

Attempt = Callable[[], Case]
"""Builds a smaller case, or raises `InputError` if that would not be well formed."""
Simplification = Callable[[Case], Iterable[Attempt]]


def with_question(case: Case, **fields: object) -> Case:
    """Return the case with other values for fields of its question."""
    return case._replace(question=replace(case.question, **fields))  # type: ignore[arg-type]


def with_problem(case: Case, **fields: object) -> Case:
    """Return the case with other values for fields of its problem."""
    return case._replace(problem=replace(case.problem, **fields))  # type: ignore[arg-type]


def without_blocks(items: Sequence[T]) -> Iterator[list[T]]:
    """Yield the list without all its items, without each half, each quarter and so on.

    A long list mostly fails because of its length, so its small blocks are tried only near its
    ends.
    """
    block = len(items)
    while block:
        firsts = list(range(0, len(items), block))
        if len(items) > _LONG_LIST and len(firsts) > _MOST_BLOCKS:
            del firsts[2:-2]
        for first in firsts:
            yield [*items[:first], *items[first + block :]]
        block //= 2


def _narrowed(case: Case, **fields: object) -> Case:
    """Return the case with a changed question, less the steps and queries that no ask needs."""
    question = with_question(case, **fields).question
    if "history" not in question.asks:
        question = replace(question, history=())
    if "queries" not in question.every_ask:
        question = replace(question, queries=())
    return Case(case.problem, question)


def _fewer(asks: tuple[str, ...]) -> list[tuple[str, ...]]:
    """Return each ask alone, and then all the asks but each one."""
    if len(asks) < 2:
        return []
    return [(ask,) for ask in asks] + [asks[:k] + asks[k + 1 :] for k in range(len(asks))]


def fewer_asks(case: Case) -> Iterator[Attempt]:
    """Yield the case without some of its asks, queries or pairs."""
    question = case.question
    for asks in _fewer(question.asks):
        yield partial(_narrowed, case, asks=asks)
    for queries in without_blocks(question.queries):
        yield partial(with_question, case, queries=tuple(queries))
    if question.pairs is not None:
        yield partial(with_question, case, pairs=None)
        for pairs in filter(None, without_blocks(question.pairs)):
            yield partial(with_question, case, pairs=tuple(pairs))


def _with_steps(case: Case, steps: Iterable[Step]) -> Case:
    """Return the case with these steps, less any pop without a push or retract without an add."""
    kept, added, depth = [], set(), 0
    for step in steps:
        if isinstance(step, Add):
            added.add(step.index)
        elif isinstance(step, Push):
            depth += 1
        elif isinstance(step, Retract) and step.index not in added:
            continue
        elif isinstance(step, Pop):
            if depth == 0:
                continue
            depth -= 1
        kept.append(step)
    return _narrowed(case, history=tuple(kept))


def fewer_steps(case: Case) -> Iterator[Attempt]:
    """Yield the case without some steps of its history, or with fewer asks in one step."""
    steps = case.question.history
    for kept in without_blocks(steps):
        yield partial(_with_steps, case, kept)
    if len(steps) > _LONG_LIST:
        return
    for j, k in combinations(range(len(steps)), 2):
        first, second = steps[j], steps[k]
        is_push_and_pop = isinstance(first, Push) and isinstance(second, Pop)
        if is_push_and_pop:
            yield partial(_with_steps, case, steps[:j] + steps[k + 1 :])
        # Two steps that undo each other can often go together, where neither can alone.
        if is_push_and_pop or (isinstance(first, Retract) and second == Add(first.index)):
            yield partial(_with_steps, case, steps[:j] + steps[j + 1 : k] + steps[k + 1 :])
    for k, step in enumerate(steps):
        for asks in _fewer(step.asks) if isinstance(step, Ask) else ():
            yield partial(_narrowed, case, history=(*steps[:k], Ask(asks), *steps[k + 1 :]))


def with_constraints(case: Case, constraints: Mapping[int, Constraint]) -> Case:
    """Return the case with only these constraints, which are keyed by their old indexes.

    A constraint that uses a removed label is removed too. In a query, such a label is replaced by
    its statement.
    """
    kept: dict[int, Constraint] = {}
    known = {"R0"}
    for index, constraint in constraints.items():
        if known.issuperset(label for f in walk(constraint.formula) for label in labels_used(f)):
            kept[index] = constraint
            known.update(constraint.labels)
    said = case.problem.statements()

    def spelt_out(formula: Formula) -> Formula:
        if isinstance(formula, Holds) and formula.label not in known:
            return rewritten(said[formula.label], spelt_out)
        return formula

    new_index = {old: new for new, old in enumerate(kept)}
    steps = [
        replace(step, index=new_index[step.index]) if isinstance(step, Add | Retract) else step
        for step in case.question.history
        if not isinstance(step, Add | Retract) or step.index in kept
    ]
    queries = [replace(q, formula=rewritten(q.formula, spelt_out)) for q in case.question.queries]
    case = with_question(case, history=tuple(steps), queries=tuple(queries))
    return with_problem(case, constraints=tuple(kept.values()))


def without_constraint(case: Case, index: int) -> Case:
    """Return the case without the constraint at an index, if it has one there."""
    constraints = {k: one for k, one in enumerate(case.problem.constraints) if k != index}
    return with_constraints(case, constraints)


def fewer_constraints(case: Case) -> Iterator[Attempt]:
    """Yield the case without some of its constraints."""
    for kept in without_blocks(list(enumerate(case.problem.constraints))):
        yield partial(with_constraints, case, dict(kept))


def _names_in(formula: Formula) -> set[str]:
    """Return the points and intervals that a formula mentions."""
    names = set()
    for part in walk(formula):
        if isinstance(part, Distance):
            names |= {part.source, part.target}
        elif isinstance(part, Allen):
            names |= {part.left, part.right}
    return names


def _with_things(case: Case, things: Collection[str]) -> Case:
    """Return the case with only these points and intervals, and what mentions no others."""
    problem, question = case
    intervals = tuple(name for name in problem.intervals if name in things)
    points = tuple(name for name in problem.points if name in things)
    known = {*points, *intervals, *(at(name) for name in intervals for at in (start, end))}
    constraints = {k: c for k, c in enumerate(problem.constraints) if _names_in(c.formula) <= known}
    queries = tuple(query for query in question.queries if _names_in(query.formula) <= known)
    pairs = tuple(pair for pair in question.pairs or () if known.issuperset(pair))
    case = with_constraints(with_question(case, queries=queries, pairs=pairs or None), constraints)
    origin = problem.origin if problem.origin in known else None
    return with_problem(case, points=points, intervals=intervals, origin=origin)


def fewer_things(case: Case) -> Iterator[Attempt]:
    """Yield the case without some points and intervals, first without all the unused ones."""
    problem = case.problem
    things = [*problem.points, *problem.intervals]
    used = set().union(*(_names_in(constraint.formula) for constraint in problem.constraints))
    yield partial(_with_things, case, [t for t in things if used & {t, start(t), end(t)}])
    for kept in without_blocks(things):
        yield partial(_with_things, case, kept)


def _without_context(case: Case, name: str) -> Case:
    """Return the case without a context, whose constraints and children pass to its parent."""
    problem = case.problem
    parent = problem.tree.contexts[name].parent

    def moved(context: str) -> str:
        return parent if context == name else context

    return with_problem(
        with_question(case, context=moved(case.question.context)),
        contexts=tuple(
            replace(c, parent=moved(c.parent)) for c in problem.contexts if c.name != name
        ),
        constraints=tuple(replace(c, context=moved(c.context)) for c in problem.constraints),
    )


def simpler_setting(case: Case) -> Iterator[Attempt]:
    """Yield the case without its origin or a context, or with a context no longer complete."""
    problem = case.problem
    yield partial(with_problem, case, origin=None)
    is_long = len(problem.contexts) > _LONG_LIST
    for context in problem.contexts[-2:] if is_long else problem.contexts:
        yield partial(_without_context, case, context.name)
        opened = tuple(replace(c, complete=c.complete and c != context) for c in problem.contexts)
        yield partial(with_problem, case, contexts=opened)


REMOVALS: Sequence[Simplification] = (
    fewer_asks,
    fewer_things,
    fewer_constraints,
    fewer_steps,
    simpler_setting,
)

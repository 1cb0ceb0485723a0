"""Functions that apply one change to every formula, name, range or number of a test case."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from ltcn_properties.cases.case import Case
from ltcn_ref.algebra import ranges
from ltcn_ref.model import Allen, Distance, Forbid, Formula, Holds, Number, Range
from ltcn_ref.model.formulas import CONVERSE, end, parts_of, start, with_parts


def rewritten(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """Return a formula with `change` applied to each part, from the inside out."""
    return change(with_parts(formula, [rewritten(part, change) for part in parts_of(formula)]))


def everywhere(case: Case, change: Callable[[Formula], Formula], **fields: object) -> Case:
    """Return a case with `change` applied to every formula, and `fields` set in its problem."""
    problem, question = case
    given = fields.pop("constraints", problem.constraints)
    assert isinstance(given, tuple)
    constraints = tuple(replace(c, formula=rewritten(c.formula, change), text=None) for c in given)
    queries = tuple(replace(q, formula=rewritten(q.formula, change)) for q in question.queries)
    problem = replace(problem, constraints=constraints, **fields)  # type: ignore[arg-type]
    return Case(problem, replace(question, queries=queries))


def renamed(
    case: Case, names: Mapping[str, str], labels: Mapping[str, str], contexts: Mapping[str, str]
) -> Case:
    """Return a case with other names for points and intervals, for labels, and for contexts."""
    problem = case.problem
    names = {
        **names,
        **{at(i): at(names.get(i, i)) for i in problem.intervals for at in (start, end)},
    }
    thing, label, context = map(_looked_up, (names, labels, contexts))

    def change(formula: Formula) -> Formula:
        match formula:
            case Distance(source, target, values):
                return Distance(thing(source), thing(target), values)
            case Allen(left, right, relations):
                return Allen(thing(left), thing(right), relations)
            case Holds(name):
                return Holds(label(name))
            case Forbid(forbidden):
                return Forbid(tuple(map(label, forbidden)))
        return formula

    problem, question = everywhere(
        case,
        change,
        points=tuple(map(thing, problem.points)),
        intervals=tuple(map(thing, problem.intervals)),
        origin=problem.origin and thing(problem.origin),
        contexts=tuple(
            replace(c, name=context(c.name), parent=context(c.parent)) for c in problem.contexts
        ),
        constraints=tuple(
            replace(c, labels=tuple(map(label, c.labels)), context=context(c.context))
            for c in problem.constraints
        ),
    )
    pairs = question.pairs and tuple((thing(p), thing(q)) for p, q in question.pairs)
    return Case(problem, replace(question, context=context(question.context), pairs=pairs))


def _looked_up(names: Mapping[str, str]) -> Callable[[str], str]:
    return lambda name: names.get(name, name)


def with_ends(one: Range, change: Callable[[Number], Number]) -> Range:
    """Return a range with each finite end changed."""
    lower, upper = (None if at is None else change(at) for at in (one.lower, one.upper))
    return Range(lower, upper, one.lower_open, one.upper_open)


def with_ranges(case: Case, change: Callable[[Distance, Range], Range]) -> Case:
    """Return a case with every range changed. `change` also gets the formula that holds it."""

    def in_ranges(formula: Formula) -> Formula:
        if not isinstance(formula, Distance):
            return formula
        return replace(formula, ranges=tuple(change(formula, one) for one in formula.ranges))

    return everywhere(case, in_ranges)


def with_numbers(case: Case, change: Callable[[Number], Number]) -> Case:
    """Return a case with every number changed."""
    return with_ranges(case, lambda _, one: with_ends(one, change))


def turned_round(formula: Formula) -> Formula:
    """Return the same distance or relations, written from the other side."""
    match formula:
        case Distance(source, target, values):
            return Distance(target, source, tuple(map(ranges.inverse, values)))
        case Allen(left, right, relations):
            return Allen(right, left, tuple(CONVERSE[relation] for relation in relations))
    return formula

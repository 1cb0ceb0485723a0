"""An answer as tables."""

from ltcn_cli.terminal import say, table
from ltcn_ref.algebra import Element, RangeSet
from ltcn_ref.algebra.labels import natural, notation
from ltcn_ref.formats.ltcn_writer import constraint_to_text, formula_to_text
from ltcn_ref.model import Answer, Constraint, Problem, Question


def place_of(index: int, constraint: Constraint) -> str:
    """Where a constraint is, for a person who looks for it."""
    return f"line {constraint.line}" if constraint.line else f"constraint {index}"


def show(problem: Problem, question: Question, answer: Answer) -> None:
    """Print the verdict, and then each ask that has anything to show."""
    where = f" in {question.context}" * bool(problem.contexts)
    if answer.consistent:
        say(f"consistent{where}", "bold green")
    else:
        say(f"inconsistent{where}", "bold red")
    tables = {
        ask: _TABLES[ask](problem, question, answer) for ask in question.asks if ask in _TABLES
    }
    for ask, (title, headings, rows) in tables.items():
        if rows and (answer.consistent or ask in ("conflict", "accepted", "queries")):
            table(headings, rows, title)
        elif ask == "il_sets" and answer.consistent:
            say("\nThere are no I-L-Sets.")


_Table = tuple[str, tuple[str, ...], list[tuple[str, ...]]]


def _solution(problem: Problem, question: Question, answer: Answer) -> _Table:
    return "A solution", ("point", "time"), [(p, str(at)) for p, at in answer.solution or ()]


def _network(problem: Problem, question: Question, answer: Answer) -> _Table:
    rows: list[tuple[str, ...]] = [
        (f"{one.target} - {one.source}", repr(RangeSet(one.ranges))[1:-1]) for one in answer.network
    ]
    return "Minimal network", ("distance", "values"), rows


def _labeled(problem: Problem, question: Question, answer: Answer) -> _Table:
    rows: list[tuple[str, ...]] = [
        (
            f"{one.target} - {one.source}",
            ", ".join(repr(Element(values, frozenset(on))) for values, on in one.elements),
        )
        for one in answer.labeled
    ]
    return "Labeled network", ("distance", "elements"), rows


def _il_sets(problem: Problem, question: Question, answer: Answer) -> _Table:
    said = problem.statements()
    ordered = sorted(
        (sorted(one, key=natural) for one in answer.il_sets), key=lambda s: [*map(natural, s)]
    )
    rows: list[tuple[str, ...]] = [
        (notation(one, common=False), "; ".join(formula_to_text(said[label]) for label in one))
        for one in ordered
    ]
    return "I-L-Sets", ("labels", "these cannot all hold"), rows


def _relations(problem: Problem, question: Question, answer: Answer) -> _Table:
    rows: list[tuple[str, ...]] = [
        (r.left, " ".join(r.relations), r.right) for r in answer.relations
    ]
    return "Relations", ("left", "relations", "right"), rows


def _queries(problem: Problem, question: Question, answer: Answer) -> _Table:
    asked = zip(question.queries, answer.queries, strict=False)
    rows: list[tuple[str, ...]] = [
        ("yes" if verdict else "no", f"{q.mode} {formula_to_text(q.formula)}")
        for q, verdict in asked
    ]
    return "Queries", ("answer", "query"), rows


def _constraint(problem: Problem, index: int) -> tuple[str, ...]:
    return place_of(index, problem.constraints[index]), constraint_to_text(
        problem.constraints[index]
    )


def _conflict(problem: Problem, question: Question, answer: Answer) -> _Table:
    rows = [_constraint(problem, index) for index in answer.conflict or ()]
    return "These cannot all hold", ("where", "constraint"), rows


def _accepted(problem: Problem, question: Question, answer: Answer) -> _Table:
    rows = [
        ("accepted" if verdict else "rejected", *_constraint(problem, index))
        for index, verdict in enumerate(answer.accepted)
    ]
    return "Updates in order", ("verdict", "where", "constraint"), rows


_TABLES = {
    "solution": _solution,
    "network": _network,
    "labeled": _labeled,
    "il_sets": _il_sets,
    "relations": _relations,
    "queries": _queries,
    "conflict": _conflict,
    "accepted": _accepted,
}

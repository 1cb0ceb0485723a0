"""Showing an answer to people, as a verdict and tables."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from ltcn_cli.terminal import say, table
from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.labels import natural, notation
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.text.writer import constraint_as_written, formula_to_text
from ltcn_ref.model import Add, Answer, Ask, Distance, Pop, Problem, Push, Question, Retract
from ltcn_ref.model.booleans import boolean_values, without_helpers
from ltcn_ref.model.digits import counted, decimal_text
from ltcn_ref.model.ranges import range_text
from ltcn_ref.printing import definitions
from ltcn_tools.quoting import place_of

_WITHOUT_A_SOLUTION = ("conflict", "core", "accepted", "queries", "history")
"""The asks that have something to show for an inconsistent problem."""


class Table(NamedTuple):
    """A table to print. Without headings only its title is shown; without rows, nothing is."""

    title: str
    headings: tuple[str, ...] = ()
    rows: Sequence[Sequence[str]] = ()


def show(
    entry: Entry, question: Question, answer: Answer, tables: list[Table], dropping: bool
) -> None:
    """Print the verdict, and then the tables. `dropping` is the option `--drop-rejected`."""
    verdict = _verdict(answer)
    if entry.problem.contexts:
        verdict += f" in {question.context}"
    if dropping and (dropped := answer.accepted.count(False)):
        verdict += f", without {counted(dropped, 'rejected constraint')}"
    if entry.scope and answer.consistent:
        verdict += f" (this covers {entry.scope})"
    say(verdict, "bold green" if answer.consistent else "bold red")
    for title, headings, rows in tables:
        if rows:
            table(headings, rows, title)
        elif not headings:
            say(f"\n{title}")


def tables_of(problem: Problem, question: Question, answer: Answer, dropping: bool) -> list[Table]:
    """Return the tables for each ask. With `dropping`, the first lists the rejected constraints."""
    tables = []
    if dropping and "accepted" not in question.asks:
        rejected = (index for index, is_accepted in enumerate(answer.accepted) if not is_accepted)
        tables.append(_constraints("Dropped", problem, rejected))
    booleans, answer = boolean_values(answer.solution), without_helpers(answer)
    for ask in question.asks:
        if answer.consistent is not False or ask in _WITHOUT_A_SOLUTION:
            tables += _tables(ask, problem, question, answer)
        if ask == "solution":
            rows = [(name, str(value).lower()) for name, value in booleans.items()]
            tables.append(Table("Its Boolean variables", ("variable", "value"), rows))
    return tables


def _tables(ask: str, problem: Problem, question: Question, answer: Answer) -> Iterator[Table]:
    match ask:
        case "solution":
            times = [(point, decimal_text(at)) for point, at in answer.solution or ()]
            yield Table("A solution", ("point", "time"), times)
        case "network":
            distances = [(f"{d.target} - {d.source}", _values(d)) for d in answer.network]
            yield Table("Minimal network", ("distance", "values"), distances)
        case "windows" if answer.windows:
            title = f"When each point can be, measured from {answer.windows[0].source}"
            yield Table(
                title, ("point", "window"), [(d.target, _values(d)) for d in answer.windows]
            )
        case "labeled":
            yield (labeled := _labeled(answer))
            said = definitions(problem, (elements for _, elements in labeled.rows))
            yield Table("Labels", ("label", "stands for"), list(said.items()))
        case "il_sets":
            yield _il_sets(problem, answer)
        case "relations":
            relations = [(r.left, " ".join(r.relations), r.right) for r in answer.relations]
            yield Table("Relations", ("left", "relations", "right"), relations)
        case "queries":
            yield _queries(question, answer)
        case "conflict":
            yield _constraints("These cannot all hold", problem, answer.conflict or ())
        case "core":
            title = "These cannot all hold, though fewer may clash too"
            yield _constraints(title, problem, answer.core or ())
        case "accepted":
            updates = [
                (_acceptance(is_accepted), *_constraint(problem, index))
                for index, is_accepted in enumerate(answer.accepted)
            ]
            yield Table("Updates in order", ("verdict", "where", "constraint"), updates)
        case "history":
            yield from _history(problem, question, answer)


def _verdict(answer: Answer) -> str:
    return "consistent" if answer.consistent else "inconsistent"


def _acceptance(is_accepted: object) -> str:
    return "accepted" if is_accepted else "rejected"


def _values(distance: Distance) -> str:
    return ", ".join(map(range_text, RangeSet(distance.ranges)))


def _constraint(problem: Problem, index: int) -> tuple[str, str]:
    return place_of(problem, index), constraint_as_written(problem.constraints[index])


def _constraints(title: str, problem: Problem, indexes: Iterable[int]) -> Table:
    return Table(title, ("where", "constraint"), [_constraint(problem, k) for k in indexes])


def _labeled(answer: Answer) -> Table:
    rows = []
    for pair in answer.labeled:
        elements = (range_text(one) + notation(labels) for one, labels in pair.elements)
        rows.append((f"{pair.target} - {pair.source}", ", ".join(elements)))
    return Table("Labeled network", ("distance", "elements"), rows)


def _il_sets(problem: Problem, answer: Answer) -> Table:
    if not answer.il_sets:
        return Table("There are no I-L-Sets.")
    said = problem.statements()
    sets = [sorted(labels, key=natural) for labels in answer.il_sets]
    sets.sort(key=lambda labels: [natural(label) for label in labels])
    rows = [
        (notation(labels, common=False), "; ".join(formula_to_text(said[one]) for one in labels))
        for labels in sets
    ]
    return Table("I-L-Sets", ("labels", "these cannot all hold"), rows)


def _queries(question: Question, answer: Answer) -> Table:
    rows = [
        ("yes" if verdict else "no", f"{query.mode} {formula_to_text(query.formula)}")
        for query, verdict in zip(question.queries, answer.queries, strict=True)
    ]
    return Table("Queries", ("answer", "query"), rows)


def _history(problem: Problem, question: Question, answer: Answer) -> Iterator[Table]:
    """Yield a table of the steps, and then the tables of each step that asks something."""
    rows, answers = [], []
    for number, (step, entry) in enumerate(zip(question.history, answer.history, strict=True), 1):
        outcome = ""
        match step:
            case Add(index):
                does, outcome = "add " + ": ".join(_constraint(problem, index)), _acceptance(entry)
            case Retract(index):
                does = "retract " + ": ".join(_constraint(problem, index))
            case Push():
                does = "push"
            case Pop():
                does = "pop"
            case Ask(asks):
                assert isinstance(entry, Answer)
                does = f"ask for {', '.join(asks)}"
                if "consistent" in asks:
                    outcome = _verdict(entry)
                for one in tables_of(problem, question.at_step(step), entry, dropping=False):
                    answers.append(one._replace(title=f"Step {number}: {one.title}"))
        rows.append((str(number), outcome, does))
    yield Table("History", ("step", "outcome", "what it does"), rows)
    yield from answers

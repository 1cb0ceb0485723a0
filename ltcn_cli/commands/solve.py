"""`ltcn solve`."""

import json
from dataclasses import replace
from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.answers import show
from ltcn_cli.engines import MODEST, choices, engine_named
from ltcn_cli.terminal import FAILED, HELD, UNDECIDED, engine_progress, note, say
from ltcn_ref import model
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.files import shown_name
from ltcn_ref.formats.json_messages import answer_to_json
from ltcn_ref.model import ASKS, ROOT, Answer, InputError, Problem, Query, Question, Undecided

_MANY_POINTS = 60
_FOR_LARGE = ("consistent", "solution")


def solve(
    file: options.File,
    context: options.Context = None,
    ask: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B", help=f"Any of: {', '.join(ASKS)}.  [default: by size]"),
    ] = None,
    can: Annotated[
        list[str] | None, typer.Option(metavar="FORMULA", help="Does some solution satisfy it?")
    ] = None,
    must: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FORMULA", help="Does every solution satisfy it? Answered after every --can."
        ),
    ] = None,
    engine: options.Engine = "auto",
    as_json: Annotated[bool, typer.Option("--json", help="One reply line a problem.")] = False,
    budget: options.Budget = options.DEFAULT_BUDGET,
    format: options.Format = None,
    encoding: options.Encoding = None,
    which: options.Which = None,
) -> int:
    """Answer questions about the problems in a file."""
    answer_to = engine_named(engine)
    queries = [Query("can", options.formula("--can", text)) for text in can or ()]
    queries += [Query("must", options.formula("--must", text)) for text in must or ()]
    entries = options.entries_of(file, format, encoding, which)
    try:
        questions = [_question(entry, context, ask, tuple(queries)) for entry in entries]
    except InputError as error:
        raise error.at(file=shown_name(file)) from None

    statuses = []
    for number, (entry, question) in enumerate(zip(entries, questions, strict=True), 1):
        if len(entries) > 1 and not as_json:
            say(
                "\n" * (number > 1) + f"Problem {number}" + f": {entry.name}" * bool(entry.name),
                "bold",
            )
        # The exit status needs the verdict, whatever is asked.
        with_verdict = replace(question, asks=tuple(dict.fromkeys(("consistent", *question.asks))))
        try:
            with model.budget(budget or None), engine_progress():
                answer = answer_to(entry.problem, with_verdict)
        except Undecided as error:
            note(f"ltcn: undecided: {error}. {_advice(engine, question)}")
            if as_json:
                print(json.dumps({"error": f"undecided: {error}"}), flush=True)
            statuses.append(UNDECIDED)
            continue
        _print(entry.problem, question, answer, as_json)
        statuses.append(HELD if answer.consistent else FAILED)
    if not ask and any(q.asks == _FOR_LARGE for q in questions):
        note("ltcn: note: a large problem gets a verdict and a solution; for more, use --ask")
    return max(statuses)


def _question(
    entry: Entry, context: str | None, ask: list[str] | None, queries: tuple[Query, ...]
) -> Question:
    """What the options ask, or else the file, or else what is usual for a problem of this size."""
    problem = entry.problem
    if choices(problem) > MODEST or len(problem.all_points) > _MANY_POINTS:
        usual = Question(_FOR_LARGE)
    else:
        usual = Question(
            ("consistent", "network", "il_sets", *["relations"] * (len(problem.intervals) > 1))
        )
    stated = Question(("consistent",)) if queries else entry.question or usual
    asks = stated.asks if not ask else options.asks(ask)
    question = Question(
        tuple(dict.fromkeys([*asks, *["queries"] * bool(queries)])),
        context=context or (entry.question.context if entry.question else ROOT),
        queries=queries or stated.queries,
    )
    question.check(problem)
    return question


def _print(problem: Problem, question: Question, answer: Answer, as_json: bool) -> None:
    if as_json:
        print(json.dumps(answer_to_json(replace(answer, asks=question.asks))), flush=True)
    else:
        show(problem, question, answer)


def _advice(engine: str, question: Question) -> str:
    options_left = ["allow more time with --budget SECONDS"]
    if question.asks != ("consistent",):
        options_left.append("ask for less, as with --ask consistent")
    if engine != "auto":
        options_left.append("let --engine auto hand it to the search or to z3")
    return "You can " + ", or ".join(options_left) + "."

"""`ltcn explain` and `ltcn certificate`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.dropping import with_rejected_blanked
from ltcn_cli.reading import Reading, reads_files
from ltcn_cli.terminal import FAILED, HELD, engine_progress, say
from ltcn_ref import model
from ltcn_ref.formats.files import read_text, shown_name
from ltcn_ref.formats.json.syntax import parse_json
from ltcn_ref.formats.json.values import Json
from ltcn_ref.model import ROOT, Formula, Holds, InputError, Undecided
from ltcn_ref.model.questions import check_query
from ltcn_ref.output import write_whole


@reads_files
def explain(
    reading: Reading,
    file: options.File,
    labels: Annotated[
        str | None, typer.Option(metavar="A,B", help="Why can these labels not all hold?")
    ] = None,
    why_not: Annotated[
        list[str] | None,
        typer.Option(metavar="FORMULA", help="Why is this impossible, such as 't2 - t1 = 50'?"),
    ] = None,
    context: options.Context = None,
    drop_rejected: options.DropRejected = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print a certificate instead.")] = False,
    budget: options.Budget = options.DEFAULT_BUDGET,
) -> int:
    """Say why there is no solution, or show one. The exit status is 1 if there is none."""
    from ltcn_tools import explaining

    with model.budget(budget or None):
        entry = reading.entry(file)
        problem, stated = entry.problem, entry.question
        context = context or (stated.context if stated else ROOT)
        assumed: list[Formula] = [Holds(label) for label in options.listed(labels or "")]
        assumed += [options.formula("--why-not", text, problem) for text in why_not or ()]
        with options.errors_in(file):
            for formula in assumed:
                check_query(problem, formula, context)
            if drop_rejected:
                problem, assumed = with_rejected_blanked(problem, assumed)
            with engine_progress("explaining"):
                found = explaining.explain(problem, context=context, why_not=assumed)
                text = json.dumps(found.certificate()) if as_json else str(found)
    if entry.scope and found.consistent and not as_json:
        say(f"This verdict covers {entry.scope}.")
    say(text)
    if found.unfinished:
        raise Undecided(found.unfinished)
    return HELD if found.consistent else FAILED


@reads_files
def certificate(
    reading: Reading,
    file: Annotated[
        str | None, typer.Argument(metavar="[CERTIFICATE]", help="From 'ltcn explain --json'.")
    ] = None,
    about: Annotated[
        str | None, typer.Option(metavar="FILE", help="Also check that it is about this problem.")
    ] = None,
    context: Annotated[
        str | None, typer.Option(metavar="W", help="Also check that it is about this context.")
    ] = None,
    no_assumptions: Annotated[
        bool,
        typer.Option(
            "--no-assumptions",
            help="Also check that it assumes nothing, and is about W0 unless --context is given.",
        ),
    ] = False,
    source: Annotated[
        bool, typer.Option("--source", help="Print the checker, to read and to run without us.")
    ] = False,
    drop_rejected: options.DropRejected = False,
) -> int:
    """Check a certificate, with a short checker that uses none of our engines.

    The options on how to read a file are for the one that --about names.
    """
    from ltcn_tools.explaining import check_certificate, checker

    if source:
        write_whole("-", Path(checker.__file__).read_bytes())
        return HELD
    if file is None:
        raise InputError("give a certificate to check, or --source")
    if about == "":
        raise InputError("--about needs the name of a file")
    with engine_progress(f"reading {shown_name(file)}"):
        data = _read_certificate(file)
    problem = None
    if about is not None:
        problem = reading.entry(about).problem
        if drop_rejected:
            problem, _ = with_rejected_blanked(problem)
    with engine_progress("checking"):
        check = check_certificate(
            data, about=problem, context=context, no_assumptions=no_assumptions
        )
    say(check.message)
    return HELD if check.valid else FAILED


def _read_certificate(file: str) -> Json:
    """Return a file's JSON, or raise `InputError` if it is not JSON or plainly no certificate."""
    from ltcn_tools.explaining import checker

    text = read_text(file)
    try:
        data = checker.parsed(text)
    except (checker.Invalid, ValueError, RecursionError) as error:
        with options.errors_in(file):
            parse_json(text)  # This parser's error gives the line and the column.
        raise InputError(f"not valid JSON: {error}", shown_name(file)) from None
    if not isinstance(data, dict) or not {"problem", "consistent"} <= data.keys():
        raise InputError("not a certificate; 'ltcn explain --json' writes one", shown_name(file))
    return data

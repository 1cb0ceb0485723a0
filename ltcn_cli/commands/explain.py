"""`ltcn explain` and `ltcn certificate`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.terminal import FAILED, HELD, engine_progress, say
from ltcn_ref import model
from ltcn_ref.formats.files import read_text, shown_name, write_whole
from ltcn_ref.formats.json_problems import problem_to_json
from ltcn_ref.formats.json_text import parse_json
from ltcn_ref.model import ROOT, Formula, Holds, InputError, Undecided
from ltcn_ref.model.questions import check_query


def explain(
    file: options.File,
    labels: Annotated[
        str | None, typer.Option(metavar="A,B", help="Why can these labels not all hold?")
    ] = None,
    why_not: Annotated[
        list[str] | None,
        typer.Option(metavar="FORMULA", help="Why is this impossible, such as 't2 - t1 = 50'?"),
    ] = None,
    context: options.Context = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print a certificate instead.")] = False,
    budget: options.Budget = options.DEFAULT_BUDGET,
    format: options.Format = None,
    encoding: options.Encoding = None,
    which: options.Which = None,
) -> int:
    """Say why there is no solution, or show one. The exit status is 1 if there is none."""
    from ltcn_cli.explaining import words
    from ltcn_cli.explaining.certificates import certificate_of, investigate, refutation_of

    problem, _, stated = options.entry_of(file, format, encoding, which)
    context = context or (stated.context if stated else ROOT)
    assumed: list[Formula] = [Holds(label) for label in options.listed(labels or "")]
    assumed += [options.formula("--why-not", text) for text in why_not or ()]
    try:
        for formula in assumed or [model.AllOf(())]:
            check_query(problem, formula, context)
    except InputError as error:
        raise error.at(file=shown_name(file)) from None

    with model.budget(budget or None):
        with engine_progress():
            verdict = investigate(problem, context, tuple(assumed))
        if as_json:
            print(json.dumps(certificate_of(verdict)))
        else:
            say("\n".join(words.summary(verdict)))
            if verdict.solution is None:
                try:
                    say("\n".join(words.argument(verdict, refutation_of(verdict))))
                except Undecided as error:
                    raise Undecided(f"the cases are too many to go through: {error}") from None
    return FAILED if verdict.solution is None else HELD


def certificate(
    file: Annotated[
        str | None, typer.Argument(metavar="[CERTIFICATE]", help="From 'ltcn explain --json'.")
    ] = None,
    about: Annotated[
        str | None, typer.Option(metavar="FILE", help="Also check that it is about this problem.")
    ] = None,
    source: Annotated[
        bool, typer.Option("--source", help="Print the checker, to read and to run without us.")
    ] = False,
) -> int:
    """Check a certificate, with a short checker that uses none of our engines."""
    from ltcn_cli.explaining import checker

    if source:
        write_whole("-", Path(checker.__file__).read_bytes())
        return HELD
    if file is None:
        raise InputError("give a certificate to check, or --source")
    text = read_text(file)
    try:
        data = parse_json(text)
    except InputError as error:
        raise error.at(file=shown_name(file)) from None
    if not isinstance(data, dict) or not {"problem", "consistent"} <= data.keys():
        raise InputError("not a certificate; 'ltcn explain --json' writes one", shown_name(file))
    expected = about and problem_to_json(options.entry_of(about, None, None, None).problem)
    holds, message = checker.verdict_on(data)
    if holds and expected and data["problem"] != expected:
        holds, message = False, f"invalid: it is not about the problem in {about}"
    say(message)
    return HELD if holds else FAILED

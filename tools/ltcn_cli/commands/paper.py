"""`ltcn paper` and `ltcn trace`."""

import json
from textwrap import fill
from typing import TYPE_CHECKING, Annotated

import typer

from ltcn_cli import options
from ltcn_cli.reading import Reading, reads_files
from ltcn_cli.terminal import FAILED, HELD, UNDECIDED, say, table
from ltcn_ref import model
from ltcn_ref.formats.files import shown_name
from ltcn_ref.model import InputError
from ltcn_ref.model.digits import counted
from ltcn_ref.model.errors import near_miss, quoted

if TYPE_CHECKING:
    from ltcn_examples.spec import SpecRun


def paper(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="[ID]...", help="Show these items in full.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="One line of JSON an item.")] = False,
) -> int:
    """Run the paper's examples, tables and theorems, and see which hold."""
    from ltcn_examples.spec_text import describe
    from ltcn_examples.specs import SPECS

    for name in ids or ():
        if name.lower() not in SPECS:
            hint = near_miss(name, SPECS) or "; `ltcn paper` alone lists them"
            raise InputError(f"{quoted(name)} is not an item{hint}")
    chosen = [SPECS[name.lower()] for name in ids or SPECS]
    if as_json:
        runs = [spec.run() for spec in chosen]
        for run in runs:
            print(json.dumps(run.to_json()))
    elif ids:
        runs = [spec.run() for spec in chosen]
        say("\n\n\n".join(map(describe, runs)))
    else:
        runs = _overview()
    statuses = {run.status for run in runs}
    if "FAILED" in statuses:
        return FAILED
    return UNDECIDED if "undecided" in statuses else HELD


def _overview() -> "list[SpecRun]":
    """Run the specs, printing a table for each section and then a summary, and return the runs."""
    from ltcn_examples.errata import summary
    from ltcn_examples.specs import SECTIONS

    runs: list[SpecRun] = []
    for section, specs in SECTIONS.items():
        members = [spec.run() for spec in specs]
        runs += members
        headings = ["id", "place", "verdict on the paper", "by our runs"]
        rows = [[one.spec.id, one.spec.place, _verdict(one), one.status] for one in members]
        if any(one.spec.tried_on for one in members):
            headings.append("what holds was tried on")
            rows = [[*row, one.spec.tried_on] for row, one in zip(rows, members, strict=True)]
        table(headings, rows, section)
    checkable = [run for run in runs if run.spec.checks]
    confirmed = sum(run.passed for run in checkable)
    say(f"\nOur runs confirm {confirmed} of the {len(checkable)} verdicts that a run can check.")
    for reason in sorted({run.undecided for run in runs if run.undecided}):
        say(f"Some are undecided, which says nothing about the paper: {reason}")
    say(fill(summary(), 96))
    say("For one item in full: ltcn paper ID")
    return runs


def _verdict(run: "SpecRun") -> str:
    spec = run.spec
    return f"{spec.verdict} (see {spec.echo_of})" if spec.echo_of else spec.verdict


@reads_files
def trace(
    reading: Reading,
    file: options.File,
    update: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Trace the Nth constraint.  [default: the last]"),
    ] = None,
    show_all: Annotated[
        bool, typer.Option("--all", help="Also trace every update before it.")
    ] = False,
    engine: Annotated[
        str, typer.Option(metavar="E", help="closure, or printed for the paper's own figures.")
    ] = "closure",
    as_json: Annotated[bool, typer.Option("--json", help="One line of JSON an update.")] = False,
    budget: options.Budget = options.DEFAULT_BUDGET,
) -> int:
    """Show an update step by step, as sections 4.1.1 and 4.2 do. Status 1 if one is rejected."""
    from ltcn_examples.tracing.as_json import json_lines
    from ltcn_examples.tracing.as_text import text_lines
    from ltcn_examples.tracing.engines import ENGINES
    from ltcn_examples.tracing.recording import record

    if engine not in ENGINES:
        raise InputError(f"only closure and printed can be traced, not {quoted(engine)}")
    problem = reading.entry(file, budget).problem
    total = len(problem.constraints)
    last = update or total
    if not 1 <= last <= total:
        cause = f"it holds {counted(total, 'constraint')}, so there is no such update"
        raise InputError(cause, shown_name(file))
    with model.budget(budget or None):
        recorded = record(problem, engine, 1 if show_all else last, last)
        lines = list(json_lines(recorded) if as_json else text_lines(recorded))
    say("\n".join(lines))
    return HELD if all(one.is_accepted for one in recorded.updates) else FAILED

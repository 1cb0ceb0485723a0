"""`ltcn paper` and `ltcn trace`."""

import json
from itertools import groupby
from textwrap import fill
from typing import TYPE_CHECKING, Annotated

import typer

from ltcn_cli import options
from ltcn_cli.reading import Reading, reads_files
from ltcn_cli.terminal import FAILED, HELD, UNDECIDED, say, table
from ltcn_ref import model
from ltcn_ref.formats.files import shown_name
from ltcn_ref.model import InputError
from ltcn_ref.model.errors import near_miss, quoted

if TYPE_CHECKING:
    from ltcn_examples.spec import Outcome


def paper(
    ids: Annotated[
        list[str] | None, typer.Argument(metavar="[ID]...", help="Show these items in full.")
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="One line of JSON an item.")] = False,
) -> int:
    """Run the paper's examples, tables and theorems, and see which hold."""
    from ltcn_examples.specs import SPECS

    for name in ids or ():
        if name.lower() not in SPECS:
            hint = near_miss(name, SPECS) or "; `ltcn paper` alone lists them"
            raise InputError(f"{quoted(name)} is not an item{hint}")
    outcomes = [SPECS[name.lower()].run() for name in ids or SPECS]
    if as_json:
        for outcome in outcomes:
            print(json.dumps(outcome.to_json()))
    elif ids:
        say("\n\n".join(map(str, outcomes)))
    else:
        _overview(outcomes)
    statuses = {outcome.status for outcome in outcomes}
    if "FAILED" in statuses:
        return FAILED
    return UNDECIDED if "undecided" in statuses else HELD


def _overview(outcomes: "list[Outcome]") -> None:
    from ltcn_examples.errata import summary

    for section, group in groupby(outcomes, lambda outcome: outcome.spec.section):
        members = list(group)
        headings = ["id", "place", "verdict", "our check"]
        rows = [[one.spec.id, one.spec.place, _verdict(one), one.status] for one in members]
        if any(one.spec.tried_on for one in members):
            headings.append("tried on")
            rows = [[*row, one.spec.tried_on] for row, one in zip(rows, members, strict=True)]
        table(headings, rows, section)
    passed = sum(outcome.passed for outcome in outcomes)
    say(f"\n{passed} of {len(outcomes)} checks passed.")
    for reason in sorted({outcome.undecided for outcome in outcomes if outcome.undecided}):
        say(f"Some are undecided, which says nothing about the paper: {reason}")
    say(fill(summary(), 96))
    say("For one item in full: ltcn paper ID")


def _verdict(outcome: "Outcome") -> str:
    spec = outcome.spec
    return f"{spec.verdict} (as {spec.echo_of})" if spec.echo_of else spec.verdict


@reads_files
def trace(
    reading: Reading,
    file: options.File,
    update: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, help="Trace the Nth constraint.  [default: the last]"),
    ] = None,
    budget: options.Budget = options.DEFAULT_BUDGET,
) -> int:
    """Tell one update step by step, as sections 4.1.1 and 4.2 do. Status 1 if it is rejected."""
    from ltcn_examples.tracing import trace_update

    problem = reading.entry(file, budget).problem
    total = len(problem.constraints)
    number = update or total
    if not 1 <= number <= total:
        raise InputError(
            f"it holds {total} constraints, so there is no such update", shown_name(file)
        )
    with model.budget(budget or None):
        lines, is_accepted = trace_update(problem, number - 1)
    say("\n".join(lines))
    return HELD if is_accepted else FAILED

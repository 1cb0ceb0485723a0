"""`ltcn adapter`, `ltcn corpus` and `ltcn schema`: what someone needs to write an adapter."""

import json
import os
import shlex
from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.terminal import HELD, note, progress
from ltcn_ref.model import ASKS, RELATIONS, InputError
from ltcn_ref.model.numbers import exact
from ltcn_ref.model.questions import FEATURES
from ltcn_ref.output import write_whole


def adapter(output: options.Output = "adapter.py") -> int:
    """Write a starter adapter in Python, which passes 'ltcn check' unchanged."""
    from ltcn_properties.generation.corpus import DATA

    if output != "-" and os.path.lexists(output):
        raise InputError("it exists already; give another name", output)
    write_whole(output, (DATA / "starter.py.txt").read_bytes())
    if output != "-":
        note(f"Wrote {output}. Try: ltcn check --smoke -- python3 {shlex.quote(output)}")
    return HELD


def schema(output: options.Output = "-") -> int:
    """Write the JSON Schema of problems and of the protocol's messages."""
    from ltcn_properties.generation.corpus import DATA

    write_whole(output, (DATA / "schema.json").read_bytes())
    return HELD


def corpus(
    output: options.Output = "-",
    examples: Annotated[int, typer.Option(metavar="N", min=0, help="Generated cases to add.")] = 0,
    seed: options.Seed = 0,
    ask: Annotated[
        list[str] | None, typer.Option(metavar="A,B", help="Only these questions.")
    ] = None,
    features: Annotated[
        str | None, typer.Option(metavar="A,B", help=f"Only these of: {', '.join(FEATURES)}.")
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B", help="Restrictions, as in a greeting, such as relations."),
    ] = None,
    steps: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B", help="The undoing steps to use: retract, push."),
    ] = None,
    pairs: Annotated[bool, typer.Option("--pairs", help="Let requests name their pairs.")] = False,
    strength: Annotated[
        str,
        typer.Option(
            metavar="S", help="With path_consistent, also give the loosest reply allowed."
        ),
    ] = "exact",
    tolerance: Annotated[
        str, typer.Option(metavar="X", help="Keep to numbers that suit floating point.")
    ] = "0",
    vocabulary: Annotated[
        str | None, typer.Option(metavar="A,B", help="Only these of Allen's relations.")
    ] = None,
) -> int:
    """Export cases with their right replies, one a line, for suites that cannot run Python."""
    from ltcn_properties.capabilities import Capabilities
    from ltcn_properties.conformance.exporting import exported

    limits = Capabilities(
        asks=options.asks(ask) if ask else ASKS,
        features=options.listed(features) if features else FEATURES,
        only=options.listed(",".join(only or ())),
        steps=options.listed(",".join(steps or ())),
        pairs=pairs,
        strength=strength,
        tolerance=exact(tolerance),
        vocabulary=options.listed(vocabulary) if vocabulary else RELATIONS,
    )
    lines = []
    with progress() as show:
        for record in exported(limits, examples, seed):
            lines.append(json.dumps(record) + "\n")
            show("exporting", len(lines), None)
    write_whole(output, "".join(lines))
    return HELD

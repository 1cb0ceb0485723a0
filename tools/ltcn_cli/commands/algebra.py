"""`ltcn algebra`: test cases for the operations of a labeled algebra, in any language."""

import json
from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.terminal import FAILED, HELD, UNDECIDED, progress, say, table
from ltcn_ref.formats.files import read_text
from ltcn_ref.model import InputError
from ltcn_ref.output import write_whole


def algebra(
    output: options.Output = "-",
    operation: Annotated[
        str | None, typer.Option(metavar="A,B", help="Only these operations.")
    ] = None,
    features: Annotated[
        str, typer.Option(metavar="A,B", help="What the ranges may use; '' is none of it.")
    ] = "strict,unbounded,fractions",
    examples: Annotated[
        int, typer.Option(metavar="N", min=0, help="Random cases for each operation.")
    ] = 300,
    seed: options.Seed = 0,
    judge: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Judge cases to which you have added your 'result'."),
    ] = None,
    encoding: options.Encoding = None,
) -> int:
    """Export cases for each operation of a labeled algebra, one a line, or judge your results."""
    from ltcn_properties.algebra_cases import exported
    from ltcn_properties.cases.operands import OPERATIONS, operation_named
    from ltcn_properties.subjects.operations.wrapping import range_features

    chosen = OPERATIONS
    if operation is not None:
        names = options.listed(operation.lower().replace("-", "_"))
        chosen = tuple(map(operation_named, names or [operation]))
    if judge is not None:
        if output != "-" or operation is not None:
            raise InputError("--judge takes its cases from its file, and writes none")
        return _judge(judge, encoding)
    allowed = range_features(options.listed(features))
    lines = []
    with progress() as show:
        for name in chosen:
            for case in exported(name, allowed, examples, seed):
                lines.append(json.dumps(case) + "\n")
                show("exporting", len(lines), None)
    write_whole(output, "".join(lines))
    return HELD


def _judge(file: str, encoding: str | None) -> int:
    from ltcn_properties.algebra_cases import judged
    from ltcn_properties.cases.operands import OPERATIONS
    from ltcn_properties.catalogue import law_of

    with options.errors_in(file):
        right, wrong, smallest = judged(read_text(file, encoding))
    rows = [(name, f"{right[name]:,}", f"{wrong[name]:,}") for name in OPERATIONS]
    table(("operation", "right", "wrong"), rows)
    for name, fault in smallest.items():
        say(f"\n{law_of(name).statement}", "bold red")
        say("\n".join(f"  {line}" for line in fault.split("\n")))
    total = right.total() + wrong.total()
    if wrong:
        say(f"\nFAILED: {wrong.total():,} of {total:,} results are wrong", "bold red")
        return FAILED
    if not right:
        say("\nUNDECIDED: the file holds no case", "bold")
        return UNDECIDED
    say(f"\nPASSED: all {total:,} results are right", "bold green")
    return HELD

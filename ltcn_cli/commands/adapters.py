"""`ltcn adapter`, `ltcn corpus` and `ltcn schema`: what someone needs to write an adapter."""

import json
import os
import shlex
from itertools import chain
from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.terminal import HELD, note, progress
from ltcn_ref.formats.files import write_whole
from ltcn_ref.formats.json_messages import answer_to_json, request_to_json
from ltcn_ref.model import ASKS, InputError
from ltcn_ref.model.questions import FEATURES

CORPUS_VERSION = 1


def adapter(output: options.Output = "adapter.py") -> int:
    """Write a starter adapter in Python, which passes as it is."""
    from ltcn_properties.corpus import DATA

    if output != "-" and os.path.lexists(output):
        raise InputError("it exists already; give another name", output)
    write_whole(output, (DATA / "starter.py.txt").read_bytes())
    if output != "-":
        note(f"Wrote {output}. Try: ltcn check --smoke -- python3 {shlex.quote(output)}")
    return HELD


def schema(output: options.Output = "-") -> int:
    """Write the JSON Schema of problems and of the protocol's messages."""
    from ltcn_properties.corpus import DATA

    write_whole(output, (DATA / "schema.json").read_bytes())
    return HELD


def corpus(
    output: options.Output = "-",
    examples: Annotated[int, typer.Option(metavar="N", min=0, help="Generated cases to add.")] = 0,
    seed: options.Seed = 0,
    ask: Annotated[list[str] | None, typer.Option(metavar="A,B", help="Only these asks.")] = None,
    features: Annotated[
        str | None, typer.Option(metavar="A,B", help=f"Only these of: {', '.join(FEATURES)}.")
    ] = None,
) -> int:
    """Export cases with their right replies, one a line, for suites that cannot run Python."""
    from ltcn_oracle import judge
    from ltcn_properties import corpus as fixed
    from ltcn_properties.capabilities import Capabilities
    from ltcn_properties.generation.whole import seeded_case
    from ltcn_ref import search

    limits = Capabilities(
        asks=options.asks(ask) if ask else ASKS,
        features=options.listed(features) if features else FEATURES,
    )
    generated = ((f"seed {seed}, case {k}", seeded_case(seed, k, limits)) for k in range(examples))
    lines = []
    with progress() as show:
        for name, case in chain(fixed.corpus(limits), generated):
            answer = search.answer(*case)
            if faults := judge(*case, answer):
                raise AssertionError(f"z3 disputes our answer to {name}: {faults[0]}")
            record = {"version": CORPUS_VERSION, "name": name, "request": request_to_json(*case)}
            lines.append(json.dumps(record | {"reply": answer_to_json(answer)}) + "\n")
            show("exporting", len(lines), None)
    write_whole(output, "".join(lines))
    return HELD

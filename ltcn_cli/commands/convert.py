"""`ltcn convert`."""

from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.terminal import HELD, note
from ltcn_ref.formats.files import FORMATS, entries_to_text, format_of, shown_name, write_whole
from ltcn_ref.model import InputError


def convert(
    file: options.File,
    output: options.Output = "-",
    to: Annotated[
        str | None,
        typer.Option(metavar="FORMAT", help=f"{', '.join(FORMATS)}.  [default: by extension]"),
    ] = None,
    context: Annotated[
        str | None, typer.Option(metavar="W", help="Write only this context, as a flat problem.")
    ] = None,
    format: options.Format = None,
    encoding: options.Encoding = None,
    which: options.Which = None,
) -> int:
    """Write a problem in another format. What that cannot say is refused."""
    from ltcn_ref.formats.flattening import flat_problem

    if (target := to or format_of(output)) is None:
        raise InputError(f"say which format to write with --to: {', '.join(FORMATS)}")
    entries = options.entries_of(file, format, encoding, which)
    try:
        if context is not None:
            entries = [one._replace(problem=flat_problem(one.problem, context)) for one in entries]
        text = entries_to_text(entries, target)
    except InputError as error:
        raise error.at(file=shown_name(file)) from None
    write_whole(output, text)
    if any(entry.question for entry in entries):
        note("ltcn: note: only the problem is written, not the request around it")
    return HELD

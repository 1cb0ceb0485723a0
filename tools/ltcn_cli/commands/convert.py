"""`ltcn convert`, which writes a file's problems in another format."""

from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.dropping import without_rejected
from ltcn_cli.reading import Reading, reads_files
from ltcn_cli.terminal import HELD, engine_progress
from ltcn_ref import model
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.files import FORMATS, entries_to_text, format_of, read_text
from ltcn_ref.formats.notes import about, note
from ltcn_ref.model import InputError
from ltcn_ref.output import write_whole


@reads_files
def convert(
    reading: Reading,
    file: options.File,
    output: options.Output = "-",
    to: Annotated[
        str | None,
        typer.Option(metavar="FORMAT", help=f"{', '.join(FORMATS)}.  [default: by extension]"),
    ] = None,
    context: Annotated[
        str | None, typer.Option(metavar="W", help="Write only this context, as a flat problem.")
    ] = None,
    drop_rejected: options.DropRejected = False,
    budget: options.Budget = 0,
) -> int:
    """Write a problem in another format. Refuse if that format cannot express it."""
    from ltcn_ref.formats.flattening import flat_problem

    if (target := to or format_of(output)) is None:
        raise InputError(f"say which format to write with --to: {', '.join(FORMATS)}")
    with model.budget(budget or None), options.errors_in(file):
        entries = reading.entries(file)
        if options.is_same_file(file, output):
            is_whole = context is None and reading.which is None and not drop_rejected
            is_same_format = target == (reading.format or format_of(file)) == format_of(output)
            if not (is_whole and is_same_format and _holds_only_problems(file, reading, entries)):
                raise options.overwriting(output)
        if drop_rejected:
            entries = [one._replace(problem=without_rejected(one.problem)) for one in entries]
        if context is not None:
            entries = [one._replace(problem=flat_problem(one.problem, context)) for one in entries]
        if any(entry.question for entry in entries):
            with about(None, strict=reading.strict):
                note("only the problem is written, not the request around it")
        with engine_progress(f"writing {target}"):
            text = entries_to_text(entries, target, strict=reading.strict)
    write_whole(output, text)
    return HELD


def _holds_only_problems(file: str, reading: Reading, entries: list[Entry]) -> bool:
    """Return whether rewriting the file in its own format loses no comment, name or request."""
    if any(entry.question or entry.name for entry in entries):
        return False
    if format_of(file) == "ltcn":
        return "#" not in read_text(file, reading.encoding)
    return format_of(file) == "json"

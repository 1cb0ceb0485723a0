"""`ltcn convert`."""

from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.dropping import without_rejected
from ltcn_cli.terminal import HELD, engine_progress, note
from ltcn_ref import model
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.files import FORMATS, entries_to_text, format_of, read_text
from ltcn_ref.model import InputError
from ltcn_ref.output import write_whole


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
    drop_rejected: options.DropRejected = False,
    budget: options.Budget = 0,
    format: options.Format = None,
    encoding: options.Encoding = None,
    which: options.Which = None,
    strict: options.Strict = False,
) -> int:
    """Write a problem in another format. What that cannot say is refused."""
    from ltcn_ref.formats.flattening import flat_problem

    if (target := to or format_of(output)) is None:
        raise InputError(f"say which format to write with --to: {', '.join(FORMATS)}")
    with model.budget(budget or None), options.errors_in(file):
        entries = options.entries_of(file, format, encoding, which, strict=strict)
        if options.is_same_file(file, output):
            is_whole = context is None and which is None and not drop_rejected
            is_same_format = target == (format or format_of(file)) == format_of(output)
            if not (is_whole and is_same_format and _holds_only_problems(file, encoding, entries)):
                raise options.overwriting(output)
        if drop_rejected:
            entries = [one._replace(problem=without_rejected(one.problem)) for one in entries]
        if context is not None:
            entries = [one._replace(problem=flat_problem(one.problem, context)) for one in entries]
        if any(entry.question for entry in entries):
            _remark("only the problem is written, not the request around it", strict)
        with engine_progress(f"writing {target}"):
            text = entries_to_text(entries, target, strict=strict)
    write_whole(output, text)
    return HELD


def _holds_only_problems(file: str, encoding: str | None, entries: list[Entry]) -> bool:
    """Whether writing the file anew, in its own format, loses no comment, name or request."""
    if any(entry.question or entry.name for entry in entries):
        return False
    if format_of(file) == "ltcn":
        return "#" not in read_text(file, encoding)
    return format_of(file) == "json"


def _remark(text: str, strict: bool) -> None:
    if strict:
        raise InputError(text)
    note(f"ltcn: note: {text}")

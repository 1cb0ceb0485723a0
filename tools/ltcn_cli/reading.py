"""The options on how to read a file, which every command that reads one takes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from inspect import signature
from typing import Annotated, Any

import typer

from ltcn_cli.options import Encoding
from ltcn_cli.terminal import engine_progress
from ltcn_ref import model
from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.files import read_entries, shown_name
from ltcn_ref.model import InputError


@dataclass(frozen=True, kw_only=True)
class Reading:
    """How to read a file. Each field is an option of the command line."""

    format: Annotated[
        str | None,
        typer.Option("--from", metavar="FORMAT", help="The input's format, if it cannot be told."),
    ] = None
    encoding: Encoding = None
    which: Annotated[
        int | None,
        typer.Option("--problem", metavar="N", min=1, help="Only the Nth problem of the file."),
    ] = None
    strict: Annotated[
        bool, typer.Option("--strict", help="Refuse a file that could be read only with a note.")
    ] = False
    dates: Annotated[
        bool,
        typer.Option("--dates/--no-dates", help="Read the dates of TimeML, or its links alone."),
    ] = True

    def entries(self, file: str, budget: float | None = None) -> list[Entry]:
        """Return the problems of a file, or the one that `--problem` chooses.

        `budget` is the time limit for reading, in seconds.
        """
        with model.budget(budget or None), engine_progress(f"reading {shown_name(file)}"):
            entries = read_entries(
                file,
                format=self.format,
                encoding=self.encoding,
                strict=self.strict,
                dates=self.dates,
            )
        if self.which is None:
            return entries
        if self.which > len(entries):
            cause = f"it holds {len(entries)} problems, not {self.which}"
            raise InputError(cause, shown_name(file))
        return [entries[self.which - 1]]

    def entry(self, file: str, budget: float | None = None) -> Entry:
        """Return the one problem that a command works on. Refuse a file of several."""
        first, *others = self.entries(file, budget)
        if others:
            cause = f"it holds {len(others) + 1} problems; choose one with --problem"
            raise InputError(cause, shown_name(file))
        return first


def reads_files(command: Callable[..., int]) -> Callable[..., int]:
    """Give a command the options of `Reading`, and pass it their values as its first argument."""
    _, *own = signature(command).parameters.values()
    shared = signature(Reading).parameters

    @wraps(command)
    def run(**options: Any) -> int:
        return command(Reading(**{name: options.pop(name) for name in shared}), **options)

    whole = signature(command).replace(parameters=[*own, *shared.values()])
    run.__signature__ = whole  # type: ignore[attr-defined]
    return run

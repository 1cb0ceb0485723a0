"""Output for people. Whatever is printed is text: nothing is read as markup or as an escape."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from time import monotonic
from typing import TYPE_CHECKING

from ltcn_ref.model.effort import on_progress
from ltcn_ref.model.names import harmless

if TYPE_CHECKING:
    from rich.console import Console

HELD, FAILED, BAD_INPUT, UNDECIDED, INTERRUPTED = 0, 1, 2, 3, 130

_RICH_ROWS = 2_000


@cache
def _console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(text: object = "", style: str | None = None) -> None:
    """A line of output."""
    if style and sys.stdout.isatty():
        _console().print(harmless(str(text)), style=style, soft_wrap=True)
    else:
        print(harmless(str(text)))


def note(text: object) -> None:
    """A line on standard error."""
    sys.stdout.flush()
    print(harmless(str(text)), file=sys.stderr)


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], title: str = "") -> None:
    """A table: fitted to a terminal, and otherwise with each row on one line."""
    say()
    if title:
        say(title, "bold")
    if not sys.stdout.isatty() or len(rows) > _RICH_ROWS:
        widths = [min(max(map(len, column)), 60) for column in zip(headings, *rows, strict=True)]
        for row in (headings, *rows):
            say("  ".join(map(str.ljust, row, widths)).rstrip())
        return
    from rich import box
    from rich.table import Table

    shown = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        shown.add_column(heading, overflow="fold")
    for row in rows:
        shown.add_row(*map(harmless, row))
    _console().print(shown)


@contextmanager
def progress() -> Iterator[Callable[[str, int, int | None], None]]:
    """A way to show what is being done, how much is, and out of how much.

    On a terminal it is a bar. In a log it is a line now and then.
    """
    if not sys.stderr.isatty():
        yield _logged_progress()
        return
    from rich import progress as parts

    columns = (parts.TextColumn("{task.description}", markup=False), parts.BarColumn())
    counts = (parts.TextColumn("{task.fields[count]}"), parts.TimeElapsedColumn())
    with parts.Progress(*columns, *counts, console=_console(stderr=True), transient=True) as bar:
        task = bar.add_task("starting", total=None, count="")
        yield lambda doing, done, total: bar.update(
            task, description=doing, completed=done, total=total, count=_count(done, total)
        )


def _logged_progress() -> Callable[[str, int, int | None], None]:
    due = monotonic() + 5

    def show(doing: str, done: int, total: int | None) -> None:
        nonlocal due
        if monotonic() >= due:
            due = monotonic() + 15
            note(f"{doing} {_count(done, total)}".rstrip())

    return show


def _count(done: int, total: int | None) -> str:
    return f"{done:,} of {total:,}" if total else f"{done:,}" * bool(done)


@contextmanager
def engine_progress() -> Iterator[None]:
    """Show what an engine reports, but only once the work has proved long."""
    due = monotonic() + 0.5
    shows: list[Callable[[str, int, int | None], None]] = []

    def listen(text: str) -> None:
        if not shows and monotonic() >= due:
            shows.append(stack.enter_context(progress()))
        for show in shows:
            show(text, 0, None)

    with ExitStack() as stack, on_progress(listen):
        yield

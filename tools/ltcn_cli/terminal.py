"""Output for people. Whatever is printed is text: nothing is read as markup or as an escape."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from threading import Event, Thread
from time import monotonic
from typing import TYPE_CHECKING

from ltcn_ref.model.effort import on_progress
from ltcn_ref.model.names import escaped

if TYPE_CHECKING:
    from rich.console import Console

HELD, FAILED, BAD_INPUT, UNDECIDED, INTERRUPTED = 0, 1, 2, 3, 130
"""The exit statuses. `HELD` is a consistent problem, or a run in which every check held."""

_RICH_ROWS = 2_000
"""A longer table takes Rich too long to fit to the terminal."""
_WIDEST_COLUMN = 60
"""A longer cell pushes the rest of its own row to the right, and no other row."""
_SECONDS_TO_BAR, _SECONDS_TO_LOG, _SECONDS_BETWEEN_LOGS = 0.5, 2.5, 10
_SECONDS_BETWEEN_REFRESHES = 0.2

ShowProgress = Callable[[str, int, int | None], None]
"""Takes what is being done, how much is done, and out of how much."""


@cache
def _console(*, stderr: bool = False) -> "Console":
    from rich.console import Console

    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def say(text: object = "", style: str | None = None) -> None:
    """Print a line on standard output, in a Rich style if that is a terminal."""
    if style and sys.stdout.isatty():
        _console().print(escaped(str(text)), style=style, soft_wrap=True)
    else:
        print(escaped(str(text)))


def note(text: object) -> None:
    """Print a line on standard error, after all that was printed on standard output before it."""
    with suppress(OSError):  # `main` hits the same failure in its last flush, and reports it.
        sys.stdout.flush()
    log(text)


def log(text: object) -> None:
    """Print a line on standard error. If that fails, the work goes on."""
    with suppress(OSError):
        print(escaped(str(text)), file=sys.stderr)


def table(headings: Sequence[str], rows: Sequence[Sequence[str]], title: str = "") -> None:
    """Print a table: fitted to a terminal, and otherwise with each row on one line."""
    say()
    if title:
        say(title, "bold")
    if not sys.stdout.isatty() or len(rows) > _RICH_ROWS:
        columns = zip(headings, *rows, strict=True)
        widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in columns]
        for row in (headings, *rows):
            say("  ".join(map(str.ljust, row, widths)).rstrip())
        return
    from rich import box
    from rich.table import Table

    shown = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for heading in headings:
        shown.add_column(heading, overflow="fold")
    for row in rows:
        shown.add_row(*map(escaped, row))
    _console().print(shown)


@contextmanager
def progress() -> Iterator[ShowProgress]:
    """Give a function that shows progress: as a bar on a terminal, else as occasional lines."""
    if not sys.stderr.isatty():
        yield _logged_progress()
        return
    from rich import progress as parts

    bar = parts.Progress(
        parts.TextColumn("{task.description}", markup=False),
        parts.BarColumn(),
        parts.TextColumn("{task.fields[count]}"),
        parts.TimeElapsedColumn(),
        console=_console(stderr=True),
        transient=True,
        # Rich would take output that is meant for a file, and print it above the bar.
        redirect_stdout=sys.stdout.isatty(),
    )
    with bar:
        task = bar.add_task("starting", total=None, count="")
        yield lambda doing, done, total: bar.update(
            task,
            description=escaped(doing),
            completed=done,
            total=total,
            count=_count(done, total),
        )


def _logged_progress() -> ShowProgress:
    due = monotonic() + _SECONDS_TO_LOG

    def show(doing: str, done: int, total: int | None) -> None:
        nonlocal due
        if monotonic() >= due:
            due = monotonic() + _SECONDS_BETWEEN_LOGS
            log(f"{doing} {_count(done, total)}".rstrip())

    return show


def _count(done: int, total: int | None) -> str:
    if total:
        return f"{done:,} of {total:,}"
    return f"{done:,}" if done else ""


@contextmanager
def engine_progress(doing: str = "solving") -> Iterator[None]:
    """If the block takes long, show its last progress report, or else `doing`.

    A thread does the showing, so that work which reports nothing is not silent either.
    """
    finished = Event()

    def listen(text: str) -> None:
        nonlocal doing
        doing = text

    def keep_showing() -> None:
        if finished.wait(_SECONDS_TO_BAR):
            return
        with progress() as show:
            show(doing, 0, None)
            while not finished.wait(_SECONDS_BETWEEN_REFRESHES):
                show(doing, 0, None)

    thread = Thread(target=keep_showing, name="progress", daemon=True)
    thread.start()
    try:
        with on_progress(listen):
            yield
    finally:
        finished.set()
        thread.join()

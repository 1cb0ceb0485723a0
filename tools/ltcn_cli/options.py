"""The arguments that several commands share."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from math import isnan
from typing import Annotated

import typer

from ltcn_ref.formats.files import shown_name
from ltcn_ref.formats.text.reader import formula_from_text
from ltcn_ref.model import Formula, InputError, Problem, Question

DEFAULT_BUDGET = 60.0
_ENDLESS = 10**8
"""Three years. Timers overflow on far longer budgets, so those count as none."""


def _seconds(value: float | None) -> float | None:
    if value is not None and isnan(value):
        raise typer.BadParameter("give a number of seconds")
    return value


def _budget(value: float) -> float:
    _seconds(value)
    return 0 if value > _ENDLESS else value


File = Annotated[
    str,
    typer.Argument(
        metavar="FILE",
        help="A .ltcn, .json, .tn, .csp, .smt2, .tml, .sch or .stn file, or - for input.",
    ),
]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="The input's code page, such as cp1250.")
]
DropRejected = Annotated[
    bool,
    typer.Option(
        "--drop-rejected", help="Leave out each constraint that contradicts those kept before it."
    ),
]
Context = Annotated[str | None, typer.Option(metavar="W", help="The context.  [default: W0]")]
Engine = Annotated[str, typer.Option(metavar="E", help="auto, closure, search, z3 or printed.")]
Budget = Annotated[
    float,
    typer.Option(
        metavar="SECONDS",
        min=0,
        callback=_budget,
        help="The time for one problem; 0 or inf is no limit.",
    ),
]
Seed = Annotated[int, typer.Option(metavar="S", help="The seed of the generated cases.")]
Time = Annotated[
    float | None,
    typer.Option(
        "--time",
        metavar="SECONDS",
        min=0,
        callback=_seconds,
        help="Stop generating after this long.",
    ),
]
Scheduler = Annotated[
    str | None, typer.Option(metavar="ADDRESS", help="Run on the workers of this Dask scheduler.")
]
Output = Annotated[str, typer.Argument(metavar="[OUTPUT]", help="A file, or - for output.")]


@contextmanager
def errors_in(file: str) -> Iterator[None]:
    """Name the file in any input error of the block."""
    try:
        yield
    except InputError as error:
        raise error.at(file=shown_name(file)) from None


def is_same_file(file: str, output: str) -> bool:
    """Return whether writing the output would replace the input, under whatever name or link."""
    if output == "-" or not os.path.isfile(output):
        return False
    try:
        read = os.fstat(sys.stdin.fileno()) if file == "-" else os.stat(file)
    except OSError:
        return False
    return os.path.samestat(read, os.stat(output))


def overwriting(output: str) -> InputError:
    """Return the error for an output file that is also the input."""
    return InputError("this is the input, which would be lost; write to another file", output)


def listed(text: str) -> tuple[str, ...]:
    """Return the distinct items of a comma-separated list."""
    return tuple(dict.fromkeys(filter(None, map(str.strip, text.split(",")))))


def asks(given: list[str]) -> tuple[str, ...]:
    """Return the values of `--ask`, which may be given more than once."""
    if not (found := listed(",".join(given).lower().replace("-", "_"))):
        raise InputError("--ask needs at least one question")
    return Question(found).asks


def formula(option: str, text: str, problem: Problem | None = None) -> Formula:
    """Read the formula given to an option, and name the option in any error."""
    try:
        return formula_from_text(text, problem)
    except InputError as error:
        raise InputError(f"{option} {text[:80]!r}: {error.cause}") from None


def cores() -> int:
    """Return how many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

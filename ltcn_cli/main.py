"""The commands, and how every kind of trouble becomes a message and an exit status."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, NoReturn

import typer

from ltcn_cli.commands import adapters, check, convert, draw, explain, paper, serve, solve, verify
from ltcn_cli.terminal import BAD_INPUT, INTERRUPTED, UNDECIDED, note
from ltcn_ref.formats.decoding import ReadingNote
from ltcn_ref.model import InputError, Undecided, Unsupported

_BROKEN_PIPE = 141

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"ltcn-ref {version('ltcn-ref')}")
        raise typer.Exit


@app.callback()
def _ltcn(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """Labeled temporal constraint networks (Barber, JAIR 2000), exact and cross-checked.

    Exit status: 0 consistent, or every check held; 1 inconsistent, or a check failed;
    2 bad input or usage; 3 undecided.
    """


def _fail(message: object, status: int) -> NoReturn:
    note(f"ltcn: {message}")
    raise typer.Exit(status)


def _guarded(command: Callable[..., int]) -> Callable[..., None]:
    @wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        try:
            status = command(*arguments, **options)
            sys.stdout.flush()
        except (InputError, Unsupported) as error:
            _fail(error, BAD_INPUT)
        except Undecided as error:
            _fail(f"undecided: {error}", UNDECIDED)
        except MemoryError:
            _fail("undecided: memory ran out", UNDECIDED)
        except KeyboardInterrupt:
            _fail("interrupted", INTERRUPTED)
        except BrokenPipeError:
            os._exit(_BROKEN_PIPE)
        except OSError as error:
            _fail(error, BAD_INPUT)
        except Exception:
            import traceback

            # Python's own status for this is 1, which would read as "inconsistent".
            _fail(f"a fault of ours; please report it\n{traceback.format_exc()}", UNDECIDED)
        raise typer.Exit(status)

    return run


for _command in (
    solve.solve,
    verify.verify,
    serve.serve,
    check.check,
    adapters.adapter,
    adapters.corpus,
    adapters.schema,
    paper.paper,
    paper.trace,
    explain.explain,
    explain.certificate,
    convert.convert,
    draw.draw,
):
    app.command()(_guarded(_command))


def main() -> None:
    """Run the command line."""
    # Input has its own limit on digits; sums of fractions may pass Python's.
    sys.set_int_max_str_digits(0)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    warnings.showwarning = lambda message, *_, **__: note(f"ltcn: note: {message}")
    warnings.simplefilter("always", ReadingNote)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    app(prog_name="ltcn")

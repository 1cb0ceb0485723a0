"""The entry point of `ltcn`. It lists the commands and turns exceptions into exit statuses."""

import logging
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, NoReturn

import typer

from ltcn_cli.commands import (
    adapters,
    algebra,
    check,
    convert,
    draw,
    explain,
    paper,
    serve,
    solve,
    verify,
)
from ltcn_cli.streams import STANDARD_OUTPUT, discard_unwritten, is_output_blocked, reopen_streams
from ltcn_cli.terminal import BAD_INPUT, INTERRUPTED, UNDECIDED, log, note
from ltcn_ref.formats.notes import ReadingNote
from ltcn_ref.model import InputError, Undecided, Unsupported

_BROKEN_PIPE = 141
"""What a shell reports for a program whose reader has left."""
_SECONDS_FOR_THREADS = 0.2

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
    2 bad input or usage, or the output was cut short; 3 undecided; 130 interrupted.
    """


def _fail(message: object, status: int) -> NoReturn:
    note(f"ltcn: {message}")
    raise typer.Exit(status)


def _guarded(command: Callable[..., int]) -> Callable[..., None]:
    """Wrap a command so that each exception becomes a message and an exit status."""

    @wraps(command)
    def run(*arguments: Any, **options: Any) -> None:
        try:
            status = command(*arguments, **options)
        except (InputError, Unsupported) as error:
            _fail(error, BAD_INPUT)
        except Undecided as error:
            _fail(f"undecided: {error}", UNDECIDED)
        except MemoryError:
            _fail("undecided: memory ran out", UNDECIDED)
        except KeyboardInterrupt:
            # Unlike a note, this does not wait for the reader of the output.
            log("ltcn: interrupted")
            raise typer.Exit(INTERRUPTED) from None
        except BrokenPipeError:
            raise typer.Exit(_BROKEN_PIPE) from None
        except OSError as error:
            # If standard output is what failed, `main` reports it.
            if error.filename == STANDARD_OUTPUT:
                raise
            sys.stdout.flush()
            _fail(error, BAD_INPUT)
        except Exception:
            import traceback

            # Python's own status for this is 1, which would read as "inconsistent".
            _fail(f"a fault of ours; please report it\n{traceback.format_exc()}", UNDECIDED)
        raise typer.Exit(status)

    return run


app.command(cls=solve.SolveCommand)(_guarded(solve.solve))
for _command in (
    verify.verify,
    serve.serve,
    check.check,
    adapters.adapter,
    adapters.corpus,
    algebra.algebra,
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
    """Run the command line. Only here is anything set for the whole process."""
    reopen_streams()
    warnings.showwarning = lambda message, *_, **__: note(f"ltcn: note: {message}")
    warnings.simplefilter("always", ReadingNote)
    # We use no linear algebra, and its threads would double the cost of loading NumPy.
    # But a user's adapter must find the environment as it was.
    if sys.argv[1:2] != ["check"]:
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    logging.disable()  # Dask logs a traceback for a lost worker, which we report ourselves.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    # Stopping as at Ctrl-C cleans up child processes. An ignored signal, as under nohup, stays so.
    for number in signal.Signals:
        if number.name in ("SIGTERM", "SIGHUP") and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
    try:
        status = _status_of_app()
    except KeyboardInterrupt:
        status = INTERRUPTED
    except BrokenPipeError:
        status = _BROKEN_PIPE
    except OSError as error:
        log(f"ltcn: standard output: cannot write it: {error.strerror}")
        status = BAD_INPUT
    discard_unwritten()
    _leave(status)


def _status_of_app() -> int:
    """Run the command and flush its output. Raises `OSError` if that cannot be written."""
    output, status = sys.stdout, 0
    try:
        app(prog_name="ltcn")
    except SystemExit as leaving:
        status = int(leaving.code or 0)
    if status != INTERRUPTED or not is_output_blocked():
        output.flush()
    return status


def _leave(status: int) -> NoReturn:
    """Exit, without waiting as Python would for a z3 thread that is slow to stop."""
    for thread in threading.enumerate():
        if thread is not threading.current_thread() and not thread.daemon:
            thread.join(_SECONDS_FOR_THREADS)
            if thread.is_alive():
                os._exit(status)
    sys.exit(status)

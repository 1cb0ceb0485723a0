"""`ltcn draw`."""

from pathlib import Path
from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.terminal import FAILED, HELD, engine_progress, note
from ltcn_ref import model
from ltcn_ref.formats.files import shown_name, write_whole
from ltcn_ref.model import ROOT, InputError
from ltcn_ref.model.errors import near_miss, quoted

_VIEWS = ("network", "inputs", "timeline", "contexts")
_KINDS = ("svg", "png", "dot")


def draw(
    file: options.File,
    output: Annotated[str, typer.Argument(metavar="OUTPUT", help="A .svg, .png or .dot file.")],
    view: Annotated[
        str,
        typer.Option(
            metavar="V",
            help="network (minimal and labeled), inputs (as written), timeline or contexts.",
        ),
    ] = "network",
    to: Annotated[
        str | None, typer.Option(metavar="KIND", help="svg, png or dot.  [default: by extension]")
    ] = None,
    context: options.Context = None,
    budget: options.Budget = options.DEFAULT_BUDGET,
    format: options.Format = None,
    encoding: options.Encoding = None,
    which: options.Which = None,
) -> int:
    """Draw a network, its windows on a time line, or its tree of contexts."""
    from ltcn_cli.drawing import dot, scenes

    kind = (to or Path(output).suffix[1:]).lower()
    if kind not in _KINDS:
        raise InputError("the picture must be .svg, .png or .dot; or say which with --to", output)
    if view not in _VIEWS:
        hint = near_miss(view, _VIEWS) or f"; the views are {', '.join(_VIEWS)}"
        raise InputError(f"{quoted(view)} is not a view{hint}")
    if (view, kind) == ("timeline", "dot"):
        raise InputError("a time line is not a graph: draw it as .svg or .png")
    problem = options.entry_of(file, format, encoding, which).problem
    try:
        with model.budget(budget or None), engine_progress():
            scene, is_consistent = getattr(scenes, view)(problem, context or ROOT)
    except InputError as error:
        raise error.at(file=shown_name(file)) from None
    if not is_consistent and view in ("network", "timeline"):
        note("ltcn: inconsistent, so there is nothing to draw; try --view inputs, or ltcn explain")
        return FAILED
    if kind == "dot":
        write_whole(output, dot.source(scene))
    else:
        try:
            from ltcn_cli.drawing.canvas import picture
        except ImportError:
            raise InputError(
                "pictures need matplotlib: install ltcn-ref with its extra 'draw'"
            ) from None
        write_whole(output, picture(scene, kind))
    return HELD if is_consistent else FAILED

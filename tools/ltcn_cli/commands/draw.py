"""`ltcn draw`: writes a picture of a problem as SVG, PNG or Graphviz source."""

from pathlib import Path
from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.dropping import without_rejected
from ltcn_cli.reading import Reading, reads_files
from ltcn_cli.terminal import FAILED, HELD, engine_progress, note
from ltcn_ref import model
from ltcn_ref.model import ROOT, InputError
from ltcn_ref.output import write_whole

_KINDS = ("svg", "png", "dot")


@reads_files
def draw(
    reading: Reading,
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
    drop_rejected: options.DropRejected = False,
    budget: options.Budget = options.DEFAULT_BUDGET,
) -> int:
    """Draw a network, its windows on a time line, or its tree of contexts."""
    from ltcn_tools.drawing import dot, picture_of, scenes

    kind = (to or Path(output).suffix[1:]).lower()
    if kind not in _KINDS:
        raise InputError("the picture must be .svg, .png or .dot; or say which with --to", output)
    scenes.check_view(view)
    if (view, kind) == ("timeline", "dot"):
        raise InputError("a time line is not a graph: draw it as .svg or .png")
    if options.is_same_file(file, output):
        raise options.overwriting(output)
    context = context or ROOT
    with model.budget(budget or None), options.errors_in(file):
        problem = reading.entry(file).problem
        if drop_rejected:
            problem = without_rejected(problem)
        try:
            with engine_progress():
                scene = scenes.scene_of(problem, view, context)
                is_consistent = scenes.is_consistent(problem, context)
        except scenes.NothingToDraw as error:
            note(f"ltcn: {error}; 'ltcn explain' says why")
            return FAILED
    if kind == "dot":
        assert isinstance(scene, scenes.Graph)
        write_whole(output, dot.source(scene))
    else:
        with engine_progress("drawing"):
            picture = picture_of(scene).to_bytes(kind)
        write_whole(output, picture)
    return HELD if is_consistent else FAILED

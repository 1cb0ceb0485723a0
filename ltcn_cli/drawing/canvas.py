"""A scene as the bytes of an SVG or PNG file."""

import warnings
from io import BytesIO

from matplotlib import rc_context

from ltcn_cli.drawing import graph, timeline, tree
from ltcn_cli.drawing.scenes import Graph, Timeline, Tree

_DPI = 130
_MAX_PIXELS = 6_000


def picture(scene: Graph | Timeline | Tree, kind: str) -> bytes:
    """The same scene always gives the same SVG, and its text stays text."""
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "ltcn", "text.usetex": False}):
        if isinstance(scene, Graph):
            page = graph.draw(scene)
        else:
            page = timeline.draw(scene) if isinstance(scene, Timeline) else tree.draw(scene)
        data, dpi = BytesIO(), min(_DPI, _MAX_PIXELS / max(page.figure.get_size_inches()))
        stamps = {"Software": None} if kind == "png" else {"Date": None, "Creator": None}
        with warnings.catch_warnings():
            if kind == "svg":
                warnings.filterwarnings("ignore", "Glyph")  # The viewer's fonts will draw it.
            page.figure.savefig(data, format=kind, dpi=dpi, bbox_inches="tight", metadata=stamps)
    return data.getvalue()

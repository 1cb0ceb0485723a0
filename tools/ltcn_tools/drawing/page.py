"""A matplotlib page whose unit is the typographic point, so that text and shapes agree in size."""

import warnings
from collections.abc import Sequence
from io import BytesIO
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

INK, ACCENT, PALE, GREY = "#1f2933", "#1f6fb2", "#dcebf7", "#8a949e"
FONT = 9
CHARACTER, LINE = 0.61 * FONT, 1.25 * FONT  # The width of a character and the height of a line.

_POINTS_AN_INCH = 72
_MARGIN_INCHES = 0.1
_DPI, _MAX_PIXELS = 130, 6_000

Point = tuple[float, float]


def extent(lines: Sequence[str]) -> Point:
    """Return the width and the height of some lines of text, with a margin."""
    return max(map(len, lines), default=0) * CHARACTER + 8, len(lines) * LINE + 6


class Picture(Figure):
    """A figure that shows in Jupyter whether or not pyplot is in use."""

    def to_bytes(self, kind: str) -> bytes:
        """Return an SVG or PNG file. An SVG is the same on every run, and its text stays text."""
        data, dpi = BytesIO(), min(_DPI, _MAX_PIXELS / max(self.get_size_inches()))
        stamps = {"Software": None} if kind == "png" else {"Date": None, "Creator": None}
        settings: Any = {"svg.fonttype": "none", "svg.hashsalt": "ltcn"}
        with rc_context(settings), warnings.catch_warnings():
            if kind == "svg":
                warnings.filterwarnings("ignore", "Glyph")  # The viewer's fonts will draw it.
            self.savefig(data, format=kind, dpi=dpi, metadata=stamps)
        return data.getvalue()

    def _repr_svg_(self) -> str:
        return self.to_bytes("svg").decode()


class Page:
    """A figure being drawn, with its origin at the bottom left. Drawing may go past its edges."""

    def __init__(self, width: float, height: float, title: str) -> None:
        self.figure = Picture(figsize=(width / _POINTS_AN_INCH, height / _POINTS_AN_INCH))
        self.axes: Axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
        self.axes.set_axis_off()
        self.text((0, height + 14), [title], ha="left", family="sans-serif", fontsize=11)

    def text(self, at: Point, lines: Sequence[str], **style: Any) -> Any:
        """Draw lines of text literally, so that a `$` does not start a formula."""
        usual: dict[str, Any] = {"ha": "center", "va": "center", "color": INK, "zorder": 4}
        usual |= {"family": "monospace", "fontsize": FONT, "multialignment": "left"}
        return self.axes.text(
            *at, "\n".join(lines), parse_math=False, usetex=False, **usual | style
        )

    def line(self, points: Sequence[Point], colour: str = GREY, **style: Any) -> None:
        """Draw a line through some points."""
        xs, ys = zip(*points, strict=True)
        self.axes.plot(xs, ys, color=colour, clip_on=False, **{"linewidth": 1, **style})

    def finished(self) -> Picture:
        """Return the figure, resized to fit all that is drawn on it."""
        width, height = self.figure.get_size_inches()
        # Text is measured on a canvas of its own, which need not be as large as the picture.
        self.figure.set_size_inches(1, 1)
        renderer = FigureCanvasAgg(self.figure).get_renderer()  # type: ignore[no-untyped-call]
        self.figure.set_size_inches(width, height)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph")
            box = self.figure.get_tightbbox(renderer).padded(_MARGIN_INCHES)
        self.figure.set_size_inches(box.width, box.height)
        self.axes.set_position(
            (-box.x0 / box.width, -box.y0 / box.height, width / box.width, height / box.height)
        )
        return self.figure

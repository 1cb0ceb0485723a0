"""A matplotlib page whose unit is the typographic point, so that text and shapes agree in size."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

INK, ACCENT, PALE, GREY = "#1f2933", "#1f6fb2", "#dcebf7", "#8a949e"
FONT = 9
CHARACTER, LINE = 0.61 * FONT, 1.25 * FONT

Point = tuple[float, float]


def extent(lines: Sequence[str]) -> Point:
    """The width and height of some text with a margin."""
    return max(map(len, lines), default=0) * CHARACTER + 8, len(lines) * LINE + 6


class Page:
    """The origin is at the bottom left. Whatever lies outside is taken in when it is saved."""

    def __init__(self, width: float, height: float, title: str) -> None:
        self.figure = Figure(figsize=(width / 72, height / 72))
        self.axes: Axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(0, height))
        self.axes.set_axis_off()
        self.text((0, height + 14), [title], ha="left", family="sans-serif", fontsize=11)

    def text(self, at: Point, lines: Sequence[str], **style: Any) -> Any:
        """Text as it is written: a `$` starts no formula."""
        usual: dict[str, Any] = {"ha": "center", "va": "center", "color": INK, "zorder": 4}
        usual |= {"family": "monospace", "fontsize": FONT, "multialignment": "left"}
        return self.axes.text(*at, "\n".join(lines), parse_math=False, **usual | style)

    def boxed(self, at: Point, lines: Sequence[str], fill: str, edge: str, **style: Any) -> Any:
        """Text in a rounded box."""
        box = {"boxstyle": "round,pad=0.3", "facecolor": fill, "edgecolor": edge, "linewidth": 0.8}
        return self.text(at, lines, bbox=box, **style)

    def line(self, points: Sequence[Point], colour: str = GREY, **style: Any) -> None:
        """A line through points."""
        xs, ys = zip(*points, strict=True)
        self.axes.plot(xs, ys, color=colour, clip_on=False, **{"linewidth": 1, **style})

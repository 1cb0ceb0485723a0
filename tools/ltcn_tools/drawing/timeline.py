"""The windows of points on a time line."""

from collections.abc import Callable
from fractions import Fraction

from ltcn_ref.model import Number, Range
from ltcn_ref.model.formulas import end, start
from ltcn_ref.model.numbers import number_text
from ltcn_tools.drawing.page import ACCENT, CHARACTER, GREY, PALE, Page
from ltcn_tools.drawing.scenes import Timeline, cut

_WIDTH, _MARGIN, _ROW = 480, 24, 22
_MAX_TEXT = 50


def draw(timeline: Timeline) -> Page:
    """Return a page with a row for each point, and a band over the time each interval can cover."""
    windows = timeline.windows
    ends = sorted(
        {e for row in windows.values() for r in row for e in (r.lower, r.upper) if e is not None}
    )
    span = (ends[-1] - ends[0]) or 1

    def x(value: Number | None, infinite: float = 0) -> float:
        if value is None:
            return infinite
        return _MARGIN + float(Fraction(value - ends[0]) / span) * (_WIDTH - 2 * _MARGIN)

    height = _ROW * (len(windows) + 1)
    page = Page(_WIDTH, height, timeline.title)
    y = {point: height - _ROW * (k + 0.7) for k, point in enumerate(windows)}
    for interval in timeline.intervals:
        first, last = windows[start(interval)][0].lower, windows[end(interval)][-1].upper
        band = (y[start(interval)] + 8, y[end(interval)] - 8)
        page.axes.fill_between([x(first), x(last, _WIDTH)], *band, color=PALE, linewidth=0)
    for point, row in windows.items():
        page.text((-8, y[point]), [cut(point, _MAX_TEXT)], ha="right")
        page.text((_WIDTH + 10, y[point]), [cut(" ".join(map(repr, row)), _MAX_TEXT)], ha="left")
        for one in row:
            _window(page, one, (x(one.lower), x(one.upper, _WIDTH)), y[point])
    _axis(page, ends, x, height)
    return page


def _window(page: Page, one: Range, xs: tuple[float, float], y: float) -> None:
    """Draw one range as a bar. An open end is hollow, and an infinite end is an arrow."""
    page.line([(xs[0], y), (xs[1], y)], ACCENT, linewidth=3, solid_capstyle="butt", zorder=3)
    sides = ((one.lower, one.lower_open, "<"), (one.upper, one.upper_open, ">"))
    for at, (value, is_open, arrow) in zip(xs, sides, strict=True):
        fill = "white" if is_open and value is not None else ACCENT
        page.line(
            [(at, y)],
            ACCENT,
            marker=arrow if value is None else "o",
            markerfacecolor=fill,
            zorder=4,
        )


def _axis(page: Page, ends: list[Number], x: Callable[[Number], float], height: float) -> None:
    """Draw the axis, with a tick at each end of a window where there is room for its number."""
    page.line([(0, 8), (_WIDTH, 8)])
    free = float("-inf")
    for value in ends:
        half = len(number_text(value)) * CHARACTER / 2
        if x(value) - half >= free and half < _WIDTH / 4:
            page.line([(x(value), 4), (x(value), height - 4)], GREY, linewidth=0.4, linestyle=":")
            page.text((x(value), -4), [number_text(value)])
            free = x(value) + half + 6

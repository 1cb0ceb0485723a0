"""The content of each view as plain data, called a scene, before it is laid out."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import chain
from textwrap import wrap
from typing import NamedTuple, TypeAlias

from ltcn_ref.algebra import Element, label_set
from ltcn_ref.algebra.labels import notation
from ltcn_ref.algebra.ranges import UNIVERSAL, ZERO, inverse
from ltcn_ref.answering.branches import constraints_in
from ltcn_ref.encoding.lowering import check_labeled_is_defined
from ltcn_ref.formats.text.writer import formula_to_text
from ltcn_ref.model import (
    Allen,
    Answer,
    Constraint,
    Distance,
    InputError,
    Problem,
    Question,
    Range,
    Unsupported,
)
from ltcn_ref.model.booleans import is_helper, shown_points, without_helpers
from ltcn_ref.model.errors import check_type, near_miss, quoted
from ltcn_ref.model.formulas import end, start
from ltcn_ref.printing import definitions
from ltcn_tools.engines import answer

VIEWS = ("network", "inputs", "timeline", "contexts")
MAX_NETWORK_POINTS = 16
"""The view `network` takes few points, since it has an arrow for every pair."""
MAX_BOXES = 120
MAX_ARROWS = 200
"""Graphviz cannot be interrupted, and takes a second or two for this many crossing arrows."""
_NETWORK_LINES, _INPUT_LINES, _FORMULA_LINES = 6, 13, 12
"""The most lines in one text. All 13 of Allen's relations fit on an arrow of the inputs."""
_BOXES_ACROSS = 6
"""A graph with more boxes would be too wide to read, so it runs down the page."""
_NARROW, _WIDE = 60, 80
"""The most characters in a line on an arrow, and in a formula."""
_COMMON_LABEL = "R0 always holds"


class Box(NamedTuple):
    """A point, an interval or a context."""

    lines: list[str]
    is_pale: bool = False
    """Whether it is drawn white, as a context without a solution or an end of an interval is."""


class Graph(NamedTuple):
    """Boxes and arrows. `arrows` maps the indexes of two boxes to the text between them."""

    title: str
    boxes: list[Box]
    arrows: dict[tuple[int, int], list[str]]
    caption: Sequence[str] = ()
    rows: Sequence[tuple[int, int, int]] = ()
    """The indexes of boxes that are joined side by side: a start, its interval and its end."""
    runs_down: bool = False
    """Whether the arrows point down the page, or else across it."""


class Timeline(NamedTuple):
    """The times that each point can take."""

    title: str
    windows: dict[str, tuple[Range, ...]]
    intervals: tuple[str, ...]


Scene: TypeAlias = Graph | Timeline


class NothingToDraw(Unsupported):
    """Raised for a view that shows solutions when there are none."""


def check_view(view: str) -> None:
    """Refuse a name that is not one of the `VIEWS`."""
    if view not in VIEWS:
        hint = near_miss(str(view), VIEWS) or f"; the views are {', '.join(VIEWS)}"
        raise InputError(f"{quoted(view)} is not a view{hint}")


def scene_of(problem: Problem, view: str, context: str) -> Scene:
    """Return what a view shows of a context."""
    check_type(problem, Problem)
    check_view(view)
    problem.tree.check(context)
    scenes: dict[str, Callable[[Problem, str], Scene]] = {
        "network": _network,
        "inputs": _inputs,
        "timeline": _timeline,
        "contexts": _contexts,
    }
    return scenes[view](problem, context)


def is_consistent(problem: Problem, context: str) -> bool:
    """Return whether a context has a solution."""
    return bool(answer(problem, Question(("consistent",), context=context)).consistent)


def cut(line: str, width: int) -> str:
    """Return a line that fits the width, ending in "…" if it had to be shortened."""
    return line if len(line) <= width else line[: width - 1] + "…"


def _fitted(lines: Sequence[str], most: int, width: int = _NARROW) -> list[str]:
    """Return at most `most` lines of this width, the last of which counts any that are left out."""
    if len(lines) > most:
        lines = [*lines[: most - 1], f"… {len(lines) - most + 1} more"]
    return [cut(line, width) for line in lines]


def _check_limit(count: int, most: int, what: str, advice: str = "") -> None:
    if count > most:
        raise InputError(f"this view can show {most} {what}, not {count:,}{advice}")


def _where(problem: Problem, context: str) -> str:
    return f" in {context}" if problem.contexts else ""


def _solved(problem: Problem, context: str, *asks: str) -> Answer:
    found = answer(problem, Question(("consistent", *asks), context=context))
    if not found.consistent:
        raise NothingToDraw("inconsistent, so there is nothing to draw but the view 'inputs'")
    return without_helpers(found)


def _network(problem: Problem, context: str) -> Graph:
    """Return the minimal network, like the paper's Figure 7, with labels where they are defined."""
    index = {point: k for k, point in enumerate(shown_points(problem))}
    advice = "; the views 'timeline' and 'inputs' take more"
    _check_limit(len(index), MAX_NETWORK_POINTS, "points", advice)
    try:
        check_labeled_is_defined(problem)
        ask = "labeled"
    except Unsupported:
        ask = "network"
    found = _solved(problem, context, ask, "il_sets")
    arrows = {}
    for distance in found.network:
        if distance.ranges != (UNIVERSAL,):
            lines = [repr(values) for values in distance.ranges]
            arrows[index[distance.source], index[distance.target]] = _fitted(lines, _NETWORK_LINES)
    for pair in found.labeled:
        if any(values != UNIVERSAL for values, _ in pair.elements):
            lines = [repr(Element(values, label_set(*on))) for values, on in pair.elements]
            arrows[index[pair.source], index[pair.target]] = _fitted(lines, _NETWORK_LINES)
    title = f"Minimal network{_where(problem, context)}: an arrow from p to q bounds q - p"
    boxes = [Box([cut(point, _WIDE)]) for point in index]
    caption = _il_sets_caption(found.il_sets)
    caption += _legend(problem, [*chain.from_iterable(arrows.values()), *caption])
    return Graph(title, boxes, arrows, caption, runs_down=True)


def _legend(problem: Problem, shown: Sequence[str]) -> list[str]:
    """Return a line for each numbered label in these lines, saying what it stands for."""
    lines = [f"{label}: {text}" for label, text in definitions(problem, shown).items()]
    if any("{R0" in line for line in shown):
        lines.insert(0, _COMMON_LABEL)
    return [cut(line, _WIDE) for line in lines]


def _il_sets_caption(il_sets: Sequence[Sequence[str]]) -> list[str]:
    rows: list[str] = []
    for labels in il_sets:
        text = notation(labels, common=False)
        if rows and len(rows[-1]) + len(text) < _NARROW:
            rows[-1] += f" {text}"
        else:
            rows.append(text)
    return ["I-L-Sets:", *_fitted(rows, _NETWORK_LINES)] if rows else []


class _Name(NamedTuple):
    """The key of a box. A point and an interval may have the same name."""

    text: str
    is_interval: bool = False


def _inputs(problem: Problem, context: str) -> Graph:
    """Return the constraints as written, like the paper's Figure 1. Logic goes in the caption."""
    points = [_Name(point) for point in problem.points if not is_helper(point)]
    _check_limit(len(points) + len(problem.intervals), MAX_BOXES, "points and intervals")
    texts, caption = _arrow_texts(constraints_in(problem, context))
    _check_limit(len(texts), MAX_ARROWS, "constrained pairs")
    legend = [_COMMON_LABEL] if texts else []
    mentioned = {name for pair in texts for name in pair}
    boxes = {name: Box([cut(name.text, _WIDE)]) for name in points}
    rows = []
    for interval in problem.intervals:
        first, whole, last = _Name(start(interval)), _Name(interval, True), _Name(end(interval))
        boxes[whole] = Box([cut(interval, _WIDE)])
        if lasts := texts.pop((first, last), None):
            lines = [f"lasts {lasts[0]}", *(f"      {line}" for line in lasts[1:])]
            boxes[whole].lines.extend(_fitted(lines, _INPUT_LINES))
        if first in mentioned or last in mentioned:
            boxes |= {name: Box([cut(name.text, _WIDE)], is_pale=True) for name in (first, last)}
            rows.append((first, whole, last))
    index = {name: k for k, name in enumerate(boxes)}
    return Graph(
        f"Input constraints{_where(problem, context)}: an arrow from p to q bounds q - p",
        list(boxes.values()),
        {(index[p], index[q]): _fitted(lines, _INPUT_LINES) for (p, q), lines in texts.items()},
        _fitted(caption, _FORMULA_LINES, _WIDE) + legend,
        [(index[first], index[whole], index[last]) for first, whole, last in rows],
        runs_down=bool(rows) or len(boxes) > _BOXES_ACROSS,
    )


def _arrow_texts(
    constraints: Sequence[Constraint],
) -> tuple[dict[tuple[_Name, _Name], list[str]], list[str]]:
    """Return the lines on each arrow, and the lines for the constraints that fit no arrow."""
    texts: dict[tuple[_Name, _Name], list[str]] = {}
    others = []
    for constraint in constraints:
        formula, labels = constraint.formula, constraint.labels or ("R0",)
        if isinstance(formula, Distance) and _fits_an_arrow(formula):
            pair, ranges = (_Name(formula.source), _Name(formula.target)), formula.ranges
            if (pair[1], pair[0]) in texts:
                pair, ranges = (pair[1], pair[0]), tuple(map(inverse, ranges))
            elements = zip(ranges, labels, strict=True)
            lines = [repr(Element(values, label_set(label))) for values, label in elements]
        elif isinstance(formula, Allen) and formula.relations and formula.left != formula.right:
            pair = (_Name(formula.left, True), _Name(formula.right, True))
            relations = zip(formula.relations, labels, strict=True)
            lines = [relation + notation(label_set(label)) for relation, label in relations]
        else:
            others += wrap(
                _formula_text(constraint),
                _WIDE,
                subsequent_indent="  ",
                max_lines=3,
                placeholder=" …",
            )
            continue
        texts[pair] = [*texts[pair], "and", *lines] if pair in texts else lines
    return texts, others


def _fits_an_arrow(distance: Distance) -> bool:
    is_boolean = is_helper(distance.source) or is_helper(distance.target)
    return bool(distance.ranges) and distance.source != distance.target and not is_boolean


def _formula_text(constraint: Constraint) -> str:
    written = constraint.text
    if written is not None and all(f" as {label}" in written for label in constraint.labels):
        return written
    # This form shows every label, even those that were left unnamed.
    return formula_to_text(constraint.formula, constraint.labels)


def _timeline(problem: Problem, context: str) -> Timeline:
    """Return each point's window, measured from the origin or else from the first point."""
    points = shown_points(problem)
    _check_limit(len(points), MAX_BOXES, "points")
    if not points:
        raise InputError("there are no points to draw")
    windows: dict[str, tuple[Range, ...]] = dict.fromkeys(points, (ZERO,))
    for distance in _solved(problem, context, "windows").windows:
        windows[distance.target] = distance.ranges
    zero = problem.origin or points[0]
    title = f"When each point can be{_where(problem, context)}, measured from {zero}"
    return Timeline(title, windows, problem.intervals)


def _contexts(problem: Problem, context: str) -> Graph:
    """Return the tree of contexts from this one down, with their constraints, like Figure 13."""
    tree = problem.tree
    index = {name: k for k, name in enumerate(tree.subtree(context))}
    _check_limit(len(index), MAX_BOXES, "contexts")
    own = defaultdict(list)
    for constraint in problem.constraints:
        own[constraint.context].append(_formula_text(constraint))
    boxes = []
    for name in index:
        heading, is_empty = name, not is_consistent(problem, name)
        if tree.contexts[name].complete:
            heading += " (complete)"
        if is_empty:
            heading += ": no solution"
        boxes.append(Box(_fitted([heading, *own[name]], _FORMULA_LINES, _WIDE), is_pale=is_empty))
    arrows: dict[tuple[int, int], list[str]] = {
        (index[name], index[child]): [] for name in index for child in tree.children[name]
    }
    return Graph("Contexts, each with the constraints asserted in it", boxes, arrows)

"""What each view shows, before it is laid out. Each also says whether there is a solution."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from ltcn_cli.engines import answer
from ltcn_ref.algebra import Element, label_set
from ltcn_ref.algebra.labels import notation
from ltcn_ref.algebra.ranges import UNIVERSAL, ZERO, inverse
from ltcn_ref.encoding.lowering import check_labeled_is_defined
from ltcn_ref.formats.ltcn_writer import formula_to_text
from ltcn_ref.model import ROOT, Allen, Distance, InputError, Problem, Question, Range, Unsupported

MAX_NODES = 16
MAX_ROWS = 120
_MAX_LINES = 6
_MAX_WIDTH = 60


class Graph(NamedTuple):
    """Nodes, and edges with lines of text."""

    title: str
    nodes: list[str]
    edges: dict[tuple[str, str], list[str]]
    caption: list[str]


class Timeline(NamedTuple):
    """The times that each point can take."""

    title: str
    windows: dict[str, tuple[Range, ...]]
    intervals: tuple[str, ...]


class Box(NamedTuple):
    """A context."""

    name: str
    parent: str | None
    lines: list[str]
    is_dead: bool


class Tree(NamedTuple):
    """Contexts, each parent before its children."""

    title: str
    boxes: list[Box]


def _fitted(lines: Sequence[str], most: int = _MAX_LINES, width: int = _MAX_WIDTH) -> list[str]:
    """What does not fit is cut, and says so."""
    kept = (
        list(lines)
        if len(lines) <= most
        else [*lines[: most - 1], f"… {len(lines) - most + 1} more"]
    )
    return [line if len(line) <= width else line[: width - 1] + "…" for line in kept]


def _at_most(count: int, most: int, what: str) -> None:
    if count > most:
        raise InputError(f"this view can show {most} {what}, not {count:,}")


def _where(problem: Problem, context: str) -> str:
    return f" in {context}" * bool(problem.contexts)


def network(problem: Problem, context: str) -> tuple[Graph, bool]:
    """The minimal network, like the paper's Figure 7: with labels, wherever they are defined."""
    _at_most(len(problem.all_points), MAX_NODES, "points")
    try:
        check_labeled_is_defined(problem)
        ask = "labeled"
    except Unsupported:
        ask = "network"
    found = answer(problem, Question(("consistent", ask, "il_sets"), context=context))
    edges = {
        (one.source, one.target): _fitted([repr(values) for values in one.ranges])
        for one in found.network
        if one.ranges != (UNIVERSAL,)
    } | {
        (one.source, one.target): _fitted(
            [repr(Element(v, label_set(*on))) for v, on in one.elements]
        )
        for one in found.labeled
        if any(values != UNIVERSAL for values, _ in one.elements)
    }
    sets = [notation(one, common=False) for one in found.il_sets]
    rows: list[str] = []
    for one in sets:
        is_room = rows and len(rows[-1]) + len(one) < _MAX_WIDTH
        rows.append(f"{rows.pop()} {one}" if is_room else one)
    caption = ["I-L-Sets:", *_fitted(rows)] * bool(rows)
    title = f"Minimal network{_where(problem, context)}: an arrow from p to q bounds q - p"
    return Graph(title, list(problem.all_points), edges, caption), bool(found.consistent)


def inputs(problem: Problem, context: str) -> tuple[Graph, bool]:
    """The constraints as written, like the paper's Figure 1. Logic goes in the caption."""
    path = problem.tree.path(context)
    edges: dict[tuple[str, str], list[str]] = defaultdict(list)
    caption, nodes = [], dict.fromkeys((*problem.points, *problem.intervals))
    for constraint in (c for c in problem.constraints if c.context in path):
        one, labels = constraint.formula, constraint.labels or ("R0",)
        if isinstance(one, Distance) and one.ranges and one.source != one.target:
            pair, values = (one.source, one.target), one.ranges
            if pair[::-1] in edges:
                pair, values = (one.target, one.source), tuple(map(inverse, values))
            lines = [
                repr(Element(v, label_set(label))) for v, label in zip(values, labels, strict=True)
            ]
        elif (
            isinstance(one, Allen) and one.left != one.right and (one.right, one.left) not in edges
        ):
            pair, marks = (one.left, one.right), (notation(label_set(n)) for n in labels)
            lines = [f"{name}{mark}" for name, mark in zip(one.relations, marks, strict=False)]
            lines = lines or ["{}"]
        else:
            caption.append(formula_to_text(one, constraint.labels))
            continue
        edges[pair] += ["and"] * bool(edges[pair]) + lines
        nodes |= dict.fromkeys(pair)
    _at_most(len(nodes), MAX_NODES, "points and intervals")
    title = f"Input constraints{_where(problem, context)}: an arrow from p to q bounds q - p"
    graph = Graph(
        title, list(nodes), {p: _fitted(e, 13) for p, e in edges.items()}, _fitted(caption, 12, 80)
    )
    return graph, _is_consistent(problem, context)


def timeline(problem: Problem, context: str) -> tuple[Timeline, bool]:
    """Each point's window, measured from the origin or else from the first point."""
    _at_most(len(problem.all_points), MAX_ROWS, "points")
    if not problem.all_points:
        raise InputError("there are no points to draw")
    zero = problem.origin or problem.all_points[0]
    found = answer(problem, Question(("consistent", "network"), context=context))
    windows: dict[str, tuple[Range, ...]] = dict.fromkeys(problem.all_points, (ZERO,))
    for one in found.network:
        if one.source == zero:
            windows[one.target] = one.ranges
        elif one.target == zero:
            windows[one.source] = tuple(map(inverse, reversed(one.ranges)))
    title = f"When each point can be{_where(problem, context)}, measured from {zero}"
    return Timeline(title, windows, problem.intervals), bool(found.consistent)


def contexts(problem: Problem, context: str) -> tuple[Tree, bool]:
    """The contexts from this one down, each with its own constraints, like Figure 13."""
    tree = problem.tree
    tree.check(context)
    names, boxes = list(tree.subtree(context)), []
    _at_most(len(names), MAX_ROWS, "contexts")
    for name in names:
        is_dead, declared = not _is_consistent(problem, name), tree.contexts[name]
        heading = name + " (complete)" * declared.complete + ": no solution" * is_dead
        own = [
            formula_to_text(c.formula, c.labels) for c in problem.constraints if c.context == name
        ]
        parent = None if name in (context, ROOT) else declared.parent
        boxes.append(Box(name, parent, _fitted([heading, *own], 12, 80), is_dead))
    return Tree("Contexts, each with the constraints asserted in it", boxes), not boxes[0].is_dead


def _is_consistent(problem: Problem, context: str) -> bool:
    return bool(answer(problem, Question(("consistent",), context=context)).consistent)

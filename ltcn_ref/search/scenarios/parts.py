"""Splitting a problem into parts that can be solved alone.

Parts that share at most one point do not constrain each other: a solution of one can be slid
in time until it agrees with a solution of the other. So their scenario counts add, not multiply.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import Label, LabelSet
from ltcn_ref.encoding.lowering import Lowered
from ltcn_ref.model import Range


@dataclass(eq=False)
class Part:
    """Some points, with the distance constraints (`inputs`) and I-L-Sets that constrain them."""

    points: list[str]
    inputs: list[Input[Range]] = field(default_factory=list)
    il_sets: list[LabelSet] = field(default_factory=list)
    failures: dict[str, list[LabelSet]] = field(default_factory=dict)
    """For each user's label that is on no input, the label sets under which it is false."""


def split_into_parts(
    lowered: Lowered, failures: Mapping[str, list[LabelSet]], together: Sequence[str] = ()
) -> list[Part]:
    """Return the parts of a problem. The points `together` end up in one of them.

    Inputs that share an I-L-Set form a group. The parts are the biconnected components of the graph
    that joins the points of each group.
    """
    owner = {label: k for k, one in enumerate(lowered.inputs) for label in one.labels}
    ties = [*lowered.il_sets, *(frozenset[Label]().union(*sets) for sets in failures.values())]
    group_of = _groups(len(lowered.inputs), ([owner[label] for label in tie] for tie in ties))
    points: dict[int, dict[str, None]] = defaultdict(dict)
    for group, one in zip(group_of, lowered.inputs, strict=True):
        points[group] |= {one.source: None, one.target: None}

    # A cycle through the points of a group keeps them in one biconnected component.
    rings = [list(ring) for ring in (*points.values(), together) if len(ring) > 1]
    blocks = list(_blocks(edge for ring in rings for edge in pairwise([*ring, ring[0]])))
    parts = [Part(list(dict.fromkeys(p for edge in block for p in edge))) for block in blocks]
    by_edge = {frozenset(e): part for part, block in zip(parts, blocks, strict=True) for e in block}
    pointless = Part([])
    part_of = {}
    for group, ring in points.items():
        if len(ring) == 1:
            part_of[group] = Part(list(ring))
            parts.append(part_of[group])
        else:
            part_of[group] = by_edge[frozenset(list(ring)[:2])]

    def home(labels: Iterable[Label]) -> Part:
        return next((part_of[group_of[owner[label]]] for label in labels), pointless)

    for group, one in zip(group_of, lowered.inputs, strict=True):
        part_of[group].inputs.append(one)
    for labels in lowered.il_sets:
        home(labels).il_sets.append(labels)
    for name, sets in failures.items():
        home(label for labels in sets for label in labels).failures[name] = sets
    if pointless.il_sets or pointless.failures:
        return [pointless, *parts]
    return parts


def _groups(size: int, ties: Iterable[list[int]]) -> list[int]:
    """Return a representative for each index, shared by those that are tied (union-find)."""
    parent = list(range(size))

    def root(index: int) -> int:
        while parent[index] != index:
            parent[index] = parent[parent[index]]
            index = parent[index]
        return index

    for tie in ties:
        for index in tie[1:]:
            parent[root(index)] = root(tie[0])
    return [root(index) for index in range(size)]


def _blocks(edges: Iterable[tuple[str, str]]) -> Iterator[list[tuple[str, str]]]:
    """Yield the edges of each biconnected component, by Hopcroft and Tarjan's algorithm."""
    adjacent: dict[str, dict[str, None]] = defaultdict(dict)
    for p, q in edges:
        adjacent[p][q] = adjacent[q][p] = None
    depth: dict[str, int] = {}
    lowest: dict[str, int] = {}
    for first in adjacent:
        if first in depth:
            continue
        depth[first] = lowest[first] = 0
        seen: list[tuple[str, str]] = []
        path = [(first, iter(adjacent[first]), 0)]
        while path:
            node, onward, mark = path[-1]
            if (other := next(onward, None)) is None:
                path.pop()
                if path and lowest[node] >= depth[path[-1][0]]:
                    yield seen[mark:]
                    del seen[mark:]
                elif path:
                    lowest[path[-1][0]] = min(lowest[path[-1][0]], lowest[node])
            elif other not in depth:
                depth[other] = lowest[other] = len(path)
                path.append((other, iter(adjacent[other]), len(seen)))
                seen.append((node, other))
            elif depth[other] < depth[node] - 1:
                lowest[node] = min(lowest[node], depth[other])
                seen.append((node, other))


def outwards(parts: Sequence[Part], sources: Iterable[str]) -> Iterator[list[tuple[str, Part]]]:
    """For each point in `sources`, yield the parts connected to it, nearest first.

    Each is given as (entry, part), where `entry` is the part's first point on the way there.
    """
    at: dict[str, list[Part]] = defaultdict(list)
    for part in parts:
        for point in part.points:
            at[point].append(part)
    for source in sources:
        reached = [(source, part) for part in at[source]]
        for entry, part in reached:
            joints = (point for point in part.points if point != entry and len(at[point]) > 1)
            reached += [
                (point, other) for point in joints for other in at[point] if other is not part
            ]
        yield reached

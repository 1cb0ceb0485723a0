"""Graphs for Graphviz. Nodes go by number, and every name is inside an escaped string."""

from collections.abc import Iterable, Iterator

from ltcn_cli.drawing.scenes import Graph, Tree


def source(scene: Graph | Tree) -> str:
    """The text of a `.dot` file."""
    lines = _graph(scene) if isinstance(scene, Graph) else _tree(scene)
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}\n"


def _label(lines: Iterable[str]) -> str:
    # Graphviz reads entities such as &amp; even in a plain string.
    escaped = (t.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for t in lines)
    return 'label="' + "\\n".join(escaped) + '"'


def _graph(graph: Graph) -> Iterator[str]:
    number = {node: k for k, node in enumerate(graph.nodes)}
    yield from (_label([graph.title, *graph.caption]), "rankdir=LR")
    yield from (f"n{k} [{_label([node])}]" for node, k in number.items())
    for (p, q), lines in graph.edges.items():
        yield f"n{number[p]} -> n{number[q]} [{_label(lines)}]"


def _tree(tree: Tree) -> Iterator[str]:
    number = {box.name: k for k, box in enumerate(tree.boxes)}
    yield from (_label([tree.title]), "rankdir=LR", "node [shape=box]")
    for box in tree.boxes:
        yield f"n{number[box.name]} [{_label(box.lines)}{', style=dashed' * box.is_dead}]"
        if box.parent is not None:
            yield f"n{number[box.parent]} -> n{number[box.name]}"

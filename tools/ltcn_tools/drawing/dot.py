"""Writing a graph in Graphviz's language. Names appear only inside escaped strings."""

from collections.abc import Iterable, Iterator

from ltcn_tools.drawing.scenes import Graph


def source(graph: Graph) -> str:
    """Return the text of a `.dot` file."""
    return "digraph {\n" + "".join(f"  {line};\n" for line in _statements(graph)) + "}\n"


def _label(lines: Iterable[str]) -> str:
    # Graphviz reads entities such as &amp; even in a plain string.
    escaped = (t.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for t in lines)
    return 'label="' + "\\n".join(escaped) + '"'


def _statements(graph: Graph) -> Iterator[str]:
    yield _label([graph.title, *graph.caption])
    yield "rankdir=TB" if graph.runs_down else "rankdir=LR"
    yield "node [shape=box]"
    for k, box in enumerate(graph.boxes):
        style = ", style=dashed" if box.is_pale else ""
        yield f"n{k} [{_label(box.lines)}{style}]"
    for first, interval, last in graph.rows:
        yield f"n{first} -> n{interval} [dir=none, style=bold]"
        yield f"n{interval} -> n{last} [dir=none, style=bold]"
        yield f"{{rank=same; n{first}; n{interval}; n{last}}}"
    for (p, q), lines in graph.arrows.items():
        yield f"n{p} -> n{q} [{_label(lines)}]" if lines else f"n{p} -> n{q}"

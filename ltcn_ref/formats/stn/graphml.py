"""Reading the CSTNU Tool's form of `.stn`, which is GraphML.

A node is a point, and an edge says `target - source <= Value`. Every point lies at or after `Z`.
The tool keeps contingent and conditional networks in the same XML, and those are refused.
"""

import re

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import note, on_line
from ltcn_ref.formats.stn.edges import NO_VALUE, check_kind, edge, not_simple
from ltcn_ref.formats.xml_elements import XmlElement, elements
from ltcn_ref.model import Constraint, InputError, Problem
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.names import check_name

ORIGIN = "Z"

# The tool uses 32-bit integers, and gives the largest and smallest ones these meanings.
_SPECIAL_VALUES = {str(2**31 - 1): "inf", str(1 - 2**31): "-inf", str(-(2**31)): "NaN"}
_EMPTY = ("", "{}", "{ }")
# A condition is written in letters. The empty condition, ⊡, has none, even if wrongly decoded.
_PROPOSITION = re.compile("[A-Za-z]")
_CONTINGENT_KEYS = ("labeledvalue", "lowercaselabeledvalues", "uppercaselabeledvalues")
_LABELED_VALUE = re.compile(r"\(\s*([^\s,()]+)\s*,\s*([^\s,()]+)\s*\)")

Data = dict[str, str]
"""What the `data` elements of a graph, a node or an edge say, by key in lower case."""


def read(text: str) -> list[Entry]:
    """Return the one problem in the text."""
    graph = _Graph()
    for element in elements(text, "stn"):
        with on_line(element.line):
            graph.take(element)
    return graph.entries()


class _Graph:
    """Collects the nodes and edges of a graph from its elements, each given as it closes."""

    def __init__(self) -> None:
        self._nodes: dict[str, int] = {}
        """The line of each node."""
        self._constraints: list[Constraint] = []
        self._key_names: dict[str, str] = {}
        self._defaults: dict[str, Data] = {"node": {}, "edge": {}}
        self._data: dict[XmlElement, Data] = {}
        """The data read so far for each element that is still open."""
        self._edges_without_value: list[int] = []
        self._name: str | None = None
        self._is_complete = False

    def take(self, element: XmlElement) -> None:
        """Add what an element says to the graph."""
        parent = element.parent
        match element.tag:
            case "data" if parent is not None:
                key = element.required("key")
                key = self._key_names.get(key) or key.lower()
                self._data.setdefault(parent, {})[key] = element.text
                # Check only an explicit network type: its default is CSTNU even in an STN's file.
                if key == "networktype":
                    check_kind(element.text.upper())
            case "key":
                self._key_names[element.required("id")] = _key_name(element)
            case "default" if parent is not None:
                owner = parent.attributes.get("for", "all")
                for tag, defaults in self._defaults.items():
                    if owner in (tag, "all"):
                        defaults[_key_name(parent)] = element.text
            case "node":
                self._node(element, self._defaults["node"] | self._data.pop(element, {}))
            case "edge":
                self._edge(element, self._defaults["edge"] | self._data.pop(element, {}))
            case "graph":
                if self._is_complete:
                    raise InputError("this is a second graph, and a file holds one")
                self._is_complete = True
                self._name = self._data.pop(element, {}).get("name") or None
            case "hyperedge":
                raise InputError("a simple temporal network has no hyperedges")

    def _node(self, node: XmlElement, data: Data) -> None:
        name = node.required("id")
        check_name(name, "node", (), ())
        if name in self._nodes:
            raise InputError(f"node {quoted(name)} is also on line {self._nodes[name]}")
        if data.get("obs"):
            raise not_simple("conditional", f"node {quoted(name)} observes a proposition")
        if _PROPOSITION.search(data.get("label", "")):
            raise not_simple("conditional", f"node {quoted(name)} has a label")
        self._nodes[name] = node.line

    def _edge(self, element: XmlElement, data: Data) -> None:
        has_cases = any(data.get(key, "") not in _EMPTY for key in _CONTINGENT_KEYS)
        if has_cases or data.get("type", "").lower() == "contingent":
            raise not_simple("contingent", "this edge is a contingent link")
        is_undirected = element.parent and element.parent.first("edgedefault") == "undirected"
        if element.attributes.get("directed", "false" if is_undirected else "true") != "true":
            raise InputError("this edge is undirected, so it does not say which way its bound goes")
        source, target = element.required("source"), element.required("target")
        name = element.attributes.get("id") or None
        values = _values(data)
        if not values:
            self._edges_without_value.append(element.line)
        for value in values:
            bound = edge(source, value, target, element.line)
            self._constraints.append(Constraint(bound, name=name, line=element.line))

    def entries(self) -> list[Entry]:
        """Return the graph's problem, or nothing if the file has no graph."""
        if not self._is_complete:
            return []
        if self._edges_without_value and not self._constraints:
            cause = "no edge has a Value, so this GraphML is not a network of the CSTNU Tool"
            raise InputError(cause, line=self._edges_without_value[0])
        for line in self._edges_without_value:
            note("this edge has no Value, and is left out", line)
        points = tuple(self._nodes)
        if ORIGIN not in self._nodes:
            note(f"there is no node {ORIGIN}, so one is added as the origin")
            points = (ORIGIN, *points)
        with on_line():
            problem = Problem(points=points, origin=ORIGIN, constraints=tuple(self._constraints))
        scope = "only the edges that have a Value" if self._edges_without_value else None
        return [Entry(problem, self._name, scope=scope)]


def _key_name(key: XmlElement) -> str:
    """Return a key's name. The tool uses its id, and other programs use `attr.name`."""
    return (key.attributes.get("attr.name") or key.required("id")).lower()


def _values(data: Data) -> list[str]:
    """Return an edge's bounds. The tool's older files write the bound 5 as `{(5, ⊡) }`."""
    values = [data.get("value", "")]
    if (labeled := data.get("labeledvalues", "")) not in _EMPTY:
        pairs = _LABELED_VALUE.findall(labeled)
        if not pairs or _PROPOSITION.search(labeled):
            raise not_simple("conditional", "this edge has labeled values")
        values += (first if first[-1] in "0123456789∞" else second for first, second in pairs)
    values = [_SPECIAL_VALUES.get(value.removeprefix("+"), value) for value in values]
    return [value for value in values if value not in NO_VALUE]

"""What the reasoners share: their register, and the reading and writing of numbers."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor, lcm
from typing import NamedTuple

from ltcn_ref import search
from ltcn_ref.protocol import answer_to_json, request_from_json

BOUNDS = ("ge", "gt", "le", "lt")
REASONERS = {}
WRAPPERS = {}


class Reasoner(NamedTuple):
    """`make` takes the faults to switch on, and gives an object with a method `answer`."""

    make: Callable
    greeting: dict
    description: str
    faults: dict


def family(name, make, greeting, description, faults):
    """Register a reasoner that is right for its greeting, with what each of its faults does."""
    REASONERS[name] = Reasoner(make, greeting, description, faults)


def wrapper(**greeting):
    """Register a fault that can be put round any reasoner, and a greeting that shows it.

    It is a function of a request and of the reasoner, whose `memory` lasts until it is reset.
    """

    def register(answer):
        WRAPPERS[answer.__name__] = (answer, greeting)
        return answer

    return register


def right(request):
    return answer_to_json(search.answer(*request_from_json(request)))


def number(value):
    value = Fraction(value)
    return value.numerator if value.denominator == 1 else str(value)


def denominators(item):
    if isinstance(item, list):
        for part in item:
            yield from denominators(part)
    elif isinstance(item, dict):
        for key, part in item.items():
            if key in BOUNDS:
                yield Fraction(part).denominator
            else:
                yield from denominators(part)


class Grid:
    """A problem's points and bounds, scaled so that all weights are whole.

    An edge (u, v, w) says v - u <= w. In rational time a strict bound is one tick less, and a tick
    is so small that those of a whole path add up to less than the gap between two bounds.
    """

    def __init__(self, request, ticks=None, faults=()):
        self.faults = faults
        problem = request["problem"]
        self.names = problem.get("points", [])
        self.size = len(self.names)
        self.index = {name: i for i, name in enumerate(self.names)}
        self.origin = self.index.get(problem.get("origin"))
        self.whole = problem.get("time") == "integer"
        self.ticks = self.unit = 1
        if not self.whole:
            self.ticks = ticks or self.size + 1
            queries = [] if "queries-off-grid" in faults else request.get("queries", [])
            found = list(denominators([problem["constraints"], queries]))
            self.unit = self.ticks * lcm(*found)
            if "largest-denominator" in faults:
                self.unit = self.ticks * max(found, default=1)

    def weight(self, value, strict):
        value *= self.unit
        if strict and "rounds-before-strictness" in self.faults:
            return floor(value) - 1
        return ceil(value) - 1 if strict else floor(value)

    def range_edges(self, formula, bounds):
        u, v = self.index[formula["from"]], self.index[formula["to"]]
        edges = []
        for key in ("le", "lt"):
            if key in bounds:
                edges.append((u, v, self.weight(Fraction(bounds[key]), key == "lt")))
        for key in ("ge", "gt"):
            if key in bounds:
                edges.append((v, u, self.weight(-Fraction(bounds[key]), key == "gt")))
        return edges

    def edges(self, constraint):
        return self.range_edges(constraint, constraint["in"][0])

    def origin_edges(self):
        if self.origin is None:
            return []
        return [(v, self.origin, 0) for v in range(self.size) if v != self.origin]

    def entry(self, u, v, forward, backward):
        """The range of v - u, from the shortest paths each way; None is no path."""
        bounds = {}
        for weight, sign, closed, strict in ((backward, -1, "ge", "gt"), (forward, 1, "le", "lt")):
            if weight is not None:
                short = -weight % self.ticks
                value = Fraction(sign * (weight + short), self.unit)
                bounds[strict if short else closed] = number(value)
        return {"from": self.names[u], "to": self.names[v], "in": [bounds]}

    def network(self, dist):
        pairs = [(u, v) for u in range(self.size) for v in range(u + 1, self.size)]
        if dist is None:
            return [{"from": self.names[u], "to": self.names[v], "in": []} for u, v in pairs]
        return [self.entry(u, v, dist[u][v], dist[v][u]) for u, v in pairs]

    def solution(self, times):
        base = times[self.origin or 0] if times else 0
        return {
            name: number(Fraction(time - base, self.unit))
            for name, time in zip(self.names, times, strict=True)
        }


def no_paths(size):
    return [[0 if u == v else None for v in range(size)] for u in range(size)]

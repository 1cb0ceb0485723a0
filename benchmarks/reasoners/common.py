"""What the families share: the table of subjects, and the reading and writing of numbers."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, lcm

BOUNDS = ("ge", "gt", "le", "lt")


@dataclass(frozen=True)
class Subject:
    greeting: dict
    description: str
    reasoner: type
    fault: str | None = None
    batch: int = 1

    @property
    def is_faulty(self):
        return self.fault is not None

    def start(self):
        """A function from request to reply, which remembers nothing yet."""
        reasoner = self.reasoner(self.fault)

        def answer(request):
            found = reasoner.answer(request)
            return {"id": request.get("id"), **{ask: found[ask] for ask in request["ask"]}}

        return answer


def family(name, reasoner, greeting, description, faults=None, second=None, third=None):
    """The correct subject `name`, and a subject `name-fault` for each fault.

    `faults` are of batch 1, `second` of batch 2 and `third` of batch 3. The correct subject goes
    with the earliest.
    """
    batches = {1: faults or {}, 2: second or {}, 3: third or {}}
    first = min((batch for batch, texts in batches.items() if texts), default=1)
    batches[first] = {None: description, **batches[first]}
    table = {}
    for batch, texts in batches.items():
        for fault, text in texts.items():
            full = f"{name}-{fault}" if fault else name
            hello = {"hello": 1, "name": full, **greeting}
            table[full] = Subject(hello, text, reasoner, fault, batch)
    return table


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

    def __init__(self, request, ticks=None, fault=None):
        self.fault = fault
        problem = request["problem"]
        self.names = problem.get("points", [])
        self.size = len(self.names)
        self.index = {name: i for i, name in enumerate(self.names)}
        self.origin = self.index.get(problem.get("origin"))
        self.whole = problem.get("time") == "integer"
        self.ticks = self.unit = 1
        if not self.whole:
            self.ticks = ticks or self.size + 1
            queries = [] if fault == "queries-off-grid" else request.get("queries", [])
            found = list(denominators([problem["constraints"], queries]))
            self.unit = self.ticks * lcm(*found)
            if fault == "largest-denominator":
                self.unit = self.ticks * max(found, default=1)

    def weight(self, value, strict):
        value *= self.unit
        if strict and self.fault == "rounds-before-strictness":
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

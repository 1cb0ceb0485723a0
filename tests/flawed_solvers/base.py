"""What the solvers share: their register, and requests read as weighted edges."""

import math
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

INF = math.inf
BOUNDS = ["rational", "integer", "strict", "unbounded", "fractions"]
SOLVERS = {}

# A strict bound weighs one less than a weak one, and no path has this many edges.
_GRAIN = 1024


class Solver(NamedTuple):
    answer: Callable
    greeting: dict
    flaws: tuple

    def with_flaw(self, flaw):
        """A function from a request to a reply. It keeps its memory from one to the next."""
        memory = {}
        return lambda request: self.answer(request | {"memory": memory}, flaw)


def solver(flaws, *, name=None, **greeting):
    def register(answer):
        SOLVERS[name or answer.__name__] = Solver(answer, greeting, tuple(flaws.split()))
        return answer

    return register


def _ends(value):
    if isinstance(value, dict):
        yield from (Fraction(end) for one in value.get("in", []) for end in one.values())
        value = list(value.values())
    for inner in value if isinstance(value, list) else ():
        yield from _ends(inner)


class Graph:
    """An edge (u, v, w) says that v - u is at most w, in whole multiples of a small unit."""

    def __init__(self, problem):
        self.names, self.constraints = problem["points"], problem["constraints"]
        self.size, self.is_integer = len(self.names), problem["time"] == "integer"
        denominators = (end.denominator for end in _ends(self.constraints))
        self.one = _GRAIN * (1 if self.is_integer else math.lcm(*denominators))
        self.least = _GRAIN if self.is_integer else 1

    def _weight(self, most, is_strict):
        if self.is_integer:
            return self.one * (math.ceil(most) - 1 if is_strict else math.floor(most))
        return int(most * self.one) - is_strict

    def disjuncts(self, distance):
        """The edges of each range."""
        u, v = self.names.index(distance["from"]), self.names.index(distance["to"])
        return [
            [
                (u, v, self._weight(Fraction(end), key == "lt"))
                if key[0] == "l"
                else (v, u, self._weight(-Fraction(end), key == "gt"))
                for key, end in one.items()
            ]
            for one in distance["in"]
        ]

    def edges(self):
        return [edge for one in self.constraints for edge in self.disjuncts(one)[0]]

    def matrix(self, edges=()):
        found = [[0 if u == v else INF for v in range(self.size)] for u in range(self.size)]
        for u, v, w in edges:
            found[u][v] = min(found[u][v], w)
        return found

    def range(self, up, down):
        found = {}
        for weight, sign, side in ((up, 1, "l"), (down, -1, "g")):
            if weight != INF:
                end = Fraction(-(-weight // _GRAIN) * _GRAIN, self.one)
                found[side + ("t" if weight % _GRAIN else "e")] = str(sign * end)
        return found

    def reply(self, asks, distances):
        """The answers that a distance matrix gives. Without one, there is no solution."""
        pairs = [
            {
                "from": self.names[u],
                "to": self.names[v],
                "in": [self.range(distances[u][v], distances[v][u])] if distances else [],
            }
            for u in range(self.size if set(asks) != {"consistent"} else 0)
            for v in range(u + 1, self.size)
        ]
        known = {"consistent": distances is not None, "network": pairs}
        known["windows"] = pairs[: self.size - 1]
        return {ask: known[ask] for ask in asks}


def plus(a, b):
    """A sum in which a huge whole number is never made a float."""
    return INF if a == INF or b == INF else a + b

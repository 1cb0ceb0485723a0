"""The parts of a large case: its parameters, and a row of points or intervals with links."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases.rewriting import turned_round
from ltcn_properties.generation.fitting import largest_number
from ltcn_properties.generation.random_source import RandomSource
from ltcn_ref.model import Allen, Constraint, Distance, Formula, Problem, Range
from ltcn_ref.model.problem import Time

_LEAST_MAGNITUDE = 30
"""A row's bounds stay below this however long it is, so that only its size is tested."""
_TRANSITIVE = ("b", "b", "b", "d", "s", "f", "bi", "di", "si", "fi")
# For each of those, a relation that differs from it in the order of one pair of ends.
_NEIGHBOUR = {
    "b": "m",
    "bi": "mi",
    "d": "s",
    "s": "d",
    "f": "d",
    "di": "fi",
    "si": "di",
    "fi": "di",
}


@dataclass(frozen=True)
class CaseSpec:
    """The parameters of one large case. Another `size` gives the same case, larger or smaller."""

    limits: Capabilities
    """The greeting, with only the asks that this case is to have."""
    size: int
    variant: int
    of_intervals: bool
    seed: int

    def random(self, purpose: str) -> RandomSource:
        """Return a source of random choices that do not depend on the size."""
        return RandomSource(f"{self.seed}/ladder/{self.variant}/{purpose}")

    @property
    def clashes(self) -> bool:
        """Whether the case is to be inconsistent, by as little as it can."""
        return self.variant % 2 == 1 and "consistent" not in self.limits.only

    @property
    def has_second_form(self) -> bool:
        """Whether a builder that has two forms of its case is to build the second."""
        return self.variant // 2 % 2 == 1


def has_numbers(limits: Capabilities) -> bool:
    """Return whether a row of points may have distances, and not only orders."""
    most = largest_number(limits)
    is_roomy = most is None or most >= _LEAST_MAGNITUDE
    return is_roomy and {"orders", "relations"}.isdisjoint(limits.only)


class Row:
    """Points or intervals, numbered from 0. All links from earlier to later ones are consistent."""

    def __init__(self, spec: CaseSpec, names: int | Sequence[str]) -> None:
        self._spec, self._features = spec, spec.limits.features
        self._random = random = spec.random("row")
        prefix = "I" if spec.of_intervals else "p"
        self.names = [f"{prefix}{k}" for k in range(names)] if isinstance(names, int) else names
        known = [one for one in _TRANSITIVE if one in spec.limits.vocabulary]
        self._relation = random.pick(known or [*spec.limits.vocabulary, "b"][:1])
        self._is_one_sided = "unbounded" in self._features and random.chance(50)
        self.is_metric = has_numbers(spec.limits)
        times: list[Time] = ["rational", "integer"]
        self.time = random.pick([time for time in times if time in self._features])
        timing = spec.random("times")
        self.times = [timing.between(0, 9) if self.is_metric else 0 for _ in self.names]

    def link(self, first: int, second: int) -> Formula:
        """Return a constraint that the second is at least its planted distance after the first."""
        p, q, gap = self._pair(first, second)
        if self._spec.of_intervals:
            return Allen(p, q, (self._relation,))
        if not self.is_metric:
            return Distance(p, q, (Range(0, None if "unbounded" in self._features else 0),))
        most = None if self._is_one_sided else gap + self._random.pick((0, 0, 1, 3))
        link = Distance(p, q, (Range(gap, most),))
        return turned_round(link) if self._random.chance(30) else link

    def chain(self) -> list[Formula]:
        """Return a link from each to the next."""
        return [self.link(*pair) for pair in pairwise(range(len(self.names)))]

    def cycle(self) -> list[Formula]:
        """Return the chain, and the constraint that closes it from the first to the last."""
        return [*self.chain(), self.closing(0, len(self.names) - 1)]

    def closing(self, first: int, second: int, *, clashes: bool | None = None) -> Formula:
        """Return a constraint that just fits the path of links, or contradicts it if `clashes`."""
        p, q, gap = self._pair(first, second)
        clashes = self._spec.clashes if clashes is None else clashes
        if self._spec.of_intervals:
            return Allen(*((q, p) if clashes else (p, q)), (self._relation,))
        if not self.is_metric:
            least = None if "unbounded" in self._features else 0
            return Distance(p, q, (Range(least, 0, False, clashes and "strict" in self._features),))
        least = None if self._is_one_sided else gap - 5
        return Distance(p, q, (Range(least, gap - 1 if clashes else gap),))

    def choice(self, first: int, second: int) -> Formula:
        """Return a constraint with two disjuncts, of which a path of links rules out the first."""
        p, q, gap = self._pair(first, second)
        if self._spec.of_intervals:
            return Allen(p, q, (_NEIGHBOUR.get(self._relation, "e"), self._relation))
        if not self.is_metric:
            return Distance(p, q, (Range(None, 0, upper_open=True), Range(0)))
        return Distance(p, q, (Range(gap - 4, gap - 2), Range(gap, gap + 1)))

    def _pair(self, first: int, second: int) -> tuple[str, str, int]:
        return self.names[first], self.names[second], self.times[second] - self.times[first]

    def problem(self, formulas: Sequence[Formula], order: Sequence[str] = ()) -> Problem:
        """Return the problem of these formulas, declaring the names in `order` or in the row's."""
        names, of_intervals = tuple(order or self.names), self._spec.of_intervals
        return Problem(
            points=() if of_intervals else names,
            intervals=names if of_intervals else (),
            constraints=tuple(map(Constraint, formulas)),
            time=self.time,
        )

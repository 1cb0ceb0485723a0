"""Chooses the numbers of one case, and makes ranges that hold a distance or just miss it."""

import math
from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import pairwise

from ltcn_oracle.meaning import contains
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.generation.fitting import largest_number
from ltcn_properties.generation.random_source import RandomSource
from ltcn_ref.model import Number, Range

BOUNDARY_NUMBERS = (
    *(2**power for power in (7, 8, 15, 16, 24, 30, 31, 32, 53, 62, 63, 64, 127)),
    *(10**power for power in (3, 4, 6, 9, 12, 15, 18, 30, 310)),
)
"""Numbers at which types overflow or floats start to round, or that people use for infinity."""
DENOMINATORS = (10, 10, 2, 3, 7, 100, 1000, 10**6 + 3, 10**9 + 7, 10**13, 10**20, 3**45)
"""Denominators of decimals, which floats round, and of steps finer than any usual epsilon."""
USUAL_STEPS = 100
"""The most steps that a bound usually has. So many must fit within `max_magnitude`."""
_PRIMES = (3, 7, 11, 97, 251, 997, 9973, 32749, 65519, 65521, 10**6 + 3, 10**9 + 7)

# The most steps by which points lie apart. With few, distances often coincide.
_SPREADS = (4, 8, 8, 20, 60)
# Huge numbers slow every reasoner down, and most faults do not need them.
_HUGE_PERCENT = 25
# A wrong verdict is excused if it is within the tolerance, so most cases keep clear of that.
_MARGIN_PERCENT = 70
# The margins along the longest cycle must add up to less than the one step by which it fails.
_MARGINS_IN_A_STEP = 50


class Scale:
    """The unit of one case, called its step, and the ranges that are measured in it.

    A point lies at a small number of steps, plus perhaps a huge offset. So a difference of one step
    decides a case even where the numbers are huge.
    """

    def __init__(
        self, random: RandomSource, features: Collection[str], integer: bool, limits: Capabilities
    ) -> None:
        self._random, self._features, self._integer = random, features, integer
        self._limits = limits
        self._most = largest_number(limits)
        self.spread = random.pick(_SPREADS)
        self.step: Number = 1
        self._offset = 0
        self._fractions: list[Number] = []
        """Small fractions that are added to some bounds, so that those lie between two steps."""
        self._margin: Number = 0
        """How far every bound is loosened, so that rounding cannot change the verdict."""
        if limits.tolerance and random.chance(_MARGIN_PERCENT):
            self._choose_margin()
        elif "fractions" in features:
            self._choose_fractions()
        if self._most is not None:
            self.spread = max(1, min(self.spread, self._most // (2 * math.ceil(self.step))))
        if random.chance(_HUGE_PERCENT):
            self._choose_huge_numbers()

    @property
    def is_limited(self) -> bool:
        """Whether the size of numbers is limited."""
        return self._most is not None

    @property
    def has_margin(self) -> bool:
        """Whether every range is made a little wider than was asked for."""
        return self._margin > 0

    def _fits(self, denominator: int) -> bool:
        return self._most is None or denominator * USUAL_STEPS <= self._most

    def _choose_fractions(self) -> None:
        random = self._random
        fine = [Fraction(1, d) for d in DENOMINATORS if self._fits(d)] or [Fraction(1, 2)]
        self.step = 1 if self._integer or random.chance(25) else random.pick(fine)
        self._fractions = list(random.some(fine, 2 if self.step == 1 or random.chance(25) else 0))

    def _choose_margin(self) -> None:
        """Choose a margin of over twice the tolerance and a far larger step, if they fit."""
        least, most = 2 * self._limits.tolerance, self._limits.max_magnitude
        margins: list[Number] = [math.floor(least) + 1]
        if "fractions" in self._features and not self._integer:
            fine = (Fraction(1, d) for d in (50, 150, 500, 5000))
            margins = [margin for margin in fine if margin > least] or margins
        margin = self._random.pick(margins)
        step = margin * _MARGINS_IN_A_STEP
        if most is None or USUAL_STEPS * step * margin.denominator <= most:
            self._margin, self.step = margin, step

    def _choose_huge_numbers(self) -> None:
        random, room = self._random, None
        if self._most is not None:
            grain = self._margin.denominator if self._margin else self.step.denominator
            room = max(0, self._most // grain - self.spread * math.ceil(self.step))
        fitting = [n for n in BOUNDARY_NUMBERS if room is None or n <= room]
        boundary = random.pick(fitting if room is None else [*fitting, room, room])
        if random.chance(20) and room is None:
            self.step *= boundary
        else:
            self._offset = boundary - random.between(0, min(self.spread, boundary))

    def offset(self) -> int:
        """Return a random offset for a point: 0, or a small multiple of the case's huge number."""
        most = 1 if self._most is not None else 2
        return self._offset * self._random.between(0, most) if self._offset else 0

    def position(self) -> Number:
        """Return a random small number of steps."""
        return self.step * self._random.between(0, self.spread)

    def legs(self, count: int) -> list[Number]:
        """Return distances whose sum is awkward: all near a limit, or with prime denominators."""
        random, most = self._random, self._most
        primes = [p for p in _PRIMES if self._fits(p)]
        if "fractions" in self._features and not self._integer and primes and random.chance(60):
            return [
                Fraction(random.between(1, 2 * p), p)
                for p in (random.pick(primes) for _ in range(count))
            ]
        fitting = [n for n in BOUNDARY_NUMBERS if most is None or n <= most]
        limit = most if most is not None and random.chance(70) else random.pick(fitting or [1])
        return [max(0, limit - random.between(1, 8)) for _ in range(count)]

    def span(
        self, lower: Number | None, upper: Number | None, opens: tuple[bool, bool] = (False, False)
    ) -> Range:
        """Return the range between two ends, widened by the margin."""
        if lower is not None and upper is not None and lower > upper:
            lower, upper = upper, lower
        lower = None if lower is None else lower - self._margin
        upper = None if upper is None else upper + self._margin
        return Range(lower, upper, *opens)

    def is_open(self, percent: int) -> bool:
        """Return true this often, if strict bounds may be used."""
        return "strict" in self._features and self._random.chance(percent)

    def is_infinite(self, percent: int) -> bool:
        """Return true this often, if infinite ends may be used."""
        return "unbounded" in self._features and self._random.chance(percent)

    def _slack(self) -> Number:
        random = self._random
        slack = self.step * random.pick((0, 0, 0, 1, 1, 2, 3, self.spread // 2, self.spread))
        if self._fractions and random.chance(55):
            slack += random.pick(self._fractions)
        return slack

    def around(self, distance: Number) -> Range:
        """Return a range that holds the distance, often at one of its ends."""
        below, above = self._slack(), self._slack()
        lower = None if self.is_infinite(20) else distance - below
        upper = None if self.is_infinite(20) else distance + above
        return self.span(
            lower, upper, (below > 0 and self.is_open(35), above > 0 and self.is_open(35))
        )

    def beside(self, distance: Number, above: bool) -> Range:
        """Return a range above or below the distance that misses it by as little as it can."""
        is_open = self.is_open(60) and not self._margin
        gap = 0 if is_open else self._random.pick([self.step, *self._fractions])
        near = distance + gap if above else distance - gap
        width = self._slack() + (self.step if is_open and self._random.chance(90) else 0)
        far = None if self.is_infinite(30) else near + width if above else near - width
        if above:
            return self.span(near, far, (is_open, width > 0 and self.is_open(30)))
        return self.span(far, near, (width > 0 and self.is_open(30), is_open))

    def apart(self, distances: Sequence[Number], count: int) -> list[Range]:
        """Return `count` disjoint ranges, on the distances and near them. They often touch."""
        random = self._random
        centres = list(dict.fromkeys(distances))[:count]
        while len(centres) < count:
            centre = random.pick(centres) + self.step * random.pick((1, -1, 2, -2, 3, -3, 5, -5))
            centres.append(centre if centre not in centres else max(centres) + 2 * self.step)
        centres.sort()
        first, last = self.around(centres[0]), self.around(centres[-1])
        ends = [(first.lower, first.lower_open)]
        for low, high in pairwise(centres):
            ends += self._gap_between(low, high)
        ends.append((last.upper, last.upper_open))
        pairs = zip(ends[::2], ends[1::2], strict=True)
        return random.shuffled(
            [self.span(a, b, (a_open, b_open)) for (a, a_open), (b, b_open) in pairs]
        )

    def _gap_between(self, low: Number, high: Number) -> list[tuple[Number, bool]]:
        """Return where one range ends and the next starts, and whether each of those is open."""
        random, steps = self._random, (high - low) // self.step
        upper = low + self.step * min(random.pick((0, 0, 1, 2, 4)), steps - 1)
        is_touching = random.chance(40)
        lower = upper if is_touching else max(upper, high - self.step * random.pick((0, 1, 2)))
        if lower > upper:
            return [
                (upper, upper > low and self.is_open(30)),
                (lower, lower < high and self.is_open(30)),
            ]
        if self.is_open(70) and not self._margin:
            is_left_open = upper > low and random.chance(50)
            return [(upper, is_left_open), (lower, not is_left_open or random.chance(40))]
        return [(upper, False), (lower + self.step, False)]


BEFORE, EQUAL, AFTER = Range(None, 0, upper_open=True), Range(0, 0), Range(0, None, True)
NOT_AFTER, NOT_BEFORE = Range(None, 0), Range(0, None)

# The first is ≠, the only set of orders that no single range can say.
_DISJOINT_ORDERS = {
    (BEFORE, AFTER): 6,
    (BEFORE, EQUAL): 1,
    (EQUAL, AFTER): 1,
    (NOT_AFTER, AFTER): 1,
    (BEFORE, EQUAL, AFTER): 1,
}


class OrderScale(Scale):
    """The scale of the point algebra, in which a range gives only the sign of a distance."""

    # With so few positions, points often coincide, and so ≤ forms cycles.
    _SPREADS = (1, 2, 3, 5)

    def __init__(self, random: RandomSource, integer: bool, limits: Capabilities) -> None:
        super().__init__(random, {"strict", "unbounded"}, integer, Capabilities())
        self.spread, self.step, self._offset = random.pick(self._SPREADS), 1, 0
        self._orders = [EQUAL]
        if "unbounded" in limits.features:
            self._orders += [NOT_AFTER, NOT_BEFORE]
            if "strict" in limits.features:
                self._orders += [BEFORE, AFTER]

    def around(self, distance: Number) -> Range:
        """Return an order that the distance satisfies."""
        holding = [one for one in self._orders if contains(one, distance)]
        return self._random.pick(holding or self._orders)

    def beside(self, distance: Number, above: bool) -> Range:
        """Return an order that the distance does not satisfy."""
        failing = [one for one in self._orders if not contains(one, distance)]
        return self._random.pick(failing or self._orders)

    def apart(self, distances: Sequence[Number], count: int) -> list[Range]:
        """Return disjoint orders, one of which the first distance satisfies. Mostly they say ≠."""
        if BEFORE not in self._orders:
            return [self.around(distances[0])]
        holding = {
            orders: weight
            for orders, weight in _DISJOINT_ORDERS.items()
            if len(orders) <= count and any(contains(one, distances[0]) for one in orders)
        }
        return self._random.shuffled(self._random.weighted(holding))

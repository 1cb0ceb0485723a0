"""The numbers of one case, and ranges that fall on a distance or just miss it."""

from collections.abc import Collection, Sequence
from fractions import Fraction
from itertools import pairwise

from ltcn_properties.capabilities import magnitude
from ltcn_properties.generation.dice import Dice
from ltcn_ref.model import Number, Range

# Where number types end, where floats start to round, and what people use for infinity.
_LANDMARKS = (
    *(2**power for power in (7, 8, 15, 16, 24, 30, 31, 32, 53, 62, 63, 64, 127)),
    *(10**power for power in (3, 4, 6, 9, 12, 15, 18, 30, 310)),
)
_DENOMINATORS = (10, 10, 2, 3, 7, 100, 1000, 10**6 + 3, 10**9 + 7, 10**13, 10**20, 3**45)
_PRIMES = (3, 7, 11, 97, 251, 997, 9973, 32749, 65519, 65521, 10**6 + 3, 10**9 + 7)


class Ruler:
    """Positions are a small number of steps, plus perhaps a vast offset.

    So a difference of one step decides a case even where the numbers are huge.
    """

    def __init__(
        self, dice: Dice, features: Collection[str], integer: bool, most: Number | None
    ) -> None:
        self._dice, self._features, self._most = dice, features, most
        self.integer = integer
        self.spread = dice.pick((4, 8, 8, 20, 60))
        self.step: Number = 1
        self._offset = 0
        self._nudges: list[Number] = []
        if "fractions" in features:
            fine = [Fraction(1, d) for d in _DENOMINATORS if most is None or d * 100 <= most]
            fine = fine or [Fraction(1, 2)]
            self.step = 1 if integer or dice.chance(25) else dice.pick(fine)
            self._nudges = list(dice.some(fine, 2 if self.step == 1 or dice.chance(25) else 0))
        if most is not None:
            self.spread = max(1, min(self.spread, int(most) // 2))
        if dice.chance(25):
            room = None if most is None else max(0, int(most * self.step) - self.spread)
            fitting = [n for n in _LANDMARKS if room is None or n <= room]
            landmark = dice.pick(fitting if room is None else [*fitting, room, room])
            if dice.chance(20) and most is None:
                self.step *= landmark
            else:
                self._offset = landmark - dice.between(0, min(self.spread, landmark))

    def offset(self) -> int:
        """A point's share of the vast offset."""
        most = 1 if self._most is not None else 2
        return self._offset * self._dice.between(0, most) if self._offset else 0

    def position(self) -> Number:
        """A few steps."""
        return self.step * self._dice.between(0, self.spread)

    def legs(self, count: int) -> list[Number]:
        """Distances that are each just short of a limit, or have a denominator of their own."""
        dice, most = self._dice, self._most
        primes = [p for p in _PRIMES if most is None or p * 100 <= most]
        if "fractions" in self._features and not self.integer and primes and dice.chance(60):
            return [
                Fraction(dice.between(1, 2 * p), p)
                for p in (dice.pick(primes) for _ in range(count))
            ]
        fitting = [n for n in _LANDMARKS if most is None or n <= most]
        limit = int(most) if most is not None and dice.chance(70) else dice.pick(fitting or [1])
        return [max(0, limit - dice.between(1, 8)) for _ in range(count)]

    def span(self, lower: Number | None, upper: Number | None, opens: tuple[bool, bool]) -> Range:
        """A range that keeps within the implementation's limits."""
        lower, upper = self._fitted(lower), self._fitted(upper)
        if lower is not None and upper is not None and lower > upper:
            lower, upper = upper, lower
        return Range(lower, upper, *opens)

    def _fitted(self, number: Number | None) -> Number | None:
        if number is None or self._most is None or magnitude(number) <= self._most:
            return number
        return max(-int(self._most), min(int(self._most), round(number)))

    def is_open(self, percent: int) -> bool:
        """Whether an end is open, if ends may be."""
        return "strict" in self._features and self._dice.chance(percent)

    def is_infinite(self, percent: int) -> bool:
        """Whether an end is infinite, if ends may be."""
        return "unbounded" in self._features and self._dice.chance(percent)

    def _slack(self) -> Number:
        dice = self._dice
        steps = dice.pick((0, 0, 0, 1, 1, 2, 3, self.spread // 2, self.spread))
        return self.step * steps + (
            dice.pick(self._nudges) if self._nudges and dice.chance(55) else 0
        )

    def around(self, distance: Number) -> Range:
        """A range that holds the distance, often at its very end."""
        below, above = self._slack(), self._slack()
        lower = None if self.is_infinite(20) else distance - below
        upper = None if self.is_infinite(20) else distance + above
        return self.span(
            lower, upper, (below > 0 and self.is_open(35), above > 0 and self.is_open(35))
        )

    def beside(self, distance: Number, above: bool) -> Range:
        """A range that misses the distance by as little as it can."""
        is_open = self.is_open(60)
        gap = 0 if is_open else self._dice.pick([self.step, *self._nudges])
        near = distance + gap if above else distance - gap
        width = self._slack() + (self.step if is_open and self._dice.chance(90) else 0)
        far = None if self.is_infinite(30) else near + width if above else near - width
        if above:
            return self.span(near, far, (is_open, width > 0 and self.is_open(30)))
        return self.span(far, near, (width > 0 and self.is_open(30), is_open))

    def apart(self, distances: Sequence[Number], count: int) -> list[Range]:
        """Disjoint ranges on the distances and near them, which often touch."""
        dice = self._dice
        centres = list(dict.fromkeys(distances))[:count]
        while len(centres) < count:
            centre = dice.pick(centres) + self.step * dice.pick((1, -1, 2, -2, 3, -3, 5, -5))
            centres.append(centre if centre not in centres else max(centres) + 2 * self.step)
        centres.sort()
        first, last = self.around(centres[0]), self.around(centres[-1])
        ends = [(first.lower, first.lower_open)]
        for low, high in pairwise(centres):
            steps = (high - low) // self.step
            upper = low + self.step * min(dice.pick((0, 0, 1, 2, 4)), steps - 1)
            is_touching = dice.chance(40)
            lower = upper if is_touching else max(upper, high - self.step * dice.pick((0, 1, 2)))
            if lower > upper:
                ends += [
                    (upper, upper > low and self.is_open(30)),
                    (lower, lower < high and self.is_open(30)),
                ]
            elif self.is_open(70):
                is_left_open = upper > low and dice.chance(50)
                ends += [(upper, is_left_open), (lower, not is_left_open or dice.chance(40))]
            else:
                ends += [(upper, False), (lower + self.step, False)]
        ends.append((last.upper, last.upper_open))
        pairs = zip(ends[::2], ends[1::2], strict=True)
        return dice.shuffled(
            [self.span(a, b, (a_open, b_open)) for (a, a_open), (b, b_open) in pairs]
        )

"""Generates points, intervals and statements that fit a few planted solutions, or just miss."""

from collections.abc import Sequence
from itertools import combinations

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.generation.builder import ProblemBuilder, relation_at
from ltcn_properties.generation.fitting import (
    has_only_zeros,
    must_be_plain,
    relation_class,
    sets_of_class,
)
from ltcn_properties.generation.random_source import RandomSource
from ltcn_properties.generation.scale import OrderScale, Scale
from ltcn_ref.algebra import ranges
from ltcn_ref.model import RELATIONS, ROOT, Allen, Distance, Formula, Number, Range, Step
from ltcn_ref.model.questions import EXHAUSTIVE

USUAL_LABELS = 70
"""The most labels that the protocol tells an implementation to expect."""
ASKS_ABOUT_PARTS = frozenset({"il_sets", "labeled", "conflict", "accepted"})
"""These list or try parts of a problem, which may have far more scenarios than the whole."""

# How often a case uses each feature. Some faults hide when all features are mixed, so each case has
# its own subset (swarm testing). Features that make a case costly are rarer.
_FEATURE_PERCENT = {
    "strict": 60,
    "unbounded": 60,
    "fractions": 30,
    "origin": 25,
    "disjunction": 88,
    "allen": 35,
    "logic": 55,
    "contexts": 35,
}
# Where so few features are declared, each is used in at least half of the cases.
_FEW_FEATURES = 4
# `relations` says nothing of a problem without intervals.
_ALLEN_PERCENT_FOR_RELATIONS = 90
# `labeled` is defined for plain problems alone, so they must come often.
_PLAIN_PERCENT = 40
# The most scenarios that a case may have. A scenario is a choice of one disjunct from each
# constraint, and an exact answer may visit them all.
_SCENARIOS, _SCENARIOS_WHEN_LARGE = (8, 16, 48), (16, 64, 64, 256)
# How often a constraint just misses the planted solution. Each case picks one of these.
_MISS_PERCENTS = (0, 0, 5, 15, 30)
# A point or an interval is seldom related to itself, since that alone decides many cases.
_SELF_PERCENT = 3
# With so few labels, there are at most 256 ways to choose among them.
_FEW_LABELS = 16


class RandomBuilder(ProblemBuilder):
    """A problem builder that also makes random parts. Every shape fills one."""

    def __init__(
        self,
        random: RandomSource,
        limits: Capabilities,
        *,
        large: bool,
        is_history: bool,
        features: Sequence[str],
    ) -> None:
        self.random, self.large, self.is_history = random, large, is_history
        self.features = _some_features(random, limits) | (set(features) & set(limits.features))
        is_drawn_plain = "allen" not in self.features and random.chance(_PLAIN_PERCENT)
        plain = must_be_plain(limits) or is_drawn_plain
        if (plain and "relations" not in limits.only) or limits.max_points in (0, 1):
            self.features.discard("allen")
        times = [time for time in ("rational", "rational", "integer") if time in limits.features]
        super().__init__(limits, integer=random.pick(times) == "integer", plain=plain)
        self.scale = (
            OrderScale(random, self.integer, limits)
            if has_only_zeros(limits)
            else Scale(random, self.features, self.integer, limits)
        )
        self.scenario_budget = random.pick(_SCENARIOS_WHEN_LARGE if large else _SCENARIOS)
        """The factor by which the number of scenarios may still grow."""
        self.miss_percent = random.pick(_MISS_PERCENTS)
        self.costly_asks: set[str] = set()
        """The asks to leave out, because their answers would take too long."""
        self.adds_all_first = False
        """Whether a history must begin by adding every constraint in order, to be hard."""
        self.history: list[Step] = []
        """The steps of the history, if the shape writes its own."""
        self.asked_context = ROOT
        self._drawn_pairs: set[frozenset[str]] = set()

    @property
    def may_be_a_closure(self) -> bool:
        """Whether the implementation may be the paper's closure, which is slow on many labels."""
        limits = self.limits
        return limits.follows_paper or not {"labeled", "il_sets"}.isdisjoint(limits.asks)

    def use(self, *features: str) -> None:
        """Let this case use these features, as far as they are declared."""
        self.features.update(feature for feature in features if feature in self.limits.features)

    def skip_costly_asks(self) -> None:
        """Leave out `ASKS_ABOUT_PARTS` if the problem has many labels."""
        if self.label_count > _FEW_LABELS:
            self.costly_asks |= ASKS_ABOUT_PARTS
            if self.is_history:
                self.costly_asks |= EXHAUSTIVE

    def misses(self, percent: int) -> bool:
        """Return true this often, if the problem is allowed to have no solution."""
        return self.random.chance(percent) and not self.only("consistent")

    def add_points(self, wanted: int) -> list[str]:
        """Add up to `wanted` points at random times in each placement, and return their names."""
        names = []
        for _ in range(self.points_allowed(wanted)):
            offset = self.scale.offset()
            names.append(self.add_point([offset + self.scale.position() for _ in self.placements]))
        return [name for name in names if name is not None]

    def add_intervals(self, wanted: int) -> list[str]:
        """Add up to `wanted` intervals, whose ends often coincide, and return their names."""
        names, random, step = [], self.random, self.scale.step
        for _ in range(self.points_allowed(2 * wanted) // 2):
            offset, times = self.scale.offset(), []
            for _ in self.placements:
                begins = offset + step * random.between(0, 4)
                times.append((begins, begins + step * random.between(1, 4)))
            names.append(self.add_interval(times))
        return [name for name in names if name is not None]

    def add_points_or_intervals(self, wanted: int) -> list[str]:
        """Add points, or intervals for an implementation that takes no points."""
        if self.only("single_pairs"):
            wanted += 1
        return self.add_intervals(wanted) if self.only("relations") else self.add_points(wanted)

    def some_context(self) -> str:
        """Return a random context, often the root."""
        if not self.contexts or self.random.chance(30):
            return ROOT
        return self.random.pick(self.contexts).name

    def add_somewhere(self, formula: Formula) -> tuple[str, ...] | None:
        """Assert a formula in a random context. The formula must use no label."""
        return self.add(formula, self.some_context())

    def width(self, wanted: int) -> int:
        """Return how many of the wanted disjuncts fit in `scenario_budget`, and spend that."""
        most = self.labels_allowed(self.scenario_budget) if "disjunction" in self.features else 1
        width = max(1, min(wanted, most))
        self.scenario_budget //= width
        return width

    def planted(self, source: str, target: str) -> list[Number]:
        """Return `target - source` in each placement."""
        return [placement[target] - placement[source] for placement in self.placements]

    def pair(self, names: Sequence[str] = ()) -> tuple[str, str]:
        """Return two of these names, or two points, preferring a pair that may still be related."""
        random, names = self.random, names or list(self.placements[0])
        is_self = random.chance(_SELF_PERCENT) and not self.only("distinct_ends")
        chosen = random.some(names, 1 if is_self else 2)
        if self.only("single_pairs"):
            if not self._is_unused(chosen[0], chosen[-1]):
                unused = [pair for pair in combinations(names, 2) if self._is_unused(*pair)]
                chosen = random.shuffled(random.pick(unused)) if unused else chosen
            self._drawn_pairs.add(frozenset(chosen))
        return chosen[0], chosen[-1]

    def _is_unused(self, first: str, second: str) -> bool:
        return self.is_free(first, second) and frozenset((first, second)) not in self._drawn_pairs

    def either_way(self, source: str, target: str, values: Sequence[Range]) -> Distance:
        """Return the constraint that `target - source` is in the ranges, or its mirror image."""
        if self.random.chance(50):
            return Distance(target, source, tuple(map(ranges.inverse, values)))
        return Distance(source, target, tuple(values))

    def exactly(self, source: str, target: str, at: Number, *, is_missing: bool) -> Distance:
        """Return the constraint that `target - source` is `at`, or one that just misses that."""
        scale = self.scale
        values = scale.beside(at, self.random.chance(50)) if is_missing else scale.span(at, at)
        return self.either_way(source, target, [values])

    def distance(
        self, pair: tuple[str, str], width: int, miss_percent: int | None = None
    ) -> Distance:
        """Return `width` ranges that hold the pair's planted distances, or just miss the first."""
        random, scale, planted = self.random, self.scale, self.planted(*pair)
        is_missing = self._is_missing(miss_percent)
        if width == 1:
            may_be_empty = "disjunction" in self.features and not self.only("nonempty")
            if is_missing and may_be_empty and random.chance(5):
                return Distance(*pair, ())
            if is_missing:
                return Distance(*pair, (scale.beside(planted[0], random.chance(50)),))
            return Distance(*pair, (scale.around(planted[0]),))
        if is_missing and width == 2:
            return Distance(*pair, tuple(scale.beside(planted[0], side) for side in (True, False)))
        if self.plain or random.chance(70):
            held = planted[1:] if is_missing else planted
            return Distance(*pair, tuple(scale.apart(held, width)))
        overlapping = [scale.around(planted[0])]
        overlapping += [scale.around(random.pick(planted)) for _ in range(width - 1)]
        return Distance(*pair, tuple(random.shuffled(overlapping)))

    def allen(self, width: int, pair: Sequence[str] = (), miss_percent: int | None = None) -> Allen:
        """Return `width` relations: those that the pair has in the placements, and then others."""
        random = self.random
        left, right = pair or self.pair(self.intervals)
        planted = [relation_at(placement, left, right) for placement in self.placements]
        if self._is_missing(miss_percent):
            del planted[0]
        chosen = list(dict.fromkeys(planted + random.some(RELATIONS, width)))[:width]
        if entry := relation_class(self.limits):
            fitting = [
                one for one in sets_of_class(entry) if chosen[0] in one and len(one) <= width
            ]
            widest = [one for one in fitting if len(one) == len(fitting[-1])]
            chosen = sorted(random.pick(widest))
        return Allen(left, right, tuple(random.shuffled(chosen)))

    def statement(self, width: int, miss_percent: int | None = None) -> Distance | Allen:
        """Return a distance on a random pair, or relations if no distance may be sent."""
        if self.only("relations"):
            return self.allen(width, miss_percent=miss_percent)
        return self.distance(self.pair(), width, miss_percent)

    def _is_missing(self, percent: int | None) -> bool:
        return self.misses(self.miss_percent) if percent is None else self.random.chance(percent)


def _some_features(random: RandomSource, limits: Capabilities) -> set[str]:
    percent = dict(_FEATURE_PERCENT)
    if tuple(limits.asks) == ("relations",) or relation_class(limits):
        percent["allen"] = _ALLEN_PERCENT_FOR_RELATIONS
    if "relations" in limits.only:
        percent["allen"] = 100
    declared = [feature for feature in percent if feature in limits.features]
    least = 50 if len(declared) <= _FEW_FEATURES else 0
    return {feature for feature in declared if random.chance(max(percent[feature], least))}

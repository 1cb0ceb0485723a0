"""A problem while it is being made up, and the formulas that can go into it."""

from collections.abc import Sequence
from itertools import count

from ltcn_oracle.meaning import Assignment
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import is_plain
from ltcn_properties.generation.dice import Dice
from ltcn_properties.generation.ruler import Ruler
from ltcn_ref.algebra import ranges
from ltcn_ref.model import (
    RELATIONS,
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Context,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    Not,
    Number,
    OneOf,
    Problem,
    Range,
)
from ltcn_ref.model.formulas import disjuncts, end, start

_FEATURE_ODDS = {
    "strict": 60,
    "unbounded": 60,
    "fractions": 30,
    "origin": 25,
    "disjunction": 88,
    "allen": 35,
    "logic": 55,
    "contexts": 35,
}
_FEW_FEATURES = 4
_WORLDS = 3


class Draft:
    """Each case uses its own subset of the features: some faults hide when all are mixed."""

    def __init__(self, dice: Dice, limits: Capabilities, large: bool) -> None:
        self.dice, self.limits, self.large = dice, limits, large
        odds = _FEATURE_ODDS | ({"allen": 90} if tuple(limits.asks) == ("relations",) else {})
        declared = [feature for feature in odds if feature in limits.features]
        # The fewer features there are, the more each one is worth a turn.
        least = 50 if len(declared) <= _FEW_FEATURES else 0
        self.features = {f for f in declared if dice.chance(max(odds[f], least))}
        self.plain = limits.plain or tuple(limits.asks) == ("labeled",)
        self.plain |= "allen" not in self.features and dice.chance(40)
        if self.plain or limits.max_points in (0, 1):
            self.features.discard("allen")
        times = [time for time in ("rational", "rational", "integer") if time in limits.features]
        self.ruler = Ruler(dice, self.features, dice.pick(times) == "integer", limits.max_magnitude)
        self.points: list[str] = []
        self.intervals: list[str] = []
        self.contexts: list[Context] = []
        self.constraints: list[Constraint] = []
        self.origin: str | None = None
        self.worlds: list[dict[str, Number]] = [{} for _ in range(_WORLDS)]
        """Planted assignments. Constraints hold in the first; other disjuncts hold in the rest."""
        self.room = dice.pick((16, 64, 64, 256) if large else (8, 16, 48))
        """How many times more the number of scenarios may grow."""
        self.misses = dice.pick((0, 0, 5, 15, 30))
        """How often, in a hundred, a constraint just misses the planted solution."""
        self.unasked: set[str] = set()
        """Asks whose answer would be too long to be worth the wait."""
        self._labels = (f"R{number}" for number in count(1))

    def points_allowed(self, wanted: int) -> int:
        """As many more points as are wanted, or as the implementation takes."""
        most = self.limits.max_points
        return wanted if most is None else min(wanted, most - len(self.worlds[0]))

    def constraints_allowed(self, wanted: int) -> int:
        """As many more constraints as are wanted, or as the implementation takes."""
        most = self.limits.max_constraints
        return wanted if most is None else min(wanted, most - len(self.constraints))

    def _labels_allowed(self, wanted: int) -> int:
        most, used = self.limits.max_labels, sum(len(c.labels) for c in self.constraints)
        return wanted if most is None else min(wanted, most - used)

    def add_points(self, wanted: int) -> list[str]:
        """New points, each placed in every world."""
        names = [f"t{len(self.points) + k}" for k in range(self.points_allowed(wanted))]
        for name in names:
            offset = self.ruler.offset()
            for world in self.worlds:
                world[name] = offset + self.ruler.position()
        self.points += names
        return names

    def add_intervals(self, wanted: int) -> list[str]:
        """New intervals, close enough together for their ends to coincide."""
        names = list("ABCDEFGHIJKL"[len(self.intervals) :][: self.points_allowed(2 * wanted) // 2])
        for name in names:
            offset = self.ruler.offset()
            for world in self.worlds:
                world[start(name)] = offset + self.ruler.step * self.dice.between(0, 4)
                world[end(name)] = world[start(name)] + self.ruler.step * self.dice.between(1, 4)
        self.intervals += names
        return names

    def path(self, context: str) -> list[str]:
        """A context and its ancestors."""
        return list(Problem(contexts=tuple(self.contexts)).tree.path(context))

    def some_context(self) -> str:
        """The root, or any other context."""
        if not self.contexts or self.dice.chance(30):
            return ROOT
        return self.dice.pick(self.contexts).name

    def labels(self, context: str) -> list[tuple[str, ...]]:
        """The labels that a formula in this context may use, constraint by constraint."""
        path = self.path(context)
        return [c.labels for c in self.constraints if c.labels and c.context in path]

    def add(self, formula: Formula, context: str | None = None) -> tuple[str, ...]:
        """Assert a formula, if the implementation takes one more. Gives its labels."""
        if self.constraints_allowed(1) < 1:
            return ()
        if self.plain and isinstance(formula, Distance) and not self._is_plain(formula):
            formula = Distance(formula.source, formula.target, formula.ranges[:1])
        if len(disjuncts(formula)) > self._labels_allowed(len(disjuncts(formula))):
            return ()
        labels = tuple(next(self._labels) for _ in disjuncts(formula))
        context = context or self.some_context()
        self.constraints.append(Constraint(formula, labels=labels, context=context))
        return labels

    def _is_plain(self, formula: Distance) -> bool:
        return is_plain(self.problem((Constraint(formula),)))

    def problem(self, constraints: Sequence[Constraint]) -> Problem:
        """The declarations so far, with these constraints."""
        return Problem(
            points=tuple(self.points),
            intervals=tuple(self.intervals),
            contexts=tuple(self.contexts),
            constraints=tuple(constraints),
            time="integer" if self.ruler.integer else "rational",
            origin=self.origin,
        )

    def width(self, wanted: int) -> int:
        """How many disjuncts a constraint may have. They are counted against `room`."""
        most = self._labels_allowed(self.room) if "disjunction" in self.features else 1
        width = max(1, min(wanted, most))
        self.room //= width
        return width

    def planted(self, source: str, target: str) -> list[Number]:
        """A distance in each world."""
        return [world[target] - world[source] for world in self.worlds]

    def pair(self) -> tuple[str, str]:
        """Two points: mostly different ones."""
        names = self.dice.some(self.worlds[0], 1 if self.dice.chance(3) else 2)
        return names[0], names[-1]

    def either_way(self, source: str, target: str, values: Sequence[Range]) -> Distance:
        """A distance, written from either of its points."""
        if self.dice.chance(50):
            return Distance(target, source, tuple(map(ranges.inverse, values)))
        return Distance(source, target, tuple(values))

    def distance(self, pair: tuple[str, str], width: int, misses: int | None = None) -> Distance:
        """Ranges that fall on the planted distances, or just miss."""
        dice, ruler, planted = self.dice, self.ruler, self.planted(*pair)
        is_missing = dice.chance(self.misses if misses is None else misses)
        if width == 1:
            if "disjunction" in self.features and is_missing and dice.chance(5):
                return Distance(*pair, ())
            one = (
                ruler.beside(planted[0], dice.chance(50))
                if is_missing
                else ruler.around(planted[0])
            )
            return Distance(*pair, (one,))
        if is_missing and width == 2:
            return Distance(*pair, tuple(ruler.beside(planted[0], side) for side in (True, False)))
        if self.plain or dice.chance(70):
            return Distance(*pair, tuple(ruler.apart(planted[is_missing:], width)))
        overlapping = [ruler.around(dice.pick(planted) if k else planted[0]) for k in range(width)]
        return Distance(*pair, tuple(dice.shuffled(overlapping)))

    def allen(self, width: int, pair: Sequence[str] = (), misses: int | None = None) -> Allen:
        """Relations that hold in the worlds, and others."""
        dice = self.dice
        pair = pair or dice.some(self.intervals, 1 if dice.chance(3) else 2)
        here = [Assignment(self.problem(()), world) for world in self.worlds]
        singles = [Allen(pair[0], pair[-1], (relation,)) for relation in RELATIONS]
        planted = [one.relations[0] for world in here for one in singles if world.satisfies(one)]
        is_missing = dice.chance(self.misses if misses is None else misses)
        chosen = list(dict.fromkeys(planted[is_missing:] + dice.some(RELATIONS, width)))[:width]
        return Allen(pair[0], pair[-1], tuple(dice.shuffled(chosen)))

    def atom(self, context: str) -> Formula:
        """A part of a larger formula, about as likely to be false as true."""
        dice, labels = self.dice, self.labels(context)
        if labels and "logic" in self.features and (self.room < 2 or dice.chance(35)):
            return Holds(dice.pick(dice.pick(labels)))
        # A large case has more room, and a distance inside logic makes up to three pieces.
        self.room //= 3 if self.large else 2
        width = 2 if "disjunction" in self.features and dice.chance(20) else 1
        if self.intervals and dice.chance(50):
            return self.allen(width, misses=45)
        return self.distance(self.pair(), width, misses=45)

    def forbid(self, context: str) -> Forbid:
        """An I-L-Set: mostly one label from each of a few constraints."""
        dice, groups = self.dice, self.labels(context)
        size = dice.pick((2, 2, 2, 1, 3, 3, 4, 5))
        labels = [dice.pick(group) for group in dice.some(groups, size)]
        if groups and dice.chance(6):
            labels.append(dice.pick(dice.pick(groups)))
        return Forbid(tuple(labels))

    def wrapped(self, formula: Formula, depth: int) -> Formula:
        """The formula or its negation, inside this many connectives."""
        for _ in range(depth):
            true, false = AllOf(()), AnyOf(())
            ways: list[Formula] = [
                Not(formula),
                Not(formula),
                AllOf((formula,)),
                AnyOf((false, formula)),
                OneOf((formula, true)),
                Implies(true, formula),
                Implies(formula, false),
            ]
            formula = self.dice.pick(ways)
        return formula

    def logic(self, context: str, depth: int) -> Formula:
        """A formula of connectives, up to this deep."""
        dice = self.dice

        def part() -> Formula:
            is_inner = depth > 1 and self.room > 1 and dice.chance(45)
            return self.logic(context, depth - 1) if is_inner else self.atom(context)

        forbids = 2 if self.labels(context) else 0
        kind = dice.weighted(
            {"any": 4, "if": 3, "one": 3, "not": 2, "iff": 2, "all": 2, "forbid": forbids}
        )
        if kind == "forbid":
            return self.forbid(context) if dice.chance(70) else self.atom(context)
        if kind == "not":
            return Not(part())
        if kind in ("if", "iff"):
            return (Implies if kind == "if" else Iff)(part(), part())
        size = dice.weighted(
            {2: 20, 3: 10, 4: 3 * (self.room > 4), 5: int(self.room > 8), 1: 2, 0: 1}
        )
        parts = tuple(part() for _ in range(size))
        return AnyOf(parts) if kind == "any" else OneOf(parts) if kind == "one" else AllOf(parts)

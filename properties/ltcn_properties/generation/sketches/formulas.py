"""Making the formulas that the statements of a sketch stand for."""

from collections.abc import Sequence
from math import prod
from typing import TypeVar

from ltcn_properties.generation.builder import ProblemBuilder, relation_at
from ltcn_properties.generation.fitting import fitted_relations
from ltcn_properties.generation.sketches import parts
from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.ranges import inverse
from ltcn_ref.model import (
    RELATIONS,
    ROOT,
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    Not,
    Number,
    OneOf,
    Range,
)
from ltcn_ref.model.formulas import disjuncts, walk

T = TypeVar("T")


def nth(items: Sequence[T], number: int) -> T:
    """An item by its number, which wraps round."""
    return items[number % len(items)]


def two_of(names: Sequence[str], first: int, second: int) -> tuple[str, str]:
    """Two names, which differ if there are two."""
    is_same = (first - second) % len(names) == 0
    return nth(names, first), nth(names, second + 1 if is_same else second)


class FormulaMaker:
    """A statement that cannot be had as it is drawn becomes a simpler one, or nothing."""

    def __init__(self, builder: ProblemBuilder, settings: parts.Settings, scenarios: int) -> None:
        self._builder, self._settings = builder, settings
        self._scenarios_left = scenarios

    def assert_links(self, points: Sequence[parts.Point]) -> None:
        """Add the distance from each point to the next, unless that would join two islands."""
        for number, point in enumerate(points[: len(self._builder.points)]):
            if self._settings.layout == "islands" and (number % 2 or number + 1 == len(points)):
                continue
            for link in point.links:
                atom = self._within(
                    link._replace(first=number, second=number + 1), self._scenarios_left
                )
                self._assert(self._distance(atom), ROOT)

    def _assert(self, formula: Formula, context: str) -> None:
        if self._builder.add(formula, context) is not None:
            self._scenarios_left //= _scenarios(formula)

    def _within(self, atom: parts.Atom, widest: int) -> parts.Atom:
        most = max(1, self._builder.labels_allowed(widest))
        return atom._replace(disjuncts=atom.disjuncts[:most])

    def assert_all(self, statements: Sequence[parts.Statement], contexts: Sequence[str]) -> None:
        """Add the constraints to the builder."""
        builder = self._builder
        for statement in statements:
            context = nth(contexts, statement.context)
            wrappers = () if builder.plain else statement.wrappers
            formula = self._formula(statement.atom, wrappers, context)
            if formula is None:
                continue
            if isinstance(formula, Forbid) and statement.atom.kind == "forbid outright":
                self._forbid_outright(formula, context, statement.atom.oddity == "backwards")
            else:
                self._assert(formula, context)

    def _forbid_outright(self, forbid: Forbid, context: str, is_asserted: bool) -> None:
        """Forbid a label with every label of another's constraint, and perhaps then assert it."""
        label, other = forbid.labels
        for rival in self._owner(other).labels:
            self._builder.add(Forbid((label, rival)), context)
        if is_asserted:
            self._assert(self._statement(label), context)

    def _owner(self, label: str) -> Constraint:
        return next(one for one in self._builder.constraints if label in one.labels)

    def _statement(self, label: str) -> Formula:
        owner = self._owner(label)
        return disjuncts(owner.formula)[owner.labels.index(label)]

    def query(self, statement: parts.Statement, context: str, scenarios: int) -> Formula | None:
        """A query, once all the constraints are there."""
        self._scenarios_left = scenarios
        formula = self._formula(statement.atom, statement.wrappers, context)
        return formula and self._builder.for_query(formula)

    def _formula(
        self, atom: parts.Atom, wrappers: Sequence[parts.Wrapper], context: str
    ) -> Formula | None:
        formula = self._atom(atom, context, self._scenarios_left)
        if formula is None:
            return None
        for wrapper in wrappers:
            others = filter(None, (self._atom(other, context, 2) for other in wrapper.others))
            inside: list[Formula] = list(others)
            inside.insert(wrapper.position, formula)
            wider = _connected(wrapper.connective, inside, formula)
            if _scenarios(wider) <= self._scenarios_left:
                formula = wider
        return formula

    def _atom(self, atom: parts.Atom, context: str, widest: int) -> Formula | None:
        builder = self._builder
        groups = builder.labels(context)
        if groups and atom.kind not in ("distance", "relations"):
            return self._about_labels(atom, groups)
        atom = self._within(atom, widest)
        if builder.intervals and (atom.kind != "distance" or builder.only("relations")):
            return self._relations(atom, widest)
        return self._distance(atom) if builder.placements[0] else None

    def _about_labels(self, atom: parts.Atom, groups: list[tuple[str, ...]]) -> Formula:
        """Labels of consecutive constraints, one for each disjunct of the atom."""
        labels = [
            nth(nth(groups, atom.first + k), one.choice) for k, one in enumerate(atom.disjuncts)
        ]
        if atom.kind == "label" and not self._builder.plain:
            return Holds(labels[0])
        if atom.kind == "restated":
            return self._statement(labels[0])
        if atom.kind == "forbid outright":
            labels = [labels[0], nth(groups, atom.first + 1)[0]]
        return Forbid(tuple(labels))

    def _pair(self, atom: parts.Atom, names: Sequence[str]) -> tuple[str, str]:
        """The pair that is drawn, or if that is taken, the next one that is not."""
        builder, first, second = self._builder, atom.first, atom.second
        if atom.oddity == "to itself" and not builder.only("distinct_ends"):
            return nth(names, first), nth(names, first)
        if self._settings.layout == "islands" and len(names) > 3:
            first = 2 * (first % (len(names) // 2))
            second = first + 1
        count = len(names)
        pairs = (two_of(names, first + k // count, second + k) for k in range(count * count))
        return next(
            (pair for pair in pairs if builder.is_free(*pair)), two_of(names, first, second)
        )

    def _may_have_no_disjunct(self, atom: parts.Atom) -> bool:
        limits = self._builder.limits
        is_allowed = "disjunction" in limits.features and "nonempty" not in limits.only
        return is_allowed and atom.oddity == "no disjunct"

    def _relations(self, atom: parts.Atom, widest: int) -> Allen:
        """The first few are those of the planted solutions, unless they miss."""
        builder = self._builder
        left, right = self._pair(atom, builder.intervals)
        planted = [relation_at(times, left, right) for times in builder.placements]
        relations = [
            planted[k] if k < len(planted) and not _misses(one) else RELATIONS[one.choice]
            for k, one in enumerate(atom.disjuncts)
        ]
        chosen = fitted_relations(tuple(dict.fromkeys(relations)), builder.limits)
        if len(chosen) > widest:
            chosen = chosen[:1]
        return Allen(left, right, () if self._may_have_no_disjunct(atom) else chosen)

    def _distance(self, atom: parts.Atom) -> Distance:
        builder = self._builder
        source, target = self._pair(atom, list(builder.placements[0]))
        ranges: list[Range] = []
        for k, disjunct in enumerate(() if self._may_have_no_disjunct(atom) else atom.disjuncts):
            one = self._range(disjunct, self._centre(k, source, target, atom))
            if atom.oddity == "hollow" and one.lower is not None:
                one = Range(one.lower, one.lower, one.lower_open)
            if atom.oddity == "overlapping" and not builder.plain:
                ranges.append(one)
            else:
                ranges += self._apart(one, ranges)
        if atom.oddity == "backwards":
            return Distance(target, source, tuple(map(inverse, ranges)))
        return Distance(source, target, tuple(ranges))

    def _centre(self, k: int, source: str, target: str, atom: parts.Atom) -> Number:
        """Where an atom's disjunct number k lies: as a rule, in the next planted solution."""
        if self._settings.layout != "ring":
            times = nth(self._builder.placements, k)
            return times[target] - times[source]
        # Long ways and short ways make up for each other, so only many labels together clash.
        times, detour = self._builder.placements[0], 2 * k * self._settings.step
        return times[target] - times[source] + (detour if atom.first % 2 else -detour)

    def _range(self, disjunct: parts.Disjunct, distance: Number) -> Range:
        lower, upper, _ = disjunct
        if upper.misses and not lower.misses:
            return inverse(self._range(parts.Disjunct(upper, lower, 0), -distance))
        step, margin = self._settings.step, 1 if self._settings.has_margin else 0
        if lower.misses:
            # With an open end, nothing but the planted distance lies between.
            start = distance if lower.is_open and not margin else distance + step
            end = None if upper.slack is None else distance + step * (upper.slack + 1 + margin)
            return Range(start, end, lower.is_open, upper.is_open and bool(upper.slack))

        def reach(one: parts.End, sign: int) -> Number | None:
            if one.slack is None:
                return None
            return distance + sign * step * (one.slack + (1 if one.is_open else margin))

        return Range(reach(lower, -1), reach(upper, 1), lower.is_open, upper.is_open)

    def _apart(self, one: Range, earlier: list[Range]) -> list[Range]:
        """A range that shares no value with the earlier ones. If it can, it touches them."""
        taken, wanted = RangeSet(earlier), RangeSet([one])
        if not taken & wanted:
            return [one]
        # Cutting makes an open end, which could not be shrunk away if it had not been drawn.
        ends = ((one.lower, one.lower_open), (one.upper, one.upper_open))
        has_open_end = any(is_open and end is not None for end, is_open in ends)
        if has_open_end and (left := wanted & ~taken):
            return [left.ranges[0]]
        last = taken.ranges[-1].upper
        if last is None:
            return []
        return [Range(last + self._settings.step, last + 2 * self._settings.step)]


def _misses(disjunct: parts.Disjunct) -> bool:
    return disjunct.lower.misses or disjunct.upper.misses


def _connected(connective: parts.Connective, inside: list[Formula], formula: Formula) -> Formula:
    match connective:
        case "not":
            return Not(formula)
        case "if":
            return Implies(inside[0], inside[-1])
        case "iff":
            return Iff(inside[0], inside[-1])
        case "all":
            return AllOf(tuple(inside))
        case "one":
            return OneOf(tuple(inside))
    return AnyOf(tuple(inside))


def _scenarios(formula: Formula) -> int:
    """About how many times a constraint multiplies the scenarios."""
    if isinstance(formula, Distance | Allen):
        return max(1, len(disjuncts(formula)))
    # Inside logic, a statement may also be false.
    statements = {part for part in walk(formula) if isinstance(part, Distance | Allen)}
    return prod(1 + _scenarios(part) for part in statements)

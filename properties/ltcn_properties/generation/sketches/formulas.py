"""Turning the statements of a sketch into formulas.

A *sketch* is what Hypothesis draws for one problem. `parts` defines its pieces, its layouts and its
*planted solutions*, the times chosen in advance around which constraints are placed.
"""

from collections.abc import Sequence
from math import prod
from typing import TypeVar

from ltcn_properties.generation.builder import Placement, ProblemBuilder, relation_at
from ltcn_properties.generation.fitting import fitted_relations
from ltcn_properties.generation.sketches import parts
from ltcn_ref.algebra import RangeSet
from ltcn_ref.algebra.ranges import inverse
from ltcn_ref.model import (
    RELATIONS,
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
    """Return the item at an index, taken modulo the length."""
    return items[number % len(items)]


def two_of(names: Sequence[str], first: int, second: int) -> tuple[str, str]:
    """Return the names at two indexes. They differ, unless there is only one name."""
    is_same = (first - second) % len(names) == 0
    return nth(names, first), nth(names, second + 1 if is_same else second)


class FormulaMaker:
    """Adds a sketch's statements to a problem, within the settings' limit on scenarios.

    A statement that would exceed that, or the implementation's limits, is simplified or left out.
    """

    def __init__(self, builder: ProblemBuilder, settings: parts.Settings) -> None:
        self._builder, self._settings = builder, settings
        self._scenarios_left = settings.scenarios

    def assert_links(self, points: Sequence[parts.Point], contexts: Sequence[str]) -> None:
        """Add the constraints from each point to the next.

        In the layout `islands`, only those within the pairs 0 and 1, 2 and 3, and so on are added.
        """
        links = []
        for number, point in enumerate(points[: len(self._builder.points)]):
            if self._settings.layout == "islands" and (number % 2 or number + 1 == len(points)):
                continue
            for link in point.links:
                links.append(
                    link._replace(atom=link.atom._replace(first=number, second=number + 1))
                )
        for link in sorted(links, key=lambda link: link.position):
            context = nth(contexts, link.context)
            atom = self._with_fewer_disjuncts(link.atom, self._scenarios_left)
            self._assert(self._distance(atom, self._solutions_in(context)), context)

    def _solutions_in(self, context: str) -> list[Placement]:
        """Return the planted solutions that a context's constraints are placed on.

        In the layout `cycles`, each context drops one of its parent's, so that siblings differ.
        """
        solutions = list(self._builder.placements)
        if self._settings.layout == "cycles":
            path = self._builder.path(context)[:-1]
            for number, one in enumerate(self._builder.contexts):
                if one.name in path and len(solutions) > 2:
                    del solutions[number % len(solutions)]
        return solutions

    def _assert(self, formula: Formula, context: str) -> None:
        if self._builder.add(formula, context) is not None:
            self._scenarios_left //= _scenarios(formula)

    def _with_fewer_disjuncts(self, atom: parts.Atom, widest: int) -> parts.Atom:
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
        for alternative in self._constraint_of(other).labels:
            self._builder.add(Forbid((label, alternative)), context)
        if is_asserted:
            self._assert(self._statement(label), context)

    def _constraint_of(self, label: str) -> Constraint:
        return next(one for one in self._builder.constraints if label in one.labels)

    def _statement(self, label: str) -> Formula:
        owner = self._constraint_of(label)
        return disjuncts(owner.formula)[owner.labels.index(label)]

    def query(self, statement: parts.Statement, context: str, scenarios: int) -> Formula | None:
        """Return the formula of a query. Call this after all the constraints are added."""
        self._scenarios_left = scenarios
        formula = self._formula(statement.atom, statement.wrappers, context)
        return formula and self._builder.for_query(formula)

    def _formula(
        self, atom: parts.Atom, wrappers: Sequence[parts.Wrapper], context: str
    ) -> Formula | None:
        solutions = self._solutions_in(context)
        formula = self._atom(atom, context, self._scenarios_left, solutions)
        if formula is None:
            return None
        for wrapper in wrappers:
            inside: list[Formula] = []
            for other in wrapper.others:
                # An atom that held in every planted solution would decide the connective.
                if part := self._atom(other, context, 2, [nth(solutions, other.first)]):
                    inside.append(part)
            inside.insert(wrapper.position, formula)
            wider = _connected(wrapper.connective, inside, formula)
            if _scenarios(wider) <= self._scenarios_left:
                formula = wider
        return formula

    def _atom(
        self, atom: parts.Atom, context: str, widest: int, solutions: list[Placement]
    ) -> Formula | None:
        builder = self._builder
        groups = builder.labels(context)
        if groups and atom.kind not in ("distance", "relations"):
            return self._about_labels(atom, groups)
        atom = self._with_fewer_disjuncts(atom, widest)
        if builder.intervals and (atom.kind != "distance" or builder.only("relations")):
            return self._relations(atom, widest, solutions)
        return self._distance(atom, solutions) if builder.placements[0] else None

    def _about_labels(self, atom: parts.Atom, groups: list[tuple[str, ...]]) -> Formula:
        """Return a formula on labels of consecutive constraints, one for each of the disjuncts."""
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
        """Return the atom's pair or, if that may not be used again, the next one that may."""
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

    def _relations(self, atom: parts.Atom, widest: int, solutions: list[Placement]) -> Allen:
        """Return a set of relations: one from each planted solution, and any others after those."""
        builder = self._builder
        left, right = self._pair(atom, builder.intervals)
        planted = [relation_at(times, left, right) for times in solutions]
        relations = [
            planted[k] if k < len(planted) and not _misses(one) else RELATIONS[one.choice]
            for k, one in enumerate(atom.disjuncts)
        ]
        if self._settings.layout == "cycles" and not any(map(_misses, atom.disjuncts)):
            relations = list(dict.fromkeys(planted))[:widest]
        chosen = fitted_relations(tuple(dict.fromkeys(relations)), builder.limits)
        if len(chosen) > widest:
            chosen = chosen[:1]
        return Allen(left, right, () if self._may_have_no_disjunct(atom) else chosen)

    def _distance(self, atom: parts.Atom, solutions: list[Placement]) -> Distance:
        builder = self._builder
        source, target = self._pair(atom, list(builder.placements[0]))
        planted = [times[target] - times[source] for times in solutions]
        ranges: list[Range] = []
        for k, disjunct in enumerate(() if self._may_have_no_disjunct(atom) else atom.disjuncts):
            one = self._range(disjunct, *self._span(atom, k, planted))
            if atom.oddity == "hollow" and one.lower is not None:
                one = Range(one.lower, one.lower, one.lower_open)
            if atom.oddity == "overlapping" and not builder.plain:
                ranges.append(one)
            else:
                ranges += self._made_disjoint(one, ranges)
        if atom.oddity == "backwards":
            return Distance(target, source, tuple(map(inverse, ranges)))
        return Distance(source, target, tuple(ranges))

    def _span(self, atom: parts.Atom, k: int, planted: list[Number]) -> tuple[Number, Number]:
        """Return the least and the greatest distance that an atom's disjunct k is placed on."""
        if self._settings.layout == "cycles":
            # The disjuncts share out the planted distances, in ascending order.
            distances = sorted(set(planted))
            width = min(len(atom.disjuncts), len(distances))
            share = distances[k * len(distances) // width : (k + 1) * len(distances) // width]
            share = share or distances[-1:]
            return share[0], share[-1]
        if self._settings.layout == "ring":
            # Longer and shorter alternatives cancel out, so only many labels together clash.
            detour = 2 * k * self._settings.step
            distance = planted[0] + (detour if atom.first % 2 else -detour)
            return distance, distance
        return nth(planted, k), nth(planted, k)

    def _range(self, disjunct: parts.Disjunct, low: Number, high: Number) -> Range:
        """Return a range around `low` to `high`, or just outside if an end has `misses` set."""
        lower, upper, _ = disjunct
        if upper.misses and not lower.misses:
            return inverse(self._range(parts.Disjunct(upper, lower, 0), -high, -low))
        step, margin = self._settings.step, 1 if self._settings.has_margin else 0
        if lower.misses:
            # An open end can start at the planted distance itself, and still leave it out.
            start = high if lower.is_open and not margin else high + step
            end = None if upper.slack is None else high + step * (upper.slack + 1 + margin)
            return Range(start, end, lower.is_open, upper.is_open and bool(upper.slack))

        def moved(distance: Number, one: parts.End, sign: int) -> Number | None:
            if one.slack is None:
                return None
            return distance + sign * step * (one.slack + (1 if one.is_open else margin))

        return Range(moved(low, lower, -1), moved(high, upper, 1), lower.is_open, upper.is_open)

    def _made_disjoint(self, one: Range, earlier: list[Range]) -> list[Range]:
        """Return the range, cut or moved to share no value with the earlier ones; or none."""
        taken, wanted = RangeSet(earlier), RangeSet([one])
        if not taken & wanted:
            return [one]
        # Cutting makes an open end. Hypothesis can shrink that away only if it drew an open end.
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
    """Estimate the factor by which a constraint multiplies the number of scenarios."""
    if isinstance(formula, Distance | Allen):
        return max(1, len(disjuncts(formula)))
    # Inside logic, a statement may also be false.
    statements = {part for part in walk(formula) if isinstance(part, Distance | Allen)}
    return prod(1 + _scenarios(part) for part in statements)

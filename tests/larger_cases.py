"""Seeded cases for each method of the search, well past the size of the generator's own.

Each has hidden times that nearly all of its constraints hold in, often with nothing to spare.
"""

import random
from dataclasses import replace
from fractions import Fraction

from ltcn_oracle.meaning import Assignment
from ltcn_ref import (
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Context,
    Distance,
    Holds,
    Iff,
    Implies,
    Not,
    OneOf,
    Problem,
    Query,
    Question,
    Range,
)
from ltcn_ref.model import RELATIONS
from ltcn_ref.search.pure_orders import GAPS, convex_sets

ASKS = ("consistent", "solution", "network", "windows", "relations", "queries", "conflict")
ASKS += ("core", "accepted")
_LISTED_IN_FULL = 16
"""Points. Of a larger case, only some pairs are asked for."""


class Hidden:
    """Times for some points and intervals, and formulas that are true of them."""

    def __init__(self, chance, points, intervals):
        self.chance = chance
        time = chance.choice(["rational", "rational", "integer"])
        self.unit = chance.choice([1, 1, 10**25] + ([] if time == "integer" else [Fraction(1, 6)]))
        self.problem = Problem(
            points=[f"p{k}" for k in range(points)],
            intervals=[f"I{k}" for k in range(intervals)],
            time=time,
            origin="p0" if points and chance.random() < 0.5 else None,
        )
        instants = range(points + 2 * intervals + 2)
        times = [chance.choice(instants) if k else 0 for k in range(points)]
        times += [at for _ in range(intervals) for at in sorted(chance.sample(instants, 2))]
        self.at = {p: at * self.unit for p, at in zip(self.problem.all_points, times, strict=True)}

    def _near(self, names):
        """Two names, mostly close in the list, which makes long paths."""
        first = self.chance.randrange(len(names))
        step = self.chance.choice([1, 1, 2, 3, self.chance.randrange(len(names))])
        return self.chance.sample([names[first], names[(first + step) % len(names)]], 2)

    def _range(self, around):
        below, above = (self.chance.choice([0, 0, 1, 2, 5, None]) for _ in range(2))
        return Range(
            None if below is None else around - below * self.unit,
            None if above is None else around + above * self.unit,
            bool(below) and self.chance.random() < 0.3,
            bool(above) and self.chance.random() < 0.3,
        )

    def bound(self):
        p, q = self._near(self.problem.all_points)
        return Distance(p, q, [self._range(self.at[q] - self.at[p])])

    def choice(self):
        one = self.bound()
        away = self.chance.choice([-9, -4, 4, 9]) * self.unit
        other = self._range(self.at[one.target] - self.at[one.source] + away)
        return replace(one, ranges=(*one.ranges, other))

    def order(self):
        p, q = self._near(self.problem.all_points)
        return self.true(Distance(p, q, self.chance.sample(list(GAPS.values()), 2)))

    def relations(self, convex=False):
        if not self.problem.intervals:
            return self.bound() if convex else self.order()
        while True:
            some = self.chance.sample(RELATIONS, self.chance.randint(2, 8))
            chosen = self.chance.choice(convex_sets()) if convex else some
            if self.holds(formula := Allen(*self._near(self.problem.intervals), chosen)):
                return formula

    def logic(self, atom):
        first, second = atom(), self.chance.choice([atom(), Not(atom())])
        kinds = [AnyOf([first, second]), OneOf([second, first]), Implies(second, first)]
        return self.true(self.chance.choice([*kinds, Iff(first, second)]))

    def holds(self, formula):
        return Assignment(self.problem, self.at).satisfies(formula)

    def true(self, formula):
        return formula if self.holds(formula) else Not(formula)


def _case(chance, points, intervals, formulas_of, query_of):
    """In half of the cases, some formulas are true of other times, and so may well clash."""
    hidden = Hidden(chance, points, intervals)
    formulas, at = formulas_of(hidden), hidden.at
    hidden.at = dict(zip(at, chance.sample(list(at.values()), len(at)), strict=True))
    for name in hidden.problem.intervals:
        hidden.at[f"{name}.end"] = hidden.at[f"{name}.start"] + hidden.unit
    if chance.random() < 0.5:
        formulas += formulas_of(hidden)[: chance.randint(1, 2 + len(formulas) // 4)]
    chance.shuffle(formulas)
    contexts = []
    if chance.random() < 0.2:
        contexts = [Context("W0", complete=chance.random() < 0.5), Context("W1"), Context("W2")]
    homes = ["W0"] * 5 + [context.name for context in contexts]
    constraints = [Constraint(formula, context=chance.choice(homes)) for formula in formulas]
    problem = replace(hidden.problem, contexts=contexts, constraints=constraints)
    context = chance.choice(homes[-3:])
    asked = [query_of(hidden), hidden.logic(lambda: query_of(hidden))]
    asked += map(Holds, problem.labels_in(context)[:1])
    queries = [Query(mode, formula) for formula in asked for mode in ("can", "must")]
    pairs = None
    if len(at) > _LISTED_IN_FULL or chance.random() < 0.3:
        kinds = [names for names in (problem.all_points, problem.intervals) if names]
        pairs = [chance.choices(names, k=2) for names in kinds for _ in range(12)]
    return problem, Question(ASKS, context=context, queries=queries, pairs=pairs)


def for_paths(seed, points):
    """No disjunction: bounds, convex sets of relations, and both inside `all` and `not`."""
    chance = random.Random(f"paths/{points}/{seed}")
    intervals = chance.choice([0, points // 4, points // 2])
    only_relations = intervals and chance.random() < 0.3

    def formulas(hidden):
        def atom():
            is_relation = only_relations or chance.random() < 0.3
            return hidden.relations(convex=True) if is_relation else hidden.bound()

        kinds = [atom, atom, atom, lambda: AllOf([atom(), Not(Not(atom()))])]
        return [chance.choice(kinds)() for _ in range(chance.randint(points // 2, 2 * points))]

    return _case(chance, points - 2 * intervals, intervals, formulas, Hidden.choice)


def for_sat(seed, points):
    """Only orders: any sets of relations, `≠`, and logic over them."""
    chance = random.Random(f"sat/{points}/{seed}")
    intervals = chance.choice([points // 3, points // 2, points // 2])

    def formulas(hidden):
        kinds = [hidden.relations] * 8 + [hidden.order, lambda: hidden.logic(hidden.relations)]
        return [chance.choice(kinds)() for _ in range(chance.randint(points, 3 * points))]

    problem, question = _case(chance, points - 2 * intervals, intervals, formulas, Hidden.relations)
    if problem.time == "integer":
        question = replace(
            question, asks=[ask for ask in ASKS if ask not in ("network", "windows")]
        )
    return problem, question


def for_witnesses(seed, points):
    """Distances with choices, relations and logic together."""
    chance = random.Random(f"witnesses/{points}/{seed}")
    intervals = chance.choice([0, points // 4])

    def formulas(hidden):
        kinds = [hidden.bound, hidden.choice] * 3
        kinds += [hidden.relations, lambda: hidden.logic(hidden.bound)]
        return [chance.choice(kinds)() for _ in range(chance.randint(points, 2 * points))]

    return _case(chance, points - 2 * intervals, intervals, formulas, Hidden.choice)


def for_scenarios(seed, points):
    """A large plan with few choices."""
    chance = random.Random(f"scenarios/{points}/{seed}")

    def formulas(hidden):
        few = [hidden.choice(), hidden.choice(), hidden.logic(hidden.bound)]
        return few + [hidden.bound() for _ in range(2 * points)]

    problem, question = _case(chance, points - 4, 2, formulas, Hidden.choice)
    if question.pairs:
        question = replace(question, pairs=question.pairs[::4])
    return problem, question


CASES = {"paths": for_paths, "sat": for_sat, "witnesses": for_witnesses, "scenarios": for_scenarios}

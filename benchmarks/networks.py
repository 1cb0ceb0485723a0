"""Seeded networks to measure on. Nearly all are built around a hidden solution."""

import random
from dataclasses import replace
from itertools import combinations, islice, pairwise

from ltcn_ref import Allen, AllOf, AnyOf, Constraint, Context, Distance, OneOf, Problem, Range
from ltcn_ref.encoding.end_orders import ORDERS
from ltcn_ref.model import RELATIONS


def planted(points, constraints, choices, seed, prefix="t"):
    """A connected network in which `choices` of the constraints have a second range nearby."""
    chance = random.Random(f"{points}/{constraints}/{choices}/{seed}")
    names = [f"{prefix}{k}" for k in range(points)]
    at = {name: chance.randint(0, 100) for name in names}
    pairs = {(chance.choice(names[:k]), names[k]): None for k in range(1, points)}
    while len(pairs) < constraints:
        first, second = sorted(chance.sample(range(points), 2))
        pairs[names[first], names[second]] = None
    formulas = []
    for k, (p, q) in enumerate(chance.sample(list(pairs), len(pairs))):
        low, high = at[q] - at[p] - chance.randint(0, 25), at[q] - at[p] + chance.randint(0, 25)
        gap, width = chance.randint(1, 12), chance.randint(5, 25)
        others = [Range(high + gap, high + gap + width), Range(low - gap - width, low - gap)]
        ranges = [Range(low, high), chance.choice(others)]
        formulas.append(Distance(p, q, ranges if k < choices else ranges[:1]))
    chance.shuffle(formulas)
    return Problem(points=names, constraints=map(Constraint, formulas))


def side_by_side(problems):
    """Separate problems as one."""
    return Problem(
        points=[point for one in problems for point in one.points],
        constraints=[Constraint(c.formula) for one in problems for c in one.constraints],
    )


def hypotheses(count):
    """A binary tree of contexts without disjunctions, each narrowing two pairs of six points."""
    chance, base = random.Random(count), planted(6, 6, 0, 1)
    contexts = [Context(f"W{k}", f"W{(k - 1) // 2}") for k in range(1, count)]
    wide = [Constraint(Distance(p, q, [Range(-500, 500)])) for p, q in combinations(base.points, 2)]
    own = [
        Constraint(
            Distance(
                *chance.sample(base.points, 2),
                [Range(-chance.randint(1, 400), chance.randint(1, 400))],
            ),
            context=context.name,
        )
        for context in contexts * 2
    ]
    chance.shuffle(own)
    return Problem(points=base.points, contexts=contexts, constraints=wide + own)


def allen(intervals, degree, width, seed, planted=True):
    """Nebel's A(n, d, l): d constraints at an interval and l relations in each, on average.

    If it is `planted`, each constraint holds the relation of some hidden intervals.
    """
    chance = random.Random(f"{intervals}/{degree}/{width}/{seed}")
    names = [f"I{k}" for k in range(intervals)]
    at = {name: sorted(chance.sample(range(2 * intervals), 2)) for name in names}
    pairs = list(combinations(names, 2))
    formulas = []
    for a, b in chance.sample(pairs, min(round(intervals * degree / 2), len(pairs))):
        sure = relation_of(at[a], at[b]) if planted else chance.choice(RELATIONS)
        relations = [r for r in RELATIONS if r == sure or chance.random() < (width - 1) / 12]
        formulas.append(Allen(a, b, relations))
    return Problem(intervals=names, constraints=map(Constraint, formulas))


def relation_of(left, right):
    """The relation of two intervals, each given as its start and its end."""
    orders = "".join("<" if p < q else "=" if p == q else ">" for p in left for q in right)
    return next(relation for relation in RELATIONS if ORDERS[relation] == orders)


def single_relations(intervals, seed):
    """Like an annotated document: each interval has one relation to one or two that are near it."""
    chance = random.Random(f"{intervals}/{seed}")
    names = [f"I{k}" for k in range(intervals)]
    starts = [k // 2 + chance.randint(0, 8) for k in range(intervals)]
    at = [(start, start + chance.randint(1, 6)) for start in starts]
    formulas = [
        Allen(names[other], names[k], [relation_of(at[other], at[k])])
        for k in range(1, intervals)
        for other in chance.sample(range(max(k - 20, 0), k), min(k, chance.randint(1, 2)))
    ]
    return Problem(intervals=names, constraints=map(Constraint, formulas))


def vague(intervals, choices):
    """Like `single_relations`, but `choices` constraints also allow a very different relation."""
    problem = single_relations(intervals, 1)
    formulas = [constraint.formula for constraint in problem.constraints]
    for k in random.Random(f"{intervals}/{choices}").sample(range(len(formulas)), choices):
        left, right, (relation,) = formulas[k].left, formulas[k].right, formulas[k].relations
        formulas[k] = Allen(left, right, [relation, "bi" if relation in ("b", "m", "o") else "b"])
    return Problem(intervals=problem.intervals, constraints=map(Constraint, formulas))


def stages(count, deadline=None):
    """A chain in which each stage is short or long. A deadline below `count` cannot be met."""
    names = [f"t{k}" for k in range(count + 1)]
    formulas = [Distance(p, q, [Range(1, 3), Range(5, 6)]) for p, q in pairwise(names)]
    if deadline is None:
        return Problem(points=names, constraints=map(Constraint, formulas))
    formulas.append(Distance(names[0], names[-1], [Range(None, deadline)]))
    return Problem(points=names, origin=names[0], constraints=map(Constraint, formulas))


def with_a_gap(problem):
    """The problem with a distance forced between two disjuncts: only its hulls are consistent."""
    formulas = [constraint.formula for constraint in problem.constraints]
    one = next(f for f in formulas if isinstance(f, Distance) and len(f.ranges) == 2)
    low, high = sorted(one.ranges, key=lambda values: values.lower)
    gap = Range(low.upper, high.lower, True, True)
    formulas.append(Distance(one.source, one.target, [gap]))
    return replace(problem, constraints=map(Constraint, formulas))


def two_choices(count):
    """A chain with a deadline, one choice near its start, and one that spans it."""
    t = [f"t{k}" for k in range(count + 1)]
    formulas = [Distance(t[k], t[k + 1], [Range(1, 3 + k % 5)]) for k in range(count)]
    quick_start = Distance(t[4], t[count // 2], [Range(None, count // 2)])
    slow_whole = Distance(t[3], t[-1], [Range(count + 40)])
    formulas += [
        Distance(t[0], t[-1], [Range(None, 2 * count)]),
        Distance(t[1], t[4], [Range(3, 5), Range(9, 10)]),
        AnyOf([quick_start, slow_whole]),
    ]
    return Problem(points=t, origin=t[0], constraints=map(Constraint, formulas))


def sparse(points, seed, reach=None):
    """A plan without disjunctions, with three constraints for each point, in no order.

    A point is tied to earlier ones within `reach`. A short reach makes long paths.
    """
    chance = random.Random(f"{points}/{reach}/{seed}")
    names = [f"t{k}" for k in range(points)]
    at = [0, *sorted(chance.randint(0, 20 * points) for _ in names[1:])]
    formulas = []
    for q in 3 * list(range(1, points)):
        p = chance.randrange(max(q - (reach or q), 0), q)
        low, high = at[q] - at[p] - chance.randint(0, 25), at[q] - at[p] + chance.randint(0, 25)
        formulas.append(Distance(names[p], names[q], [Range(low, high)]))
    chance.shuffle(formulas)
    return Problem(points=names, origin=names[0], constraints=map(Constraint, formulas))


def ring(points):
    """One cycle that is one too short, so that every constraint is needed for the conflict."""
    names = [f"t{k}" for k in range(points)]
    formulas = [Distance(p, q, [Range(1, 5)]) for p, q in pairwise(names)]
    formulas.append(Distance(names[0], names[-1], [Range(None, points - 2)]))
    return Problem(points=names, constraints=map(Constraint, formulas))


def loose(seed, choices=60):
    """40 points and up to 60 choices, so loosely tied that most scenarios have a solution."""
    chance = random.Random(f"loose/{seed}")
    names = [f"t{k}" for k in range(40)]
    at = {name: chance.randint(0, 100) for name in names}
    pairs = {(chance.choice(names[:k]), names[k]): None for k in range(1, len(names))}
    while len(pairs) < 60:
        first, second = sorted(chance.sample(range(len(names)), 2))
        pairs[names[first], names[second]] = None
    formulas = []
    for k, (p, q) in enumerate(pairs):
        low, high = at[q] - at[p] - chance.randint(0, 15), at[q] - at[p] + chance.randint(0, 15)
        gap, width = chance.randint(1, 30), chance.randint(5, 25)
        ranges = [Range(low, high), Range(high + gap, high + gap + width)]
        formulas.append(Distance(p, q, ranges if k < choices else ranges[:1]))
    return Problem(points=names, constraints=map(Constraint, formulas))


def _equals(p, q, value):
    return Distance(p, q, [Range(value, value)])


def one_value(width):
    """Exactly one of many values of one distance."""
    formula = OneOf([_equals("a", "b", k) for k in range(width)])
    return Problem(points=["a", "b"], constraints=[Constraint(formula)])


def one_point(width):
    """Exactly one of many points is at a given distance from the first."""
    names = [f"t{k}" for k in range(width + 1)]
    formula = OneOf([_equals(names[0], name, 1) for name in names[1:]])
    return Problem(points=names, constraints=[Constraint(formula)])


def one_order(width):
    """Exactly one of many pairs, among 70 points, is in order."""
    names = [f"t{k}" for k in range(70)]
    formula = OneOf([Distance(p, q, [Range(0)]) for p, q in islice(combinations(names, 2), width)])
    return Problem(points=names, constraints=[Constraint(formula)])


def modes(width):
    """Any of many ways to do a task, each of which fixes two distances."""
    formula = AnyOf([AllOf([_equals("a", "b", k), _equals("b", "c", 2 * k)]) for k in range(width)])
    return Problem(points=["a", "b", "c"], constraints=[Constraint(formula)])


def nested(width):
    """A tree of `any` and `all` in turn, over so many distances among 12 points."""
    chance, names = random.Random(width), [f"t{k}" for k in range(12)]
    lows = [chance.randint(-20, 0) for _ in range(width)]
    level = [Distance(*chance.sample(names, 2), [Range(low, low + 20)]) for low in lows]
    kind = AllOf
    while len(level) > 1:
        level = [kind(level[k : k + 3]) for k in range(0, len(level), 3)]
        kind = AnyOf if kind is AllOf else AllOf
    return Problem(points=names, constraints=map(Constraint, level))


def calendars(width):
    """Ten tasks in a row, each of which must start in one of many windows."""
    names = [f"t{k}" for k in range(11)]
    windows = [Range(3 * k, 3 * k + 1) for k in range(width)]
    formulas = [Distance(names[0], name, windows) for name in names[1:]]
    formulas += [Distance(p, q, [Range(1, 5)]) for p, q in pairwise(names[1:])]
    return Problem(points=names, constraints=map(Constraint, formulas))

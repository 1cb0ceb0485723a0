"""Seeded networks to measure on. Each has a planted solution."""

import random
from itertools import combinations

from ltcn_ref import Constraint, Context, Distance, Problem, Range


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
        formulas.append(
            Distance(p, q, [Range(low, high), chance.choice(others)][: 1 + (k < choices)])
        )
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

"""Random networks of each kind that the paper runs its algorithm on.

The paper's algorithm is too slow for hundreds of the networks that the laws are tested on, so these
are smaller. Their numbers are small too, so that the ends of ranges often coincide.
"""

from dataclasses import replace
from itertools import combinations
from random import Random

from ltcn_properties.laws.encoded import by_table_1
from ltcn_ref.encoding.table1 import lines
from ltcn_ref.model import (
    RELATIONS,
    ROOT,
    Allen,
    Constraint,
    Context,
    Distance,
    Forbid,
    Problem,
    Range,
)

_MOST_SCENARIOS = 16
_MOST_CHOICES = 5
"""The most disjunctions that Table 1 may put in a network. The work grows fast with them."""


def metric(random: Random) -> Problem:
    """Return a network of disjunctive metric constraints, perhaps with an origin (section 4)."""
    points = tuple("abcde"[: random.randint(3, 5)])
    constraints = _distances(random, points, random.randint(3, 6), _MOST_SCENARIOS)
    return Problem(points=points, constraints=constraints, origin=random.choice([None, None, "a"]))


def with_intervals(random: Random) -> Problem:
    """Return three intervals related by Table 1, perhaps with a metric constraint (section 5)."""
    problem, choices = Problem(intervals=("I", "J", "K")), 0
    groups: list[list[Constraint]] = []
    for pair in combinations(problem.intervals, 2):
        left, right = random.sample(pair, 2)
        group = _encoded(left, random.sample(RELATIONS, random.choice([1, 2, 2, 3])), right)
        needed = sum(bool(constraint.labels) for constraint in group)
        if choices + needed > _MOST_CHOICES:
            group, needed = _encoded(left, [random.choice(RELATIONS)], right), 0
        groups.append(group)
        choices += needed
    groups.append(list(_distances(random, problem.all_points, random.randint(0, 1), 2)))
    random.shuffle(groups)
    return replace(problem, constraints=tuple(one for group in groups for one in group))


def with_logic(random: Random) -> Problem:
    """Return metric constraints with asserted I-L-Sets between them (section 6)."""
    problem = metric(random)
    constraints: list[Constraint] = []
    choices: list[tuple[str, ...]] = []
    for constraint in problem.constraints:
        constraints.append(constraint)
        if constraint.labels:
            choices.append(constraint.labels)
        if len(choices) > 1 and random.random() < 0.7:
            some = random.sample(choices, min(len(choices), random.choice([2, 2, 3])))
            constraints.append(Constraint(Forbid(tuple(map(random.choice, some)))))
    return replace(problem, constraints=tuple(constraints))


def with_logic_in_windows(random: Random) -> Problem:
    """Return a network of `with_logic` that first gives each point a finite window (Example 2)."""
    problem = with_logic(random)
    first, *others = problem.points
    windows = (Constraint(Distance(first, point, (Range(-20, 20),))) for point in others)
    return replace(problem, constraints=(*windows, *problem.constraints))


def in_contexts(random: Random, most_scenarios: int = 6) -> Problem:
    """Return metric constraints, each in one context of a tree (section 7)."""
    names, contexts = [ROOT], []
    for number in range(1, random.randint(2, 4) + 1):
        contexts.append(Context(f"W{number}", random.choice(names)))
        names.append(f"W{number}")
    points = tuple("abcd"[: random.randint(3, 4)])
    distances = _distances(random, points, random.randint(4, 6), most_scenarios)
    constraints = tuple(replace(one, context=random.choice(names)) for one in distances)
    return Problem(points=points, contexts=tuple(contexts), constraints=constraints)


def in_contexts_without_choices(random: Random) -> Problem:
    """Return a network of `in_contexts` with one range in each constraint (Theorem 13)."""
    return in_contexts(random, most_scenarios=1)


def _distances(
    random: Random, points: tuple[str, ...], count: int, most_scenarios: int
) -> tuple[Constraint, ...]:
    constraints = []
    for _ in range(count):
        disjuncts = min(random.choice([1, 2, 2, 2, 3]), most_scenarios)
        most_scenarios //= disjuncts
        source, target = random.sample(points, 2)
        constraints.append(Constraint(Distance(source, target, _ranges(random, disjuncts))))
    return tuple(constraints)


def _ranges(random: Random, count: int) -> tuple[Range, ...]:
    """Return disjoint ranges. Some are single values, and some ends are open or infinite."""
    ends = sorted(random.sample(range(-6, 7), 2 * count))
    ranges = []
    for lower, upper in zip(ends[::2], ends[1::2], strict=True):
        if random.random() < 0.15:
            ranges.append(Range(lower, lower))
            continue
        ranges.append(
            Range(
                None if lower == ends[0] and random.random() < 0.1 else lower,
                None if upper == ends[-1] and random.random() < 0.1 else upper,
                lower_open=random.random() < 0.2,
                upper_open=random.random() < 0.2,
            )
        )
    return tuple(ranges)


def _encoded(left: str, relations: list[str], right: str) -> list[Constraint]:
    """Return the constraints of step iv in section 5.1. One relation needs no labels (Table 2)."""
    if len(relations) == 1:
        row = lines(left, relations[0], right)
        return [Constraint(Distance(line.source, line.target, (line.holds[1],))) for line in row]
    return list(by_table_1(Allen(left, right, tuple(relations)), suffix=f"_{left}{right}"))

"""Networks that are large in one way, for the sizes at which code behaves differently.

Bit sets outgrow a machine word at 64 members, and a byte cannot count past 255. The search changes
its method at 100 constraints. Each network here passes such a size, and is otherwise small enough
for z3 to work out its whole answer.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, pairwise
from math import prod
from typing import TypeVar

from ltcn_properties.cases import Case
from ltcn_properties.generation.operands import Pick
from ltcn_ref.model import ROOT, Constraint, Context, Distance, Problem, Question, Range
from ltcn_ref.model.formulas import disjuncts
from ltcn_ref.model.problem import Time

T = TypeVar("T")

_TIMES: tuple[Time, ...] = ("rational", "integer")
_SLACKS = (1, 4, 10, 30, 30)
"""A tight bound rules out some ranges of a choice, and a loose one gives several the same range."""
_WAYS = ((8, 8, 8), (5, 10, 10), (6, 4, 3, 7), (2,) * 9)
"""Each gives the number of alternatives of some choices that have at least 500 scenarios."""


def many_elements(pick: Pick) -> Case:
    """Return a chain of choices in which each of 500 or more scenarios has its own total length.

    So the constraint between the chain's ends has an element for each. It is then composed with
    one more bound, and finally narrowed, which makes I-L-Sets that span all the choices.
    """
    ways = pick(_WAYS)
    names = [f"t{k}" for k in range(len(ways) + 2)]
    distances = []
    for k, width in enumerate(ways):
        # As with the digits of a number, each choice moves the total by its own unit.
        unit = prod(ways[:k])
        ranges = tuple(Range(unit * way, unit * way) for way in range(width))
        distances.append(Distance(names[k], names[k + 1], ranges))
    distances = _shuffled(distances, pick)
    last = pick(range(5))
    distances.append(Distance(names[-2], names[-1], (Range(last, last),)))
    cut = Range(pick(range(5, 20)), prod(ways) - pick(range(5, 20)))
    distances.append(Distance(names[0], names[-1], (cut,)))
    # In integer time the totals form one range, which z3 works out much sooner.
    return _case(names, distances, [ROOT], "integer", pick)


def planted(
    pick: Pick,
    *,
    points: int,
    bounds: int,
    choices: int,
    ways: int,
    depth: int = 0,
    slacks: Sequence[int] = _SLACKS,
) -> Case:
    """Return a ring with chords, built around a known solution, in `depth` nested contexts.

    It has `bounds` plain constraints, which include the ring. Each end of those lies one of the
    `slacks` from the distance in that solution. Each of its `choices` has `ways` ranges: one at
    that distance, and the others close to either side.
    """
    names = [f"t{k}" for k in range(points)]
    times = {name: pick(range(40)) for name in names}
    pairs = list(pairwise([*names, names[0]]))
    while len(pairs) < bounds + choices:
        source = pick(names)
        pairs.append((source, pick([name for name in names if name != source])))

    distances = []
    for k, (source, target) in enumerate(pairs):
        distance = times[target] - times[source]
        if k < bounds:
            lower, upper = distance - pick(slacks), distance + pick(slacks)
            ranges = [Range(lower, upper, upper_open=upper > distance and pick((False, True)))]
        else:
            first = distance - 2 * pick(range(ways))
            ranges = [Range(first + 2 * way, first + 2 * way + 1) for way in range(ways)]
        distances.append(Distance(source, target, tuple(_shuffled(ranges, pick))))
    # The ring comes first, to keep the scenarios few. Later bounds then rule out more of them.
    distances = _shuffled(distances[:points], pick) + _shuffled(distances[points:], pick)
    line = [ROOT, *(f"W{k + 1}" for k in range(depth))]
    return _case(names, distances, line, pick(_TIMES), pick)


def many_alternatives(pick: Pick) -> Case:
    """Return a case whose complete root has 4 to 6 child contexts, each asserting one disjunct."""
    problem = planted(pick, points=4, bounds=4, choices=2, ways=6).problem
    choices = [one for one in problem.constraints if one.labels]
    contexts, constraints = [Context(ROOT, complete=True)], list(problem.constraints)
    for k in range(pick((4, 5, 6))):
        contexts.append(Context(f"W{k + 1}", ROOT))
        way = pick(disjuncts(pick(choices).formula))
        constraints.append(Constraint(way, context=f"W{k + 1}"))
        # This distance depends on the choices only through which children they leave possible.
        constraints.append(Constraint(Distance("t0", "due", (Range(k, k),)), context=f"W{k + 1}"))
    points = (*problem.points, "due")
    problem = replace(
        problem, points=points, contexts=tuple(contexts), constraints=tuple(constraints)
    )
    return Case(problem, Question(()))


def _shuffled(items: list[T], pick: Pick) -> list[T]:
    left = list(items)
    return [left.pop(pick(range(len(left)))) for _ in items]


def _case(
    points: list[str], distances: list[Distance], line: list[str], time: Time, pick: Pick
) -> Case:
    """Return the case of these constraints, each in any of a line of nested contexts."""
    names = (f"R{number}" for number in count(1))
    constraints = []
    for distance in distances:
        labels = [next(names) for _ in distance.ranges] if len(distance.ranges) > 1 else []
        constraints.append(Constraint(distance, labels=tuple(labels), context=pick(line)))
    problem = Problem(
        points=tuple(points),
        contexts=tuple(Context(child, parent) for parent, child in pairwise(line)),
        constraints=tuple(constraints),
        time=time,
    )
    return Case(problem, Question((), context=line[-1]))

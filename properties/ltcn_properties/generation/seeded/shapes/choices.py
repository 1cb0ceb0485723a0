"""Networks with many choices and very few solutions, which make a search backtrack.

A fault in undoing, backjumping or learning loses solutions, so it shows best where there is just
one. Most networks are built clause by clause while all their scenarios are tracked. That keeps them
satisfiable up to the last clause, and keeps the search tree small.
"""

from collections.abc import Callable, Iterable
from itertools import combinations, islice

from ltcn_properties.generation.seeded.planting import USUAL_LABELS, RandomBuilder
from ltcn_properties.generation.seeded.shapes.bounds import (
    BoundWriter,
    Clause,
    Disjunct,
    Scenarios,
    StepBound,
    between,
)

# The number of scenarios at the widest level of the search tree, which has up to 35 levels.
_WIDTHS = (24, 48, 64, 96)
# With more points, more choices are irrelevant to a failure, so a backjump has more to skip.
_POINTS = (3, 4, 5, 6, 7, 7, 8, 8, 8, 8)
# The number of extra points that are only aliases of others.
_ALIASES = (0, 0, 0, 2, 3)
# Up to so many random clauses are tried, to find a few that keep the tree narrow.
_CANDIDATES = 30
# Where the solution's disjunct stands in each clause. Most solvers try the last one last.
_SOLUTION_PLACE_WEIGHTS = {"last": 6, "first": 2, "anywhere": 2}
# A history searches once for each of its steps, and the paper's closure keeps every scenario.
_FEWER_LABELS = 36
# The closure splits a pair's values at each bound in a formula, and is slow on more clauses.
_CLAUSES_FOR_A_CLOSURE = 4

Pair = tuple[int, int]


def random_clauses(builder: RandomBuilder) -> None:
    """Build disjunctions of two or three bounds on different pairs, for faults in DTP solvers."""
    random = builder.random
    builder.use("logic", "disjunction")
    size, aliases = 8, 0
    if not builder.only("single_pairs"):
        size, aliases = random.pick(_POINTS), random.pick(_ALIASES)
    writer = BoundWriter(builder, size + aliases)
    size = min(size, len(writer))
    largest, wide_percent = random.pick((3, 8, 20)), random.pick((0, 0, 15, 40))
    conjunction_percent, strict_percent = random.pick((0, 0, 0, 25)), random.pick((0, 0, 30))
    if builder.may_be_a_closure:
        wide_percent = conjunction_percent = 0
    every_pair = list(combinations(range(size), 2))

    def bound(pair: Pair, scenarios: Scenarios) -> StepBound:
        p, q = random.shuffled(pair)
        implied = scenarios.implied(q, p, random.between(0, len(scenarios) - 1))
        if implied and random.chance(70):
            # The bound just fits one scenario, or just fails to.
            if implied.is_strict or random.chance(50):
                return writer.just_contradicting(implied)
            return implied.just_fitting()
        most = random.between(-largest, largest // 2)
        return StepBound(p, q, most, writer.is_strict(strict_percent))

    def clause(scenarios: Scenarios, unused: list[Pair]) -> Clause:
        pairs = iter(random.some(unused if builder.only("single_pairs") else every_pair, 6))
        disjuncts = []
        for _ in range(3 if random.chance(wide_percent) else 2):
            size = 2 if random.chance(conjunction_percent) else 1
            disjuncts.append(tuple(bound(pair, scenarios) for pair in islice(pairs, size)))
        return tuple(filter(None, disjuncts))

    wanted = _CLAUSES_FOR_A_CLOSURE if builder.may_be_a_closure else size * random.between(4, 6)
    wanted = builder.constraints_allowed(wanted + aliases) - aliases
    clauses = _grow(writer, clause, wanted)
    for alias in range(size, len(writer)):
        clauses = _with_alias(builder, clauses, alias)
    _write(writer, clauses)


def _with_alias(builder: RandomBuilder, clauses: list[Clause], alias: int) -> list[Clause]:
    """Return the clauses with a point of one bound replaced by a new point that equals it.

    No other choice mentions the new point, so a solver may wrongly treat it as independent.
    """
    positions = [position for position, clause in enumerate(clauses) if len(clause) > 1]
    if not positions:
        return clauses
    position = builder.random.pick(positions)
    (bound, *conjuncts), *others = builder.random.shuffled(clauses[position])
    changed = ((bound._replace(source=alias), *conjuncts), *others)
    tie = (between(bound.source, alias, 0, 0),)
    return [tie, *clauses[:position], changed, *clauses[position + 1 :]]


def random_ranges(builder: RandomBuilder) -> None:
    """Put two to four disjoint ranges on most pairs, which path consistency cannot decide."""
    random = builder.random
    builder.use("disjunction")
    writer = BoundWriter(builder, random.between(4, 8))
    longest, open_ended_percent = random.pick((0, 1, 3, 6)), random.pick((0, 0, 50))
    # If pairs are taken point by point, cycles close early, and the tree has room for more clauses.
    is_point_by_point = random.chance(50)

    def clause(scenarios: Scenarios, unused: list[Pair]) -> Clause:
        if not unused:
            return ()
        p, q = random.pick((sorted(unused, key=max) if is_point_by_point else unused)[:3])
        ranges: list[Disjunct] = []
        least = -random.between(1, 2 * longest + 3)
        for _ in range(random.pick((2, 2, 2, 3, 3, 4))):
            most = least + random.between(0, longest)
            upper, lower = between(p, q, least, most)
            ranges.append((upper._replace(is_strict=most > least and writer.is_strict(15)), lower))
            least = most + random.between(1, longest + 2)
        if random.chance(open_ended_percent):
            ranges[0], ranges[-1] = ranges[0][:1], ranges[-1][1:]
        return tuple(ranges)

    pairs = len(writer) * (len(writer) - 1) // 2
    _write(writer, _grow(writer, clause, pairs))


def graph_colouring(builder: RandomBuilder) -> None:
    """Build tasks in a window with room for three, where many pairs must not overlap.

    This is 3-colouring. Any three tasks fit, so it shows a solver that trusts path consistency.
    """
    random = builder.random
    builder.use("disjunction")
    writer = BoundWriter(builder, random.pick((5, 5, 6, 6, 7)))
    length = random.between(1, 3)
    last_start = 2 * length + random.between(0, length - 1)
    clauses: list[Clause] = []
    for task in range(1, len(writer)):
        clauses.append((between(0, task, 0, last_start),))
        for other in random.some(range(1, task), random.pick((2, 3, 3))):
            clauses.append(((StepBound(task, other, -length),), (StepBound(other, task, -length),)))
    scenarios, kept = Scenarios.of(len(writer)), []
    for clause in clauses:
        after = scenarios.after(clause)
        if len(after) <= max(_WIDTHS) and (after or not builder.only("consistent")):
            scenarios = after
            kept.append(clause)
    _write(writer, kept)


def distant_culprit(builder: RandomBuilder) -> None:
    """Build a first choice that prunes the only good value of a later one, for backjumping faults.

    Nothing fails when that choice, the culprit, is made, and no later failure mentions it. A solver
    must remember why the value was pruned, or it jumps back past the culprit and loses every
    solution.
    """
    random = builder.random
    builder.use("disjunction")
    writer = BoundWriter(builder, random.between(4, 6))
    if len(writer) < 4:
        return
    zero, culprit, pruned, blocker, *unrelated = range(len(writer))
    width, far = random.between(3, 4), random.between(6, 9)

    def one_of(point: int, times: Iterable[int]) -> Clause:
        return tuple(between(zero, point, time, time) for time in times)

    clauses = [
        one_of(culprit, (0, 1)),
        # `pruned` is no earlier than the culprit, so it can be 0 only if the culprit is.
        ((StepBound(pruned, culprit, 0),),),
        one_of(pruned, (0, *range(far, far + width - 1))),
        # Each other time of `pruned` pushes the blocker past all of its own times.
        ((StepBound(blocker, pruned, far - width),),),
        one_of(blocker, range(width)),
        *(one_of(point, random.some(range(far), 2)) for point in unrelated),
    ]
    _write(writer, random.shuffled(clauses) if random.chance(50) else clauses)


def _grow(
    writer: BoundWriter, some_clause: Callable[[Scenarios, list[Pair]], Clause], wanted: int
) -> list[Clause]:
    """Return clauses under which the scenarios first multiply, and then fall to one or none.

    Each is the best of several from `some_clause`, which is given the scenarios so far and the
    pairs that no clause has used.
    """
    builder = writer.builder
    scenarios, width = Scenarios.of(len(writer)), builder.random.pick(_WIDTHS)
    unused = builder.random.shuffled(list(combinations(range(len(writer)), 2)))
    is_unsatisfiable = builder.misses(_unsatisfiable_percent(builder))
    is_costly = builder.is_history or builder.may_be_a_closure
    labels_left = builder.labels_allowed(_FEWER_LABELS if is_costly else USUAL_LABELS)
    clauses: list[Clause] = []
    clauses_left = builder.constraints_allowed(wanted)
    while clauses_left > 0 and scenarios:
        usual_width = len(clauses[-1]) if clauses else 2
        clauses_left = max(1, min(clauses_left, labels_left // max(2, usual_width)))
        least, target = 1, min(width, 2 ** (clauses_left - 1))
        if is_unsatisfiable and clauses_left == 1:
            least = target = 0
        # The last few clauses get more candidates, since they must reach the target.
        enough = 3 if clauses_left > 3 else _CANDIDATES // 2
        candidates = (some_clause(scenarios, unused) for _ in range(_CANDIDATES))
        tried = ((one, scenarios.after(one)) for one in candidates if 0 < len(one) <= labels_left)
        narrow = ((one, after) for one, after in tried if least <= len(after) <= 3 * width // 2)
        if fitting := list(islice(narrow, enough)):
            clause, scenarios = min(fitting, key=lambda found: abs(len(found[1]) - target))
            clauses.append(clause)
            labels_left -= len(clause)
            used = {frozenset(bound[:2]) for disjunct in clause for bound in disjunct}
            unused = [pair for pair in unused if frozenset(pair) not in used]
        clauses_left -= 1
    return clauses


def _unsatisfiable_percent(builder: RandomBuilder) -> int:
    if builder.is_history:
        # The rejection of the last clause is what the later steps undo.
        return 80
    # Most faults of a search lose solutions, but a wrong core shows only without one.
    return 40 if "core" in builder.limits.asks else 25


def _write(writer: BoundWriter, clauses: list[Clause]) -> None:
    """Assert the clauses, mostly with a solution's disjuncts where a solver tries them last."""
    builder, scenarios = writer.builder, Scenarios.of(len(writer), clauses)
    if scenarios:
        writer.plant(scenarios.solution())
    place = builder.random.weighted(_SOLUTION_PLACE_WEIGHTS)
    for clause in clauses:
        disjuncts = builder.random.shuffled(clause)
        if scenarios and place != "anywhere":
            disjuncts.sort(key=scenarios.holds_in_the_first, reverse=place == "first")
        writer.add(tuple(disjuncts))
    builder.features.discard("origin")
    builder.skip_costly_asks()

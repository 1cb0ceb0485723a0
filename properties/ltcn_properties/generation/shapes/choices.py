"""Networks of many choices and very few solutions, on which a backtracker has to back up.

A wrong undo, backjump or no-good only ever loses solutions, so it shows where there is just one.
Each network is grown clause by clause, with all its scenarios in hand: that keeps it satisfiable
to the last clause, and keeps the whole tree of the plainest backtracker small.
"""

from collections.abc import Callable, Iterator
from itertools import combinations, islice

from ltcn_properties.generation.planting import USUAL_LABELS, RandomBuilder
from ltcn_properties.generation.shapes.bounds import (
    Bound,
    BoundWriter,
    Clause,
    Disjunct,
    Scenarios,
    between,
)

# How many scenarios there are at the widest depth of the tree, which has up to 35 depths.
_WIDTHS = (12, 24, 48, 64)
# So many random clauses are tried, to find one that keeps the tree as wide as it should be.
_CANDIDATES = 6
# Most faults of a search lose solutions, so most networks have one.
_UNSATISFIABLE_PERCENT = 25


def random_clauses(builder: RandomBuilder) -> None:
    """Disjunctions of two or three bounds on different pairs: a disjunctive temporal problem."""
    random = builder.random
    builder.use("logic", "disjunction")
    writer = BoundWriter(builder, 8 if builder.only("single_pairs") else random.between(3, 8))
    largest, wide_percent = random.pick((3, 8, 20)), random.pick((0, 0, 30, 100))
    conjunction_percent, strict_percent = random.pick((0, 0, 0, 25)), random.pick((0, 0, 30))

    def bound(pair: tuple[int, int], scenarios: Scenarios) -> Bound:
        p, q = random.shuffled(pair)
        implied = scenarios.implied(q, p, random.between(0, len(scenarios) - 1))
        if implied and random.chance(50):
            # It just fits one scenario, or just fails to.
            is_past = implied.is_strict or random.chance(50)
            return writer.just_past(implied) if is_past else Bound(p, q, -implied.most)
        most = random.between(-largest, largest // 2)
        return Bound(p, q, most, writer.is_strict(strict_percent))

    def clause(scenarios: Scenarios) -> Clause:
        pairs = iter(random.shuffled(_free_pairs(writer)))
        disjuncts = []
        for _ in range(3 if random.chance(wide_percent) else 2):
            size = 2 if random.chance(conjunction_percent) else 1
            disjuncts.append(tuple(bound(pair, scenarios) for pair in islice(pairs, size)))
        return tuple(filter(None, disjuncts))

    _grow(builder, writer, clause, len(writer) * random.between(3, 6))


def random_ranges(builder: RandomBuilder) -> None:
    """Two to four disjoint ranges on most pairs, which path consistency only splinters."""
    random = builder.random
    builder.use("disjunction")
    writer = BoundWriter(builder, random.between(4, 8))
    longest, open_ended_percent = random.pick((0, 1, 3, 6)), random.pick((0, 0, 50))
    pairs = random.shuffled(_free_pairs(writer))
    if random.chance(50):
        # Point by point, so that cycles close early and the tree has room for more clauses.
        pairs.sort(key=max)

    def clause(scenarios: Scenarios) -> Clause:
        if not pairs:
            return ()
        p, q = random.pick(pairs[:3])
        ranges: list[Disjunct] = []
        least = -random.between(1, 2 * longest + 3)
        for _ in range(random.pick((2, 2, 2, 3, 3, 4))):
            most = least + random.between(0, longest)
            upper, lower = between(p, q, least, most)
            ranges.append((upper._replace(is_strict=most > least and writer.is_strict(15)), lower))
            least = most + random.between(1, longest + 2)
        if random.chance(open_ended_percent):
            ranges[0], ranges[-1] = ranges[0][:1], ranges[-1][1:]
        return tuple(random.shuffled(ranges))

    def used(chosen: Clause) -> None:
        pairs.remove((min(chosen[0][0][:2]), max(chosen[0][0][:2])))

    _grow(builder, writer, clause, len(pairs), used)


def crowded_window(builder: RandomBuilder) -> None:
    """Tasks in a window with room for three, many pairs of which must not overlap.

    It is the colouring of a graph. Any three tasks fit, so path consistency sees nothing wrong.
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
            ways = [(Bound(task, other, -length),), (Bound(other, task, -length),)]
            clauses.append(tuple(random.shuffled(ways)))
    scenarios = Scenarios.of(len(writer))
    for clause in clauses:
        after = scenarios.after(clause)
        if len(after) <= max(_WIDTHS) and (after or not builder.only("consistent")):
            scenarios = after if writer.add(clause) else scenarios
    _close(builder, writer, scenarios)


def _free_pairs(writer: BoundWriter) -> list[tuple[int, int]]:
    return [pair for pair in combinations(range(len(writer)), 2) if writer.is_free(*pair)]


def _grow(
    builder: RandomBuilder,
    writer: BoundWriter,
    some_clause: Callable[[Scenarios], Clause],
    wanted: int,
    on_chosen: Callable[[Clause], None] = lambda _: None,
) -> None:
    """Assert clauses so that the scenarios multiply, stay many, and then dwindle to one or none."""
    random, scenarios = builder.random, Scenarios.of(len(writer))
    width = random.pick(_WIDTHS)
    is_unsatisfiable = builder.misses(_UNSATISFIABLE_PERCENT)
    labels_left = builder.labels_allowed(USUAL_LABELS)
    clauses_left = builder.constraints_allowed(wanted)
    labels_each = 2.0

    def candidates(count: int) -> Iterator[tuple[Clause, Scenarios]]:
        for _ in range(count):
            clause = some_clause(scenarios)
            if 0 < len(clause) <= labels_left:
                yield clause, scenarios.after(clause)

    while clauses_left > 0 and scenarios:
        clauses_left = max(1, min(clauses_left, int(labels_left / labels_each)))
        target = min(width, 2 ** (clauses_left - 1))
        least = 1
        if is_unsatisfiable and clauses_left == 1:
            target = least = 0
        tried = candidates(_CANDIDATES if clauses_left > 3 else 3 * _CANDIDATES)
        fitting = [(c, after) for c, after in tried if least <= len(after) <= 2 * width]
        if fitting:
            clause, after = min(fitting, key=lambda found: abs(len(found[1]) - target))
            if writer.add(clause):
                on_chosen(clause)
                scenarios, labels_left = after, labels_left - len(clause)
                labels_each = (labels_each + len(clause)) / 2
        clauses_left -= 1
    _close(builder, writer, scenarios)


def _close(builder: RandomBuilder, writer: BoundWriter, scenarios: Scenarios) -> None:
    if scenarios:
        writer.plant(scenarios.solution())
    builder.features.discard("origin")
    builder.needs_search()

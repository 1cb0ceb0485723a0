"""Small networks that show faults in logic: in connectives, and in asserted I-L-Sets."""

from ltcn_properties.generation.seeded.formulas import EVEN_ODDS, atom, wrapped
from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_properties.generation.seeded.shapes.metric import add_any
from ltcn_ref.model import (
    ROOT,
    AllOf,
    AnyOf,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    Not,
    OneOf,
)


def pairs_linked_by_logic(builder: RandomBuilder) -> None:
    """Build separate pairs that only logic links, for I-L-Sets that no path of distances shows."""
    random, pairs, groups = builder.random, [], []
    home = builder.some_context()
    for _ in range(random.between(2, 6 if builder.large else 3)):
        if len(points := builder.add_points(2)) == 2:
            pairs.append((points[0], points[1]))
            width = builder.width(random.pick((2, 2, 2, 3)))
            if labels := builder.add(builder.distance(pairs[-1], width, miss_percent=0)):
                groups.append(labels)
    links = random.between(1, 3) if len(groups) > 1 else 0
    for _ in range(links):
        first, *others = random.some(groups, random.between(2, len(groups)))
        given = [random.pick(labels) for labels in others]
        if not builder.plain and random.chance(25):
            builder.add(Implies(Holds(given[0]), Holds(random.pick(first))), home)
        else:
            # Forbidding some labels with every label of a constraint forbids them outright.
            for label in first if random.chance(60) else first[:1]:
                builder.add(Forbid((*given, label)), home)
        if random.chance(50):
            said = builder.problem().statements()
            for label in given:
                builder.add(Holds(label) if builder.only("single_pairs") else said[label], home)
    for _ in range(random.between(0, 2) if pairs else 0):
        source, target = random.pick(pairs)
        near = builder.scale.around(random.pick(builder.planted(source, target)))
        builder.add(Distance(source, target, (near,)), home)


def deep_logic(builder: RandomBuilder) -> None:
    """Nest one or two statements in many connectives, for faults in passing negations inwards."""
    random = builder.random
    if not builder.add_points_or_intervals(random.between(2, 3)):
        return
    for _ in range(random.between(1, 2)):
        formula = atom(builder, ROOT)
        builder.add(wrapped(builder, formula, random.between(3, 18 if builder.large else 6)), ROOT)
    add_any(builder, random.between(0, 2))


def truth_table(builder: RandomBuilder) -> None:
    """Build connectives over just two statements, for faults in a row of a truth table.

    With so few statements, several parts of a connective are often true together, or all are false.
    """
    random = builder.random
    if not builder.add_points_or_intervals(3):
        return
    atoms: list[Formula] = [builder.statement(1, EVEN_ODDS) for _ in range(2)]

    def formula(depth: int) -> Formula:
        if not depth:
            return random.pick([*atoms, *atoms, Not(atoms[0])])
        parts = tuple(
            formula(random.between(0, depth - 1)) for _ in range(random.pick((2, 3, 3, 4)))
        )
        ways: list[Formula] = [OneOf(parts), OneOf(parts), AnyOf(parts), AllOf(parts)]
        return random.pick([*ways, Iff(*parts[:2]), Implies(*parts[:2]), Not(OneOf(parts))])

    if random.chance(50):
        builder.add(formula(random.between(1, 3)), ROOT)
    else:
        # Each disjunct gets a label, so the I-L-Sets show the truth table of every one.
        builder.add(AnyOf(tuple(formula(random.pick((1, 1, 2))) for _ in range(5))), ROOT)

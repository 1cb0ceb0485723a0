"""Kinds of network in which logic decides."""

from ltcn_properties.generation.draft import Draft
from ltcn_properties.generation.shapes import sprinkle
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


def islands(draft: Draft) -> None:
    """Separate pairs of points that nothing but logic ties together."""
    dice, pairs, groups = draft.dice, [], []
    home = draft.some_context()
    for _ in range(dice.between(2, 6 if draft.large else 3)):
        if len(points := draft.add_points(2)) == 2:
            pairs.append((points[0], points[1]))
            formula = draft.distance(pairs[-1], draft.width(dice.pick((2, 2, 2, 3))), misses=0)
            groups.append(draft.add(formula, ROOT))
    groups = [labels for labels in groups if labels]
    for _ in range(dice.between(1, 3) if "logic" in draft.features and len(groups) > 1 else 0):
        first, *others = dice.some(groups, dice.between(2, len(groups)))
        given = [dice.pick(labels) for labels in others]
        if not draft.plain and dice.chance(25):
            draft.add(Implies(Holds(given[0]), Holds(dice.pick(first))), home)
        else:
            # Forbidding some labels with every label of a constraint forbids them outright.
            for label in first if dice.chance(60) else first[:1]:
                draft.add(Forbid((*given, label)), home)
        if dice.chance(50):
            said = draft.problem(draft.constraints).statements()
            for label in given:
                draft.add(said[label], home)
    for _ in range(dice.between(0, 2) if pairs else 0):
        source, target = dice.pick(pairs)
        near = draft.ruler.around(dice.pick(draft.planted(source, target)))
        draft.add(Distance(source, target, (near,)), home)


def deep_logic(draft: Draft) -> None:
    """One or two statements inside many connectives, each of which passes it on or negates it."""
    dice = draft.dice
    draft.add_points(dice.between(2, 3))
    for _ in range(dice.between(1, 2) if draft.worlds[0] else 0):
        formula = draft.atom(ROOT)
        draft.add(draft.wrapped(formula, dice.between(3, 18 if draft.large else 6)), ROOT)
    sprinkle(draft, dice.between(0, 2))


def truth_table(draft: Draft) -> None:
    """Connectives over just two statements, so that all their parts are often true, or false."""
    dice = draft.dice
    if not draft.add_points(3):
        return
    atoms: list[Formula] = [draft.distance(draft.pair(), 1, misses=45) for _ in range(2)]

    def formula(depth: int) -> Formula:
        if not depth:
            return dice.pick([*atoms, *atoms, Not(atoms[0])])
        parts = tuple(formula(dice.between(0, depth - 1)) for _ in range(dice.pick((2, 3, 3, 4))))
        ways: list[Formula] = [OneOf(parts), OneOf(parts), AnyOf(parts), AllOf(parts)]
        return dice.pick([*ways, Iff(*parts[:2]), Implies(*parts[:2]), Not(OneOf(parts))])

    if dice.chance(50):
        draft.add(formula(dice.between(1, 3)), ROOT)
    else:
        # Each disjunct gets a label, so the I-L-Sets show the truth table of every one.
        draft.add(AnyOf(tuple(formula(dice.pick((1, 1, 2))) for _ in range(5))), ROOT)

"""Names that trip an implementation which reads more into them than it should."""

from dataclasses import replace

from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import renamed
from ltcn_properties.generation.random_source import RandomSource
from ltcn_ref.model import ROOT

AWKWARD_NAMES = (
    *("10", "9", "a", "A", "a b", "é", "T0"),
    *("x-y", "and", "__proto__", "a.b", "0", "时", "t1_"),
)
"""They sort oddly, look like one another, or mean something to a language or a format."""
LONG_PREFIX = "names_that_differ_only_after_more_than_sixty_four_characters_of_them_"


def oddly_named(case: Case, random: RandomSource) -> Case:
    """The case with other names for everything, and its points in another order."""
    problem = case.problem
    things = [*problem.points, *problem.intervals]
    names = dict(zip(things, random.some(AWKWARD_NAMES, len(things)), strict=False))
    prefix = LONG_PREFIX if random.chance(35) else ""
    if prefix:
        names = {thing: prefix + thing for thing in things}
    labels = list(problem.statements())
    # Default-looking names out of order catch a reader that numbers the labels itself.
    others = random.shuffled(labels) if random.chance(50) else [f"{prefix}{k}'" for k in labels]
    contexts = {c.name: f"{prefix}case {c.name[1:]}" for c in problem.contexts if c.name != ROOT}
    if set(names.values()) & (set(things) - set(names)):
        names = {}
    case = renamed(case, names, dict(zip(labels, others, strict=True)), contexts)
    named = (replace(c, name=f"c{k}") for k, c in enumerate(case.problem.constraints))
    points = tuple(random.shuffled(case.problem.points))
    return case._replace(problem=replace(case.problem, points=points, constraints=tuple(named)))

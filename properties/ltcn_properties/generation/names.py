"""Renames the parts of a case, to show faults in how names are stored or compared."""

from dataclasses import replace

from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import renamed
from ltcn_properties.generation.random_source import RandomSource
from ltcn_ref.model import ROOT

AWKWARD_NAMES = (
    *("10", "9", "a", "A", "a b", "é", "T0"),
    *("x-y", "and", "__proto__", "a.b", "0", "时", "t1_"),
)
"""Names that sort oddly, look like one another, or mean something to a language or a format."""
LONG_PREFIX = "names_that_differ_only_after_more_than_sixty_four_characters_of_them_"

# Within a group, names are easily taken for one another, for the root, or for parts of a path.
_SIMILAR_CONTEXT_NAMES = (
    ("plan", "Plan", "PLAN", "plan ", " plan", "plans", "pla"),
    ("a b", "a_b", "a-b", "a.b", "a/b", "a,b", "a:b", "ab", "a", "b"),
    ("1", "01", "001", "0", "00", "10", "1.0", "-1"),
    ("w0", "W00", "W", "W0.1", "W01", "root", "W0 "),
    ("constructor", "__proto__", "null", "None", "default", "parent", "é", "e\u0301", "时", "间"),
)


def oddly_named(case: Case, random: RandomSource) -> Case:
    """Return the case with unusual names for everything, and its points in another order."""
    problem = case.problem
    things = [*problem.points, *problem.intervals]
    names = dict(zip(things, random.some(AWKWARD_NAMES, len(things)), strict=False))
    prefix = LONG_PREFIX if random.chance(35) else ""
    if prefix:
        names = {thing: prefix + thing for thing in things}
    labels = list(problem.statements())
    # Default-looking names out of order catch a reader that numbers the labels itself.
    others = random.shuffled(labels) if random.chance(50) else [f"{prefix}{k}'" for k in labels]
    if set(names.values()) & (set(things) - set(names)):
        names = {}
    case = renamed(case, names, dict(zip(labels, others, strict=True)), {})
    if problem.contexts:
        case = with_odd_context_names(case, random)
    named = (replace(c, name=f"c{k}") for k, c in enumerate(case.problem.constraints))
    points = tuple(random.shuffled(case.problem.points))
    return case._replace(problem=replace(case.problem, points=points, constraints=tuple(named)))


def with_odd_context_names(case: Case, random: RandomSource) -> Case:
    """Return the case with context names that look alike, or that suggest another tree."""
    problem = case.problem
    old = [context.name for context in problem.contexts if context.name != ROOT]
    # The paper would call the children of W1 "W11" and "W12". Here such names mean nothing.
    numbered = [f"W{number}" for number in (1, 11, 12, 2, 21, 111, 10, 112, 22, 121)]
    groups = [
        *_SIMILAR_CONTEXT_NAMES,
        numbered,
        numbered,
        [LONG_PREFIX + name for name in old],
        [*problem.points, *problem.intervals, *problem.statements()],
    ]
    wanted = random.pick(groups)
    # If the group is too short, the other contexts get names that are sure to be new.
    names = dict.fromkeys([*wanted, *(f"case {number}" for number in range(len(old)))])
    new = random.shuffled([name for name in names if name != ROOT][: len(old)])
    return renamed(case, {}, {}, dict(zip(old, new, strict=True)))

"""Describing a network for the summary of a run: how large it is, and what makes it hard."""

import hashlib
from typing import NamedTuple

from ltcn_oracle.truth import Truth
from ltcn_properties.cases import Case
from ltcn_ref import dumps
from ltcn_ref.model import Problem, Question

INCONSISTENT = "inconsistent"
ACROSS_TWO = "an I-L-Set across two constraints"
ACROSS_THREE = "an I-L-Set across three constraints"
FOUR_WAYS = "a choice of four or more ways"
THREE_DEEP = "three or more levels below the root"
NESTED_COMPLETE = "a complete context inside a complete one"
SIBLING_CHOICES = "choices in sibling contexts"


class Traits(NamedTuple):
    """What the summary counts of one network."""

    points: int
    choices: int
    """The number of its constraints that have labels."""
    kinds: frozenset[str]
    """Its `Case.kinds`, and those of the names above that are true of it."""

    @staticmethod
    def of(case: Case) -> "Traits":
        """Return the traits that can be read off a case's problem without solving it."""
        problem = case.problem
        widths = [len(one.labels) for one in problem.constraints if one.labels]
        kinds = Case(problem, Question(())).kinds() | _kinds_of_tree(problem)
        if any(width >= 4 for width in widths):
            kinds |= {FOUR_WAYS}
        return Traits(len(problem.all_points), len(widths), kinds)


def _kinds_of_tree(problem: Problem) -> set[str]:
    tree, kinds = problem.tree, set()
    if any(len(tree.path(name)) > 3 for name in tree.contexts):
        kinds.add(THREE_DEEP)
    # To be complete makes no difference to a context without children.
    complete = {name for name, one in tree.contexts.items() if one.complete and tree.children[name]}
    if any(complete.intersection(tree.children[name]) for name in complete):
        kinds.add(NESTED_COMPLETE)
    with_choices = {one.context for one in problem.constraints if one.labels}
    if any(len(with_choices.intersection(family)) > 1 for family in tree.children.values()):
        kinds.add(SIBLING_CHOICES)
    return kinds


def hardness(truth: Truth) -> set[str]:
    """Return which of `INCONSISTENT`, `ACROSS_TWO` and `ACROSS_THREE` z3's I-L-Sets show."""
    if truth.il_sets == ((),):
        return {INCONSISTENT}
    constraints = enumerate(truth.problem.constraints)
    owner = {label: index for index, one in constraints for label in one.labels}
    span = max((len({owner[label] for label in one}) for one in truth.il_sets), default=0)
    return {kind for kind, least in ((ACROSS_TWO, 2), (ACROSS_THREE, 3)) if span >= least}


def digest(case: Case) -> bytes:
    """Return a short key for a case's network, so that one that is drawn twice counts once."""
    return hashlib.blake2b(dumps(case.problem).encode(), digest_size=8).digest()

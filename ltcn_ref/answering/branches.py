"""The branches of a context: the contexts whose solutions together are its solutions.

A complete context with children has exactly the solutions of its children (section 7.2). Replacing
each such context by its children, again and again, leaves its *branches*. The solutions of a branch
are simply those of its own and its ancestors' constraints.
"""

from collections.abc import Iterable
from functools import reduce

from ltcn_ref.algebra import ILSets
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.model import Constraint, Problem
from ltcn_ref.model.contexts import ContextTree


def branches_of(tree: ContextTree, context: str) -> list[str]:
    """Return the branches of a context: itself, unless it is complete and has children.

    They are worked out for each question and never stored, so a child can still be added or
    withdrawn.
    """
    found, pending = [], [context]
    while pending:
        current = pending.pop()
        if tree.contexts[current].complete and tree.children[current]:
            pending += reversed(tree.children[current])
        else:
            found.append(current)
    return found


def constraints_in(problem: Problem, context: str) -> list[Constraint]:
    """Return a context's own constraints and its ancestors', in reading order."""
    path = set(problem.tree.path(context))
    return [constraint for constraint in problem.constraints if constraint.context in path]


def in_every_branch(each: Iterable[ILSets]) -> ILSets:
    """Return the minimal label sets that are inconsistent in every branch.

    With no branch, every set is inconsistent, so the result is the empty set alone.
    """

    def in_both(first: ILSets, second: ILSets) -> ILSets:
        return ILSets.of(a | b for a in first for b in second)

    first, *others = list(each) or [ILSets.of([COMMON])]
    return reduce(in_both, others, first)

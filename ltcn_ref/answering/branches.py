"""A context as its branches: the sets of constraints whose solutions together are its own."""

from collections.abc import Iterable
from functools import reduce

from ltcn_ref.algebra import ILSets
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.model import Constraint, Problem
from ltcn_ref.model.contexts import ContextTree


def alternatives(tree: ContextTree, context: str) -> list[str]:
    """The contexts whose solutions together are this one's (section 7.2).

    That is the context itself, unless it is a complete partition. The union is taken when a
    question is asked and is never stored, so a child can still be added or withdrawn.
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
    """A context's own constraints and its ancestors', in reading order."""
    path = set(problem.tree.path(context))
    return [constraint for constraint in problem.constraints if constraint.context in path]


def in_every_branch(each: Iterable[ILSets]) -> ILSets:
    """The sets that are inconsistent in all of several branches. In none at all, every set is."""

    def in_both(first: ILSets, second: ILSets) -> ILSets:
        return ILSets.of(a | b for a in first for b in second)

    first, *others = list(each) or [ILSets.of([COMMON])]
    return reduce(in_both, others, first)

"""Variants of the paper's algorithm. A change is a subclass that overrides one of its steps."""

from collections.abc import Callable
from typing import TypeAlias, cast

from ltcn_printed.context_figures import PrintedContextTCN
from ltcn_printed.figures import PrintedTCN
from ltcn_ref.model import Problem

Figures: TypeAlias = Callable[[Problem], PrintedTCN]
"""A variant of the algorithm, as a function that returns the empty network for a problem."""


def figures_with(*changes: type[PrintedTCN]) -> Figures:
    """Return the algorithm with these changes.

    It runs section 7's figures on a problem that has contexts, and section 4's on any other.
    """

    of_section_4 = [one for one in changes if not issubclass(one, PrintedContextTCN)]
    flat = type("ChangedTCN", (*of_section_4, PrintedTCN), {})
    nested = type("ChangedContextTCN", (*changes, PrintedContextTCN), {})

    def empty_network(problem: Problem) -> PrintedTCN:
        points = problem.all_points
        return cast(PrintedTCN, nested(points, problem.tree) if problem.contexts else flat(points))

    return empty_network

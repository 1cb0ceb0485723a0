"""The figures with some of their steps changed. A change is a subclass that overrides a step."""

from collections.abc import Callable
from typing import TypeAlias, cast

from ltcn_printed.context_figures import PrintedContextTCN
from ltcn_printed.figures import PrintedTCN
from ltcn_ref.model import Problem

Figures: TypeAlias = Callable[[Problem], PrintedTCN]
"""A version of the figures: it makes the empty network for a problem."""


def figures_with(*changes: type[PrintedTCN]) -> Figures:
    """Section 7's figures if there are contexts, and otherwise section 4's, with these changes."""

    of_section_4 = [one for one in changes if not issubclass(one, PrintedContextTCN)]
    flat = type("ChangedTCN", (*of_section_4, PrintedTCN), {})
    nested = type("ChangedContextTCN", (*changes, PrintedContextTCN), {})

    def empty_network(problem: Problem) -> PrintedTCN:
        points = problem.all_points
        return cast(PrintedTCN, nested(points, problem.tree) if problem.contexts else flat(points))

    return empty_network

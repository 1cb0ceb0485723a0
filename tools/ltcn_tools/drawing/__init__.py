"""Pictures of a problem. Floats appear here only as positions on the page.

Start at `draw`. `scenes` works out what each view shows, as plain data. `graph` and `timeline` draw
that on a matplotlib `page`, which needs the extra `draw`. `dot` writes it for Graphviz instead.
"""

from typing import TYPE_CHECKING

from ltcn_ref.model import ROOT, InputError, Problem
from ltcn_tools.drawing.scenes import Graph, Scene, scene_of

if TYPE_CHECKING:
    from ltcn_tools.drawing.page import Picture

__all__ = ["draw"]


def draw(problem: Problem, view: str = "network", *, context: str = ROOT) -> "Picture":
    """Return a matplotlib figure of the `network`, `inputs`, `timeline` or `contexts`.

    It shows in Jupyter, and `savefig` writes it to a file. An inconsistent problem has no network
    and no time line, and raises `Unsupported` for those.
    """
    return picture_of(scene_of(problem, view, context))


def picture_of(scene: Scene) -> "Picture":
    """Return the matplotlib figure of a scene."""
    try:
        if isinstance(scene, Graph):
            from ltcn_tools.drawing import graph

            return graph.draw(scene).finished()
        from ltcn_tools.drawing import timeline

        return timeline.draw(scene).finished()
    except ImportError as error:
        cause = f"pictures need {error.name}: install ltcn-ref with its extra 'draw'"
        raise InputError(cause) from None

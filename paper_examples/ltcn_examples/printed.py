"""The engine `printed`, and its greeting. The algorithm itself is in `ltcn_printed`."""

from ltcn_printed import answer
from ltcn_properties.capabilities import Capabilities
from ltcn_ref.model.questions import FEATURES

__all__ = ["CAPABILITIES", "answer"]

CAPABILITIES = Capabilities(
    asks=("consistent", "network", "il_sets", "labeled", "accepted"),
    features=set(FEATURES) - {"allen"},
    plain=True,
    only=("distinct_ends",),
    follows_paper=True,
    # The figures try every pair of elements. Within these limits a reply takes about a second.
    max_points=8,
    max_constraints=16,
    max_labels=12,
)

"""What an implementation may be sent, and what its replies promise.

Start at `greeting`. `restrictions` has the entries of `only`, two of which rest on
`relation_classes`, and `paper_promises` says what a follower of the paper is held to.
"""

from ltcn_properties.capabilities.greeting import STEPS, Capabilities, magnitude

__all__ = ["STEPS", "Capabilities", "magnitude"]

"""What an implementation may be sent, and what its replies promise.

Start at `greeting`. `restrictions` has the entries of `only`, two of which use `relation_classes`.
`paper_promises` says what is required of a reasoner that declares `follows_paper`.
"""

from ltcn_properties.capabilities.greeting import STEPS, Capabilities, magnitude

__all__ = ["STEPS", "Capabilities", "magnitude"]

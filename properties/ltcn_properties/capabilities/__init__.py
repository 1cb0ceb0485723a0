"""What an implementation may be sent, and what its replies promise.

Start at `greeting`, the message in which an implementation declares these. `restrictions` has the
entries of its key `only`, two of which use `relation_classes`.
`paper_promises` says what is required of a reasoner that declares `follows_paper`.
"""

from ltcn_properties.capabilities.greeting import STEPS, Capabilities, magnitude

__all__ = ["STEPS", "Capabilities", "magnitude"]

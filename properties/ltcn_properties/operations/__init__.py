"""Checking someone's own labeled algebra, operation by operation.

Start with `laws`, which says what each operation must give. `operands` is what it is given,
`wrapping` calls it, and `checking` runs a law on the cases of `generating` and shrinks a failure.
`exporting` writes the same cases for other languages, with the results of `reference`.
"""

from ltcn_properties.operations.wrapping import Operations

__all__ = ["Operations"]

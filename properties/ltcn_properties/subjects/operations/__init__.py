"""The operations of a labeled algebra as the laws call them: the reference's, or someone's own.

`operands` is what an operation is given, and `drawing` makes them. `reference` and `wrapping` call
it, and `judging` holds its result to its `meaning`. `exporting` serves other languages.
"""

"""The stated limits on input. Anything past them is refused before work starts."""

MAX_FILE_BYTES = 32 * 2**20
MAX_POINTS = 100_000
"""Interval ends included."""
MAX_CONTEXTS = 10_000
MAX_NESTING = 150
"""Formulas inside formulas."""
MAX_FORMULAS = 2_000_000
"""Formulas in one problem, inner ones included, each counted as often as it is used."""
MAX_DIGITS = 1_000
"""In the numerator or the denominator of a number."""
MAX_PAIRS = 2_000_000
"""Pairs of points in an answer that lists them all: about 2,000 points."""
MAX_FILE_POINTS = 1_000_000
"""In all the problems of one file together."""
MAX_PARENTHESES = 100_000
"""The depth of an SMT-LIB term, where a chain of `and`, `or` or `let` is not counted as nesting."""

"""The stated limits on input. Anything past them is refused before work starts."""

MAX_FILE_BYTES = 64 * 2**20
"""Room for 100,000 points with several constraints each, in JSON or XML."""
MAX_POINTS = 250_000
"""Points in a problem, interval ends included: room for 100,000 activities and their milestones."""
MAX_CONTEXTS = 10_000
MAX_NESTING = 150
"""The depth of formulas inside formulas."""
TOO_DEEP = f"formulas may be nested at most {MAX_NESTING} deep"
MAX_FORMULAS = 2_000_000
"""Formulas in one problem, inner ones included, each counted as often as it is used."""
MAX_DIGITS = 1_000
"""Digits in the numerator or the denominator of a number."""
MAX_PAIRS = 2_000_000
"""Pairs of points in an answer that lists them all: about 2,000 points."""
MAX_FILE_POINTS = 1_000_000
"""Points in all the problems of one file together."""
MAX_PARENTHESES = 100_000
"""The depth of an SMT-LIB term, where a chain of `and`, `or` or `let` is not counted as nesting."""

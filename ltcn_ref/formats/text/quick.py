"""A fast path, by regular expressions, for the commonest lines of large `.ltcn` files.

On a file of single ranges it is about ten times as fast as the grammar, which defines the format.
It reads a line exactly as the grammar does, and leaves any unusual or faulty line to the grammar.
"""

import re
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from ltcn_ref.formats.spellings import CACHED_SPELLINGS, compared, end_of_range, relation
from ltcn_ref.formats.text.words import DATE_OR_FRACTION, KEYWORDS, WORD
from ltcn_ref.model import Allen, Constraint, Distance, Formula, InputError, Range
from ltcn_ref.model.numbers import exact


class Declaration(NamedTuple):
    """A parsed line such as `points a, b`. `key` is the field of `Problem` that it adds to."""

    key: str
    values: tuple[Any, ...]
    line: int | None = None


Statement: TypeAlias = Constraint | Declaration

_UNRESERVED = rf"(?!(?i:{KEYWORDS})(?![\w.'])){WORD}"
_NAME = rf'(?:{_UNRESERVED}|"[\w .:-]+")'
# Leading zeros and fractions that may be dates are left to the grammar, which refuses some.
_NUMBER = rf"-?(?!0[0-9]|{DATE_OR_FRACTION})[0-9]+(?:[./][0-9]+)?"
_END = rf"(?:{_NUMBER}|-?inf)"
_COMPARISON = r"(?:[<>!]=|[<>=])"
# The possessive `*+` prevents backtracking over a long run of blanks.
_CONSTRAINT = re.compile(
    rf"""\s*+ (?: (?=[^:]*+:) (?P<name>{_NAME}) \s*+ : \s*+ )?
    (?P<text>
        (?P<left>{_NAME}) \s*+
        (?: - \s*+ (?P<source>{_NAME}) \s*+
            (?P<values> in \s*+ [\[(] \s*+ {_END} (?:\s*+,\s*+|\s++) {_END} \s*+ [\])]
                      | {_COMPARISON} \s*+ {_NUMBER} )
          | (?P<between> {_COMPARISON} | \{{ [a-z_, ]*+ \}} | {_UNRESERVED} )
            \s*+ (?P<right>{_NAME})
        )
    ) \s*+ (?: (?<![\w.']) \#.* )?""",
    re.VERBOSE,
)
_DECLARATION = re.compile(rf"(points|intervals) ++({_NAME}(?:(?:, *+| ++){_NAME})*+)\s*+")
_NAMES = re.compile(_NAME)
_RELATION_LIST = re.compile(r"\{ *+(?:[a-z_]++ *+,? *+)*+\}")


def quick_statement(line: str, number: int) -> Statement | None:
    """Parse a declaration of names, a single bound or range, or relations. Else return `None`."""
    if found := _CONSTRAINT.fullmatch(line):
        name, text, left, source, values, between, right = found.groups()
        try:
            if source:
                formula: Formula = Distance(source.strip('"'), left.strip('"'), _ranges(values))
            elif between[0] in "<>=!":
                formula = Distance(right.strip('"'), left.strip('"'), _ranges(between + "0"))
            else:
                formula = Allen(left.strip('"'), right.strip('"'), _relations(between))
        except InputError:
            return None
        return Constraint(formula, name=name and name.strip('"'), line=number, text=text)
    if found := _DECLARATION.fullmatch(line):
        names = tuple(name.strip('"') for name in _NAMES.findall(found[2]))
        return Declaration(found[1], names, number)
    return None


@lru_cache(maxsize=CACHED_SPELLINGS)
def _ranges(text: str) -> tuple[Range, ...]:
    """Return the ranges that `in [1, 2)` or `<= 5` allows."""
    if not text.startswith("in"):
        number = text.lstrip("<>=!")
        return compared(text.removesuffix(number), exact(number))
    written = text.removeprefix("in").lstrip()
    low, high = written[1:-1].replace(",", " ").split()
    lower, upper = end_of_range(low, upper=False), end_of_range(high, upper=True)
    return (Range(lower, upper, written[0] == "(", written[-1] == ")"),)


@lru_cache(maxsize=CACHED_SPELLINGS)
def _relations(text: str) -> tuple[str, ...]:
    """Return the relations of `{b, m}` or `before`."""
    words = re.findall("[a-z_]+", text) if _RELATION_LIST.fullmatch(text) else [text]
    return tuple(map(relation, words))

"""Parsers that several formats share: for relations, bounds, comparisons, counts and lines."""

from collections.abc import Iterator

from ltcn_ref.model import RELATIONS, InputError, Number, Range
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.numbers import exact

RELATION_WORDS = {
    "b": "before",
    "bi": "after",
    "m": "meets",
    "mi": "met_by",
    "o": "overlaps",
    "oi": "overlapped_by",
    "s": "starts",
    "si": "started_by",
    "d": "during",
    "di": "contains",
    "f": "finishes",
    "fi": "finished_by",
    "e": "equals",
}
_RELATIONS = (
    {short: short for short in RELATIONS}
    | {word: short for short, word in RELATION_WORDS.items()}
    | {"a": "bi", "aft": "bi", "bef": "b", "eq": "e", "equal": "e", "<": "b", ">": "bi", "=": "e"}
)
_SPATIAL = (
    dict.fromkeys(("DC", "EC", "PO", "TPP", "NTPP", "TPPI", "NTPPI"), "RCC8")
    | dict.fromkeys(("DR", "PP", "PPI", "PPC"), "RCC5")
    | dict.fromkeys(("N", "NE", "NW", "SE", "SW", "W"), "cardinal directions")
)
MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<=", "=": "=", "!=": "!="}
"""The comparison that says the same with its sides exchanged."""
CACHED_SPELLINGS = 4096
"""Large files repeat their bounds and relations, so readers cache this many."""
_MINUS = str.maketrans("−–", "--")


def relation(word: str) -> str:
    """Return the short name of a relation: `b` for `before`, `B` or GQR's `<`."""
    found = _RELATIONS.get(word.casefold())
    if found is None and word.upper() in _SPATIAL:
        raise InputError(
            f"{quoted(word)} is a relation of a spatial calculus ({_SPATIAL[word.upper()]}), and "
            "only Allen's relations in time are read"
        )
    if found is None:
        # A word of one or two letters resembles too many short names for a suggestion.
        hint = near_miss(word, _RELATIONS) if len(word) > 2 else ""
        hint = hint or f"; Allen's are {' '.join(RELATIONS)}"
        raise InputError(f"{quoted(word)} is not a relation{hint}")
    return found


def end_of_range(word: str, *, upper: bool) -> Number | None:
    """Return the number at one end of a range, or `None` for the infinity on that side."""
    if word.isascii() and word[-1:].isdigit():
        return exact(word)
    word = word.translate(_MINUS)
    if word.lstrip("+-").casefold() not in ("inf", "infinity", "∞"):
        return exact(word)
    if word.startswith("-") == upper:
        side, right = ("upper", "inf") if upper else ("lower", "-inf")
        raise InputError(f"the {side} end cannot be {word}; did you mean {right}?")
    return None


def compared(operator: str, number: Number) -> tuple[Range, ...]:
    """Return the ranges of the values x for which `x operator number` holds."""
    if operator == "!=":
        return compared("<", number) + compared(">", number)
    lower = None if operator in ("<", "<=") else number
    upper = None if operator in (">", ">=") else number
    return (Range(lower, upper, operator == ">", operator == "<"),)


def count(word: str, what: str, most: int) -> int:
    """Parse a count or an index from 0 to `most`. `what` names it in the error."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"expected {what}, not {quoted(word)}")
    if len(word) > 20 or int(word) > most:
        raise InputError(f"{what} is {quoted(word)[1:-1]}, and can be at most {most:,}")
    return int(word)


def filled_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield each line that is neither blank nor a `#` comment, stripped, with its number."""
    lines = text.split("\n")
    for number, line in enumerate(paced(lines, "reading line", len(lines)), 1):
        if (line := line.strip()) and not line.startswith("#"):
            yield number, line


class Lines(Iterator[str]):
    """An iterator over `filled_lines`. In a `with` block, an error gets the line last read."""

    def __init__(self, text: str) -> None:
        self._lines = filled_lines(text)
        self.number = 0

    def __next__(self) -> str:
        self.number, line = next(self._lines)
        return line

    def __enter__(self) -> "Lines":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        if isinstance(error, InputError):
            raise InputError(error.cause, line=error.line or self.number) from None

"""Advice for a line of `.ltcn` that cannot be read: what was likely meant, and how to write it."""

import re

from ltcn_ref.formats.text.words import code_of
from ltcn_ref.model.errors import near_miss

_DECLARATIONS = ("time", "origin", "points", "intervals", "context", "forbid")
_COMPARISON = r"[<>=≤≥≠]=?"
_NAME = r"(?<![\w.])[^\W\d][\w.']*"
_NUMBER = r"(?<![\w.])\d[\d.]*"
_UNITS = "ms|s|secs?|seconds?|m|mins?|minutes?|h|hrs?|hours?|d|days?|w|weeks?|months?|y|years?"
_MONTHS = (
    "jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?"
    "|nov(ember)?|dec(ember)?"
)
# Patterns are tried on this much of a line, so that a vast one is still refused quickly.
_LOOKED_AT = 500

# Each piece of advice, with the patterns that call for it. The first that matches is given.
_ADVICE = {
    "the file holds a terminal's colour codes": [r"\x1b"],
    "this looks like XML, of which TimeML (.tml) and GraphML (.stn) are read": [r"^\s*<[?!\w]"],
    "this looks like JSON, which is read with --from json": [r'^\s*[{\[]\s*(["{]|$)'],
    "this looks like SMT-LIB, which is read with --from smt2": [r"^\s*\((set|declare)-"],
    "a comment starts with #": [r"//|/\*", r"^\s*(--|%|;)", r"\s(--|%)\s"],
    "dates are not read: write a number of days from a point, as in a - T0 <= 30": [
        r"\b\d{4}([-/.])\d\d?\1\d\d?(?!\d)",
        r"\b\d\d?([-/.])\d\d?\1(\d\d){1,2}\b",
        r"\b(19|20)\d\d-(0[1-9]|1[0-2])\b",
        rf"\d\s+({_MONTHS})\b|\b({_MONTHS})\s+\d",
    ],
    "times of day are not read: write a number of minutes, as in a - T0 <= 510 for 08:30": [
        r"(?<![\w.])\d\d?(:\d\d\b|h\d\d\b|\s*[ap]m\b)"
    ],
    "write a range in brackets, with a comma, as in b - a in [10, 20]": [
        rf"{_NUMBER}\s*(\.\.|…|\bto\b|;)\s*-?\d",
        r"\bbetween\b",
        r"(\bin|[=\[(])\s*\d+[-–]\d+\s*([\])]|$)",
        rf"{_COMPARISON}\s*[\[(]\s*-?\d.*,",
        r"\bin\s+-?\d",
    ],
    "write a declaration without ':', '=' or brackets, as in points a, b": [
        r"^\s*(ltcn|time|origin|points?|intervals?|context)\s*[:=]",
        r"^\s*(points?|intervals?)\s*[{\[(]",
    ],
    "a statement ends with its line: leave out the ';', and write one statement to a line": [
        r"^(?!.*\bby\b).*;",
        r";\s*$",
    ],
    "a statement ends with its line, without a full stop or a comma": [r"([\])}]\.|,)\s*$"],
    "numbers have no unit: use one throughout, and leave it out": [
        rf"{_NUMBER}\s*({_UNITS})\b",
        r"[\[(,]\s*PT?\d+[YMWDHS]\b",
    ],
    "write one(…, …) for an exclusive or": [r"\bxor\b"],
    "the paper's ∨ is exclusive: write one(…, …) for that, or 'or'": ["∨"],
    "write 'and', 'or' and 'not' as words": [r"&|\|\||!(?!=)"],
    "write 'iff'": ["<->|<=>|↔"],
    "the comparisons are < <= = != >= >": [r"=<|<>|=>\s*-?\d"],
    "write an implication as if … then …": [r"->|=>|→|\bimplies\b"],
    "'not' goes first, as in not A during B": [r"(^|:)\s*(?!if\b|not\b)\w+\s+not\s"],
    "a relation is one word, as in met_by": [r"\b(met|overlapped|started|finished)[ -]by\b"],
    "a duration is written A.end - A.start": [r"\.(duration|length)\b|\b(duration|length)\("],
    "the ends of an interval are written A.start and A.end": [r"\b(start|end)\("],
    "join the ranges of one distance with |": [r"[\])]\s*or\s*[\[(]\s*[-\d]"],
    "bound both sides, as in -5 <= b - a <= 5": [r"\babs\(", r"\|\s*[^\W\d].*\|"],
    "a distance is written without brackets": [
        rf"\([^(),<>=]*-[^(),<>=]*\)\s*({_COMPARISON}|in\b)"
    ],
    "points cannot be multiplied or divided": [rf"[*×]|{_NAME}\s*/"],
    "a quoted name goes in double quotes": [r"(?<![\w.'])'[^']*'"],
    "write decimals with a point, not a comma, and no thousands separators": [
        r"\d,\d(?![^\[(]*[\])])"
    ],
    "a name with a hyphen goes in double quotes": [
        rf"{_NAME}[^\W\d][-–]\w",
        rf"{_NAME}[-–][^\W\d]{{2}}",
        rf"{_NAME}[-–]\d+\s+(-|[^\W\d])",
    ],
    "compare with a finite number, or give a range": [rf"{_COMPARISON}\s*[-−]?∞"],
    "a name that starts with a digit goes in double quotes": [
        r"(^|:)\s*\d+\s*(-|\{|[^\W\d])",
        r"(?<![\w.])\d+(?!e[-+]?\d)[^\W\d]",
        r"^\s*(points?|intervals?|origin)\b.*\s\d",
        r"(\}|\bbefore|\bafter|\bmeets|\bduring)\s*\d",
    ],
}


def advice_on_line(line: str) -> str:
    """Return advice to append to an error if the line uses another notation, or no text."""
    code = code_of(line[:_LOOKED_AT])
    if re.search(rf"{_NAME}$", code) and line[len(code) :].startswith("#"):
        return "; the # in this word starts a comment: a name with # goes in double quotes"
    for advice, patterns in _ADVICE.items():
        if any(re.search(pattern, code, re.IGNORECASE) for pattern in patterns):
            return f"; {advice}"
    return ""


def advice_on_word(word: str, line: str, keywords: list[str]) -> str:
    """Return advice to append to an error about `word`, found where `keywords` were expected."""
    if word in ('"', "“") and line.count('"') % 2 + line.count("“") > line.count("”"):
        return "; this quote is never closed"
    if re.search(rf"\bas\s+\w+\s+{re.escape(word)}", line) and not near_miss(word, ["and", "iff"]):
        return "; a name with a space goes in double quotes"
    # One letter resembles every short keyword.
    misspelt = near_miss(word, keywords) if len(word) > 1 and word.isalpha() else ""
    return advice_on_line(line) or misspelt or misspelt_declaration(next(iter(line.split()), ""))


def misspelt_declaration(word: str) -> str:
    """Return a suggestion to append to an error if the word resembles a declaration's keyword."""
    return "" if word.casefold() in _DECLARATIONS else near_miss(word, _DECLARATIONS)

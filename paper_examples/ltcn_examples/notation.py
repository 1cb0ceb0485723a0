"""Parsing label sets, elements and ranges in the notation of the paper."""

import re

from ltcn_ref.algebra import Element, RangeSet
from ltcn_ref.algebra.labels import LabelSet, context_label
from ltcn_ref.formats.spellings import end_of_range
from ltcn_ref.model import Range

_ELEMENT = re.compile(r"([\[(])(\S+) ([^\s\])]+)([\])])(?:\{([^{}]*)\})?")
_TWO_LABEL_SETS = re.compile(r"([\[(]\S+ \S+[\])])(\{[^{}]*\}) ∨ ")


def labels(text: str) -> LabelSet:
    """Parse labels such as `R0 R1 W1`. A name that starts with W is a context's label."""
    names = set(text.split()) - {"R0", "W0"}
    return frozenset(context_label(name) if name[0] == "W" else name for name in names)


def label_sets(text: str) -> frozenset[LabelSet]:
    """Parse label sets such as `{R1 R2}, {R3 R4}`."""
    return frozenset(map(labels, re.findall(r"\{([^{}]*)\}", text)))


def elements(text: str) -> list[Element[Range]]:
    """Parse `[10 20]{R0 R1}, (30 ∞){R0 R2}`, or `∅`. `[0 0]{R1} ∨ {R2}` is two elements."""
    text = _TWO_LABEL_SETS.sub(r"\1\2, \1", text)
    if _ELEMENT.sub("", text).strip("{}, ∅"):
        raise ValueError(f"{text!r} is not a list of elements")
    return [
        Element(
            Range(
                end_of_range(low, upper=False), end_of_range(high, upper=True), a == "(", b == ")"
            ),
            labels(names),
        )
        for a, low, high, b, names in _ELEMENT.findall(text)
    ]


def values(text: str) -> RangeSet:
    """Parse ranges such as `[10 20], (30 ∞)`."""
    return RangeSet(element.value for element in elements(text))


def bare(value: object) -> str:
    """Return a constraint or a set of sets as text without its outer braces, or `∅` if empty."""
    return repr(value)[1:-1] or "∅"

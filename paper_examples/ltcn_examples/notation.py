"""Reading values as the paper prints them."""

import re

from ltcn_ref.algebra import Element, RangeSet
from ltcn_ref.algebra.labels import LabelSet, context_label
from ltcn_ref.formats.spellings import end_of_range
from ltcn_ref.model import Range

_ELEMENT = re.compile(r"([\[(])(\S+) ([^\s\])]+)([\])])(?:\{([^{}]*)\})?")
_TWO_LABEL_SETS = re.compile(r"([\[(]\S+ \S+[\])])(\{[^{}]*\}) ∨ ")


def labels(text: str) -> LabelSet:
    """`R0 R1 W1`. A name that starts with W is a context's."""
    names = set(text.split()) - {"R0", "W0"}
    return frozenset(context_label(name) if name[0] == "W" else name for name in names)


def label_sets(text: str) -> frozenset[LabelSet]:
    """`{R1 R2}, {R3 R4}`."""
    return frozenset(map(labels, re.findall(r"\{([^{}]*)\}", text)))


def elements(text: str) -> list[Element[Range]]:
    """`[10 20]{R0 R1}, (30 ∞){R0 R2}`, or `∅`. `[0 0]{R1} ∨ {R2}` is two elements."""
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
    """`[10 20], (30 ∞)`."""
    return RangeSet(element.value for element in elements(text))


def bare(value: object) -> str:
    """A constraint or a set of sets without its outer braces, or `∅` if it is empty."""
    return repr(value)[1:-1] or "∅"

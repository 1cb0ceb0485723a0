"""What each type of link says, as Allen's relations from its first end to its second."""

import re

from ltcn_ref.formats.spellings import RELATION_WORDS
from ltcn_ref.model import Allen, AllOf, Formula, InputError
from ltcn_ref.model.errors import near_miss, quoted

_OF_TIMEML = {
    "BEFORE": ("b",),
    "AFTER": ("bi",),
    "IBEFORE": ("m",),
    "IAFTER": ("mi",),
    "INCLUDES": ("di",),
    "IS_INCLUDED": ("d",),
    "BEGINS": ("s",),
    "BEGUN_BY": ("si",),
    "ENDS": ("f",),
    "ENDED_BY": ("fi",),
    "SIMULTANEOUS": ("e",),
    "IDENTITY": ("e",),
    # In TimeML an event is DURING a time if it lasts throughout it: this is not Allen's during.
    "DURING": ("e",),
    "DURING_INV": ("e",),
}
_SHARING_TIME = ("o", "oi", "s", "si", "d", "di", "f", "fi", "e")
_OF_DIALECTS = (
    {"OVERLAP": _SHARING_TIME, "EQUAL": ("e",)}
    | dict.fromkeys(
        ("BEFORE_OR_OVERLAP", "BEFORE_OVERLAP", "OVERLAP_BEFORE"), ("b", "m", *_SHARING_TIME)
    )
    | dict.fromkeys(("OVERLAP_OR_AFTER", "OVERLAP_AFTER"), ("bi", "mi", *_SHARING_TIME))
)
_OF_ALLEN = {word.upper(): (short,) for short, word in RELATION_WORDS.items()}
_RELATIONS = _OF_ALLEN | _OF_DIALECTS | _OF_TIMEML

LEFT_OUT = ("VAGUE", "NONE", "UNKNOWN", "MEASURE", "BEGINS_ON", "ENDS_ON")
"""The first four state no order. The last two mean different things in different corpora."""
UNLIKE_ALLEN = {
    "DURING": "DURING is read as equals, and not as Allen's during",
    "OVERLAP": "OVERLAP is read as sharing a stretch of time, and not as Allen's overlaps",
}
"""The note for a document that has a type with this word in it."""


def link_type(written: str) -> str:
    """A type in one spelling, however its words were joined."""
    return re.sub(r"[-/\s]+", "_", written.upper())


def related(left: str, relations: tuple[str, ...], right: str) -> Formula:
    """That one of the relations holds. Inside `all` they get no labels, which nobody wrote."""
    allen = Allen(left, right, relations)
    return allen if len(relations) == 1 else AllOf((allen,))


def relations_of(written: str, line: int) -> tuple[str, ...]:
    """The relations that a type allows."""
    if (kind := link_type(written)) in _RELATIONS:
        return _RELATIONS[kind]
    hint = near_miss(kind, _RELATIONS) or f"; those of TimeML are {', '.join(_OF_TIMEML)}"
    raise InputError(f"{quoted(written.upper())} is not a relType{hint}", line=line)

"""The Allen relations that each type of TimeML link allows from its source to its target."""

import re

from ltcn_ref.formats.spellings import RELATION_WORDS
from ltcn_ref.model import Allen, AllOf, Formula, InputError
from ltcn_ref.model.errors import near_miss, quoted

_OF_TIMEML = {
    "BEFORE": "b",
    "AFTER": "bi",
    "IBEFORE": "m",
    "IAFTER": "mi",
    "INCLUDES": "di",
    "IS_INCLUDED": "d",
    "BEGINS": "s",
    "BEGUN_BY": "si",
    "ENDS": "f",
    "ENDED_BY": "fi",
    "SIMULTANEOUS": "e",
    "IDENTITY": "e",
    # TimeML defines DURING as "throughout", as the TimeML checker CAVaT's verdicts assume.
    "DURING": "e",
    "DURING_INV": "e",
}
_SHARING_TIME = "o oi s si d di f fi e"
# Where corpora differ on a type, it allows every relation that any of them means.
_OF_DIALECTS = {
    "EQUAL": "e",
    "OVERLAP": _SHARING_TIME,
    "NOTED_ON": _SHARING_TIME,
    "BEFORE_OVERLAP": f"b m {_SHARING_TIME}",
    "OVERLAP_BEFORE": f"b m {_SHARING_TIME}",
    "AFTER_OVERLAP": f"bi mi {_SHARING_TIME}",
    "OVERLAP_AFTER": f"bi mi {_SHARING_TIME}",
    "CONTAINS_SUBEVENT": "si di fi e",
    # The source starts with the target, within it, or at its end; and likewise for its end.
    "BEGINS_ON": "mi oi s si d f e",
    "ENDS_ON": "m o s d f fi e",
    # The same, but it may be the target that starts or ends on the source.
    "BEGUN_ON": f"m mi {_SHARING_TIME}",
    "ENDED_ON": f"m mi {_SHARING_TIME}",
}
_OF_ALLEN = {word.upper(): short for short, word in RELATION_WORDS.items()}
_RELATIONS = _OF_ALLEN | _OF_DIALECTS | _OF_TIMEML

WITH_A_DATE = {"DURING": ("s", "d", "f", "e"), "DURING_INV": ("si", "di", "fi", "e")}
"""What these types allow if one end has a date. Corpora also use them for "on that date"."""
WITHOUT_ORDER = ("VAGUE", "NONE", "UNKNOWN", "MEASURE")
"""The types that allow every relation."""
UNLIKE_ALLEN = {
    "DURING": "DURING is read as equals, as TimeML defines it; with a date, also as lying within",
    "OVERLAP": "OVERLAP is read as sharing a stretch of time, and not as Allen's overlaps",
}
"""The note to give the user if a document has a type with this word in it."""


def link_type(written: str) -> str:
    """Return a type's standard spelling, without the cause in the RED corpus's `BEFORE/CAUSES`."""
    joined = re.sub(r"[-/\s]+", "_", written.upper()).replace("_OR_", "_")
    return re.sub(r"_(CAUSE|PRECONDITION)S?$", "", joined)


def relations_of(kind: str) -> tuple[str, ...]:
    """Return the relations that a type allows."""
    if kind not in _RELATIONS:
        hint = near_miss(kind, _RELATIONS) or f"; those of TimeML are {', '.join(_OF_TIMEML)}"
        raise InputError(f"{quoted(kind)} is not a relType{hint}")
    return tuple(_RELATIONS[kind].split())


def related(left: str, relations: tuple[str, ...], right: str) -> Formula:
    """Return a formula that says that one of the relations holds from `left` to `right`.

    Several relations are wrapped in `all`, so that they are not given labels.
    """
    allen = Allen(left, right, relations)
    return allen if len(relations) == 1 else AllOf((allen,))

"""The quick way to read a JSON file of one large problem: a constraint at a time, from the text.

On a file of single ranges it is 2.5 times as fast as parsing the whole, and needs a third less
memory. Whatever is in doubt here, or wrong, is left to that general way, which says why.
"""

import re
from dataclasses import replace
from itertools import repeat

from ltcn_ref.formats.json.problems import constraint_from_json, problem_from_json
from ltcn_ref.formats.json.syntax import children, exact_decoder, parse_json
from ltcn_ref.model import ROOT, Constraint, Distance, Problem, Range
from ltcn_ref.model.effort import paced

_SPACE = r"[ \t\n]*+"
_STRING = r'"([^"\\\x00-\x1f]*+)"'
_WHOLE = r"(-?(?:0|[1-9][0-9]{0,99}))"
# In these patterns, a blank stands for any space or none.
_SINGLE_RANGE = re.compile(
    (
        rf'\{{ "from" : {_STRING} , "to" : {_STRING} , "in" : \[ \{{ '
        rf'(?:"g([et])" : {_WHOLE} (?:, (?=")|(?=\}})))?(?:"l([et])" : {_WHOLE} )?\}} \] '
        rf'(?:, "context" : {_STRING} )?(?:, "name" : {_STRING} )?\}}'
    ).replace(" ", _SPACE)
)
_OPENING = re.compile(rf"\[{_SPACE}(?=\{{)")
_AFTER_ITEM = re.compile(rf"{_SPACE}(?:,{_SPACE}|(?P<closing>\]))")


def quick_problem(text: str) -> Problem | None:
    """The problem, if the text is just one, and is well formed."""
    try:
        start = text.index("{")
        if text[:start].strip():
            return None
        opening = next((at for key, at in children(text, start) if key == "constraints"), None)
        if opening is None:
            return None
        constraints, end = _constraints(text, opening)
        declarations = problem_from_json(parse_json(f"{text[:opening]}[]{text[end:]}"))
        return replace(declarations, constraints=constraints)
    except (ValueError, IndexError, RecursionError):
        return None


def _constraints(text: str, opening: int) -> tuple[tuple[Constraint, ...], int]:
    """The constraints of the list that opens here, and where it ends."""
    decoder = exact_decoder()
    constraints: list[Constraint] = []
    line, counted_to = 1, 0
    gap = _OPENING.match(text, opening)
    for _ in paced(repeat(None), "reading constraint"):
        if gap is None:
            break
        if gap.lastgroup == "closing":
            return tuple(constraints), gap.end()
        offset = gap.end()
        line, counted_to = line + text.count("\n", counted_to, offset), offset
        if found := _SINGLE_RANGE.match(text, offset):
            constraints.append(_single_range(found, line))
            end = found.end()
        else:
            value, end = decoder.raw_decode(text, offset)
            constraints.append(constraint_from_json(value, line))
        gap = _AFTER_ITEM.match(text, end)
    raise ValueError("not a list of objects")


def _single_range(found: re.Match[str], line: int) -> Constraint:
    source, target, lower_kind, low, upper_kind, high, context, name = found.groups()
    lower, upper = int(low) if low else None, int(high) if high else None
    distance = Distance(
        source, target, (Range(lower, upper, lower_kind == "t", upper_kind == "t"),)
    )
    return Constraint(distance, context=ROOT if context is None else context, name=name, line=line)

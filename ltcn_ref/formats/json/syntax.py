"""Parsing JSON text with exact numbers, and finding the line and column of a value in it."""

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal, InvalidOperation
from itertools import repeat
from typing import Any

from ltcn_ref.model import InputError
from ltcn_ref.model.effort import paced
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.limits import MAX_DIGITS, TOO_DEEP
from ltcn_ref.model.numbers import whole_number

_SPACE = re.compile(r"\s*")
_SEPARATORS = re.compile(r"[\s,:]*")
# A reply may hold sums of the input's numbers, which are longer than those are.
_MOST_DIGITS_CONVERTED = 4 * MAX_DIGITS
# This decoder only finds where a value ends. Its hooks discard numbers and objects.
_SKIPPER = json.JSONDecoder(parse_float=len, parse_int=len, parse_constant=len, object_hook=len)


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except InvalidOperation:
        # The exponent is too large for Decimal. This stand-in is refused later, with its line.
        return Decimal("1e999999999")


def _integer(text: str) -> int | Decimal:
    # `int` takes quadratic time, so a huge number stays a Decimal, which is refused later.
    return whole_number(text) if len(text) <= _MOST_DIGITS_CONVERTED else Decimal(text)


def _exact_decoder() -> json.JSONDecoder:
    """Return a decoder for one text. It refuses a repeated key, and checks the time limit."""
    steps = paced(repeat(None), "reading object")

    def object_of(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        next(steps)
        found = dict(pairs)
        if len(found) < len(pairs):
            ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
            raise InputError(f"the key {quoted(key)} is given twice in one object")
        return found

    return json.JSONDecoder(
        parse_float=_decimal,
        parse_int=_integer,
        parse_constant=Decimal,
        object_pairs_hook=object_of,
    )


def json_values(text: str) -> Iterator[tuple[tuple[int, int], Any]]:
    """Yield each value in the text, with its start and end. No number passes through a float."""
    decoder = _exact_decoder()
    offset = _skip(_SPACE, text, 0)
    while offset < len(text):
        try:
            value, end = decoder.raw_decode(text, offset)
        except json.JSONDecodeError as error:
            cause = f"not valid JSON: {error.msg.removesuffix(' at')}{_hint(text, error.pos)}"
            raise InputError(cause, line=error.lineno, column=error.colno) from None
        except RecursionError:
            raise placed(InputError(TOO_DEEP), text, offset) from None
        except InputError as error:
            raise placed(error, text, offset) from None
        yield (offset, end), value
        offset = _skip(_SPACE, text, end)


def parse_json(text: str) -> Any:
    """Return the one value in the text."""
    values = [value for _, value in json_values(text)]
    if len(values) != 1:
        raise InputError(f"expected one JSON value, not {len(values)}")
    return values[0]


def _hint(text: str, offset: int) -> str:
    before, after = text[max(offset - 40, 0) : offset], text[offset : offset + 2]
    if re.search(r"\d,$", before) and after[:1].isdigit():
        return "; write decimals with a point, not a comma"
    if before.rstrip().endswith(",") and after[:1] in ("]", "}"):
        return "; remove the comma before it"
    if after[:1] in ("'", "“", "”"):
        return '; use plain double quotes (")'
    if after == "``":
        return "; remove the lines of Markdown around it"
    return "; JSON has no comments" if after.startswith(("//", "/*", "#")) else ""


def placed(error: InputError, text: str, offset: int) -> InputError:
    """Return the error with a line and column, found by following its path from `offset`."""
    offset = _follow(text, offset, error.path)
    line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
    return InputError(error.cause, error.file, line, column, error.path)


def lines_of_items(text: str, span: tuple[int, int], line: int, *keys: str) -> Iterator[int]:
    """Yield the line number of each item of a JSON list, and then repeat the last number for ever.

    `span` is the start and end offset of a value that starts on `line`. `keys` lead to its list.
    """
    offset, end = span
    # A value on one line, as in JSON Lines, need not be gone through a second time.
    if text.find("\n", offset, end) >= 0:
        for _, item in _children(text, _follow(text, offset, keys)):
            line += text.count("\n", offset, item)
            offset = item
            yield line
    yield from repeat(line)


def _follow(text: str, offset: int, path: Sequence[str | int]) -> int:
    """Return the offset that a path leads to, as far as it can be followed."""
    for step in path:
        found = next((at for key, at in _children(text, offset) if key == step), None)
        if found is None:
            break
        offset = found
    return offset


def _children(text: str, offset: int) -> Iterator[tuple[str | int, int]]:
    """Yield the key or index, and the offset, of each value inside the valid JSON at `offset`."""
    opening, index = text[offset], 0
    offset = _skip(_SPACE, text, offset + 1)
    while opening in "[{" and text[offset] not in "]}":
        key: str | int = index
        if opening == "{":
            key, offset = _SKIPPER.raw_decode(text, offset)
            offset = _skip(_SEPARATORS, text, offset)
        yield key, offset
        offset = _skip(_SEPARATORS, text, _SKIPPER.raw_decode(text, offset)[1])
        index += 1


def _skip(pattern: re.Pattern[str], text: str, offset: int) -> int:
    skipped = pattern.match(text, offset)
    return skipped.end() if skipped else offset

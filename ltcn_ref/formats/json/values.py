"""Checked access to parsed JSON, with errors that say where the fault lies."""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

from ltcn_ref.model.effort import STEPS_BETWEEN_CHECKS, paced
from ltcn_ref.model.errors import InputError, near_miss, quoted

T = TypeVar("T")
Json = dict[str, Any]


def record(value: object, what: str, required: Collection[str], optional: Collection[str]) -> Json:
    """Return the value, which must be an object with all required keys and no unknown one."""
    if not isinstance(value, dict):
        raise InputError(f"{what} is an object, not {kind_of(value)}")
    for key in value:
        if key not in required and key not in optional:
            hint = near_miss(str(key), [*required, *optional])
            raise InputError(f"{what} has no key {quoted(key)}{hint}", path=(quoted(key)[1:-1],))
    for key in required:
        if key not in value:
            raise InputError(f"{what} needs the key {key!r}")
    return value


def member(data: Json, key: str, read: Callable[[Any], T]) -> T:
    """Return `read` of a key's value, and add the key to the path of any error."""
    try:
        return read(data[key])
    except InputError as error:
        raise error.under(key) from None


def members(data: Json, key: str, read: Callable[[Any], T]) -> tuple[T, ...]:
    """Return `read` of each item of the list under a key. An absent key is an empty list."""
    return member(data, key, lambda value: items(value, read)) if key in data else ()


def items(value: object, read: Callable[[Any], T]) -> tuple[T, ...]:
    """Return `read` of each item of a list, and add its index to the path of any error."""
    if not isinstance(value, list):
        raise InputError(f"expected a list, not {kind_of(value)}")
    found = []
    is_long = len(value) >= STEPS_BETWEEN_CHECKS
    for index, item in enumerate(paced(value, "reading item", len(value)) if is_long else value):
        try:
            found.append(read(item))
        except InputError as error:
            raise error.under(index) from None
    return tuple(found)


def text(value: object) -> str:
    """Return the value, which must be a string."""
    if not isinstance(value, str):
        raise InputError(f"expected a string, not {kind_of(value)}")
    return value


def boolean(value: object) -> bool:
    """Return the value, which must be `true` or `false`."""
    if not isinstance(value, bool):
        raise InputError(f"expected true or false, not {kind_of(value)}")
    return value


def kind_of(value: object) -> str:
    """Return JSON's name for the value's type, for messages."""
    kinds = {dict: "an object", list: "a list", str: "a string", bool: "a boolean"}
    return "null" if value is None else kinds.get(type(value), "a number")

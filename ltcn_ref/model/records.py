"""Helpers for the model's frozen dataclasses."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any, TypeVar

Record = TypeVar("Record", bound=type)


def freeze(record: object, *names: str) -> None:
    """Turn the named fields into tuples. A string or any other single value becomes one item."""
    for name in names:
        value = getattr(record, name)
        if type(value) is not tuple:
            is_single = isinstance(value, str) or not isinstance(value, Iterable)
            object.__setattr__(record, name, (value,) if is_single else tuple(value))


def reads_older_pickles(kind: Record) -> Record:
    """Make a dataclass with slots load pickles that lack its last fields, which get defaults.

    It goes above `@dataclass`, which before Python 3.11.4 overwrites a class's own `__setstate__`.
    """

    def restore(record: Any, state: list[object]) -> None:
        for position, field in enumerate(fields(record)):
            value = state[position] if position < len(state) else field.default
            object.__setattr__(record, field.name, value)

    kind.__setstate__ = restore  # type: ignore[attr-defined]
    return kind

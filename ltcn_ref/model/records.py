"""What the model's frozen records have in common."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any, TypeVar

Record = TypeVar("Record", bound=type)


def freeze(record: object, *names: str) -> None:
    """Turn fields into tuples, so that a record made from lists is as frozen as any other."""
    for name in names:
        value = getattr(record, name)
        if type(value) is not tuple:
            is_single = isinstance(value, str) or not isinstance(value, Iterable)
            object.__setattr__(record, name, (value,) if is_single else tuple(value))


def reads_older_pickles(kind: Record) -> Record:
    """Let a dataclass with slots gain fields at its end: an older pickle gives them their defaults.

    It goes above `@dataclass`, which before Python 3.11.4 overwrites a class's own `__setstate__`.
    """

    def restore(record: Any, state: list[object]) -> None:
        for position, field in enumerate(fields(record)):
            value = state[position] if position < len(state) else field.default
            object.__setattr__(record, field.name, value)

    kind.__setstate__ = restore  # type: ignore[attr-defined]
    return kind

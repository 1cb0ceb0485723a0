"""Patches to the code under proof, so that it can tell numbers apart only by comparing them.

- Ranges hash alike whatever their ends are, so a set or a dict has to compare them with `==`.
- `type`, `id` and `hash` are watched, since a number cannot tell when they are used on it.
- Caches are emptied, so that no path finds what another has left.
"""

import gc
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from types import ModuleType
from typing import Any
from unittest.mock import patch

from ltcn_oracle.proving.numbers import CONSTRUCTORS, Symbolic, refuse
from ltcn_oracle.proving.paths import NotProved
from ltcn_oracle.proving.ties import with_ties_joined
from ltcn_ref.model import Range

UNDER_PROOF = (
    "ltcn_ref.algebra",
    "ltcn_ref.answering",
    "ltcn_ref.closure",
    "ltcn_ref.encoding",
    "ltcn_ref.model.numbers",
    "ltcn_ref.model.ranges",
    "ltcn_printed",
)


def modules_under_proof() -> list[ModuleType]:
    """Return the modules of `UNDER_PROOF` that have been imported."""
    return [module for name, module in list(sys.modules.items()) if name.startswith(UNDER_PROOF)]


class Guards:
    """The patches for the modules under proof. Create it after any change to those modules."""

    def __init__(self, join_ties_in: Iterable[tuple[ModuleType, str]] = ()) -> None:
        self._joined = list(join_ties_in)
        self._modules = modules_under_proof()
        self._caches = [one for one in _held_by(self._modules) if hasattr(type(one), "cache_clear")]
        self.empty_caches()
        tables = [one for one in _held_by(self._modules) if isinstance(one, set | frozenset | dict)]
        _check_no_key_holds_a_range(tables)

    def empty_caches(self) -> None:
        """Empty every `functools` cache of those modules. Call this before each run."""
        for cache in self._caches:
            cache.cache_clear()

    @contextmanager
    def in_place(self) -> Iterator[None]:
        """Apply the patches for the length of a block."""
        with ExitStack() as stack:
            stack.callback(self.empty_caches)
            stack.enter_context(patch.object(Range, "__hash__", _hash_without_numbers))
            for module in self._modules:
                stack.enter_context(patch.dict(vars(module), type=_type, id=_id, hash=_hash))
            for module, name in self._joined:
                joined = with_ties_joined(getattr(module, name))
                stack.enter_context(patch.object(module, name, joined))
            yield


def _hash_without_numbers(one: Range) -> int:
    return hash((one.lower is None, one.upper is None, one.lower_open, one.upper_open))


def _type(value: Any) -> type:
    if type(value) is not Symbolic:
        return type(value)
    if sys._getframe(1).f_code not in CONSTRUCTORS:
        refuse("the type of a number")
    return value.apparent_type


def _id(value: Any) -> int:
    return refuse("the id of a number") if type(value) is Symbolic else id(value)


def _hash(value: Any) -> int:
    return hash(value) if sys._getframe(1).f_code.co_name == "__hash__" else refuse("a hash")


def _held_by(modules: list[ModuleType]) -> Iterator[Any]:
    """Yield every object that the modules keep, in globals, classes, defaults and closures.

    A module's `__loader__` and `__spec__` belong to the import system and are left out. When pytest
    imports an installed package, they lead to the whole test session.
    """
    seen = {id(one) for module in modules for one in (module.__loader__, module.__spec__)}
    pending: list[Any] = [vars(module) for module in modules]
    while pending:
        one = pending.pop()
        is_foreign = callable(one) and not str(getattr(one, "__module__", "")).startswith(
            UNDER_PROOF
        )
        if id(one) not in seen and not is_foreign and not isinstance(one, ModuleType):
            seen.add(id(one))
            yield one
            pending += gc.get_referents(one)


def _check_no_key_holds_a_range(tables: list[Any]) -> None:
    """Raise `NotProved` if a key holds a range, which the patched hash could no longer find."""

    def refuse_hash(one: Range) -> int:
        raise NotProved(f"a set or dict that was filled in advance has the key {one}")

    with patch.object(Range, "__hash__", refuse_hash):
        for table in tables:
            hash(tuple(table))

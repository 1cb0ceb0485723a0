"""Looking up an engine by its name. An engine is imported only when it is asked for."""

from importlib import import_module

from ltcn_ref.model import Engine, InputError
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_tools.auto.choosing import MAX_ENUMERATED_CHOICES, answer, choices, choices_in

__all__ = ["MAX_ENUMERATED_CHOICES", "METHODS", "answer", "choices", "choices_in", "engine_named"]

_ENGINES = {
    "auto": "ltcn_tools.auto:answer",
    "closure": "ltcn_ref.closure:answer",
    "search": "ltcn_ref.search:answer",
    "z3": "ltcn_oracle:answer",
    "printed": "ltcn_printed:answer",
}
_METHODS = {
    "paths": "ltcn_ref.search.engine:answer_by_paths",
    "sat": "ltcn_ref.search.engine:answer_by_sat",
    "scenarios": "ltcn_ref.search.engine:answer_by_scenarios",
    "witnesses": "ltcn_tools.witnesses:answer",
}
METHODS = tuple(_METHODS)
"""The methods of `search` and `auto`. Each raises `Unsupported` where it does not apply."""


def engine_named(name: str) -> Engine:
    """Import and return an engine, or one of the `METHODS`."""
    known = _ENGINES | _METHODS
    if name not in known:
        hint = near_miss(name, known) or f"; the engines are {', '.join(_ENGINES)}"
        raise InputError(f"{quoted(name)} is not an engine{hint}")
    module, function = known[name].split(":")
    engine: Engine = getattr(import_module(module), function)
    return engine

"""Faulty reasoners, to show what `ltcn check` and the laws can find.

A name such as `bellman` is a reasoner built in a usual way, and right for its greeting. A name
such as `bellman.late-unflag` switches on one of its faults. Any other name is a fault of `meanings`
or `limits`, which is put round the reasoner, or round our search if none is named.
`python tests/faults NAME...` is an adapter with all the faults that are named.
"""

from functools import partial

from faults import (
    allen,
    bellman,
    chordal,
    contexts,
    dtp,
    incremental,
    limits,
    meanings,
    orders,
    propagation,
)
from faults.common import REASONERS, WRAPPERS, right
from ltcn_properties import Capabilities, Implementation

__all__ = ["FAULTS", "REASONERS", "WRAPPERS", "Faulty", "implementation", "right"]

_REGISTERED = (
    allen,
    bellman,
    chordal,
    contexts,
    dtp,
    incremental,
    limits,
    meanings,
    orders,
    propagation,
)

FAULTS = [*WRAPPERS, *(f"{name}.{f}" for name, one in REASONERS.items() for f in one.faults)]


class Faulty:
    """A function from a request to its reply, with the named faults."""

    def __init__(self, *names):
        self._wrappers = [WRAPPERS[name] for name in names if name in WRAPPERS]
        parts = [name.partition(".") for name in names if name not in (*WRAPPERS, "right")]
        self._reasoner = REASONERS[parts[0][0]] if parts else None
        self._faults = frozenset(fault for _, _, fault in parts if fault)
        assert not parts or self._faults <= set(self._reasoner.faults), names
        own = self._wrappers[0][1] if len(self._wrappers) == 1 else {}
        self.greeting = Capabilities(**(self._reasoner.greeting if parts else own)).to_json()
        self.reset()

    def reset(self):
        solve, memory = self._reasoner.make(self._faults).answer if self._reasoner else right, {}
        for answer, _ in self._wrappers:
            inner = partial(solve)
            inner.memory = memory
            solve = partial(answer, solve=inner)
        self._solve = solve

    def __call__(self, request):
        asks = list(request["ask"])
        reply = self._solve(request)
        return {ask: reply[ask] for ask in asks}


def implementation(*names, **greeting):
    """The reasoner with these faults. The keywords change its greeting."""
    faulty = Faulty(*names)
    declared = faulty.greeting | greeting
    return Implementation(faulty, name=" ".join(names), reset=faulty.reset, **declared)

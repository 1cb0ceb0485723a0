"""A conversation with z3 in SMT-LIB.

Text avoids the traps of the Python operators (a silent `bool(x == y)`, a truthy `unknown`), and
is several times faster. No user's name is ever sent: points and labels go by number.
"""

import re
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import Any

import z3

from ltcn_ref.model import Number, Undecided
from ltcn_ref.model.effort import check_budget, seconds_left

_NO_TIMEOUT = 2**32 - 1
_VALUE = re.compile(r"x\d+\s([^x]*)")
_NUMERAL = re.compile(r"[\d.]+")

# A z3 context is slow to make, and threads may not share one.
_idle = threading.local()


class Session:
    """One incremental solver."""

    def __init__(self, context: Any) -> None:
        self._context = context

    def run(self, commands: str) -> str:
        """Send commands, and give what z3 prints. An error in them raises."""
        return str(z3.Z3_eval_smtlib2_string(self._context.ref(), commands))

    def require(self, term: str) -> None:
        """Assert a term."""
        self.run(f"(assert {term})")

    @contextmanager
    def assuming(self, *terms: str) -> Iterator[None]:
        """Assert terms for the length of a block. What the block asserts goes with them."""
        self.run("(push)" + "".join(f"(assert {term})" for term in terms))
        try:
            yield
        finally:
            self.run("(pop)")

    def satisfiable(self, literals: Iterable[str] = ()) -> bool:
        """Whether there is a model in which the literals hold. `unknown` raises."""
        return self._verdict(f"(check-sat-assuming ({' '.join(literals)}))")

    def satisfiable_afresh(self) -> bool:
        """The same, by z3's one-shot tactics: slow to start, and far quicker on a hard problem."""
        return self._verdict("(check-sat-using default)")

    def _verdict(self, check: str) -> bool:
        check_budget()
        left = seconds_left()
        timeout = _NO_TIMEOUT if left is None else min(int(left * 1000) + 1, _NO_TIMEOUT)
        verdict = self.run(f"(set-option :timeout {timeout}){check}").strip()
        if verdict in ("sat", "unsat"):
            return verdict == "sat"
        check_budget()
        reason = self.run("(get-info :reason-unknown)").strip()
        if "interrupted" in reason:
            raise KeyboardInterrupt
        raise Undecided(f"z3 said unknown {reason}")

    def numbers(self, count: int) -> list[Number]:
        """The model's values of x0, x1, …"""
        if not count:
            return []
        printed = self.run(f"(get-value ({' '.join(f'x{k}' for k in range(count))}))")
        return [_number(value) for value in _VALUE.findall(printed)]

    def true_among(self, names: Sequence[str]) -> list[str]:
        """The Boolean constants that the model makes true."""
        printed = self.run(f"(get-value ({' '.join(names)}))") if names else ""
        return re.findall(r"\((\w+) true\)", printed)

    def minimal_core(self, literals: Iterable[str] | None = None) -> list[str]:
        """Literals that have no model, and have one without any single one.

        They are taken from `literals`, or else from those of the last check, which was `unsat`.
        """
        if literals is not None and self.satisfiable(literals):
            raise AssertionError("a fault in the oracle: z3 says both sat and unsat")
        pending, needed = self._core(), list[str]()
        while pending:
            candidate = pending.pop()
            if self.satisfiable(needed + pending):
                needed.append(candidate)
            else:
                core = self._core()
                pending = [literal for literal in pending if literal in core]
        return needed

    def _core(self) -> list[str]:
        return re.findall(r"\w+", self.run("(get-unsat-core)"))


@contextmanager
def session(logic: str = "ALL") -> Iterator[Session]:
    """A fresh solver, for the length of a block."""
    spare = _idle.__dict__.setdefault("contexts", [])
    context = spare.pop() if spare else z3.Context()
    try:
        solver = Session(context)
        solver.run(f"(reset)(set-option :produce-unsat-cores true)(set-logic {logic})(push)")
        yield solver
    finally:
        spare.append(context)


def _number(printed: str) -> Number:
    """Read 3, 3.0, (- 3.0) or (- (/ 1.0 3.0))."""
    value = Fraction(*(int(part.removesuffix(".0")) for part in _NUMERAL.findall(printed)))
    value = -value if "-" in printed else value
    return value.numerator if value.denominator == 1 else value

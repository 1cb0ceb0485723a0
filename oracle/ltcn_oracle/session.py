"""An incremental z3 session that is driven with SMT-LIB text.

Text avoids the traps of the Python operators (a silent `bool(x == y)`, a truthy `unknown`), and
is several times faster. No user's name is ever sent: points and labels go by number.

The same commands always give the same models. Whatever goes wrong in z3 raises `Undecided`, and
the session can still be used afterwards.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass

import z3

from ltcn_oracle.z3_solver import ANY_LOGIC, ONE_SHOT, POP, PUSH, OutOfWork, Z3Solver
from ltcn_ref.model import Number, Undecided
from ltcn_ref.model.effort import check_budget

# Most checks cost less than a switch of threads. So a check runs on the caller's thread, where it
# cannot be stopped, if its text and work are small enough to take about a tenth of a second.
_SHORT_TEXT = 20_000
_LITTLE_WORK = 200_000


@dataclass
class WorkLimit:
    """How many steps, as counted by its `rlimit`, z3 may still take."""

    left: int


_WORK_LIMIT: ContextVar[WorkLimit | None] = ContextVar("work limit", default=None)


@contextmanager
def work_limit(steps: int | None) -> Iterator[WorkLimit]:
    """Raise `Undecided` once z3 has taken this many steps, over all the checks in the block.

    The steps are those of z3's `rlimit`. Unlike seconds, they do not depend on the machine.
    """
    limit = WorkLimit(steps or 0)
    token = _WORK_LIMIT.set(None if steps is None else limit)
    try:
        yield limit
    finally:
        _WORK_LIMIT.reset(token)


class Session:
    """One incremental solver. Commands reach z3 at the next check."""

    def __init__(self, logic: str) -> None:
        self._logic = logic
        self._commands = [PUSH]
        """The commands that are in force. A solver that was interrupted is rebuilt from them."""
        self._unsent = [PUSH]
        self._is_easy = True
        self._earlier_steps = 0
        self._incremental: Z3Solver | None = None
        self._last_checked: Z3Solver | None = None

    def run(self, commands: str) -> None:
        """Send declarations, definitions and assertions."""
        self._commands.append(commands)
        self._unsent.append(commands)

    def require(self, term: str) -> None:
        """Assert a term."""
        self.run(f"(assert {term})")

    @contextmanager
    def assuming(self, *terms: str) -> Iterator[None]:
        """Assert terms for the length of a block. Whatever the block asserts is undone too."""
        before = len(self._commands)
        self.run(PUSH)
        if terms:
            self.run("".join(f"(assert {term})" for term in terms))
        try:
            yield
        finally:
            del self._commands[before:]
            self._unsent.append(POP)

    def satisfiable(self, literals: Iterable[str] = ()) -> bool:
        """Return whether these Boolean constants hold in some model. `unknown` is `Undecided`."""
        check_budget()
        assumed = list(literals)
        if sum(map(len, self._unsent)) > _SHORT_TEXT or _WORK_LIMIT.get() is not None:
            self._is_easy = False
        if self._is_easy:
            with suppress(Undecided), self._up_to_date() as (solver, commands):
                return solver.check(commands, assumed, _LITTLE_WORK)
            self._is_easy = False
        with self._up_to_date() as (solver, commands):
            return _long_check(solver, commands, assumed)

    def satisfiable_within(self, steps: int, literals: Iterable[str] = ()) -> bool | None:
        """Return what `satisfiable` does, or `None` if z3 needs more steps than these.

        The steps count towards any `work_limit`.
        """
        outer = _WORK_LIMIT.get()
        if outer is not None and outer.left <= steps:
            return self.satisfiable(literals)
        with work_limit(steps) as inner, suppress(OutOfWork):
            try:
                return self.satisfiable(literals)
            finally:
                if outer is not None:
                    outer.left -= steps - inner.left
        return None

    def steps_taken(self) -> int:
        """Return the steps that z3 has counted in this session."""
        return self._earlier_steps + (self._incremental.work_done() if self._incremental else 0)

    def satisfiable_afresh(self) -> bool:
        """Return whether there is a model, by z3's one-shot tactics, which suit a hard problem."""
        check_budget()
        commands = [command for command in self._commands if command != PUSH]
        with _errors_as_undecided(), closing(Z3Solver(ONE_SHOT)) as solver:
            self._last_checked = solver
            return _long_check(solver, commands, [])

    def numbers(self, count: int) -> list[Number]:
        """Return the model's values of x0, x1, …"""
        with _errors_as_undecided():
            return self._checked().numbers([f"x{k}" for k in range(count)])

    def true_among(self, names: Sequence[str]) -> list[str]:
        """Return the Boolean constants that the model makes true."""
        with _errors_as_undecided():
            truths = self._checked().truths(names)
        return [name for name, is_true in zip(names, truths, strict=True) if is_true]

    def minimal_core(self, literals: Iterable[str] | None = None) -> list[str]:
        """Return literals that have no model together, but have one if any is dropped.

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
                core = set(self._core())
                pending = [literal for literal in pending if literal in core]
        return needed

    def close(self) -> None:
        """Release the z3 solver."""
        if self._incremental is not None:
            self._incremental.close()
        self._incremental = self._last_checked = None

    @contextmanager
    def _up_to_date(self) -> Iterator[tuple[Z3Solver, list[str]]]:
        """Provide the solver and the commands that it lacks. Discard it after an exception."""
        commands, self._unsent = self._unsent, []
        try:
            with _errors_as_undecided():
                if self._incremental is None:
                    self._incremental, commands = Z3Solver(self._logic), list(self._commands)
                self._last_checked = self._incremental
                yield self._incremental, commands
        except BaseException as error:
            if isinstance(error, OutOfWork):
                self._earlier_steps = self.steps_taken()
            self.close()
            raise

    def _core(self) -> list[str]:
        with _errors_as_undecided():
            return self._checked().core()

    def _checked(self) -> Z3Solver:
        assert self._last_checked is not None, "a check must come first"
        return self._last_checked


def session(logic: str = ANY_LOGIC) -> closing[Session]:
    """Return a new session for a `with` block. A narrow SMT-LIB logic can be quicker."""
    return closing(Session(logic))


def _long_check(solver: Z3Solver, commands: list[str], literals: list[str]) -> bool:
    limit = _WORK_LIMIT.get()
    if limit is None:
        return solver.check_stoppably(commands, literals, None)
    if limit.left <= 0:
        raise OutOfWork("z3 has used up the work that it was allowed")
    allowed, before = limit.left, solver.work_done()
    limit.left = 0  # It stays 0 if the check is cut short.
    verdict = solver.check_stoppably(commands, literals, allowed)
    limit.left = allowed - (solver.work_done() - before)
    return verdict


@contextmanager
def _errors_as_undecided() -> Iterator[None]:
    try:
        yield
    except z3.Z3Exception as error:
        cause = error.value.decode() if isinstance(error.value, bytes) else str(error.value)
        raise Undecided(f"z3 failed: {cause.strip()[:200]}") from None

"""Finding every path that a run can take, by repeating the run, depth first."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, NoReturn

import z3

from ltcn_oracle.proving.terms import ANY_SIGN, ZERO, Formula, Signs, Term, combined, has_sign

_Z3_OPTIONS = {"rlimit": 100_000_000, "arith.solver": 2, "relevancy": 0, "ctrl_c": False}
"""A limit on the work of one check, and options that make tiny checks several times quicker."""


class NotProved(AssertionError):
    """The claim may be true or false: z3 gave up, or the code did what the prover cannot follow."""


class Stop(BaseException):
    """Ends a run. It is not an `Exception`, so that the code under proof does not catch it."""


class Decision(NamedTuple):
    """One comparison on a path, of whether a term has one of these signs, and its answer."""

    term: Term
    signs: Signs
    answer: bool
    is_fork: bool
    """Whether both answers are possible. Then "yes" is tried first."""

    @property
    def taken(self) -> Signs:
        """The signs that the answer leaves."""
        return self.signs if self.answer else ANY_SIGN - self.signs


class Paths:
    """The search over paths. Its solver holds `given`, and a scope for each fork of this path.

    It is called through z3's C interface where the Python one would take longer than z3 does.
    """

    running: "Paths | None" = None

    def __init__(self, given: Formula) -> None:
        self.solver = z3.SimpleSolver()
        self.solver.set(**_Z3_OPTIONS)
        self.solver.add(given)
        self.decisions: list[Decision] = []
        self._start_again()

    def _start_again(self) -> None:
        self.obstacle: str | None = None
        """Why this run can prove nothing. It is kept here in case the `Stop` is caught."""
        self.is_excluded = False
        self.named: list[Term] = []
        """The distinct numbers on which `repr` has been called."""
        self.override: Callable[[Term, Signs], bool] | None = None
        """While `ties` tries out a function, this answers comparisons in place of the path."""
        self._position = 0
        self._known: dict[Term, Signs] = {ZERO: frozenset({0})}

    @contextmanager
    def run(self) -> Iterator[None]:
        """Run a block on the current path: replay the decisions so far, and then make new ones."""
        self._start_again()
        Paths.running = self
        try:
            yield
        except Stop:
            pass
        finally:
            Paths.running = None
        if self._position < len(self.decisions):
            self.obstacle = self.obstacle or "a repeated run made other comparisons"

    def advance(self) -> bool:
        """Backtrack to the last fork with an answer left to try. Return whether there was one."""
        while self.decisions:
            decision = self.decisions.pop()
            if decision.is_fork:
                self.solver.pop()
                if decision.answer:
                    self._take(decision._replace(answer=False))
                    return True
        return False

    def decide(self, term: Term, signs: Signs) -> bool:
        """Return whether, on this path, a term has one of these signs."""
        possible = self._known.get(term, ANY_SIGN)
        if possible <= signs or possible.isdisjoint(signs):
            return possible <= signs
        if self.override:
            return self.override(term, signs)
        if self._position == len(self.decisions):
            can_be = self.is_possible(has_sign(term, signs))
            is_fork = can_be and self.is_possible(has_sign(term, ANY_SIGN - signs))
            self._take(Decision(term, signs, can_be, is_fork))
        decision = self.decisions[self._position]
        if (decision.term, decision.signs) != (term, signs):
            self.give_up("a repeated run made other comparisons")
        self._position += 1
        self._known[term] = possible & decision.taken
        self._known[combined(ZERO, term, -1)] = frozenset(-sign for sign in self._known[term])
        return decision.answer

    def _take(self, decision: Decision) -> None:
        self.decisions.append(decision)
        if decision.is_fork:
            self.solver.push()
            taken = has_sign(decision.term, decision.taken).as_ast()
            z3.Z3_solver_assert(self.solver.ctx.ref(), self.solver.solver, taken)

    def is_possible(self, formula: Formula) -> bool:
        """Return whether some numbers take the path so far and satisfy a formula."""
        context, assumed = self.solver.ctx.ref(), (z3.Ast * 1)(formula.as_ast())
        verdict = z3.Z3_solver_check_assumptions(context, self.solver.solver, 1, assumed)
        if verdict == z3.Z3_L_UNDEF:
            self.give_up(f"z3 says unknown: {self.solver.reason_unknown()}")
        return bool(verdict == z3.Z3_L_TRUE)

    def forks(self) -> frozenset[tuple[Term, Signs]]:
        """Return the conditions, besides `given`, under which numbers take this path."""
        return frozenset((one.term, one.taken) for one in self.decisions if one.is_fork)

    def give_up(self, why: str) -> NoReturn:
        """End the run, and record why the claim cannot be proved."""
        self.obstacle = self.obstacle or why
        raise Stop if Paths.running else NotProved(why)


def assume(condition: bool) -> None:
    """Restrict a run to the numbers for which the condition is true."""
    if condition:
        return
    if Paths.running is None:
        raise NotProved("the plain numbers break an assumption")
    if Paths.running.override:
        Paths.running.give_up("an assumption is made inside a function whose ties are joined")
    Paths.running.is_excluded = True
    raise Stop

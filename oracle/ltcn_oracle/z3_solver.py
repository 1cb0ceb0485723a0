"""One z3 solver that shares nothing with the rest of the process, and can always be stopped.

It has its own `z3.Context`, because the models of a used one depend on what it held before.
Long work runs on a thread of its own, because Python handles no signal while the main thread is in
z3. The waiting thread enforces the time budget, so z3 is never given a time-out.

z3's C functions are used where they are several times as quick as the Python objects around them.
"""

import re
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from fractions import Fraction
from typing import Any

import z3

from ltcn_ref.model import Number, Undecided
from ltcn_ref.model.effort import check_budget, report_progress
from ltcn_ref.model.numbers import simplest, whole_number

ANY_LOGIC, ONE_SHOT = "ALL", "one-shot"
PUSH, POP = "(push)", "(pop)"

_UNLIMITED = 2**32 - 1
_POLL_SECONDS = 0.05
_POLLS_TO_STOP = 10
"""z3 can miss an interruption. After this many tries, it is left to stop by itself."""
_DECLARATION = re.compile(r"\(declare-const (\w+) (\w+)\)")
_SORTS = {"Bool": z3.Z3_mk_bool_sort, "Int": z3.Z3_mk_int_sort, "Real": z3.Z3_mk_real_sort}

# z3's own defaults, for the parameters that limit its work or choose its method. A solver's
# parameters override whatever the program around us has set for the whole process.
_CONTEXT_PARAMETERS = {"timeout": _UNLIMITED, "rlimit": 0, "proof": False}
_PARAMETERS = {
    "ctrl_c": False,
    "model": True,
    "timeout": _UNLIMITED,
    "rlimit": 0,
    "max_conflicts": _UNLIMITED,
    "max_memory": _UNLIMITED,
    "restart.max": _UNLIMITED,
    "random_seed": 0,
    "threads": 1,
    "core.minimize": False,
    "auto_config": True,
    "arith.solver": 6,
    "arith.ignore_int": False,
    "arith.random_initial_value": False,
    "case_split": 1,
    "phase_selection": 3,
    "relevancy": 2,
}


class OutOfWork(Undecided):
    """z3 has taken as many steps as it was allowed."""


class Z3Solver:
    """A solver that takes SMT-LIB and returns plain values. Do not reuse it after an exception."""

    def __init__(self, logic: str) -> None:
        self._context = z3.Context(**_CONTEXT_PARAMETERS)
        self._solver = _new_solver(logic, self._context)
        self._sorts: dict[str, str] = {}
        self._constants: dict[str, Any] = {}
        self._names: dict[int, str] = {}
        """Each constant's name, by its address."""
        self._kept_alive = z3.AstVector(ctx=self._context)
        self._work_allowed: int | None = None
        self._is_interrupted = False
        self._thread: ThreadPoolExecutor | None = None
        # A program that asks z3 for strict SMT-LIB would forbid the numeral 3 as a real.
        self._solver.from_string("(set-option :int-real-coercions true)")

    def close(self) -> None:
        """End the thread that long checks run on."""
        if self._thread is not None:
            self._thread.shutdown(wait=False)

    def check(self, commands: Sequence[str], literals: Sequence[str], work: int | None) -> bool:
        """Run the commands, and return whether there is a model in which the literals hold.

        Nothing but the limit on `work` can stop this.
        """
        context, solver = self._context.ref(), self._solver.solver
        for command in commands:
            if command == PUSH:
                z3.Z3_solver_push(context, solver)
            elif command == POP:
                z3.Z3_solver_pop(context, solver, 1)
            else:
                z3.Z3_solver_from_string(context, solver, _DECLARATION.sub(self._declare, command))
        if self._is_interrupted:
            raise Undecided("z3 was interrupted")
        if work != self._work_allowed:
            self._solver.set("rlimit", min(work or 0, _UNLIMITED))
            self._work_allowed = work
        assumed = (z3.Ast * len(literals))(*map(self._constant, literals))
        verdict = z3.Z3_solver_check_assumptions(context, solver, len(literals), assumed)
        if verdict == z3.Z3_L_UNDEF:
            reason = self._solver.reason_unknown()
            if work is not None and re.search("cancel|resource", reason):
                raise OutOfWork("z3 has used up the work that it was allowed")
            raise Undecided(f"z3 said unknown ({reason})")
        return bool(verdict == z3.Z3_L_TRUE)

    def check_stoppably(
        self, commands: Sequence[str], literals: Sequence[str], work: int | None
    ) -> bool:
        """Run `check` on a thread, so that a signal or the end of the time budget can stop it."""
        self._thread = self._thread or ThreadPoolExecutor(1, "z3")
        verdict = self._thread.submit(self.check, commands, literals, work)
        try:
            while not _is_done_soon(verdict):
                check_budget()
                report_progress("z3: solving")
        except BaseException:
            self._interrupt(verdict)
            raise
        return verdict.result()

    def numbers(self, names: Sequence[str]) -> list[Number]:
        """Return the values of constants in the model."""
        return [_number(text) for text in self._values(names, z3.Z3_get_numeral_string)]

    def truths(self, names: Sequence[str]) -> list[bool]:
        """Return the values of Boolean constants in the model."""
        return [value == z3.Z3_L_TRUE for value in self._values(names, z3.Z3_get_bool_value)]

    def core(self) -> list[str]:
        """Return an unsatisfiable core of the last check's literals. It need not be minimal."""
        context, core = self._context.ref(), self._solver.unsat_core()
        literals = (z3.Z3_ast_vector_get(context, core.vector, k) for k in range(len(core)))
        return [self._names[literal.value] for literal in literals]

    def work_done(self) -> int:
        """Return the steps that z3 has counted so far."""
        statistics = self._solver.statistics()
        with suppress(z3.Z3Exception):  # A count of zero is left out.
            return int(statistics.get_key_value("rlimit count"))
        return 0

    def _interrupt(self, verdict: Future[bool]) -> None:
        self._is_interrupted = True
        for _ in range(_POLLS_TO_STOP):
            z3.Z3_solver_interrupt(self._context.ref(), self._solver.solver)
            with suppress(z3.Z3Exception):  # The other thread's "canceled" may show here too.
                self._context.interrupt()
            if _is_done_soon(verdict):
                return

    def _declare(self, declaration: re.Match[str]) -> str:
        """Note a constant's sort. A declaration outlasts a pop, so a repeated one is dropped."""
        name, sort = declaration.groups()
        if self._sorts.get(name) == sort:
            return ""
        self._sorts[name] = sort
        return declaration[0]

    def _constant(self, name: str) -> Any:
        if name not in self._constants:
            context = self._context.ref()
            symbol = z3.Z3_mk_string_symbol(context, name)
            constant = z3.Z3_mk_const(context, symbol, _SORTS[self._sorts[name]](context))
            z3.Z3_ast_vector_push(context, self._kept_alive.vector, constant)
            self._constants[name], self._names[constant.value] = constant, name
        return self._constants[name]

    def _values(self, names: Sequence[str], read: Callable[[Any, Any], Any]) -> list[Any]:
        context, model, value = self._context.ref(), self._solver.model(), (z3.Ast * 1)()
        values = []
        for name in names:
            if not z3.Z3_model_eval(context, model.model, self._constant(name), True, value):
                raise Undecided("z3 could not read its own model")
            values.append(read(context, value[0]))
        return values


def _is_done_soon(verdict: Future[bool]) -> bool:
    return bool(wait([verdict], _POLL_SECONDS).done)


def _new_solver(logic: str, context: Any) -> Any:
    # With `auto_config` off for the process, some of z3's special solvers refuse to start.
    if logic == ANY_LOGIC or (logic != ONE_SHOT and z3.get_param("auto_config") == "false"):
        solver = z3.SimpleSolver(context)
        solver.set(**_PARAMETERS)
        return solver
    if logic == ONE_SHOT:
        solver = z3.Tactic("default", context).solver()
    else:
        solver = z3.SolverFor(logic, context)
    known = solver.param_descrs()
    for name, value in _PARAMETERS.items():
        if known.get_kind(name) != z3.Z3_PK_INVALID:
            solver.set(name, value)
    return solver


def _number(numeral: str) -> Number:
    """Parse a numeral of z3's, such as 3 or -1/3."""
    numerator, _, denominator = numeral.partition("/")
    if not denominator:
        return whole_number(numerator)
    return simplest(Fraction(whole_number(numerator), whole_number(denominator)))

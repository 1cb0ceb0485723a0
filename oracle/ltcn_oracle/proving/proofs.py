"""Proving a claim on every path, or refuting it with plain numbers."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Generic, NoReturn, TypeAlias, TypeVar

import z3

from ltcn_oracle.proving.guards import Guards
from ltcn_oracle.proving.numbers import Symbolic, snapshot
from ltcn_oracle.proving.paths import NotProved, Paths
from ltcn_oracle.proving.terms import Formula, Signs, Term, has_sign
from ltcn_ref.model import Number, budget
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.numbers import simplest

T = TypeVar("T")
Numbers: TypeAlias = Callable[[str], Any]
"""Maps a variable's name to its value: symbolic in a proof, and concrete in an ordinary run."""

_MOST_SECONDS = 1800
_MOST_STEPS = 20_000_000
_TRUE = z3.BoolVal(True)


class Refuted(AssertionError):
    """The claim is false of these `numbers`, as an ordinary run on them has confirmed."""

    def __init__(self, numbers: Mapping[str, Number], outcome: object) -> None:
        shown = ", ".join(f"{name} = {value}" for name, value in sorted(numbers.items()))
        super().__init__(f"the claim does not hold for {shown}: an ordinary run gives {outcome!r}")
        self.numbers, self.outcome = numbers, outcome


@dataclass
class Ending(Generic[T]):
    """An outcome, and the paths that end in it."""

    outcome: T
    paths: list[frozenset[tuple[Term, Signs]]] = field(default_factory=list)

    def condition(self) -> Formula:
        """Return the disjunction of these paths' conditions, without the proof's `given`."""
        return z3.Or([z3.And([has_sign(*fork) for fork in forks]) for forks in self.paths])


def symbolic(name: str) -> Symbolic:
    """Return the symbolic variable of this name. To z3 it is the real of the same name."""
    return Symbolic(frozenset({(name, 1)}))


def prove(
    run: Callable[[Numbers], T],
    claim: Callable[[T], Formula] = bool,
    *,
    given: Formula = _TRUE,
    guards: Guards | None = None,
) -> dict[Hashable, Ending[T]]:
    """Show that `claim(run(numbers))` holds for all rational numbers that satisfy `given`.

    The claim is a bool or a z3 formula, which must hold whatever its other variables are. An
    exception in the run is a fault too. Raises `Refuted` or `NotProved`, or returns the endings.
    """
    guards, paths = guards or Guards(), Paths(given)
    endings: dict[Hashable, Ending[T]] = {}
    negations: dict[Hashable, Formula] = {}
    failure = None
    if not paths.is_possible(_TRUE):
        raise NotProved("no numbers satisfy what is given")
    with guards.in_place(), budget(_MOST_SECONDS):
        while failure is None:
            check_budget()
            guards.empty_caches()
            try:
                with paths.run():
                    outcome = run(symbolic)
            except Exception as error:
                paths.obstacle = paths.obstacle or f"the run raised {error!r}"
            if paths.obstacle:
                failure = _TRUE
            elif not paths.is_excluded:
                if (key := snapshot(outcome)) not in endings:
                    endings[key], negations[key] = Ending(outcome), z3.Not(claim(outcome))
                endings[key].paths.append(paths.forks())
                failure = negations[key] if paths.is_possible(negations[key]) else None
            if failure is None and not paths.advance():
                break
    if failure is not None:
        _confirm(run, claim, paths, failure)
    if not endings:
        raise NotProved("the assumptions leave out all numbers")
    return endings


def counterexample(claim: Formula) -> z3.ModelRef | None:
    """Return values for which a formula is false, or `None` if z3 proves that there are none.

    This is for claims about a model, in which no code is run. Raises `NotProved` if z3 gives up.
    """
    # In a context of its own, z3's search does not depend on which proofs ran before.
    solver = z3.Solver(ctx=z3.Context())
    solver.set(rlimit=_MOST_STEPS, ctrl_c=False)
    verdict = solver.check(z3.Not(claim).translate(solver.ctx))
    if verdict == z3.unknown:
        raise NotProved(f"z3 says unknown: {solver.reason_unknown()}")
    return solver.model() if verdict == z3.sat else None


def _confirm(
    run: Callable[[Numbers], T], claim: Callable[[T], Formula], paths: Paths, failure: Formula
) -> NoReturn:
    """Run the code as it is, on plain numbers that take the path and make `failure` true."""
    paths.is_possible(failure)
    model, used = paths.solver.model(), {}

    def plain(name: str) -> Number:
        used[name] = simplest(Fraction(model.eval(z3.Real(name), True).as_fraction()))
        return used[name]

    try:
        outcome = run(plain)
    except NotProved:
        raise NotProved(paths.obstacle) from None
    except Exception as error:
        raise Refuted(used, error) from error
    fixed = z3.And([z3.Real(name) == z3.RealVal(value) for name, value in used.items()])
    if Paths(fixed).is_possible(z3.Not(claim(outcome))):
        raise Refuted(used, outcome)
    raise NotProved(paths.obstacle or f"false on a path, but true in an ordinary run on {used}")

"""The routes: the engines that can compute a spec's value, by the names that `ltcn paper` shows.

A route is the reference, z3, or a variant of the paper's algorithm. Each constant here is a tuple
of names, so that a spec can join them with `+`.
"""

from functools import cache

import ltcn_oracle
from ltcn_printed.changes import Figures, figures_with
from ltcn_printed.engine import answer_with, network_for
from ltcn_printed.readings import EXAMPLES_STEPS, InputsMeetTheNearestContext, as_the_examples_do
from ltcn_printed.repairs import ClimbsPastSuccessors, DisjunctsAreExhaustive
from ltcn_printed.slips import SLIPS
from ltcn_ref import closure
from ltcn_ref.model import Answer, Engine, Problem, Question

_EXACT: dict[str, Engine] = {"reference": closure.answer, "z3": ltcn_oracle.answer}
FIGURES: dict[str, Figures] = {}
"""The variants of the paper's algorithm, by the name of their route."""


def _register(name: str, figures: Figures) -> tuple[str]:
    FIGURES[name] = figures
    return (name,)


def _with(name: str, *changes: type) -> tuple[str]:
    return _register(name, figures_with(*EXAMPLES_STEPS, *changes))


TRUTH = tuple(_EXACT)
REFERENCE = ("reference",)
AS_DEFINED = ("as defined",)
"""The route of `procedures.operation` that follows the definitions of section 3.2 literally."""
PRINTED = _register("as printed", network_for)
EXAMPLES = _register("as the examples do it", as_the_examples_do)
BOTH_READINGS = PRINTED + EXAMPLES
AS_IN_E3 = _with("as e3 does it", InputsMeetTheNearestContext)
SETS_REPAIRED = _with("with theorem-8 repaired", DisjunctsAreExhaustive)
CLIMB_REPAIRED = _with("with get-upward-stops repaired", ClimbsPastSuccessors)
REPAIRED = _with("with other faults repaired", DisjunctsAreExhaustive, ClimbsPastSuccessors)
WITH_A_REPAIR = SETS_REPAIRED + CLIMB_REPAIRED + REPAIRED


def unmended(slip: str) -> tuple[str]:
    """Return the route of the paper's algorithm with one misprint or omission left uncorrected."""
    return _register(f"with {slip} unmended", figures_with(SLIPS[slip]))


@cache
def answer_of(route: str, problem: Problem, question: Question) -> Answer:
    """Return a route's answer to a question. Answers are cached, since specs share problems."""
    if route in _EXACT:
        return _EXACT[route](problem, question)
    return answer_with(FIGURES[route], problem, question)

"""Every minimal unsatisfiable set of literals, by the MARCO algorithm of Liffiton and others."""

from collections.abc import Sequence

from ltcn_oracle.encoding import all_of, any_of
from ltcn_oracle.session import Session, session
from ltcn_ref.model.effort import report_progress


def minimal_unsatisfiable(solver: Session, names: Sequence[str]) -> list[list[str]]:
    """Return every minimal set of the named literals that has no model.

    A second solver proposes sets that are neither supersets of a set found nor subsets of a model
    seen, until there is none. So z3 also shows that no set is missing.
    """
    found: list[list[str]] = []
    with session("QF_FD") as unsettled:
        unsettled.run("".join(f"(declare-const {name} Bool)" for name in names))
        while unsettled.satisfiable():
            if solver.satisfiable(unsettled.true_among(names)):
                holding = set(solver.true_among(names))
                unsettled.require(any_of(name for name in names if name not in holding))
            else:
                found.append(solver.minimal_core())
                unsettled.require(f"(not {all_of(found[-1])})")
                report_progress(f"z3: {len(found)} I-L-Sets")
    return found

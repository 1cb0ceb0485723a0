"""Every minimal unsatisfiable set of literals, by the MARCO algorithm of Liffiton and others."""

from collections.abc import Sequence

from ltcn_oracle.encoding import all_of, any_of
from ltcn_oracle.session import Session, session
from ltcn_ref.model.effort import report_progress


def minimal_unsatisfiable(solver: Session, names: Sequence[str]) -> list[list[str]]:
    """A second solver proposes sets that nothing found so far settles, until there is none.

    So z3 shows each set to be unsatisfiable and minimal, and shows that none is missing.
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

"""The specs, one module for each part of the paper. Start at `closure`, which has Example 1."""

from ltcn_examples.spec import Spec
from ltcn_examples.specs import (
    algebra,
    closure,
    context_updates,
    contexts,
    counting,
    intervals,
    logic,
    solutions,
    table1,
    theorems,
)

SECTIONS = {
    "Section 3: the operations": algebra.SPECS,
    "Sections 4.1 and 4.2: updating, and Example 1": closure.SPECS,
    "Section 4.4: Example 2": solutions.SPECS,
    "Section 4.5: counting": counting.SPECS,
    "Section 5: intervals": table1.SPECS + intervals.SPECS,
    "Section 6: logic": logic.SPECS,
    "Section 7: contexts": contexts.SPECS + context_updates.SPECS,
    "The theorems": theorems.SPECS,
}

SPECS: dict[str, Spec] = {spec.id: spec for specs in SECTIONS.values() for spec in specs}

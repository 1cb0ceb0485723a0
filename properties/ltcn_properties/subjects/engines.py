"""Our own engines as *subjects*, the implementations that laws test, each with its limits."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace

import ltcn_printed
from ltcn_properties.capabilities import STEPS, Capabilities
from ltcn_properties.cases.operands import Apply
from ltcn_properties.subjects.operations.reference import applied
from ltcn_ref import closure, search
from ltcn_ref.model import ALL_ASKS, Engine
from ltcn_ref.model.questions import FEATURES
from ltcn_ref.search.engine import answer_by_paths, answer_by_sat, answer_by_scenarios


@dataclass(frozen=True)
class Subject:
    """An implementation that the laws are tried on."""

    name: str
    engine: Engine
    capabilities: Capabilities = field(default_factory=Capabilities)
    is_reference: bool = False
    """Whether the laws about the reference's own algebra and networks run on it too."""
    focus: Capabilities | None = None
    """Limits for drawing cases specially for it, if it can take few of the shared ones."""
    is_external: bool = False
    """Whether it is a user's. It then also gets large cases, and an ask that it does not support is
    tested through its verdicts.
    """
    apply: Apply = applied
    """Its operations on labeled constraints."""


EVERYTHING = Capabilities(asks=ALL_ASKS, steps=STEPS, pairs=True)
WITHOUT_LABELS = replace(EVERYTHING, asks=set(ALL_ASKS) - {"il_sets", "labeled"})
_WITHOUT_CHOICES = replace(EVERYTHING, features=set(FEATURES) - {"disjunction", "logic"})
_ORDERS = replace(WITHOUT_LABELS, only=("orders",))
_ALL_BUT_INTEGER = set(FEATURES) - {"integer"}

REFERENCE = Subject("closure", closure.answer, EVERYTHING, is_reference=True)

EXACT_ENGINES = (
    REFERENCE,
    Subject("search", search.answer, EVERYTHING),
    Subject("scenarios", answer_by_scenarios, EVERYTHING),
    Subject("paths", answer_by_paths, _WITHOUT_CHOICES, focus=_WITHOUT_CHOICES),
    # The SAT method gives no distances in integer time, so its own cases are in rational time.
    Subject("sat", answer_by_sat, _ORDERS, focus=replace(_ORDERS, features=_ALL_BUT_INTEGER)),
)
"""The reference, the search, and each method that the search chooses among."""

_PRINTED_LIMITS = Capabilities(
    asks=("consistent", "network", "il_sets", "labeled", "accepted"),
    features=set(FEATURES) - {"allen"},
    plain=True,
    only=("distinct_ends",),
)
# The theorems of section 4 speak of neither asserted I-L-Sets nor contexts.
SECTION_4 = replace(_PRINTED_LIMITS, features=set(FEATURES) - {"allen", "logic", "contexts"})

PRINTED = Subject("printed", ltcn_printed.answer, _PRINTED_LIMITS, focus=SECTION_4)
"""The paper's algorithm as printed. It is required to be exact, as its theorems claim."""


def narrowed(subjects: Sequence[Subject], asks: Collection[str]) -> list[Subject]:
    """Return the subjects that take any of these asks, each limited to those."""

    def within(limits: Capabilities) -> Capabilities:
        kept = set(asks) & set(limits.asks)
        return replace(limits, asks=kept, steps=limits.steps if "history" in kept else ())

    return [
        replace(one, capabilities=within(one.capabilities), focus=one.focus and within(one.focus))
        for one in subjects
        if set(asks) & set(one.capabilities.asks)
    ]

"""Our own engines as subjects of the laws, each with the cases that it takes."""

from collections.abc import Collection
from dataclasses import replace

import ltcn_printed
from ltcn_properties.capabilities import STEPS, Capabilities
from ltcn_properties.laws.base import Subject
from ltcn_ref import closure, search
from ltcn_ref.model import ALL_ASKS, InputError
from ltcn_ref.model.questions import FEATURES

EVERYTHING = Capabilities(asks=ALL_ASKS, steps=STEPS, pairs=True)

REFERENCE = Subject("closure", closure.answer, EVERYTHING, is_reference=True)

EXACT_ENGINES = (
    REFERENCE,
    Subject("search", search.answer, EVERYTHING),
)

_PAPERS_OWN = Capabilities(
    asks=("consistent", "network", "il_sets", "labeled", "accepted"),
    features=set(FEATURES) - {"allen"},
    plain=True,
    only=("distinct_ends",),
)
# The theorems of section 4 speak of neither asserted I-L-Sets nor contexts.
SECTION_4 = replace(_PAPERS_OWN, features=set(FEATURES) - {"allen", "logic", "contexts"})

PRINTED = Subject("printed", ltcn_printed.answer, _PAPERS_OWN, focus=SECTION_4)
"""The paper's algorithm, held to the whole truth, as its theorems claim it."""


def narrowed(subject: Subject, asks: Collection[str]) -> Subject:
    """The subject, asked only those of these asks that it takes."""
    limits = subject.capabilities
    kept = set(asks) & set(limits.asks)
    if not kept:
        raise InputError(f"the engine {subject.name!r} is checked only on {', '.join(limits.asks)}")
    steps = limits.steps if "history" in kept else ()
    return replace(subject, capabilities=replace(limits, asks=kept, steps=steps))

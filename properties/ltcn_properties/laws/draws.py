"""The kinds of case that Hypothesis draws for the laws, and how many of each a run has.

Laws that name the same kind share its cases, so z3 solves each case only once.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from random import Random
from typing import Any, TypeAlias

from hypothesis import strategies as st

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.cases.operands import Operands
from ltcn_properties.generation import nested, operands, thresholds, values
from ltcn_properties.generation.examples import picked
from ltcn_properties.generation.operands import Kind, Pick
from ltcn_properties.generation.sketches.building import drawn_cases


@dataclass(frozen=True)
class Values:
    """A kind of case that is smaller than a network, such as a list of ranges."""

    name: str
    make: Callable[[Pick], Any]
    count: int = 100

    def strategy(self, limits: Capabilities) -> st.SearchStrategy[Any]:
        """Return the strategy. Only the reference gets these values, so it ignores the limits."""
        return picked(self.make)

    def seeded(self, limits: Capabilities, count: int, seed: str) -> list[Any]:
        """Return values that depend on the seed alone."""
        pick = Random(seed).choice
        return [self.make(pick) for _ in range(count)]


@dataclass(frozen=True)
class OperandValues:
    """Operands for an operation of the labeled algebra, the reference's or a user's."""

    name: str
    kind: Kind
    count: int = 100

    def strategy(self, limits: Capabilities) -> st.SearchStrategy[Operands]:
        """Return the strategy for operands whose ranges use only the features in `limits`."""
        every = picked(partial(operands.drawn, self.kind, limits.features))
        return every.filter(partial(operands.is_valid, self.kind))

    def seeded(self, limits: Capabilities, count: int, seed: str) -> list[Operands]:
        """Return operands that depend on the seed alone."""
        return list(operands.seeded(self.kind, limits.features, count, seed))


@dataclass(frozen=True)
class Networks:
    """A kind of case that is a network with a question, in rational or integer time."""

    name: str
    count: int = 32
    features: tuple[str, ...] = ()
    """The features that nearly every one has."""
    without: tuple[str, ...] = ()
    """The features that none has."""
    only: tuple[str, ...] = ()
    """Restrictions that all keep to, named as in a greeting."""
    is_plain: bool = False
    has_pairs: bool = False
    has_history: bool = False
    is_hard: bool = False
    """Whether these are extra, harder cases. To save time, only their last update is judged."""
    make: Callable[[Pick], Case] | None = None
    """A generator of its own, in place of the public strategy."""

    def strategy(self, limits: Capabilities) -> st.SearchStrategy[Case]:
        """Return the strategy for these cases. Unless `make` is given, they keep to the limits."""
        return picked(self.make) if self.make else _public_strategy(self, limits)


Draws: TypeAlias = Values | OperandValues | Networks


@cache
def _public_strategy(draws: Networks, limits: Capabilities) -> st.SearchStrategy[Case]:
    always = list(draws.features)
    if draws.has_history:
        always.append("history")
    if draws.is_hard:
        always.append("cycles")
    narrowed = replace(
        limits,
        features=set(limits.features) - set(draws.without),
        only={*limits.only, *draws.only},
        plain=limits.plain or draws.is_plain,
        pairs=limits.pairs and draws.has_pairs,
    )
    return drawn_cases(narrowed, large=False, asked=not draws.is_hard, always=always)


def _one_of(numbers: Sequence[int], pick: Pick) -> int:
    return pick(numbers)


def _large(name: str, count: int = 2, **sizes: Any) -> Networks:
    return Networks(name, count, is_hard=True, make=partial(thresholds.planted, **sizes))


RANGES = Values("three lists of ranges", values.written_ranges)
LABEL_SETS = Values("choices, and sets of their labels", values.label_sets)
ANY_ELEMENTS = Values("any elements and I-L-Sets", values.any_elements)
ALIKE_ELEMENTS = Values("elements with like ranges", values.alike_elements)
RELATION_SETS = Values("sets of Allen's relations", values.relation_sets)
DEPTHS = Values("depths, up to one past Python's stack", partial(_one_of, (0, 1, 2, 1500)))
NUMBERS_OF_CHOICES = Values("numbers of two-way choices", partial(_one_of, (1, 2, 3, 10)))

TWO_ELEMENTS = OperandValues("two elements", "elements")
ONE_CONSTRAINT = OperandValues("a labeled constraint", "one")
TWO_CONSTRAINTS = OperandValues("two labeled constraints", "two")
THREE_CONSTRAINTS = OperandValues("three labeled constraints", "three")
CONSTRAINTS_TO_UNITE = OperandValues("two labeled constraints to unite", "union")
CONSTRAINT_AND_INPUT = OperandValues("a labeled constraint and an input", "input")
FEW_RELATIONS = OperandValues("up to five of Allen's relations", "relations")

NETWORKS = Networks("networks", 40)
METRIC_NETWORKS = Networks("networks of distances", without=("allen", "logic", "contexts"))
PLAIN_NETWORKS = Networks("networks whose labels are all on elements", is_plain=True)
NETWORKS_WITH_PAIRS = Networks("networks, and pairs to ask about", has_pairs=True)
HISTORIES = Networks("histories of updates", has_history=True)
INTERVALS = Networks("networks with intervals", features=("allen",))
INTERVALS_AND_DISTANCES = Networks(
    "networks of relations and distances", features=("allen",), without=("logic", "contexts")
)
NETWORKS_WITH_LOGIC = Networks("networks with logic", features=("logic",))
NESTED_FORMULAS = Networks("nested formulas on a few points", 100, make=nested.nested_formulas)
TREES_OF_CONTEXTS = Networks("trees of contexts", features=("contexts",))
CONTEXTS_WITHOUT_CHOICES = Networks(
    "trees of contexts without disjunctions",
    features=("contexts",),
    without=("allen", "logic", "disjunction"),
)
CONTEXTS_OF_DISTANCES = Networks(
    "trees of contexts on disjoint ranges",
    features=("contexts",),
    without=("allen", "logic", "origin"),
    is_plain=True,
)
CONTEXTS_OF_RELATIONS = Networks(
    "trees of contexts on Allen's relations",
    features=("allen", "contexts"),
    without=("logic",),
    only=("relations",),
)

ALTERNATIVES = Networks("many alternatives", 8, is_hard=True, make=thresholds.many_alternatives)

HARD_TREES = (
    Networks("hard trees of contexts", 112, ("contexts",), is_hard=True),
    ALTERNATIVES,
    _large("a line of twelve contexts", points=5, bounds=12, choices=3, ways=3, depth=12),
)
"""Extra cases for the law that each context is answered exactly."""

HARD_NETWORKS = (
    Networks("hard distances", 520, without=("allen", "logic", "contexts"), is_hard=True),
    Networks("hard intervals", 144, ("allen",), without=("contexts",), is_hard=True),
    Networks("hard logic", 144, ("logic",), without=("allen", "contexts"), is_hard=True),
    *HARD_TREES,
    Networks("constraints of 500 elements", 2, is_hard=True, make=thresholds.many_elements),
    _large("choices of six ways", 32, points=4, bounds=5, choices=2, ways=6),
    _large("ten choices", 4, points=7, bounds=7, choices=10, ways=2, slacks=(1, 2, 4)),
    _large("over 256 I-L-Sets", points=4, bounds=4, choices=1, ways=24, slacks=(60,)),
    _large("over 64 labels", points=6, bounds=6, choices=17, ways=4, slacks=(0, 1, 2)),
    _large("over 100 constraints", points=6, bounds=104, choices=3, ways=3),
    _large("eighteen points", points=18, bounds=22, choices=3, ways=3),
)
"""Extra cases for the laws of minimality, and of the soundness and completeness of the I-L-Sets."""

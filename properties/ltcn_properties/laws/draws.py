"""What the laws draw. Each takes only what it needs, so that it is quick and fails on little.

`ltcn verify` has only networks to offer, from a seed or a file. There a law takes its values from
those that the network holds.
"""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import ClassVar, Generic, TypeVar

from hypothesis import strategies as st

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.cases.operands import Operands
from ltcn_properties.generation import nested, values
from ltcn_properties.generation import operands as drawing
from ltcn_properties.generation.operands import Kind, Pick
from ltcn_properties.generation.sketches.building import drawn_cases
from ltcn_properties.laws import held
from ltcn_properties.operations.wrapping import RANGE_FEATURES

T = TypeVar("T")


@cache
def _index(count: int) -> st.SearchStrategy[int]:
    return st.integers(0, count - 1)


@st.composite
def _picked(draw: st.DrawFn, make: Callable[[Pick], T]) -> T:
    """What a generator makes, with Hypothesis taking each of its decisions."""
    return make(lambda options: options[draw(_index(len(options)))])


@dataclass(frozen=True)
class Values(Generic[T]):
    """Something smaller than a network."""

    noun: str
    make: Callable[[Pick], T]
    held_by: Callable[[Case], T]
    is_costly: ClassVar[bool] = False

    def strategy(self, features: Collection[str] = RANGE_FEATURES) -> st.SearchStrategy[T]:
        """The values. `features` bears only on those that a user's operations are given."""
        return _picked(self.make)


class OperandValues(Values[Operands]):
    """Operands for anyone's operations."""

    def __init__(self, noun: str, kind: Kind) -> None:
        make = partial(drawing.drawn, kind, RANGE_FEATURES)
        super().__init__(noun, make, partial(held.operands, kind))
        self.kind = kind

    def strategy(self, features: Collection[str] = RANGE_FEATURES) -> st.SearchStrategy[Operands]:
        every = _picked(partial(drawing.drawn, self.kind, features))
        return every.filter(partial(drawing.is_fair, self.kind))


@dataclass(frozen=True)
class Networks:
    """Networks with a question, in both kinds of time."""

    noun: str
    features: tuple[str, ...] = ()
    """Those that nearly every one has."""
    without: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    is_plain: bool = False
    has_pairs: bool = False
    has_history: bool = False
    make: Callable[[Pick], Case] | None = None
    """A generator of its own, in place of the public strategy's."""

    @property
    def is_costly(self) -> bool:
        """Whether one takes as long to draw and to judge as a dozen smaller things do."""
        return self.make is None

    def strategy(self, taken: Capabilities) -> st.SearchStrategy[Case]:
        """Those that an engine takes."""
        if self.make:
            return _picked(self.make)
        limits = replace(
            taken,
            features=set(taken.features) - set(self.without),
            only={*taken.only, *self.only},
            plain=taken.plain or self.is_plain,
            pairs=taken.pairs and self.has_pairs,
        )
        always: Sequence[str] = (*self.features, "history") if self.has_history else self.features
        return drawn_cases(limits, large=False, asked=True, always=always)


RANGES = Values("three lists of ranges", values.written_ranges, held.written_ranges)
LABEL_SETS = Values("choices, and sets of their labels", values.label_sets, held.label_sets)
ANY_ELEMENTS = Values("any elements and I-L-Sets", values.any_elements, held.any_elements)
ALIKE_ELEMENTS = Values("elements with like ranges", values.alike_elements, held.alike_elements)
RELATION_SETS = Values("sets of Allen's relations", values.relation_sets, held.relation_sets)
DEPTHS = Values(
    "depths, up to one past Python's stack",
    lambda pick: pick((0, 1, 2, 1500)),
    lambda case: len(case.problem.constraints),
)
NUMBERS_OF_CHOICES = Values(
    "numbers of two-way choices",
    lambda pick: pick((1, 2, 3, 10)),
    lambda case: min(1 + len(case.problem.constraints), 6),
)

TWO_ELEMENTS = OperandValues("two elements", "elements")
ONE_CONSTRAINT = OperandValues("a labeled constraint", "one")
TWO_CONSTRAINTS = OperandValues("two labeled constraints", "two")
THREE_CONSTRAINTS = OperandValues("three labeled constraints", "three")
CONSTRAINTS_TO_UNITE = OperandValues("two labeled constraints", "union")
CONSTRAINT_AND_INPUT = OperandValues("a labeled constraint and an input", "input")
FEW_RELATIONS = OperandValues("up to five of Allen's relations", "relations")

NETWORKS = Networks("networks")
METRIC_NETWORKS = Networks("networks of distances", without=("allen", "logic", "contexts"))
PLAIN_NETWORKS = Networks("networks whose labels are all on elements", is_plain=True)
NETWORKS_WITH_PAIRS = Networks("networks, and pairs to ask about", has_pairs=True)
HISTORIES = Networks("histories of updates", has_history=True)
INTERVALS = Networks("networks with intervals", features=("allen",))
INTERVALS_AND_DISTANCES = Networks(
    "networks of relations and distances", features=("allen",), without=("logic", "contexts")
)
NETWORKS_WITH_LOGIC = Networks("networks with logic", features=("logic",))
NESTED_FORMULAS = Networks("nested formulas on a few points", make=nested.nested_formulas)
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

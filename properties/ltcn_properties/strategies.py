"""Hypothesis strategies for problems and their parts. These are public, for anyone's tests."""

from fractions import Fraction
from functools import cache

from hypothesis import strategies as st

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.generation.random_source import RandomSource
from ltcn_properties.generation.seeded import _random_case
from ltcn_ref.algebra import Element, LabeledConstraint, RangeSet
from ltcn_ref.algebra import ranges as range_operations
from ltcn_ref.model import Number, Problem, Range

__all__ = ["cases", "labeled_constraints", "numbers", "problems", "range_sets", "ranges"]


@cache
def _below(limit: int) -> st.SearchStrategy[int]:
    return st.integers(0, limit - 1)


def cases(
    capabilities: Capabilities | None = None, *, large: bool = False
) -> st.SearchStrategy[Case]:
    """Problems with a question, within what an implementation takes.

    Without `large` they have up to 7 points and a few dozen scenarios. With it they reach 40
    points, over 100 constraints and 14 contexts.
    """
    limits = capabilities or Capabilities()

    @st.composite
    def case(draw: st.DrawFn) -> Case:
        random = RandomSource("")
        random._below = lambda limit: draw(_below(limit))  # type: ignore[assignment,misc]
        return _random_case(random, limits, large)

    return case().filter(limits.allows)


def problems(
    capabilities: Capabilities | None = None, *, large: bool = False
) -> st.SearchStrategy[Problem]:
    """The problems of `cases`."""
    return cases(capabilities, large=large).map(lambda case: case.problem)


def numbers() -> st.SearchStrategy[Number]:
    """Exact numbers: mostly small, so that ends coincide, and also fractions and huge ones."""
    small = st.integers(-4, 4)
    fractions = st.builds(Fraction, st.integers(-12, 12), st.sampled_from((2, 3, 10)))
    return st.one_of(small, fractions, small.map(lambda n: 2**64 + n))


def ranges() -> st.SearchStrategy[Range]:
    """Ranges that hold a value in rational time, with open, closed and infinite ends."""

    def between(a: Number | None, b: Number | None, a_open: bool, b_open: bool) -> Range:
        turned = range_operations.between(b, a, b_open, a_open)
        return range_operations.between(a, b, a_open, b_open) or turned or Range(a, a)

    end = st.one_of(numbers(), st.none())
    return st.builds(between, end, end, st.booleans(), st.booleans())


def range_sets(*, integer: bool = False) -> st.SearchStrategy[RangeSet]:
    """Unlabeled disjunctive constraints."""
    return st.lists(ranges(), max_size=4).map(lambda some: RangeSet(some, integer=integer))


def labeled_constraints() -> st.SearchStrategy[LabeledConstraint[Range]]:
    """Any ranges on any of the labels R1 to R4: more than a network would ever hold."""
    labels = st.frozensets(st.sampled_from(("R1", "R2", "R3", "R4")), max_size=3)
    return st.lists(st.builds(Element, ranges(), labels), max_size=4).map(LabeledConstraint)

"""Hypothesis strategies for problems and their parts. These are public, for anyone's tests."""

from fractions import Fraction

from hypothesis import strategies as st

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.cases.case import as_python
from ltcn_properties.generation.sketches.building import drawn_cases
from ltcn_ref.algebra import Element, LabeledConstraint, RangeSet
from ltcn_ref.algebra import ranges as range_operations
from ltcn_ref.model import Number, Problem, Range

__all__ = ["cases", "labeled_constraints", "numbers", "problems", "range_sets", "ranges"]

# Hypothesis would print how a problem was built. The model knows no file format, so it cannot
# print itself as `.ltcn` text.
Problem._repr_pretty_ = lambda self, printer, _: printer.text(as_python(self))  # type: ignore[attr-defined]


def cases(
    capabilities: Capabilities | None = None, *, large: bool = False
) -> st.SearchStrategy[Case]:
    """Return a strategy for problems with a question, within what an implementation takes.

    Without `large` they have up to 7 points and a few hundred scenarios. With it they reach 40
    points, over 100 constraints and 14 contexts.
    """
    return drawn_cases(capabilities or Capabilities(), large=large, asked=True)


def problems(
    capabilities: Capabilities | None = None, *, large: bool = False
) -> st.SearchStrategy[Problem]:
    """Return a strategy for the problems of `cases`, without their questions."""
    found = drawn_cases(capabilities or Capabilities(), large=large, asked=False)
    return found.map(lambda case: case.problem)


def numbers() -> st.SearchStrategy[Number]:
    """Return a strategy for exact numbers: mostly small ones, and also fractions and huge ones."""
    small = st.integers(-4, 4)
    fractions = st.builds(Fraction, st.integers(-12, 12), st.sampled_from((2, 3, 10)))
    return st.one_of(small, fractions, small.map(lambda n: 2**64 + n))


def ranges() -> st.SearchStrategy[Range]:
    """Return a strategy for ranges that are not empty, with open, closed and infinite ends."""

    def between(a: Number | None, b: Number | None, a_open: bool, b_open: bool) -> Range:
        turned = range_operations.between(b, a, b_open, a_open)
        return range_operations.between(a, b, a_open, b_open) or turned or Range(a, a)

    end = st.one_of(numbers(), st.none())
    return st.builds(between, end, end, st.booleans(), st.booleans())


def range_sets(*, integer: bool = False) -> st.SearchStrategy[RangeSet]:
    """Return a strategy for unlabeled disjunctive constraints."""
    return st.lists(ranges(), max_size=4).map(lambda some: RangeSet(some, integer=integer))


def labeled_constraints() -> st.SearchStrategy[LabeledConstraint[Range]]:
    """Return a strategy for labeled constraints with any ranges on any of the labels R1 to R4."""
    labels = st.frozensets(st.sampled_from(("R1", "R2", "R3", "R4")), max_size=3)
    return st.lists(st.builds(Element, ranges(), labels), max_size=4).map(LabeledConstraint)

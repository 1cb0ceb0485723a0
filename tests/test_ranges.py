"""The unlabeled algebra, against sets of sample values."""

from fractions import Fraction
from itertools import product

import pytest
from hypothesis import given

from ltcn_oracle.meaning import contains
from ltcn_properties import strategies
from ltcn_ref import InputError, Range, RangeSet
from ltcn_ref.algebra import ranges

ENDS = [None, -1, 0, 1, 2]
SMALL = [
    Range(low, high, low_open, high_open)
    for low, high, low_open, high_open in product(ENDS, ENDS, (False, True), (False, True))
    if low is None or high is None or low <= high
]
SMALL = list(dict.fromkeys(SMALL))
HALVES = [Fraction(k, 2) for k in range(-10, 11)]
QUARTERS = [Fraction(k, 4) for k in range(-40, 41)]


def members(some, samples=HALVES):
    return {value for value in samples if any(contains(one, value) for one in some if one)}


FILLED = [one for one in SMALL if members([one])]


def test_intersection_and_inclusion_are_those_of_sets():
    for a, b in product(FILLED, repeat=2):
        common = ranges.intersect(a, b)
        assert members([common]) == members([a]) & members([b])
        assert (common is None) == (not members([a]) & members([b]))
        assert ranges.is_within(a, b) == (members([a]) <= members([b]))


def test_composition_is_every_sum():
    inside = {one: {int(4 * v) for v in members([one], QUARTERS)} for one in FILLED}
    for a, b in product(FILLED, repeat=2):
        sums = {x + y for x in inside[a] for y in inside[b]}
        assert members([ranges.compose(a, b)]) == {v for v in HALVES if 4 * v in sums}


def test_inverse_negates():
    for one in FILLED:
        assert members([ranges.inverse(one)]) == {-value for value in members([one])}


@pytest.mark.parametrize("integer", [False, True])
def test_a_set_has_one_form_for_each_meaning(integer):
    samples = range(-5, 6) if integer else HALVES
    forms = {}
    for pair in product(SMALL, repeat=2):
        found = RangeSet(pair, integer=integer)
        meaning = frozenset(members(pair, samples))
        assert members(found, samples) == meaning
        assert members(~found, samples) == set(samples) - meaning
        assert forms.setdefault(meaning, found) == found


@given(strategies.range_sets(), strategies.range_sets(), strategies.numbers())
def test_operators_follow_membership(a, b, value):
    in_a, in_b = (any(contains(one, value) for one in some) for some in (a, b))
    assert (value in a, value in a | b, value in a & b) == (in_a, in_a or in_b, in_a and in_b)
    assert (-value in -a) == in_a
    assert a & b <= a <= a | b
    assert (a <= b) == (a | b == b)


@pytest.mark.parametrize(
    ("written", "whole"),
    [
        (Range(Fraction(-5, 2), Fraction(-1, 2)), Range(-2, -1)),
        (Range(Fraction(1, 2), Fraction(5, 2), True, True), Range(1, 2)),
        (Range(0, 1, True, True), None),
    ],
)
def test_fractions_round_inwards_in_integer_time(written, whole):
    assert ranges.in_time(written, integer=True) == whole


@pytest.mark.parametrize(
    ("values", "plainest"),
    [
        (Range(), 0),
        (Range(-3, 4), 0),
        (Range(1, 4), 1),
        (Range(2, 9, lower_open=True), 3),
        (Range(None, -1), -1),
        (Range(-5, -2), -2),
        (Range(0, 1, True, True), Fraction(1, 2)),
        (Range(2, 3, True, True), Fraction(5, 2)),
        (Range(Fraction(1, 3), Fraction(1, 2)), Fraction(1, 3)),
    ],
)
def test_some_value_is_the_plainest(values, plainest):
    assert ranges.some_value(values) == plainest


@pytest.mark.parametrize("ends", [(0.5, 1), (0, float("inf")), (True, 2), (2, 1), ("1", 2)])
def test_a_range_refuses_what_is_not_exact_or_in_order(ends):
    with pytest.raises(InputError):
        Range(*ends)

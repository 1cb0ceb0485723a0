"""Examples and edge cases of the labeled algebra. Its laws are in the property suites."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ltcn_examples import notation
from ltcn_properties.strategies import labeled_constraints
from ltcn_ref import InputError, Range, Undecided
from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, metric, operations
from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.algebra.labels import Choice
from ltcn_ref.algebra.merging import merged
from ltcn_ref.encoding.table1 import TABLE_1, encode_relations

LABELS = st.frozensets(st.sampled_from(["R1", "R2", "R3", "R4"]), min_size=1, max_size=3)
CHOICES = [
    Choice(("a1", "a2")),
    Choice(("b1", "b2", "b3")),
    Choice(("c1", "c2")),
    Choice(("d1", "d2")),
]
PAIRS = [pair for choice in CHOICES for pair in exclusions(choice.labels)]


def shown(text, il_sets=(), given=frozenset()):
    choices = [Choice(choice.labels, given) for choice in CHOICES]
    return repr(merged(notation.elements(text), choices, ILSets.of([*PAIRS, *il_sets])))


def test_merging_drops_each_choice_that_does_not_matter():
    assert shown("[0 1]{a1 c1}, [0 1]{a1 c2}, [0 1]{a2 c1}, [0 1]{a2 c2}") == "{[0 1]{R0}}"
    assert shown("[0 1]{a1 c1}, [0 1]{a2 c1}, [0 1]{c2}") == "{[0 1]{R0}}"
    assert shown("[0 1]{a1 c1}, [0 1]{a1 c2}, [0 1]{a2}") == "{[0 1]{R0}}"
    assert shown("[0 1]{a1}, [0 2]{a2}") == "{[0 1]{R0 a1}, [0 2]{R0 a2}}"


def test_merging_needs_every_way_that_is_left_open():
    assert shown("[0 1]{a1 b1}, [0 1]{a1 b2}") == "{[0 1]{R0 a1 b1}, [0 1]{R0 a1 b2}}"
    assert shown("[0 1]{a1 b1}, [0 1]{a1 b2}", [["a1", "b3"]]) == "{[0 1]{R0 a1}}"
    assert shown("[0 1]{a1}, [0 1]{a2}", given=frozenset({"x"})) == "{[0 1]{R0 a1}, [0 1]{R0 a2}}"
    assert shown("[0 1]{a1 x}, [0 1]{a2 x}", given=frozenset({"x"})) == "{[0 1]{R0 x}}"


def test_values_print_hash_and_pickle():
    constraint = LabeledConstraint(notation.elements("[5 6]{R10 W1}, (-∞ 1/2){R2}"))
    assert repr(constraint) == "{(-∞ 1/2){R0 R2}, [5 6]{R0 R10 W0 W1}}"
    for value in (constraint, ILSets.of([["R1", "R2"]]), Element(Range(1, 2))):
        assert {pickle.loads(pickle.dumps(value))} == {value}


def test_a_constraint_that_grows_too_large_is_undecided(monkeypatch):
    monkeypatch.setattr(operations, "MAX_ELEMENTS", 4)
    two, three = (
        notation.elements("[0 0]{a}, [1 1]{b}"),
        notation.elements("[0 0]{c}, [2 2]{d}, [4 4]{e}"),
    )
    assert len(metric().compose(two, three[:2])) == 4
    with pytest.raises(Undecided):
        metric().compose(two, three)


def test_a_label_that_only_the_il_sets_force_is_kept():
    assert shown("[0 1]{a1 b1}, [0 1]{a2 c1}, [0 1]{a1 b2 c2}", [["a2", "b1"]]) == (
        "{[0 1]{R0 a1 b1}, [0 1]{R0 a1 b2 c2}, [0 1]{R0 a2 c1}}"
    )


def test_inclusion_needs_a_narrower_range_on_no_more_labels():
    (narrow,), (wide,) = notation.elements("[15 20]{R1}"), notation.elements("[10 20]{R1 R3}")
    algebra = metric()
    assert algebra.is_within(narrow, wide)
    assert not algebra.is_within(wide, narrow)
    assert not algebra.is_within(
        narrow._replace(labels=wide.labels), wide._replace(labels=narrow.labels)
    )
    assert repr(algebra.union([narrow], [wide])) == "{[15 20]{R0 R1}}"


@given(labeled_constraints(), labeled_constraints(), st.lists(LABELS, max_size=3))
def test_writing_r0_as_the_paper_does_changes_nothing(a, b, sets):
    written = [Element(value, labels | {"R0"}) for value, labels in a]
    plain = metric(ILSets.of(sets))
    algebra = metric(ILSets(frozenset(one | {"R0"} for one in plain.il_sets)))
    assert algebra == plain
    assert LabeledConstraint(written) == a
    for name in ("union", "compose", "intersect"):
        assert getattr(algebra, name)(written, b) == getattr(plain, name)(a, b)


def test_r0_absorbs_and_prints_once():
    common = Element(Range(0, 1), frozenset({"R0"}))
    assert repr(metric().union([common], [Element(Range(0, 5), "R1")])) == "{[0 1]{R0}}"
    assert common._replace(labels={"R0", "R1"}) == (Range(0, 1), {"R1"})


def test_table_1_is_read_only_and_its_encoding_refuses_other_names():
    with pytest.raises(TypeError):
        TABLE_1["b"][0].fails["Rb2"] = Range()
    with pytest.raises(InputError, match="'before' is not a relation"):
        encode_relations("I", ["before"], "J")
    assert encode_relations("I", "bi", "J") == encode_relations("I", ["bi", "bi"], "J")

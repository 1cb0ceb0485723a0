"""What `Network` tells in the user's labels, and the closure over a user's calculus."""

import cProfile
import pstats
from pathlib import Path

import pytest

from ltcn_examples import notation
from ltcn_ref import (
    Context,
    InputError,
    Network,
    Range,
    budget,
    closure_over,
    load,
    loads,
)
from ltcn_ref.algebra.calculus import METRIC
from support import EXAMPLES

OVEN = """
pie.end - pie.start in [30, 40] as fast | [60, 70] as slow
roast.end - roast.start = 90
pie meets roast or roast meets pie
"""


def test_the_first_of_very_many_scenarios_comes_at_once():
    lines = [f"A{k} {{before as b{k}, meets as m{k}}} B{k}" for k in range(40)]
    network = Network.of(loads("\n".join([*lines, "B0.start = A0.end"])))
    with budget(20):
        first = next(network.scenarios())
    assert first == {"m0", *(f"b{k}" for k in range(1, 40))}


def test_scenarios_without_choices_or_solutions():
    assert list(Network().add("a < b").scenarios()) == [frozenset()]
    assert list(Network.of(loads("a < b\nb < a")).scenarios()) == []
    with pytest.raises(InputError, match="not declared"):
        Network().scenarios(context="W1")


def test_logic_and_intervals_are_told_in_the_users_labels():
    oven = Network.of(loads(OVEN))
    told = "[30 40]{fast R1}, [60 70]{slow R1}, [-90 -90]{R2}"
    assert set(oven.labeled("pie.start", "roast.start")) == set(notation.elements(told))
    assert repr(Network().add("not b - a > 0").labeled("a", "b")) == "{(-∞ 0]{R0}}"
    apart = Network().add("not b - a in [1, 2]").labeled("a", "b")
    assert repr(apart) == "{(-∞ 1){R0}, (2 ∞){R0}}"


def test_printing_defines_the_labels_that_were_given_unasked():
    rows = [" ".join(line.split()) for line in repr(Network.of(loads(OVEN))).splitlines()]
    assert rows[:2] == ["R1 stands for pie {m} roast", "R2 stands for roast {m} pie"]
    assert not any("(pie" in row or "(roast" in row for row in rows)


def test_all_contexts_in_one_constraint_is_e3():
    e3 = (
        "[0 100]{R1}, [200 300]{R2}, [0 50]{R3 R1 W1}, [200 210]{R4 R2 W1}, [60 100]{R5 R1 W2}, "
        "[290 300]{R6 R2 W2}, [0 25]{R7 R1 W3}, [260 280]{R8 R2 W3}, [0 25]{R3 R1 W11 W1}, "
        "[30 50]{R9 R3 R1 W12 W1}, [200 205]{R10 R2 R4 W12 W1}, [0 20]{R7 R1 W31 W3}, "
        "[260 280]{R2 R8 W33 W3}"
    )
    network = Network.of(load(EXAMPLES / "figure13.ltcn"))
    assert set(network.labeled_in_all_contexts("n1", "n2")) == set(notation.elements(e3))
    died = network.add("n2 - n1 = 210", context="W1").labeled_in_all_contexts("n1", "n2")
    assert "W11" not in repr(died)
    with pytest.raises(InputError, match="did you mean 'n2'"):
        network.labeled_in_all_contexts("n1", "n22")


def test_a_network_without_contexts_uses_nothing_of_section_7():
    with cProfile.Profile() as profile:
        Network.of(load(EXAMPLES / "example1.ltcn")).add("t2 - t1 < 35").distance("t1", "t4")
    files = {Path(file) for file, _, _ in pstats.Stats(profile).stats}
    used = {file.stem for file in files if file.parent.name in ("closure", "answering")}
    assert "updating" in used
    assert not any(name.startswith("context") for name in used)


def test_the_closure_over_distances_gives_example_1():
    stated = [
        ("t1", {"R1": Range(60), "R2": Range(30, 40)}, "t2"),
        ("t3", {"R3": Range(40, 50), "R4": Range(20, 30)}, "t4"),
        ("T0", Range(10, 20), "t1"),
        ("T0", Range(60, 70), "t4"),
        ("t3", Range(10, 20), "t2", "today"),
        ("t3", Range(0, 5), "t2", "never"),
    ]
    closed = closure_over(METRIC, stated, contexts=[Context("today"), Context("never", "today")])
    assert repr(closed.il_sets()) == "{{R1 R2}, {R3 R4}}"
    assert repr(closed.il_sets(context="today")) == "{{R1 R2}, {R1 R3}, {R3 R4}}"
    e1 = notation.elements("[20 20]{R1 R4}, [10 20]{R2}")
    assert set(closed.labeled("t3", "t2", context="today")) == set(e1)
    assert (closed.is_consistent(), closed.is_consistent(context="never")) == (True, False)
    with pytest.raises(InputError, match="no constraint names 't11'"):
        closed.labeled("t11", "t2")


@pytest.mark.parametrize(
    ("stated", "message"),
    [
        (("a", "b"), "a constraint is"),
        (("a", Range(), "b", "W9"), "not declared"),
        (("a", {"R0": Range(0, 0), "x": Range(1, 1)}, "b"), "'R0' is taken"),
        (("a", {"x": Range(0, 1), "y": Range(1, 2)}, "b"), "not disjoint"),
    ],
)
def test_a_mistake_in_a_calculus_constraint_is_explained(stated, message):
    with pytest.raises(InputError, match=message):
        closure_over(METRIC, [stated])

"""The Python API, on the paper's examples."""

import pickle
from dataclasses import FrozenInstanceError, replace

import pytest

import ltcn_oracle
from ltcn_examples import notation
from ltcn_ref import (
    Answer,
    Constraint,
    Distance,
    Inconsistent,
    InputError,
    Network,
    Problem,
    Question,
    Range,
    RangeSet,
    Undecided,
    budget,
    load,
    loads,
    search,
)
from ltcn_ref.algebra import context_label
from ltcn_ref.closure.contexts import by_context, get, get_upward, holding_in, path_labels
from ltcn_ref.closure.state import State
from ltcn_ref.model.work import spend
from support import EXAMPLES


def network(name):
    return Network.of(load(EXAMPLES / f"{name}.ltcn"))


@pytest.mark.parametrize(("name", "scenarios"), [("example1", 3), ("example2", 6)])
def test_in_each_scenario_one_element_applies_and_is_minimal(name, scenarios):
    found = network(name)
    truth = ltcn_oracle.answer(found.problem, Question(["network", "labeled"]))
    for whole, pair in zip(truth.network, truth.labeled, strict=True):
        assert found.distance(pair.source, pair.target).ranges == whole.ranges
        assert len(pair.elements) == scenarios
        for values, chosen in pair.elements:
            applying = found.labeled(pair.source, pair.target).where(set(chosen).issuperset)
            assert [element.value for element in applying] == [values]


def test_an_update_reaches_its_context_and_those_beneath_it_alone():
    first = network("figure13")
    second = first.add("n2 - n1 in [20, 40]", context="W1")
    third = second.add("n1 - n3 in [10, 20]", context="W1")
    for found in (first, second, third):
        for context in found.problem.tree.contexts:
            question = Question(["network"], context=context)
            assert found.answer(question) == ltcn_oracle.answer(found.problem, question)
    assert second.distance("n1", "n2", context="W11") == notation.values("[20 25]")
    assert second.distance("n1", "n2", context="W3") == first.distance("n1", "n2", context="W3")
    with pytest.raises(Inconsistent):
        first.add("n2 - n1 in [210, 215]", context="W32")


def test_elements_are_merged_as_the_paper_prints_them():
    assert repr(network("example1").labeled("t3", "t2")) == "{[20 20]{R0 R1 R4}, [10 20]{R0 R2}}"
    printed = notation.elements(
        "[25 55]{R2 R3}, [0 15]{R5}, [0 35]{R1 R4}, [5 55]{R1 R3}, [5 35]{R2 R4}"
    )
    assert set(network("example2").labeled("T0", "t3")) == set(printed)


def test_a_rejection_names_what_clashes_and_changes_nothing():
    before = Network().add("b - a in [0, 1]", name="short").add("d - c = 1").add("c - b in [0, 1]")
    with pytest.raises(Inconsistent) as rejection:
        before.add("c - a > 2", name="far")
    error = pickle.loads(pickle.dumps(rejection.value))
    assert [c.name for c in error.conflict] == ["short", None, "far"]
    assert "short: (a {[0 1]} b)" in str(error)
    assert "(c {[1 1]} d)" not in str(error)
    assert before.distance("a", "c") == RangeSet([Range(0, 2)])


def test_networks_are_values():
    first, second = network("meeting"), network("meeting")
    assert {first, second, pickle.loads(pickle.dumps(first))} == {first}
    assert first != first.add("taxi")
    with pytest.raises(FrozenInstanceError):
        first.problem = None


def test_points_and_intervals_are_declared_by_use():
    found = Network(origin="T0", time="integer").add("A.end - t in (0, 2)").add("A meets B")
    assert (found.problem.points, found.problem.intervals) == (("T0", "t"), ("A", "B"))
    assert repr(found.distance("T0", "B.end")) == "{[2 ∞)}"
    assert found.solution()["T0"] == 0


def test_formulas_and_constraints_need_no_text():
    formula = Distance("a", "b", [Range(0, 1), Range(5, 6)])
    found = Network().add(formula, labels=["near", "far"]).add(Constraint(formula))
    assert repr(found.il_sets()) == "{{R1 R2}, {R1 far}, {R2 near}, {far near}}"
    assert found.must(formula)
    assert not found.can(Distance("a", "b", [Range(2, 4)]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda n: n.distance("n1", "n22"), "did you mean 'n2'"),
        (lambda n: n.solution(context="W4"), "not declared"),
        (lambda n: n.can("R3"), "not a label of context"),
        (lambda n: n.can("x: R1"), "a formula alone"),
        (lambda n: n.add("R3", context="W2"), "belongs to context"),
        (lambda n: n.add("R1\nR1"), "exactly one"),
        (lambda n: n.add(Distance("a", "b", [(0, 1)])), "not a Range"),
        (lambda n: n.add(3), "not a formula"),
        (lambda n: n.of("file.ltcn"), "expected a Problem, not str"),
        (lambda n: Question(["network"]).check(n), "expected a Problem, not Network"),
        (lambda n: Problem(constraints=["a < b"]), "expected a Constraint"),
        (lambda n: n.add_context("W1"), "twice"),
        (lambda n: n.withdraw("W0"), "root"),
        (lambda n: n.add("n1 < n2", name="early").retract("erly"), "did you mean 'early'"),
        (lambda n: n.retract(None), "expected a str"),
        (lambda n: n.windows(context="W4"), "not declared"),
    ],
)
def test_mistakes_are_explained(call, message):
    with pytest.raises(InputError, match=message):
        call(network("figure13"))


def test_children_of_an_incomplete_partition_die():
    found = network("figure13").add("n2 - n1 = 210", context="W1")
    assert found.dead_contexts() == ("W11", "W12")
    assert found.solution(context="W11") is None
    assert not found.is_consistent(context="W12")
    with pytest.raises(Inconsistent):
        found.add("true", context="W11")


def test_a_complete_partition_is_the_union_of_its_children():
    found = Network(complete=True).add_context("A").add_context("B")
    found = found.add("y - x in [0, 1]", context="A").add("y - x in [5, 6]", context="B")
    assert repr(found.distance("x", "y")) == "{[0 1], [5 6]}"
    with pytest.raises(Inconsistent):
        found.add("y - x = 3")
    assert repr(found.withdraw("A").distance("x", "y")) == "{[5 6]}"
    assert repr(found.add_context("C").distance("x", "y")) == "{(-∞ ∞)}"


def test_what_holds_in_several_contexts_or_in_any_child():
    found = network("figure13")
    assert repr(found.distance_in_all("n1", "n2", ["W1", "W3"])) == "{[0 25]}"
    assert (
        repr(found.distance_in_any_child("n1", "n2", context="W1"))
        == "{[0 25], [30 50], [200 205]}"
    )


def test_a_withdrawn_context_leaves_nothing_behind():
    found = network("figure13").withdraw("W1")
    assert [c.name for c in found.problem.contexts] == ["W2", "W3", "W31", "W32", "W33"]
    again = found.add_context("W1").add("n2 - n1 in [70, 70] | [250, 250]", context="W1")
    assert (
        repr(again.labeled("n1", "n2", context="W1")) == "{[70 70]{R0 R1 R3}, [250 250]{R0 R2 R4}}"
    )


def test_all_contexts_share_one_labeled_constraint():
    state = State.of(load(EXAMPLES / "figure13.ltcn"))
    tcn, path = state.tcn, {name: path_labels(state.tree, name) for name in state.tree.contexts}
    under_w1 = (
        "[0 50]{R3 R1 W1}, [200 210]{R4 R2 W1}, [0 25]{R3 R1 W11 W1}, [30 50]{R9 R3 R1 W12 W1}, "
        "[200 205]{R10 R2 R4 W12 W1}"
    )
    assert set(get(tcn, "n1", "n2", path["W1"])) == set(notation.elements(under_w1))
    assert set(get_upward(tcn, "n1", "n2", path["W1"])) == set(notation.elements(under_w1))
    assert get(tcn, "n1", "n2", path["W0"]) == state.tcn.between("n1", "n2")
    assert not get(tcn, "n1", "n2", path["W32"])
    inherited = notation.elements("[0 25]{R7 R1 W3}, [260 280]{R8 R2 W3}")
    assert set(get_upward(tcn, "n1", "n2", path["W32"])) == set(inherited)
    own = notation.elements("[260 280]{R2 R8 W33 W3}")
    assert set(holding_in(tcn, by_context(tcn.between("n1", "n2")), path["W33"])) == set(own)


def test_a_context_stores_only_what_it_does_not_inherit():
    text = "context W1\nc - a in [0, 9]\nin W1: d - c = 1\nb - a in [0, 1]"
    assert repr(State.of(loads(text)).tcn.between("a", "b")) == "{[0 1]{R0}}"


def test_tables_keep_names_as_text():
    found = Network().add(Distance("<b>", "$x$", [Range(0, 1)]))
    assert repr(found) == "$x$ - <b>  {[0 1]{R0}}\nI-L-Sets   {}"
    assert "$x$ - &lt;b&gt;" in found._repr_html_()
    assert "<b>" not in found._repr_html_()


def test_a_budget_stops_the_closure():
    with pytest.raises(Undecided, match="budget"), budget(0), budget(100):
        network("example1")


def test_labels_may_rest_on_labels_to_any_depth():
    lines = ["b - a in [0, 2] as x0 | [1, 3] as y0"]
    lines += [f"x{k} as x{k + 1} or false as y{k + 1}" for k in range(400)]
    found = Network.of(loads("\n".join([lines[0], *lines[1:]])))
    assert repr(found.distance("a", "b")) == "{[0 2]}"
    assert found.answer(Question(["consistent"])).consistent


def test_an_equal_split_is_a_choice_only_once():
    problem = loads("A {b, o} B\nA {b, d} B")
    once = State.initial(problem).add(problem.constraints[0])
    copy = pickle.loads(pickle.dumps(once.tcn))
    twice = replace(once, tcn=copy).add(problem.constraints[1])
    assert len(set(twice.tcn.choices)) == len(twice.tcn.choices)


@pytest.fixture(scope="module")
def day():
    return network("day")


def test_the_windows_of_a_day_are_those_of_z3(day):
    truth = ltcn_oracle.answer(day.problem, Question(["windows"])).windows
    assert day.windows() == {
        one.target: RangeSet(one.ranges, integer=day.problem.time == "integer") for one in truth
    }


def test_windows_start_from_the_first_point_where_there_is_no_origin():
    found = Network().add("b - a in [1, 2]").add_context("W1").add("c - b = 5", context="W1")
    assert repr(found.windows()) == "{'b': {[1 2]}, 'c': {(-∞ ∞)}}"
    assert repr(found.windows(context="W1")["c"]) == "{[6 7]}"
    assert Network().windows() == {}


def test_a_large_network_prints_a_summary_whatever_the_budget(day):
    with budget(0):
        text, html = repr(day), day._repr_html_()
    first, *windows, last = text.split("\n")
    assert first.endswith(f"{len(day.problem.constraints)} constraints, 1 context; consistent")
    assert [line.split("  ")[-1].strip() for line in windows] == [
        *map(repr, day.windows().values())
    ]
    assert "windows()" in last and "windows()" in html


def test_a_small_network_prints_in_full_whatever_the_budget():
    found = network("example1")
    with budget(0):
        assert repr(found).endswith("{{R1 R2}, {R1 R3}, {R3 R4}}")


def test_what_is_too_long_to_print_is_counted_or_left_to_a_call(monkeypatch):
    many = Network().add(Distance("a", "b", [Range(2 * k, 2 * k) for k in range(12)]))
    assert repr(many).endswith("66 of them: call il_sets()")
    monkeypatch.setattr(search, "answer", lambda *_: spend(10**9))
    assert repr(many).endswith("too much work to print: call il_sets()")
    with pytest.raises(Inconsistent, match="takes too long") as rejection:
        many.add("b - a = 1")
    monkeypatch.undo()
    assert len(rejection.value.conflict) == 2
    calendar = Distance("a", "b", [Range(2 * k, 2 * k) for k in range(60)])
    assert "[98 98], and 10 more}" in repr(Network(list("abcdefghijklmnopqrstuvw")).add(calendar))
    assert "inconsistent" in repr(
        Network.of(loads("points " + ", ".join("abcdefghijklmnopqrstuvw") + "\na < a"))
    )


def test_a_rejection_by_a_days_plan_gives_a_minimal_conflict(day):
    earliest = day.windows()["done"].ranges[0].lower
    with pytest.raises(Inconsistent) as rejection:
        day.add(f"done - midnight < {earliest}", name="sooner")
    with budget(0):
        assert "These cannot all hold" in str(rejection.value)
    constraints = (*day.problem.constraints, rejection.value.constraint)
    conflict = Answer(
        asks=("conflict",), conflict=tuple(map(constraints.index, rejection.value.conflict))
    )
    problem = replace(day.problem, constraints=constraints)
    assert not ltcn_oracle.judge(problem, Question(["conflict"]), conflict)


def test_a_retracted_constraint_leaves_only_its_points():
    before = Network().add("b - a in [0, 1] | [5, 6]")
    after = before.add("b - a <= 3", name="soon").add("c - b = 1", name="soon").retract("soon")
    assert after.problem == replace(before.problem, points=("a", "b", "c"))
    assert after.distance("a", "b") == before.distance("a", "b")


def test_the_labels_of_a_retracted_constraint_keep_their_meaning():
    found = Network().add("trip: b - a in [0, 1] as near | [5, 6] as far").add("forbid {near}")
    assert repr(found.retract("trip").distance("a", "b")) == "{(-∞ 0), (1 ∞)}"


def test_the_paper_maps_context_updates_give_e4_and_e6():
    tcn = State.of(load(EXAMPLES / "figure13-updates.ltcn")).tcn
    e4 = "[20 40]{R3 R1 W1}, [20 25]{R3 R1 W11 W1}, [30 40]{R9 R3 R1 W12 W1}"
    e6 = "(-∞ ∞){R0}, [40 80]{R3 R1 W1}, [40 65]{R3 R1 W11 W1}, [50 80]{R9 R3 R1 W12 W1}"
    assert set(get(tcn, "n1", "n2", frozenset({context_label("W1")}))) == set(notation.elements(e4))
    assert set(tcn.between("n3", "n2")) == set(notation.elements(e6))

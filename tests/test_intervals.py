"""Table 1, its compact form, Table 4 and Allen's algebra."""

import re
from itertools import combinations, product

import pytest

from ltcn_oracle.meaning import Assignment, contains
from ltcn_ref import (
    Allen,
    Constraint,
    InputError,
    Network,
    Problem,
    Question,
    Range,
    Unsupported,
    closure,
    load,
    load_all,
    loads,
    metric_relation,
    path_consistency,
)
from ltcn_ref.encoding import allen_algebra, cases, end_orders, intervals, table1
from ltcn_ref.encoding.cases import label_sets
from ltcn_ref.encoding.lowering import lower_all
from ltcn_ref.formats.spellings import relation
from ltcn_ref.model import RELATIONS
from ltcn_ref.search.pure_orders import convex_sets
from support import EXAMPLES, published

TWO = Problem(intervals=["I", "J"])
EVERY_SET = [chosen for size in range(1, 14) for chosen in combinations(sorted(RELATIONS), size)]


def placed():
    """Times for each relation, told by the oracle's definitions and not by Table 1."""
    found = {}
    for i, j in product(combinations(range(4), 2), repeat=2):
        at = dict(zip(TWO.all_points, (*i, *j), strict=True))
        (name,) = (r for r in RELATIONS if Assignment(TWO, at).satisfies(Allen("I", "J", [r])))
        found[name] = at
    return found


PLACED = placed()


def true_labels(relations, at):
    lines = table1.encode_relations("I", relations, "J").constraints
    pieces = ((line, *piece) for line in lines for piece in (line.holds, *line.fails.items()))
    return {label for n, label, values in pieces if contains(values, at[n.target] - at[n.source])}


TRUE_LABELS = {name: true_labels(RELATIONS, at) for name, at in PLACED.items()}


def test_exactly_one_label_of_each_line_holds():
    for line, true in product(
        table1.encode_relations("I", RELATIONS, "J").constraints, TRUE_LABELS.values()
    ):
        assert len(true & {line.holds[0], *line.fails}) == 1


def test_the_papers_encoding_admits_exactly_the_stated_relations():
    assert len(EVERY_SET) == 8191
    for chosen in EVERY_SET:
        # Some set of a product holds exactly if some label of each factor does.
        factors = table1.encode_relations("I", chosen, "J").non_fulfilment
        admitted = {
            name for name, true in TRUE_LABELS.items() if any(map(true.isdisjoint, factors))
        }
        assert admitted == set(chosen)


@pytest.mark.parametrize(
    ("without", "size"), [("", 46656), ("b", 46656), ("m", 23328), ("e", 11664)]
)
def test_the_product_written_out(without, size):
    sets = list(table1.encode_relations("I", [r for r in RELATIONS if r != without], "J").il_sets())
    assert len(sets) == size
    excluded = [name for name, true in TRUE_LABELS.items() if any(map(true.issuperset, sets))]
    assert excluded == without.split()


def test_the_compact_form_admits_exactly_the_stated_relations():
    splits = intervals.order_splits(Allen("I", "J", RELATIONS), False)
    assert len(splits) == 4
    signs = {
        name: {
            label
            for one in splits
            for values, label in zip(one.ranges, one.labels, strict=True)
            if contains(values, at[one.target] - at[one.source])
        }
        for name, at in PLACED.items()
    }
    for chosen in sorted(EVERY_SET):
        sets = label_sets(intervals.relation_fails(Allen("I", "J", chosen), False))
        assert len(sets) <= 81
        assert {name for name in signs if not any(map(signs[name].issuperset, sets))} == set(chosen)


def test_a_set_is_its_agreed_bounds_exactly_when_it_is_convex():
    convex = set()
    for chosen in EVERY_SET:
        bounds = end_orders.agreed_bounds(Allen("I", "J", chosen))
        admitted = {
            name
            for name, at in PLACED.items()
            if all(contains(b.ranges[0], at[b.target] - at[b.source]) for b in bounds)
        }
        assert admitted >= set(chosen)
        assert end_orders.is_convex(chosen) == (admitted == set(chosen))
        convex.add(frozenset(admitted))
    assert len(convex) == 82  # As van Beek and Cohen count them, without the empty set.
    assert convex == set(map(frozenset, convex_sets()))


@pytest.mark.parametrize("formula", ["{}", "{} or A.end > B.end", "not {}"])
def test_a_convex_set_costs_what_its_bound_does(formula):
    def lowered(text):
        problem = loads("intervals A, B\n" + formula.format(text))
        inputs, il_sets = lower_all(problem, problem.constraints)[0]
        return inputs, set(il_sets)

    assert lowered("A {b, m} B") == lowered("B.start - A.end >= 0")


def test_figure_11_is_minimal():
    network = Network.of(load(EXAMPLES / "figure11.ltcn"))
    assert set(network.relations("IA", "IC")) == {"d", "di", "s", "si", "e"}
    inputs = [c.formula for c in network.problem.constraints]
    assert all(set(network.relations(f.left, f.right)) == set(f.relations) for f in inputs)
    found = product(*(c.labels for c in network.problem.constraints if c.labels))
    ways = [one for one in found if not network.il_sets().inconsistent(frozenset(one))]
    counts = [len(network.add(" and ".join(one)).relations("IA", "IC")) for one in ways]
    assert sorted(counts) == [1, 1, 3, 3]


def test_all_169_compositions_are_the_published_ones():
    rows = re.findall(r"(\S+) +: +(\S+) +:: \((.*)\)", published("gqr/allen.comp").read_text())
    assert len(rows) == 169
    for first, second, result in rows:
        a, b, expected = relation(first), relation(second), set(map(relation, result.split()))
        assert set(Network().add(f"I {a} J").add(f"J {b} K").relations("I", "K")) == expected
        assert allen_algebra.compose(frozenset({a}), frozenset({b})) == expected


@pytest.mark.parametrize(
    ("name", "digits"),
    [("alleq", "1"), ("example-10x10", "1111111111"), ("example-10x15", "1111111011")],
)
def test_path_consistency_gives_the_verdicts_of_gqr(name, digits):
    found = (path_consistency(problem)["W0"] for problem in load_all(published(f"gqr/{name}.csp")))
    assert "".join(str(int(one is not None)) for one in found) == digits


def test_path_consistency_takes_only_relations():
    with pytest.raises(Unsupported):
        path_consistency(loads("b - a in [0, 1]"))


def scenarios(problem):
    """How many ways there are to give every pair one relation."""
    found = closure.answer(problem, Question(["relations"])).relations
    open_pair = next((one for one in found if len(one.relations) != 1), None)
    if open_pair is None:
        return 1
    fixed = (Constraint(Allen(open_pair.left, open_pair.right, [r])) for r in open_pair.relations)
    stated = [Constraint(c.formula) for c in problem.constraints]
    return sum(
        scenarios(Problem(intervals=problem.intervals, constraints=[*stated, c])) for c in fixed
    )


@pytest.mark.parametrize(
    ("name", "count", "minimal"),
    [
        ("Figure_5_in_Allens_1983_paper", 0, {}),
        ("BookExample", 0, {}),
        ("golumbic1993_example_2_6", 6, {}),
        ("golumbic1993_example_2_5", 4, {"x y": "b m o", "y z": "bi", "x z": "fi si"}),
        ("janhunen2019_example_fig_1", 4, {"x1 x4": "d s", "x2 x4": "oi"}),
    ],
)
def test_the_networks_of_qualreas(name, count, minimal):
    problem = load(published(f"qualreas/{name}.json"))
    assert scenarios(problem) == count
    for pair, expected in minimal.items():
        assert set(Network.of(problem).relations(*pair.split())) == set(expected.split())


@pytest.mark.parametrize(
    ("written", "meaning"),
    [
        ("A before B by [2, 3]", "B.start - A.end in [2, 3]"),
        ("A after B by [0, 3]", "A.start - B.end in (0, 3]"),
        ("A meets B by [-1, 1]", "B.start - A.end in [-1, 1]"),
        ("A overlaps B by [2, 3]", "A o B and A.end - B.start in [2, 3]"),
        ("A starts B by [2, 3] | [5, 6]", "A.start = B.start and B.end - A.end in [2, 3] | [5, 6]"),
        ("A finishes B by [2, 3]", "A.end = B.end and A.start - B.start in [2, 3]"),
        ("A during B by [1, 2]; [3, 4]", "A.start - B.start in [1, 2] and B.end - A.end in [3, 4]"),
        (
            "A contains B by [1, 2]; [3, 4]",
            "B.start - A.start in [1, 2] and A.end - B.end in [3, 4]",
        ),
        (
            "A equals B by [-1, 1]; [0, 2]",
            "B.start - A.start in [-1, 1] and B.end - A.end in [0, 2]",
        ),
    ],
)
def test_metric_relations_mean_what_the_manual_says(written, meaning):
    assert Network(intervals=["A", "B"]).must(f"({written}) iff ({meaning})")


@pytest.mark.parametrize(("name", "count"), [("d", 1), ("b", 2), ("x", 1)])
def test_a_metric_relation_takes_its_own_number_of_distances(name, count):
    with pytest.raises(InputError):
        metric_relation("A", name, "B", *[[Range(1, 2)]] * count)


def test_a_metric_relation_says_how_many_distances_it_takes():
    with pytest.raises(InputError, match="takes two distances, not 0"):
        metric_relation("A", "d", "B")


def test_a_product_of_cases_keeps_only_the_minimal_ones():
    x, y = cases.chosen("x1", ["x1"]), cases.chosen("y1", ["y1"])
    assert cases.both([cases.either([x, y]), x]) == x

"""Inputs on which the cost could grow far faster than their size. Work is counted, never timed."""

import json
import random
from itertools import product

import pytest

import ltcn_oracle
from ltcn_ref import (
    Allen,
    AllOf,
    AnyOf,
    Constraint,
    Distance,
    Holds,
    Iff,
    Implies,
    Network,
    Not,
    OneOf,
    Problem,
    Query,
    Question,
    Range,
    RangeSet,
    Undecided,
    loads,
    search,
)
from ltcn_ref.closure.state import State
from ltcn_ref.model.work import allowance
from ltcn_tools import answer, witnesses
from support import run

A_SECOND = 1_000_000
WIDTH = 400


def wide(pattern, joiner=", ", width=WIDTH):
    return joiner.join(pattern.format(k=k, twice=2 * k) for k in range(width))


WIDE_FORMULAS = {
    "one, on a pair": f"one({wide('b - a = {k}')})",
    "one, on many pairs": f"one({wide('p{k} - a = {k}')})",
    "not one": f"not one({wide('p{k} - a = {k}')})",
    "any": wide("p{k} - a = {k}", " or "),
    "any of all": wide("(b - a = {k} and c - b = {twice})", " or "),
    "one of all": f"one({wide('(b - a = {k} and c - b = {twice})')})",
    "few but multiplying": wide("(x{k} - a = 1 and y{k} - a = 1)", " or ", 14),
    "one of relations": f"one({wide('A {{d, o}} B{k}')})\nA.end - A.start = 1",
}


@pytest.mark.parametrize("text", WIDE_FORMULAS.values(), ids=WIDE_FORMULAS)
def test_a_wide_formula_is_solved_with_little_work(text):
    problem, question = loads(text), Question(["solution"])
    with allowance(20 * A_SECOND):
        found = answer(problem, question)
    assert found.solution and not ltcn_oracle.judge(problem, question, found)


@pytest.mark.parametrize("ask", ["consistent", "windows", "il_sets"])
def test_the_search_counts_the_work_of_lowering_a_formula(ask):
    with pytest.raises(Undecided, match="work that it was allowed"), allowance(A_SECOND // 10):
        search.answer(loads(WIDE_FORMULAS["few but multiplying"]), Question([ask]))


def test_the_distances_of_wide_formulas():
    evens = tuple(Range(2 * k, 2 * k) for k in range(2000))
    on_a_pair = loads(f"one({wide('b - a = {twice}', width=2000)})")
    with allowance(A_SECOND):
        (found,) = search.answer(on_a_pair, Question(["network"], pairs=[("a", "b")])).network
    assert found.ranges == evens
    modes = loads(wide("(b - a = {k} and c - b = {k})", " or ", 40))
    (found,) = answer(modes, Question(["network"], pairs=[("a", "c")])).network
    assert found.ranges == evens[:40]


def test_a_wide_query():
    formula = loads(WIDE_FORMULAS["any of all"]).constraints[0].formula
    question = Question(["queries"], queries=[Query("can", formula), Query("must", formula)])
    assert answer(loads("b - a in [3, 4]\nc - b in [8, 9]"), question).queries == (True, False)


def random_formula(chance, depth, leaf):
    if depth == 0:
        return leaf()
    parts = [random_formula(chance, chance.randrange(depth), leaf) for _ in range(4)]
    some = parts[: chance.randrange(5)]
    kinds = [AnyOf(some), AllOf(some), OneOf(some), Implies(*parts[:2]), Iff(*parts[:2])]
    return chance.choice([*kinds, Not(parts[0])])


@pytest.mark.parametrize(
    ("engine", "points"),
    [(search.answer, "ab"), (witnesses.answer, "abc")],
    ids=["pair", "circuit"],
)
def test_z3_agrees_on_the_distances_of_nested_formulas(engine, points):
    chance = random.Random(points)

    def leaf():
        if len(points) > 2 and chance.random() < 0.2:
            return chance.choice([Holds("near"), Allen("A", "B", chance.sample("bmod", 2))])
        lows = [chance.randint(-4, 4) for _ in range(chance.randint(1, 2))]
        ranges = [
            Range(k, k + chance.randrange(4), *chance.choices([False, True], k=2)) for k in lows
        ]
        return Distance(*chance.sample(points, 2), ranges)

    choice = Constraint(Distance("b", "c", [Range(-2, 0), Range(2, 3)]), labels=["near", "far"])
    question = Question(["consistent", "network"], pairs=[("a", "b"), ("c", "a")])
    for time in ["rational", "integer"] * 25:
        constraints = [choice, Constraint(random_formula(chance, 3, leaf))]
        problem = Problem(
            points=list("abc"), intervals=list("AB"), constraints=constraints, time=time
        )
        assert engine(problem, question) == ltcn_oracle.answer(problem, question), problem


def calendar(pair, ranges, step=3):
    return f"{pair} in " + " | ".join(f"[{step * k}, {step * k + 1}]" for k in range(ranges))


@pytest.mark.parametrize("options", [[], ["--json"]])
@pytest.mark.parametrize(
    "text",
    [
        calendar("b - a", 1000),
        f"one({wide('b - a = {twice}', width=45)})",
        "\n".join([calendar("b - a", 200), calendar("c - b", 200, 1000)]),
        "\n".join(calendar(pair, 60) for pair in ("b - a", "c - b", "c - a")),
    ],
    ids=["calendar", "one", "sums", "triangle"],
)
def test_the_default_answer_grows_with_the_input(text, options):
    result = run("solve", "-", *options, stdin=text)
    assert result.exit_code == 0 and len(result.stdout) < 3 * len(text)
    assert "--ask" in result.stderr


def test_a_calendar_keeps_its_network_and_gives_its_pairs_when_asked():
    text = calendar("b - a", 100)
    (distance,) = json.loads(run("solve", "-", "--json", stdin=text).stdout)["network"]
    sets = json.loads(run("solve", "-", "--json", "--ask", "il_sets", stdin=text).stdout)["il_sets"]
    assert (len(distance["in"]), len(sets)) == (100, 100 * 99 // 2)


PARENTS = {"star": lambda k: 0, "chain": lambda k: k - 1, "tree": lambda k: (k - 1) // 2}


def with_contexts(shape, count):
    network = Network()
    for k in range(1, count + 1):
        network = network.add_context(f"W{k}", f"W{PARENTS[shape](k)}")
        network = network.add(Distance("a", "b", [Range(None, 1000 - k)]), context=f"W{k}")
    return network


@pytest.mark.parametrize("shape", PARENTS)
def test_what_is_stored_grows_with_the_contexts_and_not_with_their_pairs(shape):
    network = with_contexts(shape, 100)
    assert repr(network.distance("a", "b", context="W100")) == "{(-∞ 900]}"
    tcn = State.of(network.problem).tcn
    assert len(tcn.il_sets) + len(tcn.between("a", "b")) <= 101


def test_the_repair_joins_no_siblings():
    """Each context rules out one label of the root. Their combinations would be 10³ I-L-Sets."""
    lines = ["b - a in [0, 0] | [1, 1] | [2, 2]"]
    for k in range(1, 31):
        lines += [f"context W{k}", f"in W{k}: b - a != {k % 3}"]
    assert len(State.of(loads("\n".join(lines))).tcn.il_sets) < 10 * 30


def test_a_complete_context_gives_its_own_labels():
    network = Network(complete=True).add("d - c in [0, 0] as early | [9, 9] as late")
    network = network.add_context("A").add("b - a in [1, 1] as p | [3, 3] as q", context="A")
    network = network.add_context("B").add("b - a = 2", context="B")
    network = network.add("early", context="A").add("late", context="B")
    assert repr(network.labeled("a", "b")) == "{[1 1]{R0 early}, [3 3]{R0 early}, [2 2]{R0 late}}"
    assert repr(network.labeled("a", "b", context="A")) == "{[1 1]{R0 p}, [3 3]{R0 q}}"


@pytest.mark.parametrize("seed", range(12))
def test_z3_agrees_with_the_labeled_distances_of_a_complete_context(seed):
    chance = random.Random(seed)

    def distance(ranges):
        lows = chance.sample(range(-6, 7, 3), ranges)
        return Distance(*chance.sample("abcd", 2), [Range(k, k + 2) for k in lows])

    network = Network(list("abcd"), complete=True).add_context("A").add_context("B")
    own = [distance(2), AnyOf([distance(1), distance(1)]) if seed % 2 else distance(3)]
    constraints = [Constraint(one) for one in own]
    constraints += [Constraint(distance(2), context=child) for child in "ABAB"]
    problem = Problem(
        points=list("abcd"), contexts=network.problem.contexts, constraints=constraints
    )
    found = Network.of(problem).labeled("a", "b")
    mentioned = set().union(*(element.labels for element in found))
    assert mentioned <= set(problem.labels_in("W0"))
    choices = [one.labels for one in problem.constraints if mentioned.intersection(one.labels)]
    for chosen in product(*choices):
        asserted = [*problem.constraints, *(Constraint(Holds(label)) for label in chosen)]
        narrowed = Problem(points=problem.points, contexts=problem.contexts, constraints=asserted)
        (truth,) = ltcn_oracle.answer(narrowed, Question(["network"], pairs=[("a", "b")])).network
        if truth.ranges:
            applying = found.where(set(chosen).issuperset)
            assert RangeSet(element.value for element in applying).ranges == truth.ranges

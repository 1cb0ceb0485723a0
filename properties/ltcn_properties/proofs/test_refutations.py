"""The proofs can fail: they refute the paper's false theorems, and bugs planted in the code."""

import ast
import inspect
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import chain
from textwrap import dedent
from types import CodeType, SimpleNamespace
from typing import Any

import pytest
import z3

import ltcn_oracle
import ltcn_printed
from ltcn_oracle.proving import NotProved, Numbers, Refuted, assume, prove
from ltcn_oracle.proving.guards import Guards, modules_under_proof
from ltcn_oracle.proving.terms import Formula
from ltcn_properties.proofs import (
    test_any_size,
    test_encoding,
    test_labeled,
    test_networks,
    test_ranges,
)
from ltcn_properties.proofs.networks import (
    can_hold,
    choices_of,
    distances_are_minimal,
    filled_problem,
    il_sets_are_right,
    scenarios_of,
    shape_of,
)
from ltcn_properties.proofs.orders import prove_in_every_order
from ltcn_properties.proofs.templates import joining_ties, sizes
from ltcn_ref import Answer, Problem, Question, Range, RangeSet, closure
from ltcn_ref.algebra import Algebra, Element, merging, ranges
from ltcn_ref.closure import context_loops, loops, queries, updating
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.encoding import intervals, lowering, splits
from ltcn_ref.model import Engine
from ltcn_ref.model.numbers import simplest

QUESTION = Question(("network", "il_sets"))


def refute_as_printed(shape: Problem, claim: Callable[[Answer], Formula]) -> set[str]:
    """Refute a claim on the algorithm as printed, and return the answer's fields that are wrong."""

    def run(engine: Engine, numbers: Numbers) -> Answer:
        return engine(filled_problem(shape, numbers), QUESTION)

    with pytest.raises(Refuted) as refutation:
        prove(partial(run, ltcn_printed.answer), claim, guards=joining_ties())
    problem = filled_problem(shape, refutation.value.numbers.__getitem__)
    assert not ltcn_oracle.judge(problem, QUESTION, closure.answer(problem, QUESTION))
    faults = ltcn_oracle.judge(problem, QUESTION, ltcn_printed.answer(problem, QUESTION))
    return {fault.ask for fault in faults}


def test_theorem_8_is_false_as_printed() -> None:
    shape = shape_of("b - a in [1, 1] | [2, 2]; c - b in [3, 3] | [4, 4]; c - a in [5, 5] | [6, 6]")
    # Section 4.1.1 keeps no sets for a label that leaves the network, so every label must stay.
    stays = [
        z3.Or([can_hold(shape, one) for one in scenarios_of(shape) if label in one])
        for label in chain(*choices_of(shape.constraints))
    ]

    def claim(answer: Answer) -> Formula:
        il_sets = frozenset(map(frozenset, answer.il_sets))
        return z3.Implies(z3.And(stays), il_sets_are_right(shape, il_sets))

    assert refute_as_printed(shape, claim) == {"il_sets"}


def test_theorem_7_is_false_as_printed_once_a_set_is_asserted() -> None:
    shape = shape_of(test_networks.SHAPES["an asserted I-L-Set and a later bound"])
    assert "network" in refute_as_printed(shape, partial(distances_are_minimal, shape))


def plant(monkeypatch: pytest.MonkeyPatch, function: Any, line: str) -> None:
    """Put a line at the start of a function of the reference, until the test ends."""
    function = inspect.unwrap(function)
    tree: Any = ast.parse(dedent(inspect.getsource(function)))
    tree.body[0].body.insert(0, ast.parse(line).body[0])
    codes = compile(tree, "planted", "exec").co_consts
    (code,) = (c for c in codes if isinstance(c, CodeType) and c.co_name == function.__name__)
    monkeypatch.setattr(function, "__code__", code)


A, B = Range(1, 2), Range(3, 4)
NUMBER = 982_451_653


def on_ranges(operation: str) -> None:
    test_ranges.prove_on_ranges(operation, (A, B), Guards())


def in_every_order(text: str) -> None:
    prove_in_every_order(shape_of(text))


PLANTED: dict[str, tuple[Any, str, Callable[[], None]]] = {
    "ranges": (
        ranges.intersect,
        f"if a.upper == b.lower == {NUMBER}: return None",
        partial(on_ranges, "intersect"),
    ),
    "rounding": (
        ranges.in_time,
        f"if integer and one.lower == {NUMBER}: one = Range(one.lower, one.upper, True)",
        lambda: test_ranges.prove_construction([A], True, Guards()),
    ),
    "range sets": (
        RangeSet.__or__,
        f"if other.ranges[0].lower == {NUMBER}: return self",
        lambda: test_ranges.prove_on_sets("union", [A], [B], False, joining_ties()),
    ),
    "labeled operations": (
        Algebra.compose,
        f"a = [one for one in a if one.value.upper != {NUMBER}]",
        partial(
            test_labeled.test_an_operation_on_single_elements_is_as_defined, "compose", "closed"
        ),
    ),
    "merging": (
        merging.merged,
        f"elements = [one for one in elements if not (one.labels and one.value.lower == {NUMBER})]",
        partial(in_every_order, "b - a in [1, 2] | [3, 4]"),
    ),
    "the consistency test": (
        updating.consistency_test,
        f"if any(one.value.lower == {NUMBER} for one in new): return Verdict(True, [])",
        partial(in_every_order, "b - a in [1, 2] | [3, 4]; b - a in [5, 6]"),
    ),
    "the loops": (
        loops.closure,
        f"if any(one.value.upper == {NUMBER} for one in tcn.between(n_i, n_j)): return tcn",
        partial(in_every_order, "b - a in [1, 2]; c - b in [3, 4]"),
    ),
    "the model of ranges": (
        ranges.compose,
        f"if a.lower == {NUMBER}: return UNIVERSAL",
        lambda: test_any_size.prove_model_of("compose", (A, B), Guards()),
    ),
    "a change that is missed": (
        TCN.is_tighter,
        f"if any(one.value.upper == {NUMBER} for one in old): return False",
        partial(in_every_order, "b - a in [1, 2]; b - a in [3, 4]"),
    ),
    "the loops in a context": (
        context_loops.context_closure,
        f"if any(one.value.lower == {NUMBER} for one in tcn.between(n_i, n_j)): return tcn",
        partial(in_every_order, "context W1; b - a in [1, 2]; in W1: c - b in [3, 4]"),
    ),
    "reading an answer": (
        queries.distance,
        f"branches = [b for b in branches if all(e.value.upper != {NUMBER} for e in "
        "b.tcn.between(source, target))]",
        partial(test_networks.prove_answers, "a triangle"),
    ),
    "an input": (
        lowering.as_written,
        f"if formula.ranges[0].upper == {NUMBER}: return Input('a', 'b', (ranges.UNIVERSAL,))",
        partial(in_every_order, "b - a in [1, 2]"),
    ),
    "a split": (
        splits.inside,
        f"values = [value for value in values if value.lower != {NUMBER}]",
        partial(test_encoding.prove_formula, "not b - a in [1, 2)"),
    ),
}


@pytest.mark.parametrize("place", PLANTED)
def test_a_bug_that_needs_one_number_is_refuted(
    place: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    function, line, proof = PLANTED[place]
    plant(monkeypatch, function, line)
    with pytest.raises(Refuted) as refutation:
        proof()
    assert NUMBER in map(abs, refutation.value.numbers.values())


def from_any_network(shared: str, labeled: str = "") -> None:
    test_any_size.prove_update("hijk", test_any_size.AT_MOST, shared.split(), labeled.split())


OTHER_BUGS: dict[str, tuple[Any, str, Callable[[], None]]] = {
    "whole fractions are rounded": (
        simplest,
        "if isinstance(value, Fraction) and value.denominator == 1: return value.numerator + 1",
        lambda: test_ranges.prove_range_is_made(A, Fraction, Guards()),
    ),
    "a range set forgets integer time": (
        RangeSet.__or__,
        "return RangeSet([*self, *other])",
        lambda: test_ranges.prove_on_sets("union", [A], [B], True, joining_ties()),
    ),
    "an input forgets integer time": (
        lowering.as_written,
        "integer = False",
        partial(in_every_order, test_networks.SHAPES["two bounds in integer time"]),
    ),
    "only the first pair is answered": (
        Question.point_pairs,
        "return [problem.all_points[:2]]",
        partial(test_networks.prove_answers, "a triangle"),
    ),
    "an element drops its labels": (
        Element.__new__,
        "labels = COMMON",
        partial(test_labeled.prove_inclusion_and_inverse, (A, B), [frozenset({"R1"})] * 2),
    ),
    "merging ignores a third label": (
        merging.merged,
        "choices = [Choice(choice.labels[:2]) for choice in choices]",
        partial(test_labeled.prove_merging, [3]),
    ),
    "the third loop does nothing": (
        loops.closure,
        "product = lambda *_: []",
        partial(from_any_network, "hi jk"),
    ),
    "the third loop misses a change within a scenario": (
        loops.closure,
        "def product(every_l, every_k, old=tcn):\n"
        "  def new_values(*ij):\n"
        "    return {e.value for e in tcn.between(*ij)} != {e.value for e in old.between(*ij)}\n"
        "  every_k = [k for k in every_k if new_values(n_i, k)]\n"
        "  return [(l, k) for l in every_l if new_values(n_j, l) for k in every_k]",
        partial(from_any_network, "hi", "jk ik hk"),
    ),
}


@pytest.mark.parametrize("bug", sizes([*OTHER_BUGS][:-1], [*OTHER_BUGS][-1:]))
def test_a_bug_that_needs_labels_integers_or_four_points_is_refuted(
    bug: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    function, line, proof = OTHER_BUGS[bug]
    plant(monkeypatch, function, line)
    with pytest.raises(Refuted) as refutation:
        proof()
    assert not isinstance(refutation.value.outcome, Exception), "the planted line must not crash"


def test_a_table_1_that_ends_at_one_number_is_refuted(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(intervals, "POSITIVE", Range(0, NUMBER, lower_open=True))
    Guards().empty_caches()
    try:
        with pytest.raises(Refuted):
            test_encoding.prove_compact_form(2, "rational", negated=False)
    finally:
        Guards().empty_caches()


@pytest.mark.parametrize(
    "condition",
    [
        "a.lower == Fraction(22, 7)",
        "Fraction(22, 7) == a.lower",
        "a.upper - b.lower == 77",
        "not a.lower - 77",
        "a.lower in (77, 78)",
        "a.lower in range(77, 79)",
        "a == Range(77, 78)",
        "a in {Range(77, 78)}",
        "{Range(77, 78): True}.get(a)",
        "Fraction(1, 10**30) > a.upper - a.lower > 0",
        "floor(a.lower) == 77",
    ],
)
def test_any_comparison_is_followed(condition: str, monkeypatch: pytest.MonkeyPatch) -> None:
    plant(monkeypatch, ranges.compose, f"if {condition}: return UNIVERSAL")
    with pytest.raises(Refuted):
        on_ranges("compose")


@pytest.mark.parametrize(
    "condition",
    [
        "a.lower in {77, 78}",
        "(a.lower, a.upper) in {(77, 78): True}",
        "hash(a.lower) == 77",
        "hash(a) == 77",
        "id(a.lower) == id(77)",
        "int(a.lower) == 77",
        "float(a.lower) == 77",
        "round(a.lower) == 77",
        "abs(a.lower) == 77",
        "a.lower == 77.0",
        "a.lower.numerator == 77",
        "a.lower.denominator == 77",
        "getattr(a.lower, 'denominator', 1) == 77",
        "a.lower % 100 == 77",
        "a.lower * 2 == 77",
        "Fraction(a.lower) == 77",
        "str(a.lower) == '77'",
        "f'{a}' == '[77 78]'",
        "isinstance(a.lower, int) and a.lower == 77",
        "not isinstance(a.lower, Fraction) and a.lower == 77",
        "type(a.lower) is int and a.lower == 77",
        "type(a.lower) is Fraction and a.lower == Fraction(22, 7)",
        "a.lower.__class__ is int and a.lower == 77",
    ],
)
def test_any_other_use_of_a_number_ends_the_proof(
    condition: str, monkeypatch: pytest.MonkeyPatch
) -> None:
    line = f"try:\n  if {condition}: return UNIVERSAL\nexcept BaseException: pass"
    plant(monkeypatch, ranges.compose, line)
    with pytest.raises(NotProved, match="is not modelled"):
        on_ranges("compose")


def test_a_table_that_was_filled_in_advance_ends_the_proof(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(ranges, "SPECIAL", frozenset({(Range(77, 78), "x")}), raising=False)
    with pytest.raises(NotProved, match="filled in advance"):
        on_ranges("compose")


def test_a_table_that_only_the_importer_keeps_is_ignored(monkeypatch: pytest.MonkeyPatch) -> None:
    """From a wheel, pytest is the importer, and it keeps the values that the laws have drawn."""
    loader = SimpleNamespace(drawn={Range(77, 78)})
    monkeypatch.setattr(ranges, "__loader__", loader)
    monkeypatch.setattr(ranges.__spec__, "loader", loader)
    on_ranges("compose")
    monkeypatch.setattr(ranges, "SPECIAL", loader.drawn, raising=False)
    with pytest.raises(NotProved, match="filled in advance"):
        on_ranges("compose")


def test_a_cache_that_outlives_a_path_ends_the_proof(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(ranges, "SEEN", [], raising=False)
    plant(monkeypatch, ranges.compose, "if not SEEN: SEEN.append(a.lower == 77)")
    with pytest.raises(NotProved, match="made other comparisons"):
        on_ranges("compose")


def test_z3_giving_up_ends_the_proof() -> None:
    with pytest.raises(NotProved, match="unknown"):
        prove(lambda numbers: True, given=2 ** z3.Real("x") == 3)


def test_a_claim_about_no_numbers_is_no_proof() -> None:
    with pytest.raises(NotProved, match="leave out all"):
        prove(lambda numbers: assume(numbers("x") < numbers("x")))
    with pytest.raises(NotProved, match="no numbers satisfy"):
        prove(lambda numbers: True, given=z3.BoolVal(False))


def test_a_crash_on_one_number_is_a_refutation() -> None:
    with pytest.raises(Refuted, match="ZeroDivisionError") as refutation:
        prove(lambda numbers: 1 / (numbers("x") != Fraction(22, 7)))
    assert refutation.value.numbers == {"x": Fraction(22, 7)}


def test_the_reference_compares_no_numbers_by_identity() -> None:
    """`is` cannot be watched, so it is allowed only on `None`, on types, and in one named place."""
    for module in modules_under_proof():
        if module.__name__.startswith("ltcn_ref"):
            for node in ast.walk(ast.parse(inspect.getsource(module))):
                if isinstance(node, ast.Compare) and " is " in (text := ast.unparse(node)):
                    is_harmless = text.endswith((" is None", " is not None")) or "type(" in text
                    assert is_harmless or text == "low is high"

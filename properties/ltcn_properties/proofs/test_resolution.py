"""The repair's rule is sound, and one pass finds every I-L-Set, for any choices of any width.

These proofs are about a model of `resolvents` and `resolved_plainly` in first-order logic, in which
nothing bounds the number of labels, choices or sets. `test_repair` checks the code on small ones.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import pytest
import z3

from ltcn_oracle.proving import counterexample
from ltcn_oracle.proving.terms import Formula

LABEL, CHOICE, SET = map(z3.DeclareSort, ("Label", "Choice", "Set"))
Labels: TypeAlias = Callable[[Any], Formula]
"""A set of labels, as the condition for a label to be in it."""
Scenario: TypeAlias = Callable[[Any], Any]
"""The label that is taken of each choice. A label of another choice stands for none."""

choice_of = z3.Function("choice_of", LABEL, CHOICE)
has = z3.Function("has", SET, LABEL, z3.BoolSort())
"""The labels of the known I-L-Sets, which are the values of the sort `SET`."""
picked = z3.Function("picked", LABEL, SET)
"""For each label Ri of the choice, the known set {Ri} ∪ Li that the rule is applied to."""
CURRENT = z3.Const("current", CHOICE)
"""The choice that the rule is applied to."""
scenario = z3.Function("scenario", CHOICE, LABEL)
given, target = (z3.Function(name, LABEL, z3.BoolSort()) for name in ("given", "L"))
is_done = z3.Function("is_done", CHOICE, z3.BoolSort())


def every(sort: Any, condition: Callable[[Any], Formula]) -> Formula:
    """Return the formula that every value of a sort meets a condition."""
    one = z3.FreshConst(sort)
    return z3.ForAll(one, condition(one))


def some(sort: Any, condition: Callable[[Any], Formula]) -> Formula:
    """Return the formula that some value of a sort meets a condition."""
    one = z3.FreshConst(sort)
    return z3.Exists(one, condition(one))


def is_current(label: Any) -> Formula:
    return choice_of(label) == CURRENT


def is_subset(a: Labels, b: Labels) -> Formula:
    return every(LABEL, lambda x: z3.Implies(a(x), b(x)))


def labels_of(known: Any) -> Labels:
    return lambda x: has(known, x)


def held_by(takes: Scenario) -> Labels:
    return lambda x: takes(choice_of(x)) == x


def rule_applies(label: Any) -> Formula:
    """Return the formula that the set picked for a label has no other label of the choice."""
    return every(LABEL, lambda x: z3.And(has(picked(label), x), is_current(x)) == (x == label))


def resolvent(x: Any, used: Labels = is_current) -> Formula:
    """Return the formula that `x` is in some Li. The rule uses every label of the choice."""
    return some(LABEL, lambda r: z3.And(used(r), has(picked(r), x), x != r))


def soundness(derived: Labels) -> Formula:
    """Return the claim that a scenario which holds the derived set includes a known set."""
    held = held_by(scenario)
    premises = [
        is_subset(is_current, rule_applies),
        # In a context, the choice has a label only where the context's labels hold.
        z3.Implies(is_subset(given, held), is_current(scenario(CURRENT))),
        is_subset(derived, held),
    ]
    return z3.Implies(z3.And(premises), some(SET, lambda k: is_subset(labels_of(k), held)))


def is_scenario_with_target(takes: Scenario) -> Formula:
    is_complete = every(CHOICE, lambda c: choice_of(takes(c)) == c)
    return z3.And(is_complete, is_subset(target, held_by(takes)))


def explains(known: Labels, takes: Scenario, done: Callable[[Any], Formula]) -> Formula:
    """Return the formula that a scenario holds `known`, whose labels of `done` choices are in L."""
    held = held_by(takes)
    return is_subset(known, lambda x: z3.And(held(x), z3.Implies(done(choice_of(x)), target(x))))


def completeness(derived: Labels) -> Formula:
    """Return the claim that applying the rule to one more choice keeps the pass's invariant.

    Let no consistent scenario hold the set L. The invariant is that some known set `explains` each
    scenario that holds L. With no choice done, that says that each inconsistent scenario includes
    a known set. With all done, it says that L includes one.
    """

    def switched_to(label: Any) -> Scenario:
        return lambda choice: z3.If(choice == CURRENT, label, scenario(choice))

    def held_before(label: Any) -> Formula:
        other = switched_to(label)
        explained = explains(labels_of(picked(label)), other, is_done)
        return z3.Implies(is_scenario_with_target(other), explained)

    def done_after(choice: Any) -> Formula:
        return z3.Or(is_done(choice), choice == CURRENT)

    # The invariant is needed only for this scenario with each label of the choice in turn.
    premises = z3.And(is_scenario_with_target(scenario), is_subset(is_current, held_before))
    by_an_old_set = some(SET, lambda k: explains(labels_of(k), scenario, done_after))
    by_the_rule = z3.And(
        is_subset(is_current, rule_applies), explains(derived, scenario, done_after)
    )
    return z3.Implies(premises, z3.Or(by_an_old_set, by_the_rule))


def test_the_rule_is_sound() -> None:
    assert counterexample(soundness(lambda x: z3.Or(given(x), resolvent(x)))) is None


def test_one_pass_finds_every_set() -> None:
    assert counterexample(completeness(resolvent)) is None


def two_labels_only(x: Any) -> Formula:
    first, second = z3.Consts("first second", LABEL)
    return resolvent(x, lambda r: z3.And(is_current(r), z3.Or(r == first, r == second)))


WRONG_RULES = {
    "it uses two labels only": soundness(lambda x: z3.Or(given(x), two_labels_only(x))),
    "it leaves out the context": soundness(resolvent),
    "it keeps the labels of the choice": completeness(lambda x: z3.Or(resolvent(x), is_current(x))),
}


@pytest.mark.parametrize("fault", WRONG_RULES)
def test_a_wrong_rule_is_refuted(fault: str) -> None:
    assert counterexample(WRONG_RULES[fault]) is not None

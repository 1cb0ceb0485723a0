"""Assertions, retractions, new contexts, withdrawals and queries in any order, against z3."""

from dataclasses import replace

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import ltcn_oracle
from ltcn_oracle.truth import truth_of
from ltcn_ref import (
    Allen,
    Constraint,
    Distance,
    Forbid,
    Holds,
    Implies,
    Inconsistent,
    Network,
    OneOf,
    Query,
    Question,
    Range,
)
from ltcn_ref.model import RELATIONS

POINTS = st.sampled_from(["a", "b", "A.end", "B.start"])
RANGES = st.builds(
    lambda low, width, is_open: Range(low, low + width, is_open and width > 0),
    st.integers(-3, 3),
    st.integers(0, 3),
    st.booleans(),
)
ATOMS = st.builds(Distance, POINTS, POINTS, st.lists(RANGES, min_size=1, max_size=2)) | st.builds(
    Allen, st.just("A"), st.just("B"), st.lists(st.sampled_from(RELATIONS), min_size=1, max_size=3)
)
FORMULAS = ATOMS | st.builds(Implies, ATOMS, ATOMS) | st.builds(OneOf, st.tuples(ATOMS, ATOMS))
ASKS = ("consistent", "network", "il_sets")


class Hypotheses(RuleBasedStateMachine):
    @initialize(time=st.sampled_from(["rational", "integer"]), complete=st.booleans())
    def start(self, time, complete):
        self.network = Network(["a", "b"], ["A", "B"], time=time, complete=complete)
        self.history = []

    def context(self, data):
        return data.draw(st.sampled_from(list(self.network.problem.tree.contexts)))

    def become(self, network):
        question = Question(ASKS, context=list(self.network.problem.tree.contexts)[-1])
        self.history.append((self.network, question, self.network.answer(question)))
        self.network = network

    def attempt(self, formula, context):
        problem = self.network.problem
        extended = replace(
            problem, constraints=(*problem.constraints, Constraint(formula, context=context))
        )
        expected = ltcn_oracle.answer(
            extended, Question(["consistent"], context=context)
        ).consistent
        try:
            self.become(self.network.add(formula, context=context, name=f"c{len(self.history)}"))
        except Inconsistent:
            assert not expected
        else:
            assert expected

    @precondition(lambda self: len(self.network.problem.constraints) < 5)
    @rule(data=st.data(), formula=FORMULAS)
    def assert_formula(self, data, formula):
        self.attempt(formula, self.context(data))

    @rule(data=st.data())
    def forbid_labels(self, data):
        context = self.context(data)
        if labels := self.network.problem.labels_in(context):
            chosen = data.draw(st.lists(st.sampled_from(labels), min_size=1, max_size=2))
            self.attempt(Forbid(chosen), context)

    @rule(data=st.data(), name=st.sampled_from(["W1", "W2", "W3", "W4"]), complete=st.booleans())
    def add_context(self, data, name, complete):
        if name not in self.network.problem.tree.contexts:
            self.become(self.network.add_context(name, self.context(data), complete=complete))

    @rule(data=st.data())
    def withdraw(self, data):
        if (context := self.context(data)) != "W0":
            self.become(self.network.withdraw(context))

    @precondition(lambda self: self.network.problem.constraints)
    @rule(data=st.data())
    def retract(self, data):
        problem = self.network.problem
        name = data.draw(st.sampled_from([one.name for one in problem.constraints]))
        self.become(self.network.retract(name))
        kept = [k for k, one in enumerate(problem.constraints) if one.name != name]
        with truth_of(problem, "W0", asserted=kept) as truth:
            for pair, ranges in truth.network.items():
                assert self.network.distance(*pair).ranges == ranges

    @rule(data=st.data(), formula=FORMULAS)
    def query(self, data, formula):
        context = self.context(data)
        labels = self.network.problem.labels_in(context)
        queries = [Query("can", formula), Query("must", formula)]
        queries += [Query("must", Implies(Holds(label), formula)) for label in labels[:1]]
        question = Question(["queries", "solution", "relations"], context=context, queries=queries)
        assert not ltcn_oracle.judge(self.network.problem, question, self.network.answer(question))

    @invariant()
    def every_context_agrees_with_z3(self):
        if not self.history or self.history[-1][0] is not getattr(self, "checked", None):
            self.checked = self.history[-1][0] if self.history else None
            for context in self.network.problem.tree.contexts:
                question = Question(ASKS, context=context)
                assert self.network.answer(question) == ltcn_oracle.answer(
                    self.network.problem, question
                )

    def teardown(self):
        for earlier, question, answer in getattr(self, "history", []):
            assert earlier.answer(question) == answer


TestHypotheses = Hypotheses.TestCase
TestHypotheses.settings = settings(max_examples=12, stateful_step_count=14)

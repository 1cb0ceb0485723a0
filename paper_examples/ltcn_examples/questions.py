"""Computations that ask a question about a problem.

Each function returns a `Computation`, which a spec runs later. `given` is the problem as `.ltcn`
text. A *route* names the engine that answers: the reference and z3, unless `Computation.by` names
others.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from textwrap import dedent, indent

from ltcn_examples import notation
from ltcn_examples.routes import answer_of
from ltcn_examples.spec import Computation
from ltcn_oracle.truth import truth_of
from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, RangeSet, label_set, metric
from ltcn_ref.closure.contexts import path_labels
from ltcn_ref.formats.files import loads
from ltcn_ref.formats.flattening import inlined
from ltcn_ref.formats.text.reader import formula_from_text
from ltcn_ref.model import ROOT, AllOf, Answer, Formula, Problem, Query, Question


def text(*parts: str) -> str:
    """Join blocks of indented lines into the text of one problem."""
    return "\n".join(dedent(part).strip() for part in parts)


@cache
def problem_of(given: str) -> Problem:
    """Return the problem that some `.ltcn` text states."""
    return loads(given, format="ltcn")


def asked(
    what: str,
    given: str,
    question: Question,
    read: Callable[[Answer], object],
    parse: Callable[[str], object] = str,
) -> Computation:
    """Return a computation that asks a question, and takes its value from the answer with `read`.

    `what` is its title. `parse` turns a value's text into the form in which values are compared.
    """

    def compute(route: str) -> object:
        return read(answer_of(route, problem_of(given), question))

    if question.context != ROOT:
        what = f"In {question.context}: {what[0].lower()}{what[1:]}"
    return Computation(what, compute, parse=parse, inputs=given)


def consistent(given: str, context: str = ROOT) -> Computation:
    """Compute whether a context has a solution, as `true` or `false`."""
    question = Question(("consistent",), context=context)
    return asked("Is it consistent?", given, question, lambda a: a.consistent)


def accepted(given: str) -> Computation:
    """Compute the numbers of the rejected constraints, counted from 1, or `none`."""

    def rejected(answer: Answer) -> str:
        return " ".join(str(k) for k, ok in enumerate(answer.accepted, 1) if not ok) or "none"

    return asked(
        "Which constraints are rejected, counting from 1?", given, Question(("accepted",)), rejected
    )


def can(given: str, formula: str, context: str = ROOT) -> Computation:
    """Compute whether some solution satisfies a formula. The paper's method is Definition 5."""
    question = Question(
        ("queries",), context=context, queries=(Query("can", formula_from_text(formula)),)
    )
    return asked(f"Can this hold: {formula}?", given, question, lambda answer: answer.queries[0])


def must(given: str, formula: str) -> Computation:
    """Compute whether every solution satisfies a formula. The paper's method is in section 6.1."""
    question = Question(("queries",), queries=(Query("must", formula_from_text(formula)),))
    return asked(f"Must this hold: {formula}?", given, question, lambda answer: answer.queries[0])


def is_minimal(given: str) -> Computation:
    """Compute whether an engine gives the same distances as z3, for each pair in each context."""

    def compute(route: str) -> bool:
        problem = problem_of(given)
        questions = [Question(("network",), context=one) for one in problem.tree.contexts]
        return all(answer_of(route, problem, q) == answer_of("z3", problem, q) for q in questions)

    what = "Is the network minimal, with the distances that z3 finds?"
    return Computation(what, compute, inputs=given)


def values(given: str, p: str, q: str, context: str = ROOT) -> Computation:
    """Compute all the values that q - p takes in solutions."""

    def read(answer: Answer) -> str:
        (pair,) = (one for one in answer.network if {one.source, one.target} == {p, q})
        return notation.bare(RangeSet(pair.ranges) if pair.source == p else -RangeSet(pair.ranges))

    question = Question(("network",), context=context)
    return asked(f"The values of {q} - {p}", given, question, read, notation.values)


def elements(given: str, p: str, q: str, context: str = ROOT) -> Computation:
    """Compute the labeled constraint on q - p.

    The paper often shortens label sets. So two constraints agree if they give the same values in
    each consistent scenario, and have the same elements that belong to no such scenario.
    """

    def by_scenario(printed: str) -> object:
        path = path_labels(problem_of(given).tree, context)
        found = [Element(value, on - path) for value, on in notation.elements(printed)]
        scenarios = _scenarios(given, context)
        each = [RangeSet(e.value for e in found if e.labels <= chosen) for chosen in scenarios]
        return each, {e for e in found if not any(e.labels <= chosen for chosen in scenarios)}

    def read(answer: Answer) -> str:
        (pair,) = (one for one in answer.labeled if {one.source, one.target} == {p, q})
        found = LabeledConstraint(Element(value, label_set(*on)) for value, on in pair.elements)
        return notation.bare(found if pair.source == p else metric().inverse(found))

    question = Question(("labeled",), context=context)
    return asked(
        f"The elements of {q} - {p}, compared scenario by scenario",
        given,
        question,
        read,
        by_scenario,
    )


@cache
def _scenarios(given: str, context: str) -> list[frozenset[str]]:
    with truth_of(problem_of(given), context) as truth:
        return [frozenset(labels) for labels, _ in truth.scenarios]


def il_sets(given: str, context: str = ROOT) -> Computation:
    """Compute the minimal I-L-Sets."""

    def read(answer: Answer) -> str:
        return notation.bare(ILSets.of(answer.il_sets))

    question = Question(("il_sets",), context=context)
    return asked("The I-L-Sets", given, question, read, notation.label_sets)


def words(printed: str) -> frozenset[str]:
    """Parse a list of Allen's relations, such as `b m o`."""
    return frozenset(printed.split())


def relations(given: str, left: str, right: str) -> Computation:
    """Compute the relations from one interval to another, which must be declared in that order."""

    def read(answer: Answer) -> str:
        (pair,) = (one for one in answer.relations if (one.left, one.right) == (left, right))
        return " ".join(pair.relations)

    return asked(
        f"The Allen relations that {left} can have to {right}",
        given,
        Question(("relations",)),
        read,
        words,
    )


def same_solutions(given: str, other: str) -> Computation:
    """Compute whether two problems over the same points have the same solutions."""

    def implies(route: str, first: Problem, second: Problem) -> bool:
        said: dict[str, Formula] = {}
        for label, statement in second.statements().items():
            said[label] = inlined(statement, said)
        claim = AllOf(tuple(inlined(one.formula, said) for one in second.constraints))
        points = tuple(dict.fromkeys(first.points + second.points))
        question = Question(("queries",), queries=(Query("must", claim),))
        return answer_of(route, replace(first, points=points), question).queries[0]

    def compute(route: str) -> bool:
        first, second = problem_of(given), problem_of(other)
        return implies(route, first, second) and implies(route, second, first)

    return Computation(
        f"Has it the same solutions as {_other_in_words(given, other)}", compute, inputs=given
    )


def _other_in_words(given: str, other: str) -> str:
    """Return words that quote `other`, without the opening lines that it shares with `given`."""
    lines, others = given.split("\n"), other.split("\n")
    shared = 0
    while shared < min(len(lines), len(others) - 1) and lines[shared] == others[shared]:
        shared += 1
    if shared < 2:
        return "the following?\n" + indent(other, "    ")
    return f"its first {shared} lines, and then these?\n" + indent(
        "\n".join(others[shared:]), "    "
    )

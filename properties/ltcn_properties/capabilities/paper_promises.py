"""Decides what is required of a reasoner that declares `follows_paper`.

It must be right wherever the paper's algorithm is. Where that algorithm only allows too much, it
must still be sound. We run the algorithm as printed on each case to tell which holds.

Faithful implementations differ in which labels their elements gather, and so in what they happen to
find. So the algorithm is run in each interpretation in `ltcn_printed.readings`, and an answer is
required only if all of them get it right. An *ask* is one kind of answer, such as "network".
"""

from dataclasses import replace
from functools import lru_cache
from itertools import combinations, product
from math import prod

from ltcn_oracle import judge
from ltcn_oracle.evidence import Fault
from ltcn_printed.engine import answer_with, network_for
from ltcn_printed.readings import as_the_examples_do, with_ancestors
from ltcn_properties.cases import Case
from ltcn_ref.algebra import ILSets, label_set
from ltcn_ref.encoding.lowering import carries_its_labels
from ltcn_ref.model import ROOT, Allen, Answer, Constraint, Distance, Problem, Unsupported

# The paper's algorithm tries every pair of elements, so past these sizes it can take many seconds.
_MOST_POINTS = 8
_MOST_ELEMENTS = 64

# With only metric constraints, Theorems 5 and 7 hold, so the answers to these asks are exact.
_EXACT_ON_METRIC_INPUTS = frozenset(
    {"consistent", "solution", "network", "windows", "labeled", "conflict", "core", "accepted"}
)

_ERRATA = {
    "theorem-7": "once I-L-Sets are asserted, it can keep values that no solution takes",
    "theorem-8": "it does not find every I-L-Set, and by design it keeps none for a label that "
    "leaves the network",
    "theorem-10": "constraints that pass its label test need not hold together",
    "query-rule": "its rule for queries passes over elements that only meet the premise",
    "theorem-12": "in contexts, it can keep values that no solution takes",
    "fig14-test-sets": "in contexts, it can lose values that solutions take, by get-upward-stops "
    "or for want of a step that the paper does not state",
}


def is_exact_as_printed(case: Case, ask: str) -> bool:
    """Return whether the paper's algorithm is known to answer this ask of this case exactly."""
    if _is_exact_by_the_theorems(case, ask):
        return True
    return bool(_printed_answers(case, ask)) and not _printed_faults(case, ask)


def is_excused(case: Case, answer: Answer, fault: Fault) -> bool:
    """Return whether an implementation that follows the paper may have this fault."""
    ask = fault.ask
    is_exact = is_exact_as_printed(case, ask)
    if case.problem.contexts and not is_exact:
        return True  # In contexts, the paper's algorithm is not even sound.
    if ask == "il_sets":
        return not fault.is_unsound and _rules_out_as_much(case, answer)
    if is_exact:
        return False
    if ask == "solution":
        return answer.solution is not None  # It may come from a network that is too loose.
    return not fault.is_unsound or (ask == "queries" and _may_infer_too_much(case))


def inherited_erratum(case: Case, ask: str, *, is_unsound: bool = False) -> str | None:
    """Return a sentence that names the erratum, if the paper's algorithm fails in the same way."""
    if ask in ("solution", "conflict", "core"):
        ask = "consistent"  # The paper has no algorithm for these, beyond its verdict.
    if _is_exact_by_the_theorems(case, ask):
        return None
    fault = next((one for one in _printed_faults(case, ask) if one.is_unsound == is_unsound), None)
    if fault is None:
        return None
    name = _erratum(case, fault)
    return (
        f"The paper's own algorithm fails here too: {_ERRATA[name]} (erratum {name}; see "
        f"`ltcn paper {name}`). To be held only to what it achieves, declare follows_paper."
    )


def _erratum(case: Case, fault: Fault) -> str:
    if case.problem.contexts:
        return "fig14-test-sets" if fault.is_unsound else "theorem-12"
    if fault.ask == "il_sets":
        return "theorem-8"
    if fault.ask == "queries" and is_exact_as_printed(case, "labeled"):
        return "query-rule" if fault.is_unsound else "theorem-10"
    return "theorem-7"


def _is_exact_by_the_theorems(case: Case, ask: str) -> bool:
    if not _has_only_metric_inputs(case.problem):
        return False
    if ask == "queries":
        return all(isinstance(query.formula, Distance) for query in case.question.queries)
    if ask == "history":
        return case.question.every_ask - {"history"} <= _EXACT_ON_METRIC_INPUTS
    return ask in _EXACT_ON_METRIC_INPUTS


def _has_only_metric_inputs(problem: Problem) -> bool:
    """Return whether section 4 alone covers it: it has no context and no asserted I-L-Set."""

    def is_metric(constraint: Constraint) -> bool:
        match constraint.formula:
            case Distance():
                integer = problem.time == "integer"
                return not constraint.labels or carries_its_labels(constraint, integer)
            case Allen(_, _, relations):
                return len(relations) == 1
        return False

    return not problem.contexts and all(map(is_metric, problem.constraints))


def _may_infer_too_much(case: Case) -> bool:
    """Return whether a query needs the rule of section 6.1, which is not sound."""
    return any(
        query.mode == "must" and not isinstance(query.formula, Distance)
        for query in case.question.queries
    )


def _rules_out_as_much(case: Case, answer: Answer) -> bool:
    """Return whether an answer's I-L-Sets rule out every scenario and pair that the paper's do.

    Only the labels that stay in the network count: section 4.1.1 lets the others be forgotten.
    """
    networks = _printed_answers(case, "labeled")
    if not networks:
        return True
    staying = set.intersection(*map(_labels_on_elements, networks))
    visible = set(case.problem.labels_in(case.question.context))
    choices = [
        [label for label in constraint.labels if label in staying]
        for constraint in case.problem.constraints
        if visible.intersection(constraint.labels)
    ]
    pairs = [pair for labels in choices for pair in combinations(labels, 2)]
    printed = [ILSets.of(one.il_sets) for one in _printed_answers(case, "il_sets")]
    claimed = ILSets.of(answer.il_sets)
    return all(
        claimed.inconsistent(labels)
        for labels in (label_set(*some) for some in [(), *pairs, *product(*choices)])
        if all(sets.inconsistent(labels) for sets in printed)
    )


def _labels_on_elements(answer: Answer) -> set[str]:
    return {label for pair in answer.labeled for _, labels in pair.elements for label in labels}


def _alone(case: Case, ask: str) -> Case:
    return Case(case.problem, replace(case.question, asks=(ask,), history=()))


@lru_cache(maxsize=32)
def _printed_answers(case: Case, ask: str) -> tuple[Answer, ...]:
    """Return the algorithm's answer in each reading, or () if it has none or would be slow."""
    constraints = case.problem.constraints
    scenarios = prod(len(constraint.labels) or 1 for constraint in constraints)
    # Each context that asserts something can double the elements (erratum theorem-13).
    elements = scenarios * 2 ** len({constraint.context for constraint in constraints} - {ROOT})
    if len(case.problem.all_points) > _MOST_POINTS or elements > _MOST_ELEMENTS:
        return ()
    readings = [network_for, as_the_examples_do]
    if case.problem.contexts:
        readings.append(with_ancestors)
    try:
        return tuple(answer_with(reading, *_alone(case, ask)) for reading in readings)
    except Unsupported:
        return ()


def _printed_faults(case: Case, ask: str) -> list[Fault]:
    answers = dict.fromkeys(_printed_answers(case, ask))
    return [fault for answer in answers for fault in judge(*_alone(case, ask), answer)]

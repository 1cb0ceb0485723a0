"""What `follows_paper` means: how much of the truth the paper's own algorithm gives.

An implementation that declares it must be right wherever that algorithm is. Where the algorithm
only allows too much, it must still be sound. The algorithm is run to tell which is which, so
the promise is as strong as the paper allows on each case, and no stronger.
"""

from dataclasses import replace
from functools import lru_cache
from math import prod

import ltcn_printed
from ltcn_oracle import judge
from ltcn_oracle.evidence import Fault
from ltcn_properties.cases import Case
from ltcn_ref.algebra import ILSets, label_set
from ltcn_ref.encoding.lowering import carries_its_labels
from ltcn_ref.model import ROOT, Allen, Answer, Constraint, Distance, Problem, Unsupported

# The figures try every pair of elements, so past these sizes one run can take many seconds.
_MOST_POINTS = 8
_MOST_ELEMENTS = 64

# With nothing but metric inputs, Theorems 5 and 7 hold, and these follow from them.
_EXACT_ON_METRIC_INPUTS = frozenset(
    {"consistent", "solution", "network", "windows", "labeled", "conflict", "core", "accepted"}
)

_ERRATA = {
    "theorem-7": "once I-L-Sets are asserted, it can keep values that no solution takes",
    "theorem-8": "it does not find every I-L-Set, and by design it keeps none for a label that "
    "leaves the network",
    "theorem-10": "constraints that pass its label test need not hold together",
    "query-rule": "its rule for queries passes over elements that only meet the premise",
    "theorem-12": "in contexts, it can keep impossible values and lose possible ones",
}


def is_exact_as_printed(case: Case, ask: str) -> bool:
    """Whether the paper's algorithm is known to give the whole truth about this."""
    if _is_exact_by_the_theorems(case, ask):
        return True
    return _printed_answer(case, ask) is not None and _printed_fault(case, ask) is None


def is_excused(case: Case, answer: Answer, fault: Fault) -> bool:
    """Whether an implementation that follows the paper may have this fault in its answer."""
    ask = fault.ask
    if is_exact_as_printed(case, ask):
        return False
    if case.problem.contexts:
        return True  # There the figures are not even sound.
    if ask == "solution":
        return answer.solution is not None  # One that is built from a network that is too loose.
    if fault.is_unsound:
        return ask == "queries" and _may_infer_too_much(case)
    return ask != "il_sets" or _has_every_printed_set(case, answer)


def inherited_erratum(case: Case, ask: str, *, is_unsound: bool = False) -> str | None:
    """A sentence that names the erratum, if the paper's algorithm fails here in the same way."""
    if ask in ("solution", "conflict", "core"):
        ask = "consistent"  # The paper has no algorithm for these, beyond its verdict.
    fault = None if _is_exact_by_the_theorems(case, ask) else _printed_fault(case, ask)
    if fault is None or fault.is_unsound != is_unsound:
        return None
    name = _erratum(case, fault)
    return (
        f"The paper's own algorithm fails here too: {_ERRATA[name]} (erratum {name}; see "
        f"`ltcn paper {name}`). To be held only to what it achieves, declare follows_paper."
    )


def _erratum(case: Case, fault: Fault) -> str:
    if case.problem.contexts:
        return "theorem-12"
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
    """Whether section 4 alone takes it: it needs no context, and no asserted I-L-Set."""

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
    """Whether a query needs the rule of section 6.1, which is not sound."""
    return any(
        query.mode == "must" and not isinstance(query.formula, Distance)
        for query in case.question.queries
    )


def _has_every_printed_set(case: Case, answer: Answer) -> bool:
    """Whether an answer has the I-L-Sets that the figures find among labels that can hold.

    Section 4.1.1 lets an implementation forget a label that has left the network.
    """
    printed, network = _printed_answer(case, "il_sets"), _printed_answer(case, "labeled")
    if printed is None or network is None:
        return True
    staying = {label for pair in network.labeled for _, on in pair.elements for label in on}
    claimed = ILSets.of(answer.il_sets)
    owed = (labels for labels in printed.il_sets if staying.issuperset(labels))
    return all(claimed.inconsistent(label_set(*labels)) for labels in owed)


def _alone(case: Case, ask: str) -> Case:
    return Case(case.problem, replace(case.question, asks=(ask,), history=()))


@lru_cache(maxsize=32)
def _printed_answer(case: Case, ask: str) -> Answer | None:
    """What the paper's algorithm answers, unless it has no answer or would take too long."""
    constraints = case.problem.constraints
    scenarios = prod(len(constraint.labels) or 1 for constraint in constraints)
    # Each context that asserts something can double the elements (erratum theorem-13).
    elements = scenarios * 2 ** len({constraint.context for constraint in constraints} - {ROOT})
    if len(case.problem.all_points) > _MOST_POINTS or elements > _MOST_ELEMENTS:
        return None
    try:
        return ltcn_printed.answer(*_alone(case, ask))
    except Unsupported:
        return None


def _printed_fault(case: Case, ask: str) -> Fault | None:
    answer = _printed_answer(case, ask)
    if answer is None:
        return None
    return next(iter(judge(*_alone(case, ask), answer)), None)

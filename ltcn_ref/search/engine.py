"""The engine `search`, and which of its methods a problem gets. Structure alone decides.

NumPy and the SAT solver are imported only if their method is used.
"""

from collections.abc import Sequence

from ltcn_ref.model import Answer, Constraint, Problem, Question
from ltcn_ref.search.asks import answer_by
from ltcn_ref.search.branch import Branch
from ltcn_ref.search.paths.branch import PathsBranch
from ltcn_ref.search.paths.graph import graph_without_disjunctions


def answer(problem: Problem, question: Question) -> Answer:
    """Answer a question with the search."""
    return answer_by((by_paths, by_scenarios), problem, question)


def answer_by_paths(problem: Problem, question: Question) -> Answer:
    """By shortest paths alone. Raises `Unsupported` if there is a disjunction."""
    return answer_by((by_paths,), problem, question)


def answer_by_scenarios(problem: Problem, question: Question) -> Answer:
    """By backtracking alone, even where another method would be quicker."""
    return answer_by((by_scenarios,), problem, question)


def by_paths(
    problem: Problem, constraints: Sequence[Constraint], question: Question
) -> Branch | None:
    """Shortest paths, if there is no disjunction."""
    if reports_labels(problem, question):
        return None
    graph = graph_without_disjunctions(problem, constraints)
    return None if graph is None else PathsBranch(problem, constraints, graph, answer)


def by_scenarios(problem: Problem, constraints: Sequence[Constraint], question: Question) -> Branch:
    """Backtracking over scenarios, which always applies."""
    from ltcn_ref.search.scenarios.branch import ScenariosBranch

    return ScenariosBranch(problem, constraints, question)


def reports_labels(problem: Problem, question: Question) -> bool:
    """Whether the answer holds labels, which only going through the scenarios can give."""
    asks_for_labels = "il_sets" in question.asks or "labeled" in question.asks
    return asks_for_labels and bool(problem.labels_in(question.context))

"""The engine `search`, which picks a method by the structure of the problem and the question.

Each `by_…` function returns its method, or `None` if that does not apply. NumPy and the SAT solver
are imported only if their method is used. A constraint's *hull* widens its disjuncts to one range.
"""

from collections.abc import Sequence
from functools import partial

from ltcn_ref.model import Answer, Constraint, Engine, Problem, Question
from ltcn_ref.model.work import foresee
from ltcn_ref.search.asks import answer_by
from ltcn_ref.search.method import Method
from ltcn_ref.search.paths.conflicts import MANY_CONSTRAINTS
from ltcn_ref.search.paths.graph import graph_of_hulls, graph_without_disjunctions
from ltcn_ref.search.paths.method import PathsMethod
from ltcn_ref.search.pure_orders import only_compare

MAX_SAT_POINTS = 4_000
"""The SAT method keeps tables of all pairs of points."""
_SAT_PAIRS_PER_WORK = 6
"""How many entries of those tables cost one unit of `model.work`, as measured."""


def answer(problem: Problem, question: Question, *, for_queries: Engine | None = None) -> Answer:
    """Answer a question with the search.

    If the problem has no disjunction, each query becomes a small problem on the points that it
    names. `for_queries` is the engine that decides those; by default it is this one.
    """
    paths = partial(by_paths, for_queries=for_queries or answer)
    return answer_by((paths, by_hulls, by_sat, by_scenarios), problem, question)


def answer_by_paths(
    problem: Problem, question: Question, *, for_queries: Engine = answer
) -> Answer:
    """Answer by shortest paths alone. Raise `Unsupported` if there is a disjunction."""
    return answer_by((partial(by_paths, for_queries=for_queries),), problem, question)


def answer_by_sat(problem: Problem, question: Question) -> Answer:
    """Answer by the SAT solver alone. Raise `Unsupported` if distances or labels matter."""
    return answer_by((by_sat,), problem, question)


def answer_by_scenarios(problem: Problem, question: Question) -> Answer:
    """Answer by backtracking alone, even where another method would be quicker."""
    return answer_by((by_scenarios,), problem, question)


def accepted_by_hulls(problem: Problem) -> Sequence[int]:
    """Return the indexes of the constraints that are accepted when their hulls are added in order.

    A hull is accepted if it has a solution together with those accepted before it.
    """
    graph = graph_of_hulls(problem, problem.constraints)
    return PathsMethod(problem, problem.constraints, graph, answer).accepted()


def by_paths(
    problem: Problem, constraints: Sequence[Constraint], question: Question, for_queries: Engine
) -> Method | None:
    """Return the shortest-paths method, if there is no disjunction."""
    if reports_labels(problem, question):
        return None
    graph = graph_without_disjunctions(problem, constraints)
    return None if graph is None else PathsMethod(problem, constraints, graph, for_queries)


def by_hulls(
    problem: Problem, constraints: Sequence[Constraint], question: Question
) -> Method | None:
    """Return the shortest-paths method, if the problem is large and even its hulls clash.

    That shows that there is no solution, without trying any disjunct.
    """
    # Hulls cannot answer `accepted`: the disjuncts may reject a constraint whose hull fits.
    if len(constraints) <= MANY_CONSTRAINTS or "accepted" in question.asks:
        return None
    method = PathsMethod(problem, constraints, graph_of_hulls(problem, constraints), answer)
    if method.is_consistent():
        return None
    wants_conflict = "conflict" in question.asks or "core" in question.asks
    return None if wants_conflict and not method.is_conflict_minimal() else method


def by_sat(
    problem: Problem, constraints: Sequence[Constraint], question: Question
) -> Method | None:
    """Return the SAT method, if only the order of points matters."""
    if not suits_sat(problem, constraints, question):
        return None
    foresee(len(problem.all_points) ** 2 // _SAT_PAIRS_PER_WORK)
    from ltcn_ref.search.sat.method import SatMethod

    method = SatMethod(problem, constraints)
    return method if method.is_small_enough() else None


def suits_sat(problem: Problem, constraints: Sequence[Constraint], question: Question) -> bool:
    """Return whether the constraints and the question are only about the order of points."""
    integer = problem.time == "integer"
    # In integer time, order alone does not give distances: a < b < c makes c - a at least 2.
    if integer and not {"network", "windows", "labeled"}.isdisjoint(question.asks):
        return False
    if reports_labels(problem, question) or not 0 < len(problem.all_points) <= MAX_SAT_POINTS:
        return False
    formulas = [constraint.formula for constraint in constraints]
    if "queries" in question.asks:
        formulas += [query.formula for query in question.queries]
    return only_compare(formulas, problem.statements(), integer)


def by_scenarios(problem: Problem, constraints: Sequence[Constraint], question: Question) -> Method:
    """Return the backtracking method, which always applies."""
    from ltcn_ref.search.scenarios.method import ScenariosMethod

    return ScenariosMethod(problem, constraints, question)


def reports_labels(problem: Problem, question: Question) -> bool:
    """Return whether the answer holds labels, which only the method `scenarios` can find."""
    asks_for_labels = "il_sets" in question.asks or "labeled" in question.asks
    return asks_for_labels and bool(problem.labels_in(question.context))

"""Finding out whether there is a solution, and writing down the grounds."""

from typing import Any, NamedTuple

from ltcn_cli.explaining import checker
from ltcn_cli.explaining.refutation import Cycle, Proof, refute
from ltcn_oracle.smallest import smallest_conflict
from ltcn_oracle.truth import truth_of
from ltcn_ref.formats.json_problems import formula_to_json, number_to_json, problem_to_json
from ltcn_ref.formats.json_values import Json
from ltcn_ref.model import Formula, Number, Problem

VERSION = 1


class Verdict(NamedTuple):
    """A solution with the assumptions, or the constraints that leave none."""

    problem: Problem
    context: str
    assumed: tuple[Formula, ...]
    solution: dict[str, Number] | None = None
    conflict: tuple[int, ...] = ()
    is_smallest: bool = False
    """Whether no conflict has fewer constraints. In any case none of these can be dropped."""
    without_each: tuple[dict[str, Number], ...] = ()


def investigate(problem: Problem, context: str, assumed: tuple[Formula, ...]) -> Verdict:
    """Ask z3. A certificate does not rest on it being right."""
    with truth_of(problem, context) as truth:
        if (solution := truth.solution(*assumed)) is not None:
            return Verdict(problem, context, assumed, solution)
        conflict, is_smallest = smallest_conflict(truth, assumed)
        rests = ([index for index in conflict if index != spare] for spare in conflict)
        without_each = tuple(truth.solution_of(rest, context, *assumed) or {} for rest in rests)
    return Verdict(problem, context, assumed, None, conflict, is_smallest, without_each)


def _claim(verdict: Verdict) -> Json:
    return {
        "version": VERSION,
        "problem": problem_to_json(verdict.problem),
        "context": verdict.context,
        "assume": [formula_to_json(formula) for formula in verdict.assumed],
        "consistent": verdict.solution is not None,
    }


def _root(verdict: Verdict) -> checker.Node:
    return checker.Facts(_claim(verdict)).using(list(verdict.conflict))


def refutation_of(verdict: Verdict) -> Proof:
    """Why the constraints of the conflict clash."""
    return refute(_root(verdict))


def certificate_of(verdict: Verdict) -> Json:
    """The verdict and its grounds, as the checker reads them."""
    if verdict.solution is not None:
        certificate = _claim(verdict) | {"solution": _times(verdict.solution)}
    else:
        root = _root(verdict)
        certificate = _claim(verdict) | {
            "conflict": list(verdict.conflict),
            "proof": _proof(refute(root), checker.unfolded(root, None)),
            "without_each": [_times(solution) for solution in verdict.without_each],
        }
    is_valid, message = checker.verdict_on(certificate)
    assert is_valid, message
    return certificate


def _times(solution: dict[str, Number]) -> Json:
    return {point: number_to_json(value) for point, value in solution.items()}


def _proof(proof: Proof, facts: list[tuple[Any, checker.Node]]) -> Json:
    if isinstance(proof, Cycle):
        bounds = ((fact.source, *fact.node[1:]) for fact in proof.bounds)
        return {
            "cycle": [
                {"source": source, "from": p, "to": q, "limit": number_to_json(c), "strict": strict}
                for source, p, q, c, strict in bounds
            ]
        }
    source, node, _ = proof.on
    options = [other for origin, other in facts if origin == source and other[0] == "any"]
    cases = [
        _proof(inner, facts + checker.unfolded(case, source))
        for case, inner in zip(node[1], proof.cases, strict=True)
    ]
    return {"source": source, "split": options.index(node), "cases": cases}

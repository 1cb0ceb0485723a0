"""Section 7.4: the labeled operations over Allen's algebra, with contexts as the only labels."""

from itertools import combinations

from ltcn_ref.algebra import Element, ILSets, LabeledConstraint
from ltcn_ref.closure.batch import restricted, transitive_closure
from ltcn_ref.closure.contexts import seen_from, sibling_sets, written_back
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.encoding.allen_algebra import ALLEN, Relations
from ltcn_ref.model import RELATIONS, ROOT, Allen, Problem, Unsupported


def path_consistency(problem: Problem) -> dict[str, tuple[Allen, ...] | None]:
    """The path-consistent relations in each context, or `None` where a contradiction shows.

    This takes polynomial time, and is not exact: it may leave a relation that no solution has,
    or miss that there is no solution. A complete context is not narrowed to its children.
    """
    tree = problem.tree
    inputs: dict[str, list[Allen]] = {context: [] for context in tree.contexts}
    for constraint in problem.constraints:
        if not isinstance(constraint.formula, Allen):
            raise Unsupported("path consistency takes Allen constraints only")
        inputs[constraint.context].append(constraint.formula)

    tcn = TCN(ALLEN, il_sets=ILSets(frozenset(sibling_sets(tree))))
    found = {}
    for context in tree.subtree(ROOT):
        view = seen_from(tcn, tree, context)
        closed = transitive_closure(_with_inputs(view, inputs[context]))
        tcn = written_back(tcn, tree, context, view, closed)
        found[context] = _relations(closed, problem) if closed.consistent else None
    return found


def _with_inputs(view: TCN[Relations], inputs: list[Allen]) -> TCN[Relations]:
    for one in inputs:
        new = LabeledConstraint([Element(frozenset(one.relations), view.given)])
        view = restricted(view, one.left, new, one.right)
    return view


def _relations(view: TCN[Relations], problem: Problem) -> tuple[Allen, ...]:
    return tuple(
        Allen(a, b, tuple(r for r in RELATIONS if r in element.value))
        for a, b in combinations(problem.intervals, 2)
        for element in view.between(a, b)
    )

"""Section 7.4: labels and contexts over another calculus than that of distances."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import combinations
from typing import Generic, TypeAlias

from ltcn_ref.algebra import Calculus, ILSets, LabeledConstraint
from ltcn_ref.algebra.calculus import V
from ltcn_ref.algebra.inputs import Input
from ltcn_ref.algebra.labels import Label
from ltcn_ref.closure.batch import transitive_closure
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.encoding.allen_algebra import ALLEN, Relations
from ltcn_ref.model import RELATIONS, ROOT, Allen, Context, InputError, Problem, Unsupported
from ltcn_ref.model.contexts import ContextTree
from ltcn_ref.model.errors import check_type, near_miss, quoted
from ltcn_ref.model.formulas import ALWAYS

Stated: TypeAlias = tuple[str, V | Mapping[str, V], str] | tuple[str, V | Mapping[str, V], str, str]
"""A node; one value, or disjoint values by label; another node; and perhaps a context."""


@dataclass(frozen=True)
class ClosedNetwork(Generic[V]):
    """The result of `closure_over`: a path-consistent labeled network for each context."""

    _nodes: frozenset[str]
    _tree: ContextTree
    _closed: Mapping[str, TCN[V]]

    def is_consistent(self, *, context: str = ROOT) -> bool:
        """Return whether there is a scenario in which path consistency finds no contradiction."""
        return self._in(context).consistent

    def labeled(self, source: str, target: str, *, context: str = ROOT) -> LabeledConstraint[V]:
        """Return the labeled constraint from one node to another."""
        for node in (source, target):
            if node not in self._nodes:
                hint = near_miss(str(node), sorted(self._nodes))
                raise InputError(f"no constraint names {quoted(node)}{hint}")
        tcn = self._in(context)
        return tcn.merged(tcn.between(source, target))

    def il_sets(self, *, context: str = ROOT) -> ILSets:
        """Return the minimal label sets that lead to a contradiction in every scenario."""
        return self._in(context).il_sets

    def _in(self, context: str) -> TCN[V]:
        self._tree.check(context)
        return self._closed[context]


def closure_over(
    calculus: Calculus[V], constraints: Iterable[Stated[V]], *, contexts: Iterable[Context] = ()
) -> ClosedNetwork[V]:
    """Return a network in your own calculus, path-consistent in each scenario of each context.

    The result is sound. It is also minimal, if path consistency gives the minimal network in that
    calculus. A complete context is not narrowed to its children.

    >>> from ltcn_ref.encoding.allen_algebra import ALLEN
    >>> before, meets = frozenset({"b"}), frozenset({"m"})
    >>> stated = [("A", {"gap": before, "none": meets}, "B"), ("B", meets, "C")]
    >>> closure_over(ALLEN, stated).labeled("A", "C")
    {frozenset({'b'}){R0}}
    """
    check_type(calculus, Calculus)
    tree = ContextTree.of(tuple(contexts))
    inputs: dict[str, list[Input[V]]] = defaultdict(list)
    nodes: set[str] = set()
    labels: set[Label] = {ALWAYS}
    for stated in constraints:
        if not isinstance(stated, tuple | list) or len(stated) not in (3, 4):
            form = "(node, value, node) or (node, value, node, context)"
            raise InputError(f"a constraint is {form}, not {quoted(stated)}")
        source, values, target = stated[:3]
        context = stated[3] if len(stated) == 4 else ROOT
        tree.check(context)
        if not isinstance(values, Mapping):
            new = Input(source, target, (values,))
        elif values:
            _check_disjuncts(calculus, values, labels)
            new = Input(source, target, tuple(values.values()), tuple(values))
        else:
            new = Input(source, target, (None,))  # A disjunction of nothing is false.
        inputs[context].append(new)
        nodes.update((source, target))
        labels.update(new.labels)

    closed: dict[str, TCN[V]] = {}
    for context in tree.subtree(ROOT):
        inherited = TCN(calculus) if context == ROOT else closed[tree.contexts[context].parent]
        closed[context] = transitive_closure(inherited, inputs[context])
    return ClosedNetwork(frozenset(nodes), tree, closed)


def _check_disjuncts(calculus: Calculus[V], values: Mapping[str, V], taken: set[Label]) -> None:
    """Raise `InputError` unless the labels are new and the values are disjoint."""
    for label in values:
        if label in taken:
            raise InputError(f"the label {quoted(label)} is taken")
    for first, second in combinations(values, 2):
        if calculus.intersect(values[first], values[second]) is not None:
            raise InputError(f"the values of {quoted(first)} and {quoted(second)} are not disjoint")


def path_consistency(problem: Problem) -> dict[str, tuple[Allen, ...] | None]:
    """Return the path-consistent relations in each context, or `None` for a contradiction.

    This is Allen's algorithm: a set of relations is one value, and has no labels. It takes
    polynomial time, and is not exact: it may leave a relation that no solution has, or miss that
    there is no solution. A complete context is not narrowed to its children.
    """
    stated: list[Stated[Relations]] = [(one, ALLEN.identity, one) for one in problem.intervals]
    for constraint in problem.constraints:
        formula = constraint.formula
        if not isinstance(formula, Allen):
            raise Unsupported("path consistency takes Allen constraints only")
        relations = frozenset(formula.relations)
        stated.append((formula.left, relations, formula.right, constraint.context))
    closed = closure_over(ALLEN, stated, contexts=problem.contexts)

    def relations_in(context: str) -> tuple[Allen, ...]:
        return tuple(
            Allen(a, b, tuple(r for r in RELATIONS if r in element.value))
            for a, b in combinations(problem.intervals, 2)
            for element in closed.labeled(a, b, context=context)
        )

    return {
        context: relations_in(context) if closed.is_consistent(context=context) else None
        for context in problem.tree.subtree(ROOT)
    }

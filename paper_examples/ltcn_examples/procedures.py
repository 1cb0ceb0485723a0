"""Computations that run one of the paper's own operations or procedures.

Those that only ask about a problem's solutions are in `questions`.
"""

from collections.abc import Callable, Sequence
from functools import partial

from ltcn_examples import notation
from ltcn_examples.questions import problem_of
from ltcn_examples.routes import FIGURES
from ltcn_examples.sampling.samples import Claim, Sample
from ltcn_examples.spec import Computation
from ltcn_printed import literal
from ltcn_printed.engine import closed_network
from ltcn_printed.figures import PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_ref.algebra import Element, ILSets, LabeledConstraint, metric, ranges


def _as_set(text: str) -> object:
    return frozenset(notation.elements(text))


def operation(expression: str, il_sets: str = "", **operands: str) -> Computation:
    """Compute an expression such as `a ⊗ (b ⊕ c)`, by the reference and by the definitions."""
    algebra = metric(ILSets.of(notation.label_sets(il_sets)))
    Operation = Callable[[Elements, Elements], Elements]
    reference: dict[str, Operation] = {
        "⊗": lambda a, b: list(algebra.compose(a, b)),
        "⊕": lambda a, b: list(algebra.intersect(a, b)),
        "∪": lambda a, b: list(algebra.union(a, b)),
    }
    defined: dict[str, Operation] = {
        "⊗": lambda a, b: literal.compose(algebra, a, b),
        "⊕": lambda a, b: literal.intersect(algebra, a, b),
        "∪": lambda a, b: literal.union(algebra, a, b),
    }

    def evaluated(operations: dict[str, Operation]) -> str:
        # Every inner operation is in parentheses, so each ")" ends one.
        values: list[Elements] = []
        signs: list[str] = []
        for symbol in expression + ")":
            if symbol in operands:
                values.append(notation.elements(operands[symbol]))
            elif symbol in operations:
                signs.append(symbol)
            elif symbol == ")":
                right, left = values.pop(), values.pop()
                values.append(operations[signs.pop()](left, right))
        return notation.bare(LabeledConstraint(values[0]))

    inputs = [f"{name} = {value}" for name, value in operands.items()]
    if il_sets:
        inputs.append(f"I-L-Sets: {il_sets}")
    routes = {"reference": lambda: evaluated(reference), "as defined": lambda: evaluated(defined)}
    return Computation(f"The result of {expression}", routes, _as_set, "\n".join(inputs))


def raw_sums(a: str, b: str) -> Computation:
    """Compose each element of one constraint with each of another, and simplify nothing."""

    def sums() -> str:
        pairs = metric().matches(notation.elements(a), notation.elements(b))
        found = (Element(ranges.compose(x.value, y.value), labels) for x, y, labels in pairs)
        return notation.bare(LabeledConstraint(found))

    return Computation(
        "The sums in a ⊗ b, before any is rejected",
        {"reference": sums},
        _as_set,
        f"a = {a}\nb = {b}",
    )


def stored(
    what: str,
    given: str,
    read: Callable[[PrintedTCN], object],
    by: Sequence[str],
    meaning: Callable[[str], object] = str,
) -> Computation:
    """Compute `read` of the network that the paper's algorithm holds after all the updates."""

    def route(name: str) -> str:
        return str(read(closed_network(problem_of(given), FIGURES[name])))

    return Computation(what, {name: partial(route, name) for name in by}, meaning, given)


def stored_elements(given: str, p: str, q: str, by: Sequence[str]) -> Computation:
    """Compute the stored elements of q - p in all contexts, to be compared label for label."""

    def read(tcn: PrintedTCN) -> str:
        return notation.bare(LabeledConstraint(tcn.lc[p, q]))

    return stored(f"The elements stored for {q} - {p}", given, read, by, _as_set)


def tried(claim: Claim, *samples: Sample) -> Computation:
    """Compute whether a claim `holds` or `fails` on the updates of some random networks."""

    def verdict_only(tally: str) -> str:
        return tally.partition(" at ")[0]

    routes = {sample.name: partial(sample.tally, claim) for sample in samples}
    return Computation(f"Claim: {claim.__doc__}", routes, verdict_only, samples=samples)


def computed(
    what: str, route: str, compute: Callable[[], object], meaning: Callable[[str], object] = str
) -> Computation:
    """Compute any other value, by a function that is the only route."""
    return Computation(what, {route: lambda: str(compute())}, meaning)

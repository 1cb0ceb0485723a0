"""Computations that run one of the paper's own operations or procedures.

Each function returns a `Computation`, to be run later. Those about solutions are in `questions`.
"""

from collections.abc import Callable, Iterable

from ltcn_examples import notation
from ltcn_examples.questions import problem_of
from ltcn_examples.routes import AS_DEFINED, FIGURES, PRINTED, REFERENCE
from ltcn_examples.sampling.samples import Claim, Sample
from ltcn_examples.spec import Computation
from ltcn_printed import literal
from ltcn_printed.figures import PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_printed.run import Run
from ltcn_ref.algebra import Algebra, Element, ILSets, LabeledConstraint, metric, ranges
from ltcn_ref.model import Range

_Operation = Callable[[Algebra[Range], Elements, Elements], Iterable[Element[Range]]]
_OPERATIONS: dict[str, tuple[_Operation, _Operation]] = {
    "⊗": (Algebra.compose, literal.compose),
    "⊕": (Algebra.intersect, literal.intersect),
    "∪": (Algebra.union, literal.union),
}
"""Each operation as the reference computes it, and as the paper defines it."""


def _as_set(text: str) -> object:
    return frozenset(notation.elements(text))


def operation(expression: str, il_sets: str = "", **operands: str) -> Computation:
    """Compute an expression such as `a ⊗ (b ⊕ c)`, by the reference and by the definitions."""
    algebra = metric(ILSets.of(notation.label_sets(il_sets)))

    def compute(route: str) -> str:
        # Every inner operation is in parentheses, so each ")" ends one.
        values: list[Elements] = []
        signs: list[str] = []
        for symbol in expression + ")":
            if symbol in operands:
                values.append(notation.elements(operands[symbol]))
            elif symbol in _OPERATIONS:
                signs.append(symbol)
            elif symbol == ")":
                right, left = values.pop(), values.pop()
                by_reference, as_defined = _OPERATIONS[signs.pop()]
                apply = by_reference if route == "reference" else as_defined
                values.append(list(apply(algebra, left, right)))
        return notation.bare(LabeledConstraint(values[0]))

    inputs = [f"{name} = {value}" for name, value in operands.items()]
    if il_sets:
        inputs.append(f"I-L-Sets: {il_sets}")
    routes = REFERENCE + AS_DEFINED
    return Computation(f"The result of {expression}", compute, routes, _as_set, "\n".join(inputs))


def raw_sums(a: str, b: str) -> Computation:
    """Compose each element of one constraint with each of another, and simplify nothing."""

    def sums(route: str) -> str:
        pairs = metric().matches(notation.elements(a), notation.elements(b))
        found = (Element(ranges.compose(x.value, y.value), labels) for x, y, labels in pairs)
        return notation.bare(LabeledConstraint(found))

    what = "The sums in a ⊗ b, before any is rejected"
    return Computation(what, sums, REFERENCE, _as_set, f"a = {a}\nb = {b}")


def stored(
    what: str,
    given: str,
    read: Callable[[PrintedTCN], object],
    parse: Callable[[str], object] = str,
) -> Computation:
    """Run the paper's algorithm on the problem text `given`, and apply `read` to its network."""

    def compute(route: str) -> object:
        problem = problem_of(given)
        run = Run(FIGURES[route](problem), problem)
        for constraint in problem.constraints:
            run.add(constraint)
        return read(run.tcn)

    return Computation(what, compute, PRINTED, parse, given)


def stored_elements(given: str, p: str, q: str) -> Computation:
    """Compute the stored elements of q - p in all contexts, to be compared label for label."""

    def read(tcn: PrintedTCN) -> str:
        return notation.bare(LabeledConstraint(tcn.lc[p, q]))

    return stored(f"The elements stored for {q} - {p}", given, read, _as_set)


def tried(claim: Claim, *samples: Sample) -> Computation:
    """Compute whether a claim `holds` or `fails` on the updates of some random networks."""

    def verdict_only(tally: str) -> str:
        return tally.partition(" at ")[0]

    by_name = {sample.name: sample for sample in samples}
    return Computation(
        f"Claim: {claim.__doc__}",
        lambda name: by_name[name].tally(claim),
        tuple(by_name),
        verdict_only,
        samples=samples,
    )


def computed(
    what: str, compute: Callable[[], object], parse: Callable[[str], object] = str
) -> Computation:
    """Compute any other value, by a function that uses the reference's code."""
    return Computation(what, lambda route: compute(), REFERENCE, parse)

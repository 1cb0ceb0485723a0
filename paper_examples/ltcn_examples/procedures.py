"""Probes that carry out one of the paper's own procedures, rather than ask about solutions."""

import re
from collections.abc import Callable, Sequence
from functools import partial

from ltcn_examples import notation
from ltcn_examples.probes import problem_of
from ltcn_examples.routes import FIGURES
from ltcn_examples.spec import Probe
from ltcn_examples.trials.samples import Claim, Sample
from ltcn_printed import literal
from ltcn_printed.engine import closed_network
from ltcn_printed.figures import PrintedTCN
from ltcn_printed.literal import Elements
from ltcn_ref.algebra import ILSets, LabeledConstraint, metric, ranges


def _as_set(text: str) -> object:
    return frozenset(notation.elements(text))


def operation(expression: str, il_sets: str = "", **operands: str) -> Probe:
    """An expression such as `a ⊗ (b ⊕ c)`, by the reference's algebra and by the definitions."""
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
                values[-2:] = [operations[signs.pop()](*values[-2:])]
        return notation.bare(LabeledConstraint(values[0]))

    inputs = [f"{name} = {value}" for name, value in operands.items()]
    if il_sets:
        inputs.append(f"I-L-Sets: {il_sets}")
    routes = {"reference": lambda: evaluated(reference), "as defined": lambda: evaluated(defined)}
    return Probe(f"The result of {expression}", routes, _as_set, "\n".join(inputs))


def raw_sums(a: str, b: str) -> Probe:
    """Each element of one constraint composed with each of another, before any union."""

    def sums() -> str:
        pairs = metric().matches(notation.elements(a), notation.elements(b))
        found = (
            x._replace(value=ranges.compose(x.value, y.value), labels=on) for x, y, on in pairs
        )
        return notation.bare(LabeledConstraint(found))

    return Probe(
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
) -> Probe:
    """Something read from the network that the figures hold after every update."""

    def route(name: str) -> str:
        return str(read(closed_network(problem_of(given), FIGURES[name])))

    return Probe(what, {name: partial(route, name) for name in by}, meaning, given)


def stored_elements(given: str, p: str, q: str, by: Sequence[str]) -> Probe:
    """The elements on q - p, for all contexts together, and label for label."""

    def read(tcn: PrintedTCN) -> str:
        return notation.bare(LabeledConstraint(tcn.lc[p, q]))

    return stored(f"The elements stored for {q} - {p}", given, read, by, _as_set)


def tried(claim: Claim, *samples: Sample) -> Probe:
    """`holds` or `fails`: a general claim, at every update of some generated networks."""

    def without_the_count(tally: str) -> str:
        return re.sub(r" at .* updates$", "", tally)

    routes = {sample.name: partial(sample.tally, claim) for sample in samples}
    return Probe(f"Claim: {claim.__doc__}", routes, without_the_count, samples=samples)


def computed(
    what: str, route: str, compute: Callable[[], object], meaning: Callable[[str], object] = str
) -> Probe:
    """Anything else."""
    return Probe(what, {route: lambda: str(compute())}, meaning)

"""Probes that carry out one of the paper's own procedures, rather than ask about solutions."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ltcn_examples import notation
from ltcn_examples.probes import PRINTED, answer_of, labeled_between, problem_of, unmended
from ltcn_examples.spec import Probe
from ltcn_printed import literal, queries
from ltcn_printed.engine import closed_network, network_for
from ltcn_printed.literal import Elements
from ltcn_printed.readings import with_ancestors
from ltcn_printed.slips import SLIPS
from ltcn_ref.algebra import ILSets, LabeledConstraint, metric, ranges
from ltcn_ref.algebra.labels import natural
from ltcn_ref.formats.text.reader import formula_from_text
from ltcn_ref.model import ROOT, Distance, Question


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
    return Probe(expression, routes, _as_set, "\n".join(inputs))


def only(route: str, probe: Probe) -> Probe:
    """A probe computed in just one of its ways, where they are meant to differ."""
    return replace(probe, routes={route: probe.routes[route]})


def raw_sums(a: str, b: str) -> Probe:
    """Each element of one constraint composed with each of another, before any union."""

    def sums() -> str:
        pairs = metric().matches(notation.elements(a), notation.elements(b))
        found = (
            x._replace(value=ranges.compose(x.value, y.value), labels=on) for x, y, on in pairs
        )
        return notation.bare(LabeledConstraint(found))

    return Probe("a ⊗ b, pair by pair", {"reference": sums}, _as_set, f"a = {a}\nb = {b}")


def _distance(formula: str) -> Distance:
    wanted = formula_from_text(formula)
    assert isinstance(wanted, Distance)
    return wanted


def _exact_network(given: str, context: str) -> tuple[queries.Between, ILSets]:
    """The minimal network and the complete I-L-Sets, which the paper's queries assume."""
    question = Question(("labeled", "il_sets"), context=context)
    answer = answer_of("reference", problem_of(given), question)
    return partial(labeled_between, answer), ILSets.of(answer.il_sets)


def label_test(given: str, *formulas: str, context: str = ROOT) -> Probe:
    """Definition 5, on an exact network with complete I-L-Sets."""

    def passes() -> str:
        wanted = map(_distance, formulas)
        return str(queries.is_labeled_consistent(wanted, *_exact_network(given, context))).lower()

    what = f"Does the label test pass {' and '.join(formulas)}?"
    return Probe(what, {"as defined": passes}, str, given)


def query_rule(given: str, premise: str, conclusion: str) -> Probe:
    """The rule of section 6.1 for "does the conclusion hold, if the premise does?"."""

    def accepts() -> str:
        between, _ = _exact_network(given, ROOT)
        return str(queries.implies(_distance(premise), _distance(conclusion), between)).lower()

    what = f"Does the rule infer {conclusion} from {premise}?"
    return Probe(what, {"as defined": accepts}, str, given)


def sets_left_behind(given: str, slip: str | None) -> Probe:
    """The I-L-Sets that the figures hold after every update, with or without a slip left in."""

    def stored() -> str:
        tcn = closed_network(problem_of(given), SLIPS[slip] if slip else network_for)
        return notation.bare(tcn.algebra.il_sets)

    (route,) = unmended(slip) if slip else PRINTED
    return Probe("The stored I-L-Sets", {route: stored}, notation.label_sets, given)


def labels_stored(given: str) -> Probe:
    """The labels that are on some element, after the figures have made every update."""

    def stored() -> str:
        constraints = closed_network(problem_of(given)).lc.values()
        labels = {str(label) for elements in constraints for _, on in elements for label in on}
        return " ".join(sorted(labels, key=natural))

    return Probe("The labels that stay in the network", {PRINTED[0]: stored}, str, given)


def elements_stored(given: str, p: str, q: str, *, ancestors: bool) -> Probe:
    """How many elements Figures 14 and 15 store from p to q, for all contexts together."""

    def stored() -> str:
        tcn = closed_network(problem_of(given), with_ancestors if ancestors else network_for)
        return str(len(tcn.lc[p, q]))

    route = "with ancestors' labels" if ancestors else PRINTED[0]
    return Probe(f"The elements stored for {q} - {p}", {route: stored}, str, given)


def computed(
    what: str, route: str, compute: Callable[[], object], meaning: Callable[[str], object] = str
) -> Probe:
    """Anything else."""
    return Probe(what, {route: lambda: str(compute())}, meaning)

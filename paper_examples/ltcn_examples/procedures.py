"""Probes that carry out one of the paper's own procedures, rather than ask about solutions."""

from collections.abc import Callable
from dataclasses import replace
from itertools import product

from ltcn_examples import notation, printed
from ltcn_examples.probes import PRINTED, answer_of, labeled_between, problem_of, unmended
from ltcn_examples.spec import Probe
from ltcn_printed import literal
from ltcn_printed.engine import answer_with, network_for
from ltcn_printed.literal import Elements
from ltcn_printed.slips import SLIPS
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.generation.whole import seeded_case
from ltcn_properties.laws import LAWS
from ltcn_properties.laws.base import Subject
from ltcn_properties.verification import Tally, Verification
from ltcn_ref import closure
from ltcn_ref.algebra import ILSets, LabeledConstraint, RangeSet, metric, ranges
from ltcn_ref.algebra.labels import COMMON
from ltcn_ref.formats.ltcn_reader import formula_from_text
from ltcn_ref.model import ROOT, Distance, Question

_LAW_CASES = 8
_MOST_TRIED = 100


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
    inputs += [f"I-L-Sets: {il_sets}"] * bool(il_sets)
    routes = {"reference": lambda: evaluated(reference), "as defined": lambda: evaluated(defined)}
    return Probe(expression, routes, _as_set, "\n".join(inputs))


def only(route: str, probe: Probe) -> Probe:
    """A probe by one of its routes, where the routes are meant to differ."""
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


def _elements_for(given: str, context: str, formula: str) -> tuple[RangeSet, Elements]:
    wanted = formula_from_text(formula)
    assert isinstance(wanted, Distance)
    answer = answer_of("reference", problem_of(given), Question(("labeled",), context=context))
    return RangeSet(wanted.ranges), list(labeled_between(answer, wanted.source, wanted.target))


def label_test(given: str, *formulas: str, context: str = ROOT) -> Probe:
    """Definition 5, on an exact network with complete I-L-Sets."""

    def passes() -> str:
        answer = answer_of("reference", problem_of(given), Question(("il_sets",), context=context))
        each = (_elements_for(given, context, formula) for formula in formulas)
        met = [[e.labels for e in found if wanted & RangeSet([e.value])] for wanted, found in each]
        unions = (COMMON.union(*chosen) for chosen in product(*met))
        return str(not all(map(ILSets.of(answer.il_sets).inconsistent, unions))).lower()

    return Probe(
        f"Does the label test pass {' and '.join(formulas)}?", {"as defined": passes}, str, given
    )


def query_rule(given: str, premise: str, conclusion: str) -> Probe:
    """The rule of section 6.1 for "does the conclusion hold, if the premise does?"."""

    def inside(formula: str) -> Elements:
        wanted, found = _elements_for(given, ROOT, formula)
        return [element for element in found if RangeSet([element.value]) <= wanted]

    def accepts() -> str:
        follows = (any(x.labels <= y.labels for x in inside(conclusion)) for y in inside(premise))
        return str(all(follows)).lower()

    return Probe(
        f"Does the rule infer {conclusion} from {premise}?", {"as defined": accepts}, str, given
    )


def sets_left_behind(given: str, slip: str | None) -> Probe:
    """The I-L-Sets that the figures hold after every update, with or without a slip left in."""

    def stored() -> str:
        problem = problem_of(given)
        tcn = (SLIPS[slip] if slip else network_for)(problem)
        answer_with(lambda _: tcn, problem, Question(()))
        return notation.bare(tcn.algebra.il_sets)

    (route,) = unmended(slip) if slip else PRINTED
    return Probe("The stored I-L-Sets", {route: stored}, notation.label_sets, given)


def computed(
    what: str, route: str, compute: Callable[[], object], meaning: Callable[[str], object] = str
) -> Probe:
    """Anything else."""
    return Probe(what, {route: lambda: str(compute())}, meaning)


def law_holds(name: str, *, as_printed: bool = False) -> Probe:
    """A law, on a few generated networks; `ltcn verify` runs it on many. Gives `true`.

    The algorithm as printed gets neither asserted I-L-Sets nor contexts.
    """
    limits = Capabilities()
    if as_printed:
        features = set(printed.CAPABILITIES.features) - {"logic", "contexts"}
        limits = replace(printed.CAPABILITIES, features=features)
    route = "as printed" if as_printed else "reference"
    subject = Subject(
        route, printed.answer if as_printed else closure.answer, limits, not as_printed
    )

    def run() -> str:
        verification, tally = Verification([subject], [name]), Tally()
        while tally.completed.total() < _LAW_CASES and tally.cases < _MOST_TRIED:
            tally.add(verification.try_case(seeded_case(0, tally.cases, limits, large=False)))
        is_clean = not tally.failed and not tally.undecided
        return str(is_clean and tally.completed.total() == _LAW_CASES).lower()

    return Probe(
        f"The law {name}, on {_LAW_CASES} generated networks: {LAWS[name].statement}", {route: run}
    )

"""Probes that try a theorem on generated cases. Each gives the number on which it fails.

A claim about the paper's algorithm is tried on that algorithm. One that assumes complete
I-L-Sets is tried on the reference, since only that has them.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations, islice, product

import ltcn_oracle
from ltcn_examples.spec import Probe
from ltcn_printed import literal
from ltcn_printed.engine import closed_network
from ltcn_printed.figures import PrintedTCN
from ltcn_printed.readings import with_ancestors
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.conformance.generation.seeded import seeded_case
from ltcn_properties.laws import LAWS
from ltcn_properties.laws.base import Inapplicable, Trial, Truths, Violation, only_if, require
from ltcn_properties.laws.networks import check_path_consistency
from ltcn_properties.laws.subjects import PRINTED, REFERENCE, SECTION_4, narrowed
from ltcn_properties.operations.checking import fault_in
from ltcn_properties.operations.generating import cases_for
from ltcn_properties.operations.laws import ALGEBRA_LAWS
from ltcn_properties.operations.operands import Operands
from ltcn_properties.operations.wrapping import RANGE_FEATURES
from ltcn_ref.algebra import RangeSet, metric, ranges
from ltcn_ref.model import AllOf, Distance, Number, Query, Question, Range, Undecided

_NETWORKS = 20
_OPERANDS = 100
_MOST_DRAWN = 50 * _NETWORKS
"""Many networks are passed over, for having no choice to make or no solution."""
_INSTANTIATIONS_A_NETWORK = 20

_AS_PRINTED = "the algorithm as printed"
_VERDICT = Question(("consistent",))


def _on_networks(
    what: str, algorithm: str, limits: Capabilities, check: Callable[[Case], None]
) -> Probe:
    def failures() -> str:
        tried = failed = 0
        for index in range(_MOST_DRAWN):
            try:
                check(seeded_case(0, index, limits, large=False))
            except Inapplicable:
                continue
            except Violation:
                failed += 1
            tried += 1
            if tried == _NETWORKS:
                return str(failed)
        raise Undecided(f"it applies to only {tried} of {_MOST_DRAWN:,} generated networks")

    heading = f"{what}\nOn how many of {_NETWORKS} generated networks does this fail?"
    return Probe(heading, {algorithm: failures}, sample=f"{algorithm}, {_NETWORKS} networks")


def _has_a_choice(case: Case) -> bool:
    """Without one there are no labels, and the theorems are those of simple networks."""
    return len(case.problem.all_points) > 2 and bool(case.problem.labels_in(case.question.context))


def law_failures(name: str, *, as_printed: bool = False) -> Probe:
    """A law of `ltcn verify`. The algorithm as printed gets only the inputs of section 4."""
    law = LAWS[name]
    whole = replace(PRINTED, capabilities=SECTION_4) if as_printed else REFERENCE
    (subject,) = narrowed([whole], law.asks)

    def check(case: Case) -> None:
        only_if(_has_a_choice(case))
        with Truths() as truths:
            law.check(Trial(case, subject, truths, every_update=False))

    algorithm = _AS_PRINTED if as_printed else "the reference"
    return _on_networks(law.statement, algorithm, subject.capabilities, check)


def algebra_failures(name: str) -> Probe:
    """A law of the algebra, on the operations exactly as section 3.2 defines them."""
    law, algorithm = ALGEBRA_LAWS[name], "the operations as defined"

    def apply(operation: str, operands: Operands) -> object:
        defined = {"composition": literal.compose, "intersection": literal.intersect}[operation]
        a, b = operands.constraints
        return defined(metric(operands.il_sets), list(a), list(b))

    def failures() -> str:
        cases = cases_for(law, RANGE_FEATURES, _OPERANDS, seed=0)
        return str(sum(fault_in(law, apply, operands) is not None for operands in cases))

    heading = f"{law.statement}\nOn how many of {_OPERANDS} generated cases does this fail?"
    return Probe(heading, {algorithm: failures}, sample=f"{algorithm}, {_OPERANDS} cases")


def path_consistency_failures() -> Probe:
    """Theorem 6, on the network that Figure 5 leaves."""

    def check(case: Case) -> None:
        only_if(_has_a_choice(case))
        tcn = closed_network(case.problem)
        check_path_consistency(tcn.algebra, lambda p, q: tcn.lc[p, q], tcn.nodes)

    return _on_networks(LAWS["closure-is-path-consistent"].statement, _AS_PRINTED, SECTION_4, check)


def extension_failures() -> Probe:
    """Theorem 11, with Definition 6 read on every pair. z3 says whether the times extend."""

    def check(case: Case) -> None:
        problem = case.problem
        only_if(_has_a_choice(case) and ltcn_oracle.answer(problem, _VERDICT).consistent)
        found = islice(_instantiations(closed_network(problem)), _INSTANTIATIONS_A_NETWORK)
        queries = tuple(Query("can", times) for times in found)
        only_if(queries)
        answer = ltcn_oracle.answer(problem, Question(("queries",), queries=queries))
        require(all(answer.queries), "some times do not extend")

    what = "Times for three points that pass the label test on every pair extend to a solution."
    return _on_networks(what, _AS_PRINTED, SECTION_4, check)


def _instantiations(tcn: PrintedTCN) -> Iterator[AllOf]:
    """Times for three points that lie in an element of each pair, on labels that pass."""
    for p, q, r in combinations(tcn.nodes, 3):
        for first, second, both in product(tcn.lc[p, q], tcn.lc[q, r], tcn.lc[p, r]):
            if tcn.algebra.il_sets.inconsistent(first.labels | second.labels | both.labels):
                continue
            x, y, total = (RangeSet([element.value]) for element in (first, second, both))
            for fitting in x & (total + -y):
                pq = _at_an_end(fitting)
                (rest,) = y & (total + -RangeSet([Range(pq, pq)]))
                qr = _at_an_end(rest)
                yield AllOf((Distance(p, q, (Range(pq, pq),)), Distance(q, r, (Range(qr, qr),))))


def _at_an_end(values: Range) -> Number:
    """A closed end if there is one, since a network that is too loose is wrong there first."""
    if values.upper is not None and not values.upper_open:
        return values.upper
    if values.lower is not None and not values.lower_open:
        return values.lower
    return ranges.some_value(values)


def context_size_failures() -> Probe:
    """The count in the proof of Theorem 13, with each input labeled by its ancestors too."""
    features = {*SECTION_4.features, "contexts"} - {"disjunction"}

    def check(case: Case) -> None:
        contexts = case.problem.tree.contexts
        only_if(len(contexts) > 2 and len(case.problem.all_points) > 2)
        tcn = closed_network(case.problem, with_ancestors)
        require(max(map(len, tcn.lc.values())) <= len(contexts), "it has too many elements")

    what = "Without disjunctions, no constraint has more elements than there are contexts."
    algorithm = f"{_AS_PRINTED}, with ancestors' labels"
    return _on_networks(what, algorithm, replace(SECTION_4, features=features), check)

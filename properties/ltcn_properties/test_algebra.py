"""The algebra (section 3): ranges, I-L-Sets, and the operations on labeled constraints.

A law with `operations=` tests the reference's operations or, through the pytest plug-in, a user's.
It compares results by their values in each scenario, so elements may be merged in any way.
"""

import pickle
from itertools import combinations, pairwise, product
from string import digits

import ltcn_oracle
from ltcn_printed import literal
from ltcn_properties.cases.operands import Apply, Operands, ranges_in
from ltcn_properties.claims import require, require_equal
from ltcn_properties.generation.values import LabelSets, WrittenRanges
from ltcn_properties.laws import draws
from ltcn_properties.laws.by_definition import (
    boundary_values,
    is_frozen,
    lies_in,
    minimal_inconsistent,
    require_values,
)
from ltcn_properties.laws.law import law
from ltcn_properties.subjects.operations.judging import (
    as_function,
    require_agreement,
    require_right_in_each_scenario,
)
from ltcn_ref.algebra import (
    Element,
    ILSets,
    LabeledConstraint,
    RangeSet,
    context_label,
    label_set,
    metric,
    ranges,
)
from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.algebra.labels import Choice, LabelSet
from ltcn_ref.algebra.merging import merged
from ltcn_ref.algebra.resolution import resolved, resolved_plainly
from ltcn_ref.model import Constraint, Distance, Problem, Question, Range

# Without labels


@law(draws.RANGES)
def range_sets_hold_their_values(written: WrittenRanges) -> None:
    """A set of distances has one normal form, and exactly the values of its ranges (section 3)."""
    a, _, _ = written.sets
    require_values("a", a, written, lambda value: lies_in(written.a, value))
    for value in boundary_values(written.time, written.a):
        require_equal(f"whether {value} is in {a}", value in a, lies_in(written.a, value))
    require_equal("the set of its own ranges", RangeSet(a, integer=a.integer), a)


@law(draws.RANGES)
def each_range_offers_a_value(written: WrittenRanges) -> None:
    """The value that a solution takes from a range lies in it, and is the whole number nearest to
    zero if the range has any (section 4.4).
    """
    for one in (one for given in written.a + written.b for one in RangeSet([given])):
        value = ranges.some_value(one)
        require(lies_in([one], value), f"{value} is taken from {one}.")
        whole = [n for n in (0, *boundary_values("integer", [one])) if lies_in([one], n)]
        require_equal(
            f"the value from {one}", value, min(whole, key=lambda n: max(n, -n), default=value)
        )


@law(draws.RANGES)
def distances_form_a_boolean_algebra(written: WrittenRanges) -> None:
    """Union, intersection, complement and inclusion are those of sets of numbers (section 3)."""
    a, b, c = written.sets
    require_values("a ∪ b", a | b, written, lambda x: lies_in(a, x) or lies_in(b, x))
    require_values("a ⊕ b", a & b, written, lambda x: lies_in(a, x) and lies_in(b, x))
    require_values("the complement of a", ~a, written, lambda x: not lies_in(a, x))
    require_equal("a ⊆ b", a <= b, not a & ~b)
    require_equal("a ⊕ (b ∪ c)", a & (b | c), (a & b) | (a & c))
    require_equal("the complement of a ∪ b", ~(a | b), ~a & ~b)


@law(draws.RANGES)
def distances_add_up(written: WrittenRanges) -> None:
    """If q - p is in a and r - q is in b, z3 finds that r - p is a ⊗ b, and that p - r is its
    inverse (section 3).
    """
    a, b, _ = written.sets
    steps = (Constraint(Distance("p", "q", written.a)), Constraint(Distance("q", "r", written.b)))
    problem = Problem(points=("p", "q", "r"), constraints=steps, time=written.time)
    question = Question(("network",), pairs=(("p", "r"), ("r", "p")))
    forwards, backwards = ltcn_oracle.answer(problem, question).network
    require_equal("a ⊗ b", (a + b).ranges, forwards.ranges)
    require_equal("the inverse of a ⊗ b", (-(a + b)).ranges, backwards.ranges)


@law(draws.RANGES)
def operations_associate_and_commute(written: WrittenRanges) -> None:
    """Without labels, composition and intersection are associative and commutative (section 3)."""
    a, b, c = written.sets
    require_equal("(a ⊗ b) ⊗ c", (a + b) + c, c + (b + a))
    require_equal("(a ⊕ b) ⊕ c", (a & b) & c, c & (b & a))


# Labels and I-L-Sets


@law(draws.LABEL_SETS)
def only_minimal_sets_are_kept(drawn: LabelSets) -> None:
    """Labels are inconsistent exactly when they include an I-L-Set (Definition 2, Theorem 1)."""
    il_sets = ILSets.of(drawn.sets)
    minimal = {one for one in drawn.sets if not any(other < one for other in drawn.sets)}
    require_equal("the sets that are kept", (set(il_sets), len(il_sets)), (minimal, len(minimal)))
    require_equal("with R0 written", ILSets(frozenset(one | {"R0"} for one in minimal)), il_sets)
    for some in product(*(("R0", *labels) for labels in drawn.choices)):
        labels = label_set(*some)
        expected = any(one <= labels for one in drawn.sets)
        require_equal(f"Inconsistent({sorted(some)})", il_sets.inconsistent(labels), expected)


@law(draws.LABEL_SETS)
def the_repair_finds_every_set(drawn: LabelSets) -> None:
    """As I-L-Sets are added, the repair keeps exactly the minimal sets of labels that are in no
    remaining scenario. Its fast and its plain implementation agree (Definitions 3 and 4).
    """
    choices = [Choice(labels) for labels in drawn.choices]
    first_choice = label_set(*drawn.choices[0])
    exclusive_pairs = [pair for one in drawn.choices for pair in exclusions(one)]
    known = resolved(ILSets(), exclusive_pairs, choices)
    for done in range(0, len(drawn.sets) + 1, 2):
        news = drawn.sets[done : done + 2]
        expected = minimal_inconsistent(drawn.choices, drawn.sets[: done + 2])
        others = ILSets(frozenset(one for one in expected if not one & first_choice))
        forgetting = resolved(known, news, choices, forget=first_choice)
        known = resolved(known, news, choices)
        require_equal(f"after {done + len(news)} sets, the result", known, ILSets.of(expected))
        so_far = [*exclusive_pairs, *drawn.sets[: done + 2]]
        require_equal("by the plain rule, the result", resolved_plainly(so_far, choices), known)
        require_equal("the result without the first choice", forgetting, others)


# The labeled operations, by their meaning


@law(draws.TWO_ELEMENTS, operations=("inclusion",))
def inclusion(apply: Apply, operands: Operands) -> None:
    """a ⊆ b exactly when a's range is within b's, and a's labels are among b's (section 3.2.1)."""
    (a,), (b,) = operands.constraints
    values = boundary_values("rational", [a.value, b.value])
    is_within = all(lies_in([b.value], x) for x in values if lies_in([a.value], x))
    require_equal("a ⊆ b", apply("inclusion", operands), is_within and a.labels <= b.labels)


@law(draws.CONSTRAINTS_TO_UNITE, operations=("union",))
def union(apply: Apply, operands: Operands) -> None:
    """a ∪ b has the elements of both, except those whose labels are an I-L-Set. It may also drop an
    element that includes another (section 3.2.2).
    """
    require_right_in_each_scenario("union", apply, operands)


@law(draws.TWO_CONSTRAINTS, operations=("composition",))
def composition(apply: Apply, operands: Operands) -> None:
    """In each scenario, a ⊗ b has every sum of a value of a and a value of b (section 3.2.3)."""
    require_right_in_each_scenario("composition", apply, operands)


@law(draws.TWO_CONSTRAINTS, operations=("intersection",))
def intersection(apply: Apply, operands: Operands) -> None:
    """In each scenario, a ⊕ b has the values that a and b share (section 3.2.4)."""
    require_right_in_each_scenario("intersection", apply, operands)


@law(draws.ONE_CONSTRAINT, operations=("inverse",))
def inverse(apply: Apply, operands: Operands) -> None:
    """In each scenario, the inverse has the negated values (section 4.1)."""
    require_right_in_each_scenario("inverse", apply, operands)


@law(draws.THREE_CONSTRAINTS, operations=("composition",))
def composition_associates_and_commutes(apply: Apply, operands: Operands) -> None:
    """Composition is associative, as the proof of Theorem 6 assumes, and commutative."""
    a, b, c = operands.constraints
    compose = as_function(apply, "composition", operands)
    require_agreement(operands.scenarios, {"a ⊗ b": compose(a, b), "b ⊗ a": compose(b, a)})
    left, right = compose(compose(a, b), c), compose(a, compose(b, c))
    require_agreement(operands.scenarios, {"(a ⊗ b) ⊗ c": left, "a ⊗ (b ⊗ c)": right})


@law(draws.THREE_CONSTRAINTS, operations=("intersection",))
def intersection_associates_and_commutes(apply: Apply, operands: Operands) -> None:
    """Intersection is associative and commutative (section 3.2.4)."""
    a, b, c = operands.constraints
    intersect = as_function(apply, "intersection", operands)
    require_agreement(operands.scenarios, {"a ⊕ b": intersect(a, b), "b ⊕ a": intersect(b, a)})
    left, right = intersect(intersect(a, b), c), intersect(a, intersect(b, c))
    require_agreement(operands.scenarios, {"(a ⊕ b) ⊕ c": left, "a ⊕ (b ⊕ c)": right})


@law(draws.TWO_CONSTRAINTS, operations=("inverse", "composition"))
def inverse_distributes(apply: Apply, operands: Operands) -> None:
    """The inverse undoes itself, and that of a ⊗ b is the inverse of b composed with that of a
    (section 4.1).
    """
    a, b = operands.constraints
    compose, invert = (as_function(apply, name, operands) for name in ("composition", "inverse"))
    require_agreement(operands.scenarios, {"a": a, "Inverse(Inverse(a))": invert(invert(a))})
    left, right = invert(compose(a, b)), compose(invert(b), invert(a))
    require_agreement(
        operands.scenarios, {"Inverse(a ⊗ b)": left, "Inverse(b) ⊗ Inverse(a)": right}
    )


@law(draws.THREE_CONSTRAINTS, operations=("composition", "intersection"), theorem=4)
def composition_distributes(apply: Apply, operands: Operands) -> None:
    """a ⊗ (b ⊕ c) = (a ⊗ b) ⊕ (a ⊗ c), in each scenario where b ⊕ c is not empty (Theorem 4)."""
    a, b, c = operands.constraints
    compose = as_function(apply, "composition", operands)
    intersect = as_function(apply, "intersection", operands)
    meeting = [
        s for s in operands.scenarios if RangeSet(ranges_in(b, s)) & RangeSet(ranges_in(c, s))
    ]
    left, right = compose(a, intersect(b, c)), intersect(compose(a, b), compose(a, c))
    require_agreement(meeting, {"a ⊗ (b ⊕ c)": left, "(a ⊗ b) ⊕ (a ⊗ c)": right})


# The reference's own results, element by element


@law(draws.RANGES)
def labels_do_not_change_values(written: WrittenRanges) -> None:
    """On constraints that share no label, in integer or rational time, the labeled operations give
    the values of the unlabeled ones (section 3.2).
    """
    inputs, (x, y, _) = written.as_inputs(), written.sets
    algebra, (a, b, _) = metric(inputs.il_sets), inputs.constraints
    results = {
        "a ⊗ b": (algebra.compose(a, b), x + y),
        "a ⊕ b": (algebra.intersect(a, b), x & y),
        "the inverse of a": (algebra.inverse(a), -x),
        "a ∪ a": (algebra.union(a, a), x),
    }
    for name, (labeled, unlabeled) in results.items():
        require_equal(name, RangeSet((value for value, _ in labeled), integer=x.integer), unlabeled)
    for first, second in product((*a, *b), repeat=2):
        inner, outer = (RangeSet([one.value], integer=x.integer) for one in (first, second))
        expected = first.labels <= second.labels and inner <= outer
        require_equal(f"{first} ⊆ {second}", algebra.is_within(first, second), expected)


@law(draws.ANY_ELEMENTS)
def operations_are_the_defined_ones(operands: Operands) -> None:
    """The reference's fast operations give the same elements as the definitions (section 3.2)."""
    algebra, (a, b) = metric(operands.il_sets), map(list, operands.constraints)
    results = {
        "a ∪ b": (algebra.union(a, b), literal.union(algebra, a + b, [])),
        "a ⊗ b": (algebra.compose(a, b), literal.compose(algebra, a, b)),
        "a ⊕ b": (algebra.intersect(a, b), literal.intersect(algebra, a, b)),
    }
    for name, (found, defined) in results.items():
        require_equal(name, found, LabeledConstraint(defined))


@law(draws.ANY_ELEMENTS)
def union_keeps_the_strongest(operands: Operands) -> None:
    """No element of a union includes another, and each that was dropped includes one that stays,
    or has labels that are an I-L-Set (section 3.2.2).
    """
    algebra, (a, b) = metric(operands.il_sets), operands.constraints
    kept, within = algebra.union(a, b), algebra.is_within
    for x, y in combinations(kept, 2):
        require(not within(x, y) and not within(y, x), f"{x} and {y} both stay.")
    for element in a + b:
        is_dead = operands.il_sets.inconsistent(element.labels)
        require(is_dead or any(within(one, element) for one in kept), f"{element} is lost.")


@law(draws.ANY_ELEMENTS)
def index_finds_every_match(operands: Operands) -> None:
    """The index matches exactly the pairs of elements whose labels are no I-L-Set (section 4.5)."""
    a, b = operands.constraints
    pairs = ((x, y, x.labels | y.labels) for x, y in product(a, b))
    expected = {one for one in pairs if not any(bad <= one[2] for bad in operands.il_sets)}
    require_equal("the matches", set(metric(operands.il_sets).matches(a, b)), expected)


@law(draws.ALIKE_ELEMENTS)
def merging_changes_no_scenario(operands: Operands) -> None:
    """Merging elements keeps each scenario's range, and drops the labels of a disjunction that
    makes no difference to it (e1, the paper's result for Example 1).
    """
    (a,) = operands.constraints
    alive = [element for element in a if not operands.il_sets.inconsistent(element.labels)]
    result = merged(alive, [Choice(labels) for labels in operands.choices], operands.il_sets)
    require_agreement(operands.scenarios, {"a": a, "merging a": tuple(result)})
    for (value, labels), choice in product(result, operands.choices):
        family = {Element(value, labels.difference(choice) | {label}) for label in choice}
        require(not family <= set(result), f"{result} still tells {' | '.join(choice)} apart.")


@law(draws.NUMBERS_OF_CHOICES)
def merging_takes_many_choices(count: int) -> None:
    """Elements, one for each scenario, merge into one if they all have the same range. None merge
    if every disjunction affects the range (e1, the paper's result for Example 1).
    """
    choices = [Choice((f"yes{k}", f"no{k}")) for k in range(count)]
    il_sets = ILSets.of(pair for choice in choices for pair in exclusions(choice.labels))
    scenarios = list(product(*(choice.labels for choice in choices)))
    alike = merged((Element(Range(0, 0), labels) for labels in scenarios), choices, il_sets)
    require_equal("what is left of equal ranges", alike, LabeledConstraint([Element(Range(0, 0))]))
    by_parity = [Element(Range(0, str(labels).count("yes") % 2), labels) for labels in scenarios]
    require_equal("the number left", len(merged(by_parity, choices, il_sets)), len(scenarios))


@law(draws.ANY_ELEMENTS)
def constraints_are_values(operands: Operands) -> None:
    """A labeled constraint is an immutable set of elements, each with R0 implied (Definition 1)."""
    a, _ = operands.constraints
    constraint, r1 = LabeledConstraint(a), label_set("R0", "R1")
    views = {
        "with R0 written": ([Element(value, {"R0", *on}) for value, on in a], a),
        "with R1 added": (constraint.with_labels(r1), [Element(v, on | r1) for v, on in a]),
        "with R1 taken away": (constraint.without_labels(r1), [Element(v, on - r1) for v, on in a]),
        "where R1 is": (constraint.where(r1.issubset), [e for e in a if "R1" in e.labels]),
        "in order": (constraint.in_order(), a),
        "after pickling": (pickle.loads(pickle.dumps(constraint)), a),
    }
    for name, (found, expected) in views.items():
        require_equal(f"a {name}", LabeledConstraint(found), LabeledConstraint(expected))
    require_equal("the number of elements", len(constraint), len(set(a)))
    for value in (constraint, operands.il_sets, RangeSet(value for value, _ in a)):
        require_equal("a set of it, after pickling", {pickle.loads(pickle.dumps(value))}, {value})
        require(is_frozen(value), f"{value} can be changed.")
    for element in a:
        require_equal(
            "an element on R0", element._replace(labels=frozenset({"R0"})), (element.value, set())
        )


@law(draws.ANY_ELEMENTS)
def values_print_as_in_the_paper(operands: Operands) -> None:
    """Elements and I-L-Sets print in order, with R0 first and contexts last (Definition 8)."""
    a, _ = operands.constraints

    def in_order(labels: LabelSet) -> list[str]:
        return sorted(map(str, labels), key=lambda name: (name.rstrip(digits), len(name), name))

    def rank(labels: LabelSet) -> list[tuple[int, str]]:
        return [(len(name), name) for name in in_order(labels)]

    for value, labels in a:
        names = " ".join(["R0", *in_order(labels)])
        require_equal("an element", repr(Element(value, labels)), f"{value}{{{names}}}")
        more = Element(value, {*labels, context_label("A"), "a b"})
        require_equal("in a context", repr(more), f'{value}{{R0 "a b"{names[2:]} W0 A}}')
    constraint = LabeledConstraint(a)
    listed = constraint.in_order()
    require_equal("a", repr(constraint), "{" + ", ".join(map(repr, listed)) + "}")
    for x, y in pairwise(listed):
        is_in_order = rank(x.labels) < rank(y.labels)
        if x.labels == y.labels:
            is_in_order = not ranges.starts_before(y.value, x.value)
        require(is_in_order, f"{x} is listed before {y}.")
    sets = {"{" + " ".join(in_order(labels)) + "}" for labels in operands.il_sets}
    require_equal("the I-L-Sets", set(filter(None, repr(operands.il_sets)[1:-1].split(", "))), sets)
    values = RangeSet(value for value, _ in a)
    require_equal("its values", repr(values), "{" + ", ".join(map(repr, values.ranges)) + "}")

"""The laws of the algebra (section 3), on the ranges that a case holds."""

from itertools import combinations, cycle, islice, product

from ltcn_properties.laws.base import Trial, law, only_if, require
from ltcn_ref.algebra import (
    Algebra,
    Element,
    ILSets,
    LabeledConstraint,
    RangeSet,
    label_set,
    metric,
)
from ltcn_ref.algebra.il_sets import exclusions
from ltcn_ref.closure.updating import consistency_test
from ltcn_ref.model import Distance, Range

Labeled = LabeledConstraint[Range]


def _sets(trial: Trial) -> list[RangeSet]:
    """The ranges of the case's first three distances."""
    integer = trial.problem.time == "integer"
    distances = [f for f in trial.case.formulas() if isinstance(f, Distance)]
    only_if(distances)
    return [RangeSet(one.ranges, integer=integer) for one in islice(cycle(distances), 3)]


def _labeled(trial: Trial) -> tuple[Algebra[Range], Labeled, Labeled, Labeled]:
    """The same as three input constraints, with the I-L-Sets of Definition 3."""
    operands, pairs = [], []
    for letter, values in zip("abc", _sets(trial), strict=True):
        labels = [f"R{letter}{k}" for k in range(len(values))] if len(values) > 1 else ["R0"]
        operands.append(LabeledConstraint(map(Element, values, map(label_set, labels))))
        pairs += exclusions(labels)
    a, b, c = operands
    return metric(ILSets.of(pairs)), a, b, c


def _equal(left: object, right: object, what: str) -> None:
    require(left == right, f"{what}: {left!r} is not {right!r}")


@law(on_reference=True)
def distances_form_a_boolean_algebra(trial: Trial) -> None:
    """Union, intersection, complement and inclusion of unlabeled constraints are those of sets."""
    a, b, c = _sets(trial)
    _equal(a & (b | c), (a & b) | (a & c), "distribution")
    _equal(~(a | b), ~a & ~b, "De Morgan")
    _equal((a & ~a).ranges, (), "a set and its complement meet in")
    _equal((a | ~a).ranges, (Range(),), "a set and its complement cover")
    _equal(a <= b, not a & ~b, "inclusion")


@law(on_reference=True)
def operations_associate_and_commute(trial: Trial) -> None:
    """Composition and intersection are associative and commutative, with labels and without."""
    algebra, a, b, c = _labeled(trial)
    x, y, z = _sets(trial)
    _equal((x + y) + z, z + (y + x), "⊗")
    _equal((x & y) & z, z & (y & x), "⊕")
    for sign, operation in (("⊗lc", algebra.compose), ("⊕lc", algebra.intersect)):
        _equal(operation(operation(a, b), c), operation(a, operation(b, c)), sign)
        _equal(operation(a, b), operation(b, a), sign)


@law(on_reference=True)
def inverse_distributes(trial: Trial) -> None:
    """The inverse undoes itself, and distributes over composition and intersection."""
    algebra, a, b, _ = _labeled(trial)
    inverse = algebra.inverse
    _equal(inverse(inverse(a)), a, "twice inverted")
    for operation in (algebra.compose, algebra.intersect):
        _equal(inverse(operation(a, b)), operation(inverse(b), inverse(a)), "inverted")


@law(on_reference=True)
def labels_do_not_change_values(trial: Trial) -> None:
    """On separate inputs, the labeled operations give the values of the unlabeled ones."""
    algebra, a, b, _ = _labeled(trial)
    x, y, _ = _sets(trial)
    for labeled, plain in ((algebra.compose(a, b), x + y), (algebra.intersect(a, b), x & y)):
        _equal(RangeSet((element.value for element in labeled), integer=x.integer), plain, "values")


@law(on_reference=True)
def index_finds_every_match(trial: Trial) -> None:
    """The index matches exactly the pairs of elements whose labels are not an I-L-Set."""
    algebra, a, b, c = _labeled(trial)
    left, right = algebra.compose(a, b), algebra.union(algebra.compose(b, c), a)
    pairs = ((x, y, x.labels | y.labels) for x, y in product(left, right))
    expected = {match for match in pairs if not any(one <= match[2] for one in algebra.il_sets)}
    _equal(set(algebra.matches(left, right)), expected, "matches")


@law(on_reference=True)
def union_keeps_the_strongest(trial: Trial) -> None:
    """No element of a union includes another, and each that was dropped includes one that stays."""
    algebra, a, b, c = _labeled(trial)
    operands = (a, algebra.compose(a, b), algebra.intersect(a, c), algebra.compose(a, c))
    union, within = algebra.union(*operands), algebra.is_within
    for x, y in combinations(union, 2):
        require(not within(x, y) and not within(y, x), f"{x} and {y} both stay")
    for element in (element for operand in operands for element in operand):
        require(any(within(kept, element) for kept in union), f"{element} is lost")


@law(on_reference=True, theorem=4)
def composition_distributes(trial: Trial) -> None:
    """a ⊗ (b ⊕ c) = (a ⊗ b) ⊕ (a ⊗ c), once the clashes between b and c are I-L-Sets."""
    algebra, a, b, c = _labeled(trial)
    algebra = metric(ILSets.of([*algebra.il_sets, *consistency_test(algebra, b, c)]))
    compose, intersect = algebra.compose, algebra.intersect
    _equal(compose(a, intersect(b, c)), intersect(compose(a, b), compose(a, c)), "the two sides")

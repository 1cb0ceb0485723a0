"""Formulas about points and intervals. Each prints in the paper's notation."""

from collections.abc import Container, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

from ltcn_ref.model.effort import paced
from ltcn_ref.model.names import BOOLEAN_ZERO, boolean_of
from ltcn_ref.model.ranges import Range
from ltcn_ref.model.records import freeze

RELATIONS = ("b", "bi", "m", "mi", "o", "oi", "s", "si", "d", "di", "f", "fi", "e")
"""Allen's thirteen relations, in the order in which answers list them."""

CONVERSE = dict(
    zip(RELATIONS, "bi b mi m oi o si s di d fi f e".split(), strict=True)  # noqa: SIM905
)
"""The relation from B to A, for each one from A to B."""

ALWAYS = "R0"
"""The paper's label for what has no alternative. It is true in every solution."""


def start(interval: str) -> str:
    """Return the name of an interval's first point."""
    return f"{interval}.start"


def end(interval: str) -> str:
    """Return the name of an interval's last point."""
    return f"{interval}.end"


END_SUFFIXES = (start(""), end(""))
"""What follows an interval's name in the names of its ends."""


def _joined(sign: str, parts: Iterable["Formula"], empty: str) -> str:
    shown = f" {sign} ".join(map(repr, parts))
    return f"({shown})" if shown else empty


@dataclass(frozen=True, slots=True, repr=False)
class Distance:
    """`target - source` lies in one of the ranges."""

    source: str
    target: str
    ranges: tuple[Range, ...]

    def __post_init__(self) -> None:
        # This test saves a call, which counts because large problems make very many of these.
        if type(self.ranges) is not tuple:
            freeze(self, "ranges")

    def __repr__(self) -> str:
        if literal := boolean_literal(self):
            name, value = literal
            return name if value else f"¬{name}"
        return f"({self.source} {{{', '.join(map(repr, self.ranges))}}} {self.target})"


# The truth value that a range from or to `BOOLEAN_ZERO` encodes. In integer time, > 0 is ≥ 1.
_VALUE_FROM_ZERO = {Range(0, None, lower_open=True): True, Range(1): True, Range(None, 0): False}
_VALUE_TO_ZERO = {Range(None, 0, upper_open=True): True, Range(None, -1): True, Range(0): False}


def boolean_literal(distance: Distance) -> tuple[str, bool] | None:
    """Return the Boolean variable and value that a distance encodes, if any (see `booleans`)."""
    if BOOLEAN_ZERO not in (distance.source, distance.target) or len(distance.ranges) != 1:
        return None
    (one,) = distance.ranges
    if distance.source == BOOLEAN_ZERO:
        name, value = boolean_of(distance.target), _VALUE_FROM_ZERO.get(one)
    else:
        name, value = boolean_of(distance.source), _VALUE_TO_ZERO.get(one)
    return None if name is None or value is None else (name, value)


@dataclass(frozen=True, slots=True, repr=False)
class Allen:
    """One of the relations holds from the interval `left` to the interval `right`."""

    left: str
    right: str
    relations: tuple[str, ...]

    def __post_init__(self) -> None:
        freeze(self, "relations")

    def __repr__(self) -> str:
        return f"({self.left} {{{' '.join(self.relations)}}} {self.right})"


@dataclass(frozen=True, slots=True, repr=False)
class _Connective:
    parts: tuple["Formula", ...]

    def __post_init__(self) -> None:
        freeze(self, "parts")


@dataclass(frozen=True, slots=True, repr=False)
class AnyOf(_Connective):
    """At least one part holds."""

    def __repr__(self) -> str:
        return _joined("∨", self.parts, "false")


@dataclass(frozen=True, slots=True, repr=False)
class AllOf(_Connective):
    """Every part holds."""

    def __repr__(self) -> str:
        return _joined("∧", self.parts, "true")


@dataclass(frozen=True, slots=True, repr=False)
class OneOf(_Connective):
    """Exactly one part holds: the paper's ∨ in section 6.1."""

    def __repr__(self) -> str:
        return f"one({', '.join(map(repr, self.parts))})"


@dataclass(frozen=True, slots=True, repr=False)
class Not:
    """The part does not hold."""

    part: "Formula"

    def __repr__(self) -> str:
        return f"¬{self.part!r}"


@dataclass(frozen=True, slots=True, repr=False)
class Implies:
    """If the premise holds, so does the conclusion."""

    premise: "Formula"
    conclusion: "Formula"

    def __repr__(self) -> str:
        return f"({self.premise!r} → {self.conclusion!r})"


@dataclass(frozen=True, slots=True, repr=False)
class Iff:
    """Both hold, or neither does."""

    left: "Formula"
    right: "Formula"

    def __repr__(self) -> str:
        return f"({self.left!r} ↔ {self.right!r})"


@dataclass(frozen=True, slots=True, repr=False)
class Holds:
    """The disjunct that has this label holds."""

    label: str

    def __repr__(self) -> str:
        return self.label


@dataclass(frozen=True, slots=True, repr=False)
class Forbid:
    """Not all of these labels hold: an asserted I-L-Set (section 6)."""

    labels: tuple[str, ...]

    def __post_init__(self) -> None:
        freeze(self, "labels")

    def __repr__(self) -> str:
        return f"¬{{{' '.join(self.labels)}}}"


Formula: TypeAlias = Distance | Allen | AnyOf | AllOf | OneOf | Not | Implies | Iff | Holds | Forbid


def parts_of(formula: Formula) -> tuple[Formula, ...]:
    """Return the formulas directly inside this one."""
    match formula:
        case AnyOf() | AllOf() | OneOf():
            return formula.parts
        case Not(part):
            return (part,)
        case Implies(first, second) | Iff(first, second):
            return (first, second)
    return ()


def with_parts(formula: Formula, parts: Iterable[Formula]) -> Formula:
    """Return a formula with the same connective and these parts."""
    match formula:
        case AnyOf() | AllOf() | OneOf():
            return type(formula)(tuple(parts))
        case Not() | Implies() | Iff():
            return type(formula)(*parts)
    return formula


def walk(formula: Formula) -> Iterator[Formula]:
    """Yield this formula and every one inside it, in reading order."""
    pending = [formula]
    while pending:
        yield (current := pending.pop())
        pending.extend(reversed(parts_of(current)))


def leaves(formulas: Iterable[Formula]) -> Iterator[Formula]:
    """Yield the innermost formulas, such as distances and relations, in reading order."""
    for formula in paced(formulas, "checking constraint"):
        if isinstance(formula, (Distance, Allen)):
            yield formula
        else:
            yield from (part for part in walk(formula) if not parts_of(part))


def labels_used(formula: Formula) -> tuple[str, ...]:
    """Return the labels that this formula names itself, not counting those of its parts."""
    match formula:
        case Holds(label):
            return (label,)
        case Forbid(labels):
            return labels
    return ()


def labels_needed(
    formulas: Iterable[Formula], statements: Mapping[str, Formula], known: Container[str] = ()
) -> list[str]:
    """Return the labels that the formulas use, directly or through another label's formula.

    `statements` maps each label to its formula. The result is in that order, so each label follows
    all that its formula uses, and a caller needs no deep recursion. `known` labels are skipped.
    """
    needed, pending = set(), list(formulas)
    while pending:
        for part in walk(pending.pop()):
            for label in labels_used(part):
                if label != ALWAYS and label not in needed and label not in known:
                    needed.add(label)
                    pending.append(statements[label])
    return [label for label in statements if label in needed] if needed else []


def disjunct_count(formula: Formula) -> int:
    """Return how many labels the formula needs as a constraint: none, or at least two."""
    if isinstance(formula, Distance):
        size = len(formula.ranges)
    elif isinstance(formula, Allen):
        size = len(formula.relations)
    elif isinstance(formula, AnyOf | OneOf):
        size = len(formula.parts)
    else:
        size = 0
    return size if size > 1 else 0


def disjuncts(formula: Formula) -> tuple[Formula, ...]:
    """Return the alternatives that get a label each when the formula is a constraint."""
    if disjunct_count(formula) == 0:
        return ()
    match formula:
        case Distance(source, target, ranges):
            return tuple(Distance(source, target, (one,)) for one in ranges)
        case Allen(left, right, relations):
            return tuple(Allen(left, right, (one,)) for one in relations)
    return parts_of(formula)

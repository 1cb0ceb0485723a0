"""What can be said about points and intervals. Each formula prints in the paper's notation."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from ltcn_ref.model.ranges import Range

RELATIONS = ("b", "bi", "m", "mi", "o", "oi", "s", "si", "d", "di", "f", "fi", "e")
"""Allen's thirteen relations, in the order of a canonical reply."""

CONVERSE = dict(
    zip(RELATIONS, "bi b mi m oi o si s di d fi f e".split(), strict=True)  # noqa: SIM905
)
"""The relation from B to A, for each one from A to B."""

ALWAYS = "R0"
"""The paper's label for what has no alternative. It is true in every solution."""


def start(interval: str) -> str:
    """The name of an interval's first point."""
    return f"{interval}.start"


def end(interval: str) -> str:
    """The name of an interval's last point."""
    return f"{interval}.end"


def freeze(record: object, *fields: str) -> None:
    """Turn fields into tuples, so that a record made from lists is as frozen as any other."""
    for field in fields:
        value = getattr(record, field)
        is_single = isinstance(value, str) or not isinstance(value, Iterable)
        object.__setattr__(record, field, (value,) if is_single else tuple(value))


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
        freeze(self, "ranges")

    def __repr__(self) -> str:
        return f"({self.source} {{{', '.join(map(repr, self.ranges))}}} {self.target})"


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
    """The statement that the label names holds."""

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
    """The formulas directly inside this one."""
    match formula:
        case AnyOf() | AllOf() | OneOf():
            return formula.parts
        case Not(part):
            return (part,)
        case Implies(first, second) | Iff(first, second):
            return (first, second)
    return ()


def with_parts(formula: Formula, parts: Iterable[Formula]) -> Formula:
    """The same kind of formula, around other parts."""
    match formula:
        case AnyOf() | AllOf() | OneOf():
            return type(formula)(tuple(parts))
        case Not() | Implies() | Iff():
            return type(formula)(*parts)
    return formula


def walk(formula: Formula) -> Iterator[Formula]:
    """This formula and every one inside it, in reading order."""
    pending = [formula]
    while pending:
        yield (current := pending.pop())
        pending.extend(reversed(parts_of(current)))


def labels_used(formula: Formula) -> tuple[str, ...]:
    """The labels that this formula names itself, not counting those of its parts."""
    match formula:
        case Holds(label):
            return (label,)
        case Forbid(labels):
            return labels
    return ()


def disjuncts(formula: Formula) -> tuple[Formula, ...]:
    """The statements that get a label each when the formula is a constraint: none, or several."""
    found: tuple[Formula, ...] = ()
    match formula:
        case Distance(source, target, ranges):
            found = tuple(Distance(source, target, (one,)) for one in ranges)
        case Allen(left, right, relations):
            found = tuple(Allen(left, right, (one,)) for one in relations)
        case AnyOf() | OneOf():
            found = formula.parts
    return found if len(found) > 1 else ()

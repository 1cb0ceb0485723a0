"""What a sketch is made of. Every field is simplest at zero, false or empty.

Two rules keep a failure alive while Hypothesis shrinks it. A part names another by a number that
wraps round the list of those there are, so deleting a point merges it into the rest. And a range is
given by how it lies to the planted distance, so a tight bound stays tight on any other pair.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ltcn_ref.model import Number

Layout = Literal["anywhere", "ring", "islands"]
"""Which pairs the distances are on: any, mostly links, or pairs that share no point."""
AtomKind = Literal["distance", "relations", "label", "forbid", "forbid outright", "restated"]
"""The last two forbid some labels with each label of a constraint, and say what a label says."""
Oddity = Literal["none", "backwards", "overlapping", "to itself", "hollow", "no disjunct"]
"""How an atom is written. A hollow range has both ends at one number.

What is forbidden outright and backwards is then asserted as well.
"""
Connective = Literal["any", "all", "not", "one", "if", "iff"]
StepKind = Literal["add", "ask", "retract", "push", "pop"]


class Place(NamedTuple):
    """Where a point lies, or an interval starts."""

    steps: Sequence[int]
    """One for each planted solution."""
    offsets: int
    """How many times the vast offset is added."""


class Interval(NamedTuple):
    """An interval in each planted solution."""

    start: Place
    lengths: Sequence[int]


class Branch(NamedTuple):
    """A context."""

    generations_up: int
    """How far back in the list its parent is."""
    is_complete: bool


class End(NamedTuple):
    """One end of a range."""

    slack: int | None
    """How many steps it lies from the planted distance. `None` is infinite."""
    is_open: bool
    misses: bool
    """Whether it lies just on the wrong side of that distance instead."""


class Disjunct(NamedTuple):
    """A range, a relation or a label, as the atom that holds it decides."""

    lower: End
    upper: End
    choice: int
    """Which relation, if not the planted one; or which label."""


class Atom(NamedTuple):
    """A formula without connectives."""

    kind: AtomKind
    first: int
    second: int
    """The numbers of its two points or intervals."""
    oddity: Oddity
    disjuncts: Sequence[Disjunct]


class Point(NamedTuple):
    """A point. Deleting it takes its links along, which leaves a shorter ring."""

    place: Place
    links: Sequence[Atom] = ()
    """Distances to the next point, or from the last to the first."""


class Wrapper(NamedTuple):
    """A connective around a formula, with the other parts that it takes."""

    connective: Connective
    others: Sequence[Atom]
    position: int
    """Where among them the formula goes."""


class Statement(NamedTuple):
    """A constraint or a query: an atom, inside as many connectives as there are wrappers."""

    atom: Atom
    context: int
    wrappers: Sequence[Wrapper]


class Move(NamedTuple):
    """A step of a history."""

    kind: StepKind
    which: int
    """Of the constraints that can be added, or retracted; or of the things to ask, 0 being all."""


class Settings(NamedTuple):
    """What holds for the whole problem."""

    features: frozenset[str]
    """Those of the declared ones that this problem may use."""
    is_integer: bool
    is_plain: bool
    layout: Layout
    step: Number
    offset: int
    has_margin: bool
    """Whether no bound touches the planted solution, for a reasoner with a tolerance."""
    odd_names: int
    """The seed of the names, or 0 for the usual ones."""


class QuestionSketch(NamedTuple):
    """What a question has besides its context."""

    queries: Sequence[tuple[bool, Statement]]
    """Each with whether it is a `must`."""
    pairs: Sequence[tuple[int, int]]
    is_history: bool
    moves: Sequence[Move]


NO_QUESTION = QuestionSketch(queries=(), pairs=(), is_history=False, moves=())


class Sketch(NamedTuple):
    """A whole case."""

    settings: Settings
    points: Sequence[Point]
    intervals: Sequence[Interval]
    is_root_complete: bool
    contexts: Sequence[Branch]
    asked_context: int
    constraints: Sequence[Statement]
    question: QuestionSketch

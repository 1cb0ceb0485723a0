"""The parts of a sketch: the plain data that Hypothesis draws, from which a test case is built.

Every field is simplest at zero, false or empty, which is where shrinking takes it.

A sketch first gives each point a time in each of a few *planted solutions*. Its constraints are
then placed on, or just past, the distances in those solutions.

Two rules keep a case failing while Hypothesis shrinks it. A part refers to a point or a context by
an index modulo their number, so deleting one leaves every reference valid. And a range is given
relative to the planted distance, so a tight bound stays tight when it moves to another pair.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ltcn_ref.model import Number

Layout = Literal["anywhere", "ring", "islands", "cycles"]
"""How the constraints are arranged.

- `anywhere`: on any pairs.
- `ring`: on a cycle of two-way choices. The second range of each is longer or shorter than the
  planted distance, so a scenario is consistent only if those differences cancel out.
- `islands`: on pairs that share no point, so that only logic ties them together.
- `cycles`: on a ring with chords. Each constraint's ranges together cover all the planted
  solutions, so several scenarios are consistent and many mixtures of them are not. These are the
  networks that have I-L-Sets across several constraints.
"""
AtomKind = Literal["distance", "relations", "label", "forbid", "forbid outright", "restated"]
"""`forbid outright` forbids a label together with each label of another constraint, so that it can
never hold. `restated` repeats the statement that a label names.
"""
Oddity = Literal["none", "backwards", "overlapping", "to itself", "hollow", "no disjunct"]
"""An unusual way to write an atom. A `hollow` range has both ends at one number.

On a `forbid outright`, `backwards` also asserts the statement of the forbidden label.
"""
Connective = Literal["any", "all", "not", "one", "if", "iff"]
StepKind = Literal["add", "ask", "retract", "push", "pop"]


class Place(NamedTuple):
    """Where a point lies, or an interval starts."""

    steps: Sequence[int]
    """Its time in each planted solution, in units of `Settings.step`."""
    offsets: int
    """How many times `Settings.offset` is added."""


class Interval(NamedTuple):
    """An interval in each planted solution."""

    start: Place
    lengths: Sequence[int]


class Branch(NamedTuple):
    """A context, with its place in the tree."""

    generations_up: int
    """0 makes it a child of the context before it, 1 a sibling, 2 a sibling of the parent."""
    is_complete: bool


class End(NamedTuple):
    """One end of a range."""

    slack: int | None
    """How many steps it lies from the planted distance. `None` is infinite."""
    is_open: bool
    misses: bool
    """Whether it lies just on the wrong side of that distance instead."""


class Disjunct(NamedTuple):
    """One alternative of an atom. The atom's kind makes it a range, a relation or a label."""

    lower: End
    upper: End
    choice: int
    """The index of a label, or of a relation where the planted one is not used."""


class Atom(NamedTuple):
    """A formula without connectives."""

    kind: AtomKind
    first: int
    second: int
    """The indexes of its two points or intervals."""
    oddity: Oddity
    disjuncts: Sequence[Disjunct]


class Link(NamedTuple):
    """A distance from one point to the next, or from the last point to the first."""

    atom: Atom
    context: int = 0
    position: int = 0
    """Links are asserted in the order of this number."""


class Point(NamedTuple):
    """A point. Deleting it deletes its links too, which leaves a shorter ring."""

    place: Place
    links: Sequence[Link] = ()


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
    """An index into the constraints that can be added or retracted, or into the asks."""


class Settings(NamedTuple):
    """What holds for the whole problem."""

    features: frozenset[str]
    """The features that this problem may use, out of those that the implementation declares."""
    is_integer: bool
    is_plain: bool
    layout: Layout
    solutions: int
    """How many solutions are planted."""
    scenarios: int
    """The most scenarios that the problem may have."""
    step: Number
    """The unit in which places and slack are counted."""
    offset: int
    """A number near the limit of some number type, such as 2**31, or else 0."""
    has_margin: bool
    """Whether no bound touches the planted solution, for a reasoner with a tolerance."""
    odd_names: int
    """The seed for drawing unusual names, or 0 for the usual ones."""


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

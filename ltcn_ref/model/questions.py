"""Questions and answers. An *ask* names one result that a question wants, such as "network"."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from itertools import combinations
from typing import Literal, TypeAlias

from ltcn_ref.model.contexts import ROOT
from ltcn_ref.model.errors import InputError, Undecided, Unsupported, check_type, near_miss, quoted
from ltcn_ref.model.formulas import Allen, Distance, Formula
from ltcn_ref.model.history import Ask, Step, check_steps
from ltcn_ref.model.limits import MAX_PAIRS
from ltcn_ref.model.numbers import Number
from ltcn_ref.model.problem import Problem
from ltcn_ref.model.ranges import Range
from ltcn_ref.model.records import freeze, reads_older_pickles
from ltcn_ref.model.validation import Vocabulary

ASKS = (
    "consistent",
    "solution",
    "network",
    "il_sets",
    "relations",
    "labeled",
    "queries",
    "conflict",
    "accepted",
)
"""The asks that an implementation is sent by default. This list never grows."""
ALL_ASKS = (*ASKS, "windows", "core", "history")
EXHAUSTIVE = frozenset({"network", "windows", "il_sets", "relations", "labeled"})
"""The asks that need every scenario. For the others, the first one found will do."""
FEATURES = (
    "rational",
    "integer",
    "strict",
    "unbounded",
    "fractions",
    "origin",
    "disjunction",
    "allen",
    "logic",
    "contexts",
)
"""What a problem can use, by the names of the adapter protocol."""

Pair: TypeAlias = tuple[str, str]


@dataclass(frozen=True, slots=True)
class Query:
    """Whether some solution (`can`) or every solution (`must`) satisfies a formula."""

    mode: Literal["can", "must"]
    formula: Formula

    def __post_init__(self) -> None:
        if self.mode not in ("can", "must"):
            raise InputError(f"a query's mode is 'can' or 'must', not {quoted(self.mode)}")


@reads_older_pickles
@dataclass(frozen=True, slots=True)
class Question:
    """The results to compute in one context. `asks` names them, from `ALL_ASKS`."""

    asks: tuple[str, ...]
    context: str = field(default=ROOT, kw_only=True)
    queries: tuple[Query, ...] = field(default=(), kw_only=True)
    pairs: tuple[Pair, ...] | None = field(default=None, kw_only=True)
    """The only pairs of points and of intervals to list. `None` is every pair."""
    history: tuple[Step, ...] = field(default=(), kw_only=True)
    """The updates and questions to run in order, if "history" is among the asks."""

    def __post_init__(self) -> None:
        freeze(self, "asks", "queries", "history")
        if self.pairs is not None:
            object.__setattr__(self, "pairs", tuple(map(_pair, self.pairs)))
        _check_asks(self.asks)
        for position, step in enumerate(self.history):
            if isinstance(step, Ask):
                _check_asks(step.asks, ("history", position))
                if "history" in step.asks:
                    raise InputError("a history cannot ask for one", path=("history", position))

    @property
    def every_ask(self) -> frozenset[str]:
        """The question's own asks, together with those of the steps in its history."""
        steps = self.history if "history" in self.asks else ()
        return frozenset(self.asks).union(*(step.asks for step in steps if isinstance(step, Ask)))

    def at_step(self, step: Ask) -> "Question":
        """Return the question for a history's `Ask`, with this one's context, queries and pairs."""
        return replace(self, asks=step.asks, history=())

    def point_pairs(self, problem: Problem) -> list[Pair]:
        """Return the pairs that `network` and `labeled` list, in order."""
        return self._pairs_among(problem.all_points)

    def interval_pairs(self, problem: Problem) -> list[Pair]:
        """Return the pairs that `relations` lists, in order."""
        return self._pairs_among(problem.intervals)

    def _pairs_among(self, names: tuple[str, ...]) -> list[Pair]:
        if self.pairs is None:
            return list(combinations(names, 2))
        known = set(names)
        return [pair for pair in self.pairs if known.issuperset(pair)]

    def check(self, problem: Problem) -> None:
        """Raise an error if the question does not fit the problem, or its answer is too long."""
        check_type(problem, Problem)
        problem.tree.check(self.context)
        for index, query in enumerate(self.queries):
            try:
                check_query(problem, query.formula, self.context)
            except InputError as error:
                raise error.under("queries", index) from None
        check_steps(self.history, len(problem.constraints))
        if self.pairs is not None:
            _check_pairs(self.pairs, problem)
            return
        if self.every_ask & {"network", "labeled"} and _too_many_pairs(problem.all_points):
            raise Undecided(f"an answer lists at most {MAX_PAIRS:,} pairs of points")
        if "relations" in self.every_ask and _too_many_pairs(problem.intervals):
            raise Undecided(f"an answer lists at most {MAX_PAIRS:,} pairs of intervals")


def window_pairs(problem: Problem) -> list[Pair]:
    """Return the pairs that `windows` lists: the origin, or first point, with each other point."""
    points = problem.all_points
    if not points:
        return []
    zero = problem.origin or points[0]
    return [(zero, point) for point in points if point != zero]


def _too_many_pairs(names: tuple[str, ...]) -> bool:
    return len(names) * (len(names) - 1) // 2 > MAX_PAIRS


def _pair(names: Iterable[str]) -> Pair:
    pair = tuple(names)
    if isinstance(names, str) or len(pair) != 2:
        raise InputError(f"a pair is two names, not {quoted(names)}", path=("pairs",))
    return pair[0], pair[1]


def _check_asks(asks: Iterable[str], path: tuple[str | int, ...] = ()) -> None:
    for ask in asks:
        if ask not in ALL_ASKS:
            hint = near_miss(str(ask), ALL_ASKS) or f"; the asks are {', '.join(ALL_ASKS)}"
            raise InputError(f"{quoted(ask)} is not an ask{hint}", path=path)


def _check_pairs(pairs: Iterable[Pair], problem: Problem) -> None:
    points, intervals = set(problem.all_points), set(problem.intervals)
    for index, pair in enumerate(pairs):
        for name in pair:
            if name not in points and name not in intervals:
                hint = near_miss(str(name), sorted(points | intervals))
                cause = f"{quoted(name)} is neither a point nor an interval{hint}"
                raise InputError(cause, path=("pairs", index))
        if not points.issuperset(pair) and not intervals.issuperset(pair):
            cause = f"{quoted(pair[0])} and {quoted(pair[1])} are not two points or two intervals"
            raise InputError(cause, path=("pairs", index))


def check_query(problem: Problem, formula: Formula, context: str) -> None:
    """Raise `InputError` if a formula has an undeclared name, or another context's label."""
    problem.tree.check(context)
    _, used = Vocabulary.of(problem.points, problem.intervals, None).check(formula)
    labels = problem.labels_in(context)
    for label in used:
        if label not in labels:
            hint = near_miss(str(label), labels)
            raise InputError(f"{quoted(label)} is not a label of context {quoted(context)}{hint}")


def labeled_undefined() -> Unsupported:
    """Return the error for asking `labeled` of a problem for which it is not defined."""
    return Unsupported(
        "'labeled' is defined only where every constraint is 'forbid' or a distance with "
        "disjoint ranges, and no context is complete"
    )


@dataclass(frozen=True, slots=True)
class LabeledPair:
    """The labeled constraint on `target - source`: ranges, each with the labels it rests on."""

    source: str
    target: str
    elements: tuple[tuple[Range, tuple[str, ...]], ...]


@reads_older_pickles
@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Answer:
    """An engine's results for a `Question`. A field has a meaning only if its name is in `asks`."""

    asks: tuple[str, ...]
    consistent: bool | None = None
    solution: tuple[tuple[str, Number], ...] | None = None
    network: tuple[Distance, ...] = ()
    il_sets: tuple[tuple[str, ...], ...] = ()
    relations: tuple[Allen, ...] = ()
    labeled: tuple[LabeledPair, ...] = ()
    queries: tuple[bool, ...] = ()
    conflict: tuple[int, ...] | None = None
    accepted: tuple[bool, ...] = ()
    windows: tuple[Distance, ...] = ()
    core: tuple[int, ...] | None = None
    history: "tuple[bool | Answer | None, ...]" = ()
    """For each step: whether an `Add` was accepted, the answer to an `Ask`, or else `None`."""

    def __repr__(self) -> str:
        asked = (f"{ask}={getattr(self, ask)!r}" for ask in self.asks)
        return f"Answer(asks={self.asks!r}, {', '.join(asked)})"


Engine: TypeAlias = Callable[[Problem, Question], Answer]
"""The one interface of every engine. It may raise `InputError`, `Unsupported` or `Undecided`."""


def sorted_sets(sets: Iterable[Iterable[str]]) -> tuple[tuple[str, ...], ...]:
    """Return label sets as answers list them: each sorted as text, and the list sorted too."""
    return tuple(sorted(tuple(sorted(one)) for one in sets))

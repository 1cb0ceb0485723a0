"""What an engine is asked, and what it answers."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from ltcn_ref.model.contexts import ROOT
from ltcn_ref.model.errors import InputError, Undecided, Unsupported, check_type, near_miss, quoted
from ltcn_ref.model.formulas import Allen, Distance, Formula, freeze
from ltcn_ref.model.limits import MAX_PAIRS
from ltcn_ref.model.numbers import Number
from ltcn_ref.model.problem import Problem
from ltcn_ref.model.ranges import Range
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
EXHAUSTIVE = frozenset({"network", "il_sets", "relations", "labeled"})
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


@dataclass(frozen=True, slots=True)
class Query:
    """Whether some solution (`can`) or every solution (`must`) satisfies a formula."""

    mode: Literal["can", "must"]
    formula: Formula


@dataclass(frozen=True, slots=True)
class Question:
    """One or more asks, in one context."""

    asks: tuple[str, ...]
    context: str = field(default=ROOT, kw_only=True)
    queries: tuple[Query, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        freeze(self, "asks", "queries")
        for ask in self.asks:
            if ask not in ASKS:
                hint = near_miss(str(ask), ASKS) or f"; the asks are {', '.join(ASKS)}"
                raise InputError(f"{quoted(ask)} is not an ask{hint}")

    def check(self, problem: Problem) -> None:
        """Refuse a question that does not fit the problem, or whose answer is too long to give."""
        check_type(problem, Problem)
        problem.tree.check(self.context)
        for index, query in enumerate(self.queries):
            try:
                check_query(problem, query.formula, self.context)
            except InputError as error:
                raise error.under("queries", index) from None
        size = len(problem.all_points)
        lists_pairs = {"network", "labeled"} | ({"relations"} if problem.intervals else set())
        if size * (size - 1) // 2 > MAX_PAIRS and lists_pairs & set(self.asks):
            raise Undecided(f"an answer lists at most {MAX_PAIRS:,} pairs of points")


def check_query(problem: Problem, formula: Formula, context: str) -> None:
    """Refuse a formula with a name that is not declared, or a label from another context."""
    problem.tree.check(context)
    _, used = Vocabulary.of(problem.points, problem.intervals, None).check(formula)
    labels = problem.labels_in(context)
    for label in used:
        if label not in labels:
            hint = near_miss(str(label), labels)
            raise InputError(f"{quoted(label)} is not a label of context {quoted(context)}{hint}")


def labeled_undefined() -> Unsupported:
    """What every engine raises when `labeled` is asked of a problem that has no such answer."""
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


@dataclass(frozen=True, slots=True, kw_only=True)
class Answer:
    """One field for each ask. A field has a meaning only if its name is in `asks`."""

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


Engine: TypeAlias = Callable[[Problem, Question], Answer]
"""The one interface of every engine. It may raise `InputError`, `Unsupported` or `Undecided`."""


def sorted_sets(sets: Iterable[Iterable[str]]) -> tuple[tuple[str, ...], ...]:
    """Label sets as a canonical reply lists them: each sorted as text, and so is the list."""
    return tuple(sorted(tuple(sorted(one)) for one in sets))

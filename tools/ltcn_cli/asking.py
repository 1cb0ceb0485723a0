"""The question that `ltcn solve` asks: from the options, or else the file, or else by default.

An *ask* names one thing to compute, such as `network`. The default asks depend on the problem's
size, so that the answer is quick to find and short enough to read.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from math import comb

from ltcn_cli import options
from ltcn_ref.formats.entry import Entry
from ltcn_ref.model import Problem, Query, Question, Undecided
from ltcn_ref.model.booleans import shown_points
from ltcn_ref.model.formulas import end, start
from ltcn_ref.model.questions import Pair
from ltcn_tools.engines import MAX_ENUMERATED_CHOICES, choices_in

_SCREEN_ROWS = 40
"""The pairs of nine points fit. This is fixed, so that output is the same in any terminal."""
_MANY_POINTS = 60
"""The network of this many points has 1,770 rows."""
_MANY_LABELS = 20
"""Each pair of one constraint's labels is an I-L-Set, so 20 already give 190 rows."""
_FEW_CHOICES = 4
"""The most two-way choices beside a constraint of `_MANY_LABELS`: up to 16 times its ranges."""
_WINDOWS = ("consistent", "windows")
_A_SOLUTION = ("consistent", "solution")


def with_asks(question: Question, *asks: str) -> Question:
    """Return the question with these asks added."""
    return replace(question, asks=tuple(dict.fromkeys((*question.asks, *asks))))


@dataclass(frozen=True, kw_only=True)
class QuestionOptions:
    """The options of `ltcn solve` that decide what is asked."""

    asks: tuple[str, ...]
    context: str | None
    pairs: tuple[Pair, ...]
    can: tuple[str, ...]
    must: tuple[str, ...]
    is_for_people: bool

    def question(self, entry: Entry, file: str) -> Question:
        """Return the question for one problem, or raise `InputError` if it does not fit it."""
        problem, stated = entry.problem, entry.question or Question(())
        queries = [Query("can", options.formula("--can", text, problem)) for text in self.can]
        queries += [Query("must", options.formula("--must", text, problem)) for text in self.must]
        question = replace(
            stated,
            asks=self._asks(entry),
            context=self.context or stated.context,
            queries=tuple(queries) or stated.queries,
            pairs=self._pairs(problem) or stated.pairs,
        )
        if queries:
            question = with_asks(question, "queries")
        # An answer that would be too long is reported later, as that problem's reply.
        with suppress(Undecided), options.errors_in(file):
            question.check(problem)
        return question

    def may_settle_for_a_solution(self, entry: Entry, question: Question) -> bool:
        """Return whether one solution may replace windows that are costly and only a default."""
        is_for_windows = self._asks_nothing(entry) and question.asks == _WINDOWS
        return is_for_windows and _has_too_many_scenarios(entry.problem)

    def remarks(self, entry: Entry, question: Question) -> list[str]:
        """Return notes on what the answer leaves out that the user may have expected."""
        remarks = []
        if self._asks_nothing(entry) and question.asks == _WINDOWS:
            remarks.append("for other distances, use --pair P Q, or --ask network for all of them")
        if self._asks_nothing(entry) and question.asks == _A_SOLUTION:
            remarks.append("a large problem gets a verdict and a solution; for more, use --ask")
        if (
            self._asks_nothing(entry)
            and "network" in question.asks
            and _has_many_labels(entry.problem)
        ):
            remarks.append("the I-L-Sets of so many labels are left out; use --ask il_sets")
        if "history" in question.asks and not question.history:
            remarks.append("the history has no steps; they come from a request in a JSON file")
        listing = Question((), pairs=self._pairs(entry.problem))
        if listing.point_pairs(entry.problem) and not {"network", "labeled"} & question.every_ask:
            remarks.append("a pair of points is shown only with --ask network or labeled")
        if listing.interval_pairs(entry.problem) and "relations" not in question.every_ask:
            remarks.append("a pair of intervals is shown only with --ask relations")
        return remarks

    def _pairs(self, problem: Problem) -> tuple[Pair, ...]:
        """Return the `--pair`s. An interval that is paired with a point stands for its ends."""
        if not self.pairs:
            return ()
        points, intervals = set(problem.all_points), set(problem.intervals)
        pairs = []
        for p, q in self.pairs:
            if {p, q} <= points or {p, q} <= intervals:
                pairs.append((p, q))
            elif p in points and q in intervals:
                pairs += [(p, start(q)), (p, end(q))]
            elif p in intervals and q in points:
                pairs += [(start(p), q), (end(p), q)]
            else:
                pairs.append((p, q))  # The question's own check names the one that is unknown.
        return tuple(pairs)

    def _asks_nothing(self, entry: Entry) -> bool:
        """Return whether neither the options nor the file ask anything, so the default applies."""
        return not (self.asks or self.pairs or self.can or self.must or entry.question)

    def _asks(self, entry: Entry) -> tuple[str, ...]:
        if self._asks_nothing(entry):
            return self._asks_by_size(entry.problem)
        if self.asks:
            return self.asks
        if entry.question and not (self.pairs or self.can or self.must):
            return entry.question.asks
        asks = ["consistent"]
        listing = Question((), pairs=self._pairs(entry.problem))
        if listing.point_pairs(entry.problem):
            asks.append("network")
        if listing.interval_pairs(entry.problem):
            asks.append("relations")
        return tuple(asks)

    def _asks_by_size(self, problem: Problem) -> tuple[str, ...]:
        points = len(shown_points(problem))
        if self.is_for_people and problem.origin is not None and comb(points, 2) > _SCREEN_ROWS:
            return _WINDOWS
        if len(problem.all_points) > _MANY_POINTS or _has_too_many_scenarios(problem):
            return _A_SOLUTION
        asks = ["consistent", "network"]
        if not _has_many_labels(problem):
            asks.append("il_sets")
        if len(problem.intervals) > 1:
            asks.append("relations")
        return tuple(asks)


def _has_many_labels(problem: Problem) -> bool:
    """Return whether some constraint has many labels, as a calendar does."""
    return any(len(one.labels) > _MANY_LABELS for one in problem.constraints)


def _has_too_many_scenarios(problem: Problem) -> bool:
    """Return whether the distances may take too long to find, or to list, without being asked."""
    each = sorted(choices_in(one.formula) for one in problem.constraints)
    return sum(each) > MAX_ENUMERATED_CHOICES or (
        _has_many_labels(problem) and sum(each[:-1]) > _FEW_CHOICES
    )

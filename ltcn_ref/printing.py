"""What a `Network` shows when it is printed. Its size decides, so printing is always quick."""

from collections.abc import Callable, Iterable
from contextvars import Context
from itertools import combinations, islice
from typing import NamedTuple, TypeVar

from ltcn_ref import search
from ltcn_ref.algebra import ILSets
from ltcn_ref.answering.branches import alternatives
from ltcn_ref.closure import queries
from ltcn_ref.closure.state import State
from ltcn_ref.model import ROOT, Problem, Question, Undecided
from ltcn_ref.model.booleans import is_helper, shown_points
from ltcn_ref.model.questions import window_pairs
from ltcn_ref.search.work import allowance

T = TypeVar("T")

# Past either of these, a network prints as a summary: nobody would read the rest.
_MOST_ROWS = 200
_MOST_ELEMENTS = 1_000

MOST_LISTED = 50
"""Windows in a summary, ranges in a window, I-L-Sets in a row, or constraints in a conflict."""
_WORK = 2_000_000
"""For the search to find what is printed: a second or two."""


class Table(NamedTuple):
    """A printed network."""

    headings: tuple[str, str]
    rows: list[tuple[str, str]]


def with_little_work(compute: Callable[[], T]) -> T | None:
    """A result of the search, or `None` if it takes long. The caller's budget does not apply."""

    def limited() -> T | None:
        try:
            with allowance(_WORK):
                return compute()
        except Undecided:
            return None

    return Context().run(limited)


def table_of(problem: Problem, state: State) -> Table:
    """Every labeled constraint and I-L-Set of a small network, or the windows of a large one."""
    points = len(shown_points(problem))
    rows = len(problem.tree.contexts) * (points * (points - 1) // 2 + 1)
    elements = sum(len(constraint) for constraint in state.tcn.edges.values())
    is_small = rows <= _MOST_ROWS and elements <= _MOST_ELEMENTS
    # In a context of its own, so that a budget that has run out does not stop it.
    return Context().run(_in_full if is_small else _summary, problem, state)


def _in_full(problem: Problem, state: State) -> Table:
    contexts = list(problem.tree.subtree(ROOT))
    il_sets = with_little_work(lambda: {one: _il_sets(problem, one) for one in contexts})
    rows = []
    for context in contexts:
        branches = state.branches(context)
        where = f"{context}: " if problem.contexts else ""
        for p, q in combinations(shown_points(problem), 2):
            rows.append((f"{where}{q} - {p}", repr(queries.labeled(branches, p, q))))
        sets = il_sets[context] if il_sets else "too much work to print: call il_sets()"
        rows.append((f"{where}I-L-Sets", sets))
    return Table(("distance", "labeled constraint"), rows)


def _il_sets(problem: Problem, context: str) -> str:
    found = search.answer(problem, Question(("il_sets",), context=context)).il_sets
    if len(found) > MOST_LISTED:
        return f"{len(found):,} of them: call il_sets()"
    return repr(ILSets.of(found))


def _summary(problem: Problem, state: State) -> Table:
    sizes = (
        _counted(len(shown_points(problem)), "point"),
        _counted(len(problem.constraints), "constraint"),
        _counted(len(problem.tree.contexts), "context"),
    )
    verdict = "consistent" if state.is_consistent() else "inconsistent"
    rows = [("Network", f"{', '.join(sizes)}; {verdict}")]
    pairs = [pair for pair in window_pairs(problem) if not any(map(is_helper, pair))]
    if state.is_consistent() and len(alternatives(problem.tree, ROOT)) <= MOST_LISTED:
        branches = state.branches(ROOT)
        for p, q in pairs[:MOST_LISTED]:
            values = queries.distance(branches, p, q, problem.time == "integer")
            rows.append((f"{q} - {p}", f"{{{', '.join(listed(map(repr, values), len(values)))}}}"))
    rows.append(("…", "for more, call windows(), distance(p, q), labeled(p, q) or il_sets()"))
    return Table(("summary", ""), rows)


def listed(texts: Iterable[str], count: int) -> list[str]:
    """The first of so many texts, and how many are left out."""
    shown = list(islice(texts, MOST_LISTED))
    if count > MOST_LISTED:
        shown.append(f"and {count - MOST_LISTED:,} more")
    return shown


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"

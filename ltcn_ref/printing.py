"""Printing a `Network`. A large one prints as a summary, so that printing is always quick."""

import re
from collections.abc import Callable, Iterable
from contextvars import Context
from html import escape
from itertools import combinations, islice
from typing import NamedTuple, TypeVar

from ltcn_ref import search
from ltcn_ref.algebra import ILSets
from ltcn_ref.algebra.labels import natural
from ltcn_ref.answering.branches import branches_of, constraints_in
from ltcn_ref.closure import queries
from ltcn_ref.closure.relabeling import Relabeling
from ltcn_ref.closure.state import State
from ltcn_ref.formats.text.writer import formula_to_text
from ltcn_ref.model import ROOT, Problem, Question, Undecided
from ltcn_ref.model.booleans import is_helper, shown_points
from ltcn_ref.model.digits import counted
from ltcn_ref.model.questions import window_pairs
from ltcn_ref.model.work import allowance

T = TypeVar("T")

# Past any of these, a network prints as a summary: nobody would read the rest.
_MOST_ROWS = 200
_MOST_ELEMENTS = 1_000
_MOST_COMBINATIONS = 256
"""Combinations of labels that `Relabeling` may have to go through."""

MOST_LISTED = 50
"""The most windows, ranges, I-L-Sets or constraints that are printed in one list."""
_WORK = 2_000_000
"""The work that the search may do to find what is printed: a second or two."""
_NUMBERED_LABEL = re.compile(r"\bR\d+\b")


class Table(NamedTuple):
    """A printed network."""

    headings: tuple[str, str]
    rows: list[tuple[str, str]]

    def as_text(self) -> str:
        """Return the rows in two columns, without the headings."""
        width = max(len(name) for name, _ in self.rows)
        return "\n".join(f"{name:<{width}}  {value}" for name, value in self.rows)

    def as_html(self) -> str:
        """Return a table for a notebook. Every cell is escaped."""
        lines = [_html_row("th", self.headings), *(_html_row("td", row) for row in self.rows)]
        # The classes tell MathJax not to read $…$ in a name as a formula.
        return '<table class="tex2jax_ignore mathjax_ignore">\n' + "\n".join(lines) + "\n</table>"


def _html_row(tag: str, cells: Iterable[str]) -> str:
    shown = (f'<{tag} style="text-align:left"><code>{escape(c)}</code></{tag}>' for c in cells)
    return f"<tr>{''.join(shown)}</tr>"


def definitions(problem: Problem, shown: Iterable[str]) -> dict[str, str]:
    """Return the formula named by each numbered label, such as R7, that occurs in these texts.

    We give such labels to disjuncts that have none, so the user may never have seen them.
    """
    statements, found = problem.statements(), {}
    pending = list(shown)
    while pending:
        for label in _NUMBERED_LABEL.findall(pending.pop()):
            if label in statements and label not in found:
                found[label] = formula_to_text(statements[label])
                pending.append(found[label])  # It may use labels itself.
    return {label: found[label] for label in sorted(found, key=natural)}


def with_little_work(compute: Callable[[], T]) -> T | None:
    """Return a result, or `None` if it takes too much work. The caller's budget is ignored."""

    def limited() -> T | None:
        try:
            with allowance(_WORK):
                return compute()
        except Undecided:
            return None

    return Context().run(limited)


def table_of(problem: Problem, state: State) -> Table:
    """Return the labeled constraints and I-L-Sets of a small network, or else a summary."""
    points = len(shown_points(problem))
    rows = len(problem.tree.contexts) * (points * (points - 1) // 2 + 1)
    elements = sum(len(constraint) for constraint in state.tcn.edges.values())
    is_small = rows <= _MOST_ROWS and elements <= _MOST_ELEMENTS
    in_full = with_little_work(lambda: _in_full(problem, state)) if is_small else None
    # A fresh `contextvars.Context` has no time budget, so an expired one cannot stop the summary.
    return in_full or Context().run(_summary, problem, state)


def _in_full(problem: Problem, state: State) -> Table | None:
    contexts = {
        context: Relabeling(state.branches(context), constraints_in(problem, context))
        for context in problem.tree.subtree(ROOT)
    }
    if any(relabeling.most_combinations > _MOST_COMBINATIONS for relabeling in contexts.values()):
        return None
    il_sets = with_little_work(lambda: {one: _il_sets(problem, one) for one in contexts})
    rows = []
    for context, relabeling in contexts.items():
        where = f"{context}: " if problem.contexts else ""
        for p, q in combinations(shown_points(problem), 2):
            rows.append((f"{where}{q} - {p}", repr(relabeling.between(p, q))))
        sets = il_sets[context] if il_sets else "too much work to print: call il_sets()"
        rows.append((f"{where}I-L-Sets", sets))
    defined = definitions(problem, (text for _, text in rows))
    legend = [(label, f"stands for {statement}") for label, statement in defined.items()]
    return Table(("distance", "labeled constraint"), legend + rows)


def _il_sets(problem: Problem, context: str) -> str:
    found = search.answer(problem, Question(("il_sets",), context=context)).il_sets
    if len(found) > MOST_LISTED:
        return f"{len(found):,} of them: call il_sets()"
    return repr(ILSets.of(found))


def _summary(problem: Problem, state: State) -> Table:
    sizes = (
        counted(len(shown_points(problem)), "point"),
        counted(len(problem.constraints), "constraint"),
        counted(len(problem.tree.contexts), "context"),
    )
    verdict = "consistent" if state.is_consistent() else "inconsistent"
    rows = [("Network", f"{', '.join(sizes)}; {verdict}")]
    pairs = [pair for pair in window_pairs(problem) if not any(map(is_helper, pair))]
    if state.is_consistent() and len(branches_of(problem.tree, ROOT)) <= MOST_LISTED:
        branches = state.branches(ROOT)
        for p, q in pairs[:MOST_LISTED]:
            values = queries.distance(branches, p, q, problem.time == "integer")
            rows.append((f"{q} - {p}", f"{{{', '.join(listed(map(repr, values), len(values)))}}}"))
    rows.append(("…", "for more, call windows(), distance(p, q), labeled(p, q) or il_sets()"))
    return Table(("summary", ""), rows)


def listed(texts: Iterable[str], count: int) -> list[str]:
    """Return the first `MOST_LISTED` of `count` texts, and one that says how many more exist."""
    shown = list(islice(texts, MOST_LISTED))
    if count > MOST_LISTED:
        shown.append(f"and {count - MOST_LISTED:,} more")
    return shown

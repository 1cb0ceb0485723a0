"""Reads the fixed cases that every implementation is sent: the paper's examples and edge cases."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case, is_plain
from ltcn_properties.generation.fitting import float_limit
from ltcn_properties.generation.histories import HistoryWriter, asks_in_a_history
from ltcn_ref.formats.files import loads
from ltcn_ref.formats.text.reader import formula_from_text
from ltcn_ref.model import ASKS, Add, Ask, Pop, Problem, Push, Query, Question, Retract, Step
from ltcn_ref.model.problem import Time
from ltcn_ref.model.questions import Pair

DATA = Path(__file__).parent.with_name("data")

_QUERY = ("can ", "must ")
# A case with more than this is there for its size, and is not sent again as a history.
_FEW_CONSTRAINTS, _FEW_LABELS = 7, 13


@cache
def _blocks() -> dict[str, list[str]]:
    """Return the lines of each case in the data file, by its name."""
    blocks = (DATA / "corpus.txt").read_text(encoding="utf-8").split("\n== ")[1:]
    return {name: lines for name, *lines in (block.strip().split("\n") for block in blocks)}


def problem_text(name: str) -> str:
    """Return the problem of the case with this name, as `.ltcn` text."""
    return "\n".join(line for line in _blocks()[name] if not line.startswith(_QUERY))


@cache
def _named_cases() -> dict[str, Case]:
    """Return every case by its name, asked in the root context and with every ask."""
    found = {}
    for name, lines in _blocks().items():
        asked = (line.partition(" ") for line in lines if line.startswith(_QUERY))
        queries = tuple(
            Query("can" if mode == "can" else "must", formula_from_text(formula))
            for mode, _, formula in asked
        )
        problem = loads(problem_text(name), format="ltcn")
        found[name] = Case(problem, Question(ASKS, queries=queries))
    return found


def corpus(limits: Capabilities) -> Iterator[tuple[str, Case]]:
    """Yield each case that may be sent, with a name, in both kinds of time and in each context."""
    times: tuple[Time, ...] = ("rational", "integer")
    for name, (stated, question) in _named_cases().items():
        for time in times:
            problem = replace(stated, time=time)
            for context in problem.tree.contexts:
                where = f", in {context}" if problem.contexts else ""
                whole = Case(problem, replace(question, context=context))
                for variant, case in _variants(whole, limits):
                    yield f"{name}, {time}{where}{variant}", case


def _variants(case: Case, limits: Capabilities) -> Iterator[tuple[str, Case]]:
    """Yield a case as it is, limited to chosen pairs, and as a history, with a suffix for each."""
    problem, context = case.problem, case.question.context
    if not _may_be_sent(Case(problem, Question((), context=context)), limits):
        return
    asks = [a for a in limits.asks if a != "history" and (a != "labeled" or is_plain(problem))]
    queries = _queries_that_fit(case, limits) if "queries" in asks else ()
    question = Question(tuple(asks), context=context, queries=queries)
    if asks:
        yield "", Case(problem, question)
    if not problem.constraints or len(problem.constraints) > _FEW_CONSTRAINTS:
        return
    if limits.pairs and (pairs := _last_pairs_backwards(problem, asks)):
        yield ", chosen pairs", Case(problem, replace(question, pairs=pairs))
    if "history" in limits.asks and len(problem.statements()) <= _FEW_LABELS:
        steps = _steps(problem, limits)
        yield ", as a history", Case(problem, replace(question, asks=("history",), history=steps))


def _may_be_sent(case: Case, limits: Capabilities) -> bool:
    largest = float_limit(limits)
    if largest is not None and any(not -largest <= n <= largest for n in case.numbers()):
        return False
    return limits.allows(case)


def _queries_that_fit(case: Case, limits: Capabilities) -> tuple[Query, ...]:
    kept = Question((), context=case.question.context)
    for query in case.question.queries:
        more = replace(kept, queries=(*kept.queries, query))
        if _may_be_sent(Case(case.problem, more), limits):
            kept = more
    return kept.queries


def _last_pairs_backwards(problem: Problem, asks: list[str]) -> tuple[Pair, ...]:
    pairs = []
    if "network" in asks or "labeled" in asks:
        pairs += list(pairwise(reversed(problem.all_points)))[:2]
    if "relations" in asks:
        pairs += list(pairwise(reversed(problem.intervals)))[:2]
    return tuple(pairs)


def _steps(problem: Problem, limits: Capabilities) -> tuple[Step, ...]:
    """Return steps that add every constraint, and then try the last one without the first."""
    writer, ask = HistoryWriter(problem, limits), Ask(tuple(asks_in_a_history(limits.asks)))
    *earlier, last = map(Add, range(len(problem.constraints)))
    writer.write(*earlier, Push(), last, ask)
    if "push" in limits.steps:
        writer.write(Retract(0), last, Pop(), ask)
    if "retract" in limits.steps:
        writer.write(Retract(0), last, ask)
    return tuple(writer.steps)


def corpus_cases(limits: Capabilities) -> list[Case]:
    """Return the cases of `corpus`, without their names."""
    return [case for _, case in corpus(limits)]

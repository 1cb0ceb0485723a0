"""The fixed cases that every implementation gets first: the paper's examples, and edge cases."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from itertools import pairwise
from pathlib import Path

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case, is_plain
from ltcn_ref.formats.files import loads
from ltcn_ref.formats.ltcn_reader import formula_from_text
from ltcn_ref.model import ASKS, Constraint, Distance, Problem, Query, Question, Range
from ltcn_ref.model.problem import Time

DATA = Path(__file__).with_name("data")


_QUERY = ("can ", "must ")


@cache
def _blocks() -> dict[str, list[str]]:
    blocks = (DATA / "corpus.txt").read_text(encoding="utf-8").split("\n== ")[1:]
    return {name: lines for name, *lines in (block.strip().split("\n") for block in blocks)}


def written(name: str) -> str:
    """A case's problem, as `.ltcn` text."""
    return "\n".join(line for line in _blocks()[name] if not line.startswith(_QUERY))


@cache
def named_cases() -> dict[str, Case]:
    """Every case by name, in the root context and with every ask."""
    found = {}
    for name, lines in _blocks().items():
        asked = (line.partition(" ") for line in lines if line.startswith(_QUERY))
        queries = tuple(
            Query("can" if mode == "can" else "must", formula_from_text(formula))
            for mode, _, formula in asked
        )
        found[name] = Case(loads(written(name), format="ltcn"), Question(ASKS, queries=queries))
    made = {"more than 64 labels": _many_labels(), "more than 256 I-L-Sets": _many_il_sets()}
    made |= {f"a sum past 2^{bits}": _sum_past(2**bits) for bits in (15, 24, 31, 53, 63)}
    return found | {name: Case(problem, Question(ASKS)) for name, problem in made.items()}


def _many_il_sets() -> Problem:
    values = tuple(Range(2 * k, 2 * k) for k in range(24))
    return Problem(points=("a", "b"), constraints=(Constraint(Distance("a", "b", values)),))


def _sum_past(limit: int) -> Problem:
    """Every number is below the limit. The sum of three is odd, and above twice the limit."""
    legs = (Distance(p, q, (Range(limit - 1, limit - 1),)) for p, q in pairwise("abcd"))
    return Problem(points=tuple("abcd"), constraints=tuple(map(Constraint, legs)))


def _many_labels() -> Problem:
    """The few labels that can hold come last, past the width of a machine word."""
    values = [Range(2 * k, 2 * k) for k in range(34)]
    formulas = [Distance("a", "b", tuple(values)), Distance("b", "c", tuple(values))]
    formulas.append(Distance("a", "c", (Range(128, 130),)))
    return Problem(points=("a", "b", "c"), constraints=tuple(map(Constraint, formulas)))


def corpus(limits: Capabilities) -> Iterator[tuple[str, Case]]:
    """The cases that an implementation takes, in each time and in each context, with names."""
    times: tuple[Time, ...] = ("rational", "integer")
    for name, (stated, question) in named_cases().items():
        for time in times:
            problem = replace(stated, time=time)
            asks = tuple(ask for ask in limits.asks if ask != "labeled" or is_plain(problem))
            for context in problem.tree.contexts if asks else ():
                bare = Case(problem, Question(asks, context=context))
                queries = question.queries * ("queries" in asks)
                full = Case(problem, replace(bare.question, queries=queries))
                if case := next(filter(limits.allows, (full, bare)), None):
                    yield f"{name}, {time}" + f", in {context}" * bool(problem.contexts), case


def corpus_cases(limits: Capabilities) -> list[Case]:
    """The same, without the names."""
    return [case for _, case in corpus(limits)]

"""The fixed cases that every implementation gets first: the paper's examples, and edge cases."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case, is_plain
from ltcn_ref.formats.files import loads
from ltcn_ref.formats.ltcn_reader import formula_from_text
from ltcn_ref.model import ASKS, Constraint, Distance, Problem, Query, Question, Range
from ltcn_ref.model.problem import Time

DATA = Path(__file__).with_name("data")


@cache
def named_cases() -> dict[str, Case]:
    """Every case that is written down, by name, in the root context and with every ask."""
    found = {}
    for block in (DATA / "corpus.txt").read_text(encoding="utf-8").split("\n== ")[1:]:
        name, *lines = block.split("\n")
        words = [line.partition(" ") for line in lines]
        queries = tuple(
            Query("can" if first == "can" else "must", formula_from_text(rest))
            for first, _, rest in words
            if first in ("can", "must")
        )
        text = "\n".join("".join(line) for line in words if line[0] not in ("can", "must"))
        found[name] = Case(loads(text, format="ltcn"), Question(ASKS, queries=queries))
    return found | {"more than 64 labels": Case(_many_labels(), Question(ASKS))}


def _many_labels() -> Problem:
    """The few labels that can hold come last, past the width of a machine word."""
    values = [Range(2 * k, 2 * k) for k in range(34)]
    formulas = [Distance("a", "b", tuple(values)), Distance("b", "c", tuple(values))]
    formulas.append(Distance("a", "c", (Range(128, 130),)))
    return Problem(points=("a", "b", "c"), constraints=tuple(map(Constraint, formulas)))


def corpus(limits: Capabilities) -> Iterator[tuple[str, Case]]:
    """The cases that an implementation takes, in each time and in each context, with names."""
    times: tuple[Time, ...] = ("rational", "integer")
    for name, (written, question) in named_cases().items():
        for time in times:
            problem = replace(written, time=time)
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

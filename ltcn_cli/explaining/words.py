"""An explanation as a person would give it."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from ltcn_cli.answers import place_of
from ltcn_cli.explaining.certificates import Verdict
from ltcn_cli.explaining.checker import Node
from ltcn_cli.explaining.refutation import Cycle, Proof, Split
from ltcn_oracle.evidence import shown
from ltcn_ref.formats.ltcn_writer import constraint_to_text, formula_to_text
from ltcn_ref.model import Holds

MAX_LINES = 400

_SOURCES = {
    "interval": "an interval starts before it ends",
    "origin": "nothing precedes the origin",
    "assumed": "what was asked",
    "partition": "a complete context, some child of which holds",
}


def summary(verdict: Verdict) -> Iterator[str]:
    """The verdict, and the solution or the constraints that it rests on."""
    problem, said = verdict.problem, verdict.problem.statements()
    where = f" in {verdict.context}" * bool(problem.contexts)
    if verdict.solution is not None:
        claim = "That is possible" if verdict.assumed else "The problem is consistent"
        yield f"{claim}{where}. A solution: {shown(verdict.solution)}"
        return
    yield f"This cannot hold{where}:" if verdict.assumed else f"The problem is inconsistent{where}."
    for one in verdict.assumed:
        meaning = said.get(one.label) if isinstance(one, Holds) else None
        yield f"  {formula_to_text(one)}" + (f": {formula_to_text(meaning)}" if meaning else "")
    if not verdict.conflict:
        yield "\nIt takes no constraint to rule it out."
        return
    quality = "and no fewer would do" if verdict.is_smallest else "none of which can be left out"
    count = len(verdict.conflict)
    yield f"\nIt takes {count} constraint{'s' * (count > 1)}, {quality}:"
    for index in verdict.conflict:
        constraint = problem.constraints[index]
        yield f"  {place_of(index, constraint)}: {constraint_to_text(constraint)}"


def argument(verdict: Verdict, proof: Proof) -> Iterator[str]:
    """Each case, and the cycle that it ends in."""
    yield ""
    if verdict.problem.time == "integer":
        yield "Time is in whole numbers, so each bound is rounded to one."
    lines = _lines(verdict, proof, "")
    yield from islice(lines, MAX_LINES)
    if more := sum(1 for _ in lines):
        yield f"… and {more:,} more lines. With --json, the certificate holds them all."


def _lines(verdict: Verdict, proof: Proof, indent: str) -> Iterator[str]:
    if isinstance(proof, Cycle):
        yield from (indent + line for line in _cycle(verdict, proof))
        return
    source = _source(verdict, proof.on.source)
    if not proof.cases:
        yield f"{indent}By {source}, something must hold that never can."
        return
    yield f"{indent}By {source}, one of {len(proof.cases)} cases holds."
    for name, inner in zip(_case_names(verdict, proof), proof.cases, strict=True):
        yield f"{indent}If {name}:"
        yield from _lines(verdict, inner, indent + "    ")


def _case_names(verdict: Verdict, split: Split) -> list[str]:
    source, node, depth = split.on
    labels = verdict.problem.constraints[source].labels if isinstance(source, int) else ()
    # Outside every split, the only disjunction of a labeled constraint is the one with the labels.
    if labels and depth == 0:
        said = verdict.problem.statements()
        return [f"{label} ({formula_to_text(said[label])})" for label in labels]
    names = [_text(case, is_inner=False) for case in node[1]]
    return [name if len(name) <= 200 else f"case {k} holds" for k, name in enumerate(names, 1)]


def _text(node: Node, is_inner: bool = True) -> str:
    if node[0] == "bound":
        _, p, q, limit, strict = node
        if limit <= 0:
            return f"{p} - {q} {'>' if strict else '≥'} {-limit}"
        return f"{q} - {p} {'<' if strict else '≤'} {limit}"
    parts = node[2:] if node[0] == "from" else node[1]
    if len(parts) == 1:
        return _text(parts[0], is_inner)
    joined = (" or " if node[0] == "any" else " and ").join(map(_text, parts))
    return (f"({joined})" if is_inner else joined) if parts else str(node[0] == "all").lower()


def _cycle(verdict: Verdict, cycle: Cycle) -> Iterator[str]:
    """As lower bounds round the cycle, whose left sides cancel."""
    rows = [
        (f"{p} - {q} {'>' if strict else '≥'} {-limit}", _source(verdict, source))
        for source, (_, p, q, limit, strict), _ in reversed(cycle.bounds)
    ]
    width = max(len(bound) for bound, _ in rows)
    yield from (f"{bound:<{width}}   {source}" for bound, source in rows)
    total = -sum(fact.node[3] for fact in cycle.bounds)
    sign = ">" if any(fact.node[4] for fact in cycle.bounds) else "≥"
    yield f"Added up, these say 0 {sign} {total}."


def _source(verdict: Verdict, source: Any) -> str:
    if not isinstance(source, int):
        return _SOURCES[source]
    constraint = verdict.problem.constraints[source]
    place = place_of(source, constraint)
    return f"{constraint.name} ({place})" if constraint.name else place

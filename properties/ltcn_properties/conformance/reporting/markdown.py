"""Writes a finding as a bug report in Markdown, for readers who do not have this tool."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from textwrap import indent

from ltcn_oracle.meaning import orderings
from ltcn_oracle.wording import RELATION_NAMES, constraint_in_words, in_words
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.conformance.reporting.by_hand import steps_for
from ltcn_properties.conformance.reporting.findings import Finding, abridged
from ltcn_properties.subjects.outcomes import Outcome, Result
from ltcn_ref.model import (
    ROOT,
    Add,
    Ask,
    Constraint,
    LtcnError,
    Problem,
    Push,
    Retract,
    Step,
    budget,
)
from ltcn_ref.model.formulas import labels_used
from ltcn_ref.model.names import escaped
from ltcn_ref.protocol import request_to_json

_QUESTIONS = {
    "consistent": "Is there a solution?",
    "solution": "Give one solution, if there is any.",
    "network": "For each pair of points, which distances occur in solutions?",
    "windows": "Which distances from the origin, or else the first point, occur in solutions?",
    "il_sets": "Which minimal sets of labels are never all true in one solution?",
    "relations": "For each pair of intervals, which of Allen's relations occur in solutions?",
    "labeled": "For each pair of points, which distances occur under each choice of labels?",
    "queries": "Does some solution (can), or every solution (must), satisfy each statement below?",
    "conflict": "Which constraints have no solution together, but have one if any is dropped?",
    "core": "Which constraints have no solution together?",
    "accepted": "When the constraints are added in order, which of them still leave a solution?",
    "history": "Start with no constraint. What does each of the steps below give?",
}
_PROMISES = {
    "path_consistent": "The reasoner was not held to the exact answer, only to path consistency.",
    "definite": "The reasoner had to give a relation only where no other is possible.",
    "sound": "The reasoner was allowed to be loose, but not to rule out a real solution.",
}
_STEPS_SECONDS = 10
_TEXT_BLOCKS = re.compile(r"(?ms)^```+text$(.*?)^```")


def markdown_report(finding: Finding, name: str, limits: Capabilities) -> str:
    """Return the report: the problem, what happened, why that is wrong, and how to reproduce it."""
    result = finding.result
    subject = _code(f"{name} {limits.version}".strip())
    paragraphs = [f"# {subject} {finding.headline}"]
    if result.earlier:
        earlier = "\n\n".join(map(_case_in_words, result.earlier))
        paragraphs += ["## Earlier requests", "It fails only when the same process has had these."]
        paragraphs.append(_block(abridged(earlier)))
    problem = abridged(_case_in_words(result.case))
    paragraphs += [
        "## The problem",
        "A solution gives every point a time so that all the constraints hold.",
        _block(problem),
    ]
    body = [*_what_happened(finding), *_why(result), *_promises(limits)]
    paragraphs += [*_notation("\n".join([_block(problem), *body]), result.case), *body]
    paragraphs += _to_reproduce(finding)
    confirmed = " z3 has confirmed that the answer is wrong." * (result.outcome is Outcome.WRONG)
    paragraphs.append(f"Found by `ltcn check`, of ltcn-ref.{confirmed}")
    return "\n\n".join(paragraphs) + "\n"


def _what_happened(finding: Finding) -> Iterator[str]:
    result = finding.result
    yield "## What happened"
    yield _block(abridged(f"{result.summary[:1].upper()}{result.summary[1:]}"))
    for lead, text in (
        ("This is the part that differs:", result.difference),
        ("The reply was:", result.line if result.outcome is Outcome.PROTOCOL else ""),
        ("The published algorithm does the same:", finding.erratum),
        ("Its log ends with:", result.log),
    ):
        if text.strip():
            yield lead
            yield _block(abridged(text))
    if finding.update:
        yield f"The network is first wrong once constraint {finding.update.number - 1} is added:"
        yield _block(abridged(finding.update.difference))
    if finding.limit:
        yield "It is the size that matters: no smaller case was found to fail in this way."


def _why(result: Result) -> Iterator[str]:
    steps = ""
    if result.dispute is not None and not result.case.is_large:
        with suppress(LtcnError), budget(_STEPS_SECONDS):
            steps = steps_for(result.case.problem, result.dispute)
    evidence = result.evidence
    if not _labels_matter(result.case):
        for one in result.case.problem.constraints:
            evidence = evidence.replace(constraint_in_words(one), _stated(one, False))
    if steps and result.ask == "conflict" and not result.is_unsound:
        # The steps show a clash. Only the evidence says which constraint it can do without.
        steps = f"{evidence}\n{steps}"
    if steps:
        yield from ("## Why that is wrong", "This can be checked by hand:", _block(steps))
    elif evidence:
        yield from ("## Why that is wrong", _block(abridged(evidence)))


def _notation(text: str, case: Case) -> Iterator[str]:
    """Yield the meaning of each of Allen's relations that the report uses."""
    if not case.problem.intervals:
        return
    lines, stated = [], "\n".join(_TEXT_BLOCKS.findall(text))
    for relation, name in RELATION_NAMES.items():
        if re.search(rf"(?<![\w-]){name}(?![\w-])", stated):
            meaning = " and ".join(" ".join(one) for one in orderings("X", relation, "Y"))
            lines.append(f"- `X {name} Y` (`{relation}`) means `{meaning}`.")
    if re.search(r"\{[a-z-]+, ", text):
        lines.append("- Several relations in braces mean that one of them holds.")
    if lines:
        yield "\n".join(lines)


def _to_reproduce(finding: Finding) -> Iterator[str]:
    result = finding.result
    yield "## To reproduce it"
    if result.reproduction:
        yield _block(result.reproduction)
    else:
        yield (
            "State the problem above through the reasoner's own interface. It was sent by way of "
            "a small adapter, which is worth ruling out first."
        )
    if result.outcome is Outcome.PROTOCOL:
        yield "The request was:"
        yield _block(
            abridged(json.dumps(request_to_json(*result.case), ensure_ascii=False)), "json"
        )
    if finding.shortfall:
        yield finding.shortfall


def _promises(limits: Capabilities) -> Iterator[str]:
    if not limits.is_exact:
        yield _PROMISES[limits.strength]
    if limits.tolerance:
        yield f"Its numbers were allowed to be off by {limits.tolerance_text}."


def _labels_matter(case: Case) -> bool:
    is_asked = not case.question.every_ask.isdisjoint({"il_sets", "labeled"})
    return is_asked or any(map(labels_used, case.formulas()))


def _stated(constraint: Constraint, with_labels: bool) -> str:
    return constraint_in_words(constraint if with_labels else replace(constraint, labels=()))


def _case_in_words(case: Case) -> str:
    problem, question = case
    lines = [
        *_declarations(problem),
        "",
        "Constraints:" if problem.constraints else "No constraints.",
    ]
    with_labels = _labels_matter(case)
    lines += [f"  {k}: {_stated(one, with_labels)}" for k, one in enumerate(problem.constraints)]
    if with_labels and any(one.labels for one in problem.constraints):
        lines.append("A label names one alternative, and is true when that holds.")
    lines += ["", f"Asked in context {question.context}:" if problem.contexts else "Asked:"]
    lines += [f"  {ask}: {_QUESTIONS[ask]}" for ask in _QUESTIONS if ask in question.every_ask]
    details = [f"only the pair {p}, {q}" for p, q in question.pairs or ()]
    details += [f"{query.mode} {in_words(query.formula)}" for query in question.queries]
    details += [f"step {k}: {_step_in_words(step)}" for k, step in enumerate(question.history)]
    return "\n".join([*lines, indent("\n".join(details), "    ")]).rstrip()


def _declarations(problem: Problem) -> Iterator[str]:
    yield f"Times are {'whole' if problem.time == 'integer' else 'rational'} numbers."
    if problem.points:
        yield f"Points: {', '.join(problem.points)}"
    if problem.intervals:
        yield f"Intervals, each with X.start < X.end: {', '.join(problem.intervals)}"
    if problem.origin is not None:
        yield f"No point is earlier than the origin, {problem.origin}."
    for context in problem.contexts:
        if context.name != ROOT:
            yield f"Context {context.name} has its own constraints and those of {context.parent}."
        if context.complete:
            yield f"A solution of {context.name} must solve one of the contexts beneath it, if any."


def _step_in_words(step: Step) -> str:
    match step:
        case Add(index):
            return f"add constraint {index}, unless that leaves no solution; say if it was added"
        case Retract(index):
            return f"take back constraint {index}"
        case Ask(asks):
            return f"answer {', '.join(asks)} for the constraints now in force"
        case Push():
            return "push: remember which constraints are in force"
    return "pop: go back to the last push"


def _fence(text: str, least: int) -> str:
    """Return more backticks than the text has in a row, so that it cannot end its code block."""
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def _block(text: str, language: str = "text") -> str:
    fence = _fence(text, 3)
    return f"{fence}{language}\n{escaped(text)}\n{fence}"


def _code(text: str) -> str:
    fence, one_line = _fence(text, 1), " ".join(escaped(text).split())
    return f"{fence} {one_line} {fence}" if "`" in text else f"`{one_line}`"

"""A finding as a report for a reasoner's own tracker, whose readers do not have this tool."""

import re
from collections.abc import Iterator
from textwrap import indent

from ltcn_oracle.wording import constraint_in_words, in_words
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.conformance.outcomes import Outcome, Result
from ltcn_properties.conformance.reporting.findings import STOPPED_EARLY, Finding
from ltcn_ref.formats.json.syntax import dump_json
from ltcn_ref.model import ROOT, Add, Ask, Problem, Push, Retract, Step
from ltcn_ref.model.names import harmless
from ltcn_ref.protocol import request_to_json

_HEADINGS = {
    Outcome.WRONG: "gives a wrong answer on a small problem",
    Outcome.ERROR: "reports an error on a valid problem",
    Outcome.CRASHED: "crashes on a valid problem",
    Outcome.TIMED_OUT: "does not answer in time",
    Outcome.PROTOCOL: "gives a reply that cannot be read",
    Outcome.FLAKY: "does not always give the same answer",
}
_QUESTIONS = {
    "consistent": "Is there a solution?",
    "solution": "Give one solution, or null if there is none.",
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
    "sound": "The reasoner was allowed to be loose, but not to rule out a real solution.",
}
_JSON_KEY = (
    'In JSON, `{"from": p, "to": q, "in": [...]}` says that q - p lies in one of the ranges, whose '
    "ends are `ge` (>=), `gt` (>), `le` (<=) and `lt` (<). Constraints and steps count from 0."
)


def markdown_report(finding: Finding, name: str, limits: Capabilities) -> str:
    """The whole report."""
    result = finding.result
    paragraphs = [f"# {_code(name)} {_HEADINGS[result.outcome]}", _block(finding.title)]
    if result.earlier:
        paragraphs += ["## Earlier requests", "It fails only when the same process has had these."]
        paragraphs += [_block(_case_in_words(case)) for case in result.earlier]
    paragraphs += [
        "## The problem",
        "A solution gives every point a time so that all the constraints hold.",
        _block(_case_in_words(result.case)),
        *_what_happened(finding),
        *_promises(limits),
        "## To reproduce it",
        "State the problem above through the reasoner's own interface. It was sent this as JSON, "
        "by way of a small adapter, so the adapter is worth ruling out first.",
        _block("\n".join(map(_request, (*result.earlier, result.case))), "json"),
        _JSON_KEY,
    ]
    if finding.stopped_early:
        paragraphs.append(STOPPED_EARLY)
    paragraphs.append("Found by `ltcn check`, of ltcn-ref. The expected answer is z3's.")
    return "\n\n".join(paragraphs) + "\n"


def _what_happened(finding: Finding) -> Iterator[str]:
    result: Result = finding.result
    truth = dump_json(finding.truth, ensure_ascii=False) if finding.truth else ""
    yield "## What happened"
    for lead, text, language in (
        ("This is the part that differs:", result.difference, "text"),
        ("The reply was:", result.line, "json"),
        ("A right reply is:", truth, "json"),
        ("This can be checked by hand:", result.evidence, "text"),
        ("The published algorithm does the same:", finding.erratum, "text"),
        ("Its log ends with:", result.log, "text"),
    ):
        if text.strip():
            yield lead
            yield _block(text, language)


def _promises(limits: Capabilities) -> Iterator[str]:
    if not limits.is_exact:
        yield _PROMISES[limits.strength]
    if limits.tolerance:
        yield f"Its numbers were allowed to be off by {limits.tolerance_text}."


def _request(case: Case) -> str:
    return dump_json(request_to_json(*case), ensure_ascii=False)


def _case_in_words(case: Case) -> str:
    problem, question = case
    lines = [
        *_declarations(problem),
        "",
        "Constraints:" if problem.constraints else "No constraints.",
    ]
    lines += [f"  {k}: {constraint_in_words(one)}" for k, one in enumerate(problem.constraints)]
    if any(one.labels for one in problem.constraints):
        lines.append("A label, such as R1, names one alternative, and is true when that holds.")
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
        yield f"Intervals, each with its start before its end: {', '.join(problem.intervals)}"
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
    """More backticks than the text has in a row, so that it stays text."""
    return "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])


def _block(text: str, language: str = "text") -> str:
    fence = _fence(text, 3)
    return f"{fence}{language}\n{harmless(text)}\n{fence}"


def _code(text: str) -> str:
    fence, one_line = _fence(text, 1), " ".join(harmless(text).split())
    return f"{fence} {one_line} {fence}" if "`" in text else f"`{one_line}`"

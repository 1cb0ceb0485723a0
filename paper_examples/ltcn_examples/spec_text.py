"""The output of `ltcn paper ID`: one spec in words, for a reader who has not seen the paper."""

import re
from collections.abc import Iterator
from textwrap import indent

from ltcn_examples.routes import TRUTH, WITH_A_REPAIR
from ltcn_examples.spec import CLAIM, METHOD, TEXT, CheckRun, SpecRun, Verdict
from ltcn_examples.wrapping import wrapped

_WIDTH = 96

_VERDICT_PHRASES: dict[Verdict, str] = {
    "holds": "the paper holds here",
    "unstated": "the paper holds here, given a step that it does not state",
    "wrong": "the paper is wrong here",
    "transcription": "our copy of the paper is wrong here",
    "conditional": "the paper's claim holds only under a condition",
    "false": "the paper's claim is false",
    "uncheckable": "no run can check this",
}

_PAPERS_ROW = {TEXT: "the paper prints", CLAIM: "the paper implies"}

_TERMS = {
    "Example 1": "In Example 1, John leaves at t1 and arrives at t2, by bus (R1) or car (R2). "
    "Fred leaves at t3 and arrives at t4, by carpool (R3) or car (R4). T0 is 7:00.",
    "Example 2": "In Example 2, Dave, John and Fred leave at t1, t2 and t3, and all arrive at t4.",
    "origin T0": "No point lies before the origin.",
    r"[\[(]-?[\d∞]+ -?[\d∞]+[\])]": "[a b] is a range of distances. A round bracket leaves its "
    "end out.",
    r"\bR[0-9a-z]\d*\b|label": "A label, such as R1, names one disjunct of a constraint: one of "
    "the alternatives that | separates. Labels are numbered in reading order, and R0 always holds.",
    r"element|[\])]\{": "An element, such as [0 5]{R1}, is a range that holds where its labels do.",
    "I-L-Set|forbid": "An I-L-Set is a set of labels that cannot all hold. `forbid` asserts one.",
    "scenario": "A scenario is one choice of a disjunct for each constraint. Elements that give "
    "the same ranges in each scenario agree, whatever labels they leave out.",
    "minimal": "A network is minimal if it gives each pair of points exactly the distances that "
    "solutions take.",
    r"context|\bW\d": "A context, such as W1, is a what-if that adds constraints to its parent's. "
    "W0 is the root. An answer in a context leaves out that context's labels.",
    r"\b(one|any)\(": "one(…) says that exactly one of its parts holds, and any(…) at least one.",
    "[⊗⊕]|a ∪ b": "⊗ adds two constraints along a path, ⊕ intersects them, and ∪ unites them.",
    r"\bl\^|l·e": "e is the number of input constraints, and l the most disjuncts in one.",
    r"Allen|\.start": "Between intervals, b is before, m meets, o overlaps, s starts, d during, f "
    "finishes and e equals. An i marks the inverse.",
    r"\be[1-6]\b": "e1 to e6 are numbered expressions in the paper.",
    "[Tt]he figures": "The figures are the paper's algorithm: Figures 2, 3, 5, 14 and 15.",
    "as printed|unmended": '"As printed" is the paper\'s algorithm with only those slips mended '
    "that would stop it from running.",
    "as the examples do it": '"As the examples do it" adds the steps that only the paper\'s '
    "examples show.",
    r"\(reference|z3": '"Reference" is our repaired algorithm, and z3 is an independent solver.',
    "networks: ": "Generated networks are evidence and not proof. Brute force judges them.",
}
"""A glossary. An entry is shown if its regular expression matches the rest of the output."""


def describe(run: SpecRun) -> str:
    """Return the verdict, the reason, each computation, and whether they confirm the verdict."""
    spec = run.spec
    parts = [
        f"{spec.id} ({spec.place}): {_VERDICT_PHRASES[spec.verdict_key]}",
        wrapped(spec.why, _WIDTH),
    ]
    if spec.verdict_key == "transcription":
        parts.append("The slip is probably the transcriber's and not the author's.")
    if spec.echo_of:
        parts.append(f"The cause is that of {spec.echo_of}, and the two are counted as one.")
    parts += filter(None, _paragraphs(run))
    if spec.repair:
        parts.append(wrapped(f"Repair: {spec.repair}", _WIDTH))
    body = "\n\n".join(parts)
    return "\n\n".join(filter(None, [body, _terms_in(body), wrapped(_conclusion(run), _WIDTH)]))


def _conclusion(run: SpecRun) -> str:
    if run.status == "not run":
        return "Nothing was run."
    if run.passed:
        return f"These runs confirm the verdict: {_VERDICT_PHRASES[run.spec.verdict_key]}."
    if run.undecided:
        return "A run could not be finished, so the verdict is neither confirmed nor refuted."
    return "FAILED: these runs do not bear the verdict out. That is a fault of ltcn-ref."


def _terms_in(text: str) -> str:
    text = " ".join(text.split())
    needed = [meaning for pattern, meaning in _TERMS.items() if re.search(pattern, text)]
    lines = (wrapped(one, _WIDTH, first="  ", later="    ") for one in needed)
    return "\n".join(["Terms", *lines]) if needed else ""


def _paragraphs(run: SpecRun) -> Iterator[str]:
    """Yield a paragraph, perhaps empty, for each remark, new input and computation."""
    inputs, heading, lines = "", "", list[str]()
    results = iter(run.results)
    for check in run.spec.body:
        if isinstance(check, str):
            yield "\n".join(lines)
            yield wrapped(check, _WIDTH)
            lines = []
            continue
        computation, result = check.computation, next(results)
        is_new = computation.inputs not in ("", inputs)
        quotes_the_paper = check.papers is not None and check.source != METHOD
        if is_new or computation.what != heading or (quotes_the_paper and not computation.samples):
            yield "\n".join(lines)
            lines = []
        if is_new:
            yield _given(computation.inputs, inputs)
            inputs = computation.inputs
        if not lines:
            heading = computation.what
            lines += [wrapped(line, _WIDTH, later="  ") for line in heading.split("\n")]
        lines += _tallies(result) if computation.samples else _values(result)
        lines += _failure_rows(result)
    yield "\n".join(lines)


def _given(inputs: str, earlier: str) -> str:
    if earlier and inputs.startswith(earlier + "\n"):
        return "Given the same, and then\n" + indent(inputs.removeprefix(earlier + "\n"), "  ")
    return "Given\n" + indent(inputs, "  ")


def _values(result: CheckRun) -> Iterator[str]:
    """Yield the paper's value, and then the computed ones. Routes that agree share a row."""
    check = result.check
    if check.papers is not None and check.source != METHOD:
        yield _row(_PAPERS_ROW[check.source], check.papers)
    if check.is_refutation and check.source == TEXT and check.right not in result.computed.values():
        yield _row("it should be", check.right)
    routes: dict[tuple[bool, str], list[str]] = {}
    for route, value in result.computed.items():
        routes.setdefault((route in TRUTH, value), []).append(route)
    previous = ""
    for (_, value), names in routes.items():
        heading = _heading(names, is_by_z3="z3" in result.computed)
        is_same = heading == previous and result.passed
        yield _row("which is also" if is_same else heading, value, f"({'; '.join(names)})")
        previous = heading


def _heading(routes: list[str], *, is_by_z3: bool) -> str:
    """Return the heading of the row that shows the value of these routes."""
    if routes[0] in TRUTH:
        return "the truth" if is_by_z3 else "we compute"
    return "once repaired" if set(routes) <= set(WITH_A_REPAIR) else "the paper's method"


def _row(heading: str, value: str, source: str = "") -> str:
    """Return a row of a heading, a value, and the routes that gave it."""
    margin = " " * 22
    row = wrapped(value, _WIDTH, first=f"  {heading}".ljust(len(margin)), later=margin)
    if not source:
        return row
    if len(row.rpartition("\n")[2]) + 3 + len(source) <= _WIDTH:
        return f"{row}   {source}"
    return f"{row}\n{wrapped(source, _WIDTH, first=margin, later=margin)}"


def _tallies(result: CheckRun) -> Iterator[str]:
    """Yield a row for each sample of random networks: how often the claim held on it."""
    for sample in result.check.computation.samples:
        if tally := result.computed.get(sample.name):
            yield f"  {tally} of {sample.size} networks: {sample.name} (section {sample.section})"


def _failure_rows(result: CheckRun) -> Iterator[str]:
    if result.undecided:
        yield _row("undecided", result.undecided)
    elif not result.passed:
        yield _row("FAILED: we expected", result.check.right)

"""Generating `docs/errata.md` from the specs. Run it with `python -m ltcn_examples.errata`."""

import sys
from collections import Counter
from collections.abc import Iterator

from ltcn_examples.spec import METHOD, TEXT, Spec, Verdict
from ltcn_examples.specs import SPECS
from ltcn_examples.wrapping import wrapped

_WIDTH = 100

FAULTS = {
    "theorem-8": "The I-L-Sets are not complete",
    "theorem-7": "With asserted I-L-Sets, the same cause leaves impossible distances",
    "theorem-10": "Labels alone do not show that constraints hold together",
    "query-rule": "The rule for hypothetical queries infers too much",
    "theorem-12": "A context keeps values that it has ruled out",
    "get-upward-stops": "A valid input in a context is rejected",
}
"""The faults that make a faithful implementation give wrong answers, each with its heading."""

_OPENING = """\
# Errata

<!-- Written by `make docs` from the specs. Edit those, not this page. -->

This page is about F. Barber, "Reasoning on Interval and Point-based Disjunctive Metric Constraints
in Temporal Contexts", JAIR 12 (2000) 35-86. The paper's central result stands: for disjunctive
metric constraints, its algorithm gave the right verdict and the minimal network on every network
that we tried. These faults matter to someone who implements it, and the reference repairs each:
"""

_METHOD = """\
We worked from a transcription without the drawings, and compared no second copy, so any slip may
be the transcriber's. The verdicts are model-labelled, and the author has not seen them. Each rests
on a computation that `ltcn paper ID` runs and [shows](paper.md#reading-an-item). The paper's terms,
such as I-L-Set, are [taught on an example](concepts.md).
"""

_FAULTS = """\
## Faults that change results

Each counterexample is run on [the paper's own algorithm](paper.md#the-algorithm-as-printed), both
to the letter and with the steps that only its examples show. To show that the causes differ, each
is also run with `theorem-8` and `get-upward-stops` repaired, unless that is its own fault."""

_THEOREMS = """\
A theorem that *holds* was not proved by us: it was [tried on generated
networks](paper.md#how-a-theorem-is-tried) of every kind that the paper applies it to, and never
failed. For the others, the third column covers the part that does hold, and any condition is one
that we state. The laws state each theorem, repaired if need be, and `ltcn verify` tries them on the
reference.
"""

_TABLES: tuple[tuple[Verdict, str, str], ...] = (
    (
        "wrong",
        "Slips",
        "A reader can correct these from the text around them, or they change little.",
    ),
    ("conditional", "Conditions", "These hold where they are stated, but not in all that follows."),
    ("unstated", "Unstated steps", "These are not errors. An implementer has to supply the step."),
    (
        "transcription",
        "Probably the transcription",
        "Each is a character or a word that the paper itself has right elsewhere. They are not "
        "counted.",
    ),
)

_CLOSING = """\
Four more of that kind change no value, so they have no spec. The third loop of Figure 15 tests
lc_lj, where its body and Figure 5 have lc_li. Section 7.1 names a context W22 for W12, and section
7.2 cites e3 as e2. Section 7.3 has one label set three times, where it unites three different ones.

## Not checkable

We did not have the drawings: Figures 1, 4, 6 to 13, 16 and 17, and the third column of Table 4.
The networks in them are rebuilt from the text. The bounds on cost in sections 4.5, 5.1 and 7.4 are
asymptotic, and we checked only the counts of section 4.5 and Theorem 13 that they rest on."""


def summary() -> str:
    """Return two sentences that count the paper's errors, with each cause counted once."""
    causes = [spec for spec in SPECS.values() if spec.echo_of is None]
    faults = sum(spec.id in FAULTS for spec in causes)
    lesser = sum(spec.is_counted for spec in causes) - faults
    verdicts = Counter(spec.verdict_key for spec in causes)
    return (
        f"With each cause counted once, the paper has {faults} faults that change results and "
        f"{lesser} lesser errors. Not counted as errors are {verdicts['conditional']} claims that "
        f"need a condition, {verdicts['unstated']} unstated steps, and {verdicts['transcription']} "
        "items that are probably our transcription's."
    )


def page() -> str:
    """Return the whole page as Markdown."""
    lines = [_OPENING]
    lines += [f"- [{title}](#{name}) ({_citation(SPECS[name])})" for name, title in FAULTS.items()]
    lines += ["", wrapped(summary(), _WIDTH), "", _METHOD, _FAULTS]
    for name, title in FAULTS.items():
        lines += _fault(SPECS[name], title)
    lines += _theorems()
    for verdict, heading, introduction in _TABLES:
        lines += ["", f"## {heading}", "", wrapped(introduction, _WIDTH), ""]
        lines += ["| id | place | what to know |", "|---|---|---|"]
        lines += [
            f"| `{spec.id}` | {spec.place} | {spec.why}{_misprint(spec)}{_same_cause(spec)} |"
            for spec in SPECS.values()
            if spec.verdict_key == verdict and not (spec.echo_of or spec.laws or spec.id in FAULTS)
        ]
    lines += ["", _CLOSING]
    for spec in SPECS.values():
        if spec.verdict_key == "uncheckable":
            lines += ["", wrapped(f"`{spec.id}` ({_citation(spec)}). {spec.why}", _WIDTH)]
    return "\n".join([*lines, ""])


def _fault(spec: Spec, title: str) -> Iterator[str]:
    yield from ("", f"### {spec.id}", "")
    yield wrapped(f"**{title}** ({_citation(spec)}). {spec.why}{_same_cause(spec)}", _WIDTH)
    yield from ("", "```text", *_counterexample(spec), "```", "")
    yield wrapped(f"**Repair.** {spec.repair}", _WIDTH)


def _theorems() -> Iterator[str]:
    theorems = [spec for spec in SPECS.values() if spec.laws]
    yield from ("", "## The theorems", "", _THEOREMS)
    yield from ("| theorem | status | tried on | laws |", "|---|---|---|---|")
    for spec in theorems:
        laws = ", ".join(f"`{name}`" for name in spec.laws)
        yield f"| {spec.place} | {spec.verdict} | {spec.tried_on} | {laws} |"
    for spec in theorems:
        if spec.verdict_key != "holds" and spec.id not in FAULTS:
            yield from (
                "",
                wrapped(f"**{spec.place}** (`{spec.id}`). {spec.why}{_same_cause(spec)}", _WIDTH),
            )


def _citation(spec: Spec) -> str:
    return f"section {spec.place}" if spec.place[0].isdigit() else spec.place


def _same_cause(spec: Spec) -> str:
    echoes = [f"`{other.id}`" for other in SPECS.values() if other.echo_of == spec.id]
    return f" The same cause shows in {', '.join(echoes)}." if echoes else ""


def _counterexample(spec: Spec) -> Iterator[str]:
    """Yield the lines of the first problem on which the paper's method gives a wrong value."""
    check = next(check for check in spec.checks if check.source == METHOD)
    yield from (check.computation.inputs, "", check.computation.what)
    yield from (f"  the paper's method  {check.papers}", f"  the truth           {check.right}")


def _misprint(spec: Spec) -> str:
    """Return a sentence with the first value that the text prints wrongly, if there is one."""
    for check in spec.checks:
        if check.is_refutation and check.source == TEXT and spec.verdict_key == "wrong":
            return f" The text has `{check.papers}`; right is `{check.right}`."
    return ""


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())

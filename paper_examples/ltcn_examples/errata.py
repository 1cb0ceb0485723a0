"""The text of `docs/errata.md`: `python -m ltcn_examples.errata`."""

import sys
from collections.abc import Iterator
from textwrap import fill

from ltcn_examples.spec import TEXT, Spec, Verdict
from ltcn_examples.specs import SPECS

_WIDTH = 100

MATTER = {
    "theorem-8": "The I-L-Sets are not complete",
    "theorem-7": "With asserted I-L-Sets, the network is not minimal",
    "theorem-10": "Labels alone do not show that constraints hold together",
    "query-rule": "The rule for hypothetical queries infers too much",
    "theorem-12": "A context keeps values that it has ruled out",
    "fig14-test-sets": "An assertion in a context narrows its ancestors",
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
on a computation that `ltcn paper ID` runs and shows. *As printed* means [the paper's own
algorithm](paper.md#the-algorithm-as-printed), and the [manual](paper.md#reading-an-item) says how
to read the rows. The paper's terms, such as I-L-Set, are [taught on an example](concepts.md).
"""

_THEOREMS = """\
A theorem that *holds* was not proved by us: it was tried as the third column says, and never
failed. For the others, that column covers the part that does hold, and any condition is one that
we state. One that assumes complete I-L-Sets is tried on the reference, since only that has them.
The laws state each theorem, repaired if need be, and `ltcn verify` tries them on the reference.
"""

_TABLES: tuple[tuple[Verdict, str, str], ...] = (
    ("wrong", "Slips", "A reader can mend these from the text around them, or they change little."),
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

## Not checked

We did not have the drawings: Figures 1, 4, 6 to 13, 16 and 17, and the third column of Table 4.
The networks in them are rebuilt from the text. The bounds on cost in sections 4.5, 5.1 and 7.4 are
asymptotic, and we checked only the counts that they rest on.
"""


def summary() -> str:
    """How many errors there are, with each cause counted once."""
    lesser = [spec for spec in SPECS.values() if spec.is_counted and spec.id not in MATTER]
    transcribed = [spec for spec in SPECS.values() if spec.verdict_key == "transcription"]
    return (
        f"The paper has {len(MATTER)} faults that change results and {len(lesser)} lesser errors, "
        f"each counted once however often it recurs. Another {len(transcribed)} items are probably "
        "our transcription's, and are not counted."
    )


def page() -> str:
    """The whole page."""
    lines = [_OPENING]
    lines += [f"- [{title}](#{name}) ({_place(SPECS[name])})" for name, title in MATTER.items()]
    lines += ["", fill(summary(), _WIDTH), "", _METHOD, "## Faults that change results"]
    for name, title in MATTER.items():
        lines += _fault(SPECS[name], title)
    lines += _theorems()
    for verdict, heading, introduction in _TABLES:
        lines += ["", f"## {heading}", "", fill(introduction, _WIDTH), ""]
        lines += ["| id | place | what to know |", "|---|---|---|"]
        lines += [
            f"| `{spec.id}` | {spec.place} | {spec.why}{_values(spec)}{_echoes(spec)} |"
            for spec in SPECS.values()
            if spec.verdict_key == verdict and not (spec.echo_of or spec.laws or spec.id in MATTER)
        ]
    return "\n".join([*lines, "", _CLOSING])


def _fault(spec: Spec, title: str) -> Iterator[str]:
    yield from ("", f"### {spec.id}", "")
    yield fill(f"**{title}** ({_place(spec)}). {spec.why}{_echoes(spec)}", _WIDTH)
    yield from ("", "```text", *_witness(spec), "```", "")
    yield fill(f"**Repair.** {spec.repair}", _WIDTH)


def _theorems() -> Iterator[str]:
    theorems = [spec for spec in SPECS.values() if spec.laws]
    yield from ("", "## The theorems", "", _THEOREMS)
    yield from ("| theorem | status | tried on | laws |", "|---|---|---|---|")
    for spec in theorems:
        laws = ", ".join(f"`{name}`" for name in spec.laws)
        yield f"| {spec.place} | {spec.verdict} | {spec.tried_on} | {laws} |"
    for spec in theorems:
        if spec.verdict_key != "holds" and spec.id not in MATTER:
            yield from (
                "",
                fill(f"**{spec.place}** (`{spec.id}`). {spec.why}{_echoes(spec)}", _WIDTH),
            )


def _place(spec: Spec) -> str:
    return f"section {spec.place}" if spec.place[0].isdigit() else spec.place


def _echoes(spec: Spec) -> str:
    echoes = [f"`{other.id}`" for other in SPECS.values() if other.echo_of == spec.id]
    return f" The same cause shows in {', '.join(echoes)}." if echoes else ""


def _witness(spec: Spec) -> Iterator[str]:
    """The first value that is refuted, after its inputs."""
    probe, right, papers, source = next(check for check in spec.checks if check.is_refutation)
    yield from (probe.inputs, "", probe.what)
    yield from (f"  {source}  {papers}", f"  {'right':<{len(source)}}  {right}")


def _values(spec: Spec) -> str:
    """The first value that the text prints wrongly, if it prints one."""
    for check in spec.checks:
        if check.is_refutation and check.source == TEXT and spec.verdict_key == "wrong":
            return f" The text has `{check.papers}`; right is `{check.right}`."
    return ""


if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())

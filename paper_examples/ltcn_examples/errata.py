"""The text of `docs/errata.md`: `python -m ltcn_examples.errata`."""

import sys
from collections.abc import Iterator
from textwrap import fill

from ltcn_examples.spec import Check, Spec
from ltcn_examples.specs import SPECS

_OPENING = """\
# Errata

<!-- Written by `make docs` from the specs. Edit those, not this page. -->

These are the places where F. Barber, "Reasoning on Interval and Point-based Disjunctive Metric
Constraints in Temporal Contexts", JAIR 12 (2000) 35-86, does not hold as the text reads. We
worked from a transcription without the drawings, so a slip may be the transcriber's. The paper's
central idea is sound: labels make the closure of a disjunctive network exact, and with the
repairs below all of it works.

The verdicts are model-labelled. Each is borne out by a computation that you can run:
`ltcn paper ID` shows its inputs and every route. "As printed" below is the paper's own
algorithm, with only the slips mended that stop it from running.
"""


def page() -> str:
    """The whole page."""
    faults = [spec for spec in SPECS.values() if spec.verdict_key != "holds"]
    theorems = [spec for spec in SPECS.values() if spec.laws]
    grave = sorted((spec for spec in faults if spec.repair), key=lambda spec: not spec.laws)
    lines = [_OPENING, "## The theorems", "", "| theorem | status | laws |", "|---|---|---|"]
    lines += [
        f"| {s.place} | {s.verdict} | {', '.join(f'`{n}`' for n in s.laws)} |" for s in theorems
    ]
    lines += ["", "## Faults that change results"]
    for spec in grave:
        lines += ["", f"### {spec.id} ({spec.place})", "", fill(spec.why, 100), "", "```text"]
        lines += [*_witness(spec), "```", "", fill(f"**Repair.** {spec.repair}", 100)]
    for heading, verdict in (("Misprints and slips", "wrong"), ("Unstated steps", "unstated")):
        lines += ["", f"## {heading}", "", "| id | place | what is amiss |", "|---|---|---|"]
        chosen = (spec for spec in faults if spec.verdict_key == verdict and not spec.repair)
        lines += [f"| `{s.id}` | {s.place} | {s.why}{_values(s)} |" for s in chosen]
    return "\n".join([*lines, "", _CLOSING])


def _is_refuted(check: Check) -> bool:
    return check.printed not in (None, check.right)


def _witness(spec: Spec) -> Iterator[str]:
    shown = ""
    for check in spec.checks:
        probe = check.probe
        if probe.inputs and (_is_refuted(check) or not set(probe.routes) & {"z3"}):
            if probe.inputs != shown:
                yield from [""] * bool(shown) + (shown := probe.inputs).split("\n") + [""]
            if _is_refuted(check):
                yield from (
                    probe.what,
                    f"  by the text  {check.printed}",
                    f"  right        {check.right}",
                )
            else:
                yield from (
                    probe.what,
                    f"  {next(reversed(list(probe.routes))):<11}  {check.right}",
                )


def _values(spec: Spec) -> str:
    """The first value that is refuted, if it speaks for itself."""
    first = next(filter(_is_refuted, spec.checks), None)
    if (
        first is None
        or "[" not in first.right + str(first.printed)
        or not first.probe.routes.keys() >= {"z3"}
    ):
        return ""
    return f" The text has `{first.printed}`; right is `{first.right}`."


_CLOSING = """\
## Found by reading alone

These have no run, because they change no value.

- The third loop of Figure 15 tests lc_lj, where its body and Figure 5 have lc_li.
- Section 7.1 names a context W22 for W12, section 7.2 cites e3 as e2, and section 7.3 repeats
  one label set three times where it unites three different ones.

## Not checked

We did not have the drawings: Figures 1, 4, 6 to 13, 16 and 17, and the third column of Table 4.
The networks in them are rebuilt from the text. The bounds on cost in sections 4.5, 5.1 and 7.4 are
asymptotic, and those that rest on `count-stored` are in doubt.
"""

if __name__ == "__main__":
    sys.stdout.buffer.write(page().encode())

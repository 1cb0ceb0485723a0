"""What a spec is, and how one is run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from textwrap import fill, indent
from typing import Literal, NamedTuple

from ltcn_properties.laws.verification import reason_for
from ltcn_ref.formats.json.values import Json

Verdict = Literal["holds", "unstated", "wrong", "transcription", "conditional", "false"]

VERDICTS: dict[Verdict, str] = {
    "holds": "holds",
    "unstated": "holds only with an unstated step",
    "wrong": "wrong",
    "transcription": "probably the transcription",
    "conditional": "holds under a stated condition",
    "false": "false",
}

TEXT = "the text"
"""The heading of a value that the text prints, and of nothing else."""
CLAIM = "its claim"
"""The heading of a value that we worked out from what the text says."""
METHOD = "its method"
"""The heading of a value that one of the paper's algorithms or rules gives when it is run."""

_WIDTH = 96


@dataclass(frozen=True)
class Probe:
    """Something to compute, in one or more independent ways."""

    what: str
    routes: Mapping[str, Callable[[], str]]
    """Each way by its name, such as "reference" or "z3"."""
    meaning: Callable[[str], object] = str
    """Two texts agree if their meanings are equal."""
    inputs: str = ""
    sample: str = ""
    """If it tries a claim on generated cases: on which algorithm, and on how many."""


class Check(NamedTuple):
    """What every way of computing must give, and what the paper has, if it has anything."""

    probe: Probe
    right: str
    papers: str | None = None
    source: str = TEXT
    """Where the paper's value comes from: `TEXT`, `CLAIM` or `METHOD`."""

    @property
    def is_refutation(self) -> bool:
        """Whether the paper's value is meant to differ from the right one."""
        return self.papers not in (None, self.right)


def holds(probe: Probe, printed: str) -> Check:
    """A value that the text prints must be confirmed."""
    return Check(probe, printed, printed)


def wrong(probe: Probe, *, printed: str, right: str) -> Check:
    """A value that the text prints must be refuted, and the right one confirmed."""
    return Check(probe, right, printed)


def confirms(probe: Probe, claimed: str) -> Check:
    """A value that follows from what the text says must be confirmed."""
    return Check(probe, claimed, claimed, CLAIM)


def refutes(probe: Probe, *, claimed: str, right: str) -> Check:
    """A value that follows from what the text says must be refuted, and the right one confirmed."""
    return Check(probe, right, claimed, CLAIM)


def shows(probe: Probe, value: str) -> Check:
    """A value that the text does not give must be confirmed."""
    return Check(probe, value)


def departs(by_method: Probe, truth: Probe, *, gives: str, right: str) -> list[Check]:
    """The paper's algorithm must give one value, and the truth must be another."""
    first = replace(by_method, what=f"{by_method.what}, by the paper's method")
    return [shows(first, gives), Check(truth, right, gives, METHOD)]


class Result(NamedTuple):
    """A check, and what each way of computing gave."""

    check: Check
    computed: dict[str, str]
    passed: bool
    undecided: str | None = None
    """Why it could not be computed. That is no finding, about the paper or the reference."""

    def lines(self) -> list[str]:
        """The values, with ways that agree to the letter on one line."""
        probe, right, papers, source = self.check
        if papers is None:
            rows = [("expected", right)]
        elif papers == right:
            rows = [(source, papers)]
        else:
            rows = [(source, papers), ("right", right)]
        for text in dict.fromkeys(self.computed.values()):
            rows.append((", ".join(r for r, given in self.computed.items() if given == text), text))
        heading = probe.what
        if self.undecided:
            rows.append(("undecided", self.undecided))
        elif not self.passed:
            heading += "  FAILED"
        width = max(len(name) for name, _ in rows)
        return [heading, *(f"  {name:<{width}}  {text}" for name, text in rows)]

    def to_json(self) -> Json:
        """`printed` is only ever a value that the text prints. Any other is `claimed`."""
        probe, right, papers, source = self.check
        return {
            "what": probe.what,
            "printed": papers if source == TEXT else None,
            "claimed": None if source == TEXT else papers,
            "right": right,
            "computed": self.computed,
            "passed": self.passed,
        }


@dataclass(frozen=True)
class Spec:
    """One item of the paper."""

    id: str
    place: str
    verdict_key: Verdict
    why: str
    checks: list[Check]
    repair: str = ""
    """What to do about a fault that changes results. A misprint needs none."""
    laws: tuple[str, ...] = ()
    """The laws that state a theorem, or its repaired form."""
    echo_of: str | None = field(default=None, kw_only=True)
    """The item with the same cause. The two are counted once."""
    section: str = field(default="", kw_only=True)

    @property
    def verdict(self) -> str:
        """How the text fares, in words."""
        return VERDICTS[self.verdict_key]

    @property
    def is_counted(self) -> bool:
        """Whether it is an error of the paper's own that no other item stands for."""
        return self.verdict_key in ("wrong", "conditional", "false") and self.echo_of is None

    @property
    def tried_on(self) -> str:
        """For a general claim: on which algorithm it was tried, and on how many cases."""
        return "; ".join(dict.fromkeys(filter(None, (check.probe.sample for check in self.checks))))

    def run(self) -> "Outcome":
        """Compute every check in every way."""
        return Outcome(self, [_run(check) for check in self.checks])


def _run(check: Check) -> Result:
    meaning = check.probe.meaning
    try:
        computed = {name: compute() for name, compute in check.probe.routes.items()}
        right = meaning(check.right)
        passed = all(meaning(text) == right for text in computed.values())
        if check.papers is not None and check.is_refutation:
            passed = passed and meaning(check.papers) != right
    except Exception as error:
        return Result(check, {}, False, reason_for(error))
    return Result(check, computed, passed)


class Outcome(NamedTuple):
    """A spec, and the result of each of its checks."""

    spec: Spec
    results: list[Result]

    @property
    def passed(self) -> bool:
        """Whether the computations bear out the spec's verdict."""
        is_refuted = any(check.is_refutation for check in self.spec.checks)
        is_said_to_fail = self.spec.verdict_key not in ("holds", "unstated")
        is_computed = bool(self.results) and all(result.passed for result in self.results)
        return is_computed and is_refuted == is_said_to_fail

    @property
    def undecided(self) -> str | None:
        """Why a check could not be computed, unless another has failed outright."""
        reasons = [result.undecided for result in self.results if not result.passed]
        return reasons[0] if reasons and all(reasons) else None

    @property
    def status(self) -> str:
        """How our own check went, in a word."""
        if self.passed:
            return "passed"
        return "undecided" if self.undecided else "FAILED"

    def workings(self) -> str:
        """Each check, after its inputs if they are new."""
        blocks, shown = [], ""
        for result in self.results:
            inputs = result.check.probe.inputs
            if inputs and inputs != shown:
                blocks.append("Given\n" + indent(inputs, "  "))
                shown = inputs
            blocks.append("\n".join(result.lines()))
        return "\n".join(blocks)

    def __str__(self) -> str:
        spec = self.spec
        parts = [f"{spec.id} ({spec.place}): {spec.verdict}", fill(spec.why, _WIDTH)]
        if spec.echo_of:
            parts.append(f"It has the same cause as {spec.echo_of}, and is counted with that.")
        parts.append(self.workings())
        if spec.repair:
            parts.append(fill(f"Repair: {spec.repair}", _WIDTH))
        parts.append("Our check is undecided." if self.undecided else f"Our check {self.status}.")
        return "\n\n".join(parts)

    def to_json(self) -> Json:
        """One line of `ltcn paper --json`."""
        spec = self.spec
        return {
            "id": spec.id,
            "verdict": spec.verdict,
            "passed": self.passed,
            "undecided": self.undecided,
            "place": spec.place,
            "why": spec.why,
            "echo_of": spec.echo_of,
            "counted": spec.is_counted,
            "tried_on": spec.tried_on or None,
            "laws": list(spec.laws),
            "checks": [result.to_json() for result in self.results],
        }

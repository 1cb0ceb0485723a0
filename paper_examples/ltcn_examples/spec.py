"""What a spec is, and how one is run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from ltcn_examples.routes import TRUTH
from ltcn_examples.trials.samples import Sample
from ltcn_properties.claims import reason_for
from ltcn_ref.formats.json.values import Json

Verdict = Literal[
    "holds", "unstated", "wrong", "transcription", "conditional", "false", "uncheckable"
]

VERDICTS: dict[Verdict, str] = {
    "holds": "holds",
    "unstated": "holds only with an unstated step",
    "wrong": "wrong",
    "transcription": "probably the transcription",
    "conditional": "holds under a stated condition",
    "false": "false",
    "uncheckable": "not checkable",
}

TEXT = "the text"
"""The source of a value that the text prints, and of nothing else."""
CLAIM = "its claim"
"""The source of a value that we worked out from what the text says."""
METHOD = "its method"
"""The source of a value that one of the paper's algorithms or rules gives when it is run."""


@dataclass(frozen=True)
class Probe:
    """Something to compute, in one or more independent ways."""

    what: str
    routes: Mapping[str, Callable[[], str]]
    """Each way by its name, such as "reference" or "z3"."""
    meaning: Callable[[str], object] = str
    """Two texts agree if their meanings are equal."""
    inputs: str = ""
    samples: tuple[Sample, ...] = ()
    """The generated networks that it tries a claim on, if it does. Each is a route."""

    def by(self, *routes: str) -> "Probe":
        """The same, computed in just these of its ways."""
        return replace(self, routes={name: self.routes[name] for name in routes})


class Check(NamedTuple):
    """What every way of computing must give, and what the paper has, if it has anything."""

    probe: Probe
    right: str
    papers: str | None = None
    source: str = TEXT
    """Where the paper's value comes from: `TEXT`, `CLAIM` or `METHOD`."""
    remark: str = ""
    """Tells the reader why this check, and those after it, are here."""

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


def departs(probe: Probe, *, gives: str, right: str) -> list[Check]:
    """Each version of the paper's algorithm must give one value, and the truth must be another."""
    method = probe.by(*(name for name in probe.routes if name not in TRUTH))
    return [shows(method, gives), Check(probe.by(*TRUTH), right, gives, METHOD)]


def remarked(remark: str, first: Check, *others: Check) -> list[Check]:
    """Some checks, with a sentence that leads the reader to them."""
    return [first._replace(remark=remark), *others]


class CheckRun(NamedTuple):
    """A check, and what each way of computing gave."""

    check: Check
    computed: dict[str, str]
    passed: bool
    undecided: str | None = None
    """Why it could not be computed. That is no finding, about the paper or the reference."""

    def to_json(self) -> Json:
        """`printed` is the paper's value. It is `claimed` too if the text does not print it."""
        probe, right, papers, source, _ = self.check
        return {
            "what": probe.what,
            "printed": papers,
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
        return self.verdict_key in ("wrong", "false") and self.echo_of is None

    @property
    def tried_on(self) -> str:
        """For a general claim: the generated networks on which it, or a part of it, holds."""
        holding = (check for check in self.checks if not check.is_refutation)
        samples = {sample for check in holding for sample in check.probe.samples}
        if not samples:
            return ""
        *others, last = map(str, sorted({sample.section for sample in samples}))
        sections = f"sections {', '.join(others)} and {last}" if others else f"section {last}"
        sizes = {sample.draw: sample.size for sample in samples}
        return f"{sum(sizes.values()):,} networks of {sections}"

    def run(self) -> "SpecRun":
        """Compute every check in every way."""
        return SpecRun(self, [_run(check) for check in self.checks])


def _run(check: Check) -> CheckRun:
    meaning = check.probe.meaning
    try:
        computed = {name: compute() for name, compute in check.probe.routes.items()}
        right = meaning(check.right)
        passed = bool(computed) and all(meaning(text) == right for text in computed.values())
        if check.papers is not None and check.is_refutation:
            passed = passed and meaning(check.papers) != right
    except Exception as error:
        return CheckRun(check, {}, False, reason_for(error))
    return CheckRun(check, computed, passed)


class SpecRun(NamedTuple):
    """A spec, and the result of each of its checks."""

    spec: Spec
    results: list[CheckRun]

    @property
    def passed(self) -> bool:
        """Whether the computations bear out the spec's verdict. "Not checkable" needs none."""
        if self.spec.verdict_key == "uncheckable":
            return not self.results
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
        """How our own runs went, in a word or two."""
        if self.passed:
            return "confirmed" if self.results else "not run"
        return "undecided" if self.undecided else "FAILED"

    def to_json(self) -> Json:
        """One line of `ltcn paper --json`."""
        spec = self.spec
        return {
            "id": spec.id,
            "verdict": spec.verdict,
            "passed": self.passed,
            "checked": bool(self.results),
            "undecided": self.undecided,
            "place": spec.place,
            "why": spec.why,
            "echo_of": spec.echo_of,
            "counted": spec.is_counted,
            "tried_on": spec.tried_on or None,
            "laws": list(spec.laws),
            "checks": [result.to_json() for result in self.results],
        }

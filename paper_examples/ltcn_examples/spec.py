"""The definition of a spec, and the code that runs one.

A `Spec` is an item of the paper with our verdict on it. Each of its `Check`s pairs a `Computation`
with the right value, and with the paper's value if it has one. Sentences may stand between them.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, NamedTuple

from ltcn_examples.routes import TRUTH
from ltcn_examples.sampling.samples import Sample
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
"""The source of a value that the text prints."""
CLAIM = "its claim"
"""The source of a value that we worked out from what the text says."""
METHOD = "its method"
"""The source of a value that one of the paper's algorithms or rules gives when it is run."""


@dataclass(frozen=True)
class Computation:
    """A value to compute by each of some routes: independent ways, such as the reference and z3."""

    what: str
    compute: Callable[[str], object]
    """Takes the name of a route, and returns the value by that route."""
    routes: tuple[str, ...] = TRUTH
    parse: Callable[[str], object] = str
    """Parses a value from its text. Two values agree if this gives equal results for them."""
    inputs: str = ""
    samples: tuple[Sample, ...] = ()
    """The random networks that it tests a claim on, if it does. Each sample is a route."""

    def by(self, routes: tuple[str, ...]) -> "Computation":
        """Return the same computation with these routes in place of its own."""
        return replace(self, routes=routes)

    def texts(self) -> dict[str, str]:
        """Compute the value by each route, and return it as text."""
        return {route: _as_text(self.compute(route)) for route in self.routes}


def _as_text(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


class Check(NamedTuple):
    """A computation, the value that each of its routes must give, and the paper's value if any."""

    computation: Computation
    right: str
    papers: str | None = None
    source: str = TEXT
    """Where the paper's value comes from: `TEXT`, `CLAIM` or `METHOD`."""

    @property
    def is_refutation(self) -> bool:
        """Whether the paper's value is meant to differ from the right one."""
        return self.papers not in (None, self.right)


def holds(computation: Computation, printed: str) -> Check:
    """Return a check that a value which the text prints is right."""
    return Check(computation, printed, printed)


def wrong(computation: Computation, *, printed: str, right: str) -> Check:
    """Return a check that a value which the text prints is wrong, and that another is right."""
    return Check(computation, right, printed)


def confirms(computation: Computation, claimed: str) -> Check:
    """Return a check that a value which the text implies is right."""
    return Check(computation, claimed, claimed, CLAIM)


def refutes(computation: Computation, *, claimed: str, right: str) -> Check:
    """Return a check that a value which the text implies is wrong, and that another is right."""
    return Check(computation, right, claimed, CLAIM)


def shows(computation: Computation, value: str) -> Check:
    """Return a check of a value that the text neither prints nor implies."""
    return Check(computation, value)


def departs(method: Computation, *, gives: str, right: str) -> list[Check]:
    """Return checks that the paper's algorithm gives one value, and the `TRUTH` routes another."""
    return [shows(method, gives), Check(method.by(TRUTH), right, gives, METHOD)]


class CheckRun(NamedTuple):
    """A check, and the value that each route gave."""

    check: Check
    computed: dict[str, str]
    passed: bool
    undecided: str | None = None
    """Why it could not be computed, if so. That says nothing about the paper or the reference."""

    def to_json(self) -> Json:
        """Return it as JSON. `claimed` repeats the paper's value if the text does not print it."""
        computation, right, papers, source = self.check
        return {
            "what": computation.what,
            "printed": papers,
            "claimed": None if source == TEXT else papers,
            "right": right,
            "computed": self.computed,
            "passed": self.passed,
        }


@dataclass(frozen=True)
class Spec:
    """One item of the paper: our verdict on it, the reason, and the checks that show it."""

    id: str
    place: str
    """Where it is in the paper, such as "4.2" or "Table 1"."""
    verdict_key: Verdict
    why: str
    body: Sequence[Check | str]
    """The checks. A sentence among them introduces those after it in `ltcn paper ID`."""
    repair: str = ""
    """What to do about a fault that changes results. A misprint needs none."""
    laws: tuple[str, ...] = ()
    """The laws that state a theorem, or its repaired form."""
    echo_of: str | None = field(default=None, kw_only=True)
    """The id of another item with the same cause. The two count as one error."""

    @property
    def checks(self) -> list[Check]:
        """The checks, without the sentences between them."""
        return [one for one in self.body if isinstance(one, Check)]

    @property
    def verdict(self) -> str:
        """The verdict in words."""
        return VERDICTS[self.verdict_key]

    @property
    def is_counted(self) -> bool:
        """Whether the errata count it: it is an error, and does not repeat another's cause."""
        return self.verdict_key in ("wrong", "false") and self.echo_of is None

    @property
    def tried_on(self) -> str:
        """A description of the random networks on which its claim, or a part of it, holds."""
        holding = (check for check in self.checks if not check.is_refutation)
        samples = {sample for check in holding for sample in check.computation.samples}
        if not samples:
            return ""
        *others, last = map(str, sorted({sample.section for sample in samples}))
        sections = f"sections {', '.join(others)} and {last}" if others else f"section {last}"
        sizes = {sample.draw: sample.size for sample in samples}
        return f"{sum(sizes.values()):,} networks of {sections}"

    def run(self) -> "SpecRun":
        """Run every check by each of its routes."""
        return SpecRun(self, [_run(check) for check in self.checks])


def _run(check: Check) -> CheckRun:
    parse = check.computation.parse
    try:
        computed = check.computation.texts()
        right = parse(check.right)
        passed = bool(computed) and all(parse(text) == right for text in computed.values())
        if check.papers is not None and check.is_refutation:
            passed = passed and parse(check.papers) != right
    except Exception as error:
        return CheckRun(check, {}, False, reason_for(error))
    return CheckRun(check, computed, passed)


class SpecRun(NamedTuple):
    """A spec, and the result of each of its checks."""

    spec: Spec
    results: list[CheckRun]

    @property
    def passed(self) -> bool:
        """Whether the computations confirm the verdict. "Not checkable" needs none."""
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
        """Return its line of `ltcn paper --json`."""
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

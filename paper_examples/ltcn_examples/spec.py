"""What a spec is, and how one is run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from textwrap import fill, indent
from typing import Literal, NamedTuple

from ltcn_ref.formats.json_values import Json

Verdict = Literal["holds", "unstated", "wrong", "conditional", "false"]

VERDICTS: dict[Verdict, str] = {
    "holds": "holds",
    "unstated": "holds only with an unstated step",
    "wrong": "wrong",
    "conditional": "holds under a stated condition",
    "false": "false",
}


@dataclass(frozen=True)
class Probe:
    """Something to compute, by one or more independent routes."""

    what: str
    routes: Mapping[str, Callable[[], str]]
    meaning: Callable[[str], object] = str
    """Two texts agree if their meanings are equal."""
    inputs: str = ""


class Check(NamedTuple):
    """What every route must give, and what the text gives, if it gives anything."""

    probe: Probe
    right: str
    printed: str | None


def holds(probe: Probe, printed: str) -> Check:
    """The printed value must be confirmed."""
    return Check(probe, printed, printed)


def wrong(probe: Probe, *, printed: str, right: str) -> Check:
    """The printed value must be refuted, and the right one confirmed."""
    return Check(probe, right, printed)


def shows(probe: Probe, value: str) -> Check:
    """A value that the text does not give must be confirmed."""
    return Check(probe, value, None)


class Result(NamedTuple):
    """A check, and what each route gave."""

    check: Check
    computed: dict[str, str]
    passed: bool

    def lines(self) -> list[str]:
        """The values, with routes that agree to the letter on one line."""
        probe, right, printed = self.check
        rows = [] if printed is None else [("the text", printed)]
        rows += [] if right == printed else [("expected" if printed is None else "right", right)]
        for text in dict.fromkeys(self.computed.values()):
            rows.append((", ".join(r for r, given in self.computed.items() if given == text), text))
        width = max(len(name) for name, _ in rows)
        verdict = "" if self.passed else "  FAILED"
        return [probe.what + verdict, *(f"  {name:<{width}}  {text}" for name, text in rows)]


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
    section: str = field(default="", kw_only=True)

    @property
    def verdict(self) -> str:
        """How the text fares, in words."""
        return VERDICTS[self.verdict_key]

    def run(self) -> "Outcome":
        """Compute every check by every route."""
        return Outcome(self, [_run(check) for check in self.checks])


def _run(check: Check) -> Result:
    meaning = check.probe.meaning
    computed = {name: route() for name, route in check.probe.routes.items()}
    right = meaning(check.right)
    is_confirmed = all(meaning(text) == right for text in computed.values())
    is_refuted = check.printed in (None, check.right) or meaning(check.printed or "") != right
    return Result(check, computed, is_confirmed and is_refuted)


class Outcome(NamedTuple):
    """A spec, and the result of each of its checks."""

    spec: Spec
    results: list[Result]

    @property
    def passed(self) -> bool:
        """Whether the computations bear out the spec's verdict."""
        refutes = any(check.printed not in (None, check.right) for check in self.spec.checks)
        claims = self.spec.verdict_key in ("wrong", "conditional", "false")
        return bool(self.results) and refutes == claims and all(r.passed for r in self.results)

    def workings(self) -> str:
        """Each check, after its inputs if they are new."""
        blocks, shown = [], ""
        for result in self.results:
            inputs = result.check.probe.inputs
            if inputs and inputs != shown:
                blocks.append("Given\n" + indent(shown := inputs, "  "))
            blocks.append("\n".join(result.lines()))
        return "\n".join(blocks)

    def __str__(self) -> str:
        spec = self.spec
        parts = [f"{spec.id} ({spec.place}): {spec.verdict}", fill(spec.why, 96), self.workings()]
        parts += [fill(f"Repair: {spec.repair}", 96)] * bool(spec.repair)
        return "\n\n".join([*parts, "Our check passed." if self.passed else "Our check FAILED."])

    def to_json(self) -> Json:
        """One line of `ltcn paper --json`."""
        spec = self.spec
        checks = [
            {"what": r.check.probe.what, "printed": r.check.printed, "right": r.check.right}
            | {"computed": r.computed, "passed": r.passed}
            for r in self.results
        ]
        head = {"id": spec.id, "verdict": spec.verdict, "passed": self.passed, "place": spec.place}
        return head | {"why": spec.why, "laws": list(spec.laws), "checks": checks}

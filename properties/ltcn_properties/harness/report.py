"""What a run of the harness found, as text, JSON and JUnit XML."""

import json
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from textwrap import indent
from xml.etree import ElementTree

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.harness.outcomes import Outcome, Result, Sort
from ltcn_ref.formats.json_messages import request_to_json
from ltcn_ref.formats.json_values import Json
from ltcn_ref.model.names import harmless

VERSION = 1


@dataclass(frozen=True)
class Finding:
    """A failure, shrunk."""

    result: Result
    truth: Json | None
    saved: Path | None = None
    replay: str = ""
    known: Path | None = None
    """The known failure that it is taken for."""

    @property
    def title(self) -> str:
        """What went wrong, in a line."""
        result = self.result
        return harmless(f"{result.outcome}{' ' * bool(result.ask)}{result.ask}: {result.summary}")

    def notes(self) -> Json:
        """All but the request, as JSON."""
        result = self.result
        # A reply's decimals are kept as the text that they were.
        reply = json.loads(json.dumps(result.reply, default=str))
        texts = {
            key: str(getattr(result, key))
            for key in ("outcome", "ask", "summary", "evidence", "log")
        }
        return texts | {"reply": reply, "truth": self.truth}

    def __str__(self) -> str:
        notes = self.notes()
        reply = {key: value for key, value in (notes["reply"] or {}).items() if key != "id"}
        sections = {
            "problem": str(self.result.case),
            "reply": _short(reply),
            "truth": _short(self.truth),
            "evidence": self.result.evidence,
            "log": self.result.log,
            "saved": str(self.saved or ""),
            "replay": self.replay,
        }
        shown = (f"  {k:<9}{indent(v, ' ' * 11)[11:]}" for k, v in sections.items() if v.strip())
        return "\n".join([self.title, harmless("\n".join(shown))])


def _short(data: Json | None) -> str:
    text = json.dumps(data, ensure_ascii=False) if data else ""
    return text if len(text) <= 1500 else text[:1500] + " …"


@dataclass
class Counts:
    """How cases turned out. The counts of shards add up."""

    outcomes: Counter[Outcome] = field(default_factory=Counter)
    compared: Counter[str] = field(default_factory=Counter)
    """For each ask, the cases whose answer was compared with the truth."""
    kinds: Counter[str] = field(default_factory=Counter)
    sorts: Counter[Sort] = field(default_factory=Counter)

    def count(self, result: Result) -> None:
        """Take in one case."""
        self.outcomes[result.outcome] += 1
        if result.outcome in (Outcome.PASSED, Outcome.WRONG):
            self.compared.update(result.case.question.asks)
            self.kinds.update(result.case.kinds())
        if result.outcome.is_failure:
            self.sorts[result.sort] += 1

    def add(self, other: "Counts") -> None:
        """Take in other counts."""
        for name, counter in vars(self).items():
            counter.update(getattr(other, name))


@dataclass
class Report:
    """A whole run. `print` it, or `assert report.passed, report`."""

    name: str
    capabilities: Capabilities | None
    """`None` if it never greeted."""
    seed: int
    counts: Counts = field(default_factory=Counts)
    findings: list[Finding] = field(default_factory=list)
    now_passing: list[Path] = field(default_factory=list)
    """Known failures that no longer fail."""
    notes: list[str] = field(default_factory=list)
    mishap: str = ""
    """Why it never greeted."""
    is_interrupted: bool = False

    @property
    def compared(self) -> int:
        """The cases whose answers were compared with the truth."""
        return self.counts.outcomes[Outcome.PASSED] + self.counts.outcomes[Outcome.WRONG]

    @property
    def status(self) -> int:
        """The exit status: 0 if every check held, 1 if one failed, 3 if that is not known."""
        if self.mishap or self.now_passing or any(not f.known for f in self.findings):
            return 1
        is_open = self.is_interrupted or self.counts.outcomes[Outcome.UNDECIDED]
        return 3 if is_open or not self.compared else 0

    @property
    def passed(self) -> bool:
        """Whether cases were compared, and nothing failed that was not known to."""
        return self.status == 0

    def summary(self) -> str:
        """The outcomes, in a line."""
        outcomes = self.counts.outcomes
        counts = ", ".join(f"{outcomes[one]:,} {one}" for one in Outcome if outcomes[one])
        verdict = {0: "PASSED", 1: "FAILED", 3: "UNDECIDED"}[self.status]
        return harmless(f"{verdict} {self.name}: {counts or 'no case ran'} (seed {self.seed})")

    def remarks(self) -> list[str]:
        """What the reader must know besides the new failures."""
        known = (f"known failure {f.known}: {f.title}" for f in self.findings if f.known)
        fixed = (f"{path} now passes: take it off the known failures" for path in self.now_passing)
        return [
            *map(harmless, filter(None, [self.mishap, *dict.fromkeys(known), *fixed, *self.notes]))
        ]

    def __str__(self) -> str:
        new = (str(finding) for finding in self.findings if not finding.known)
        return "\n\n".join([*new, *self.remarks(), self.summary()])

    __repr__ = __str__

    def to_json(self) -> Json:
        """The report for other programs."""
        return {
            "version": VERSION,
            "name": self.name,
            "greeting": self.capabilities and self.capabilities.to_json(),
            "seed": self.seed,
            "status": self.status,
            "outcomes": {str(one): self.counts.outcomes[one] for one in Outcome},
            "compared": dict(self.counts.compared),
            "kinds": dict(self.counts.kinds),
            "failures": [
                {"request": request_to_json(*f.result.case)}
                | f.notes()
                | {"saved": f.saved and str(f.saved), "known": f.known and str(f.known)}
                | {"replay": f.replay}
                for f in self.findings
            ],
            "now_passing": list(map(str, self.now_passing)),
            "remarks": self.remarks(),
        }

    def to_junit(self) -> str:
        """The report as JUnit XML: a test for each ask, and one for each other sort of failure."""
        tests: list[tuple[str, str, str, str]] = []
        for f in self.findings:
            name = f.result.ask or str(f.result.outcome)
            tests.append((name, "skipped" if f.known else "failure", f.title, str(f)))
        for ask in self.capabilities.asks if self.capabilities else ():
            if all(finding.result.ask != ask for finding in self.findings):
                state = "" if self.counts.compared[ask] else "skipped"
                tests.append((ask, state, "no case was compared", ""))
        tests += [(str(p), "failure", "a known failure now passes", "") for p in self.now_passing]
        if self.mishap or self.status == 3:
            tests.append(("run", "error", self.summary(), "\n".join(self.remarks())))

        states = Counter(state for _, state, _, _ in tests)
        totals = {"tests": len(tests), "failures": states["failure"]}
        totals |= {"errors": states["error"], "skipped": states["skipped"]}
        attributes = {key: str(total) for key, total in totals.items()}
        root = ElementTree.Element("testsuites", attributes)
        suite = ElementTree.SubElement(root, "testsuite", attributes, name=harmless(self.name))
        for name, state, message, text in tests:
            test = ElementTree.SubElement(suite, "testcase", classname="ltcn", name=harmless(name))
            if state:
                ElementTree.SubElement(test, state, message=message).text = text
        ElementTree.indent(root)
        return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'

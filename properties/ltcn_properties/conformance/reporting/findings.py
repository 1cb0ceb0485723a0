"""A failure as it is shown: small, and set beside the truth."""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import indent

import ltcn_oracle
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.capabilities.paper_promises import inherited_erratum
from ltcn_properties.conformance.reporting.headlines import Limit, counted, headline, limit_for
from ltcn_properties.conformance.triage.reducing import STOPPED_EARLY
from ltcn_properties.subjects.judging.comparing import TRUTH_SECONDS
from ltcn_properties.subjects.outcomes import Outcome, Result
from ltcn_ref import search
from ltcn_ref.formats.json.syntax import dump_json
from ltcn_ref.formats.json.values import Json
from ltcn_ref.model import LtcnError, budget
from ltcn_ref.model.names import harmless
from ltcn_ref.protocol import answer_to_json, request_to_json

_LONGEST_SHOWN = 1500
_EARLIER_SHOWN = 3
_MOST_LINES = 60
_MARGIN = " " * len("  evidence ")


@dataclass(frozen=True)
class Finding:
    """A failure, shrunk."""

    result: Result
    truth: Json | None
    saved: Path | None = None
    replay: str = ""
    known: Path | None = None
    """The known failure that it is taken for."""
    shortfall: str = ""
    """Why its case may not be the smallest."""
    needs: frozenset[str] = frozenset()
    """The triggers without which it does not fail."""
    accounts_for: int = 1
    """How many of the run's failing cases are put down to its fault."""
    related: tuple["Finding", ...] = ()
    """Other failures that the same fault likely causes."""
    erratum: str = ""
    """Which of the paper's faults gives the same wrong answer."""
    markdown: str = ""
    """A report for the reasoner's own tracker."""

    @property
    def stopped_early(self) -> bool:
        """Whether shrinking ran out of time."""
        return self.shortfall == STOPPED_EARLY

    @property
    def headline(self) -> str:
        """The fault, as the rest of a sentence that starts with the reasoner's name."""
        return harmless(headline(self.result, self.needs))

    @property
    def limit(self) -> Limit | None:
        """What would declare it as a limit, if it is a fault of size."""
        is_least = not self.shortfall or self.result.threshold
        return limit_for(self.result, self.needs) if is_least else None

    @property
    def title(self) -> str:
        """What went wrong, in a line."""
        result = self.result
        what = f"{result.outcome} {result.ask}".strip()
        after = f", after {counted(len(result.earlier), 'earlier requests')}"
        return harmless(f"{what}{after if result.earlier else ''}: {_cut(result.summary)}")

    @property
    def report_path(self) -> Path | None:
        """Where its Markdown is written: beside its case."""
        return self.saved.with_suffix(".md") if self.saved and not self.known else None

    def notes(self) -> Json:
        """All but the requests, as JSON."""
        result = self.result
        keys = ("outcome", "ask", "summary", "difference", "evidence", "log")
        texts = {key: str(getattr(result, key)) for key in keys}
        # Here a reply's decimals become strings, so that no reader rounds them.
        reply = json.loads(dump_json(result.reply, default=str))
        return texts | {"reply": reply, "reply_line": result.line, "truth": self.truth}

    def to_json(self) -> Json:
        """The finding in a report for other programs."""
        paths = {"saved": self.saved, "known": self.known, "report": self.report_path}
        return (
            {"request": request_to_json(*self.result.case)}
            | {"earlier": [request_to_json(*case) for case in self.result.earlier]}
            | self.notes()
            | {key: path and str(path) for key, path in paths.items()}
            | {"replay": self.replay, "stopped_early": self.stopped_early}
            | {"erratum": self.erratum, "markdown": self.markdown}
            | {"shortfall": self.shortfall, "reproduction": self.result.reproduction}
            | {"related": [finding.to_json() for finding in self.related]}
        )

    def __str__(self) -> str:
        result = self.result
        sections = [("earlier", abridged(str(case))) for case in result.earlier[-_EARLIER_SHOWN:]]
        if len(result.earlier) > _EARLIER_SHOWN:
            sections.insert(0, ("earlier", f"{len(result.earlier) - _EARLIER_SHOWN} more, and:"))
        sections += [
            ("problem", abridged(str(result.case))),
            ("differs", result.difference),
            ("reply", _cut(result.line)),
            ("truth", _cut(dump_json(self.truth, ensure_ascii=False)) if self.truth else ""),
            ("evidence", abridged(result.evidence)),
            ("in code", abridged(result.reproduction)),
            ("paper", self.erratum),
            ("log", result.log),
            ("fault", f"It {self.headline}."),
            ("limit", str(self.limit or "")),
            ("count", f"It accounts for {counted(self.accounts_for, 'failures')}."),
            ("note", self.shortfall),
            ("also", "\n".join(one._in_brief() for one in self.related)),
            ("saved", str(self.saved or "")),
            ("report", str(self.report_path or "")),
            ("replay", self.replay),
        ]
        shown = (
            f"  {name:<9}{indent(text, _MARGIN)[len(_MARGIN) :]}"
            for name, text in sections
            if text.strip()
        )
        return "\n".join([self.title, harmless("\n".join(shown))])

    def _in_brief(self) -> str:
        result = self.result
        what = f"{result.outcome} {result.ask}".strip()
        if result.features:
            what += f", with {', '.join(sorted(result.features))}"
        return f"{what}: {self.saved or _cut(result.summary)}"


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + " …"


def abridged(text: str) -> str:
    """A text without the middle of its lines, and the ends of its long ones, if it is long."""
    lines, kept = list(map(_cut, text.split("\n"))), _MOST_LINES // 6
    if len(lines) > _MOST_LINES:
        lines[kept:-kept] = [
            f"… and {len(lines) - 2 * kept:,} more lines, which are in the saved case …"
        ]
    return "\n".join(lines)


def with_truth(result: Result, limits: Capabilities) -> Finding:
    """A failure with z3's answer beside it, and the erratum that it may have come from."""
    finding = Finding(result, None)
    # On a large case, z3 has confirmed only the fault, and the rest is the search's.
    engine = search.answer if result.case.is_large else ltcn_oracle.answer
    try:
        with budget(TRUTH_SECONDS):
            finding = Finding(result, answer_to_json(engine(*result.case)))
            if result.outcome is Outcome.WRONG and not limits.follows_paper:
                erratum = inherited_erratum(result.case, result.ask, is_unsound=result.is_unsound)
                finding = replace(finding, erratum=erratum or "")
    except LtcnError:
        # The failure stands without them.
        pass
    return finding

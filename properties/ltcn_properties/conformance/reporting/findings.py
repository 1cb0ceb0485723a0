"""A failure as it is shown: small, and set beside the truth."""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import indent

import ltcn_oracle
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.capabilities.paper_promises import inherited_erratum
from ltcn_properties.conformance.judging.comparing import TRUTH_SECONDS
from ltcn_properties.conformance.outcomes import Outcome, Result
from ltcn_ref.formats.json.syntax import dump_json
from ltcn_ref.formats.json.values import Json
from ltcn_ref.model import LtcnError, budget
from ltcn_ref.model.names import harmless
from ltcn_ref.protocol import answer_to_json, request_to_json

STOPPED_EARLY = "Shrinking stopped at its time limit, so a smaller case may show this too."
_LONGEST_SHOWN = 1500
_EARLIER_SHOWN = 3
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
    stopped_early: bool = False
    """Shrinking ran out of time."""
    related: tuple["Finding", ...] = ()
    """Other failures that the same fault likely causes."""
    erratum: str = ""
    """Which of the paper's faults gives the same wrong answer."""
    markdown: str = ""
    """A report for the reasoner's own tracker."""

    @property
    def title(self) -> str:
        """What went wrong, in a line."""
        result = self.result
        what = f"{result.outcome} {result.ask}".strip()
        after = ""
        if result.earlier:
            after = f", after {len(result.earlier)} earlier request"
            after += "s" if len(result.earlier) > 1 else ""
        return harmless(f"{what}{after}: {result.summary}")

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
            | {"related": [finding.to_json() for finding in self.related]}
        )

    def __str__(self) -> str:
        result = self.result
        sections = [("earlier", str(case)) for case in result.earlier[-_EARLIER_SHOWN:]]
        if len(result.earlier) > _EARLIER_SHOWN:
            sections.insert(0, ("earlier", f"{len(result.earlier) - _EARLIER_SHOWN} more, and:"))
        sections += [
            ("problem", str(result.case)),
            ("differs", result.difference),
            ("reply", _cut(result.line)),
            ("truth", _cut(dump_json(self.truth, ensure_ascii=False)) if self.truth else ""),
            ("evidence", result.evidence),
            ("paper", self.erratum),
            ("log", result.log),
            ("note", STOPPED_EARLY if self.stopped_early else ""),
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
        if result.needs:
            what += f", with {', '.join(sorted(result.needs))}"
        return f"{what}: {self.saved or result.summary}"


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + " …"


def with_truth(result: Result, limits: Capabilities) -> Finding:
    """A failure with z3's answer beside it, and the erratum that it may have come from."""
    finding = Finding(result, None)
    try:
        with budget(TRUTH_SECONDS):
            finding = Finding(result, answer_to_json(ltcn_oracle.answer(*result.case)))
            if result.outcome is Outcome.WRONG and not limits.follows_paper:
                erratum = inherited_erratum(result.case, result.ask, is_unsound=result.is_unsound)
                finding = replace(finding, erratum=erratum or "")
    except LtcnError:
        # The failure stands without them.
        pass
    return finding

"""A finding: one shrunk failure with the right answer beside it, as text and as JSON."""

import json
from dataclasses import dataclass, replace
from pathlib import Path
from textwrap import indent

import ltcn_oracle
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.capabilities.paper_promises import inherited_erratum
from ltcn_properties.conformance.reporting.headlines import headline
from ltcn_properties.conformance.triage.causes import Limit
from ltcn_properties.conformance.triage.reducing import STOPPED_EARLY
from ltcn_properties.conformance.triage.updates import WrongUpdate
from ltcn_properties.subjects.judging.comparing import TRUTH_SECONDS
from ltcn_properties.subjects.outcomes import Outcome, Result
from ltcn_ref import search
from ltcn_ref.formats.json.values import Json
from ltcn_ref.formats.text.writer import formula_to_text
from ltcn_ref.model import LtcnError, budget
from ltcn_ref.model.digits import counted
from ltcn_ref.model.names import escaped
from ltcn_ref.protocol import answer_to_json, request_to_json

_LONGEST_SHOWN = 1500
_EARLIER_SHOWN = 3
_MOST_LINES = 60
_MARGIN = " " * len("  evidence ")


@dataclass(frozen=True)
class Finding:
    """A shrunk failure. One fault may have several."""

    result: Result
    truth: Json | None
    saved: Path | None = None
    replay: str = ""
    """The command that sends its saved case again."""
    known: Path | None = None
    """Its file, if the user has listed it as a known failure."""
    shortfall: str = ""
    """Why its case may not be the smallest."""
    needs: frozenset[str] = frozenset()
    """The properties of its case, such as a strict bound, without which the case passes."""
    causes: frozenset[str] = frozenset()
    """Those of the `needs` that every similar failure of the run has too."""
    limit: Limit | None = None
    """A `max_` key of the greeting that would exclude every failing case of its type."""
    restriction: str = ""
    """An entry of the greeting's `only` that would exclude every similar failing case."""
    accounts_for: int = 1
    """How many of the run's failures shrank to it, or are explained by it."""
    update: WrongUpdate | None = None
    """The first update after which the reasoner's network is wrong."""
    trace: str = ""
    """The command that shows that update step by step."""
    erratum: str = ""
    """Which of the paper's faults gives the same wrong answer."""
    markdown: str = ""
    """A bug report to paste into the reasoner's issue tracker."""

    @property
    def stopped_early(self) -> bool:
        """Whether shrinking ran out of time."""
        return self.shortfall == STOPPED_EARLY

    @property
    def headline(self) -> str:
        """The fault, as the rest of a sentence that starts with the reasoner's name."""
        return escaped(headline(self.result, self.needs, self.causes, self.limit))

    @property
    def title(self) -> str:
        """What went wrong, in a line."""
        result = self.result
        what = f"{result.outcome} {result.ask}".strip()
        after = f", after {counted(len(result.earlier), 'earlier request')}"
        return escaped(f"{what}{after if result.earlier else ''}: {_cut(result.summary)}")

    @property
    def report_path(self) -> Path | None:
        """Where its Markdown is written: beside its case."""
        return self.saved.with_suffix(".md") if self.saved and not self.known else None

    def notes(self) -> Json:
        """Return what is saved beside its requests, as JSON."""
        result = self.result
        keys = ("outcome", "ask", "summary", "difference", "evidence", "log")
        texts = {key: str(getattr(result, key)) for key in keys}
        # Here a reply's decimals become strings, so that no reader rounds them.
        reply = json.loads(json.dumps(result.reply, default=str))
        return texts | {"reply": reply, "reply_line": result.line, "truth": self.truth}

    def to_json(self) -> Json:
        """Return its entry under `failures` in the JSON report."""
        paths = {"saved": self.saved, "known": self.known, "report": self.report_path}
        return (
            {"request": request_to_json(*self.result.case)}
            | {"earlier": [request_to_json(*case) for case in self.result.earlier]}
            | self.notes()
            | {key: path and str(path) for key, path in paths.items()}
            | {"replay": self.replay, "stopped_early": self.stopped_early}
            | {"erratum": self.erratum, "markdown": self.markdown}
            | {"shortfall": self.shortfall, "reproduction": self.result.reproduction}
            | {"first_wrong_update": self.update and self.update._asdict(), "trace": self.trace}
            # Version 1 of the report has this key. Findings are no longer nested, so it is empty.
            | {"related": []}
        )

    def __str__(self) -> str:
        result = self.result
        update_shows_difference = (
            self.update is not None and self.update.difference == result.difference
        )
        sections = [("earlier", abridged(str(case))) for case in result.earlier[-_EARLIER_SHOWN:]]
        if len(result.earlier) > _EARLIER_SHOWN:
            sections.insert(0, ("earlier", f"{len(result.earlier) - _EARLIER_SHOWN} more, and:"))
        sections += [
            ("update", self._update_in_words()),
            ("trace", self.trace),
            ("problem", abridged(str(result.case))),
            ("differs", "" if update_shows_difference else result.difference),
            ("reply", _cut(result.line)),
            ("truth", _cut(json.dumps(self.truth, ensure_ascii=False)) if self.truth else ""),
            ("evidence", abridged(result.evidence)),
            ("in code", abridged(result.reproduction)),
            ("paper", self.erratum),
            ("log", result.log),
            ("fault", f"It {self.headline}."),
            ("limit", self._limits_in_words()),
            ("count", f"It accounts for {counted(self.accounts_for, 'failure')}."),
            ("note", self.shortfall),
            ("saved", str(self.saved or "")),
            ("report", str(self.report_path or "")),
            ("replay", self.replay),
        ]
        shown = (
            f"  {name:<9}{indent(text, _MARGIN)[len(_MARGIN) :]}"
            for name, text in sections
            if text.strip()
        )
        return "\n".join([self.title, escaped("\n".join(shown))])

    def _update_in_words(self) -> str:
        if self.update is None:
            return ""
        number, constraints = self.update.number, self.result.case.problem.constraints
        added = _cut(formula_to_text(constraints[number - 1].formula))
        lead = f"Its network is first wrong after update {number} of {len(constraints)}, {added}:"
        return f"{lead}\n{_cut(self.update.difference)}"

    def _limits_in_words(self) -> str:
        keys = [f'"{self.limit.key}": {self.limit.most}'] if self.limit else []
        if self.restriction:
            keys.append(f'"only": ["{self.restriction}"]')
        if not keys:
            return ""
        return f"If that is a limit by design, declare {' or '.join(keys)} in the greeting."


def _cut(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + " …"


def abridged(text: str) -> str:
    """Return a text with long lines cut short, and without its middle if it has many lines."""
    lines, kept = list(map(_cut, text.split("\n"))), _MOST_LINES // 6
    if len(lines) > _MOST_LINES:
        lines[kept:-kept] = [
            f"… and {len(lines) - 2 * kept:,} more lines, which are in the saved case …"
        ]
    return "\n".join(lines)


def with_truth(result: Result, limits: Capabilities) -> Finding:
    """Return a finding with the right answer, and any fault of the paper that explains it."""
    finding = Finding(result, None)
    # On a large case z3 has confirmed only the fault, so the search supplies the full answer.
    engine = search.answer if result.case.is_large else ltcn_oracle.answer
    try:
        with budget(TRUTH_SECONDS):
            finding = Finding(result, answer_to_json(engine(*result.case)))
            if result.outcome is Outcome.WRONG and not limits.follows_paper:
                erratum = inherited_erratum(result.case, result.ask, is_unsound=result.is_unsound)
                finding = replace(finding, erratum=erratum or "")
    except LtcnError:
        # The failure is still reported, without the right answer or the erratum.
        pass
    return finding

"""The report of a run: its findings, its counts and its verdict, as text, JSON and JUnit XML."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.conformance.reporting.counts import Counts, Reach
from ltcn_properties.conformance.reporting.declines import Reason, reasons
from ltcn_properties.conformance.reporting.findings import Finding
from ltcn_properties.conformance.reporting.junit import Entry, junit_xml
from ltcn_properties.subjects.judging import tightness
from ltcn_properties.subjects.judging.comparing import CONFIRMED_ONE_IN
from ltcn_properties.subjects.outcomes import Outcome
from ltcn_ref.formats.json.values import Json
from ltcn_ref.model.digits import counted
from ltcn_ref.model.names import escaped

VERSION = 1

_LEAST_ONE_IN = 10
"""A run passes only if at least one case in this many was compared with the truth."""
_FEW_CASES = 20
"""If fewer cases than this were compared, they must be at least half of those sent."""
_REASONS_SHOWN = 5
FINDINGS_SHOWN = 10
_VERDICT_ASKS = {"consistent", "conflict", "core"}


@dataclass
class Report:
    """The results of one run of `ltcn check`. `print` it, or `assert report.passed, report`."""

    name: str
    capabilities: Capabilities | None
    """What the adapter declared in its greeting, or `None` if it sent no valid one."""
    seed: int
    counts: Counts = field(default_factory=Counts)
    findings: list[Finding] = field(default_factory=list)
    """The known failures, and then each distinct shrunk case, the most different first."""
    unexamined: int = 0
    """How many failures there was no time to shrink or to explain."""
    write_errors: list[str] = field(default_factory=list)
    """Why findings could not be saved."""
    seconds: float = 0
    now_passing: list[Path] = field(default_factory=list)
    """Known failures that no longer fail."""
    notes: list[str] = field(default_factory=list)
    greeting_error: str = ""
    """Why there was no valid greeting."""
    is_interrupted: bool = False
    is_cut_short: bool = False
    """Cases were left that should have run, as when the workers were lost."""
    is_replay: bool = False
    """Only saved cases ran, which need not be a fair sample."""
    ladder: Reach = field(default_factory=Reach)
    """The sizes that passed on the *ladder*, a series of ever larger cases. `counts` omits them."""

    @property
    def failures(self) -> list[Finding]:
        """The same list as `findings`. The JSON report has them in full under this name."""
        return self.findings

    @property
    def compared(self) -> int:
        """The number of cases whose answers were compared with the truth."""
        return self.counts.outcomes[Outcome.PASSED] + self.counts.outcomes[Outcome.WRONG]

    @property
    def declined(self) -> int:
        """The number of cases that the implementation called unsupported."""
        return self.counts.outcomes[Outcome.UNSUPPORTED]

    @property
    def has_failed(self) -> bool:
        """Whether the greeting failed, there is a new failure, or a known failure now passes."""
        return bool(
            self.greeting_error or self.now_passing or any(not f.known for f in self.findings)
        )

    @property
    def status(self) -> int:
        """The exit status: 0 if every check held, 1 if one failed, 3 if that is not known."""
        if self.has_failed:
            return 1
        return 3 if self.is_interrupted or self.is_cut_short or self.doubts() else 0

    @property
    def passed(self) -> bool:
        """Whether the run finished, enough cases were compared, and `has_failed` is false."""
        return self.status == 0

    def doubts(self) -> list[str]:
        """Return the reasons why the run is undecided even if no case failed."""
        found = [
            f"We could not work out the truth of {count:,} of the cases: {why}"
            for why, count in self.counts.undecided.most_common(_REASONS_SHOWN)
        ]
        sent, limits = self.counts.outcomes.total(), self.capabilities
        one_in = 2 if self.compared < _FEW_CASES else _LEAST_ONE_IN
        if not self.compared:
            found.append("No answer was compared with the truth.")
        elif self.compared * one_in < sent:
            found.append(
                f"Only {self.compared:,} of {sent:,} cases were compared: too few to tell."
            )
        elif limits is None or self.is_replay:
            # Saved cases alone are no fair sample, so the two tests below do not apply.
            pass
        elif not limits.is_exact and not self.counts.tightness[tightness.Measure.RULING_OUT]:
            found.append("It never ruled anything out, which is sound without any reasoning.")
        elif "consistent" in limits.only and set(limits.asks) <= _VERDICT_ASKS:
            found.append(
                "It takes only consistent problems and gives only verdicts, which cannot differ."
            )
        return found

    def declines(self) -> list[Reason]:
        """Return the reasons given for declining cases, each with a greeting that avoids them."""
        return reasons(self.counts.declines, self.counts.answered)

    def summary(self) -> str:
        """Return the verdict and the main counts, in one line."""
        verdict = {0: "PASSED", 1: "FAILED", 3: "UNDECIDED"}[self.status]
        outcomes = self.counts.outcomes
        others = [one for one in Outcome if outcomes[one] and one is not Outcome.UNSUPPORTED]
        parts = [
            self._strength_in_words(),
            f"{self.compared:,} compared, {self.declined:,} declined",
            ", ".join(f"{outcomes[one]:,} {one}" for one in others),
            self._sizes_in_words() if self.status == 0 else "",
        ]
        name = " ".join(self.name.split())
        return escaped(f"{verdict} {name}: {'; '.join(filter(None, parts))} (seed {self.seed})")

    def _sizes_passed(self) -> Reach:
        reach = Reach()
        reach.add(self.counts.reach)
        reach.add(self.ladder)
        return reach

    def _sizes_in_words(self) -> str:
        largest = self._sizes_passed().largest().items()
        sizes = ", ".join(counted(n, things.removesuffix("s")) for things, n in largest)
        return sizes and f"up to {sizes}"

    def _ladder_in_words(self) -> str:
        ladder, reach = self.ladder, self._sizes_passed()
        if not ladder.cases:
            return ""
        points = (f"{ask} {sizes['points']:,}" for ask, sizes in sorted(reach.sizes.items()))
        held = ", as far as time allowed" if ladder.is_held_back else ""
        return (
            f"It passed {ladder.cases:,} cases of the ladder{held}. "
            f"The most points for each ask: {', '.join(points)}."
        )

    def _strength_in_words(self) -> str:
        limits = self.capabilities
        if limits is None:
            return ""
        words = [limits.strength]
        if limits.tolerance:
            words.append(f"within {limits.tolerance_text}")
        if limits.follows_paper:
            words.append("where the paper is")
        return " ".join(words)

    def remarks(self) -> list[str]:
        """Return the lines that are printed between the findings and the summary."""
        known = (
            f"known failure {one.known}, which accounts for {one.accounts_for:,}: {one.title}"
            for one in self.findings
            if one.known
        )
        fixed = (f"{path} now passes: take it off the known failures" for path in self.now_passing)
        lines = [
            self.greeting_error,
            *self._about_the_findings(),
            *known,
            *fixed,
            *self._about_the_coverage(),
        ]
        lines += [*self.notes, *(f"Not saved: {error}" for error in self.write_errors)]
        if not self.has_failed or self.counts.undecided:
            lines += self.doubts()
        return [escaped(line) for line in lines if line]

    def _about_the_findings(self) -> Iterator[str]:
        new = [finding for finding in self.findings if not finding.known]
        if len(new) > 1:
            yield f"{len(new)} findings. Several may show one fault, so fix one and run again."
        if rest := new[FINDINGS_SHOWN:]:
            folder = rest[0].saved and rest[0].saved.parent
            where = f"saved in {folder}" if folder else "in the report's `findings`"
            yield f"The first {FINDINGS_SHOWN} are shown. The rest are {where}."
        if self.unexamined:
            yield f"{counted(self.unexamined, 'other failure')} went unexamined."

    def _about_the_coverage(self) -> Iterator[str]:
        declines = self.declines()
        yield from map(str, declines[:_REASONS_SHOWN])
        if rest := declines[_REASONS_SHOWN:]:
            yield f"{sum(reason.cases for reason in rest):,} declined for other reasons."
        yield tightness.in_words(self.counts.tightness)
        yield self._ladder_in_words()
        if self.counts.confirmed:
            yield (
                f"z3 confirmed {self.counts.confirmed:,} of the replies that passed by agreeing "
                f"with the search (it takes one in {CONFIRMED_ONE_IN})."
            )

    def __str__(self) -> str:
        new = [finding for finding in self.findings if not finding.known]
        return "\n\n".join(
            [*map(str, new[:FINDINGS_SHOWN]), "\n".join([*self.remarks(), self.summary()])]
        )

    __repr__ = __str__

    def to_json(self) -> Json:
        """Return the report for other programs."""
        limits, counts = self.capabilities, self.counts
        measures = {str(measure): counts.tightness[measure] for measure in tightness.Measure}
        return {
            "version": VERSION,
            "name": self.name,
            "greeting": limits and limits.to_json(),
            "strength": limits and limits.strength,
            "seed": self.seed,
            "status": self.status,
            "outcomes": {str(one): counts.outcomes[one] for one in Outcome},
            "compared": dict(counts.compared),
            "confirmed": counts.confirmed,
            "declined": [reason._asdict() for reason in self.declines()],
            "tightness": None if limits is None or limits.is_exact else measures,
            "kinds": dict(sorted(counts.kinds.items())),
            "sizes": {
                ask: dict(sizes) for ask, sizes in sorted(self._sizes_passed().sizes.items())
            },
            "ladder": {
                "passed": self.ladder.cases,
                "requests_to_one_process": self.ladder.requests,
                "held_back": self.ladder.is_held_back,
            },
            "failures": [failure.to_json() for failure in self.failures],
            "findings": list(self._findings_in_brief()),
            "unexamined": self.unexamined,
            "now_passing": list(map(str, self.now_passing)),
            "remarks": self.remarks(),
        }

    def _findings_in_brief(self) -> Iterator[Json]:
        for index, finding in enumerate(self.findings):
            yield {
                "fault": finding.headline,
                "failures": [index],
                "accounts_for": finding.accounts_for,
                "needs": sorted(finding.needs),
                "limit": finding.limit and {finding.limit.key: finding.limit.most},
                "only": finding.restriction or None,
            }

    def to_junit(self) -> str:
        """Return JUnit XML, with a test for each finding and for each ask that has none."""
        entries, failed_asks = [], set()
        for finding in self.failures:
            name = finding.result.ask or str(finding.result.outcome)
            text = (finding.title, str(finding), finding.result.seconds)
            entries.append(Entry(name, "skipped" if finding.known else "failure", *text))
            failed_asks.add(finding.result.ask)
        for ask in self.capabilities.asks if self.capabilities else ():
            if ask not in failed_asks and self.counts.compared[ask]:
                entries.append(Entry(ask, "passed", seconds=self.counts.microseconds[ask] / 10**6))
            elif ask not in failed_asks:
                entries.append(Entry(ask, "skipped", "no case was compared"))
        entries += [
            Entry(str(p), "failure", "a known failure now passes") for p in self.now_passing
        ]
        if self.greeting_error or self.status == 3:
            entries.append(Entry("run", "error", self.summary(), "\n".join(self.remarks())))
        return junit_xml(self.name, entries, self.seconds)

"""Turns a shrunk failure into a finding, and saves it with its bug report."""

import shlex
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import ltcn_printed
from ltcn_properties.cases import saved
from ltcn_properties.conformance.reporting.findings import Finding, with_truth
from ltcn_properties.conformance.reporting.markdown import markdown_report
from ltcn_properties.conformance.triage import causes
from ltcn_properties.conformance.triage.loop import Bucket, Triage
from ltcn_properties.conformance.triage.updates import first_wrong_update
from ltcn_properties.subjects.adapters import Adapter, Command
from ltcn_properties.subjects.outcomes import Outcome
from ltcn_ref.model import LtcnError, Question, budget
from ltcn_ref.output import write_whole

_PRINTED_SECONDS = 5


def finding_for(bucket: Bucket, triage: Triage, adapter: Adapter) -> Finding:
    """Return the finding for a group of failures: its shrunk case, right answer and cause."""
    found = bucket.found
    finding = replace(
        with_truth(found.result, adapter.capabilities),
        saved=bucket.known,
        known=bucket.known,
        shortfall=found.shortfall,
        needs=found.needs,
        causes=causes.causes(bucket, triage),
        limit=causes.limit(bucket, triage),
        restriction=causes.restriction(bucket, triage),
        accounts_for=len(bucket.failures),
        update=first_wrong_update(adapter, found.result),
    )
    return replace(finding, markdown=markdown_report(finding, adapter.name, adapter.capabilities))


def save_finding(finding: Finding, folder: Path, adapter: Adapter) -> Finding:
    """Save a finding's case and report, and return it with the commands that use the file."""
    result = finding.result
    path = saved.save(folder, result.case, finding.notes(), result.earlier)
    report = finding.markdown or markdown_report(finding, adapter.name, adapter.capabilities)
    write_whole(path.with_suffix(".md"), report)
    finding = replace(finding, saved=path, trace=trace_command(finding, path, adapter))
    if not isinstance(adapter, Command):
        return finding
    words = ["ltcn", "check", "--replay", str(path)]
    if result.outcome is Outcome.TIMED_OUT:
        words += ["--timeout", f"{adapter.timeout:g}"]
    return replace(finding, replay=shlex.join([*words, "--", *adapter.words]))


def trace_command(finding: Finding, path: Path, adapter: Adapter) -> str:
    """Return the command that shows a finding's first wrong update, or "" if it has none."""
    if finding.update is None:
        return ""
    words = ["ltcn", "trace", str(path), "--update", str(finding.update.number)]
    if adapter.capabilities.follows_paper:
        # The algorithm as printed does not take every problem.
        with suppress(LtcnError), budget(_PRINTED_SECONDS):
            ltcn_printed.answer(finding.result.case.problem, Question(("accepted",)))
            words += ["--engine", "printed"]
    return shlex.join(words)

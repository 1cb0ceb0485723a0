"""Runs `ltcn check`: saved, fixed and generated cases, and then ever larger ones (the ladder)."""

import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from time import monotonic

from ltcn_properties.cases import Case, saved
from ltcn_properties.conformance.climbing import CLIMBING_SECONDS, LONGEST_WAIT, Climber
from ltcn_properties.conformance.recording import finding_for, save_finding, trace_command
from ltcn_properties.conformance.reporting.findings import Finding
from ltcn_properties.conformance.reporting.report import Report
from ltcn_properties.conformance.shards import (
    LOST_SECONDS,
    Conversation,
    Shard,
    ShardResult,
    Worker,
    may_be_sent,
)
from ltcn_properties.conformance.triage.loop import Triage
from ltcn_properties.conformance.triage.reducing import Reduced, afresh
from ltcn_properties.generation.corpus import corpus_cases
from ltcn_properties.running.campaign import Plan, add_up, run_shards
from ltcn_properties.subjects.adapters import FLUSH_HINT, Adapter, Command
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_properties.subjects.outcomes import NoAnswer, Outcome, Result
from ltcn_ref.model import InputError

DEFAULT_EXAMPLES = 1200
CASES_FOR_ONE_START = 200
"""The size of a shard. It is fixed, so that the number of jobs changes no case's predecessors."""
_TOP_FOR_AN_EXAMPLE = 4
"""In a run shorter than the default, the ladder ends at this many times the examples."""


@dataclass(frozen=True, kw_only=True)
class Options:
    """What to run besides generated cases, and what to do with failures."""

    corpus: bool = True
    ladder: bool = True
    folder: Path | None = None
    """Where failing cases are saved."""
    first: Sequence[saved.Saved] = ()
    """Saved cases, which run before all others."""
    known: Sequence[saved.Saved] = ()
    is_replay: bool = False
    """Send only the cases of `first`, each on a fresh start, and do not shrink them."""


def check(
    implementation: Adapter | Sequence[str],
    *,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    corpus: bool = True,
    ladder: bool = True,
    cases: str | Path | None = None,
    known: str | Path | None = None,
) -> Report:
    """Check an `Implementation`, or a command given as a list of words, as `ltcn check` does.

    With a folder as `cases`, failures are saved there, and those already there run first.
    `known` is a file that lists the saved cases that are known to fail, one a line.
    """
    adapter = implementation if isinstance(implementation, Adapter) else Command(implementation)
    folder = None if cases is None else Path(cases)
    first = saved.load_folder(folder) if folder else ()
    listed = saved.load_known(Path(known), folder or saved.DEFAULT_FOLDER) if known else ()
    options = Options(corpus=corpus, ladder=ladder, folder=folder, first=first, known=listed)
    return Run(adapter, Plan(examples=examples, seed=seed), options).report()


class Run:
    """One run of the check. `on_progress` gets the stage, the cases done, and their total."""

    def __init__(
        self,
        adapter: Adapter,
        plan: Plan,
        options: Options,
        on_progress: Callable[[str, int, int | None], None] = lambda *_: None,
    ) -> None:
        self._adapter, self._plan, self._options = adapter, plan, options
        self._on_progress = on_progress
        self._total = ShardResult()
        self._deadline = plan.deadline()
        self._next_index = 0

    def report(self) -> Report:
        """Do the run and return its report. After Ctrl-C, that holds what was done until then."""
        plan, options, started = self._plan, self._options, monotonic()
        with self._adapter as adapter:
            try:
                if isinstance(adapter, Command):
                    adapter.greet()
            except NoAnswer as trouble:
                return Report("the adapter", None, plan.seed, greeting_error=no_greeting(trouble))
            report = Report(adapter.name, adapter.capabilities, plan.seed, self._total.counts)
            report.is_replay = plan.examples == 0 and not options.corpus
            triage = Triage(adapter, lambda text: self._on_progress(text, 0, None))
            try:
                if options.is_replay:
                    self._replay(report)
                else:
                    self._try_known(report, triage)
                    self._try_cases(report)
                    self._look_further(report, triage)
            except KeyboardInterrupt:
                report.is_interrupted = True
            self._add_findings(report, triage)
        self._add_notes(report)
        report.seconds = monotonic() - started
        return report

    def _takes(self, one: saved.Saved) -> bool:
        limits = self._adapter.capabilities
        return all(may_be_sent(case, limits) for case in (*one.earlier, one.case))

    def _replay(self, report: Report) -> None:
        for one in self._options.first:
            if not self._takes(one):
                report.notes.append(f"The case {one.path} is outside what it now declares.")
                report.is_cut_short = True
                continue
            result = afresh(self._adapter, one.case, one.earlier)
            report.counts.count(result)
            if result.outcome.is_failure:
                triage = Triage(self._adapter, lambda _: None)
                finding = finding_for(triage.add(Reduced(result)), triage, self._adapter)
                trace = trace_command(finding, one.path, self._adapter)
                # The case is not shrunk here, so nothing shows that it needs its size.
                report.findings.append(replace(finding, limit=None, trace=trace))

    def _try_known(self, report: Report, triage: Triage) -> None:
        for one in self._options.known:
            if not self._takes(one):
                note = f"The known failure {one.path} is outside what it now declares."
                report.notes.append(note)
                continue
            if one.earlier:
                result = afresh(self._adapter, one.case, one.earlier)
            else:
                result = try_case(self._adapter, one.case)
            report.counts.count(result)
            if result.outcome.is_failure:
                triage.add_known(one.path, result)
            elif result.outcome is Outcome.PASSED:
                report.now_passing.append(one.path)

    def _fixed_cases(self) -> list[Conversation]:
        options, limits = self._options, self._adapter.capabilities
        fixed = [(*one.earlier, one.case) for one in options.first if self._takes(one)]
        if options.corpus:
            fixed += [(case,) for case in corpus_cases(limits)]
        known = {(*one.earlier, one.case) for one in options.known}
        return [cases for cases in dict.fromkeys(fixed) if cases not in known]

    def _try_cases(self, report: Report) -> None:
        plan, total, fixed = self._plan, self._total, self._fixed_cases()
        planned, done = None if plan.examples is None else len(fixed) + plan.examples, 0

        def advance(by: int = 1) -> None:
            nonlocal done
            done += by
            self._on_progress("checking", done, planned)

        def on_part(part: ShardResult) -> None:
            advance(0 if is_here else part.counts.outcomes.total())

        is_here = plan.jobs == 1 and plan.scheduler is None
        deadline, limits = self._deadline, self._adapter.capabilities
        if deadline is not None and plan.seconds is not None and self._options.ladder:
            deadline -= min(plan.seconds / 3, CLIMBING_SECONDS)
        worker = Worker(self._adapter, limits, plan.seed, deadline, advance if is_here else None)
        self._adapter.reset()
        parts = run_shards(worker, self._shards(fixed, deadline), plan)
        ending = add_up(total, parts, on_part, lambda: total.is_over)
        report.is_interrupted = ending.is_interrupted or total.is_interrupted
        if ending.loss:
            report.is_cut_short = True
            report.notes.append(f"These are the results so far: {ending.loss}.")

    def _shards(self, fixed: list[Conversation], deadline: float | None) -> Iterator[Shard]:
        yield Shard(fixed)
        for indexes in self._plan.blocks(CASES_FOR_ONE_START, deadline):
            self._next_index = indexes.stop
            time_outs = self._total.counts.outcomes[Outcome.TIMED_OUT]
            yield Shard(indexes, time_outs, self._total.lost_seconds)

    def _look_further(self, report: Report, triage: Triage) -> None:
        """Shrink the failures. Then run the ladder, or one more shard if crashes ended the run."""
        total, plan = self._total, self._plan
        if report.is_interrupted or total.is_silent:
            return
        triage.examine(total.failures, {one.case for one in self._options.first})
        if plan.examples == 0:
            return
        if total.lost_seconds >= LOST_SECONDS:
            self._go_on_without(triage)
        elif self._options.ladder and not report.is_cut_short and report.compared:
            self._climb(report, triage)

    def _go_on_without(self, triage: Triage) -> None:
        """After crashes have ended a run early, run one more shard without their triggers."""
        needs = frozenset(trigger for one in triage.buckets for trigger in one.found.needs)
        if not needs:
            return
        indexes = range(self._next_index, self._next_index + CASES_FOR_ONE_START)
        time_outs = self._total.counts.outcomes[Outcome.TIMED_OUT]
        worker = Worker(self._adapter, self._adapter.capabilities, self._plan.seed, self._deadline)
        more = worker(Shard(indexes, time_outs, LOST_SECONDS * 3 / 4, needs))
        self._total.add(more)
        if more.is_interrupted:
            raise KeyboardInterrupt
        triage.examine(more.failures)

    def _climb(self, report: Report, triage: Triage) -> None:
        examples, top = self._plan.examples, sys.maxsize
        if examples is not None and examples < DEFAULT_EXAMPLES:
            top = _TOP_FOR_AN_EXAMPLE * examples
        self._on_progress("climbing the ladder", 0, None)
        climber = Climber(self._adapter, self._plan.seed, top, self._deadline, report.ladder)

        def is_explained(failure: Result) -> bool:
            report.counts.count(failure)
            with self._adapter.waiting_at_most(LONGEST_WAIT):
                return triage.sets_aside(failure)

        for failure in climber.failures(is_explained):
            with self._adapter.waiting_at_most(LONGEST_WAIT):
                triage.add_from_the_ladder(failure)

    def _add_findings(self, report: Report, triage: Triage) -> None:
        if report.is_interrupted or self._total.is_silent:
            triage.keep_unshrunk(self._total.failures)
        report.unexamined = len(triage.unexamined)
        known, folder = [one for one in triage.buckets if one.known], self._options.folder
        for bucket in known + triage.ranked():
            if report.is_interrupted:
                # Nothing that takes time is done after Ctrl-C.
                found = bucket.found
                finding = Finding(found.result, None, known=bucket.known, shortfall=found.shortfall)
            else:
                finding = finding_for(bucket, triage, self._adapter)
            if folder is not None and not bucket.known:
                try:
                    finding = save_finding(finding, folder, self._adapter)
                except InputError as error:
                    report.write_errors = report.write_errors or [str(error)]
            report.findings.append(finding)
            if finding.result.outcome is Outcome.FLAKY:
                self._recount_as_flaky(finding.result.case)

    def _recount_as_flaky(self, case: Case) -> None:
        counted = next((one.outcome for one in self._total.failures if one.case == case), None)
        if counted is not None:
            self._total.counts.outcomes.update({counted: -1, Outcome.FLAKY: 1})

    def _add_notes(self, report: Report) -> None:
        total, counts = self._total, report.counts
        if report.is_interrupted:
            report.notes.append("Interrupted: these are the results so far.")
        if counts.outcomes[Outcome.TIMED_OUT] and not counts.replies and not report.is_replay:
            report.notes.append(f"It never replied to a request. {FLUSH_HINT}")
        elif total.lost_seconds >= LOST_SECONDS:
            report.is_cut_short = True
            report.notes.append(f"Stopped early: crashes and time-outs had cost {LOST_SECONDS} s.")
        unseen = [ask for ask in self._adapter.capabilities.asks if not counts.compared[ask]]
        if unseen and report.compared and not report.is_replay:
            report.notes.append(f"No answer was compared for: {', '.join(unseen)}.")


def no_greeting(trouble: NoAnswer) -> str:
    """Return why an adapter did not greet, with the usual cause if it was silent."""
    hint = f"\n{FLUSH_HINT}" if trouble.outcome is Outcome.TIMED_OUT else ""
    return f"No greeting. It {trouble}{hint}"

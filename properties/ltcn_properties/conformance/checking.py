"""A whole run: saved cases, the corpus and generated cases; their failures; the ladder."""

import shlex
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ltcn_properties.cases import Case, saved
from ltcn_properties.conformance.climbing import CLIMBING_SECONDS, LONGEST_WAIT, Climber
from ltcn_properties.conformance.reporting.findings import Finding, with_truth
from ltcn_properties.conformance.reporting.markdown import markdown_report
from ltcn_properties.conformance.reporting.report import Report
from ltcn_properties.conformance.shards import (
    LOST_SECONDS,
    Conversation,
    Harvest,
    Shard,
    Worker,
    may_be_sent,
)
from ltcn_properties.conformance.triage.experiments import Experiments
from ltcn_properties.conformance.triage.grouping import Group
from ltcn_properties.conformance.triage.reducing import Reduced, afresh
from ltcn_properties.conformance.triage.sorting import Triage
from ltcn_properties.generation.corpus import corpus_cases
from ltcn_properties.running.campaign import Plan, add_up, run_shards
from ltcn_properties.shrinking import size
from ltcn_properties.subjects.adapters import FLUSH_HINT, Adapter, Command
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_properties.subjects.outcomes import NoAnswer, Outcome, Result
from ltcn_ref.output import write_whole

DEFAULT_EXAMPLES = 1200
CASES_FOR_ONE_START = 200
"""It is fixed, so that each case comes after the same earlier ones with any number of jobs."""
_TOP_FOR_AN_EXAMPLE = 4
"""A run shorter than the default climbs only to so many times its number of examples."""


@dataclass(frozen=True, kw_only=True)
class Options:
    """What to run besides generated cases, and what to do with failures."""

    corpus: bool = True
    ladder: bool = True
    folder: Path | None = None
    """Where failing cases are saved."""
    first: Sequence[saved.Saved] = ()
    known: Sequence[saved.Saved] = ()
    is_replay: bool = False
    """Run each of `first` on a fresh start, show every failure as it is, and do nothing else."""


def check(
    implementation: Adapter | Sequence[str],
    *,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    corpus: bool = True,
    ladder: bool = True,
    cases: str | Path | None = None,
) -> Report:
    """Check an `Implementation`, or a command given as a list of words, as `ltcn check` does.

    With a folder as `cases`, failures are saved there, and those already there run first.
    """
    adapter = implementation if isinstance(implementation, Adapter) else Command(implementation)
    folder = None if cases is None else Path(cases)
    first = saved.load_folder(folder) if folder else ()
    options = Options(corpus=corpus, ladder=ladder, folder=folder, first=first)
    return Run(adapter, Plan(examples=examples, seed=seed), options).report()


class Run:
    """One run. `on_progress` is told what is being done, and how many cases are."""

    def __init__(
        self,
        adapter: Adapter,
        plan: Plan,
        options: Options,
        on_progress: Callable[[str, int, int | None], None] = lambda *_: None,
    ) -> None:
        self._adapter, self._plan, self._options = adapter, plan, options
        self._on_progress = on_progress
        self._harvest = Harvest()
        self._known: list[tuple[Path, Result]] = []
        self._deadline = plan.deadline()
        self._next_index = 0

    def report(self) -> Report:
        """Do the run. On Ctrl-C, the report holds what was done until then."""
        plan, options = self._plan, self._options
        with self._adapter as adapter:
            try:
                if isinstance(adapter, Command):
                    adapter.greet()
            except NoAnswer as trouble:
                return Report("the adapter", None, plan.seed, mishap=no_greeting(trouble))
            report = Report(adapter.name, adapter.capabilities, plan.seed, self._harvest.counts)
            report.is_replay = plan.examples == 0 and not options.corpus
            triage = Triage(adapter, self._known_as, lambda text: self._on_progress(text, 0, None))
            try:
                if options.is_replay:
                    self._replay(report)
                else:
                    self._try_known(report, triage)
                    self._try_cases(report)
                    self._look_further(report, triage)
                    triage.tidy()
            except KeyboardInterrupt:
                report.is_interrupted = True
            self._add_findings(report, triage.groups)
        self._add_notes(report)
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
                found = Experiments(self._adapter).with_needs(Reduced(result))
                report.findings.append(self._finding(found._replace(result=result)))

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
                self._known += [(one.path, each) for each in (result, *result.others)]
                triage.expect(one.path, result)
                finding = with_truth(result, self._adapter.capabilities)
                report.findings.append(replace(finding, saved=one.path, known=one.path))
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
        plan, harvest, fixed = self._plan, self._harvest, self._fixed_cases()
        total, done = None if plan.examples is None else len(fixed) + plan.examples, 0

        def advance(by: int = 1) -> None:
            nonlocal done
            done += by
            self._on_progress("checking", done, total)

        def on_part(part: Harvest) -> None:
            advance(0 if is_here else part.counts.outcomes.total())

        is_here = plan.jobs == 1 and plan.scheduler is None
        deadline, limits = self._deadline, self._adapter.capabilities
        if deadline is not None and plan.seconds is not None and self._options.ladder:
            deadline -= min(plan.seconds / 3, CLIMBING_SECONDS)
        worker = Worker(self._adapter, limits, plan.seed, deadline, advance if is_here else None)
        self._adapter.reset()
        parts = run_shards(worker, self._shards(fixed, deadline), plan)
        ending = add_up(harvest, parts, on_part, lambda: harvest.is_over)
        report.is_interrupted = ending.is_interrupted or harvest.is_interrupted
        if ending.loss:
            report.is_cut_short = True
            report.notes.append(f"These are the results so far: {ending.loss}.")

    def _shards(self, fixed: list[Conversation], deadline: float | None) -> Iterator[Shard]:
        yield Shard(fixed)
        for indexes in self._plan.blocks(CASES_FOR_ONE_START, deadline):
            self._next_index = indexes.stop
            time_outs = self._harvest.counts.outcomes[Outcome.TIMED_OUT]
            yield Shard(indexes, time_outs, self._harvest.lost_seconds)

    def _look_further(self, report: Report, triage: Triage) -> None:
        """Find the faults behind the failures, and go on to those that they may have hidden."""
        harvest, plan = self._harvest, self._plan
        if report.is_interrupted or harvest.is_silent:
            return
        triage.sort_out(harvest.failures, {one.case for one in self._options.first})
        if plan.examples == 0:
            return
        if harvest.lost_seconds >= LOST_SECONDS:
            self._go_on_without(triage)
        elif self._options.ladder and not report.is_cut_short and report.compared:
            self._climb(report, triage)

    def _go_on_without(self, triage: Triage) -> None:
        """Breakdowns have ended the run early, so one more shard keeps clear of their triggers."""
        if not triage.needs:
            return
        indexes = range(self._next_index, self._next_index + CASES_FOR_ONE_START)
        time_outs = self._harvest.counts.outcomes[Outcome.TIMED_OUT]
        worker = Worker(self._adapter, self._adapter.capabilities, self._plan.seed, self._deadline)
        more = worker(Shard(indexes, time_outs, LOST_SECONDS * 3 / 4, triage.needs))
        self._harvest.add(more)
        if more.is_interrupted:
            raise KeyboardInterrupt
        triage.sort_out(more.failures)

    def _climb(self, report: Report, triage: Triage) -> None:
        examples, top = self._plan.examples, sys.maxsize
        if examples is not None and examples < DEFAULT_EXAMPLES:
            top = _TOP_FOR_AN_EXAMPLE * examples
        self._on_progress("climbing the ladder", 0, None)
        climber = Climber(self._adapter, self._plan.seed, top, self._deadline, report.ladder)

        def is_explained(failure: Result) -> bool:
            report.counts.count(failure)
            with self._adapter.waiting_at_most(LONGEST_WAIT):
                return triage.explains(failure)

        for failure in climber.failures(is_explained):
            with self._adapter.waiting_at_most(LONGEST_WAIT):
                triage.take_from_the_ladder(failure)

    def _add_findings(self, report: Report, groups: Sequence[Group]) -> None:
        """After Ctrl-C, or if it never replied, failures are shown as they are."""
        groups = list(groups)
        if report.is_interrupted or self._harvest.is_silent:
            told = {found.result.sort for group in groups for found in group.members}
            for failure in sorted(self._harvest.failures, key=lambda one: size(one.case)):
                if failure.sort not in told:
                    told.add(failure.sort)
                    groups.append(Group([Reduced(failure)]))
        # The known failures are among the findings already.
        for group in (group for group in groups if not group.known):
            first, *others = (
                Finding(one.result, None) if report.is_interrupted else self._finding(one)
                for one in group.members
            )
            related = tuple(map(self._filed, others))
            first = replace(first, related=related, accounts_for=group.accounts_for)
            report.findings.append(self._filed(first))
            if first.result.outcome is Outcome.FLAKY:
                self._recount_as_flaky(first.result.case)

    def _recount_as_flaky(self, case: Case) -> None:
        counted = next((one.outcome for one in self._harvest.failures if one.case == case), None)
        if counted is not None:
            self._harvest.counts.outcomes.update({counted: -1, Outcome.FLAKY: 1})

    def _known_as(self, result: Result) -> Path | None:
        """The known failure of the same sort that needs no feature which this one lacks."""
        for path, known in self._known:
            if known.sort == result.sort and known.features <= result.features:
                return path
        return None

    def _finding(self, found: Reduced) -> Finding:
        limits = self._adapter.capabilities
        finding = with_truth(found.result, limits)
        finding = replace(finding, shortfall=found.shortfall, needs=found.needs)
        return replace(finding, markdown=markdown_report(finding, self._adapter.name, limits))

    def _filed(self, finding: Finding) -> Finding:
        result, folder, adapter = finding.result, self._options.folder, self._adapter
        known = self._known_as(result)
        if known or folder is None:
            return replace(finding, known=known)
        path = saved.save(folder, result.case, finding.notes(), result.earlier)
        report = finding.markdown or markdown_report(finding, adapter.name, adapter.capabilities)
        write_whole(path.with_suffix(".md"), report)
        if not isinstance(adapter, Command):
            return replace(finding, saved=path)
        words = ["ltcn", "check", "--replay", str(path)]
        if result.outcome is Outcome.TIMED_OUT:
            words += ["--timeout", f"{adapter.timeout:g}"]
        return replace(finding, saved=path, replay=shlex.join([*words, "--", *adapter.words]))

    def _add_notes(self, report: Report) -> None:
        harvest, counts = self._harvest, report.counts
        if report.is_interrupted:
            report.notes.append("Interrupted: these are the results so far.")
        if counts.outcomes[Outcome.TIMED_OUT] and not counts.replies and not report.is_replay:
            report.notes.append(f"It never replied to a request. {FLUSH_HINT}")
        elif harvest.lost_seconds >= LOST_SECONDS:
            report.is_cut_short = True
            report.notes.append(f"Stopped early: crashes and time-outs had cost {LOST_SECONDS} s.")
        unseen = [ask for ask in self._adapter.capabilities.asks if not counts.compared[ask]]
        if unseen and report.compared and not report.is_replay:
            report.notes.append(f"No answer was compared for: {', '.join(unseen)}.")


def no_greeting(trouble: NoAnswer) -> str:
    """Why an adapter did not greet, with the usual cause if it was silent."""
    hint = f"\n{FLUSH_HINT}" if trouble.outcome is Outcome.TIMED_OUT else ""
    return f"No greeting. It {trouble}{hint}"

"""A whole run: saved cases, the corpus, generated cases, and then the failures made small."""

import shlex
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cache
from itertools import chain
from pathlib import Path
from time import monotonic

from ltcn_properties.campaign import Plan, run_shards
from ltcn_properties.cases import Case
from ltcn_properties.corpus import corpus_cases
from ltcn_properties.harness import saved
from ltcn_properties.harness.adapters import Adapter, Command
from ltcn_properties.harness.comparing import try_case
from ltcn_properties.harness.findings import shrunk, with_truth
from ltcn_properties.harness.outcomes import Mishap, Outcome, Result, Sort
from ltcn_properties.harness.report import Finding, Report
from ltcn_properties.harness.shards import STARTS, Harvest, Worker
from ltcn_properties.shrinking import size

DEFAULT_EXAMPLES = 1200
_SHRINK_SECONDS = 20
_ALL_SHRINKING_SECONDS = 60
_FINDINGS_OF_A_SORT = 4
_SMALLEST_SHARD = 25
_LARGEST_SHARD = 300
_TIMED_SHARD = 100


@dataclass(frozen=True, kw_only=True)
class Options:
    """What to run besides generated cases, and what to do with failures."""

    corpus: bool = True
    folder: Path | None = None
    """Where failing cases are saved."""
    first: Sequence[saved.Saved] = ()
    known: Sequence[saved.Saved] = ()
    shrink: bool = True


def check(
    implementation: Adapter | Sequence[str],
    *,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    corpus: bool = True,
    cases: str | Path | None = None,
) -> Report:
    """Check an `Implementation`, or a command given as a list of words, as `ltcn check` does.

    With a folder as `cases`, failures are saved there, and those already there run first.
    """
    adapter = implementation if isinstance(implementation, Adapter) else Command(implementation)
    folder = None if cases is None else Path(cases)
    options = Options(
        corpus=corpus, folder=folder, first=saved.load_folder(folder) if folder else ()
    )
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

    def report(self) -> Report:
        """Do the run. On Ctrl-C, the report holds what was done until then."""
        with self._adapter as adapter:
            try:
                if isinstance(adapter, Command):
                    adapter.greet()
            except Mishap as mishap:
                return Report(
                    "the adapter", None, self._plan.seed, mishap=f"No greeting. It {mishap}"
                )
            report = Report(
                adapter.name, adapter.capabilities, self._plan.seed, self._harvest.counts
            )
            try:
                self._try_known(report)
                self._try_cases(report)
                self._explain_failures(report)
            except KeyboardInterrupt:
                report.is_interrupted = True
                report.notes.append("Interrupted: these are the results so far.")
                told = {finding.result.sort for finding in report.findings}
                raw = (
                    found[0] for sort, found in self._harvest.failures.items() if sort not in told
                )
                report.findings += [self._filed(Finding(result, None)) for result in raw]
        unseen = [ask for ask in adapter.capabilities.asks if not report.counts.compared[ask]]
        if unseen and (self._plan.examples != 0 or not report.compared):
            report.notes.append(f"No answer was compared for: {', '.join(unseen)}.")
        return report

    def _try_known(self, report: Report) -> None:
        for path, case in self._options.known:
            if not self._adapter.capabilities.allows(case):
                report.notes.append(f"The known failure {path} is outside what it now declares.")
                continue
            result = try_case(self._adapter, case)
            report.counts.count(result)
            if result.outcome.is_failure:
                self._known.append((path, result))
                report.findings.append(replace(with_truth(result), saved=path, known=path))
            elif result.outcome is Outcome.PASSED:
                report.now_passing.append(path)

    def _try_cases(self, report: Report) -> None:
        plan, options, limits = self._plan, self._options, self._adapter.capabilities
        fixed = [one.case for one in options.first] + (
            corpus_cases(limits) if options.corpus else []
        )
        known = {one.case for one in options.known}
        fixed = [case for case in dict.fromkeys(fixed) if limits.allows(case) and case not in known]
        total, done = None if plan.examples is None else len(fixed) + plan.examples, 0

        def advance(by: int = 1) -> None:
            nonlocal done
            done += by
            self._on_progress("checking", done, total)

        is_here = plan.jobs == 1 and plan.scheduler is None
        deadline, expected = plan.deadline(), frozenset(result.sort for _, result in self._known)
        worker = Worker(
            self._adapter, limits, plan.seed, deadline, expected, advance if is_here else None
        )
        shards: Iterator[range | list[Case]] = chain([fixed], self._blocks(deadline))
        self._adapter.reset()
        with closing(run_shards(worker, shards, plan)) as harvests:
            for harvest in harvests:
                self._harvest.add(harvest)
                advance(0 if is_here else harvest.counts.outcomes.total())
                if self._harvest.has_enough(expected):
                    report.notes.append("Stopped early: more cases would only fail the same way.")
                    break

    def _blocks(self, deadline: float | None) -> Iterator[range]:
        """A shard starts the implementation anew, so there are just enough to keep all busy."""
        plan = self._plan
        if plan.examples is None or plan.scheduler:
            return plan.blocks(_TIMED_SHARD, deadline)
        share = plan.examples // (8 * plan.jobs) + 1
        return plan.blocks(max(_SMALLEST_SHARD, min(share, _LARGEST_SHARD)), deadline)

    def _explain_failures(self, report: Report) -> None:
        """A finding for each sort of failure, and another for cases that lack what it needs."""
        is_mute = not report.compared and report.counts.outcomes[Outcome.TIMED_OUT]
        deadline = monotonic() + _ALL_SHRINKING_SECONDS * self._options.shrink

        @cache
        def small(case: Case, sort: Sort) -> Result:
            result = next(r for r in self._harvest.failures[sort] if r.case == case)
            left = min(_SHRINK_SECONDS, deadline - monotonic())
            return result if is_mute else shrunk(self._adapter, result, left)

        for sort, results in self._harvest.failures.items():
            self._on_progress(f"shrinking: {sort.outcome} {sort.ask}", 0, None)
            pending, told = [r for r in results if not self._known_as(r)], set[Case]()
            while pending and len(told) < _FINDINGS_OF_A_SORT:
                tried = []
                for start in pending[:STARTS]:
                    tried.append((start, small(start.case, sort)))
                    # Shrinking another start is worth it only if this one ended large.
                    if len(tried[-1][1].case.problem.constraints) <= 4 or monotonic() > deadline:
                        break
                start, best = min(tried, key=lambda t: (t[1].sort != sort, size(t[1].case)))
                pending = [r for r in pending if r is not start and not best.needs <= r.needs]
                if best.case in told or self._known_as(best):
                    continue
                told.add(best.case)
                report.findings.append(self._filed(with_truth(best)))
                if best.outcome is Outcome.FLAKY:
                    report.counts.outcomes.update({sort.outcome: -1, Outcome.FLAKY: 1})
                if sort.outcome is not Outcome.WRONG or best.outcome is Outcome.FLAKY:
                    break

    def _known_as(self, result: Result) -> Path | None:
        """The known failure of the same sort that needs no feature which this one lacks."""
        for path, known in self._known:
            if known.sort == result.sort and known.needs <= result.needs:
                return path
        return None

    def _filed(self, finding: Finding) -> Finding:
        folder, known = self._options.folder, self._known_as(finding.result)
        if known or folder is None:
            return replace(finding, known=known)
        path = saved.save(folder, finding.result.case, finding.notes())
        words = self._adapter.words if isinstance(self._adapter, Command) else []
        replay = shlex.join(["ltcn", "check", "--replay", str(path), "--", *words]) if words else ""
        return replace(finding, saved=path, replay=replay)

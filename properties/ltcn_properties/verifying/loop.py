"""The one loop that tries laws on cases and subjects, and the shrinking of what it finds."""

import traceback
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ltcn_properties.cases import Case
from ltcn_properties.catalogue import LAWS
from ltcn_properties.claims import Inapplicable, Violation, reason_for
from ltcn_properties.generation.examples import simplest_failing
from ltcn_properties.laws.trial import Trial, Truths, asking_only
from ltcn_properties.running.time_limits import processor_limit
from ltcn_properties.shrinking import shrink
from ltcn_properties.subjects.engines import Subject
from ltcn_properties.verifying.hardness import Traits, digest, hardness
from ltcn_properties.verifying.shards import Shard, Task
from ltcn_properties.verifying.tally import Finding, Tally
from ltcn_ref.model import Undecided, budget
from ltcn_ref.model.effort import seconds_left


@dataclass(frozen=True)
class Loop:
    """Runs tasks within time limits. A task is one case, with the laws and subjects to try."""

    seconds: float | None = 60
    """The budget for one law on one case. Once it has run out, the case's other laws get none."""
    processor_seconds: float | None = None
    """A limit like `seconds` that also ends a loop which never looks at its budget."""
    measures_hardness: bool = False
    """Whether to ask z3 how hard the main claims' networks are. That needs their I-L-Sets."""

    def run(self, task: Task) -> Tally:
        """Try each of a task's laws on each of its subjects."""
        tally = Tally(cases=1)
        asks = {ask for name in task.laws for ask in LAWS[name].asks}
        with Truths() as truths:
            for subject in task.subjects:
                case, trial = task.case, None
                if isinstance(case, Case):
                    case = asking_only(case, asks.intersection(subject.capabilities.asks))
                    trial = Trial(case, subject, truths, every_update=task.every_update)
                seconds = self.seconds
                for law in (LAWS[name] for name in task.laws if LAWS[name].is_about(subject)):
                    if trial:
                        check = partial(law.check, trial)
                    else:
                        check = partial(law.check_value, case, subject.apply)
                    with budget(seconds):
                        self._try(check, Finding(law.name, subject.name, case), tally, truths)
                        if seconds_left() == 0:
                            seconds = 0
            if isinstance(task.case, Case) and not task.is_extra:
                self._describe(task.case, task.subjects[0], tally, truths)
        return tally

    def _try(self, check: Callable[[], None], about: Finding, tally: Tally, truths: Truths) -> None:
        """Record how one check ends. Only a `Violation` breaks a law; any other error is ours."""
        try:
            with processor_limit(self.processor_seconds):
                check()
        except Inapplicable:
            pass
        except Violation as violation:
            tally.failed[about.law] += 1
            violation = violation.with_traceback(None)
            tally.note(about._replace(message=str(violation), violation=violation))
        except Exception as error:
            reason = reason_for(error)
            tally.undecided[about.law] += 1
            tally.reasons[reason] += 1
            is_at_a_limit = isinstance(error, Undecided | MemoryError)
            message = reason if is_at_a_limit else traceback.format_exc(limit=-3).rstrip()
            tally.note(about._replace(message=message, reason=reason, is_at_a_limit=is_at_a_limit))
            truths.forget()
        else:
            tally.held[about.law, about.subject] += 1

    def _describe(self, case: Case, subject: Subject, tally: Tally, truths: Truths) -> None:
        """Record what kind of network this is, under each law that held on it."""
        held = [law for law, name in tally.held if name == subject.name]
        traits = Traits.of(case)
        if self.measures_hardness and any(LAWS[law].hard for law in held):
            with budget(self.seconds), suppress(Undecided):
                traits = traits._replace(kinds=traits.kinds | hardness(truths.of(case)))
        key = digest(case)
        for law in held:
            tally.networks[law][key] = traits

    def run_shard(self, shard: Shard) -> Tally:
        """Run all the tasks of a shard."""
        tally = Tally()
        for task in shard():
            tally.add(self.run(task))
        return tally

    def run_until_it_fails(self, shards: Iterable[Shard], most_undecided: int = 1) -> Tally:
        """Run tasks in this process, until a law fails or so many checks are undecided."""
        tally = Tally()
        for shard in shards:
            for task in shard():
                tally.add(self.run(task))
                if tally.failed or tally.undecided.total() >= most_undecided:
                    return tally
        return tally

    def shrunk(self, finding: Finding, subjects: Sequence[Subject], seconds: float = 20) -> Finding:
        """Return the same finding on the smallest case that can be reached in the time."""
        if finding.is_at_a_limit:
            return finding
        subject = next(one for one in subjects if one.name == finding.subject)
        loop = replace(self, measures_hardness=False)
        seen: dict[Any, Finding] = {}

        def still_fails(case: Any) -> bool:
            # Shrinking drops constraints anyway, so it need not judge every update.
            task = Task(case, [finding.law], [subject], every_update=False)
            for found in loop.run(task).findings.values():
                if found.can_replace(finding):
                    seen[case] = found
            return case in seen

        if not isinstance(finding.case, Case):
            strategy = LAWS[finding.law].draws.strategy(subject.capabilities)
            simplest = simplest_failing(strategy, still_fails, seconds)
            return min(finding, seen.get(simplest, finding), key=Finding.size)
        # A network shrinks far sooner by its structure than by Hypothesis's hundreds of draws.
        doubted = finding.violation.doubted[:1] if finding.violation else ()
        for start in (*doubted, finding.case):
            if still_fails(start):
                return seen[shrink(start, still_fails, seconds=seconds)]
        return finding

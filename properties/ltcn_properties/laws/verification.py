"""Trying laws on networks, wherever those come from, and making a failure small."""

import traceback
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from ltcn_properties.cases import Case
from ltcn_properties.catalogue import LAWS
from ltcn_properties.claims import Inapplicable, Violation
from ltcn_properties.generation.seeded.cases import seeded_case
from ltcn_properties.laws.bounded import processor_limit
from ltcn_properties.laws.law import Law
from ltcn_properties.laws.subjects import Subject
from ltcn_properties.laws.tally import JUDGED_BY_Z3, Failure, Tally, Trouble, in_order, reason_for
from ltcn_properties.laws.trial import Trial, Truths, asking_all
from ltcn_properties.running.campaign import Plan, is_past, run_shards
from ltcn_properties.shrinking import shrink
from ltcn_ref.model import Undecided, budget
from ltcn_ref.model.effort import seconds_left

SHARD = 10
"""Cases that a worker takes at a time: a second or two, so that little is lost with a worker."""


@dataclass(frozen=True)
class Verification:
    """Some laws, and the engines to try them on."""

    subjects: Sequence[Subject]
    laws: Sequence[str] = tuple(LAWS)
    seconds: float | None = 60
    """The budget for one law on one case. Once it has run out, the case's other laws get none."""
    every_update: bool = True
    """Whether a case is also judged as it stood after each of its constraints."""
    processor_seconds: float | None = None
    """A limit like `seconds` that also ends a loop which never looks at its budget."""

    def laws_for(self, subject: Subject) -> list[Law]:
        """The laws that run on a subject."""
        return [LAWS[name] for name in self.laws if LAWS[name].is_about(subject)]

    def try_case(self, case: Case) -> Tally:
        """Every law on every subject."""
        tally = Tally(cases=1)
        with Truths() as truths:
            for subject in self.subjects:
                trial = Trial(
                    _fitted(case, subject), subject, truths, every_update=self.every_update
                )
                seconds = self.seconds
                for law in self.laws_for(subject):
                    with budget(seconds):
                        _try(law, trial, tally, self.processor_seconds)
                        if seconds_left() == 0:
                            seconds = 0
            held = {law for law, _ in tally.completed}
            tally.kinds.update(case.kinds())
            if held and truths.were_needed:
                tally.kinds[JUDGED_BY_Z3] += 1
            # After an error z3's findings are forgotten, and these counts are not worth a new run.
            if not tally.undecided:
                tally.kinds.update(_kinds_by_truth(case, truths, held))
        for name in held:
            tally.completed_kinds[name].update(tally.kinds)
        return tally

    def given(self, cases: Sequence[Case], plan: Plan) -> Generator[Tally, None, None]:
        """A tally for each of these cases, whatever it asked before."""
        cases = list(map(self.asking_what_the_laws_need, cases))
        jobs = max(1, min(plan.jobs, len(cases)))
        return run_shards(self.try_case, cases, replace(plan, jobs=jobs))

    def generated(self, plan: Plan) -> Generator[Tally, None, None]:
        """A tally for each shard of generated cases. A case depends on its seed and index alone.

        The first subject gets every case. The others share them out, and each one's share is
        generated within what it takes.
        """
        deadline = plan.deadline()
        work = partial(self._shard, plan.seed, deadline)
        return run_shards(work, plan.blocks(SHARD, deadline), plan)

    def _shard(self, seed: int, deadline: float | None, indexes: range) -> Tally:
        tally = Tally()
        first, *others = self.subjects
        for index in indexes:
            if is_past(deadline):
                break
            subjects, visit = [first], index
            if others:
                visit, whose = divmod(index, len(others))
                subjects.append(others[whose])
            last = subjects[-1]
            limits = last.focus if last.focus and visit % 2 == 0 else last.capabilities
            case = self.asking_what_the_laws_need(seeded_case(seed, index, limits, large=False))
            tally.add(replace(self, subjects=subjects).try_case(case))
        return tally

    def asking_what_the_laws_need(self, case: Case) -> Case:
        """The case with those asks that the laws are about."""
        problem, question = asking_all(case, self.subjects[0].capabilities)
        needed = {ask for name in self.laws for ask in LAWS[name].asks}
        asks = tuple(ask for ask in question.asks if ask in needed)
        history = question.history if "history" in asks else ()
        return Case(problem, replace(question, asks=asks, history=history))

    def shrunk(self, failures: Iterable[Failure], seconds: float = 20) -> list[Failure]:
        """The failures made small, and each sort once."""
        tally = Tally()
        for failure in failures:
            tally.note(_shrunk(failure, self._alone(failure), seconds))
        return in_order(tally.failures.values())

    def shrunk_trouble(self, trouble: Trouble, seconds: float = 20) -> Trouble:
        """The same for an error of our own."""
        alone, seen = self._alone(trouble), {trouble.case: trouble}

        def still_raises(case: Case) -> bool:
            for found in alone.try_case(case).troubles.values():
                seen[case] = found
            return case in seen

        return seen[shrink(trouble.case, still_raises, seconds=seconds)]

    def _alone(self, found: Failure | Trouble) -> "Verification":
        """Shrinking drops constraints anyway, so it need not judge a case after every update."""
        subjects = [subject for subject in self.subjects if subject.name == found.subject]
        return replace(self, subjects=subjects, laws=[found.law], every_update=False)


def _fitted(case: Case, subject: Subject) -> Case:
    """The case without the asks that the subject does not take."""
    asks = tuple(ask for ask in case.question.asks if ask in subject.capabilities.asks)
    return Case(case.problem, replace(case.question, asks=asks))


def _shrunk(failure: Failure, alone: Verification, seconds: float) -> Failure:
    seen: dict[Case, Failure] = {}

    def still_fails(case: Case) -> bool:
        for found in alone.try_case(case).failures.values():
            # A case that refutes a theorem must not shrink to one that the paper exempts.
            if failure.violation.is_exempt or not found.violation.is_exempt:
                seen[case] = found
        return case in seen

    for start in (*failure.violation.doubted[:1], failure.case):
        if still_fails(start):
            return seen[shrink(start, still_fails, seconds=seconds)]
    return failure


def _try(law: Law, trial: Trial, tally: Tally, processor_seconds: float | None) -> None:
    """Only a disagreement breaks a law. Whatever else goes wrong leaves it undecided."""
    subject = trial.subject.name
    try:
        with processor_limit(processor_seconds):
            law.check(trial)
    except Inapplicable:
        pass
    except Violation as violation:
        tally.failed[law.name] += 1
        tally.note(Failure(law.name, subject, trial.case, violation.with_traceback(None)))
    except Exception as error:
        reason = reason_for(error)
        tally.undecided[law.name] += 1
        tally.reasons[reason] += 1
        if not isinstance(error, Undecided | MemoryError):
            trouble = Trouble(law.name, subject, trial.case, traceback.format_exc(limit=-3))
            tally.note_trouble(reason, trouble)
        trial.truths.forget()
    else:
        tally.completed[law.name, subject] += 1


def _kinds_by_truth(case: Case, truths: Truths, held: set[str]) -> set[str]:
    """What z3 has already found out about a case."""
    kinds = set()
    if "verdict" in held and truths.of(case).solution() is None:
        kinds.add("inconsistent")
    if "il-sets-are-complete" in held and any(len(s) > 2 for s in truths.of(case).il_sets):
        kinds.add("I-L-Sets of three or more")
    return kinds

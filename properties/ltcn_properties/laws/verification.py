"""Trying every law on many cases: the work of `ltcn verify` and of the pytest plug-in."""

import traceback
from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_properties.conformance.generation.seeded import seeded_case
from ltcn_properties.laws import LAWS, Law
from ltcn_properties.laws.base import Inapplicable, Subject, Trial, Truths, Violation, asking_all
from ltcn_properties.running.campaign import Plan, is_past, run_shards
from ltcn_properties.shrinking import shrink, size
from ltcn_ref.model import Undecided, budget
from ltcn_ref.model.effort import seconds_left

SHARD = 10
"""Cases that a worker takes at a time: a second or two, so that little is lost with a worker."""


class Failure(NamedTuple):
    """A law that does not hold of a subject on a case."""

    law: str
    subject: str
    case: Case
    violation: Violation

    @property
    def message(self) -> str:
        """What the disagreement is."""
        return str(self.violation)

    @property
    def setting(self) -> str:
        """A law can fail for one reason with logic, and for another with contexts."""
        present = sorted(self.case.features() & {"logic", "contexts"})
        return "with " + " and ".join(present) if present else "without logic or contexts"

    @property
    def theorem(self) -> int | None:
        """The theorem of the paper that the case refutes, if the subject is the paper's."""
        law = LAWS[self.law]
        if self.case.problem.contexts:
            return law.theorem_in_contexts
        # Theorem 8 assumes that the sets were complete before, and asserting one can end that.
        is_past_its_premise = law.theorem == 8 and "logic" in self.case.features()
        return None if self.violation.is_exempt or is_past_its_premise else law.theorem

    def __str__(self) -> str:
        return f"{self.case}\n{self.message}"


class Trouble(NamedTuple):
    """An error inside an engine of ours, the oracle or a law. It leaves the law undecided."""

    law: str
    subject: str
    case: Case
    traceback: str


def _plainness(found: Failure | Trouble) -> tuple[object, ...]:
    """The smaller case first. The rest breaks ties, so that the order of shards does not."""
    return size(found.case), str(found.case), found.law, found.subject


@dataclass
class Tally:
    """What was really done. Tallies of shards add up to the same, in any order."""

    cases: int = 0
    kinds: Counter[str] = field(default_factory=Counter)
    completed: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By law and subject: the cases on which the law applied, and held."""
    completed_kinds: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    undecided: Counter[str] = field(default_factory=Counter)
    """By law."""
    reasons: Counter[str] = field(default_factory=Counter)
    """Why they were undecided."""
    troubles: dict[str, Trouble] = field(default_factory=dict)
    """For each reason that is an error of ours, the smallest case."""
    failed: Counter[str] = field(default_factory=Counter)
    failures: dict[tuple[object, ...], Failure] = field(default_factory=dict)
    """The smallest of each sort."""

    def note(self, failure: Failure) -> None:
        """Keep a failure if it is the smallest of its sort."""
        sort = (failure.law, failure.subject, failure.setting, failure.violation.is_exempt)
        self.failures[sort] = min(failure, self.failures.get(sort, failure), key=_plainness)

    def note_trouble(self, reason: str, trouble: Trouble) -> None:
        """Keep an error of ours if its case is the smallest for that reason."""
        self.troubles[reason] = min(trouble, self.troubles.get(reason, trouble), key=_plainness)

    def add(self, other: "Tally") -> None:
        """Take in another tally."""
        self.cases += other.cases
        self.kinds.update(other.kinds)
        self.completed.update(other.completed)
        self.undecided.update(other.undecided)
        self.reasons.update(other.reasons)
        self.failed.update(other.failed)
        for law, kinds in other.completed_kinds.items():
            self.completed_kinds[law].update(kinds)
        for failure in other.failures.values():
            self.note(failure)
        for reason, trouble in other.troubles.items():
            self.note_trouble(reason, trouble)


@dataclass(frozen=True)
class Verification:
    """Some laws, and the engines to try them on."""

    subjects: Sequence[Subject]
    laws: Sequence[str] = tuple(LAWS)
    seconds: float | None = 60
    """The budget for one law on one case. Once it has run out, the case's other laws get none."""
    every_update: bool = True
    """Whether a case is also judged as it stood after each of its constraints."""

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
                        _try(law, trial, tally)
                        if seconds_left() == 0:
                            seconds = 0
            held = {law for law, _ in tally.completed}
            tally.kinds.update(case.kinds())
            # After an error z3's findings are forgotten, and these counts are not worth a new run.
            if not tally.undecided:
                tally.kinds.update(_kinds_by_truth(case, truths, held))
        for name in held:
            tally.completed_kinds[name].update(tally.kinds)
        return tally

    def given(self, cases: Sequence[Case], plan: Plan) -> Generator[Tally, None, None]:
        """A tally for each of these cases, whatever it asked before."""
        cases = list(map(self._asking_what_the_laws_need, cases))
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
            case = self._asking_what_the_laws_need(seeded_case(seed, index, limits, large=False))
            tally.add(replace(self, subjects=subjects).try_case(case))
        return tally

    def _asking_what_the_laws_need(self, case: Case) -> Case:
        problem, question = asking_all(case, self.subjects[0].capabilities)
        needed = {ask for name in self.laws for ask in LAWS[name].asks}
        asks = tuple(ask for ask in question.asks if ask in needed)
        history = question.history if "history" in asks else ()
        return Case(problem, replace(question, asks=asks, history=history))

    def shrunk(self, failures: Iterable[Failure], seconds: float = 20) -> list[Failure]:
        """The failures made small, and each sort once."""
        tally = Tally()
        for failure in failures:
            subjects = [subject for subject in self.subjects if subject.name == failure.subject]
            alone = Verification(subjects, [failure.law], self.seconds)
            tally.note(_shrunk(failure, alone, seconds))
        return in_order(tally.failures.values())


def _fitted(case: Case, subject: Subject) -> Case:
    """The case without the asks that the subject does not take."""
    asks = tuple(ask for ask in case.question.asks if ask in subject.capabilities.asks)
    return Case(case.problem, replace(case.question, asks=asks))


def in_order(failures: Iterable[Failure]) -> list[Failure]:
    """By law, and for each law those that bear on the paper's theorem first."""
    laws = list(LAWS)
    return sorted(failures, key=lambda f: (laws.index(f.law), f.violation.is_exempt, _plainness(f)))


def _shrunk(failure: Failure, alone: Verification, seconds: float) -> Failure:
    # Shrinking drops constraints anyway, so it need not judge each case after every update too.
    quick = replace(alone, every_update=False)
    seen: dict[Case, Failure] = {}

    def still_fails(case: Case) -> bool:
        for found in quick.try_case(case).failures.values():
            # A case that refutes a theorem must not shrink to one that the paper exempts.
            if failure.violation.is_exempt or not found.violation.is_exempt:
                seen[case] = found
        return case in seen

    for start in (*failure.violation.doubted[:1], failure.case):
        if still_fails(start):
            return seen[shrink(start, still_fails, seconds=seconds)]
    return failure


def _try(law: Law, trial: Trial, tally: Tally) -> None:
    """Only a disagreement breaks a law. Whatever else goes wrong leaves it undecided."""
    subject = trial.subject.name
    try:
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


def reason_for(error: Exception) -> str:
    """Why an error leaves a check undecided, in a line."""
    if isinstance(error, Undecided):
        return str(error)
    if isinstance(error, MemoryError):
        return "memory ran out"
    first_line = str(error).partition("\n")[0][:200]
    return f"a fault in ltcn-ref itself: {type(error).__name__}: {first_line}"


def _kinds_by_truth(case: Case, truths: Truths, held: set[str]) -> set[str]:
    """What z3 has already found out about a case."""
    kinds = set()
    if "verdict" in held and truths.of(case).solution() is None:
        kinds.add("inconsistent")
    if "il-sets-are-complete" in held and any(len(s) > 2 for s in truths.of(case).il_sets):
        kinds.add("I-L-Sets of three or more")
    return kinds

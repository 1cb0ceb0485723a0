"""Trying every law on many cases: the work of `ltcn verify`."""

import traceback
from collections import Counter, defaultdict
from collections.abc import Generator, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import NamedTuple

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings

from ltcn_properties import strategies
from ltcn_properties.campaign import Plan, is_past, run_shards
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.laws import LAWS, Law
from ltcn_properties.laws.base import Inapplicable, Subject, Trial, Truths, Violation
from ltcn_properties.shrinking import shrink, size
from ltcn_ref.model import Undecided, budget
from ltcn_ref.model.effort import seconds_left

SHARD = 25


class Failure(NamedTuple):
    """A law that does not hold of a subject on a case."""

    law: str
    subject: str
    case: Case
    message: str

    @property
    def setting(self) -> str:
        """A law can fail for one reason with logic, and for another with contexts."""
        present = sorted(self.case.features() & {"logic", "contexts"})
        return "with " + " and ".join(present) if present else "without logic or contexts"

    @property
    def theorem(self) -> int | None:
        """The theorem of the paper that the case refutes, if the subject is the paper's."""
        law = LAWS[self.law]
        return law.theorem_in_contexts if self.case.problem.contexts else law.theorem

    def __str__(self) -> str:
        return f"{self.case}\n{self.message}"


@dataclass
class Tally:
    """What was really done. Tallies of shards add up."""

    cases: int = 0
    kinds: Counter[str] = field(default_factory=Counter)
    completed: Counter[tuple[str, str]] = field(default_factory=Counter)
    """By law and subject: the cases on which the law applied, and held."""
    completed_kinds: dict[str, Counter[str]] = field(default_factory=lambda: defaultdict(Counter))
    undecided: Counter[str] = field(default_factory=Counter)
    failed: Counter[str] = field(default_factory=Counter)
    failures: dict[tuple[str, str, str], Failure] = field(default_factory=dict)
    """The smallest for each law, subject and setting."""

    def note(self, failure: Failure) -> None:
        """Keep a failure if it is the smallest of its sort."""
        key = (failure.law, failure.subject, failure.setting)
        if key not in self.failures or size(failure.case) < size(self.failures[key].case):
            self.failures[key] = failure

    def add(self, other: "Tally") -> None:
        """Take in another tally."""
        self.cases += other.cases
        for name in ("kinds", "completed", "undecided", "failed"):
            getattr(self, name).update(getattr(other, name))
        for law, kinds in other.completed_kinds.items():
            self.completed_kinds[law].update(kinds)
        for failure in other.failures.values():
            self.note(failure)


@dataclass(frozen=True)
class Verification:
    """Some laws, and the engines to try them on."""

    subjects: Sequence[Subject]
    laws: Sequence[str] = tuple(LAWS)
    seconds: float | None = 60
    """The budget for one law on one case. Once it has run out, the case's other laws get none."""

    def laws_for(self, subject: Subject) -> list[Law]:
        """The laws that run on a subject."""
        laws = (LAWS[name] for name in self.laws)
        return [law for law in laws if subject.is_reference or not law.on_reference]

    def try_case(self, case: Case) -> Tally:
        """Every law on every subject."""
        tally, held = Tally(cases=1), set[str]()
        with Truths() as truths:
            for subject in self.subjects:
                trial, seconds = Trial(case, subject, truths), self.seconds
                for law in self.laws_for(subject):
                    with budget(seconds):
                        held.update([law.name] * _try(law, trial, tally))
                        seconds = 0 if seconds_left() == 0 else seconds
            tally.kinds.update(case.kinds() | _kinds_by_truth(case, truths, held))
        for name in held:
            tally.completed_kinds[name].update(tally.kinds)
        return tally

    def given(self, cases: Iterable[Case], plan: Plan) -> Generator[Tally, None, None]:
        """A tally for each of these cases, on the asks that the subject takes."""
        asks = self.subjects[-1].capabilities.asks
        fitted = [Case(p, replace(q, asks=tuple(a for a in q.asks if a in asks))) for p, q in cases]
        return run_shards(self.try_case, fitted, replace(plan, jobs=min(plan.jobs, len(fitted))))

    def generated(self, plan: Plan) -> Generator[Tally, None, None]:
        """A tally for each shard of generated cases. The shards do not depend on the jobs."""
        deadline = plan.deadline()
        return run_shards(
            partial(self._shard, plan.seed, deadline), plan.blocks(SHARD, deadline), plan
        )

    def _shard(self, run: int, deadline: float | None, block: range) -> Tally:
        tally = Tally()
        for case in draw_cases(f"{run}/{block.start}", len(block), self.subjects[-1].capabilities):
            if not is_past(deadline):
                tally.add(self.try_case(case))
        return tally

    def shrunk(self, failures: Iterable[Failure], seconds: float = 20) -> list[Failure]:
        """The failures made small, and each sort once."""
        tally = Tally()
        for failure in failures:
            subjects = [subject for subject in self.subjects if subject.name == failure.subject]
            tally.note(
                _shrunk(failure, Verification(subjects, [failure.law], self.seconds), seconds)
            )
        order = list(LAWS)
        return sorted(tally.failures.values(), key=lambda f: (order.index(f.law), size(f.case)))


def _shrunk(failure: Failure, alone: Verification, seconds: float) -> Failure:
    seen = {failure.case: failure}

    def still_fails(case: Case) -> bool:
        seen.update((case, found) for found in alone.try_case(case).failures.values())
        return case in seen

    return seen[shrink(failure.case, still_fails, seconds=seconds)]


def _try(law: Law, trial: Trial, tally: Tally) -> bool:
    subject = trial.subject
    try:
        if law.on_reference and not subject.capabilities.allows(trial.case):
            raise Inapplicable
        law.test(trial)
    except Inapplicable:
        return False
    except Undecided:
        tally.undecided[law.name] += 1
        return False
    except Exception as error:
        message = str(error) if isinstance(error, Violation) else traceback.format_exc(limit=-3)
        tally.failed[law.name] += 1
        tally.note(Failure(law.name, subject.name, trial.case, message))
        return False
    tally.completed[law.name, subject.name] += 1
    return True


def _kinds_by_truth(case: Case, truths: Truths, held: set[str]) -> set[str]:
    """What z3 has already found out about a case."""
    kinds = set()
    if "verdict" in held and truths.of(case).solution() is None:
        kinds.add("inconsistent")
    if "il-sets-are-complete" in held and any(len(s) > 2 for s in truths.of(case).il_sets):
        kinds.add("I-L-Sets of three or more")
    return kinds


def draw_cases(run: str, count: int, capabilities: Capabilities, large: bool = False) -> list[Case]:
    """Different cases from Hypothesis: `count` of them, unless the limits leave too few."""
    found: dict[Case, None] = {}

    # Every setting is given, because CI=true changes the defaults.
    @settings(
        max_examples=2 * count + 10,
        phases=[Phase.generate],
        database=None,
        deadline=None,
        derandomize=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(strategies.cases(capabilities, large=large))
    def collect(case: Case) -> None:
        found[case] = None

    seed(run)(collect)()
    # Hypothesis starts with its simplest cases and makes near copies, so a spread is taken.
    every = list(found)
    return [every[k * len(every) // count] for k in range(count)] if len(every) > count else every

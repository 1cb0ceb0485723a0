"""What a run of the laws found, and what it rests on."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_properties.catalogue import LAWS, SUITES
from ltcn_properties.claims import Violation
from ltcn_properties.shrinking import size
from ltcn_ref.model import Undecided

JUDGED_BY_Z3 = "judged by z3"
SHOWN_KINDS = {
    "allen": "intervals",
    "logic": "logic",
    "contexts": "contexts",
    "integer": "integer",
    "inconsistent": "inconsistent",
}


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
    values: int = 0
    """How many were drawn for the laws that need no network."""
    wrong_values: dict[str, str] = field(default_factory=dict)
    """For such a law that failed or raised: the shrunk value, and what is wrong."""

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
        self.values += other.values
        for law, text in other.wrong_values.items():
            self.wrong_values[law] = min(text, self.wrong_values.get(law, text), key=len)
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


def in_order(failures: Iterable[Failure]) -> list[Failure]:
    """By law, and for each law those that bear on the paper's theorem first."""
    laws = list(LAWS)
    return sorted(failures, key=lambda f: (laws.index(f.law), f.violation.is_exempt, _plainness(f)))


def reason_for(error: Exception) -> str:
    """Why an error leaves a check undecided, in a line."""
    if isinstance(error, Undecided):
        return str(error)
    if isinstance(error, MemoryError):
        return "memory ran out"
    first_line = str(error).partition("\n")[0][:200]
    return f"a fault in ltcn-ref itself: {type(error).__name__}: {first_line}"


def counts_of(tally: Tally) -> dict[str, int]:
    """What `what_was_compared` needs, as plain numbers that can be added up anywhere."""
    counts = Counter({kind: tally.kinds[kind] for kind in (JUDGED_BY_Z3, *SHOWN_KINDS)})
    counts.update({"networks": tally.cases, "values": tally.values})
    for (law, subject), held in tally.completed.items():
        counts[f"law {law}"] += held
        if not LAWS[law].on_reference:
            counts[f"engine {subject}"] += held
    return dict(+counts)


def what_was_compared(counts: Mapping[str, int]) -> list[str]:
    """A few sentences on a run."""
    have = Counter(counts)
    held = (
        f"{sum(f'law {law.name}' in have for law in laws)} of {len(laws)} on the {suite}"
        for suite, laws in SUITES.items()
    )
    engines = [
        f"{k.removeprefix('engine ')} {n:,}"
        for k, n in sorted(have.items())
        if k.startswith("engine ")
    ]
    lines = [
        f"Laws that were tried: {', '.join(held)}.",
        f"Hypothesis drew {have['networks']:,} networks, and {have['values']:,} smaller values "
        "such as ranges and labeled constraints.",
    ]
    if have["networks"]:
        lines.append(
            f"z3 judged {have[JUDGED_BY_Z3]:,} of the networks. {have['allen']:,} had intervals, "
            f"{have['logic']:,} logic and {have['contexts']:,} contexts, and {have['integer']:,} "
            "were in integer time."
        )
    if engines:
        lines.append(f"Checks of each engine's answers: {', '.join(engines)}.")
    return lines

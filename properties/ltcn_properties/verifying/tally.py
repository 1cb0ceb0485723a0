"""The results of a run of the laws: what held, on which networks, and what did not."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ltcn_properties import shrinking
from ltcn_properties.cases import Case
from ltcn_properties.catalogue import LAWS
from ltcn_properties.claims import Violation
from ltcn_properties.verifying.hardness import Traits


class Finding(NamedTuple):
    """A case on which a law does not hold of a subject, or could not be checked."""

    law: str
    subject: str
    case: Any
    """A `Case`, or a smaller value."""
    message: str = ""
    violation: Violation | None = None
    """How the law fails. If this is `None`, the law is undecided."""
    reason: str = ""
    """Why it is undecided, in one line."""
    is_at_a_limit: bool = False
    """It is undecided for lack of time or memory, and not by an error in our own code."""

    @property
    def features(self) -> frozenset[str]:
        """Which of logic and contexts the case has. A law can fail for its own reason with each."""
        if not isinstance(self.case, Case):
            return frozenset()
        return self.case.features() & {"logic", "contexts"}

    @property
    def is_exempt(self) -> bool:
        """Whether the law asks more here than the paper's theorem claims."""
        return self.violation is not None and self.violation.is_exempt

    @property
    def theorem(self) -> int | None:
        """The theorem of the paper that the case refutes, if the subject is the paper's."""
        law = LAWS[self.law]
        if "contexts" in self.features:
            return law.theorem_in_contexts
        # Theorem 8 assumes that all I-L-Sets were known before, which logic can make untrue.
        if self.is_exempt or (law.theorem == 8 and "logic" in self.features):
            return None
        return law.theorem

    def group(self) -> tuple[object, ...]:
        """Return a key that groups similar findings. Only the smallest of a group is shown."""
        if self.violation is None:
            return (self.reason,)
        return self.law, self.subject, self.features, self.is_exempt

    def can_replace(self, larger: "Finding") -> bool:
        """Whether this still shows what a finding on a larger case does."""
        if self.is_at_a_limit or (self.violation is None) != (larger.violation is None):
            return False
        # A case that refutes a theorem must not shrink to one that the paper exempts.
        return larger.is_exempt or not self.is_exempt

    def size(self) -> tuple[object, ...]:
        """Return a sort key, smallest case first. No tie is left to the order of the shards."""
        text = str(self.case)
        size = shrinking.size(self.case) if isinstance(self.case, Case) else (0, len(text))
        return size, text, self.law, self.subject

    def __str__(self) -> str:
        return f"{self.case}\n{self.message}"


@dataclass
class Tally:
    """What a run did. The tallies of its shards add up to the same in any order."""

    cases: int = 0
    held: Counter[tuple[str, str]] = field(default_factory=Counter)
    """For each law and subject, the number of cases on which the law applied and held."""
    networks: dict[str, dict[bytes, Traits]] = field(default_factory=lambda: defaultdict(dict))
    """For each law, the distinct networks on which it held of the first subject."""
    failed: Counter[str] = field(default_factory=Counter)
    """For each law, the number of checks that failed."""
    undecided: Counter[str] = field(default_factory=Counter)
    """For each law, the number of checks that did not finish."""
    reasons: Counter[str] = field(default_factory=Counter)
    """Why they did not finish."""
    findings: dict[tuple[object, ...], Finding] = field(default_factory=dict)
    """The smallest finding of each group."""

    def note(self, finding: Finding) -> None:
        """Keep a finding if it is the smallest of its group."""
        group = finding.group()
        self.findings[group] = min(finding, self.findings.get(group, finding), key=Finding.size)

    def add(self, other: "Tally") -> None:
        """Add another tally to this one."""
        self.cases += other.cases
        self.held.update(other.held)
        self.failed.update(other.failed)
        self.undecided.update(other.undecided)
        self.reasons.update(other.reasons)
        for law, networks in other.networks.items():
            self.networks[law] |= networks
        for finding in other.findings.values():
            self.note(finding)


def in_order(findings: Iterable[Finding]) -> list[Finding]:
    """Return the smallest finding of each group: failures first, in the order of the laws."""
    tally, laws = Tally(), list(LAWS)
    for finding in findings:
        tally.note(finding)
    return sorted(
        tally.findings.values(),
        key=lambda one: (one.violation is None, laws.index(one.law), one.is_exempt, one.size()),
    )

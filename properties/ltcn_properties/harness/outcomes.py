"""How one case can turn out."""

from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from ltcn_properties.cases import Case
from ltcn_ref.formats.json_values import Json


class Outcome(StrEnum):
    """Only `PASSED` is a pass."""

    PASSED = "passed"
    WRONG = "wrong"
    UNSUPPORTED = "unsupported"
    """It declined a case that its greeting allows."""
    ERROR = "error"
    """It replied with an error."""
    CRASHED = "crashed"
    TIMED_OUT = "timed out"
    PROTOCOL = "broke the protocol"
    FLAKY = "flaky"
    """It failed a case, and then passed it when started afresh."""
    UNDECIDED = "undecided"
    """We could not work out the truth within our budget."""

    @property
    def is_failure(self) -> bool:
        """Whether the implementation is at fault."""
        return self not in (Outcome.PASSED, Outcome.UNSUPPORTED, Outcome.UNDECIDED)


class Mishap(Exception):
    """An implementation gave no usable reply."""

    def __init__(self, outcome: Outcome, detail: str, log: str = "") -> None:
        super().__init__(outcome, detail, log)
        self.outcome, self.detail, self.log = outcome, detail, log

    def __str__(self) -> str:
        return f"{self.outcome}: {self.detail}" + (f"\n{self.log}" if self.log else "")


class Sort(NamedTuple):
    """Failures of one sort are taken for one fault, and shrinking keeps to the sort."""

    outcome: Outcome
    ask: str
    is_unsound: bool
    """It denies what some solution does, as opposed to allowing too much."""


@dataclass(frozen=True)
class Result:
    """One case, and how it turned out."""

    case: Case
    outcome: Outcome
    summary: str = ""
    ask: str = ""
    """The ask that was answered wrongly."""
    evidence: str = ""
    reply: Json | None = None
    log: str = ""
    is_unsound: bool = False

    @property
    def needs(self) -> frozenset[str]:
        """The features of its case, whichever its time."""
        return self.case.features() - {"rational", "integer"}

    @property
    def sort(self) -> Sort:
        """What sort of failure it is."""
        return Sort(self.outcome, self.ask, self.is_unsound)

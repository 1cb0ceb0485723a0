"""The result of sending one case, and the outcomes that it can have."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple

from ltcn_oracle.evidence import Dispute
from ltcn_properties.cases import Case
from ltcn_properties.subjects.judging.tightness import Measure
from ltcn_ref.formats.json.values import Json


class Outcome(StrEnum):
    """How the test of one case ended. Only `PASSED` is a pass."""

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
    """It failed a case, and then passed it after the very same requests."""
    UNDECIDED = "undecided"
    """We could not work out the truth."""
    TOO_CLOSE = "too close to call"
    """Its verdict is not the true one, but its tolerance excuses that."""
    AS_THE_PAPER = "wrong as the paper is"
    """It says that it follows the paper, whose algorithm fails here too."""
    NOT_AWAITED = "not waited for"
    """It had timed out before, so we waited only briefly."""

    @property
    def is_failure(self) -> bool:
        """Whether the implementation is at fault."""
        return self in (Outcome.WRONG, Outcome.FLAKY) or self.is_breakdown

    @property
    def is_breakdown(self) -> bool:
        """Whether the implementation failed by giving no answer, rather than a wrong one."""
        return self in (Outcome.ERROR, Outcome.CRASHED, Outcome.TIMED_OUT, Outcome.PROTOCOL)


class NoAnswer(Exception):
    """An implementation gave no usable reply."""

    def __init__(
        self, outcome: Outcome, detail: str, log: str = "", *, hit_a_limit: bool = False
    ) -> None:
        super().__init__(outcome, detail, log)
        self.outcome, self.detail, self.log = outcome, detail, log
        self.hit_a_limit = hit_a_limit or outcome is Outcome.TIMED_OUT
        """Whether a limit on time or memory is to blame, as far as we can see from outside."""

    def __str__(self) -> str:
        return f"{self.outcome}: {self.detail}" + (f"\n{self.log}" if self.log else "")


class FailureType(NamedTuple):
    """The way in which a case failed. Shrinking keeps it the same."""

    outcome: Outcome
    ask: str
    is_unsound: bool
    """Whether the answer rules out a real solution, as opposed to allowing too much."""
    exception: str = ""
    """The name of the exception that a crash or an error reported, if any."""


class Threshold(NamedTuple):
    """The least size at which a family of ever larger cases (a ladder) fails."""

    counts: str
    """What the size counts, such as "points"."""
    size: int
    larger: Case
    """The larger case that failed first, kept because a limit such as stack depth can vary."""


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
    line: str = ""
    """The reply, as it was sent."""
    difference: str = ""
    """The one pair or step that is wrong, as it was answered and as it should be."""
    dispute: Dispute | None = None
    step: int | None = None
    """The first step of its history that is wrong."""
    exception: str = ""
    hit_a_limit: bool = False
    """See `NoAnswer.hit_a_limit`."""
    seconds: float = field(default=0, compare=False)
    """How long the reply took."""
    earlier: tuple[Case, ...] = ()
    """What the implementation had been sent since it started."""
    others: tuple["Result", ...] = ()
    """The failures in the same reply's other asks."""
    threshold: Threshold | None = None
    """For a failure of the ladder, the size at which it starts."""
    has_solution: bool | None = None
    """For a case that passed, whether it is consistent, if the search found out."""
    is_confirmed: bool = False
    """Whether it agreed with the search and z3 judged it as well."""
    tightness: Counter[Measure] = field(default_factory=Counter, compare=False)
    traits: frozenset[str] = frozenset()
    """The features of the case, and the entries of `only` that it does not keep to."""

    @property
    def reproduction(self) -> str:
        """The case in the reasoner's own terms, if its reply has that."""
        text = (self.reply or {}).get("reproduction")
        return text if isinstance(text, str) else ""

    @property
    def sizes(self) -> dict[str, int]:
        """The sizes of its case, capped at the threshold if the case is `threshold.larger`."""
        sizes, threshold = self.case.sizes(), self.threshold
        if threshold and threshold.larger == self.case and threshold.counts in sizes:
            sizes[threshold.counts] = min(sizes[threshold.counts], threshold.size)
        return sizes

    @property
    def failure_type(self) -> FailureType:
        """The way in which it failed."""
        return FailureType(self.outcome, self.ask, self.is_unsound, self.exception)

    def after(self, earlier: Sequence[Case]) -> "Result":
        """Return this result with the requests that were sent before it."""
        sent = tuple(earlier)
        others = tuple(replace(one, earlier=sent) for one in self.others)
        return replace(self, earlier=sent, others=others)

    def one_for_each_ask(self) -> list["Result"]:
        """Return this result and those of the reply's other wrong asks, each by itself."""
        return [replace(self, others=()), *self.others]

    def of_type(self, wanted: FailureType) -> "Result | None":
        """Return this reply's failure of one type, if it has one."""
        return next((one for one in (self, *self.others) if one.failure_type == wanted), None)

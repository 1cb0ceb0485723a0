"""What a law is, and what it is tried on."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from ltcn_oracle import Fault, TooClose
from ltcn_oracle.truth import Truth, truth_of
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.capabilities.paper_promises import is_excused
from ltcn_properties.cases import Case, is_plain
from ltcn_properties.conformance.judging.verdicts import faults_of
from ltcn_ref.closure.state import State
from ltcn_ref.model import Answer, Engine, InputError, Problem, Question, Unsupported

# Judging every update of a longer problem would take time quadratic in its length.
_EVERY_UPDATE_UP_TO = 30
_SAMPLED_UPDATES = 6
_AFTER_EACH_UPDATE = (
    "consistent",
    "solution",
    "network",
    "windows",
    "il_sets",
    "labeled",
    "queries",
)


class Violation(AssertionError):
    """A law does not hold of a case. Nothing else that is raised means that."""

    def __init__(
        self,
        message: str,
        *,
        doubted: tuple[Case, ...] = (),
        is_unsound: bool = False,
        is_exempt: bool = False,
    ) -> None:
        super().__init__(message)
        self.doubted = doubted
        """The questions of which one was answered wrongly."""
        self.is_unsound = is_unsound
        """The answer is known to deny what some solution does."""
        self.is_exempt = is_exempt
        """The law asks more here than the paper's theorem claims."""


class Inapplicable(Exception):
    """A law says nothing about a case. This is never counted as a pass."""


def require(condition: object, message: str) -> None:
    """Fail the law unless the condition holds."""
    if not condition:
        raise Violation(message)


def only_if(condition: object) -> None:
    """Leave the case uncounted unless the condition holds."""
    if not condition:
        raise Inapplicable


@dataclass(frozen=True)
class Subject:
    """An engine under test."""

    name: str
    engine: Engine
    capabilities: Capabilities = field(default_factory=Capabilities)
    is_reference: bool = False
    """Whether the laws about the reference's own algebra and networks run beside it."""
    focus: Capabilities | None = None
    """Narrower limits, within which every other generated case is kept."""


class Truths(ExitStack):
    """z3's view of each problem met, shared by every law and subject that needs it."""

    def __init__(self) -> None:
        super().__init__()
        self._known: dict[tuple[Problem, str], Truth] = {}

    def of(self, case: Case) -> Truth:
        """The truth about a case's context."""
        key = (case.problem, case.question.context)
        if key not in self._known:
            self._known[key] = self.enter_context(truth_of(*key, prove=True))
        return self._known[key]

    def forget(self) -> None:
        """Start afresh. A solver that was stopped halfway must not judge anything else."""
        self._known.clear()


class Judged(NamedTuple):
    """A question with one ask, the subject's answer, and the fault that z3 finds in it."""

    case: Case
    answer: Answer
    fault: Fault

    def violation(self, *, is_exempt: bool = False) -> Violation:
        """The fault as a broken law."""
        message = f"after {len(self.case.problem.constraints)} constraints, {self.fault}"
        return Violation(
            message, doubted=(self.case,), is_unsound=self.fault.is_unsound, is_exempt=is_exempt
        )


class Trial:
    """One case and one subject. Answers are remembered, so that laws share them."""

    def __init__(
        self, case: Case, subject: Subject, truths: Truths, *, every_update: bool = True
    ) -> None:
        self.case, self.subject, self.truths = case, subject, truths
        self.problem, self.context = case.problem, case.question.context
        self.capabilities = subject.capabilities
        self._every_update = every_update
        self._answers: dict[Case, Answer] = {}

    @cached_property
    def state(self) -> State:
        """The reference's closed network."""
        return State.of(self.problem)

    def answer(self, case: Case) -> Answer:
        """What the subject answers, if it takes the case."""
        if case not in self._answers:
            only_if(case.question.asks and self.capabilities.allows(case))
            try:
                self._answers[case] = self.subject.engine(*case)
            except Unsupported:
                raise Inapplicable from None
        return self._answers[case]

    def _shared_answer(self, case: Case) -> Answer | None:
        """The answer to all of a case's asks at once, unless they are better put one by one."""
        if len(self.problem.constraints) > _EVERY_UPDATE_UP_TO:
            return None  # A cheap ask must not wait for one that may never end.
        try:
            return self.answer(case)
        except Inapplicable:
            return None  # It may have declined just one of them.

    def _earlier_cases(self) -> Iterator[Case]:
        """The case as it stood after each constraint but the last."""
        total, question = len(self.problem.constraints), self.case.question
        stride = 1 if total <= _EVERY_UPDATE_UP_TO else total // _SAMPLED_UPDATES
        asks = tuple(ask for ask in question.asks if ask in _AFTER_EACH_UPDATE)
        for done in range(stride, total, stride):
            problem = replace(self.problem, constraints=self.problem.constraints[:done])
            then = replace(question, asks=asks, history=())
            try:
                then.check(problem)
            except InputError:
                # A query speaks of a label that is not there yet.
                then = replace(then, asks=tuple(a for a in asks if a != "queries"), queries=())
            case = Case(problem, then)
            # Part of a problem can break a restriction, such as `connected`, that the whole keeps.
            if then.asks and self.capabilities.allows(case):
                yield case

    def faults(self, case: Case, ask: str, *, soundness_only: bool = False) -> Iterator[Judged]:
        """What z3 finds wrong with the answer to one ask, given what the subject promises."""
        single = Case(case.problem, only_ask(case.question, ask))
        answer = self._shared_answer(case) or self.answer(single)
        promised = self.capabilities
        if soundness_only:
            promised = replace(promised, strength="sound")
        try:
            found = faults_of(single, answer, promised, truth=self.truths.of(case))
        except TooClose:
            raise Inapplicable from None
        for fault in found:
            if not (promised.follows_paper and is_excused(single, answer, fault)):
                yield Judged(single, answer, fault)

    def faults_after_each_update(
        self, ask: str, *, soundness_only: bool = False
    ) -> Iterator[Judged]:
        """The same for the whole case, and then for the case as it stood earlier."""
        only_if(ask in self.case.question.asks and (ask != "labeled" or is_plain(self.problem)))
        yield from self.faults(self.case, ask, soundness_only=soundness_only)
        if self._every_update and ask in _AFTER_EACH_UPDATE:
            for case in self._earlier_cases():
                if ask in case.question.asks:
                    yield from self.faults(case, ask, soundness_only=soundness_only)

    def against_z3(self, ask: str, *, soundness_only: bool = False) -> None:
        """Fail the law if z3 finds a fault in the answers to one ask."""
        for judged in self.faults_after_each_update(ask, soundness_only=soundness_only):
            raise judged.violation()


def asking_all(case: Case, capabilities: Capabilities) -> Case:
    """The case with every ask that is taken and has a meaning, so that most laws apply to it."""
    problem, question = case
    has_meaning = {
        "labeled": is_plain(problem),
        "queries": bool(question.queries),
        "history": bool(question.history),
    }
    asks = tuple(ask for ask in capabilities.asks if has_meaning.get(ask, True))
    history = question.history if "history" in asks else ()
    return Case(problem, replace(question, asks=asks, history=history))


def only_ask(question: Question, ask: str) -> Question:
    """The question with just this ask."""
    return replace(question, asks=(ask,), history=question.history if ask == "history" else ())


@dataclass(frozen=True)
class Law:
    """Something that is true of every right implementation."""

    name: str
    statement: str
    test: Callable[[Trial], None] = field(repr=False)
    on_reference: bool = False
    """It is about the reference's own algebra or networks, not about an engine's answers."""
    theorem: int | None = None
    """The paper's theorem that fails, if this fails on a problem without contexts."""
    theorem_in_contexts: int | None = None
    asks: tuple[str, ...] = ("consistent",)
    """All that a case needs to ask for the law to be tried in full."""

    def is_about(self, subject: Subject) -> bool:
        """Whether the law is run on a subject."""
        return subject.is_reference or not self.on_reference

    def check(self, trial: Trial) -> None:
        """Return if the law holds. Otherwise raise `Violation`, or `Inapplicable`."""
        if self.on_reference:
            only_if(trial.capabilities.allows(trial.case))
        self.test(trial)


def law(
    *asks: str,
    on_reference: bool = False,
    theorem: int | None = None,
    in_contexts: int | None = None,
) -> Callable[[Callable[[Trial], None]], Law]:
    """Make a law of a function: its name is the law's, and its docstring is the statement."""

    def make(test: Callable[[Trial], None]) -> Law:
        statement = " ".join((test.__doc__ or "").split())
        name = test.__name__.replace("_", "-")
        return Law(name, statement, test, on_reference, theorem, in_contexts, asks or Law.asks)

    return make

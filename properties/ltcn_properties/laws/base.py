"""What a law is, and what it is tried on."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cached_property

from ltcn_oracle.judging import faults
from ltcn_oracle.truth import Truth, truth_of
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case, is_plain
from ltcn_ref.closure.state import State
from ltcn_ref.model import Answer, Engine, InputError, Problem, Question, Unsupported

_EVERY_UPDATE_UP_TO = 30
_SAMPLED_UPDATES = 6
_AFTER_EACH_UPDATE = ("consistent", "solution", "network", "il_sets", "labeled", "queries")


class Violation(AssertionError):
    """A law does not hold of a case."""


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


class Trial:
    """One case and one subject. Answers are remembered, so that laws share them."""

    def __init__(self, case: Case, subject: Subject, truths: Truths) -> None:
        self.case, self.subject, self.truths = case, subject, truths
        self.problem, self.context = case.problem, case.question.context
        self._answers: dict[Case, Answer] = {}

    @cached_property
    def state(self) -> State:
        """The reference's closed network."""
        return State.of(self.problem)

    def answer(self, case: Case) -> Answer:
        """What the subject answers, if it takes the case."""
        if case not in self._answers:
            only_if(case.question.asks and self.subject.capabilities.allows(case))
            try:
                self._answers[case] = self.subject.engine(*case)
            except Unsupported:
                raise Inapplicable from None
        return self._answers[case]

    def updates(self) -> Iterator[Case]:
        """The whole case, and then the case as it stood after each earlier constraint."""
        yield self.case
        total, question = len(self.problem.constraints), self.case.question
        stride = 1 if total <= _EVERY_UPDATE_UP_TO else total // _SAMPLED_UPDATES
        for done in range(stride, total, stride):
            problem = replace(self.problem, constraints=self.problem.constraints[:done])
            asks = [ask for ask in question.asks if ask in _AFTER_EACH_UPDATE]
            try:
                question.check(problem)
                yield Case(problem, replace(question, asks=tuple(asks)))
            except InputError:
                # A query speaks of a label that is not there yet.
                asks = [ask for ask in asks if ask != "queries"]
                yield Case(problem, Question(tuple(asks), context=question.context))

    def against_z3(self, ask: str, *, soundness_only: bool = False) -> None:
        """Have z3 judge one ask after every update."""
        only_if(ask in self.case.question.asks and (ask != "labeled" or is_plain(self.problem)))
        lenient = soundness_only or self.subject.capabilities.approximate
        is_large = len(self.problem.constraints) > _EVERY_UPDATE_UP_TO
        for case in (case for case in self.updates() if ask in case.question.asks):
            single = replace(case.question, asks=(ask,))
            # On a large problem, a cheap ask must not wait for one that may never end.
            answer = self.answer(Case(case.problem, single) if is_large else case)
            for fault in faults(self.truths.of(case), single, answer, approximate=lenient):
                done = len(case.problem.constraints)
                raise Violation(f"after {done} constraints, {fault}")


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


def law(
    *, on_reference: bool = False, theorem: int | None = None, in_contexts: int | None = None
) -> Callable[[Callable[[Trial], None]], Law]:
    """Make a law of a function: its name is the law's, and its docstring is the statement."""

    def make(test: Callable[[Trial], None]) -> Law:
        statement = " ".join((test.__doc__ or "").split())
        name = test.__name__.replace("_", "-")
        return Law(name, statement, test, on_reference, theorem, in_contexts)

    return make

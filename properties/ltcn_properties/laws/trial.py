"""What a law about networks receives: one case, one engine, and z3 to judge its answers."""

from collections.abc import Collection, Iterator
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from ltcn_oracle import Fault, TooClose
from ltcn_oracle.truth import Truth, truth_of
from ltcn_properties.capabilities.paper_promises import is_excused
from ltcn_properties.cases import Case, is_plain
from ltcn_properties.claims import Inapplicable, Violation, only_if
from ltcn_properties.laws.probing import PROBES, probes
from ltcn_properties.subjects.engines import Subject
from ltcn_properties.subjects.judging.verdicts import faults_of
from ltcn_ref import Network
from ltcn_ref.closure.state import State
from ltcn_ref.model import ALL_ASKS, Answer, InputError, Problem, Question, Unsupported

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


class Truths(ExitStack):
    """A cache of z3's answers about each problem, shared by the laws and engines of one case."""

    def __init__(self) -> None:
        super().__init__()
        self._known: dict[object, Truth] = {}

    def of(self, case: Case, asserted: tuple[int, ...] | None = None) -> Truth:
        """Return the truth about a case's context, under all or only the `asserted` constraints."""
        key = problem, context, _ = case.problem, case.question.context, asserted
        if key not in self._known:
            truth = truth_of(problem, context, prove=True, asserted=asserted)
            self._known[key] = self.enter_context(truth)
        return self._known[key]

    def forget(self) -> None:
        """Empty the cache. A solver that was stopped halfway must not judge anything else."""
        self._known.clear()


class Judged(NamedTuple):
    """A question with one ask, the subject's answer, and the fault that z3 finds in it."""

    case: Case
    answer: Answer
    fault: Fault

    def violation(self, *, is_exempt: bool = False) -> Violation:
        """Return the fault as the exception that fails a law."""
        count = len(self.case.problem.constraints)
        message = f"after {count} constraint{'' if count == 1 else 's'}, {self.fault}"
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
    def network(self) -> Network:
        """The reference's closed network."""
        return Network.of(self.problem)

    @property
    def state(self) -> State:
        """The closure's own state inside that network."""
        return self.network._state

    @property
    def truth(self) -> Truth:
        """What z3 says of the context that is asked about."""
        return self.truths.of(self.case)

    def truth_in(self, context: str, problem: Problem | None = None) -> Truth:
        """Return what z3 says of another context, or of another problem."""
        return self.truths.of(Case(problem or self.problem, Question((), context=context)))

    def answer(self, case: Case) -> Answer:
        """Return the subject's answer. If it does not take the case, the law does not apply."""
        if case not in self._answers:
            only_if(case.question.asks and self.capabilities.allows(case))
            try:
                if self.subject.is_reference and case == self.case:
                    # The laws about `network` then need not close it a second time.
                    self._answers[case] = self.network.answer(case.question)
                else:
                    self._answers[case] = self.subject.engine(*case)
            except Unsupported:
                raise Inapplicable from None
        return self._answers[case]

    def _shared_answer(self, case: Case) -> Answer | None:
        """Return the answer to all of a case's asks, or `None` if they must be sent singly."""
        if len(self.problem.constraints) > _EVERY_UPDATE_UP_TO:
            return None  # A cheap ask must not wait for one that may never end.
        try:
            return self.answer(case)
        except Inapplicable:
            return None  # It may have declined just one of them.

    def _earlier_cases(self) -> Iterator[Case]:
        """Yield the case as it stood after each constraint but the last."""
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
        """Yield what z3 finds wrong with the answer to one ask, given what the subject promises."""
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
        """Yield the faults in the whole case, and then in it as it stood after each update."""
        if self.is_probed_for(ask):
            yield from self._faults_in_verdicts(ask, soundness_only)
            return
        only_if(ask in self.case.question.asks and (ask != "labeled" or is_plain(self.problem)))
        yield from self.faults(self.case, ask, soundness_only=soundness_only)
        if self._every_update and ask in _AFTER_EACH_UPDATE:
            for case in self._earlier_cases():
                if ask in case.question.asks:
                    yield from self.faults(case, ask, soundness_only=soundness_only)

    def is_probed_for(self, ask: str) -> bool:
        """Whether the subject lacks this ask, and is tested by its verdicts (see `probing`)."""
        asks = self.capabilities.asks
        return self.subject.is_external and ask in PROBES and ask not in asks

    def _faults_in_verdicts(self, ask: str, soundness_only: bool) -> Iterator[Judged]:
        judged_any = False
        for probe in probes(ask, self.case, self.truths.of):
            # The subject may not take what a probe adds, such as an open end.
            with suppress(Inapplicable):
                yield from self.faults(probe, "consistent", soundness_only=soundness_only)
                judged_any = True
        only_if(judged_any)

    def against_z3(self, ask: str, *, soundness_only: bool = False) -> None:
        """Fail the law if z3 finds a fault in the answers to one ask."""
        for judged in self.faults_after_each_update(ask, soundness_only=soundness_only):
            raise judged.violation()


def asking_only(case: Case, wanted: Collection[str]) -> Case:
    """Return the case with those of the wanted asks that have a meaning for it, and no others."""
    problem, question = case
    has_meaning = {
        "labeled": is_plain(problem),
        "queries": bool(question.queries),
        "history": bool(question.history),
    }
    asks = tuple(ask for ask in ALL_ASKS if ask in wanted and has_meaning.get(ask, True))
    history = question.history if "history" in asks else ()
    return Case(problem, replace(question, asks=asks, history=history))


def only_ask(question: Question, ask: str) -> Question:
    """Return the question with just this ask."""
    return replace(question, asks=(ask,), history=question.history if ask == "history" else ())

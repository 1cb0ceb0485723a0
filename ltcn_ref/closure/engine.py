"""The engine `closure`, which answers every question by the paper's algorithm with its repair."""

from functools import cached_property

from ltcn_ref.answering.conflicts import minimal_conflict
from ltcn_ref.answering.histories import run_history
from ltcn_ref.answering.replies import anchored, il_sets_reply, labeled_reply
from ltcn_ref.closure import queries
from ltcn_ref.closure.solutions import solution
from ltcn_ref.closure.state import State
from ltcn_ref.encoding.lowering import check_labeled_is_defined
from ltcn_ref.model import Allen, Answer, Distance, LabeledPair, Number, Problem, Question
from ltcn_ref.model.questions import Pair, window_pairs


def answer(problem: Problem, question: Question) -> Answer:
    """Return the closure's answer to a question."""
    return Answering(problem, question).answer()


class Answering:
    """Answers one question. Each field of `Answer` is computed by the method of the same name.

    The network is closed once, and only if needed. `state` is the closed one, if the caller has it.
    """

    def __init__(self, problem: Problem, question: Question, state: State | None = None) -> None:
        question.check(problem)
        if "labeled" in question.asks:
            check_labeled_is_defined(problem)
        self.problem = problem
        self.question = question
        self._closed = state

    def answer(self) -> Answer:
        """Return an answer with each field that the question asks for."""
        asks = self.question.asks
        return Answer(asks=asks, **{ask: getattr(self, ask)() for ask in asks})

    @cached_property
    def _branches(self) -> list[State]:
        return (self._closed or State.of(self.problem)).branches(self.question.context)

    def consistent(self) -> bool:
        return bool(self._branches)

    def solution(self) -> tuple[tuple[str, Number], ...] | None:
        if not self._branches:
            return None
        return anchored(self.problem, solution(self._branches[0].tcn, self.problem.all_points))

    def network(self) -> tuple[Distance, ...]:
        return self._distances(self.question.point_pairs(self.problem))

    def windows(self) -> tuple[Distance, ...]:
        return self._distances(window_pairs(self.problem))

    def _distances(self, pairs: list[Pair]) -> tuple[Distance, ...]:
        integer = self.problem.time == "integer"
        return tuple(
            Distance(p, q, queries.distance(self._branches, p, q, integer).ranges) for p, q in pairs
        )

    def il_sets(self) -> tuple[tuple[str, ...], ...]:
        labels = self.problem.labels_in(self.question.context)
        return il_sets_reply(queries.il_sets(self._branches, labels))

    def relations(self) -> tuple[Allen, ...]:
        pairs = self.question.interval_pairs(self.problem)
        return tuple(Allen(a, b, queries.relations(self._branches, a, b)) for a, b in pairs)

    def labeled(self) -> tuple[LabeledPair, ...]:
        pairs = self.question.point_pairs(self.problem)
        return tuple(labeled_reply(p, q, queries.labeled(self._branches, p, q)) for p, q in pairs)

    def queries(self) -> tuple[bool, ...]:
        test = {"can": queries.can, "must": queries.must}
        return tuple(test[q.mode](self._branches, q.formula) for q in self.question.queries)

    def conflict(self) -> tuple[int, ...] | None:
        if self._branches:
            return None
        initial, constraints = State.initial(self.problem), self.problem.constraints

        def has_no_solution(indexes: list[int]) -> bool:
            state = initial.add_all(constraints[index] for index in indexes)
            return not state.is_consistent(self.question.context)

        return minimal_conflict(range(len(constraints)), has_no_solution)

    def core(self) -> tuple[int, ...] | None:
        return self.conflict()

    def history(self) -> tuple[bool | Answer | None, ...]:
        return run_history(self.problem, self.question, answer)

    def accepted(self) -> tuple[bool, ...]:
        state, verdicts = State.initial(self.problem), []
        for constraint in self.problem.constraints:
            attempt = state.add(constraint)
            verdicts.append(attempt.is_consistent(constraint.context))
            if verdicts[-1]:
                state = attempt
        return tuple(verdicts)

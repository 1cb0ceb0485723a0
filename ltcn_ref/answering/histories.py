"""Running a history, a sequence of updates and questions, by solving afresh at each step."""

from ltcn_ref.answering.subproblems import answer_about
from ltcn_ref.model import Add, Answer, Ask, Engine, Pop, Problem, Push, Question, Retract
from ltcn_ref.model.effort import check_budget
from ltcn_ref.model.history import out_of_turn


def run_history(
    problem: Problem, question: Question, engine: Engine
) -> tuple[bool | Answer | None, ...]:
    """Run the steps of the question's history, and return the result of each."""
    asserted = frozenset[int]()
    remembered: list[frozenset[int]] = []
    entries: list[bool | Answer | None] = []
    for position, step in enumerate(question.history):
        check_budget()
        entry: bool | Answer | None = None
        match step:
            case Add(index):
                if index in asserted:
                    raise out_of_turn(position, step)
                verdict = Question(("consistent",), context=problem.constraints[index].context)
                entry = answer_about(problem, verdict, asserted | {index}, engine).consistent
                if entry:
                    asserted |= {index}
            case Retract(index):
                if index not in asserted:
                    raise out_of_turn(position, step)
                asserted -= {index}
            case Push():
                remembered.append(asserted)
            case Pop():
                asserted = remembered.pop()
            case Ask():
                entry = answer_about(problem, question.at_step(step), asserted, engine)
        entries.append(entry)
    return tuple(entries)

"""`--drop-rejected`: going on with the constraints that are accepted when asserted in order."""

from collections.abc import Sequence
from dataclasses import replace

from ltcn_cli.terminal import engine_progress, note
from ltcn_ref.answering.subproblems import answer_about, subproblem
from ltcn_ref.model import AllOf, Answer, Engine, Formula, Problem, Query, Question
from ltcn_ref.model.digits import counted
from ltcn_tools.engines import answer
from ltcn_tools.quoting import quoted_constraint

_ABOUT_THE_FILE = ("accepted", "history")
"""The asks that concern all of the file's constraints, rejected or not."""
_MOST_NOTED = 20


def answer_without_rejected(problem: Problem, question: Question, engine: Engine) -> Answer:
    """Return the answer about the accepted constraints. It holds `accepted`, asked or not."""
    question.check(problem)
    of_file = ("accepted", "history") if "history" in question.asks else ("accepted",)
    whole = engine(problem, replace(question, asks=of_file))
    of_rest = tuple(ask for ask in question.asks if ask not in _ABOUT_THE_FILE)
    rest = answer_about(problem, replace(question, asks=of_rest), _kept(whole.accepted), engine)
    return replace(rest, asks=question.asks, accepted=whole.accepted, history=whole.history)


def without_rejected(problem: Problem) -> Problem:
    """Return the problem with only its accepted constraints, and note which are dropped."""
    return subproblem(problem, Question(()), _kept(_accepted(problem)))[0]


def with_rejected_blanked(
    problem: Problem, formulas: Sequence[Formula] = ()
) -> tuple[Problem, list[Formula]]:
    """Return the problem with `true` for each rejected constraint, so that no index changes.

    The formulas are returned too, with each label of a rejected constraint replaced by the
    disjunct that it names.
    """
    accepted = _accepted(problem)
    asked = Question((), queries=tuple(Query("can", formula) for formula in formulas))
    rest, asked = subproblem(problem, asked, _kept(accepted))
    kept = iter(rest.constraints)
    constraints = tuple(
        next(kept) if is_accepted else replace(one, formula=AllOf(()), labels=(), text=None)
        for one, is_accepted in zip(problem.constraints, accepted, strict=True)
    )
    return replace(problem, constraints=constraints), [query.formula for query in asked.queries]


def note_dropped(problem: Problem, accepted: Sequence[bool]) -> None:
    """Say on standard error which constraints are left out."""
    rejected = [index for index, is_accepted in enumerate(accepted) if not is_accepted]
    if not rejected:
        return
    note(f"ltcn: note: dropped {counted(len(rejected), 'rejected constraint')}:")
    for index in rejected[:_MOST_NOTED]:
        note(f"  {quoted_constraint(problem, index)}")
    if len(rejected) > _MOST_NOTED:
        note(f"  and {len(rejected) - _MOST_NOTED:,} more; 'ltcn solve --ask accepted' lists all")


def _accepted(problem: Problem) -> tuple[bool, ...]:
    with engine_progress("asserting the constraints in order"):
        accepted = answer(problem, Question(("accepted",))).accepted
    note_dropped(problem, accepted)
    return accepted


def _kept(accepted: Sequence[bool]) -> list[int]:
    return [index for index, is_accepted in enumerate(accepted) if is_accepted]

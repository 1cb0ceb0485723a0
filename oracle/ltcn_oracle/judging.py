"""Judging an answer by its meaning, whatever its order, direction or form.

Each check has two halves. Soundness: the answer rules out nothing that occurs in a solution.
Completeness: all that it allows occurs in one. An approximate reasoner needs only the first.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace

from ltcn_oracle.checks import Checks, verdict_in
from ltcn_oracle.evidence import Fault
from ltcn_oracle.histories import as_replied
from ltcn_oracle.tolerance import TooClose
from ltcn_oracle.truth import Truth, truth_of
from ltcn_ref.model import Add, Answer, Ask, Number, Problem, Question


def judge(
    problem: Problem,
    question: Question,
    answer: Answer,
    *,
    approximate: bool = False,
    tolerance: Number = 0,
) -> list[Fault]:
    """Return the first fault in each requested field. With none, z3 has shown the answer right.

    With a `tolerance`, numbers may be off by that much, and a wrong verdict that so small a
    change of the bounds would make right raises `TooClose`.
    """
    question.check(problem)
    with truth_of(problem, question.context, prove=True) as truth:
        return faults(truth, question, answer, approximate=approximate, tolerance=tolerance)


def faults(
    truth: Truth,
    question: Question,
    answer: Answer,
    *,
    approximate: bool = False,
    tolerance: Number = 0,
    definite: Collection[str] = (),
) -> list[Fault]:
    """Do what `judge` does with a `Truth` that the caller keeps, to judge several answers.

    Where a pair takes only one relation, and that is in `definite`, even an approximate answer must
    give just that one.
    """
    sound = Checks(truth, question, answer, is_exact=False, tolerance=tolerance)
    full = replace(sound, is_exact=not approximate, definite=definite)
    if tolerance:
        _excuse_a_close_verdict(full)
    found, too_close = [], None
    for ask in question.asks:
        try:
            fault = _first_fault(full, ask)
            # Denying a solution is the worse fault, so it is shown if the answer has both.
            # But a history ends at its first wrong step.
            if fault and not fault.is_unsound and ask != "history":
                fault = _first_fault(sound, ask) or fault
        except TooClose as excuse:
            fault, too_close = None, excuse
        if fault:
            found.append(replace(fault, ask=ask))
    if too_close and not found:
        raise too_close
    return found


def _excuse_a_close_verdict(checks: Checks) -> None:
    """Raise `TooClose` if the tolerance explains a wrong verdict, and so the other faults too."""
    verdicts = {verdict_in(checks.answer, ask) for ask in checks.answer.asks} - {None}
    if len(verdicts) == 1:
        next(checks.claim("", bool(verdicts.pop())), None)


def _first_fault(checks: Checks, ask: str) -> Fault | None:
    if ask not in checks.answer.asks:
        return Fault(ask, "it was asked, and is not answered")
    found: Iterator[Fault] = _history(checks) if ask == "history" else getattr(checks, ask)()
    return next(found, None)


def _history(checks: Checks) -> Iterator[Fault]:
    """Yield the faults in the entries of a history."""
    steps, entries = checks.question.history, checks.answer.history
    if len(entries) != len(steps):
        yield Fault("", f"it gives {len(entries)} entries for {len(steps)} steps")
        return
    for position, step, asserted in as_replied(steps, entries):
        entry = entries[position]
        found: list[Fault] = []
        if isinstance(step, Add) and isinstance(entry, bool):
            found += checks.update(sorted(asserted), step.index, entry)
        elif isinstance(step, Add):
            found.append(Fault("", "the entry for an add is true or false"))
        elif isinstance(step, Ask) and isinstance(entry, Answer):
            found += _faults_at(checks, step, entry, asserted)
        elif isinstance(step, Ask):
            found.append(Fault("", "the entry for an ask is an object"))
        elif entry is not None:
            found.append(Fault("", "the entry for a retract, a push or a pop is null"))
        yield from (at_step(fault, position, asserted) for fault in found)


def _faults_at(checks: Checks, step: Ask, entry: Answer, asserted: frozenset[int]) -> list[Fault]:
    if not step.asks:
        return []
    problem, question = checks.truth.problem, checks.question.at_step(step)
    with truth_of(problem, question.context, asserted=asserted) as now:
        return faults(
            now,
            question,
            entry,
            approximate=not checks.is_exact,
            tolerance=checks.tolerance,
            definite=checks.definite,
        )


def at_step(fault: Fault, position: int, asserted: frozenset[int]) -> Fault:
    """Return a fault in one entry as a fault of the whole history."""
    asked = f", asked for {fault.ask}," if fault.ask else ""
    state = f"Asserted before step {position}: {', '.join(map(str, sorted(asserted))) or 'none'}."
    return replace(
        fault,
        ask="history",
        step=position,
        summary=f"at step {position}{asked} {fault.summary}",
        evidence=f"{state}\n{fault.evidence}".rstrip(),
    )

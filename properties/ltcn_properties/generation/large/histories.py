"""Hundreds of updates on a few things, for stamps that wrap round, and trails that fill up."""

from dataclasses import replace

from ltcn_properties.cases import Case
from ltcn_properties.generation.histories import HistoryWriter, asks_in_a_history
from ltcn_properties.generation.large.row import Row, Rung
from ltcn_properties.generation.seeded.undoing import RandomHistory
from ltcn_ref.model import Add, Ask, Distance, Pop, Problem, Push, Question, Range, Retract, Step

SETTLING_STEPS = 24
"""Those of `sleepers` that are not between its two rounds."""


def _played(problem: Problem, steps: list[Step], rung: Rung) -> Case:
    """Every empty question of the steps asks all that it may."""
    ask = Ask(tuple(asks_in_a_history(rung.limits.asks)))
    kept = [ask if step == Ask(()) else step for step in steps if ask.asks or step != Ask(())]
    return Case(problem, Question(("history",), history=tuple(kept)))


def as_history(case: Case, rung: Rung) -> Case:
    """The case with its constraints added one by one, and then some undone."""
    writer = HistoryWriter(case.problem, rung.limits)
    asks = asks_in_a_history(rung.limits.asks)
    history = RandomHistory(rung.random("steps"), writer, asks)
    # All that one pop takes back may overflow a trail.
    writer.write(*[Push()] * (rung.variant % 2))
    history.write(large=True, starts_whole=True)
    writer.write(*[Pop()] * writer.depth, *map(Add, range(len(case.problem.constraints))[-2:]))
    history.ask()
    question = replace(case.question, asks=("history",), history=tuple(writer.steps), queries=())
    return Case(case.problem, question)


def churn(rung: Rung) -> Case:
    """Constraints that shut one another out, added and undone again and again."""
    row = Row(rung, 5)
    closings = [row.closing(*pair, clashes=True) for pair in ((0, 2), (1, 4), (0, 3))]
    problem = row.problem([*row.chain(), *closings, row.closing(0, 4, clashes=False)])
    writer = HistoryWriter(problem, rung.limits)
    history = RandomHistory(rung.random("steps"), writer, asks_in_a_history(rung.limits.asks))
    for _ in range(rung.size):
        if len(writer.steps) < rung.size:
            history.write(large=True, starts_whole=False)
    return Case(problem, Question(("history",), history=tuple(writer.steps[: rung.size])))


def cycles(rung: Rung) -> Case:
    """Two rivals in turn are added, have the other rejected, and are undone: for counts of each."""
    row, steps = Row(rung, 4), rung.limits.steps
    problem = row.problem([*row.chain(), row.closing(0, 3, clashes=True)])
    writer = HistoryWriter(problem, rung.limits)
    ask = Ask(tuple(asks_in_a_history(rung.limits.asks)))
    by_pop = "push" in steps and ("retract" not in steps or rung.variant % 2 == 1)
    writer.write(Add(0), Add(2))
    for turn in range(rung.size // 4):
        first, second = (1, 3) if turn % 2 else (3, 1)
        writer.write(*[Push()] * by_pop, Add(first), Add(second), *[ask] * (turn % 16 == 0))
        writer.write(Pop() if by_pop else Retract(first))
    writer.write(ask)
    return Case(problem, Question(("history",), history=tuple(writer.steps)))


def deep_pushes(rung: Rung) -> Case:
    """A link is added at the bottom, in the middle and at the top of many pushes.

    On the way down, what clashes with the links must be rejected for as long as they are there.
    """
    row, depth = Row(rung, 6), max(3, (rung.size - 12) // 2)
    formulas = []
    for first in (0, 2, 4):
        formulas += [row.link(first, first + 1), row.closing(first, first + 1, clashes=True)]
    problem = row.problem(formulas)
    levels = {1: 0, depth // 2 + 1: 2, depth: 4}
    writer = HistoryWriter(problem, rung.limits)
    ask = Ask(tuple(asks_in_a_history(rung.limits.asks)))
    for level in range(1, depth + 1):
        writer.write(Push(), *([Add(levels[level])] if level in levels else []))
    for level in range(depth, 0, -1):
        if level in levels:
            writer.write(Add(levels[level] + 1), Pop(), Add(levels[level] + 1), ask)
        else:
            writer.write(Pop())
    return Case(problem, Question(("history",), history=tuple(writer.steps)))


def sleepers(rung: Rung) -> Case:
    """Every update moves a point. Some points lie still for exactly a round number of updates.

    A stamp that has wrapped round takes such a point for one that this update has seen already.
    """
    period = max(4, rung.size - SETTLING_STEPS)
    far = None if "unbounded" in rung.limits.features else period + 2 * SETTLING_STEPS
    is_mirrored = rung.variant % 2 == 1

    def before(point: str, other: str, by: int) -> Distance:
        return Distance(*((other, point) if is_mirrored else (point, other)), (Range(by, far),))

    # By the number of the update, from 1. "a" and "b" wake twice, and the others once.
    moved = {4: "a", 4 + period: "a", 6: "b", 6 + period - 1: "b"}
    moved |= {period - 1: "c", period: "d", period + 1: "e"}
    asked_after = (8, 8 + period - rung.variant // 2 % 2)
    formulas = [before(f"{point}2", point, 1) for point in ("busy", "a", "b")]
    least = {}
    steps: list[Step] = [*map(Add, range(len(formulas)))]
    for number in range(len(formulas) + 1, period + 9):
        point = moved.get(number, "busy")
        least[point] = number
        formulas.append(before(point, "hub", number))
        steps += [Add(number - 1), *([Ask(())] if number in asked_after else [])]
    for point, by in least.items():
        # It just fails, unless an update was lost on its way.
        last, gap = (f"{point}2", by) if point in ("busy", "a", "b") else (point, by - 1)
        formulas.append(before("hub", last, -gap))
        steps.append(Add(len(formulas) - 1))
    names = ("hub", "busy", "busy2", "a", "a2", "b", "b2", "c", "d", "e")
    return _played(Row(rung, names).problem(formulas), [*steps, Ask(())], rung)

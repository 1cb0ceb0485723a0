"""Builds long histories on a few points, for counters and trails that overflow."""

from dataclasses import replace

from ltcn_properties.cases import Case
from ltcn_properties.generation.histories import HistoryWriter, asks_in_a_history
from ltcn_properties.generation.large.row import CaseSpec, Row
from ltcn_properties.generation.seeded.random_histories import RandomHistory
from ltcn_ref.model import Add, Ask, Distance, Pop, Push, Question, Range, Retract, Step

STEPS_OUTSIDE_THE_PERIOD = 24
"""The steps of `timestamp_wraparound` that come before and after its period."""


def as_history(case: Case, spec: CaseSpec) -> Case:
    """Return the case with its constraints added one by one, and then some of them undone."""
    writer = HistoryWriter(case.problem, spec.limits)
    asks = asks_in_a_history(spec.limits.asks)
    history = RandomHistory(spec.random("steps"), writer, asks)
    # With a push at the start, one pop has everything to undo, which may overflow a trail.
    if spec.variant % 2:
        writer.write(Push())
    history.write(large=True, adds_all_first=True)
    for _ in range(writer.depth):
        writer.write(Pop())
    writer.write(*map(Add, range(len(case.problem.constraints))[-2:]))
    history.ask()
    question = replace(case.question, asks=("history",), history=tuple(writer.steps), queries=())
    return Case(case.problem, question)


def random_updates(spec: CaseSpec) -> Case:
    """Add and undo conflicting constraints at random, for state that builds up over many steps."""
    row = Row(spec, 5)
    closings = [row.closing(*pair, clashes=True) for pair in ((0, 2), (1, 4), (0, 3))]
    problem = row.problem([*row.chain(), *closings, row.closing(0, 4, clashes=False)])
    writer = HistoryWriter(problem, spec.limits)
    history = RandomHistory(spec.random("steps"), writer, asks_in_a_history(spec.limits.asks))
    for _ in range(spec.size):
        if len(writer.steps) < spec.size:
            history.write(large=True, adds_all_first=False)
    return Case(problem, Question(("history",), history=tuple(writer.steps[: spec.size])))


def alternating_updates(spec: CaseSpec) -> Case:
    """Add one of two conflicting constraints, have the other rejected, undo, and swap them.

    Repeated many times, this overflows a count of rejections, retractions or pops.
    """
    row, steps = Row(spec, 4), spec.limits.steps
    problem = row.problem([*row.chain(), row.closing(0, 3, clashes=True)])
    writer = HistoryWriter(problem, spec.limits)
    ask = Ask(tuple(asks_in_a_history(spec.limits.asks)))
    undoes_by_pop = "push" in steps and ("retract" not in steps or spec.variant % 2 == 1)
    writer.write(Add(0), Add(2))
    for turn in range(spec.size // 4):
        first, second = (1, 3) if turn % 2 else (3, 1)
        if undoes_by_pop:
            writer.write(Push())
        writer.write(Add(first), Add(second))
        if turn % 16 == 0:
            writer.write(ask)
        writer.write(Pop() if undoes_by_pop else Retract(first))
    writer.write(ask)
    return Case(problem, Question(("history",), history=tuple(writer.steps)))


def deep_pushes(spec: CaseSpec) -> Case:
    """Add a link after the first, the middle and the last of many pushes, for a stack that fills.

    While popping, what contradicts a link must be rejected until that link is popped, and no
    longer.
    """
    row, depth = Row(spec, 6), max(3, (spec.size - 12) // 2)
    formulas = []
    for first in (0, 2, 4):
        formulas += [row.link(first, first + 1), row.closing(first, first + 1, clashes=True)]
    problem = row.problem(formulas)
    levels = {1: 0, depth // 2 + 1: 2, depth: 4}
    writer = HistoryWriter(problem, spec.limits)
    ask = Ask(tuple(asks_in_a_history(spec.limits.asks)))
    for level in range(1, depth + 1):
        writer.write(Push())
        if level in levels:
            writer.write(Add(levels[level]))
    for level in range(depth, 0, -1):
        if level in levels:
            writer.write(Add(levels[level] + 1), Pop(), Add(levels[level] + 1), ask)
        else:
            writer.write(Pop())
    return Case(problem, Question(("history",), history=tuple(writer.steps)))


def timestamp_wraparound(spec: CaseSpec) -> Case:
    """Leave some points untouched for a power of two of updates, so that a small counter wraps.

    Every update moves a point. A solver that marks visited points with the number of the update
    then takes an old mark for a new one, and skips the point.
    """
    period = max(4, spec.size - STEPS_OUTSIDE_THE_PERIOD)
    far = None if "unbounded" in spec.limits.features else period + 2 * STEPS_OUTSIDE_THE_PERIOD
    is_mirrored = spec.variant % 2 == 1

    def before(point: str, other: str, by: int) -> Distance:
        return Distance(*((other, point) if is_mirrored else (point, other)), (Range(by, far),))

    # The point that each update moves, counted from 1. All other updates move "busy".
    moved = {4: "a", 4 + period: "a", 6: "b", 6 + period - 1: "b"}
    moved |= {period - 1: "c", period: "d", period + 1: "e"}
    asked_after = (8, 7 + period if spec.has_second_form else 8 + period)
    asks = tuple(asks_in_a_history(spec.limits.asks))
    formulas = [before(f"{point}2", point, 1) for point in ("busy", "a", "b")]
    least = {}
    steps: list[Step] = [*map(Add, range(len(formulas)))]
    for number in range(len(formulas) + 1, period + 9):
        point = moved.get(number, "busy")
        least[point] = number
        formulas.append(before(point, "hub", number))
        steps.append(Add(number - 1))
        if asks and number in asked_after:
            steps.append(Ask(asks))
    for point, by in least.items():
        # This bound is just rejected, unless the solver has lost an update.
        last, gap = (f"{point}2", by) if point in ("busy", "a", "b") else (point, by - 1)
        formulas.append(before("hub", last, -gap))
        steps.append(Add(len(formulas) - 1))
    names = ("hub", "busy", "busy2", "a", "a2", "b", "b2", "c", "d", "e")
    if asks:
        steps.append(Ask(asks))
    return Case(Row(spec, names).problem(formulas), Question(("history",), history=tuple(steps)))

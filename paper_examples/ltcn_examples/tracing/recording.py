"""Running a problem's updates, and recording what each stage of them changed."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from ltcn_examples.tracing.engines import ENGINES
from ltcn_ref.algebra.labels import LabelSet
from ltcn_ref.closure.steps import Step
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.model import Constraint, Problem, Range
from ltcn_ref.model.questions import Pair


class Stage(NamedTuple):
    """One stage of an update, such as Consistency-Test or a loop of Closure."""

    step: Step
    before: TCN[Range]
    """The network before the stage. `step.tcn` is the network after it."""
    new_sets: frozenset[LabelSet]
    """The I-L-Sets that were not known before the stage."""
    changed: list[Pair]
    """The pairs whose constraint the stage changed, in the order of the problem's points."""


class Update(NamedTuple):
    """One constraint's update, and the network after it."""

    number: int
    """The constraint's position in the problem, counted from 1."""
    constraint: Constraint
    stages: list[Stage]
    is_accepted: bool
    network: TCN[Range]
    emptied_contexts: list[str]
    """The contexts that had a solution before the update, and have none after it."""


class Trace(NamedTuple):
    """Some consecutive updates of a problem."""

    problem: Problem
    engine: str
    rejected_earlier: list[int]
    """The numbers of the rejected updates that come before these."""
    updates: list[Update]


def record(problem: Problem, engine: str, first: int, last: int) -> Trace:
    """Return the trace of updates `first` to `last`, counted from 1, on one of the `ENGINES`."""
    problem = replace(problem, constraints=problem.constraints[:last])
    run = ENGINES[engine](problem)
    trace = Trace(problem, engine, [], [])
    for number, constraint in enumerate(problem.constraints, 1):
        if number < first:
            if not run.add(constraint):
                trace.rejected_earlier.append(number)
            continue
        before, steps = run.network(), list[Step]()
        consistent = [context for context in problem.tree.contexts if run.is_consistent(context)]
        is_accepted = run.add(constraint, steps.append)
        emptied = [context for context in consistent if not run.is_consistent(context)]
        stages = list(_stages(before, steps, problem.all_points))
        trace.updates.append(
            Update(number, constraint, stages, is_accepted, run.network(), emptied)
        )
    return trace


def _stages(before: TCN[Range], steps: Iterable[Step], points: Sequence[str]) -> Iterator[Stage]:
    """Yield each step together with what it changed."""
    reported = set[LabelSet]()
    for step in steps:
        if step.stage == "repair":
            # The repair also stores the sets that the stages before it found.
            new_sets = step.tcn.il_sets.sets - before.il_sets.sets - reported
        else:
            new_sets = frozenset(one for one in step.found if not before.il_sets.inconsistent(one))
        reported |= new_sets
        changed = [pair for pair, lc in step.tcn.edges.items() if lc != before.edges.get(pair)]
        yield Stage(step, before, new_sets, in_order(changed, points))
        before = step.tcn


def in_order(pairs: Iterable[Pair], points: Sequence[str]) -> list[Pair]:
    """Return these pairs in the order and the direction in which `points` lists their points."""
    place = {point: index for index, point in enumerate(points)}
    indexes = sorted(sorted([place[p], place[q]]) for p, q in pairs)
    return [(points[first], points[second]) for first, second in indexes]

"""Deciding which cases each law and each subject gets, and dividing them into shards.

A *subject* is an engine under test. A *shard* is a few tasks, which one process makes and runs in a
second or so. Its cases are read from files, drawn by Hypothesis, or *seeded*: made by our own
generator from the seed alone.
"""

import json
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import count
from math import ceil
from typing import Any, NamedTuple, TypeAlias

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.catalogue import LAWS
from ltcn_properties.generation.examples import EXAMPLES_A_RUN, examples
from ltcn_properties.generation.seeded.cases import seeded_case
from ltcn_properties.laws.draws import Draws, Networks
from ltcn_properties.running.campaign import Plan, is_past
from ltcn_properties.subjects.engines import Subject
from ltcn_ref.formats.json.syntax import parse_json
from ltcn_ref.protocol import request_from_json, request_to_json

SEEDED_EXAMPLES = 400
"""How many seeded cases each law gets, unless the plan says."""
_SEEDED_NETWORKS = Networks("seeded networks")
_VALUES_PER_SHARD = 104
_FOCUSED_ONE_IN = 4
"""An engine with a `focus` gets one case drawn to suit it for this many of the first engine's."""
_LARGE_ONE_IN = 5
"""One in this many seeded cases of a user's engine is large. More would slow the user's tests."""


class Task(NamedTuple):
    """A case (a network, or a value such as some ranges), with the laws and subjects to try."""

    case: Any
    laws: Sequence[str]
    subjects: Sequence[Subject]
    every_update: bool = True
    """Whether a network is also judged as it stood after each of its constraints."""
    is_extra: bool = False
    """Whether it was drawn only for one of the faster engines."""


Shard: TypeAlias = Callable[[], list[Task]]


def given_shards(
    laws: Sequence[str], subjects: Sequence[Subject], cases: Sequence[Any]
) -> list[Shard]:
    """Return a shard for each of these cases, with the laws that take that kind of case."""
    on_networks = [name for name in laws if isinstance(LAWS[name].draws, Networks)]
    tasks = (Task(one, on_networks if isinstance(one, Case) else laws, subjects) for one in cases)
    return [partial(list, [task]) for task in tasks]


def generated_shards(
    laws: Sequence[str], subjects: Sequence[Subject], plan: Plan, *, by_hypothesis: bool
) -> Iterator[Shard]:
    """Yield shards of generated cases. If the plan has only a time limit, go on until it is up.

    The first subject gets every case within its own limits, whatever the others support.
    """
    deadline = plan.deadline()
    is_endless = plan.examples is None and deadline is not None
    series = list(_series(laws, subjects, plan, by_hypothesis))
    for repeat in count() if is_endless and series else [0]:
        blocks = [(one, block) for one in series for block in one.blocks()]
        # The series advance together, so that a run that stops early has seen some of each.
        blocks.sort(key=lambda pair: pair[1].start / pair[0].size)
        for one, block in blocks:
            if is_past(deadline):
                return
            yield partial(one.tasks, block, repeat)


@dataclass(frozen=True)
class _Series:
    """The cases of one kind that are generated for one subject, numbered from 0."""

    draws: Draws
    counts: dict[str, int]
    """For each law, how many of the first cases it is tried on."""
    subject: Subject
    others: Sequence[Subject]
    """Each case also goes to one of these in turn. That is cheap, as z3's answer is reused."""
    seed: int
    by_hypothesis: bool
    is_extra: bool = False

    @property
    def size(self) -> int:
        return max(self.counts.values())

    def blocks(self) -> list[range]:
        step = EXAMPLES_A_RUN if isinstance(self.draws, Networks) else _VALUES_PER_SHARD
        return [range(first, min(first + step, self.size)) for first in range(0, self.size, step)]

    def tasks(self, block: range, repeat: int) -> list[Task]:
        """Return the tasks of a block of cases. Each `repeat` of the series has other cases."""
        skipped = repeat * self.size
        cases = self._cases(range(skipped + block.start, skipped + block.stop))
        every_update = not (isinstance(self.draws, Networks) and self.draws.is_hard)
        tasks = []
        for index, case in zip(block, cases, strict=False):
            laws = [name for name, wanted in self.counts.items() if index < wanted]
            subjects = [self.subject]
            if self.others:
                subjects.append(self.others[index % len(self.others)])
            tasks.append(Task(case, laws, subjects, every_update, self.is_extra))
        return tasks

    def _cases(self, indexes: range) -> list[Any]:
        seed = f"{self.draws.name}/{self.seed}/{indexes.start}"
        if self.by_hypothesis:
            limits = self._limits(indexes.start // EXAMPLES_A_RUN)
            drawn = examples(self.draws.strategy(limits), len(indexes), seed)
            return [_through_json(one) if isinstance(one, Case) else one for one in drawn]
        if not isinstance(self.draws, Networks):
            return self.draws.seeded(self.subject.capabilities, len(indexes), seed)
        cases = []
        for index in indexes:
            is_large = self.subject.is_external and (index + 1) % _LARGE_ONE_IN == 0
            cases.append(seeded_case(self.seed, index, self._limits(index), large=is_large))
        return cases

    def _limits(self, turn: int) -> Capabilities:
        """Return the subject's `focus` on every other turn, or always for extra cases."""
        if self.subject.focus and (self.is_extra or turn % 2 == 0):
            return self.subject.focus
        return self.subject.capabilities


def _series(
    laws: Sequence[str], subjects: Sequence[Subject], plan: Plan, by_hypothesis: bool
) -> Iterator[_Series]:
    first, *others = subjects
    counts: dict[Draws, dict[str, int]] = defaultdict(dict)
    for law in (LAWS[name] for name in laws if LAWS[name].is_about(first)):
        if by_hypothesis:
            wanted = law.case_counts(plan.examples)
        else:
            draws = _SEEDED_NETWORKS if isinstance(law.draws, Networks) else law.draws
            wanted = {draws: SEEDED_EXAMPLES if plan.examples is None else plan.examples}
        for draws, number in wanted.items():
            counts[draws][law.name] = number

    takes_any = [other for other in others if not other.focus]
    for draws, by_law in counts.items():
        yield _Series(draws, by_law, first, takes_any, plan.seed, by_hypothesis)
        if isinstance(draws, Networks) and not draws.is_hard:
            for other in (other for other in others if other.focus):
                fewer = {
                    name: ceil(number / _FOCUSED_ONE_IN)
                    for name, number in by_law.items()
                    if LAWS[name].is_about(other) and not LAWS[name].lacking_in(other.capabilities)
                }
                if fewer:
                    yield _Series(draws, fewer, other, (), plan.seed, by_hypothesis, is_extra=True)


def _through_json(case: Case) -> Case:
    """Return the case written to JSON and read back, so that equal names are distinct objects."""
    return Case(*request_from_json(parse_json(json.dumps(request_to_json(*case)))))

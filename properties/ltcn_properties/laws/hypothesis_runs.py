"""Trying one law on what Hypothesis draws for it."""

import traceback
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import hypothesis
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.errors import FlakyFailure, Unsatisfiable
from hypothesis.internal.conjecture.providers import AVAILABLE_PROVIDERS

from ltcn_properties.cases import Case
from ltcn_properties.catalogue import LAWS, turn_of
from ltcn_properties.claims import Inapplicable, Violation
from ltcn_properties.generation.operands import few_relations
from ltcn_properties.laws.bounded import SHRINK_SECONDS, OutOfTime, ShrinkingClock, processor_limit
from ltcn_properties.laws.draws import FEW_RELATIONS, Networks, Values
from ltcn_properties.laws.law import Law
from ltcn_properties.laws.subjects import REFERENCE, Subject, narrowed
from ltcn_properties.laws.tally import Tally, reason_for
from ltcn_properties.laws.verification import Verification
from ltcn_properties.operations.reference import applied
from ltcn_properties.operations.wrapping import RANGE_FEATURES, Operations
from ltcn_properties.running.campaign import Plan, is_past, run_shards
from ltcn_ref.formats.json.syntax import dump_json, parse_json
from ltcn_ref.model import Undecided
from ltcn_ref.protocol import request_from_json, request_to_json

_EXAMPLES_A_SHARD = 100

# Hypothesis follows each case with five that differ from it in one decision, and a network has
# hundreds, so 100 examples would be about 20 networks. It makes no such copies for a backend,
# even for its own generator under another name.
_AFRESH = "ltcn-afresh"
AVAILABLE_PROVIDERS[_AFRESH] = AVAILABLE_PROVIDERS["hypothesis"]


def usual_count(law: Law, examples: int) -> int:
    """A law's examples where none are asked for. Of costly networks, it gets two in five."""
    return max(1, examples * 2 // 5) if law.draws.is_costly else examples


class _Found(Exception):
    """It tells Hypothesis of a failure. What the failure is stands in the tally."""


@dataclass
class _Run(ABC):
    law: Law
    examples: int | None
    """`None` leaves it to Hypothesis's profile, as it does for the seed."""
    seed: int | str | None

    def __post_init__(self) -> None:
        self.tally = Tally()

    def _as_test(
        self, attempt: Callable[[Any], None], strategy: st.SearchStrategy[Any], *left_out: Phase
    ) -> Callable[[], None]:
        def test(drawn: Any) -> None:
            attempt(drawn)

        # Each law has its own saved failures, and its own cases where the profile fixes them.
        test._hypothesis_internal_add_digest = self.law.name.encode()  # type: ignore[attr-defined]
        profile = settings()
        chosen = settings(
            max_examples=self.examples or usual_count(self.law, profile.max_examples),
            phases=[phase for phase in profile.phases if phase not in (Phase.explain, *left_out)],
            backend=_AFRESH if profile.backend == "hypothesis" else profile.backend,
            deadline=None,
            report_multiple_bugs=False,
            # A case takes z3 a while, and some laws apply to few cases.
            suppress_health_check=list(HealthCheck),
        )
        made = chosen(hypothesis.given(strategy)(test))
        return made if self.seed is None else hypothesis.seed(f"{self.law.name}/{self.seed}")(made)

    def finished(self) -> Tally:
        """Run the test. Whether it failed, and whether it applied to anything, is in the tally."""
        if self.examples != 0:
            with suppress(_Found, FlakyFailure, OutOfTime, Unsatisfiable):
                self.test()
        return self.tally

    @cached_property
    def test(self) -> Callable[[], None]:
        """The Hypothesis test."""
        return self._made_test()

    @abstractmethod
    def _made_test(self) -> Callable[[], None]: ...


@dataclass
class NetworkRun(_Run):
    """A law on networks. Each goes to the first engine, and to one of the others.

    A failure is not shrunk here: `Verification.shrunk` does that far sooner, by its structure.
    """

    verification: Verification

    def __post_init__(self) -> None:
        super().__post_init__()
        self._tried: dict[tuple[str, Case], Tally] = {}
        self.last_case: Case | None = None

    def _made_test(self) -> Callable[[], None]:
        draws = self.law.draws
        assert isinstance(draws, Networks)
        able = [
            subject
            for subject in narrowed(self.verification.subjects, self.law.asks)
            if self.law.is_about(subject) and not self.law.lacking_in(subject.capabilities)
        ]
        teams = [[able[0], other] for other in able[1:]] or [[one] for one in able]
        each = [st.tuples(st.just(team), draws.strategy(team[-1].capabilities)) for team in teams]
        return self._as_test(self._attempt, st.one_of(each), Phase.shrink)

    def _attempt(self, drawn: tuple[Sequence[Subject], Case]) -> None:
        subjects, case = drawn
        key = (subjects[-1].name, case)
        if key not in self._tried:
            alone = replace(self.verification, subjects=subjects, laws=[self.law.name])
            self.last_case = _as_read(alone.asking_what_the_laws_need(case))
            self._tried[key] = new = alone.try_case(self.last_case)
            if new.completed or new.failed or new.undecided:
                self.tally.add(new)
        result = self._tried[key]
        if result.failed or result.undecided:
            raise _Found
        hypothesis.assume(result.completed)
        for name in sorted([*result.kinds, *(f"held of {name}" for _, name in result.completed)]):
            hypothesis.event(name)


def _as_read(case: Case) -> Case:
    """The case as it comes from a file, where equal names are not one and the same object."""
    return Case(*request_from_json(parse_json(dump_json(request_to_json(*case)))))


@dataclass
class ValueRun(_Run):
    """A law on something smaller than a network, which Hypothesis shrinks well."""

    operations: Operations | None = None
    """Someone's own, in place of the reference's."""
    processor_seconds: float | None = None
    shrink_seconds: float = SHRINK_SECONDS
    tell: Callable[[str], None] = lambda _: None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._held: set[object] = set()
        self._clock = ShrinkingClock(self.law.name, self.shrink_seconds, self.tell)

    def _made_test(self) -> Callable[[], None]:
        draws = self.law.draws
        assert isinstance(draws, Values)
        features = self.operations.features if self.operations else RANGE_FEATURES
        test = self._as_test(self._attempt, draws.strategy(features))
        if self.operations and draws is FEW_RELATIONS:
            for operands in reversed(few_relations()):
                test = hypothesis.example(operands)(test)
        return test

    def _attempt(self, value: object) -> None:
        self._clock.tick()
        if value in self._held:
            return
        name, tally = self.law.name, self.tally
        try:
            with processor_limit(self.processor_seconds):
                self.law.check_value(value, self.operations.apply if self.operations else applied)
        except Inapplicable:
            hypothesis.reject()
        except Violation as violation:
            tally.failed[name] = 1
            self._note(value, str(violation))
        except Exception as error:
            # A disagreement must not shrink to an error of our own, which says less.
            hypothesis.assume(not tally.failed)
            tally.undecided[name] = tally.reasons[reason_for(error)] = 1
            if isinstance(error, Undecided | MemoryError):
                tally.wrong_values[name] = f"{value}\n{reason_for(error)}"
                raise OutOfTime from None
            self._note(value, traceback.format_exc(limit=-3).rstrip())
        else:
            self._held.add(value)
            if not tally.wrong_values:
                tally.values += 1
                tally.completed[name, REFERENCE.name] += 1

    def _note(self, value: object, wrong: str) -> None:
        """Hypothesis tries only simpler values after a failure, so the last is the simplest."""
        self.tally.wrong_values[self.law.name] = f"{value}\n{wrong}"
        self._clock.start()
        raise _Found


def drawn_for_each_law(verification: Verification, plan: Plan) -> Generator[Tally, None, None]:
    """A tally for each law and each block of its examples, the cheap laws first.

    A plan that has neither examples nor seconds gives each law its usual count.
    """
    laws = sorted(verification.laws_for(verification.subjects[0]), key=turn_of)
    deadline = plan.deadline()
    shards: Iterable[tuple[str, range]]
    if plan.examples is None and deadline is None:
        shards = ((law.name, range(usual_count(law, _EXAMPLES_A_SHARD))) for law in laws)
    else:
        blocks = plan.blocks(_EXAMPLES_A_SHARD, deadline)
        shards = ((law.name, block) for block in blocks for law in laws if not is_past(deadline))
    return run_shards(partial(_shard, verification, plan.seed), shards, plan)


def _shard(verification: Verification, seed: int, shard: tuple[str, range]) -> Tally:
    name, block = shard
    law, own_seed = LAWS[name], f"{seed}/{block.start}"
    if isinstance(law.draws, Networks):
        return NetworkRun(law, len(block), own_seed, verification).finished()
    return ValueRun(law, len(block), own_seed).finished()

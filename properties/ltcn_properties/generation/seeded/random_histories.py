"""Generates a history for any problem, from short sequences of steps that test undoing."""

from collections.abc import Callable, Sequence

from ltcn_properties.generation.histories import HistoryWriter
from ltcn_properties.generation.random_source import RandomSource
from ltcn_ref.model import Add, Ask, Pop, Push, Retract, Step

# The lengths of histories. Long ones fill trails and counters, but each step may cost a search.
_LENGTHS = (8, 16, 16, 24, 24, 40)
_SHORT_LENGTH = 4
_DEEPEST = 5
# A question after every step would hide the faults of an implementation that works lazily, and
# none between steps would hide stale caches.
_ASK_PERCENTS = (15, 40, 70)


class RandomHistory:
    """Writes random steps. Each `_run_` method writes one short sequence of them."""

    def __init__(self, random: RandomSource, writer: HistoryWriter, asks: Sequence[str]) -> None:
        self._random, self._writer, self._asks = random, writer, asks
        self._ask_percent = random.pick(_ASK_PERCENTS)
        self._added: set[int] = set()

    def write(self, *, large: bool, adds_all_first: bool) -> None:
        """Add some constraints, then mix updates with their undoing, and end with a question."""
        random, writer = self._random, self._writer
        percent = 100 if adds_all_first else random.pick((0, 30, 60, 80))
        at_first = len(writer.can_add()) * percent // 100
        for _ in range(at_first if large else min(at_first, _SHORT_LENGTH)):
            if adds_all_first:
                self._add_in_order()
            else:
                self._add()
        runs: dict[Callable[[], None], int] = {
            self._run_add: 6,
            self._run_retry: 2,
            self._run_retract: 3,
            self._run_make_room: 3,
            self._run_push: 2,
            self._run_pop: 2,
            self._run_push_and_pop: 3,
        }
        length = random.pick(_LENGTHS) if large else _SHORT_LENGTH
        last = len(writer.steps) + length
        for _ in range(length):
            if len(writer.steps) < last:
                random.weighted(runs)()
        while writer.depth and random.chance(70):
            self._run_pop()
        self.ask()

    def follow(self, steps: Sequence[Step]) -> None:
        """Write the steps that a shape has made, and fill in the asks of each question."""
        for step in steps:
            if isinstance(step, Ask):
                self.ask()
            else:
                self._writer.write(step)
        self.ask()

    def ask(self) -> None:
        """Write one question, unless the last step is one."""
        random, writer = self._random, self._writer
        if not writer.steps or not isinstance(writer.steps[-1], Ask):
            count = random.pick((1, 2, len(self._asks)))
            chosen = random.some(self._asks, count)
            # What is asserted nearly always has a solution, so these alone would show little.
            if set(chosen) <= {"consistent", "conflict", "core"}:
                chosen = list(self._asks)
            writer.write(Ask(tuple(chosen)))

    def perhaps_ask(self) -> None:
        """Write a question, with the probability that this history has for them."""
        if self._random.chance(self._ask_percent):
            self.ask()

    def _add(self) -> None:
        """Add a constraint: mostly the next untried one, since their order may matter."""
        if not (self._random.chance(75) and self._add_in_order()):
            chosen = self._random.some(self._writer.can_add(), 1)
            self._added.update(chosen)
            self._writer.write(*map(Add, chosen))

    def _add_in_order(self) -> bool:
        """Add the first constraint that has not been tried. Return whether there was one."""
        untried = [index for index in self._writer.can_add() if index not in self._added][:1]
        self._added.update(untried)
        self._writer.write(*map(Add, untried))
        return bool(untried)

    def _retract(self) -> list[int]:
        chosen = self._random.some(self._writer.can_retract(), 1)
        self._writer.write(*map(Retract, chosen))
        return chosen

    def _run_add(self) -> None:
        self._add()
        self.perhaps_ask()

    def _run_retry(self) -> None:
        """Add a rejected constraint again. By now it may fit."""
        self._writer.write(*map(Add, self._random.some(self._writer.rejected, 1)))

    def _run_retract(self) -> None:
        """Retract a constraint between two questions, and perhaps add it again."""
        if self._writer.can_retract():
            self.perhaps_ask()
            retracted = self._retract()
            self.perhaps_ask()
            if self._random.chance(30):
                self._writer.write(*map(Add, retracted))

    def _run_make_room(self) -> None:
        """Retract constraints until a rejected one fits, and then try to put them back."""
        writer, retracted = self._writer, list[int]()
        for index in self._random.some(writer.rejected, 1):
            while index in writer.rejected and writer.can_retract() and len(retracted) < 3:
                retracted += self._retract()
                writer.write(Add(index))
            writer.write(*map(Add, retracted))
            self.perhaps_ask()

    def _run_push(self) -> None:
        if self._writer.depth < _DEEPEST:
            self._writer.write(Push())

    def _run_pop(self) -> None:
        if self._writer.depth:
            self.perhaps_ask()
            self._writer.write(Pop())
            self.perhaps_ask()
            self._run_retry()

    def _run_push_and_pop(self) -> None:
        """Push, add or retract a few constraints, and pop."""
        self._run_push()
        for _ in range(self._random.between(1, 3)):
            if self._random.chance(35):
                self._retract()
            else:
                self._add()
        self._run_pop()

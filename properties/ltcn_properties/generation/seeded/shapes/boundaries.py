"""A history of bounds that checks, after each undoing, what is left asserted.

An implementation may answer nothing but whether an update was accepted. So each undoing is followed
by boundary checks: bounds that only just fit what is asserted now, or only just fail to.
"""

from itertools import permutations

from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_properties.generation.seeded.shapes.bounds import (
    BoundWriter,
    Clause,
    Scenarios,
    StepBound,
    between,
)
from ltcn_ref.model import Add, Ask, Pop, Push, Retract

# The number of actions. With its boundary checks, each takes three or four steps.
_ACTIONS = (4, 8, 12)
_DEEPEST = 4
# The most disjunctions in all, so that no state has more than 32 scenarios.
_MOST_CHOICES = 5
_LARGEST_TIME = 12


def boundary_updates(builder: RandomBuilder) -> None:
    """Build a history on a few points, for state left by a rejection, a retraction or a pop."""
    _BoundaryHistory(builder).write()


class _BoundaryHistory:
    """Writes the history and solves it along the way, so that it knows what is implied."""

    def __init__(self, builder: RandomBuilder) -> None:
        random = builder.random
        self._builder, self._random = builder, random
        size = random.between(7, 10) if builder.only("single_pairs") else random.between(3, 7)
        self._writer = BoundWriter(builder, size)
        self._writer.plant_at_random(_LARGEST_TIME)
        self._clauses: list[Clause] = []
        self._asserted: list[int] = []
        self._remembered: list[list[int]] = []
        self._now = Scenarios.of(len(self._writer))
        self._choice_percent = random.pick((0, 25)) if "disjunction" in builder.features else 0
        self._one_sided_percent = self._random.pick((0, 50, 100))
        builder.features.discard("origin")

    def write(self) -> None:
        """Add bounds around a planted solution, then take random actions, and pop every push."""
        random, steps = self._random, self._builder.limits.steps
        for _ in range(random.between(len(self._writer) - 1, 2 * len(self._writer))):
            self._add_planted()
        actions = {self._tighten: 3, self._reject: 3, self._add_again: 1}
        if "retract" in steps:
            actions[self._retract] = 5
        if "push" in steps:
            actions |= {self._push: 2, self._pop: 2, self._push_and_pop: 3}
        for _ in range(random.pick(_ACTIONS)):
            random.weighted(actions)()
        while self._remembered:
            self._pop()

    def _free_pairs(self) -> list[tuple[int, int]]:
        pairs = permutations(range(len(self._writer)), 2)
        return self._random.shuffled([pair for pair in pairs if self._writer.is_free(*pair)])

    def _add_new(self, clause: Clause) -> None:
        if self._writer.add(clause):
            self._clauses.append(clause)
            self._add(len(self._clauses) - 1)

    def _add_bound(self, bound: StepBound) -> None:
        self._add_new(((bound,),))

    def _add_range(self, bound: StepBound, other_end: StepBound) -> None:
        if self._random.chance(self._one_sided_percent):
            self._add_bound(bound)
        else:
            self._add_new(((bound, other_end),))

    def _some_implied(self) -> StepBound | None:
        """Return the tightest bound that now holds on some pair that may be related."""
        return next(filter(None, (self._now.implied(*pair) for pair in self._free_pairs())), None)

    def _add(self, index: int) -> None:
        self._builder.history.append(Add(index))
        if after := self._now.after(self._clauses[index]):
            self._now = after
            self._asserted.append(index)

    def _go_to(self, asserted: list[int]) -> None:
        """Go back to these constraints after an undoing, and mostly check the distances."""
        stale, self._asserted = self._now, asserted
        self._now = Scenarios.of(len(self._writer), [self._clauses[k] for k in asserted])
        # Asking may make a lazy implementation start afresh, and so hide its fault.
        if self._random.chance(75):
            self._check_boundaries(stale)

    def _add_planted(self) -> None:
        """Add a bound or a range near the planted distance, now and then with a second range."""
        random, writer = self._random, self._writer
        for p, q in self._free_pairs()[:1]:
            below, above = random.between(0, 6), random.between(0, 6)
            upper, lower = writer.planted_bound(p, q, above), writer.planted_bound(q, p, below)
            upper = upper._replace(is_strict=above > 0 and writer.is_strict(20))
            choices = sum(len(clause) > 1 for clause in self._clauses)
            if choices < _MOST_CHOICES and random.chance(self._choice_percent):
                other = between(p, q, upper.most + 2, upper.most + random.between(2, 6))
                self._add_new(tuple(random.shuffled([(upper, lower), other])))
            else:
                self._add_range(upper, lower)

    def _tighten(self) -> None:
        """Add a bound a little tighter than is implied, so that other distances depend on it."""
        random = self._random
        implied = self._some_implied()
        if implied is None or random.chance(30):
            self._add_planted()
            return
        tighter = StepBound(implied.source, implied.target, implied.most - random.between(0, 3))
        self._add_bound(tighter)
        if random.chance(25) and not self._builder.only("single_pairs"):
            # Of two on one pair, either may be retracted first.
            self._add_bound(tighter._replace(most=tighter.most + random.between(-1, 1)))
        self._perhaps_ask()

    def _reject(self) -> None:
        """Add a constraint that must be rejected, and check that it left no trace."""
        random = self._random
        if implied := self._some_implied():
            bound = self._writer.just_contradicting(implied)
            bound = bound._replace(most=bound.most - random.pick((0, 0, 1, 5)))
            beyond = StepBound(implied.source, implied.target, -bound.most + random.between(1, 4))
            self._add_range(bound, beyond)
            self._check_boundaries(self._now)

    def _add_again(self) -> None:
        """Add constraints that were rejected, retracted or popped."""
        absent = [k for k in range(len(self._clauses)) if k not in self._asserted]
        for index in self._random.some(absent, 2):
            self._add(index)

    def _retract(self) -> None:
        """Retract a constraint, often a recent one, on which most distances depend."""
        among = self._asserted[-4:] if self._random.chance(50) else self._asserted
        for index in self._random.some(among, 1):
            self._builder.history.append(Retract(index))
            self._go_to([k for k in self._asserted if k != index])

    def _push(self) -> None:
        if len(self._remembered) < _DEEPEST:
            self._builder.history.append(Push())
            self._remembered.append(list(self._asserted))

    def _pop(self) -> None:
        if self._remembered:
            self._builder.history.append(Pop())
            self._go_to(self._remembered.pop())

    def _push_and_pop(self) -> None:
        """Push, make a few updates, and pop. The same distance may change more than once."""
        self._push()
        actions = {self._tighten: 4, self._reject: 1, self._push: 1}
        if "retract" in self._builder.limits.steps:
            actions[self._retract] = 3
        for _ in range(self._random.between(1, 3)):
            self._random.weighted(actions)()
        self._pop()

    def _perhaps_ask(self) -> None:
        if self._random.chance(40):
            # What it asks is filled in when the question is made.
            self._builder.history.append(Ask(()))

    def _check_boundaries(self, stale: Scenarios) -> None:
        """Check the boundary of a distance that has just changed, if any, and of a random one."""
        self._perhaps_ask()
        pairs, now = self._free_pairs(), self._now
        changed = [pair for pair in pairs if stale.implied(*pair) != now.implied(*pair)]
        for p, q in changed[:1] + pairs[:1]:
            implied = now.implied(p, q)
            if implied is None:
                if old := stale.implied(p, q):
                    self._try_out(self._writer.just_contradicting(old))
            elif self._random.chance(50) and self._writer.is_free(p, q):
                self._add_bound(self._writer.just_contradicting(implied))
            else:
                self._try_out(implied.just_fitting())

    def _try_out(self, bound: StepBound) -> None:
        """Add a bound that just fits. Mostly undo it, since it leaves no slack for later steps."""
        before, count = (list(self._asserted), self._now), len(self._clauses)
        ways = [*self._builder.limits.steps, *self._builder.limits.steps, "keep"]
        way, history = self._random.pick(ways), self._builder.history
        if way == "push":
            history.append(Push())
        self._add_bound(bound)
        if way != "keep":
            history.append(Pop() if way == "push" else Retract(count))
            self._asserted, self._now = before

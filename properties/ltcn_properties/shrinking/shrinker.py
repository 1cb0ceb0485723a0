"""Shrinks a failing case greedily: it keeps any change that makes it smaller and still fails."""

from collections.abc import Callable, Sequence
from itertools import islice
from time import monotonic

from ltcn_properties.cases import Case
from ltcn_properties.shrinking.removals import Attempt, Simplification
from ltcn_properties.shrinking.simplifications import STAGES, simply_named
from ltcn_ref.model import Allen, Ask, InputError
from ltcn_ref.model.formulas import labels_used

_MOST_TO_SIMPLIFY = 100


def size(case: Case) -> tuple[int, ...]:
    """Return the key by which cases are ordered from small to large, most important part first."""
    problem, question = case
    formulas, ranges, numbers = list(case.formulas()), list(case.ranges()), list(case.numbers())
    listed = (len(f.relations) for f in formulas if isinstance(f, Allen))
    named = (len(labels_used(f)) for f in formulas)
    inner_asks = (len(step.asks) for step in question.history if isinstance(step, Ask))
    contexts = [question.context, *(constraint.context for constraint in problem.constraints)]
    depths = {context: len(problem.tree.path(context)) for context in set(contexts)}
    return (
        len(question.asks),
        len(problem.constraints) + len(question.queries) + len(question.history),
        sum(inner_asks) + (0 if question.pairs is None else 1 + len(question.pairs)),
        len(formulas) + len(ranges) + sum(listed) + sum(named),
        len(problem.all_points) + len(problem.contexts),
        len(case.features()) + sum(context.complete for context in problem.contexts),
        sum(depths[context] for context in contexts),
        sum(one.lower_open + one.upper_open for one in ranges),
        sum(_number_size(n.numerator) + _number_size(n.denominator) for n in numbers),
    )


def _number_size(number: int) -> int:
    """Return a number's size. A large one counts by its bits, so that subtracting 1 is no gain."""
    small = 32
    return abs(number) if abs(number) <= small else small * abs(number).bit_length()


def shrink(case: Case, still_fails: Callable[[Case], bool], *, seconds: float = 30) -> Case:
    """Return the smallest case that still fails and can be reached in the time."""
    shrinker = _Shrinker(case, still_fails, monotonic() + seconds)
    # A later stage has many more changes to try, so it waits until the earlier ones find nothing.
    while any(shrinker.improve(stage) for stage in shrinker.stages()):
        pass
    return shrinker.tidied()


class _Shrinker:
    def __init__(self, case: Case, still_fails: Callable[[Case], bool], deadline: float) -> None:
        self._case, self._size = case, size(case)
        self._still_fails, self._deadline = still_fails, deadline
        self._tried = {case}

    def stages(self) -> Sequence[Sequence[Simplification]]:
        """Return the stages to try. A case that stays large only has parts removed, for speed."""
        sizes = self._case.sizes()
        is_long = max(sizes["constraints"], sizes["labels"], sizes["points"]) > _MOST_TO_SIMPLIFY
        return STAGES[:1] if is_long else STAGES

    def improve(self, stage: Sequence[Simplification]) -> bool:
        """Try every change of a stage once. Return whether any was kept."""
        before = self._case
        for simplification in stage:
            position: int | None = 0
            while position is not None:
                # After a success the same position is tried again: its neighbour has moved up.
                position = self._first_success(simplification, position)
        return self._case is not before

    def _first_success(self, simplification: Simplification, first: int) -> int | None:
        """Keep the first change from position `first` that succeeds, and return its position."""
        for position, attempt in islice(enumerate(simplification(self._case)), first, None):
            if monotonic() >= self._deadline:
                break
            candidate = self._built(attempt)
            if candidate is not None and size(candidate) < self._size and self._fails(candidate):
                self._case, self._size = candidate, size(candidate)
                return position
        return None

    def _built(self, attempt: Attempt) -> Case | None:
        """Return an attempt's case, or `None` if it is malformed or has been tried."""
        try:
            candidate = attempt()
            candidate.question.check(candidate.problem)
        except InputError:
            return None
        return None if candidate in self._tried else candidate

    def _fails(self, candidate: Case) -> bool:
        self._tried.add(candidate)
        return self._still_fails(candidate)

    def tidied(self) -> Case:
        """Return the case with simple names, if it still fails with those."""
        renamed = self._built(lambda: simply_named(self._case))
        return renamed if renamed is not None and self._fails(renamed) else self._case

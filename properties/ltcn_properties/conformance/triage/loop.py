"""The loop that picks which of a run's failures to shrink.

1. Shrink a failure, and find which triggers (such as a strict bound) the small case needs to fail.
2. Set aside each failure that has those triggers and passes without them.
3. Go on with the most different of the rest.
4. Last, shrink a few of those that were set aside, since two faults may need the same trigger.

Every distinct shrunk case is kept. So one fault may be shown twice, but nothing found is dropped.
"""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from time import monotonic

from ltcn_properties.cases import Case
from ltcn_properties.conformance.triage.diversity import Description, FurthestFirst, describe
from ltcn_properties.conformance.triage.experiments import Experiments
from ltcn_properties.conformance.triage.reducing import NOT_TRIED, Reduced, reduced
from ltcn_properties.conformance.triage.triggers import SIZE_TRIGGERS, TRIGGERS
from ltcn_properties.shrinking import size
from ltcn_properties.subjects.adapters import Adapter
from ltcn_properties.subjects.outcomes import FailureType, Outcome, Result

_SECONDS_FOR_ALL = 60
_SECONDS_FOR_ONE = 20
_SECONDS_FOR_A_LATE_ONE = 8
"""For a failure of the ladder (the large cases), or one that must be shrunk after the deadline."""
_RESTARTS_ALLOWED_FOR = 60
"""Each step in shrinking a crash restarts the implementation, so time is added for this many."""
_MOST_SHRUNK = 24
_MOST_IDLE_SPOT_CHECKS = 6
"""Step 4 ends once this many of its failures have shrunk to a known type and rough size."""
_LADDER_TRIES_FOR_A_SIZE = 2


@dataclass(eq=False)
class Bucket:
    """A shrunk failure, with the run's failures that shrank to it or that it explains."""

    found: Reduced
    failures: list[Result] = field(default_factory=list)
    known: Path | None = None
    """The known failure that it is, or that explains it."""

    def could_explain(self, failure: Result) -> bool:
        """Return whether a failure goes wrong in the same way. A wrong verdict spoils every ask."""
        ours = self.found.result
        if (ours.outcome, ours.exception) != (failure.outcome, failure.exception):
            return False
        return ours.ask in ("consistent", failure.ask)

    def explains(self, other: Reduced) -> bool:
        """Return whether another shrunk failure is of this kind, and needs all of its triggers."""
        needs = self.found.needs
        if not needs or not needs <= other.needs or not self.could_explain(other.result):
            return False
        ours, theirs = self.found.result.case.sizes(), other.result.case.sizes()
        counted = (things for trigger, things in SIZE_TRIGGERS.items() if trigger in needs)
        return all(theirs[things] >= ours[things] for things in counted)


class Triage:
    """Sorts failures into `buckets`. What is done stays there if the work is interrupted."""

    def __init__(self, adapter: Adapter, on_progress: Callable[[str], None]) -> None:
        self._adapter, self._on_progress = adapter, on_progress
        self._experiments = Experiments(adapter)
        self._restart_seconds = _RESTARTS_ALLOWED_FOR * adapter.startup_seconds
        self._deadline = 0.0
        self._shrunk_types = set[FailureType]()
        self._shrunk_on_the_ladder = Counter[int]()
        self.buckets: list[Bucket] = []
        self.unexamined: list[Result] = []
        """The failures for which no time was left."""

    def add_known(self, path: Path, failure: Result) -> None:
        """Add a failure that the user has listed as known."""
        for one in failure.one_for_each_ask():
            self.buckets.append(Bucket(self._experiments.with_needs(Reduced(one)), [one], path))

    def examine(self, failures: Sequence[Result], saved: Collection[Case] = ()) -> None:
        """Run the loop on some failures. Each `saved` case that fails gets its own bucket."""
        each = [one for failure in failures for one in failure.one_for_each_ask()]
        each.sort(key=lambda one: (one.ask != "consistent", size(one.case)[1:]))
        self._start_the_clock()
        for failure in (one for one in each if one.case in saved):
            bucket = self._shrink(failure)
            if bucket.failures and not bucket.known:
                as_saved = failure if bucket.found.result.earlier else failure.after(())
                bucket = self.add(Reduced(as_saved))
            bucket.failures.append(failure)
        self._start_the_clock()
        self._spot_check(self._shrink_or_set_aside([one for one in each if one.case not in saved]))

    def _start_the_clock(self) -> None:
        self._deadline = monotonic() + _SECONDS_FOR_ALL + 2 * self._restart_seconds

    def _shrink_or_set_aside(self, failures: Sequence[Result]) -> list[tuple[Result, Bucket]]:
        """Do steps 1 to 3. Return the failures that were set aside, each with its bucket."""
        queue, set_aside = FurthestFirst(failures, describe), []
        shrunk = 0
        while queue:
            failure = queue.pop()
            has_time = monotonic() < self._deadline
            if not has_time and not self._must_examine(failure):
                self.unexamined.append(failure)
                continue
            rest = self._explain(failure)
            # Every try of a time-out costs a long wait, so one of them must do.
            may_shrink = shrunk < _MOST_SHRUNK and failure.outcome is not Outcome.TIMED_OUT
            if isinstance(rest, Bucket):
                rest.failures.append(failure)
                set_aside.append((failure, rest))
            elif may_shrink or self._must_examine(failure):
                self._shrink(rest, may_stop_halfway=True).failures.append(failure)
                queue.move_away_from(describe(failure))
                shrunk += 1
            else:
                self.unexamined.append(failure)
        return set_aside

    def _spot_check(self, set_aside: Sequence[tuple[Result, Bucket]]) -> None:
        """Do step 4: shrink the most different of the failures that were set aside."""
        queue = FurthestFirst(set_aside, lambda pair: describe(pair[0]))
        for bucket in self.buckets:
            queue.move_away_from(describe(bucket.found.result))
        idle = 0
        while queue and idle < _MOST_IDLE_SPOT_CHECKS and monotonic() < self._deadline:
            failure, bucket = queue.pop()
            queue.move_away_from(describe(failure))
            shapes = self._shapes()
            self._shrink(failure).failures.append(failure)
            bucket.failures.remove(failure)
            if self._shapes() == shapes:
                idle += 1

    def _must_examine(self, failure: Result) -> bool:
        """Return whether to ignore the limits: the failure's type is new, or the run would pass."""
        is_new_type = failure.failure_type not in self._shrunk_types
        return is_new_type or all(bucket.known for bucket in self.buckets)

    def _explain(self, failure: Result) -> Bucket | Result:
        """Return the bucket that explains a failure, or else the failure that is left to shrink.

        If possible, that is rewritten without earlier buckets' triggers, so it shrinks differently.
        """
        tried = set[frozenset[str]]()
        for bucket in self.buckets:
            if bucket.could_explain(failure) and bucket.found.needs not in tried:
                tried.add(bucket.found.needs)
                if (rest := self._experiments.retry(failure, bucket.found.needs)) is None:
                    return bucket
                failure = rest
        return failure

    def sets_aside(self, failure: Result) -> bool:
        """Return whether a failure of the ladder can go unshrunk. If so, record it as it is."""
        if isinstance(bucket := self._explain(failure), Bucket):
            bucket.failures.append(failure)
            return True
        # Each doubling of size has tries of its own, so a small fault cannot use them all up.
        sizes = failure.case.sizes()
        doublings = max(sizes["points"], sizes["constraints"], sizes["steps"]).bit_length()
        self._shrunk_on_the_ladder[doublings] += 1
        if self._shrunk_on_the_ladder[doublings] <= _LADDER_TRIES_FOR_A_SIZE:
            return False
        if self._must_examine(failure):
            return False
        self.unexamined.append(failure)
        return True

    def add_from_the_ladder(self, failure: Result) -> None:
        """Shrink a failure of the ladder that was not set aside."""
        self._deadline = monotonic()
        self._shrink(failure).failures.append(failure)

    def keep_unshrunk(self, failures: Sequence[Result]) -> None:
        """Give a bucket to the smallest failure of each type that has none, as after Ctrl-C."""
        for failure in sorted(failures, key=lambda one: size(one.case)):
            if all(one.found.result.failure_type != failure.failure_type for one in self.buckets):
                # Nothing has shown that the requests before it matter.
                self.buckets.append(Bucket(Reduced(failure.after(()), NOT_TRIED), [failure]))

    def _shrink(self, failure: Result, *, may_stop_halfway: bool = False) -> Bucket:
        """Shrink a failure, and return its bucket.

        Simplifying formulas can turn a rare fault's case into a common one's. So a wrong answer is
        first shrunk without that. If only this halfway case has a new shape, it is the one kept.
        """
        self._on_progress(f"shrinking: {failure.outcome} {failure.ask}".strip())
        seconds = min(_SECONDS_FOR_ONE, max(self._deadline - monotonic(), _SECONDS_FOR_A_LATE_ONE))
        seconds += self._restart_seconds
        halfway = None
        is_second = failure.failure_type in self._shrunk_types
        if may_stop_halfway and is_second and failure.outcome is Outcome.WRONG:
            halfway = reduced(self._adapter, failure, seconds, keep_formulas=True)
            if halfway.result.outcome is Outcome.FLAKY:
                return self.add(halfway)
        self._shrunk_types.add(failure.failure_type)
        found = reduced(self._adapter, halfway.result if halfway else failure, seconds)
        same = self._bucket_with(found.result)
        if same and same.known:
            return same
        shapes = self._shapes()
        if halfway and _shape(found.result) in shapes and _shape(halfway.result) not in shapes:
            found = halfway
        return self.add(found)

    def _shapes(self) -> set[Description]:
        return {_shape(bucket.found.result) for bucket in self.buckets}

    def _bucket_with(self, failure: Result) -> Bucket | None:
        """Return the bucket that has this very failure as its shrunk case."""
        for bucket in self.buckets:
            ours = bucket.found.result
            is_same_input = (ours.earlier, ours.case) == (failure.earlier, failure.case)
            if is_same_input and ours.failure_type == failure.failure_type:
                return bucket
        return None

    def add(self, found: Reduced) -> Bucket:
        """Return the bucket with this failure, a known one that explains it, or a new one."""
        if same := self._bucket_with(found.result):
            return same
        found = self._experiments.with_needs(found)
        for bucket in self.buckets:
            if bucket.known and bucket.explains(found):
                return bucket
        self.buckets.append(Bucket(found))
        return self.buckets[-1]

    def ranked(self) -> list[Bucket]:
        """Return the buckets that are not known: the simplest, and then the most different."""
        new = sorted((one for one in self.buckets if not one.known), key=_simplicity)
        queue, ranked = FurthestFirst(new, _description), []
        while queue:
            ranked.append(queue.pop())
            queue.move_away_from(_description(ranked[-1]))
        return ranked


def _shape(shrunk: Result) -> Description:
    """Return the type and rough size of a shrunk failure, without triggers it has by chance."""
    return describe(shrunk).difference(TRIGGERS)


def _description(bucket: Bucket) -> Description:
    return describe(bucket.found.result) | {("needs", trigger) for trigger in bucket.found.needs}


def _simplicity(bucket: Bucket) -> tuple[object, ...]:
    """Return a sort key that puts first the failure that is easiest to follow."""
    result = bucket.found.result
    is_flaky, is_verdict = result.outcome is Outcome.FLAKY, result.ask == "consistent"
    return is_flaky, len(result.earlier), not is_verdict, size(result.case)

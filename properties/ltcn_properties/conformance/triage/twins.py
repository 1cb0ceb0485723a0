"""Two requests that a reasoner takes for one, and what it overlooks when it does."""

from collections.abc import Callable
from contextlib import suppress

from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import with_numbers, with_ranges
from ltcn_properties.shrinking.removals import asking, stating
from ltcn_properties.subjects.outcomes import Result
from ltcn_ref.model import ROOT, InputError, Range

_BLURRED: dict[str, Callable[[Case], Case]] = {
    "the kind of time": lambda case: stating(case, time="rational"),
    "the origin": lambda case: stating(case, origin=None),
    "the context asked about": lambda case: asking(case, context=ROOT),
    "strictness": lambda case: with_ranges(case, lambda _, one: Range(one.lower, one.upper)),
    "numbers": lambda case: with_numbers(case, lambda _: 0),
}
"""Each makes two cases equal if they differ in nothing else."""


def sole_difference(failure: Result) -> str:
    """The one way in which a failing case differs from the request just before, or else ""."""
    if not failure.earlier or failure.earlier[-1] == failure.case:
        return ""
    for difference, blurred in _BLURRED.items():
        with suppress(InputError):
            if blurred(failure.earlier[-1]) == blurred(failure.case):
                return difference
    return ""

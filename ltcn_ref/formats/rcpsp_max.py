"""RCPSP/max instances (`.sch`): the time lags between the starts of activities. They are only read.

N R 0 0                   the numbers of real activities and of resources
i 1 k j… [lag]…           N + 2 lines: each of the k successors j starts at least its lag after i
…                         durations, demands and capacities, which are left out
"""

import re
from functools import lru_cache
from itertools import islice

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import note
from ltcn_ref.formats.spellings import CACHED_SPELLINGS, Lines, count
from ltcn_ref.model import Constraint, Distance, InputError, Problem, Range
from ltcn_ref.model.errors import quoted
from ltcn_ref.model.limits import MAX_FORMULAS, MAX_POINTS
from ltcn_ref.model.numbers import exact

# The project's start and end, which the header does not count.
_DUMMIES = 2
_LAG = re.compile(r"\[([^\[\]]*)\]")
_NO_LAGS = (
    "this file has no time lags, which are written in brackets, as [5]; "
    "a project with only precedences is not RCPSP/max, and is not read"
)
_MULTI_MODE = "multi-mode files are not read, since their time lags depend on the modes chosen"


def read(text: str) -> list[Entry]:
    """Return the one problem in the text. Each activity is a point, and the first is the origin."""
    activities: dict[str, None] = {}
    constraints: list[Constraint] = []
    has_lags = "[" in text
    with Lines(text) as lines:
        if (header := next(lines, None)) is None:
            return []
        size = _header(header) + _DUMMIES
        for line in islice(lines, size):
            activity, lags = _activity(line, file_has_lags=has_lags)
            if activity in activities:
                raise InputError(
                    f"activity {activity} is listed twice; is the header's count right?"
                )
            activities[activity] = None
            constraints += (Constraint(lag, line=lines.number) for lag in lags)
        if len(activities) < size:
            found = f"{len(activities):,} of the {size:,} activities, the two dummies included"
            raise InputError(f"there are lines for {found}: the file may be cut short")
        if any("[" in line for line in lines):
            raise InputError("these time lags come after the last activity that the header counts")
    for one in constraints:
        if isinstance(one.formula, Distance) and one.formula.target not in activities:
            raise InputError(f"the successor {one.formula.target} is no activity", line=one.line)
    points = tuple(activities)
    problem = Problem(points=points, origin=points[0], constraints=tuple(constraints))
    note("only the time lags are read; resources and durations are left out")
    return [Entry(problem, scope="the time lags, but not the resources or durations")]


def _header(line: str) -> int:
    words = line.split()
    if len(words) < 2 or not all(word.isdigit() for word in words):
        raise InputError(f"expected the numbers of activities and resources, not {quoted(line)}")
    return count(words[0], "the number of activities", MAX_POINTS - _DUMMIES)


def _activity(line: str, *, file_has_lags: bool) -> tuple[str, list[Distance]]:
    """Return the name of the line's activity, and its time lags."""
    words = line.partition("[")[0].split()
    if not file_has_lags and words[1:] != ["1", "0"]:
        raise InputError(_NO_LAGS)
    if len(words) < 3:
        raise InputError("expected an activity, its number of modes and its number of successors")
    activity = _activity_name(words[0])
    lags = _LAG.findall(line)
    modes = count(words[1], "the number of modes", MAX_FORMULAS)
    if modes > 1 or any(len(lag.split()) > 1 for lag in lags):
        raise InputError(_MULTI_MODE)
    promised, successors = count(words[2], "the number of successors", MAX_FORMULAS), words[3:]
    if not promised == len(successors) == len(lags) or _LAG.sub("", line).split() != words:
        raise InputError(
            f"expected {promised} successors and then a [lag] for each, "
            f"not {len(successors)} and {len(lags)}"
        )
    return activity, [
        Distance(activity, _activity_name(successor), _at_least(lag))
        for successor, lag in zip(successors, lags, strict=True)
    ]


def _activity_name(word: str) -> str:
    return str(count(word, "the number of an activity", MAX_POINTS))


@lru_cache(maxsize=CACHED_SPELLINGS)
def _at_least(lag: str) -> tuple[Range, ...]:
    """Return the distances that a lag allows. A negative lag lets the successor start first."""
    return (Range(exact(lag.replace("−", "-"))),)

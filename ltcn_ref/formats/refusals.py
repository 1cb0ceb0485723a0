"""The errors and notes of a writer whose format cannot hold something."""

from collections.abc import Sequence

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.notes import note
from ltcn_ref.model import Constraint, InputError, Problem


def cannot(format_name: str, what: str, constraint: Constraint | None = None) -> InputError:
    """Return the error that says that the format cannot express `what`."""
    advice = "choose one with --context, or write" if what == "contexts" else "write"
    cause = f"{format_name} cannot say {what}; {advice} .ltcn or .json"
    return InputError(cause, line=constraint.line if constraint else None)


def the_only(entries: Sequence[Entry], format_name: str) -> Problem:
    """Return the only problem, for a format that holds exactly one. Refuse several."""
    if len(entries) != 1:
        cause = f"a {format_name} file holds one problem, not {len(entries)}; choose with --problem"
        raise InputError(cause)
    return entries[0].problem


def note_lost_names(problem: Problem, format_name: str) -> None:
    """Give a note if labels or constraints have names, which the format will lose."""
    labels = list(problem.statements())
    defaults = [f"R{number}" for number in range(1, len(labels) + 1)]
    if labels != defaults or any(constraint.name for constraint in problem.constraints):
        note(f"{format_name} has no place for the names of labels and constraints")

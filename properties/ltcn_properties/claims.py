"""How a check of a law ends: it holds, it fails, it does not apply, or it is undecided."""

from ltcn_properties.cases import Case
from ltcn_ref.model import Undecided


class Violation(AssertionError):
    """A law does not hold of a case. Nothing else that is raised means that."""

    def __init__(
        self,
        message: str,
        *,
        doubted: tuple[Case, ...] = (),
        is_unsound: bool = False,
        is_exempt: bool = False,
        is_time_out: bool = False,
    ) -> None:
        super().__init__(message)
        self.doubted = doubted
        """The questions of which one was answered wrongly."""
        self.is_unsound = is_unsound
        """The answer is known to deny what some solution does."""
        self.is_exempt = is_exempt
        """The law asks more here than the paper's theorem claims."""
        self.is_time_out = is_time_out
        """The subject did not answer in time."""


class Inapplicable(Exception):
    """A law says nothing about a case. This is never counted as a pass."""


def require(condition: object, message: str) -> None:
    """Fail the law unless the condition holds."""
    if not condition:
        raise Violation(message)


def require_equal(what: str, found: object, expected: object) -> None:
    """Fail the law unless something is as it must be."""
    if found != expected:
        raise Violation(f"{what} is {found}, and must be {expected}.")


def only_if(condition: object) -> None:
    """Leave the case uncounted unless the condition holds."""
    if not condition:
        raise Inapplicable


def reason_for(error: Exception) -> str:
    """Return, in one line, why an error leaves a check undecided."""
    if isinstance(error, Undecided):
        return str(error)
    if isinstance(error, MemoryError):
        return "memory ran out"
    first_line = str(error).partition("\n")[0][:200]
    return f"a fault in ltcn-ref itself: {type(error).__name__}: {first_line}"

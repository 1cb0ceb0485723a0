"""How a law says what must hold, and where it does not apply."""

from ltcn_properties.cases import Case


class Violation(AssertionError):
    """A law does not hold of a case. Nothing else that is raised means that."""

    def __init__(
        self,
        message: str,
        *,
        doubted: tuple[Case, ...] = (),
        is_unsound: bool = False,
        is_exempt: bool = False,
    ) -> None:
        super().__init__(message)
        self.doubted = doubted
        """The questions of which one was answered wrongly."""
        self.is_unsound = is_unsound
        """The answer is known to deny what some solution does."""
        self.is_exempt = is_exempt
        """The law asks more here than the paper's theorem claims."""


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

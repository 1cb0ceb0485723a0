"""What an implementation says that it can be sent: the greeting of the adapter protocol."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from ltcn_properties.cases import Case, is_plain
from ltcn_ref.formats.json_problems import number_from_json, number_to_json
from ltcn_ref.formats.json_values import Json, boolean, member, members, record, text
from ltcn_ref.model import ASKS, InputError, Number
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.questions import FEATURES

_LIMITS = ("max_points", "max_constraints", "max_labels", "max_magnitude")


@dataclass(frozen=True, kw_only=True)
class Capabilities:
    """The asks and features that an implementation takes, and its limits. The default is all."""

    asks: Collection[str] = ASKS
    features: Collection[str] = FEATURES
    max_points: int | None = None
    """Interval ends included."""
    max_constraints: int | None = None
    max_labels: int | None = None
    max_magnitude: Number | None = None
    """Of every number, and of the numerator and denominator of every fraction."""
    approximate: bool = False
    """It may miss inconsistencies and leave constraints loose, and is held to soundness alone."""
    plain: bool = False
    """It takes only the problems for which `labeled` is defined."""

    def __post_init__(self) -> None:
        for key, known in (("asks", ASKS), ("features", FEATURES)):
            given = set(getattr(self, key))
            for odd in sorted(given - set(known)):
                hint = near_miss(odd, known) or f"; they are {', '.join(known)}"
                raise InputError(f"{quoted(odd)} is not one of the {key}{hint}")
            object.__setattr__(self, key, tuple(name for name in known if name in given))
        if not self.asks:
            raise InputError("'asks' is empty, so there is nothing to check")
        if not {"rational", "integer"} & set(self.features):
            raise InputError("'features' needs 'rational' or 'integer': every problem has a time")
        for key in _LIMITS:
            if (limit := getattr(self, key)) is not None and limit < 0:
                raise InputError(f"{key!r} cannot be negative")

    def allows(self, case: Case) -> bool:
        """Whether a case may be sent."""
        problem, asks = case.problem, case.question.asks
        sizes = (
            len(problem.all_points),
            len(problem.constraints),
            sum(len(constraint.labels) for constraint in problem.constraints),
            max(map(magnitude, case.numbers()), default=0),
        )
        limits = (getattr(self, key) for key in _LIMITS)
        return (
            set(asks) <= set(self.asks)
            and case.features() <= set(self.features)
            and all(most is None or size <= most for size, most in zip(sizes, limits, strict=True))
            and (not (self.plain or "labeled" in asks) or is_plain(problem))
        )

    def to_json(self) -> Json:
        """The greeting, without `hello` and `name`."""
        data: Json = {"asks": list(self.asks), "features": list(self.features)}
        data |= {k: number_to_json(v) for k in _LIMITS if (v := getattr(self, k)) is not None}
        return data | {key: True for key in ("approximate", "plain") if getattr(self, key)}

    @staticmethod
    def from_json(value: object) -> "Capabilities":
        """Read a greeting. Keys that we do not know, such as a version, are left alone."""
        optional = ("approximate", "plain", *_LIMITS)
        others = value if isinstance(value, dict) else ()
        data = record(value, "the greeting", ("hello", "asks", "features"), others)
        if data["hello"] != 1:
            raise InputError(f"this release speaks version 1, not {quoted(data['hello'])}")
        given = {key for key in optional if data.get(key) is not None}
        fields: dict[str, Any] = {
            key: int(member(data, key, number_from_json)) for key in given.intersection(_LIMITS)
        }
        fields |= {key: member(data, key, boolean) for key in given & {"approximate", "plain"}}
        asks, features = members(data, "asks", text), members(data, "features", text)
        return Capabilities(asks=asks, features=features, **fields)


def magnitude(number: Number) -> int:
    """What `max_magnitude` limits."""
    return max(abs(number.numerator), number.denominator if number else 0)

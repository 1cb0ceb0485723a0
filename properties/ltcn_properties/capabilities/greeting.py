"""The greeting: an adapter's first reply, which declares what its reasoner supports."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from decimal import Context
from typing import Any

from ltcn_properties.capabilities.restrictions import RESTRICTIONS
from ltcn_properties.cases import Case, is_plain
from ltcn_ref.formats.json.problems import number_from_json, number_to_json
from ltcn_ref.formats.json.values import Json, boolean, member, members, record, text
from ltcn_ref.model import ALL_ASKS, ASKS, RELATIONS, Allen, InputError, Number, Push, Retract
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.model.numbers import exact
from ltcn_ref.model.questions import FEATURES

STRENGTHS = ("exact", "path_consistent", "definite", "sound")
STEPS = ("retract", "push")
"""The steps of a history that are sent only if declared. `push` includes `pop`."""

LIMITED_SIZES = ("points", "constraints", "labels", "contexts", "steps")
"""Those of a case's `sizes` that have a key in the greeting, such as `max_points`."""

_LIMITS = (*(f"max_{size}" for size in LIMITED_SIZES), "max_magnitude")
_FLAGS = ("approximate", "plain", "pairs", "follows_paper")
_LISTS = {
    "asks": ALL_ASKS,
    "features": FEATURES,
    "only": tuple(RESTRICTIONS),
    "steps": STEPS,
    "vocabulary": RELATIONS,
}


@dataclass(frozen=True, kw_only=True)
class Capabilities:
    """What an implementation takes and what its replies promise, by the keys of the greeting.

    The default is an exact reasoner for every feature and the nine `ASKS`.
    """

    asks: Collection[str] = ASKS
    features: Collection[str] = FEATURES
    max_points: int | None = None
    """The two ends of an interval count as points."""
    max_constraints: int | None = None
    max_labels: int | None = None
    max_magnitude: Number | None = None
    """The limit on every number, and on the numerator and denominator of every fraction."""
    approximate: bool = False
    """Another way to say `strength="sound"`."""
    plain: bool = False
    """It takes only distances with disjoint ranges and `forbid`, and no complete context."""
    only: Collection[str] = ()
    """Names from `RESTRICTIONS`. A case is sent only if it satisfies all of them."""
    strength: str = "exact"
    """One of `STRENGTHS`."""
    tolerance: Number = 0
    """How far off a number in a reply may be. A float is read as it prints: 1e-9 is 10⁻⁹."""
    steps: Collection[str] = ()
    """Which of `STEPS` its histories may hold."""
    pairs: bool = False
    """A request may name the pairs that it wants."""
    follows_paper: bool = False
    """It is the paper's algorithm, faults included, so it need be right only where that is."""
    vocabulary: Collection[str] = RELATIONS
    """The Allen relations that may be sent."""
    max_contexts: int | None = None
    """The root is not counted."""
    max_steps: int | None = None
    """The most steps in one history."""
    version: str = ""
    """The implementation's version, which reports show."""

    def __post_init__(self) -> None:
        for key, known in _LISTS.items():
            object.__setattr__(self, key, _checked_names(key, getattr(self, key), known))
        _checked_names("strength", [self.strength], STRENGTHS)
        if self.approximate and self.strength == "exact":
            object.__setattr__(self, "strength", "sound")
        tolerance: object = self.tolerance
        tolerance = str(tolerance) if isinstance(tolerance, float) else tolerance
        object.__setattr__(self, "tolerance", exact(tolerance))
        for key in (*_LIMITS, "tolerance"):
            if (limit := getattr(self, key)) is not None and limit < 0:
                raise InputError(f"{key!r} cannot be negative")
        self._check_that_cases_exist()

    def _check_that_cases_exist(self) -> None:
        if not self.asks:
            raise InputError("'asks' is empty, so there is nothing to check")
        if not {"rational", "integer"} & set(self.features):
            raise InputError("'features' needs 'rational' or 'integer': every problem has a time")
        if "relations" in self.only and "allen" not in self.features:
            raise InputError("'only' has 'relations', so 'features' needs 'allen'")
        if not self.vocabulary and "allen" in self.features:
            raise InputError("'vocabulary' is empty, so 'features' cannot have 'allen'")
        if self.steps and "history" not in self.asks:
            raise InputError("'steps' are those of a history, so 'asks' needs 'history'")

    @property
    def is_exact(self) -> bool:
        """Whether its replies must be exact. Otherwise they may allow more than is possible."""
        return self.strength == "exact"

    @property
    def definite_relations(self) -> Collection[str]:
        """The Allen relations that it must report if two intervals can stand in no other.

        Only the strength `definite` promises this, for the relations in its vocabulary.
        """
        return self.vocabulary if self.strength == "definite" else ()

    @property
    def has_every_relation(self) -> bool:
        """Whether its vocabulary is all of Allen's."""
        return len(self.vocabulary) == len(RELATIONS)

    @property
    def tolerance_text(self) -> str:
        """The tolerance as people write one, such as 1e-9."""
        return f"{Context(prec=6).divide(*self.tolerance.as_integer_ratio()):g}"

    def allows(self, case: Case) -> bool:
        """Return whether a case may be sent."""
        problem, question = case
        needs_plain = self.plain or "labeled" in question.every_ask
        return (
            self._takes_question(case)
            and case.features() <= set(self.features)
            and self.is_within_limits(case)
            and self._is_in_vocabulary(case)
            and (not needs_plain or is_plain(problem))
            and all(RESTRICTIONS[entry](case) for entry in self.only)
        )

    def _takes_question(self, case: Case) -> bool:
        question = case.question
        kinds = set(map(type, question.history))
        return (
            question.every_ask <= set(self.asks)
            and (question.pairs is None or self.pairs)
            and (Retract not in kinds or "retract" in self.steps)
            and (Push not in kinds or "push" in self.steps)
        )

    def is_within_limits(self, case: Case) -> bool:
        """Return whether a case keeps to every `max_` key."""
        sizes = {f"max_{name}": size for name, size in case.sizes().items()}
        if self.max_magnitude is not None:
            sizes["max_magnitude"] = max(map(magnitude, case.numbers()), default=0)
        return all(
            sizes[key] <= most for key in _LIMITS if (most := getattr(self, key)) is not None
        )

    def _is_in_vocabulary(self, case: Case) -> bool:
        if self.has_every_relation:
            return True
        used = {r for one in case.formulas() if isinstance(one, Allen) for r in one.relations}
        return used.issubset(self.vocabulary)

    def to_json(self) -> Json:
        """Return the greeting, without `hello`, `name` and optional keys with their defaults."""
        data: Json = {key: list(names) for key in _LISTS if (names := getattr(self, key))}
        if self.has_every_relation:
            del data["vocabulary"]
        data |= {k: number_to_json(v) for k in _LIMITS if (v := getattr(self, k)) is not None}
        data |= {key: True for key in _FLAGS if getattr(self, key)}
        if self.strength != ("sound" if self.approximate else "exact"):
            data["strength"] = self.strength
        if self.tolerance:
            data["tolerance"] = number_to_json(self.tolerance)
        if self.version:
            data["version"] = self.version
        return data

    @staticmethod
    def from_json(value: object) -> "Capabilities":
        """Read a greeting. Unknown keys are ignored."""
        others = value if isinstance(value, dict) else ()
        data = record(value, "the greeting", ("hello", "asks", "features"), others)
        if data["hello"] != 1:
            raise InputError(f"this release speaks version 1, not {quoted(data['hello'])}")
        given = {key for key in data if data[key] is not None} | {"asks", "features"}
        fields: dict[str, Any] = {key: members(data, key, text) for key in _LISTS if key in given}
        fields |= {key: int(member(data, key, number_from_json)) for key in _LIMITS if key in given}
        fields |= {key: member(data, key, boolean) for key in _FLAGS if key in given}
        if "strength" in given:
            fields["strength"] = member(data, "strength", text)
        if "tolerance" in given:
            fields["tolerance"] = member(data, "tolerance", number_from_json)
        if "version" in given and not isinstance(data["version"], dict | list):
            fields["version"] = str(data["version"])
        return Capabilities(**fields)


def _checked_names(key: str, names: Collection[str], known: Sequence[str]) -> tuple[str, ...]:
    """Return the names in the order of `known`. Raise `InputError` for one that is not there."""
    given = {names} if isinstance(names, str) else set(names)
    if unknown := given - set(known):
        first_unknown = min(unknown)
        hint = near_miss(first_unknown, known) or f"; they are {', '.join(known)}"
        what = f"the {key}" if key in ("asks", "features", "steps") else f"the values of {key!r}"
        raise InputError(f"{quoted(first_unknown)} is not one of {what}{hint}")
    return tuple(name for name in known if name in given)


def magnitude(number: Number) -> int:
    """Return the larger of a number's numerator and denominator, which `max_magnitude` limits."""
    return max(abs(number.numerator), number.denominator if number else 0)

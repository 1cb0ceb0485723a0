"""A law: a named statement about every right implementation, with the function that tests it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases.operands import Apply
from ltcn_properties.claims import only_if
from ltcn_properties.laws.draws import Draws, Networks
from ltcn_properties.laws.trial import Trial
from ltcn_properties.subjects.engines import Subject


@dataclass(frozen=True, repr=False)
class Law:
    """A statement that is true of every right implementation."""

    name: str
    statement: str
    test: Callable[..., None]
    """It takes a `Trial` of a network, or the drawn value, or an `Apply` and the operands."""
    draws: Draws = field(kw_only=True)
    hard: tuple[Networks, ...] = ()
    """The further networks that it is tried on, if it is one of the main claims."""
    on_reference: bool = False
    """It is about the reference's own algebra or networks, not about an engine's answers."""
    theorem: int | None = None
    """The paper's theorem that fails, if this fails on a problem without contexts."""
    theorem_in_contexts: int | None = None
    asks: tuple[str, ...] = ("consistent",)
    """The kinds of answer, such as "network", that the law checks."""
    operations: tuple[str, ...] = ()
    """The `Operations` that it calls, if it can be tried on a user's."""
    needs_exact: bool = False
    """It applies only to an engine that promises exact answers."""
    or_verdicts: bool = False
    """A solver that lacks its ask can be tested through its verdicts, as `probing` explains."""

    def __repr__(self) -> str:
        return f"<law {self.name}>"

    def is_about(self, subject: Subject) -> bool:
        """Whether the law is run on a subject."""
        return subject.is_reference or not self.on_reference

    def case_counts(self, examples: int | None = None) -> dict[Draws, int]:
        """Return how many cases of each kind the law gets: as usual, or `examples` in all."""
        usual: dict[Draws, int] = {draws: draws.count for draws in (self.draws, *self.hard)}
        if examples is None:
            return usual
        total = sum(usual.values())
        counts: dict[Draws, int] = {draws: draws.count * examples // total for draws in self.hard}
        return {self.draws: examples - sum(counts.values())} | counts

    def check(self, trial: Trial) -> None:
        """Return if the law holds on a network. Otherwise raise `Violation` or `Inapplicable`."""
        if self.on_reference:
            only_if(trial.capabilities.allows(trial.case))
        if self.needs_exact:
            only_if(trial.capabilities.is_exact)
        self.test(trial)

    def check_value(self, value: object, apply: Apply) -> None:
        """Like `check`, for a law on values other than networks. `apply` runs the operations."""
        if self.operations:
            self.test(apply, value)
        else:
            self.test(value)

    def lacking_in(self, promised: Capabilities) -> list[str]:
        """Return what an implementation would have to declare for this law to apply to it."""
        if not isinstance(self.draws, Networks):
            return []
        lacking = []
        can_be_probed = "consistent" in promised.asks and self.or_verdicts
        if self.draws.has_history:
            if "history" not in promised.asks:
                lacking.append("the ask 'history'")
        elif not set(self.asks) & set(promised.asks) and not can_be_probed:
            lacking.append("the ask " + " or ".join(map(repr, self.asks)))
        needed = list(self.draws.features)
        if self.asks == ("il_sets",) and "il_sets" not in promised.asks and can_be_probed:
            needed.append("disjunction")  # Without it there is no label to probe.
        missing = [name for name in needed if name not in promised.features]
        lacking += [f"the feature {name!r}" for name in missing]
        if self.draws.has_pairs and not promised.pairs:
            lacking.append("pairs=True")
        if self.needs_exact and not promised.is_exact:
            lacking.append("the strength 'exact'")
        return lacking


def law(
    draws: Draws,
    *,
    hard: tuple[Networks, ...] = (),
    asks: tuple[str, ...] = (),
    operations: tuple[str, ...] = (),
    on_reference: bool = False,
    needs_exact: bool = False,
    or_verdicts: bool = False,
    theorem: int | None = None,
    in_contexts: int | None = None,
) -> Callable[[Callable[..., None]], Law]:
    """Make a law of a function: its name is the law's, and its docstring is the statement.

    A law that `asks` something is about any engine's answers, unless it is `on_reference`.
    """

    def make(test: Callable[..., None]) -> Law:
        return Law(
            test.__name__.replace("_", "-"),
            " ".join((test.__doc__ or "").split()),
            test,
            draws=draws,
            hard=hard,
            on_reference=on_reference or not asks,
            theorem=theorem,
            theorem_in_contexts=in_contexts,
            asks=asks or Law.asks,
            operations=operations,
            needs_exact=needs_exact,
            or_verdicts=or_verdicts,
        )

    return make

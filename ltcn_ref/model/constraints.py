"""A constraint: a formula, with its labels, its context and its line in a file."""

from dataclasses import dataclass, field

from ltcn_ref.model.contexts import ROOT
from ltcn_ref.model.formulas import Formula
from ltcn_ref.model.records import freeze, reads_older_pickles


@reads_older_pickles
@dataclass(frozen=True, slots=True, repr=False)
class Constraint:
    """A formula asserted in a context, with one label for each of its disjuncts."""

    formula: Formula
    labels: tuple[str, ...] = field(default=(), kw_only=True)
    context: str = field(default=ROOT, kw_only=True)
    name: str | None = field(default=None, kw_only=True)
    line: int | None = field(default=None, kw_only=True, compare=False)
    """Its line number in the file that it was read from."""
    text: str | None = field(default=None, kw_only=True, compare=False)
    """The formula as it was written there, on one line, without the name and the context."""

    def __post_init__(self) -> None:
        if self.labels != ():
            freeze(self, "labels")

    def __repr__(self) -> str:
        name = f"{self.name}: " if self.name else ""
        labels = f" as {' '.join(self.labels)}" if self.labels else ""
        context = f" in {self.context}" if self.context != ROOT else ""
        return f"{name}{self.formula!r}{labels}{context}"

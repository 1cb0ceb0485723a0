"""The function `explain`, and the `Explanation` that it returns."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ltcn_ref.formats.json.values import Json
from ltcn_ref.formats.text.reader import formula_from_text
from ltcn_ref.model import ROOT, Formula, Holds, Number, Problem, Undecided
from ltcn_ref.model.booleans import is_helper
from ltcn_ref.model.errors import check_type
from ltcn_ref.model.questions import check_query
from ltcn_tools.explaining import words
from ltcn_tools.explaining.certificates import certificate_of
from ltcn_tools.explaining.findings import Clash, Premises, Solution, investigate


@dataclass(frozen=True, repr=False)
class Explanation:
    """Why there is no solution, or a solution. It prints as the text of `ltcn explain`."""

    _subject: Premises
    """Stored pickles hold the premises under this name."""
    _finding: Solution | Clash

    @property
    def consistent(self) -> bool:
        """Whether there is a solution in which whatever was asked about holds."""
        return not isinstance(self._finding, Clash)

    @property
    def solution(self) -> Mapping[str, Number] | None:
        """A time for each point, if it is consistent."""
        if isinstance(self._finding, Clash):
            return None
        return {point: at for point, at in self._finding.items() if not is_helper(point)}

    @property
    def conflict(self) -> tuple[int, ...] | None:
        """The indexes of a minimal set of constraints that clash, if it is not consistent."""
        return self._finding.conflict if isinstance(self._finding, Clash) else None

    @property
    def unfinished(self) -> str | None:
        """Why the proof is unfinished, if it is. The text then only lists the conflict."""
        if isinstance(self._finding, Clash) and isinstance(self._finding.proof, Undecided):
            return str(self._finding.proof)
        return None

    def certificate(self) -> Json:
        """Return the certificate as a JSON value, or raise `Undecided` if it is unfinished."""
        return certificate_of(self._subject, self._finding)

    def __repr__(self) -> str:
        return "\n".join(words.lines(self._subject, self._finding))


def explain(
    problem: Problem,
    *,
    context: str = ROOT,
    labels: str | Iterable[str] = (),
    why_not: str | Formula | Iterable[str | Formula] = (),
) -> Explanation:
    """Say why a context has no solution, or none in which the labels and the formulas all hold.

    A formula may be given as text, such as "t2 - t1 = 50".
    """
    check_type(problem, Problem)
    problem.tree.check(context)
    if isinstance(labels, str):
        labels = [labels]
    if isinstance(why_not, str) or not isinstance(why_not, Iterable):
        why_not = [why_not]
    assumed: list[Formula] = [Holds(label) for label in labels]
    assumed += [formula_from_text(f, problem) if isinstance(f, str) else f for f in why_not]
    for formula in assumed:
        check_query(problem, formula, context)
    premises = Premises(problem, context, tuple(assumed))
    return Explanation(premises, investigate(premises))

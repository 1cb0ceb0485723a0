"""An explanation as text: a summary, and then the bounds that clash in each case of the proof."""

import re
from collections.abc import Iterator
from itertools import islice

from ltcn_ref.formats.text.writer import formula_to_text, name_to_text
from ltcn_ref.model import Distance, Formula, Holds, Problem, Undecided
from ltcn_ref.model.booleans import boolean_values, is_helper
from ltcn_ref.model.digits import counted, decimal_text
from ltcn_tools.explaining import arithmetic
from ltcn_tools.explaining.checker import Source
from ltcn_tools.explaining.findings import Clash, Premises, Solution
from ltcn_tools.explaining.refutation import Cycle, Proof, Split, Step, cycles_of
from ltcn_tools.quoting import place_of, quoted_constraint

MAX_LINES = 400
"""The most lines of an argument by cases. A single cycle is always shown in full."""
_WIDEST_QUOTATION = 72
"""A quoted constraint that is longer than this does not widen the column for the others."""
_INDENT = "  "
_GENERAL_SUMMARY = "every case ends in a contradiction"

_SOURCES = {
    "interval": "an interval starts before it ends",
    "origin": "nothing precedes the origin",
    "assumed": "what was asked",
    "partition": "a complete context",
}


def lines(premises: Premises, finding: Solution | Clash) -> Iterator[str]:
    """Yield the lines of an explanation."""
    where = f" in {premises.context}" if premises.problem.contexts else ""
    if not isinstance(finding, Clash):
        claim = "That is possible" if premises.assumed else "The problem is consistent"
        yield f"{claim}{where}. A solution: {_solution(finding)}"
        return
    proof = finding.proof
    verdict = "This cannot hold" if premises.assumed else "The problem is inconsistent"
    summary = None if isinstance(proof, Undecided) else _summary(premises.problem, proof)
    yield f"{verdict}{where}: {summary}." if summary else f"{verdict}{where}."
    yield from _assumptions(premises)
    yield _size(finding)
    argument = [] if isinstance(proof, Undecided) else _argument(premises, proof)
    is_too_long = isinstance(proof, Split) and len(argument) > MAX_LINES
    if is_too_long or not argument:
        yield from (_INDENT + quoted_constraint(premises.problem, k) for k in finding.conflict)
    if argument:
        yield ""
        yield from argument[:MAX_LINES] if is_too_long else argument
    if is_too_long:
        yield "… and more cases. The certificate holds them all."


def _solution(solution: Solution) -> str:
    shown = {point: at for point, at in solution.items() if not is_helper(point)}
    values = [f"{name_to_text(point)} = {decimal_text(at)}" for point, at in shown.items()]
    for boolean, is_true in boolean_values(solution.items()).items():
        values.append(f"{boolean} = {str(is_true).lower()}")
    return ", ".join(values) or "there are no points to place"


def _assumptions(premises: Premises) -> Iterator[str]:
    said = premises.problem.statements() if premises.assumed else {}
    for formula in premises.assumed:
        if isinstance(formula, Holds) and formula.label in said:
            yield f"{_INDENT}{formula.label}: {formula_to_text(said[formula.label])}"
        else:
            yield _INDENT + formula_to_text(formula)


def _size(clash: Clash) -> str:
    if not clash.conflict:
        return "It takes no constraint to rule it out."
    if len(clash.conflict) == 1:
        return "It takes 1 constraint."
    quality = "and no fewer would do" if clash.is_smallest else "none of which can be left out"
    return f"It takes {counted(len(clash.conflict), 'constraint')}, {quality}."


def _summary(problem: Problem, proof: Proof) -> str | None:
    """Return the summary: which point is too late and by how much, if all cases agree on that."""
    if isinstance(proof, Cycle) and not arithmetic.allows_time(proof):
        return arithmetic.contradiction(proof)
    cycles = list(cycles_of(proof))
    if not cycles or not any(map(arithmetic.allows_time, cycles)):
        return _GENERAL_SUMMARY if cycles else None
    excesses = set(map(arithmetic.excess, cycles))
    # A bound from a constraint of several ranges may be its loosest, so the excess is a minimum.
    is_best_case = any(_is_choice(problem, step.source) for c in cycles for step in c.steps)
    always = " in every case" if isinstance(proof, Split) or is_best_case else ""
    point = _late_point(cycles)
    if min(excesses) == 0:
        return f"{point} is too late{always}, if only just" if point else _GENERAL_SUMMARY
    late = f"{decimal_text(min(excesses))} too late{always}"
    if len(excesses) > 1 or is_best_case:
        late = f"at least {late}"
    return f"{point} is {late}" if point else late


def _late_point(cycles: list[Cycle]) -> str | None:
    """Return the point that misses its deadline, if it is the same in every case."""
    deadlines = [arithmetic.in_time_order(cycle)[-1].bound for cycle in cycles]
    points = {name_to_text(bound.q) if bound.limit > 0 else None for bound in deadlines}
    return points.pop() if len(points) == 1 else None


def _is_choice(problem: Problem, source: Source) -> bool:
    formula = problem.constraints[source].formula if isinstance(source, int) else None
    return isinstance(formula, Distance) and len(formula.ranges) > 1


def _argument(premises: Premises, proof: Proof) -> list[str]:
    writer = _Writer(premises)
    found = writer.lines(proof, frozenset())
    argument = list(found if isinstance(proof, Cycle) else islice(found, MAX_LINES + 1))
    if writer.has_rounded:
        argument.append("Time is in whole numbers, so each bound is rounded to one.")
    return argument


class _Writer:
    """Writes a proof as rows, each a bound and what asserts it. It quotes a constraint once."""

    def __init__(self, premises: Premises) -> None:
        self._problem = premises.problem
        self._assumed = premises.assumed
        self._quoted: set[int] = set()
        self.has_rounded = False

    def lines(self, proof: Proof, shown: frozenset[Step]) -> Iterator[str]:
        """Yield the lines of a proof, without the steps that an enclosing case has shown."""
        shared = [step for step in _shared_steps(proof) if step not in shown]
        if isinstance(proof, Cycle):
            yield from self._rows(shared)
            yield arithmetic.conclusion(proof)
            return
        if shared:
            yield "In every case:"
            yield from (_INDENT + row for row in self._rows(shared))
        source = self._source(proof.on.source)
        if not proof.cases:
            yield f"Something must hold that never can, by {source}"
            return
        yield f"There are {len(proof.cases)} cases, by {source}"
        for name, inner in zip(self._case_names(proof), proof.cases, strict=True):
            yield f"If {name}:"
            yield from (_INDENT + line for line in self.lines(inner, shown.union(shared)))

    def _case_names(self, split: Split) -> list[str]:
        source, group, _ = split.on
        # A constraint's first disjunction is the one with its labels, if it has any.
        if isinstance(source, int) and split.position == 0:
            labels = self._problem.constraints[source].labels
            if labels:
                return [self._label(label, source) for label in labels]
        texts = map(arithmetic.case_text, group.parts)
        return [text or f"case {number} holds" for number, text in enumerate(texts, 1)]

    def _label(self, label: str, index: int) -> str:
        """Return a label's name, with what it says unless the quoted constraint shows that."""
        if label in re.findall(r" as (\w+)", quoted_constraint(self._problem, index)):
            return label
        return f"{label} ({formula_to_text(self._problem.statements()[label])})"

    def _rows(self, steps: list[Step]) -> Iterator[str]:
        rows = [self._row(step) for step in steps]
        width = max((len(left) for left, _ in rows if len(left) <= _WIDEST_QUOTATION), default=0)
        return (f"{left:<{width}}   {right}" for left, right in rows)

    def _row(self, step: Step) -> tuple[str, str]:
        source, bound, _ = step
        is_new = isinstance(source, int) and source not in self._quoted
        is_written = self._is_as_written(step)
        if self._problem.time == "integer" and not is_written and self._may_be_rounded(step):
            self.has_rounded = True
        if is_new and is_written and bound.limit:
            return self._source(source), arithmetic.amount(bound)
        return self._source(source), arithmetic.bound_text(bound)

    def _is_as_written(self, step: Step) -> bool:
        """Return whether the bound is an end of a range as the user wrote it, in that direction."""
        p, q, limit, _ = step.bound
        if not isinstance(step.source, int) or arithmetic.boolean_in(step.bound):
            return False
        formula = self._problem.constraints[step.source].formula
        if not isinstance(formula, Distance):
            return False
        pair = (formula.source, formula.target)
        if limit > 0:
            return pair == (p, q) and any(one.upper == limit for one in formula.ranges)
        return pair == (q, p) and any(one.lower == -limit for one in formula.ranges)

    def _may_be_rounded(self, step: Step) -> bool:
        if step.bound.limit == 0 or arithmetic.boolean_in(step.bound):
            return False
        if isinstance(step.source, int):
            return not _is_closed_and_whole(self._problem.constraints[step.source].formula)
        return step.source != "assumed" or not all(map(_is_closed_and_whole, self._assumed))

    def _source(self, source: Source) -> str:
        if not isinstance(source, int):
            return _SOURCES[str(source)]
        if source in self._quoted:
            name = self._problem.constraints[source].name
            place = place_of(self._problem, source)
            return f"{place}: {name}" if name else place
        self._quoted.add(source)
        return quoted_constraint(self._problem, source)


def _is_closed_and_whole(formula: Formula) -> bool:
    if not isinstance(formula, Distance):
        return False
    ends = [(one.lower, one.lower_open) for one in formula.ranges]
    ends += [(one.upper, one.upper_open) for one in formula.ranges]
    return all(at is None or (at.denominator == 1 and not is_open) for at, is_open in ends)


def _shared_steps(proof: Proof) -> list[Step]:
    """Return the steps that are in the cycle of every case, and that hold before the split."""
    cycles = cycles_of(proof)
    if (first := next(cycles, None)) is None:
        return []
    if isinstance(proof, Cycle):
        return arithmetic.in_time_order(first)
    shared = set(first.steps).intersection(*(cycle.steps for cycle in cycles))
    steps = arithmetic.in_time_order(first)
    return [step for step in steps if step in shared and step.depth <= proof.depth]

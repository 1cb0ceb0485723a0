"""Judging an answer by its meaning, whatever its order, direction or form.

Each check has two halves. Soundness: the answer denies nothing that a solution does.
Completeness: it allows nothing that no solution does. An approximate reasoner owes only the first.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from ltcn_oracle.evidence import Fault, impossible, possible, shown
from ltcn_oracle.meaning import Assignment
from ltcn_oracle.truth import Truth, truth_of
from ltcn_oracle.unions import turned, value_only_in
from ltcn_ref.model import (
    RELATIONS,
    Allen,
    Answer,
    Distance,
    Formula,
    Holds,
    Not,
    Problem,
    Question,
    Range,
)

Finding = tuple[str, str]
"""A summary, and its evidence."""


def judge(
    problem: Problem, question: Question, answer: Answer, *, approximate: bool = False
) -> list[Fault]:
    """The first fault in the answer to each ask. With none, z3 has shown the answer right."""
    question.check(problem)
    with truth_of(problem, question.context, prove=True) as truth:
        return faults(truth, question, answer, approximate=approximate)


def faults(
    truth: Truth, question: Question, answer: Answer, *, approximate: bool = False
) -> list[Fault]:
    """As `judge`, for a caller that has several answers to the same question."""
    sound, exact = (_Checks(truth, question, answer, exact) for exact in (False, True))
    checks = sound if approximate else exact
    found = []
    for ask in question.asks:
        if ask not in answer.asks:
            found.append(Fault(ask, "it was asked, and is not answered"))
        elif finding := next(getattr(checks, ask)(), None):
            unsound = next(getattr(sound, ask)(), None)
            summary, evidence = unsound or finding
            found.append(Fault(ask, summary, evidence, is_unsound=unsound is not None))
    return found


class _Checks:
    def __init__(self, truth: Truth, question: Question, answer: Answer, exact: bool) -> None:
        self.truth, self.question, self.answer, self.exact = truth, question, answer, exact
        self.points = truth.problem.all_points

    def _claim(self, says: str, exists: bool, *formulas: Formula) -> Iterator[Finding]:
        """Check the claim that a solution with the formulas exists, or that none does."""
        found = self.truth.solution(*formulas) is not None
        if found and not exists:
            yield says, possible(self.truth, *formulas)
        elif exists and not found and self.exact:
            yield says, impossible(self.truth, *formulas)

    def consistent(self) -> Iterator[Finding]:
        verdict = bool(self.answer.consistent)
        return self._claim(f"it says {'consistent' if verdict else 'inconsistent'}", verdict)

    def solution(self) -> Iterator[Finding]:
        if self.answer.solution is None:
            yield from self._claim("it gives no solution", False)
        elif odd := (at := dict(self.answer.solution)).keys() ^ set(self.points):
            yield f"it must place exactly the problem's points; see {min(odd)}", ""
        elif flaw := Assignment(self.truth.problem, at).flaw(self.question.context):
            yield f"{shown(at)} is not a solution", f"{flaw[0].upper()}{flaw[1:]}."

    def queries(self) -> Iterator[Finding]:
        yield from _count(self.answer.queries, self.question.queries, "queries")
        for query, verdict in zip(self.question.queries, self.answer.queries, strict=True):
            says = f"it says {str(verdict).lower()} to: {query.mode} {query.formula!r}"
            if query.mode == "can":
                yield from self._claim(says, verdict, query.formula)
            else:
                yield from self._claim(says, not verdict, Not(query.formula))

    def _same_values(
        self,
        p: str,
        q: str,
        claimed: Sequence[Range],
        true: Sequence[Range],
        on: Sequence[str] = (),
    ) -> Iterator[Finding]:
        given = [Holds(label) for label in on]
        where = f"under {_braces(on)} " if on else ""
        sides = [("leaves out", true, claimed, possible), ("allows", claimed, true, impossible)]
        for verb, first, second, evidence in sides[: 1 + self.exact]:
            if (value := value_only_in(first, second, self.truth.integer)) is not None:
                at = Distance(p, q, (Range(value, value),))
                yield f"{where}it {verb} {q} - {p} = {value}", evidence(self.truth, at, *given)

    def network(self) -> Iterator[Finding]:
        pairs = self.answer.network
        yield from _every_pair([(one.source, one.target) for one in pairs], self.points)
        true = self.truth.network
        for one in pairs:
            p, q = one.source, one.target
            values = true[p, q] if (p, q) in true else turned(true[q, p])
            yield from self._same_values(p, q, one.ranges, values)

    def labeled(self) -> Iterator[Finding]:
        pairs, scenarios = self.answer.labeled, self.truth.scenarios
        yield from _every_pair([(one.source, one.target) for one in pairs], self.points)
        supports = dict.fromkeys(on for pair in pairs for _, on in pair.elements)
        yield from self._known_labels(supports)
        chosen = [{*labels, "R0"} for labels, _ in scenarios]
        for on in supports:
            if not any(one.issuperset(on) for one in chosen):
                says = f"an element rests on {_braces(on)}, which has no solution"
                yield from self._claim(says, True, *map(Holds, on))
        for one, (labels, cell) in zip(chosen, scenarios, strict=True):
            for pair in pairs:
                claimed = [values for values, on in pair.elements if one.issuperset(on)]
                true = [self.truth.extent(cell, pair.source, pair.target)]
                yield from self._same_values(pair.source, pair.target, claimed, true, labels)

    def _known_labels(self, sets: Iterable[Sequence[str]]) -> Iterator[Finding]:
        known = {*self.truth.labels, "R0"}
        for label in (label for one in sets for label in one if label not in known):
            yield f"{label!r} is not a label of context {self.question.context}", ""

    def il_sets(self) -> Iterator[Finding]:
        yield from self._known_labels(self.answer.il_sets)
        claimed = {frozenset(one) - {"R0"}: one for one in self.answer.il_sets}
        true = {frozenset(one): one for one in self.truth.il_sets}
        for labels, one in claimed.items():
            if labels not in true and not any(other <= labels for other in true):
                yield f"{_braces(one)} is not an I-L-Set", possible(self.truth, *map(Holds, one))
        for labels, one in true.items():
            if self.exact and labels not in claimed:
                says = f"it misses the I-L-Set {_braces(one)}"
                yield says, impossible(self.truth, *map(Holds, one))

    def relations(self) -> Iterator[Finding]:
        pairs, true = self.answer.relations, self.truth.relations
        yield from _every_pair([(p.left, p.right) for p in pairs], self.truth.problem.intervals)
        for one in pairs:
            a, b = one.left, one.right
            for odd in set(one.relations) - set(RELATIONS):
                yield f"{odd!r} is not a relation", ""
            for relation in RELATIONS:
                claimed = relation in one.relations
                if (a, b) not in true or claimed != (relation in true[a, b]):
                    says = f"it {'allows' if claimed else 'leaves out'} {a} {relation} {b}"
                    yield from self._claim(says, claimed, Allen(a, b, (relation,)))

    def conflict(self) -> Iterator[Finding]:
        indexes, context = self.answer.conflict, self.question.context
        size = len(self.truth.problem.constraints)
        if indexes is None:
            yield from self._claim("it gives no conflict", True)
        elif len(set(indexes)) < len(indexes) or not set(indexes) <= set(range(size)):
            yield f"{list(indexes)} are not distinct indexes of the {size} constraints", ""
        elif (at := self.truth.solution_of(indexes, context)) is not None:
            yield f"{list(indexes)} is no conflict", f"This satisfies all of them: {shown(at)}"
        elif self.exact:
            for spare in indexes:
                rest = [index for index in indexes if index != spare]
                if self.truth.solution_of(rest, context) is None:
                    yield f"{list(indexes)} is not minimal", f"{rest} clash without {spare}."

    def accepted(self) -> Iterator[Finding]:
        constraints = self.truth.problem.constraints
        yield from _count(self.answer.accepted, constraints, "constraints")
        kept: list[int] = []
        for index, verdict in enumerate(self.answer.accepted):
            context = constraints[index].context
            at = self.truth.solution_of([*kept, index], context)
            if at is not None and not verdict:
                evidence = f"This satisfies it and those accepted before: {shown(at)}"
                yield f"it rejects constraint {index}", evidence
            elif at is None and verdict and self.exact:
                evidence = f"With constraints {kept}, it leaves {context} no solution."
                yield f"it accepts constraint {index}", evidence
            kept += [index] * verdict


def _braces(labels: Iterable[str]) -> str:
    return "{" + " ".join(labels) + "}"


def _count(verdicts: Sequence[bool], asked: Sequence[object], what: str) -> Iterator[Finding]:
    if len(verdicts) != len(asked):
        yield f"it gives {len(verdicts)} verdicts for {len(asked)} {what}", ""


def _every_pair(pairs: Sequence[tuple[str, str]], names: Sequence[str]) -> Iterator[Finding]:
    given, known = set(pairs), set(names)
    for p, q in pairs:
        if p == q or not {p, q} <= known:
            yield f"{p!r} and {q!r} are not a pair of the problem", ""
    for p, q in combinations(names, 2):
        if (p, q) not in given and (q, p) not in given:
            yield f"the pair {p}, {q} is missing", ""

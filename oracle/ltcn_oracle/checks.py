"""Checking each *ask*, a requested field of an `Answer`, against z3. Each check yields faults."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from ltcn_oracle.evidence import Dispute, Fault, impossible, listed, possible
from ltcn_oracle.meaning import Assignment
from ltcn_oracle.tolerance import excuse_if_close, is_nearly_solution, widened
from ltcn_oracle.truth import Truth
from ltcn_oracle.unions import value_only_in
from ltcn_oracle.wording import braces, in_words, shown, values_in_words
from ltcn_ref.model import (
    RELATIONS,
    Allen,
    Answer,
    Distance,
    Formula,
    Holds,
    Not,
    Number,
    Question,
    Range,
)
from ltcn_ref.model.numbers import number_text
from ltcn_ref.model.questions import Pair, window_pairs


def verdict_in(answer: Answer, ask: str) -> bool | None:
    """Return whether the answer to one ask implies a solution, or `None` if it does not tell."""
    match ask:
        case "consistent":
            return answer.consistent
        case "solution":
            return answer.solution is not None
        case "conflict" | "core":
            return getattr(answer, ask) is None
        case "network" | "windows" if getattr(answer, ask):
            return any(one.ranges for one in getattr(answer, ask))
        case "relations" if answer.relations:
            return any(one.relations for one in answer.relations)
        case "labeled" if answer.labeled:
            return any(one.elements for one in answer.labeled)
        case "il_sets":
            return all(set(one) - {"R0"} for one in answer.il_sets)
    return None


def side_by_side(given: str, true: str, *, heading: str = "the truth") -> str:
    """Return two aligned lines: what was answered, and what should have been."""
    width = max(len("it gives"), len(heading))
    return f"{'it gives':<{width}}  {given}\n{heading:<{width}}  {true}"


@dataclass(frozen=True)
class Checks:
    """The checks of one answer, with a method for each ask. The caller sets each fault's `ask`."""

    truth: Truth
    question: Question
    answer: Answer
    is_exact: bool
    tolerance: Number
    definite: Collection[str] = ()
    """If a pair's only possible relation is one of these, even an inexact answer must find it."""

    def _dispute(self, *formulas: Formula) -> Dispute:
        return Dispute(tuple(self.truth.asserted), self.truth.context, formulas)

    def _excuse(self, dispute: Dispute, claimed: bool) -> None:
        """Raise `TooClose` if the tolerance explains a wrong claim."""
        excuse_if_close(self.truth.problem, dispute, claimed, self.tolerance)

    def claim(self, says: str, exists: bool, *formulas: Formula) -> Iterator[Fault]:
        """Yield a fault with the summary `says` if `exists` is the wrong verdict on `formulas`."""
        if exists and not self.is_exact:
            return
        if (self.truth.solution(*formulas) is not None) != exists:
            self._excuse(self._dispute(*formulas), exists)
            yield self._wrong(says, exists, *formulas)

    def _wrong(self, says: str, exists: bool, *formulas: Formula) -> Fault:
        evidence = (impossible if exists else possible)(self.truth, *formulas)
        return Fault("", says, evidence, is_unsound=not exists, dispute=self._dispute(*formulas))

    def consistent(self) -> Iterator[Fault]:
        verdict = bool(self.answer.consistent)
        return self.claim(f"it says {'consistent' if verdict else 'inconsistent'}", verdict)

    def solution(self) -> Iterator[Fault]:
        problem = self.truth.problem
        if self.answer.solution is None:
            yield from self.claim("it gives no solution", False)
            return
        at = dict(self.answer.solution)
        if misplaced := at.keys() ^ set(problem.all_points):
            yield Fault("", f"it must place exactly the problem's points; see {min(misplaced)}")
            return
        flaw = Assignment(problem, at).flaw(self.question.context, self.truth.asserted)
        if flaw and not is_nearly_solution(problem, self._dispute(), at, self.tolerance):
            evidence = f"{flaw[0].upper()}{flaw[1:]}."
            first, *others = problem.all_points or ("",)
            gaps = ((point, at[point] - at[first]) for point in others)
            placed = self._dispute(*(Distance(first, p, (Range(gap, gap),)) for p, gap in gaps))
            yield Fault("", f"{shown(at)} is not a solution", evidence, dispute=placed)

    def queries(self) -> Iterator[Fault]:
        yield from _count(self.answer.queries, self.question.queries, "queries")
        for query, verdict in zip(self.question.queries, self.answer.queries, strict=True):
            says = f"it says {str(verdict).lower()} to: {query.mode} {in_words(query.formula)}"
            if query.mode == "can":
                yield from self.claim(says, verdict, query.formula)
            else:
                yield from self.claim(says, not verdict, Not(query.formula))

    def _same_values(
        self, claimed: Distance, true: Sequence[Range], on: Sequence[str] = ()
    ) -> Iterator[Fault]:
        """Yield a fault if a pair's claimed ranges leave out a true value, or allow a false one."""
        p, q, integer = claimed.source, claimed.target, self.truth.integer
        value = value_only_in(true, widened(claimed.ranges, self.tolerance), integer)
        is_too_loose = value is None
        if is_too_loose and self.is_exact:
            value = value_only_in(claimed.ranges, widened(true, self.tolerance), integer)
        if value is not None:
            where = f"under {braces(on)} " if on else ""
            verb = "allows" if is_too_loose else "leaves out"
            says = f"{where}it {verb} {q} - {p} = {number_text(value)}"
            at = Distance(p, q, (Range(value, value),))
            difference = side_by_side(in_words(claimed), values_in_words(p, q, true))
            fault = self._wrong(says, is_too_loose, at, *map(Holds, on))
            yield replace(fault, difference=difference)

    def _distances(self, given: Sequence[Distance], wanted: list[Pair]) -> Iterator[Fault]:
        pairs = [(one.source, one.target) for one in given]
        yield from self._same_pairs(pairs, wanted)
        true = self.truth.distances(wanted) | self.truth.distances(pairs)
        for one in given:
            yield from self._same_values(one, true[one.source, one.target])

    def network(self) -> Iterator[Fault]:
        return self._distances(self.answer.network, self.question.point_pairs(self.truth.problem))

    def windows(self) -> Iterator[Fault]:
        return self._distances(self.answer.windows, window_pairs(self.truth.problem))

    def labeled(self) -> Iterator[Fault]:
        pairs, scenarios = self.answer.labeled, self.truth.scenarios
        wanted = self.question.point_pairs(self.truth.problem)
        yield from self._same_pairs([(one.source, one.target) for one in pairs], wanted)
        label_sets = dict.fromkeys(on for pair in pairs for _, on in pair.elements)
        yield from self._known_labels(label_sets)
        chosen = [{*labels, "R0"} for labels, _ in scenarios]
        for on in label_sets:
            if not any(one.issuperset(on) for one in chosen):
                says = f"an element rests on {braces(on)}, which has no solution"
                yield from self.claim(says, True, *map(Holds, on))
        for one, (labels, cell) in zip(chosen, scenarios, strict=True):
            for pair in pairs:
                ranges = tuple(values for values, on in pair.elements if one.issuperset(on))
                claimed = Distance(pair.source, pair.target, ranges)
                true = [self.truth.extent(cell, pair.source, pair.target)]
                yield from self._same_values(claimed, true, labels)

    def _known_labels(self, sets: Iterable[Sequence[str]]) -> Iterator[Fault]:
        known = {*self.truth.problem.labels_in(self.truth.context), "R0"}
        for label in (label for one in sets for label in one if label not in known):
            yield Fault("", f"{label!r} is not a label of context {self.question.context}")

    def il_sets(self) -> Iterator[Fault]:
        yield from self._known_labels(self.answer.il_sets)
        claimed = {frozenset(one) - {"R0"}: one for one in self.answer.il_sets}
        true = {frozenset(one): one for one in self.truth.il_sets}
        for labels, one in claimed.items():
            if labels not in true and not any(other <= labels for other in true):
                yield from self.claim(f"{braces(one)} is not an I-L-Set", False, *map(Holds, one))
        for labels, one in true.items():
            if labels not in claimed:
                says = f"it misses the I-L-Set {braces(one)}"
                yield from self.claim(says, True, *map(Holds, one))

    def relations(self) -> Iterator[Fault]:
        pairs = [(one.left, one.right) for one in self.answer.relations]
        wanted = self.question.interval_pairs(self.truth.problem)
        yield from self._same_pairs(pairs, wanted)
        known = self.truth.relations_of(pairs)
        for one in self.answer.relations:
            true = Allen(one.left, one.right, known[one.left, one.right])
            for unknown in sorted(set(one.relations) - set(RELATIONS)):
                yield Fault("", f"{unknown!r} is not a relation")
            for relation in RELATIONS:
                claimed = relation in one.relations
                if claimed != (relation in true.relations):
                    single = Allen(one.left, one.right, (relation,))
                    says = f"it {'allows' if claimed else 'leaves out'} {in_words(single)}"
                    for fault in self.claim(says, claimed, single):
                        yield replace(fault, difference=side_by_side(in_words(one), in_words(true)))
        if self.definite:
            yield from self._definite_relations(wanted)

    def _definite_relations(self, wanted: Sequence[Pair]) -> Iterator[Fault]:
        given = {frozenset((one.left, one.right)): one for one in self.answer.relations}
        answered = [given.get(frozenset(pair), Allen(*pair, RELATIONS)) for pair in wanted]
        known = self.truth.relations_of([(one.left, one.right) for one in answered])
        for one in answered:
            true = Allen(one.left, one.right, known[one.left, one.right])
            must_be_found = len(true.relations) == 1 and true.relations[0] in self.definite
            if must_be_found and set(one.relations) != set(true.relations):
                says = "nothing" if set(one.relations) == set(RELATIONS) else in_words(one)
                yield Fault(
                    "",
                    f"it does not find that {in_words(true)}",
                    impossible(self.truth, Not(true), effect="leave no other relation"),
                    is_unsound=False,
                    difference=side_by_side(says, in_words(true)),
                    dispute=self._dispute(Not(true)),
                )

    def _same_pairs(self, given: Sequence[Pair], wanted: Sequence[Pair]) -> Iterator[Fault]:
        """Check that each pair was asked for, in either direction. An exact answer needs all."""
        have, need = set(map(frozenset, given)), set(map(frozenset, wanted))
        for p, q in given:
            if frozenset((p, q)) not in need:
                yield Fault("", f"{p!r} and {q!r} are not a pair that was asked for")
        for p, q in wanted:
            if self.is_exact and frozenset((p, q)) not in have:
                yield Fault("", f"the pair {p}, {q} is missing")

    def core(self) -> Iterator[Fault]:
        return self._has_no_solution(self.answer.core, "core")

    def conflict(self) -> Iterator[Fault]:
        indexes, context = self.answer.conflict, self.question.context
        yield from self._has_no_solution(indexes, "conflict")
        if indexes is None or not self.is_exact:
            return
        for spare in indexes:
            rest = [index for index in indexes if index != spare]
            if self.truth.solution_of(rest, context) is None:
                dispute = Dispute(tuple(rest), context)
                self._excuse(dispute, True)
                says, evidence = f"{list(indexes)} is not minimal", f"{rest} clash without {spare}."
                yield Fault("", says, evidence, is_unsound=False, dispute=dispute)

    def _has_no_solution(self, indexes: Sequence[int] | None, what: str) -> Iterator[Fault]:
        """Check that a core or a conflict has no solution. Only a core may repeat an index."""
        context, asserted = self.question.context, self.truth.asserted
        if indexes is None:
            yield from self.claim(f"it gives no {what}", True)
        elif not set(indexes) <= set(asserted) or (what == "conflict" and _has_repeats(indexes)):
            says = f"{list(indexes)} are not distinct indexes of the {len(asserted)} constraints"
            yield Fault("", says)
        elif (at := self.truth.solution_of(indexes, context)) is not None:
            dispute = Dispute(tuple(sorted(set(indexes))), context)
            self._excuse(dispute, False)
            evidence = f"This satisfies all of them: {shown(at)}"
            yield Fault("", f"{list(indexes)} is no {what}", evidence, dispute=dispute)

    def accepted(self) -> Iterator[Fault]:
        yield from _count(self.answer.accepted, self.truth.asserted, "constraints")
        kept: list[int] = []
        for index, verdict in zip(self.truth.asserted, self.answer.accepted, strict=True):
            yield from self.update(kept, index, verdict)
            if verdict:
                kept.append(index)

    def update(self, kept: Sequence[int], index: int, verdict: bool) -> Iterator[Fault]:
        """Check the verdict on adding one constraint to some others."""
        if verdict and not self.is_exact:
            return
        problem = self.truth.problem
        dispute = Dispute((*kept, index), problem.constraints[index].context)
        at = self.truth.solution_of(dispute.constraints, dispute.context)
        if (at is not None) == verdict:
            return
        self._excuse(dispute, verdict)
        if at is not None:
            evidence = f"This satisfies it and those accepted before: {shown(at)}"
            yield Fault("", f"it rejects constraint {index}", evidence, dispute=dispute)
        else:
            evidence = listed("These constraints clash:", problem, dispute.constraints)
            says = f"it accepts constraint {index}"
            yield Fault("", says, evidence, is_unsound=False, dispute=dispute)


def _has_repeats(indexes: Sequence[int]) -> bool:
    return len(set(indexes)) < len(indexes)


def _count(verdicts: Sequence[bool], asked: Sequence[object], what: str) -> Iterator[Fault]:
    if len(verdicts) != len(asked):
        yield Fault("", f"it gives {len(verdicts)} verdicts for {len(asked)} {what}")

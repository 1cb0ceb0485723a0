"""One update of any network, told as sections 4.1.1 and 4.2 tell the last of Example 1."""

from collections.abc import Iterable, Iterator, Sequence

from ltcn_ref.algebra.labels import LabelSet, natural, notation
from ltcn_ref.closure.state import State
from ltcn_ref.closure.steps import Step
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.formats.text.writer import constraint_to_text
from ltcn_ref.model import Problem, Range

_WITHOUT_CONTEXTS = {
    "labels": "Put-Labels",
    "asserted sets": "Asserted I-L-Sets (section 6)",
    "existing": "existing",
    "update": "Updating",
    "loops": "Closure",
}
_WITH_CONTEXTS = _WITHOUT_CONTEXTS | {
    "labels": "Put-label-context",
    "existing": "get-upward",
    "update": "Context-Update",
    "loops": "Context-Closure",
}


def trace_update(problem: Problem, index: int) -> tuple[list[str], bool]:
    """One update in words, after those accepted before it; and whether it is accepted."""
    state, lines = State.initial(problem), []
    for number, earlier in enumerate(problem.constraints[:index], 1):
        attempt = state.asserting(earlier)
        if attempt.is_consistent(earlier.context):
            state = attempt
        else:
            lines.append(f"Update {number} was rejected, and is left out.")
    constraint, steps = problem.constraints[index], list[Step]()
    after = state.asserting(constraint, steps.append)
    lines.append(f"Update {index + 1}: {constraint_to_text(constraint)}")
    lines += _told(state, steps, problem.all_points)
    if not after.is_consistent(constraint.context):
        return [*lines, "", f"Rejected: no scenario is left in {constraint.context}."], False
    died = [
        c for c in problem.tree.contexts if state.is_consistent(c) and not after.is_consistent(c)
    ]
    ending = f"Accepted. The I-L-Sets are {_sets(after.tcn.il_sets)}."
    if died:
        ending += f" No solution is left in {', '.join(died)}."
    return [*lines, "", ending], True


def _sets(sets: Iterable[LabelSet]) -> str:
    return ", ".join(sorted((notation(one, common=not one) for one in sets), key=natural)) or "none"


def _told(state: State, steps: Sequence[Step], points: tuple[str, ...]) -> Iterator[str]:
    """The steps under the names that the figures give them."""
    names = _WITH_CONTEXTS if state.has_contexts else _WITHOUT_CONTEXTS
    before, found = state.tcn, set[LabelSet]()
    i = j = ""
    for step in steps:
        new_sets = [one for one in step.found if not before.il_sets.inconsistent(one)]
        found.update(new_sets)
        if step.stage in ("labels", "asserted sets"):
            if new_sets:
                yield from ("", names[step.stage], f"  new I-L-Sets: {_sets(new_sets)}")
        elif step.stage == "test":
            (i, j), (existing, new) = step.pair, step.operands
            yield from ("", f"Consistency-Test on {j} - {i}")
            yield f"  {names['existing']}  {existing}"
            yield f"  {'input'.ljust(len(names['existing']))}  {new}"
            yield f"  new I-L-Sets: {_sets(new_sets)}"
        elif step.stage == "repair":
            if follow := step.tcn.il_sets.sets - before.il_sets.sets - found:
                yield from ("", "The repair, which is not in the paper")
                yield f"  since a constraint's disjuncts are exhaustive: {_sets(follow)}"
        elif step.stage == "update":
            yield from ("", f"{names['update']}: {j} - {i} ← {step.tcn.between(i, j)}")
        else:
            path = {"first loop": f"{i} → {j} → k", "second loop": f"{j} → {i} → l"}
            whole = f"l → {i} → {j} → k"
            yield from ("", f"{names['loops']}, {step.stage}: {path.get(step.stage, whole)}")
            yield from _changes(before, step.tcn, (i, j), points)
        before = step.tcn


def _changes(
    before: TCN[Range], after: TCN[Range], updated: tuple[str, str], points: tuple[str, ...]
) -> Iterator[str]:
    changed = [pair for pair, lc in after.edges.items() if lc != before.edges.get(pair)]
    # The first two loops are told from the node that they start at, as in the paper.
    ordered = (sorted(pair, key=lambda p: (p not in updated, points.index(p))) for pair in changed)
    for p, q in sorted(ordered, key=lambda pair: [*map(points.index, pair)]):
        yield f"  {q} - {p}  was  {before.between(p, q)}"
        yield f"  {' ' * len(f'{q} - {p}')}  now  {after.between(p, q)}"
    if not changed:
        yield "  nothing changes"

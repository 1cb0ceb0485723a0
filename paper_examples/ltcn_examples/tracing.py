"""One update of any network, told as sections 4.1.1 and 4.2 tell the last of Example 1."""

from collections.abc import Iterable, Iterator

from ltcn_ref.algebra.labels import LabelSet, natural, notation
from ltcn_ref.closure.state import State
from ltcn_ref.closure.steps import Step
from ltcn_ref.formats.text.writer import constraint_to_text
from ltcn_ref.model import Problem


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
    for step in steps:
        lines += _told(step, problem.all_points)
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


def _told(step: Step, points: tuple[str, ...]) -> Iterator[str]:
    before, after = step.before, step.after
    new_sets = after.il_sets.sets - before.il_sets.sets
    if step.pair is None:
        if new_sets:
            yield ""
            yield "Put-Labels" if step.stage == "labels" else "Asserted I-L-Sets (section 6)"
            yield from _new_sets(step.found or new_sets, new_sets)
        return
    i, j = step.pair
    yield ""
    if step.stage == "test":
        where = f", in {notation(before.given, common=False)}" if before.given else ""
        yield f"Consistency-Test on {j} - {i}{where}"
        yield f"  existing  {before.between(i, j)}"
        yield f"  input     {step.new}"
        yield from _new_sets(step.found, new_sets)
    elif step.stage == "update":
        yield f"Updating: {j} - {i} ← {after.between(i, j)}"
    else:
        yield from _loop(step, i, j, points)


def _new_sets(found: Iterable[LabelSet], new_sets: frozenset[LabelSet]) -> Iterator[str]:
    yield f"  new I-L-Sets: {_sets(found)}"
    if follow := new_sets.difference(found):
        yield f"  and, since a constraint's disjuncts are exhaustive: {_sets(follow)}"


def _loop(step: Step, i: str, j: str, points: tuple[str, ...]) -> Iterator[str]:
    paths = {"first loop": [i, j, "k"], "second loop": [j, i, "l"], "third loop": ["l", i, j, "k"]}
    yield f"Closure, {step.stage}: {' → '.join(paths[step.stage])}"
    before, after = step.before, step.after
    changed = [pair for pair, lc in after.edges.items() if lc is not before.edges.get(pair)]
    # The first two loops are told from the node that they start at, as in the paper.
    ordered = (sorted(pair, key=lambda p: (p not in (i, j), points.index(p))) for pair in changed)
    for p, q in sorted(ordered, key=lambda pair: [*map(points.index, pair)]):
        yield f"  {q} - {p}  was  {before.between(p, q)}"
        yield f"  {' ' * len(f'{q} - {p}')}  now  {after.between(p, q)}"
    if not changed:
        yield "  nothing changes"

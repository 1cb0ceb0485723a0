"""Writing a trace as text, with each stage under the name that the paper's figures give it."""

from collections.abc import Iterable, Iterator

from ltcn_examples.tracing.recording import Stage, Trace, Update
from ltcn_ref.algebra.labels import LabelSet, natural, notation
from ltcn_ref.formats.text.writer import constraint_to_text
from ltcn_ref.model import Problem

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


def text_lines(trace: Trace) -> Iterator[str]:
    """Yield the lines that describe each update of a trace."""
    for number in trace.rejected_earlier:
        yield f"Update {number} was rejected, and is left out."
    for update in trace.updates:
        if update is not trace.updates[0]:
            yield from ("", "")
        yield f"Update {update.number}: {constraint_to_text(update.constraint)}"
        yield from _stage_lines(update.stages, trace.problem)
        yield from ("", _outcome(update))


def _outcome(update: Update) -> str:
    if not update.is_accepted:
        return f"Rejected: no scenario is left in {update.constraint.context}."
    outcome = f"Accepted. The I-L-Sets are {_sets(update.network.il_sets)}."
    if update.emptied_contexts:
        outcome += f" No solution is left in {', '.join(update.emptied_contexts)}."
    return outcome


def _sets(sets: Iterable[LabelSet]) -> str:
    return ", ".join(sorted((notation(one, common=not one) for one in sets), key=natural)) or "none"


def _stage_lines(stages: Iterable[Stage], problem: Problem) -> Iterator[str]:
    names = _WITH_CONTEXTS if len(problem.tree.contexts) > 1 else _WITHOUT_CONTEXTS
    i = j = ""  # The pair of the latest Consistency-Test, which the later stages are about.
    for stage in stages:
        step, new_sets = stage.step, stage.new_sets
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
            if new_sets:
                yield from ("", "The repair, which is not in the paper")
                yield f"  since a constraint's disjuncts are exhaustive: {_sets(new_sets)}"
        elif step.stage == "update":
            yield from ("", f"{names['update']}: {j} - {i} ← {step.tcn.between(i, j)}")
        else:
            paths = {
                "first loop": f"{i} → {j} → k",
                "second loop": f"{j} → {i} → l",
                "third loop": f"l → {i} → {j} → k",
            }
            yield from ("", f"{names['loops']}, {step.stage}: {paths[step.stage]}")
            yield from _change_lines(stage, i, j)


def _change_lines(stage: Stage, i: str, j: str) -> Iterator[str]:
    if not stage.changed:
        yield "  nothing changes"
    for p, q in stage.changed:
        if q in (i, j):  # The paper writes the first two loops' results from n_i or n_j.
            p, q = q, p
        name = f"{q} - {p}"
        yield f"  {name}  was  {stage.before.between(p, q)}"
        yield f"  {' ' * len(name)}  now  {stage.step.tcn.between(p, q)}"

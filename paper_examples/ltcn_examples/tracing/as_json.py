"""Writing a trace as JSON, one line for each update. `docs/implementing.md` has the format."""

import json
from collections.abc import Iterable, Iterator

from ltcn_examples.tracing.recording import Stage, Trace, in_order
from ltcn_ref.algebra import Element, LabeledConstraint
from ltcn_ref.algebra.labels import LabelSet, Tag
from ltcn_ref.algebra.ranges import UNIVERSAL
from ltcn_ref.closure.tcn import TCN
from ltcn_ref.formats.json.problems import problem_to_json, range_to_json
from ltcn_ref.formats.json.values import Json
from ltcn_ref.model import Range
from ltcn_ref.model.questions import Pair

VERSION = 1


def json_lines(trace: Trace) -> Iterator[str]:
    """Yield a line of JSON for each update of a trace."""
    constraints = problem_to_json(trace.problem)["constraints"]
    for update in trace.updates:
        network = update.network
        bounded = [pair for pair, lc in network.edges.items() if set(lc) != {Element(UNIVERSAL)}]
        yield json.dumps(
            {
                "version": VERSION,
                "engine": trace.engine,
                "update": update.number,
                "constraint": constraints[update.number - 1],
                "stages": [_stage(stage) for stage in update.stages],
                "accepted": update.is_accepted,
                "labeled": _pairs(network, in_order(bounded, trace.problem.all_points)),
                "il_sets": _sets(network.il_sets),
            }
        )


def _stage(stage: Stage) -> Json:
    step = stage.step
    data: Json = {"stage": step.stage}
    if step.stage == "test":
        (i, j), (existing, new) = step.pair, step.operands
        data |= {"from": i, "to": j, "existing": _elements(existing), "input": _elements(new)}
    return data | {"il_sets": _sets(stage.new_sets), "changed": _pairs(step.tcn, stage.changed)}


def _pairs(network: TCN[Range], pairs: Iterable[Pair]) -> list[Json]:
    return [{"from": p, "to": q, "elements": _elements(network.between(p, q))} for p, q in pairs]


def _elements(constraint: LabeledConstraint[Range]) -> list[Json]:
    return [
        {"range": range_to_json(value), "labels": _labels(labels)}
        for value, labels in constraint.in_order()
    ]


def _sets(sets: Iterable[LabelSet]) -> list[list[str | Json]]:
    return sorted(map(_labels, sets), key=lambda labels: [str(label) for label in labels])


def _labels(labels: LabelSet) -> list[str | Json]:
    """Return the user's labels as names, and then the others, such as `{"context": "W1"}`."""
    names = sorted(label for label in labels if isinstance(label, str))
    tags = sorted(label for label in labels if isinstance(label, Tag))
    objects: list[Json] = [{tag.kind: tag.name} for tag in tags]
    return [*names, *objects]

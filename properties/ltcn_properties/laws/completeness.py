"""Telling which I-L-Set an answer misses, and whether the paper claims to find that one."""

from dataclasses import replace

from ltcn_oracle.evidence import impossible
from ltcn_properties.claims import Violation
from ltcn_properties.laws.trial import Judged, Trial
from ltcn_ref.algebra import ILSets, label_set
from ltcn_ref.algebra.labels import notation
from ltcn_ref.model import Holds


def worst_of(trial: Trial, faults: list[Judged]) -> Violation:
    """Of the faults in some I-L-Sets, one that breaks Theorem 8 if any does."""
    for judged in faults:
        if judged.fault.is_unsound or judged.fault.ask != "il_sets":
            return judged.violation()
        if missed := _missed_among_possible_labels(trial, judged):
            return missed.violation()
    # Definition 4 speaks of the labels in the network, and section 4.1.1 exempts the others.
    return faults[0].violation(is_exempt=True)


def _missed_among_possible_labels(trial: Trial, judged: Judged) -> Judged | None:
    """The fault of missing an I-L-Set of labels that can each hold, and so stay in the network."""
    truth, claimed = trial.truths.of(judged.case), ILSets.of(judged.answer.il_sets)
    for labels in truth.il_sets:
        if len(labels) > 1 and not claimed.inconsistent(label_set(*labels)):
            shown = notation(labels, common=False)
            summary = f"it misses the I-L-Set {shown}, though each of these labels can hold"
            evidence = impossible(truth, *map(Holds, labels))
            return judged._replace(fault=replace(judged.fault, summary=summary, evidence=evidence))
    return None

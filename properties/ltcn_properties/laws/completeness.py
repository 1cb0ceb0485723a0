"""Choosing which missing I-L-Set to report. The paper does not claim to find all of them."""

from dataclasses import replace

from ltcn_oracle.evidence import impossible
from ltcn_properties.claims import Violation
from ltcn_properties.laws.trial import Judged, Trial
from ltcn_ref.algebra import ILSets, label_set
from ltcn_ref.algebra.labels import notation
from ltcn_ref.model import Holds


def worst_of(trial: Trial, faults: list[Judged]) -> Violation:
    """Return the violation to report: one that breaks Theorem 8, if any of the faults does."""
    for judged in faults:
        if judged.fault.is_unsound or judged.fault.ask != "il_sets":
            return judged.violation()
        if missed := _missed_among_possible_labels(trial, judged):
            return missed.violation()
    # Only sets with an impossible label are missing, which Definition 4 and section 4.1.1 allow.
    return faults[0].violation(is_exempt=True)


def _missed_among_possible_labels(trial: Trial, judged: Judged) -> Judged | None:
    """Return a missing I-L-Set whose labels can each hold, and so stay in the network, if any."""
    truth, claimed = trial.truths.of(judged.case), ILSets.of(judged.answer.il_sets)
    for labels in truth.il_sets:
        if len(labels) > 1 and not claimed.inconsistent(label_set(*labels)):
            shown = notation(labels, common=False)
            summary = f"it misses the I-L-Set {shown}, though each of these labels can hold"
            evidence = impossible(truth, *map(Holds, labels))
            return judged._replace(fault=replace(judged.fault, summary=summary, evidence=evidence))
    return None

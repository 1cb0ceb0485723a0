"""The laws that z3 decides. Each holds an answer to the strength that its subject promises."""

from dataclasses import replace
from itertools import combinations

from ltcn_oracle.evidence import impossible
from ltcn_properties.cases import Case, is_plain
from ltcn_properties.laws.base import Judged, Trial, law, only_if
from ltcn_ref.algebra import ILSets, label_set
from ltcn_ref.algebra.labels import notation
from ltcn_ref.model import ALL_ASKS, Holds, Problem, Question
from ltcn_ref.model.questions import Pair

_LIMITED_BY_PAIRS = ("network", "labeled", "relations")


@law("consistent", theorem=5, in_contexts=12)
def verdict(trial: Trial) -> None:
    """After every update, the network is called consistent exactly when it has a solution."""
    trial.against_z3("consistent")


@law("network", theorem=7, in_contexts=12)
def minimality(trial: Trial) -> None:
    """After every update, each constraint holds exactly the distances that solutions take."""
    trial.against_z3("network")


@law("windows", theorem=7, in_contexts=12)
def windows(trial: Trial) -> None:
    """After every update, each point's window holds exactly the times that solutions give it."""
    trial.against_z3("windows")


@law("il_sets", theorem=8, in_contexts=12)
def il_sets_are_sound(trial: Trial) -> None:
    """After every update, no solution makes all the labels of an I-L-Set true."""
    trial.against_z3("il_sets", soundness_only=True)


@law("il_sets", theorem=8, in_contexts=12)
def il_sets_are_complete(trial: Trial) -> None:
    """After every update, the I-L-Sets are all the minimal label sets without a solution."""
    only_if(trial.capabilities.is_exact)
    found = list(trial.faults_after_each_update("il_sets"))
    for judged in found:
        if judged.fault.is_unsound:
            raise judged.violation()
        if missed := _missed_among_possible_labels(trial, judged):
            raise missed.violation()
    if found:
        # Definition 4 speaks of the labels in the network, and section 4.1.1 exempts the others.
        raise found[0].violation(is_exempt=True)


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


@law("labeled")
def labeled_elements(trial: Trial) -> None:
    """After every update, the elements that apply in a scenario give exactly its distances."""
    trial.against_z3("labeled")


@law("solution")
def solutions(trial: Trial) -> None:
    """After every update, a solution is given if there is one, and satisfies every constraint."""
    trial.against_z3("solution")


@law("queries")
def queries(trial: Trial) -> None:
    """After every update, `can` and `must` say whether some and all solutions satisfy a formula."""
    trial.against_z3("queries")


@law("relations")
def relations(trial: Trial) -> None:
    """Each pair of intervals has exactly the Allen relations that solutions take."""
    only_if(trial.case.question.interval_pairs(trial.problem))
    trial.against_z3("relations")


@law(*_LIMITED_BY_PAIRS)
def pairs(trial: Trial) -> None:
    """A question that names pairs is answered for those, with the values that solutions take."""
    only_if(trial.capabilities.pairs)
    problem, question = trial.case
    asks = [ask for ask in question.asks if ask in _LIMITED_BY_PAIRS]
    if not is_plain(problem):
        asks = [ask for ask in asks if ask != "labeled"]
    named = question.pairs or _some_pairs(problem)
    only_if(asks and named)
    case = Case(problem, Question(tuple(asks), context=question.context, pairs=named))
    for ask in asks:
        for judged in trial.faults(case, ask):
            raise judged.violation()


def _some_pairs(problem: Problem) -> tuple[Pair, ...]:
    """Pairs among the last three points and intervals: out of order, and one turned round."""
    found: list[Pair] = []
    for names in (problem.all_points, problem.intervals):
        listed = list(combinations(names[-3:], 2))
        if listed:
            first, second = listed.pop()
            found += [(second, first), *listed[:1]]
    return tuple(found)


@law("conflict")
def conflicts(trial: Trial) -> None:
    """A conflict has no solution, and has one when any of its constraints is dropped."""
    trial.against_z3("conflict")


@law("core")
def cores(trial: Trial) -> None:
    """A core is given exactly when there is no solution, and its constraints have none."""
    trial.against_z3("core")


@law("accepted", theorem=5, in_contexts=12)
def acceptance(trial: Trial) -> None:
    """An update is accepted exactly when its context still has a solution with it."""
    trial.against_z3("accepted")


@law(*ALL_ASKS)
def histories(trial: Trial) -> None:
    """Each step of a history is answered for exactly the constraints that are asserted then."""
    only_if(trial.case.question.history)
    trial.against_z3("history")

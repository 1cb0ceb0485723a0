"""The laws that z3 decides."""

from ltcn_properties.laws.base import Trial, law, only_if


@law(theorem=5, in_contexts=12)
def verdict(trial: Trial) -> None:
    """After every update, the network is called consistent exactly when it has a solution."""
    trial.against_z3("consistent")


@law(theorem=7, in_contexts=12)
def minimality(trial: Trial) -> None:
    """After every update, each constraint holds exactly the distances that solutions take."""
    trial.against_z3("network")


@law(theorem=8, in_contexts=12)
def il_sets_are_sound(trial: Trial) -> None:
    """After every update, no solution makes all the labels of an I-L-Set true."""
    trial.against_z3("il_sets", soundness_only=True)


@law(theorem=8, in_contexts=12)
def il_sets_are_complete(trial: Trial) -> None:
    """After every update, the I-L-Sets are all the minimal label sets without a solution."""
    only_if(not trial.subject.capabilities.approximate)
    trial.against_z3("il_sets")


@law()
def labeled_elements(trial: Trial) -> None:
    """After every update, the elements that apply in a scenario give exactly its distances."""
    trial.against_z3("labeled")


@law()
def solutions(trial: Trial) -> None:
    """After every update, a solution is given if there is one, and satisfies every constraint."""
    trial.against_z3("solution")


@law()
def queries(trial: Trial) -> None:
    """After every update, `can` and `must` say whether some and all solutions satisfy a formula."""
    trial.against_z3("queries")


@law()
def relations(trial: Trial) -> None:
    """Each pair of intervals has exactly the Allen relations that solutions take."""
    only_if(len(trial.problem.intervals) > 1)
    trial.against_z3("relations")


@law()
def conflicts(trial: Trial) -> None:
    """A conflict has no solution, and has one when any of its constraints is dropped."""
    trial.against_z3("conflict")


@law(theorem=5, in_contexts=12)
def acceptance(trial: Trial) -> None:
    """An update is accepted exactly when its context still has a solution with it."""
    trial.against_z3("accepted")

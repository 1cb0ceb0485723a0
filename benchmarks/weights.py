"""Fit the points of `triage/likeness.py`, by logistic regression, and print them as its table.

It learns from the small failures of runs like those of `findings.py`. Two failures in one run are
a pair with one cause, or with two. The points guide which failures a run looks into, so a new fit
comes out near the last one but not equal to it.
"""

from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from itertools import combinations

import numpy as np

from findings import faults_in, sample, subject_with
from ltcn_properties.conformance.checking import DEFAULT_EXAMPLES
from ltcn_properties.conformance.shards import Shard, Worker
from ltcn_properties.conformance.triage.likeness import by_rule
from ltcn_properties.conformance.triage.observing import observations
from ltcn_properties.conformance.triage.sorting import Triage

SEED = 1000
"""The table has seen samples of this seed and the next, so measure with any other."""
RUNS = {
    ("any", 1): 83,
    ("any", 3): 102,
    ("meaning", 1): 15,
    ("meaning", 3): 43,
    ("algorithm", 3): 10,
}
CAUTION = 0.3
"""The penalty on the squares of the weights, which keeps those of rare observations small."""
LEAST_POINTS = 3
"""An observation that is worth less is left out."""


def failures_of(run):
    """Each small failure that just one of a run's faults is behind: that fault, and its profile."""
    kind, faults = sample(SEED, *run)
    subject = subject_with(kind, *faults)
    harvest = Worker(subject, subject.capabilities, 0, None)(Shard(range(DEFAULT_EXAMPLES)))
    triage = Triage(subject, known_as=lambda _: None, on_progress=lambda _: None)
    triage.sort_out(harvest.failures)
    specimens = [one for group in triage.groups for one in group.specimens]
    behind = [faults_in(one.forms[-1].result, kind, faults) for one in specimens]
    pairs = zip(behind, specimens, strict=True)
    return [(causes[0], one.profile) for causes, one in pairs if len(causes) == 1]


def pairs_in(failures):
    """What is observed of two failures of a run, whether they have one cause, and their weight."""
    repeats, by_faults = Counter(failures), defaultdict(list)
    for two in combinations(failures, 2):
        (ours, first), (theirs, second) = two
        if by_rule(first, second) is None:
            # A fault's rarer profiles are the hard ones, so they get more than their share.
            weight = (repeats[two[0]] * repeats[two[1]]) ** -0.5
            seen = observations(first, second)
            by_faults[frozenset((ours, theirs))].append((seen, weight))
    for faults, pairs in by_faults.items():
        # Each fault weighs about the same, and so do each two, unless they have very few pairs.
        total = 2 + sum(weight for _, weight in pairs)
        yield from ((seen, len(faults) == 1, weight / total) for seen, weight in pairs)


def fitted(runs):
    seen, truth, shares = zip(*(pair for run in runs for pair in pairs_in(run)), strict=True)
    truth, shares, names = np.array(truth), np.array(shares), sorted(set().union(*seen))
    while True:
        table = np.array([[one[name] for name in names] for one in seen], float)
        weights = np.zeros(len(names))
        for _ in range(12):  # Newton's method.
            chances = 1 / (1 + np.exp(-table @ weights))
            slope = table.T @ (shares * (truth - chances)) - CAUTION * weights
            curvature = table.T * (shares * chances * (1 - chances)) @ table
            weights += np.linalg.solve(curvature + CAUTION * np.eye(len(names)), slope)
        points = {name: round(10 * weight) for name, weight in zip(names, weights, strict=True)}
        names = [name for name in points if abs(points[name]) >= LEAST_POINTS]
        if len(names) == len(points):
            return dict(sorted(points.items(), key=lambda item: -item[1]))


if __name__ == "__main__":
    each = [(*stratum, index) for stratum, runs in RUNS.items() for index in range(runs)]
    with ProcessPoolExecutor() as pool:
        for name, points in fitted(pool.map(failures_of, each)).items():
            print(f'    "{name}": {points},')

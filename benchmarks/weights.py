"""Fit the points of `triage/likeness.py`, by logistic regression, and print them as its table.

The planted faults are dealt into reasoners three at a time, so that their failures are shrunk in
each other's company. Two small failures of one fault are a pair with one cause, and two of
different faults under one greeting are a pair with two. The fit sees as many of each.
"""

import random
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from findings import GREETINGS, OF_ALGORITHM, OF_MEANING, faults_in, subject_with
from ltcn_properties.conformance.shards import Shard, Worker
from ltcn_properties.conformance.triage import likeness
from ltcn_properties.conformance.triage.sorting import Triage

DEALS, EXAMPLES = 2, 400
PAIRS_FOR_A_FAULT = 60
CAUTION = 20
"""The penalty on the squares of the weights, which keeps those of rare observations small."""
LEAST_POINTS = 4
"""An observation that is worth less is left out."""


def profiles_of(kind, faults):
    """Each small failure that just one of the faults is behind: that fault, and its profile."""
    subject = subject_with(kind, *faults)
    harvest = Worker(subject, subject.capabilities, 0, None)(Shard(range(EXAMPLES)))
    triage = Triage(subject, known_as=lambda _: None, on_progress=lambda _: None)
    triage.sort_out(harvest.failures)
    specimens = [one for group in triage.groups for one in group.specimens]
    behind = [faults_in(one.forms[-1].result, kind, faults) for one in specimens]
    pairs = zip(behind, specimens, strict=True)
    return [(causes[0], one.profile) for causes, one in pairs if len(causes) == 1]


def dealt():
    """A kind of greeting or a reasoner, and up to three of its faults."""
    source, pools = random.Random(0), defaultdict(list, dict.fromkeys(GREETINGS, OF_MEANING))
    for fault in OF_ALGORITHM:
        pools[fault.partition(".")[0]].append(fault)
    for kind, pool in pools.items():
        for _ in range(DEALS):
            shuffled = source.sample(pool, len(pool))
            yield from ((kind, shuffled[k : k + 3]) for k in range(0, len(pool), 3))


def collected():
    """How often each fault's failures have each profile, for each kind of greeting."""
    runs, kinds = list(dealt()), {}
    with ProcessPoolExecutor() as pool:
        found = pool.map(profiles_of, *zip(*runs, strict=True))
        for (kind, _), profiles in zip(runs, found, strict=True):
            for fault, profile in profiles:
                kinds.setdefault(kind, {}).setdefault(fault, Counter())[profile] += 1
    return kinds


def pairs_in(kinds):
    """Two profiles, and whether they have one cause."""
    source = random.Random(0)

    def one_of(counts):
        # A fault's rarer profiles are the hard ones, so they get more than their share.
        return source.choices(list(counts), [count**0.5 for count in counts.values()])[0]

    for faults in (faults for faults in kinds.values() if len(faults) > 1):
        for fault, own in faults.items():
            others = [profiles for name, profiles in faults.items() if name != fault]
            for _ in range(PAIRS_FOR_A_FAULT if own.total() > 1 else 0):
                yield one_of(own), one_of(own), True
                yield one_of(own), one_of(source.choice(others)), False


def fitted(kinds):
    pairs = [pair for pair in pairs_in(kinds) if likeness.by_rule(*pair[:2]) is None]
    seen = [likeness.observations(first, second) for first, second, _ in pairs]
    truth = np.array([is_one for _, _, is_one in pairs])
    names = sorted(set().union(*seen))
    while True:
        table = np.array([[one[name] for name in names] for one in seen], float)
        weights = np.zeros(len(names))
        for _ in range(12):  # Newton's method.
            chances = 1 / (1 + np.exp(-table @ weights))
            curvature = table.T * (chances * (1 - chances)) @ table + CAUTION * np.eye(len(names))
            weights += np.linalg.solve(curvature, table.T @ (truth - chances) - CAUTION * weights)
        points = {name: round(10 * weight) for name, weight in zip(names, weights, strict=True)}
        names = [name for name in points if abs(points[name]) >= LEAST_POINTS]
        if len(names) == len(points):
            return dict(sorted(points.items(), key=lambda item: -item[1]))


if __name__ == "__main__":
    for name, points in fitted(collected()).items():
        print(f'    "{name}": {points},')

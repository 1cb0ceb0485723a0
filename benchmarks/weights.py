"""Fit the points of `triage/likeness.py`, by logistic regression, and print them as its table.

Each planted fault is run alone. Two of its small failures are a pair with one cause, and two of
different faults under one greeting are a pair with two. The fit sees as many of each.
"""

import random
from concurrent.futures import ProcessPoolExecutor
from unittest.mock import patch

import numpy as np

from findings import EXAMPLES, GREETINGS, OF_ALGORITHM, OF_MEANING, subject_with
from ltcn_properties import check
from ltcn_properties.conformance.triage import likeness, sorting

PAIRS_FOR_A_FAULT = 60
CAUTION = 20
"""The penalty on the squares of the weights, which keeps those of rare observations small."""
LEAST_POINTS = 4
"""An observation that is worth less is left out."""


def profiles_of(kind, fault):
    with patch.object(sorting, "grouped", wraps=sorting.grouped) as grouped:
        check(subject_with(kind, fault), examples=EXAMPLES, ladder=False)
    return [specimen.profile for specimen in grouped.call_args.args[0]] if grouped.called else []


def collected():
    """The profiles of each fault's failures, for each kind of greeting."""
    runs = [(kind, fault) for kind in GREETINGS for fault in OF_MEANING]
    runs += [(fault.partition(".")[0], fault) for fault in OF_ALGORITHM]
    kinds = {}
    with ProcessPoolExecutor() as pool:
        found = pool.map(profiles_of, *zip(*runs, strict=True))
        for (kind, fault), profiles in zip(runs, found, strict=True):
            if profiles:
                kinds.setdefault(kind, {})[fault] = profiles
    return kinds


def pairs_in(kinds):
    """Two profiles, and whether they have one cause."""
    source = random.Random(0)
    for faults in (faults for faults in kinds.values() if len(faults) > 1):
        for fault, own in faults.items():
            others = [profiles for name, profiles in faults.items() if name != fault]
            for _ in range(PAIRS_FOR_A_FAULT if len(own) > 1 else 0):
                yield *source.sample(own, 2), True
                yield source.choice(own), source.choice(source.choice(others)), False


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

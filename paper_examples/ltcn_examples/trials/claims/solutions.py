"""Theorems 10 and 11: the label test, and solutions."""

from collections.abc import Iterator
from itertools import combinations, islice, product

from ltcn_examples.trials.updates import Stage, Update
from ltcn_ref.algebra import Element, ranges
from ltcn_ref.model import Number, Range

_DRAWS = 4
"""How many triples of times are tried after each update."""
_DRAWN_FROM = 30


def label_test_is_necessary(update: Update) -> bool | None:
    """The distances of every solution lie in elements whose labels hold in it."""
    lc = update.after.run.tcn.lc
    return all(
        any(
            labels <= scenario.labels and ranges.is_within(scenario.distances(p, q), value)
            for value, labels in lc[p, q]
        )
        for scenario in update.after.scenarios
        for p, q in combinations(scenario.points, 2)
    )


def times_extend(update: Update) -> bool | None:
    """Times for three points that pass the label test on every pair extend to a solution."""
    if not update.before.is_minimal:
        return None
    stage, random = update.after, update.random()
    p, q, r = random.sample(stage.run.tcn.nodes, 3)
    found = list(islice(_passing_distances(stage, p, q, r), _DRAWN_FROM))
    if not found:
        return None
    for pq, qr in random.sample(found, min(len(found), _DRAWS)):
        placed = [(p, q, Element(Range(pq, pq))), (q, r, Element(Range(qr, qr)))]
        if not any(scenario.admits(placed) for scenario in stage.scenarios):
            return False
    return True


def _passing_distances(stage: Stage, p: str, q: str, r: str) -> Iterator[tuple[Number, Number]]:
    """Values of q - p and r - q that lie in an element of each pair, on labels that pass."""
    lc = stage.run.tcn.lc
    for x, y in product(lc[p, q], lc[q, r]):
        if stage.il_sets.inconsistent(x.labels | y.labels):
            continue
        for total in lc[p, r]:
            if stage.il_sets.inconsistent(x.labels | y.labels | total.labels):
                continue
            if fitting := ranges.intersect(x.value, _less(total.value, y.value)):
                pq = _at_an_end(fitting)
                rest = ranges.intersect(y.value, _less(total.value, Range(pq, pq)))
                assert rest, "pq was chosen to leave room"
                yield pq, _at_an_end(rest)


def _less(total: Range, part: Range) -> Range:
    return ranges.compose(total, ranges.inverse(part))


def _at_an_end(values: Range) -> Number:
    """A closed end if there is one, since a network that is too loose is wrong there first."""
    if values.upper is not None and not values.upper_open:
        return values.upper
    if values.lower is not None and not values.lower_open:
        return values.lower
    return ranges.some_value(values)

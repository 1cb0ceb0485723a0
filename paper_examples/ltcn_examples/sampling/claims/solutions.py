"""Theorems 10 and 11, on the label test: do some values lie in elements with compatible labels?"""

from collections.abc import Iterator
from itertools import combinations, islice, product

from ltcn_examples.sampling.updates import Snapshot, Update
from ltcn_ref.algebra import Element, ranges
from ltcn_ref.model import Number, Range

_DRAWS = 4
"""How many triples of times are tried after each update."""
_DRAWN_FROM = 30
"""How many triples are found, to draw those from."""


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
    snapshot, random = update.after, update.random()
    p, q, r = random.sample(snapshot.run.tcn.nodes, 3)
    found = list(islice(_passing_distances(snapshot, p, q, r), _DRAWN_FROM))
    if not found:
        return None
    for pq, qr in random.sample(found, min(len(found), _DRAWS)):
        placed = [(p, q, Element(Range(pq, pq))), (q, r, Element(Range(qr, qr)))]
        if not any(scenario.admits(placed) for scenario in snapshot.scenarios):
            return False
    return True


def _passing_distances(
    snapshot: Snapshot, p: str, q: str, r: str
) -> Iterator[tuple[Number, Number]]:
    """Yield values of q - p and r - q that pass the label test on all three pairs."""
    lc = snapshot.run.tcn.lc
    for x, y in product(lc[p, q], lc[q, r]):
        if snapshot.il_sets.inconsistent(x.labels | y.labels):
            continue
        for total in lc[p, r]:
            if snapshot.il_sets.inconsistent(x.labels | y.labels | total.labels):
                continue
            if fitting := ranges.intersect(x.value, _difference(total.value, y.value)):
                pq = _at_an_end(fitting)
                rest = ranges.intersect(y.value, _difference(total.value, Range(pq, pq)))
                assert rest, "pq was chosen to leave room"
                yield pq, _at_an_end(rest)


def _difference(total: Range, part: Range) -> Range:
    return ranges.compose(total, ranges.inverse(part))


def _at_an_end(values: Range) -> Number:
    """Return a value, at a closed end if there is one: a loose range is wrong at its ends first."""
    if values.upper is not None and not values.upper_open:
        return values.upper
    if values.lower is not None and not values.lower_open:
        return values.lower
    return ranges.some_value(values)

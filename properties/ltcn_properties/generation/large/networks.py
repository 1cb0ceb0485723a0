"""Builds problems that are large in one way, but easy to solve.

A large problem that needs search would be slow for every reasoner, and for us. So each is either a
small generated case with harmless padding, or a simple network in which every constraint counts.
A "thing" is a point or an interval, whichever the ladder grows.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, pairwise
from math import isqrt

from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import renamed
from ltcn_properties.generation.histories import asks_in_a_history
from ltcn_properties.generation.large.row import CaseSpec, Row
from ltcn_properties.generation.seeded.cases import seeded_case
from ltcn_ref import search
from ltcn_ref.model import (
    ROOT,
    AllOf,
    AnyOf,
    Constraint,
    Context,
    Distance,
    Formula,
    Not,
    OneOf,
    Problem,
    Query,
    Question,
    Range,
)

_PAST_A_ROUND_NUMBER = 6
"""Most sizes lie this far past a round number, so that a few things are beyond such a limit."""
_FIRST_SMALL_CASE = 10**7
"""The first index of the small cases that are padded. No run reaches it by itself."""
_SMALL_CASES_TRIED = 8
_MOST_LABELS_IN_PAIRS = 70
_MOST_LINKED = 1100

_SEPARATORS = ("", ",", " ", "-", "_", ":", "|", "->", ".", "/", ";", "#", ", ")
_ODD_NAMES = (
    # Two pairs of a ring whose names are the same once they are joined.
    *(("a", f"b{between}c", f"a{between}b", "c") for between in _SEPARATORS),
    ("1", "11", "111", "12", "112", "2"),
    # Equal once they are folded, trimmed, normalised, made safe, or read as numbers.
    ("x", "X", "x ", " x", "x  y", "x y", "x_y", "x-y"),
    ("\u00e9", "e\u0301", "e", "ß", "ss", "😀", "😁", "时", "间"),
    ("1", "01", "1.0", "1e0", "+1", "-0", "0"),
    # Equal in Java's hash, CRC-32, FNV-1a and djb2; and the same letters in another order.
    ("Aa", "BB", "plumless", "buckeroo", "costarring", "liquid", "hetairas", "mentioner"),
    ("ab", "ba", "abc", "bac", "cab"),
    # They mean something to a language, to a solver, or to this protocol.
    ("constructor", "toString", "length", "null", "None", "true", "nan", "inf"),
    ("origin", "source", "zero", "Z", "start", "end", "W0", "R0", "R1"),
    ('a"b', "a'b", "a\\b", "a|b", "(a)", "{a}", "[a]", "%s", "$a", "a;b"),
    ("a.start", "a.end", "a", "a_start", "a_end", "a-", "a+"),
)
KINDS_OF_ODD_NAMES = len(_ODD_NAMES)


def _without_asks(problem: Problem, context: str = ROOT) -> Case:
    """Return a case without asks, which its ladder fills in."""
    return Case(problem, Question((), context=context))


def _small_case(spec: CaseSpec) -> Case:
    """Return a small generated case to pad. It can be a hard one only if it has no choices."""
    limits = spec.limits
    asks = [ask for ask in limits.asks if ask != "history"]
    if "history" in limits.asks:
        asks = asks_in_a_history(asks) or ["consistent"]
    searches = not {"disjunction", "logic"}.isdisjoint(limits.features)
    limits = replace(limits, asks=asks, steps=(), pairs=False, max_contexts=4)
    is_large = not searches and spec.has_second_form
    first = _FIRST_SMALL_CASE + _SMALL_CASES_TRIED * spec.variant
    for index in range(first, first + _SMALL_CASES_TRIED):
        case = seeded_case(spec.seed, index, limits, large=is_large)
        if _has_wanted_verdict(case, spec.clashes):
            break
    return Case(case.problem, replace(case.question, asks=()))


def _has_wanted_verdict(case: Case, clashes: bool) -> bool:
    """Return whether a case has the wanted verdict, and that takes several constraints."""
    question = Question(("conflict",), context=case.question.context)
    conflict = search.answer(case.problem, question).conflict
    if conflict is None:
        return not clashes and len(case.problem.constraints) > 2
    return clashes and len(conflict) > 1


def _with_padding(small: Case, row: Row, spec: CaseSpec, formulas: Sequence[Formula]) -> Case:
    """Return the small case with the row's things added, and these formulas before its own."""
    labels = {label: f"C{k}" for k, label in enumerate(small.problem.statements())}
    problem, question = renamed(small, {}, labels, {})
    own = problem.intervals if spec.of_intervals else problem.points
    padding = list(formulas)
    if own and row.names and "connected" in spec.limits.only:
        padding.append(Row(spec, [row.names[-1], own[0]]).link(0, 1))
    constraints = (*map(Constraint, padding), *problem.constraints)
    names = _interleaved(own, row.names, spec)
    if spec.of_intervals:
        return Case(replace(problem, intervals=names, constraints=constraints), question)
    return Case(replace(problem, points=names, constraints=constraints), question)


def _interleaved(own: Sequence[str], padding: Sequence[str], spec: CaseSpec) -> tuple[str, ...]:
    """Return all the names, with the small case's last, or a round number apart, or anywhere."""
    random, names = spec.random("places"), list(padding)
    match random.pick(("last", "both ends", "anywhere")):
        case "last":
            return (*padding, *own)
        case "both ends":
            back = min(len(own) // 2 + 1, _PAST_A_ROUND_NUMBER)
            names = [*own[back:], *padding]
            beyond = max(0, len(names) + back - _PAST_A_ROUND_NUMBER)
            return (*names[:beyond], *own[:back], *names[beyond:])
    for name in own[1:]:
        names.insert(len(names) * random.between(0, 1000) // 1000, name)
    return (*names, *own[:1])


def padded(spec: CaseSpec) -> Case:
    """Build a small case among many other things, for bit sets and code that switches by size."""
    small = _small_case(spec)
    taken = small.sizes()["intervals" if spec.of_intervals else "points"]
    row = Row(spec, max(0, spec.size - taken))
    # Some reasoners count only the things that a constraint uses.
    links = row.chain() if spec.size <= _MOST_LINKED else []
    if "connected" not in spec.limits.only:
        # With every second link, the padding has many components.
        some = spec.random("ties").pick([[], [], links, links[::2]])
        links = [] if "history" in spec.limits.asks else some
    return _with_padding(small, row, spec, links)


def ring(spec: CaseSpec) -> Case:
    """Build one long cycle, in order, reversed or shuffled, for recursion and caps on rounds."""
    row = Row(spec, spec.size)
    links, order = row.chain(), row.names
    match spec.variant % 6:
        case 1 | 2:
            links, order = links[::-1], order[::-1]
        case 4 | 5:
            random = spec.random("order")
            links, order = random.shuffled(links), random.shuffled(order)
    return _without_asks(row.problem([*links, row.closing(0, spec.size - 1)], order))


def strict_ring(spec: CaseSpec) -> Case:
    """Build a cycle of strict bounds that share one unit, for strictness kept as a fixed margin."""
    names = [f"p{k}" for k in range(spec.size)]
    far = None if "unbounded" in spec.limits.features else 1
    links = [Distance(p, q, (Range(0, far, lower_open=True),)) for p, q in pairwise(names)]
    links.append(Distance(names[0], names[-1], (Range(0, 0 if spec.clashes else 1),)))
    return _without_asks(Problem(points=tuple(names), constraints=tuple(map(Constraint, links))))


def long_sums(spec: CaseSpec) -> Case:
    """Build a path out and back in steps of the declared magnitude, for sums that overflow."""
    row, step = Row(spec, spec.size), int(spec.limits.max_magnitude or 0) - _PAST_A_ROUND_NUMBER
    row.times = [step * min(k, spec.size - 1 - k) for k in range(spec.size)]
    return _without_asks(row.problem(row.cycle()))


def hub(spec: CaseSpec) -> Case:
    """Link one thing to all others, with a cycle through the last two, for limits on a degree."""
    row, last = Row(spec, spec.size), spec.size - 1
    is_source = not spec.has_second_form
    if is_source:
        spokes = [row.link(0, k) for k in range(1, last)]
        cycle = [row.link(last - 1, last), row.closing(0, last)]
    else:
        spokes = [row.link(k, last) for k in reversed(range(1, last))]
        cycle = [row.link(0, 1), row.closing(0, last)]
    order = row.names if is_source else row.names[::-1]
    return _without_asks(row.problem([*spokes, *cycle], order))


def mesh(spec: CaseSpec) -> Case:
    """Build a cycle with many chords, for queues that overflow and code for large graphs."""
    row, random, last = Row(spec, spec.size), spec.random("chords"), spec.size - 1
    chords = {(k, random.between(k + 2, last)) for k in range(1, last - 1)}
    links = [*row.chain(), *(row.link(*pair) for pair in sorted(chords)), row.closing(0, last)]
    return _without_asks(row.problem(random.shuffled(links), random.shuffled(row.names)))


def many_constraints(spec: CaseSpec) -> Case:
    """Build many constraints on few things, of which the last decides, for tables that fill up."""
    is_repeating = not spec.has_second_form and "single_pairs" not in spec.limits.only
    row = Row(spec, 3 if is_repeating else isqrt(2 * spec.size) + 2)
    last = len(row.names) - 1
    others = [(p, q) for p, q in combinations(range(last), 2) if q > p + 1]
    pairs = [(0, 1)] * spec.size if is_repeating else others
    redundant = [row.link(*pair) for pair in pairs[: max(0, spec.size - last - 1)]]
    return _without_asks(row.problem([*redundant, *row.cycle()]))


def padded_with_choices(spec: CaseSpec) -> Case:
    """Build a small case after many free choices, for bit masks of labels and decision levels."""
    small = _small_case(spec)
    # An origin would tie the choices to the small case, and make them hard.
    small = small._replace(problem=replace(small.problem, origin=None))
    row = Row(spec, max(0, spec.size - small.sizes()["labels"]) // 2 + 1)
    return _with_padding(small, row, spec, [row.choice(0, k) for k in range(1, len(row.names))])


def forced_choices(spec: CaseSpec) -> Case:
    """Build many choices whose first disjunct fails at once, for limits on a search's depth."""
    is_repeating = "single_pairs" not in spec.limits.only
    count = max(1, spec.size // 2)
    row = Row(spec, 4 if is_repeating else count + 3)
    firsts = [k % 2 if is_repeating else k for k in range(count)]
    choices = [row.choice(first, first + 2) for first in firsts]
    return _without_asks(row.problem([*row.chain(), *choices, row.closing(0, len(row.names) - 1)]))


def many_alternatives(spec: CaseSpec) -> Case:
    """Build one constraint with many disjuncts, for limits on their number.

    Either all of them are possible, or another constraint leaves only the last.
    """
    slots = [Range(2 * k - spec.size, 2 * k - spec.size) for k in range(spec.size)]
    formula: Formula = Distance("a", "b", tuple(slots))
    is_labeled = "labeled" in spec.limits.asks or spec.limits.plain
    if spec.has_second_form and "logic" in spec.limits.features and not is_labeled:
        parts = tuple(Distance("a", "b", (slot,)) for slot in slots)
        formula = AnyOf(parts) if spec.random("connective").chance(50) else OneOf(parts)
    formulas = [formula, Distance("b", "c", (Range(0, 0),))]
    # With all disjuncts possible, every two labels are an I-L-Set, which makes a long reply.
    lists_ranges = not {"network", "windows"}.isdisjoint(spec.limits.asks)
    lists_pairs = "il_sets" in spec.limits.asks and spec.size <= _MOST_LABELS_IN_PAIRS
    if spec.variant % 2 or not (lists_ranges or lists_pairs):
        last = spec.size - 2
        least = last + 1 if spec.clashes else last
        formulas.append(Distance("a", "c", (Range(least, least + 1),)))
    return _without_asks(Row(spec, "abc").problem(formulas))


def odd_total(spec: CaseSpec) -> Case:
    """Build even steps that must add up to an odd total, for a search that gives up too soon.

    In the consistent case, the last disjunct of the first step is odd.
    """
    row, count = Row(spec, max(3, spec.size // 2 + 1)), max(2, spec.size // 2)
    steps = [(0, 2 if k or spec.clashes else 3) for k in range(count)]
    total = count if count % 2 else count + 1
    formulas = [Distance(row.names[0], row.names[-1], (Range(total, total),))]
    for (p, q), values in zip(pairwise(row.names), steps, strict=True):
        formulas.append(Distance(p, q, tuple(Range(value, value) for value in values)))
    return _without_asks(row.problem(formulas))


def deep_contexts(spec: CaseSpec) -> Case:
    """Build a long line of contexts with one cycle spread over it, for limits on inheritance."""
    names = [f"W{k + 1}" for k in range(spec.size)]
    contexts = tuple(map(Context, names, [ROOT, *names]))
    row = Row(spec, 3)
    homes = (names[0], names[len(names) // 2], names[-1])
    constraints = tuple(Constraint(f, context=c) for f, c in zip(row.cycle(), homes, strict=True))
    problem = replace(row.problem(()), contexts=contexts, constraints=constraints)
    return _without_asks(problem, names[-1])


def wide_contexts(spec: CaseSpec) -> Case:
    """Build many sibling contexts, of which the last alone is consistent, or alone is not."""
    names = [f"W{k + 1}" for k in range(spec.size)]
    contexts = tuple(map(Context, names))
    row = Row(spec, 3)
    fits, fails = (row.closing(0, 2, clashes=clashes) for clashes in (False, True))
    homes = names[-1:] if "single_pairs" in spec.limits.only else names
    constraints = [*map(Constraint, row.chain())]
    for home in homes:
        is_dead = (home == names[-1]) == spec.clashes
        constraints.append(Constraint(fails if is_dead else fits, context=home))
    is_partition = spec.has_second_form and not spec.limits.plain
    if is_partition:
        contexts = (Context(ROOT, complete=True), *contexts)
    problem = replace(row.problem(()), contexts=contexts, constraints=tuple(constraints))
    return _without_asks(problem, ROOT if is_partition else names[-1])


def nested(spec: CaseSpec) -> Case:
    """Nest the deciding statement in many connectives that change nothing, for limits on depth."""
    row = Row(spec, 3)
    formula = row.closing(0, 2)
    for level in range(spec.size // 2):
        formula = Not(Not(formula)) if level % 4 else AllOf((AnyOf((formula,)),))
    return _without_asks(row.problem([*row.chain(), formula]))


def many_queries(spec: CaseSpec) -> Case:
    """Build many queries with random answers, for limits on their number."""
    row, random = Row(spec, 3), spec.random("queries")
    formulas = [row.closing(0, 2, clashes=clashes) for clashes in (False, True)]
    queries = (
        Query("must" if random.chance(30) else "can", random.pick(formulas))
        for _ in range(spec.size)
    )
    return Case(row.problem(row.chain()), Question((), queries=tuple(queries)))


def odd_names(spec: CaseSpec) -> Case:
    """Build a ring whose names are easily taken for one another, or for something else."""
    return _ring_of(spec, _ODD_NAMES[spec.variant // 2 % len(_ODD_NAMES)])


def long_names(spec: CaseSpec) -> Case:
    """Build a ring of long names that differ in one character, for names that are cut short."""
    half = "n" * (spec.size // 2)
    in_the_middle = spec.has_second_form
    return _ring_of(spec, [half + k + half if in_the_middle else 2 * half + k for k in "abc"])


def _ring_of(spec: CaseSpec, names: Sequence[str]) -> Case:
    most = spec.limits.max_points
    if most is not None:
        names = names[: max(3, most // (2 if spec.of_intervals else 1))]
    row = Row(spec, names)
    # No two lie at the same time, nor any two pairs equally far apart.
    row.times = [k * (k + 1) // 2 % 23 if row.is_metric else 0 for k in range(len(names))]
    return _without_asks(row.problem(row.cycle()))


_WIDE_REQUESTS = (0, 256, 511, 639, 766, 1790)
"""The requests with more points. They lie as far apart as a counter of 7, 8 or 10 bits wraps."""
_REPEAT_AFTER = (1, 2, 9, 17, 33, 65, 129, 257, 1025)


def nth_request(spec: CaseSpec) -> Case:
    """Build one small case of a long series, for counters and caches that fill up in a process.

    Most are new, with new names. Some repeat an earlier one, and a few have more points.
    """
    number = spec.variant
    if number % 7 == 6 and number not in _WIDE_REQUESTS:
        number = max(1, number - spec.random("repeat").pick(_REPEAT_AFTER))
    count = 6 if number == spec.variant and number in _WIDE_REQUESTS else 3
    # Those with more points, and any two that are a round number apart, mostly differ in verdict.
    spec = replace(spec, variant=2 * number + number.bit_count() % 2)
    row = Row(spec, [f"n{number}x{k}" for k in range(count)])
    return _without_asks(row.problem(row.cycle()))

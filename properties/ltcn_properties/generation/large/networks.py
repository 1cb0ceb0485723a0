"""Problems that are large in one way, and easy. Each function builds one rung of a ladder.

A truth that takes a search would be slow for everyone. So a case is either a small hard *core*
with harmless padding, or a row whose every link counts.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations, islice, pairwise
from math import isqrt

from ltcn_properties.cases import Case
from ltcn_properties.cases.rewriting import renamed
from ltcn_properties.generation.histories import asks_in_a_history
from ltcn_properties.generation.large.row import Row, Rung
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

PAST = 6
"""A rung lies this far past a round number, so that a few things are beyond the limit."""
_FIRST_CORE = 10**7
"""The index of a seeded case that no run reaches by itself."""
_CORES_TRIED = 8
_MOST_LABELS_IN_PAIRS = 70
_MOST_TIED = 1100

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


def _unasked(problem: Problem, context: str = ROOT) -> Case:
    return Case(problem, Question((), context=context))


def _core(rung: Rung) -> Case:
    """A seeded case. A solver that does not search can be given one that makes it work."""
    limits = rung.limits
    asks = [ask for ask in limits.asks if ask != "history"]
    if "history" in limits.asks:
        asks = asks_in_a_history(asks) or ["consistent"]
    searches = not {"disjunction", "logic"}.isdisjoint(limits.features)
    limits = replace(limits, asks=asks, steps=(), pairs=False, max_contexts=4)
    is_large = not searches and rung.variant // 2 % 2 == 1
    first = _FIRST_CORE + _CORES_TRIED * rung.variant
    for index in range(first, first + _CORES_TRIED):
        case = seeded_case(rung.seed, index, limits, large=is_large)
        if _is_telling(case, rung.clashes):
            break
    return Case(case.problem, replace(case.question, asks=()))


def _is_telling(case: Case, clashes: bool) -> bool:
    """Whether it has the wanted verdict, and that takes some reasoning."""
    question = Question(("conflict",), context=case.question.context)
    conflict = search.answer(case.problem, question).conflict
    if conflict is None:
        return not clashes and len(case.problem.constraints) > 2
    return clashes and len(conflict) > 1


def _with_padding(core: Case, row: Row, rung: Rung, formulas: Sequence[Formula]) -> Case:
    """The core after other things and constraints, so that its own have the highest numbers."""
    labels = {label: f"C{k}" for k, label in enumerate(core.problem.statements())}
    problem, question = renamed(core, {}, labels, {})
    kind = "intervals" if rung.of_intervals else "points"
    own = getattr(problem, kind)
    padding = list(formulas)
    if own and row.names and "connected" in rung.limits.only:
        padding.append(Row(rung, [row.names[-1], own[0]]).link(0, 1))
    constraints = (*map(Constraint, padding), *problem.constraints)
    names = _mingled(own, row.names, rung)
    return Case(replace(problem, constraints=constraints, **{kind: names}), question)  # type: ignore[arg-type]


def _mingled(own: Sequence[str], padding: Sequence[str], rung: Rung) -> tuple[str, ...]:
    """The core's things come last; or at both ends, a round number apart; or anywhere."""
    random, names = rung.random("places"), list(padding)
    match random.pick(("last", "both ends", "anywhere")):
        case "last":
            return (*padding, *own)
        case "both ends":
            back = min(len(own) // 2 + 1, PAST)
            names = [*own[back:], *padding]
            beyond = max(0, len(names) + back - PAST)
            return (*names[:beyond], *own[:back], *names[beyond:])
    for name in own[1:]:
        names.insert(len(names) * random.between(0, 1000) // 1000, name)
    return (*names, *own[:1])


def padded(rung: Rung) -> Case:
    """A small hard case among many other things: for bit sets, and code that switches by size."""
    core = _core(rung)
    taken = core.sizes()["intervals" if rung.of_intervals else "points"]
    row = Row(rung, max(0, rung.size - taken))
    # Some reasoners count only the things that a constraint uses.
    links = row.chain() if rung.size <= _MOST_TIED else []
    if "connected" not in rung.limits.only:
        # Every other link leaves many parts.
        ties = rung.random("ties").pick([[], [], links, links[::2]])
        links = [] if "history" in rung.limits.asks else ties
    return _with_padding(core, row, rung, links)


def ring(rung: Rung) -> Case:
    """One long cycle, written forwards, backwards or anyhow: for recursion, and caps on rounds."""
    row = Row(rung, rung.size)
    links, order = row.chain(), row.names
    match rung.variant % 6:
        case 1 | 2:
            links, order = links[::-1], order[::-1]
        case 4 | 5:
            random = rung.random("order")
            links, order = random.shuffled(links), random.shuffled(order)
    return _unasked(row.problem([*links, row.closing(0, rung.size - 1)], order))


def strict_ring(rung: Rung) -> Case:
    """Many strict bounds that share one unit: for a fixed margin in place of strictness."""
    names = [f"p{k}" for k in range(rung.size)]
    far = None if "unbounded" in rung.limits.features else 1
    links = [Distance(p, q, (Range(0, far, lower_open=True),)) for p, q in pairwise(names)]
    links.append(Distance(names[0], names[-1], (Range(0, 0 if rung.clashes else 1),)))
    return _unasked(Problem(points=tuple(names), constraints=tuple(map(Constraint, links))))


def long_sums(rung: Rung) -> Case:
    """Out and back in steps of the declared magnitude: for sums that overflow."""
    row, step = Row(rung, rung.size), int(rung.limits.max_magnitude or 0) - PAST
    row.times = [step * min(k, rung.size - 1 - k) for k in range(rung.size)]
    return _unasked(row.problem([*row.chain(), row.closing(0, rung.size - 1)]))


def hub(rung: Rung) -> Case:
    """One thing tied to all others, and a cycle through the last two: for limits on a degree."""
    row, last = Row(rung, rung.size), rung.size - 1
    is_source = rung.variant // 2 % 2 == 0
    if is_source:
        spokes = [row.link(0, k) for k in range(1, last)]
        cycle = [row.link(last - 1, last), row.closing(0, last)]
    else:
        spokes = [row.link(k, last) for k in reversed(range(1, last))]
        cycle = [row.link(0, 1), row.closing(0, last)]
    return _unasked(row.problem([*spokes, *cycle], row.names if is_source else row.names[::-1]))


def mesh(rung: Rung) -> Case:
    """A cycle with many chords: for queues that overflow, and other code for large graphs."""
    row, random, last = Row(rung, rung.size), rung.random("chords"), rung.size - 1
    chords = {(k, random.between(k + 2, last)) for k in range(1, last - 1)}
    links = [*row.chain(), *(row.link(*pair) for pair in sorted(chords)), row.closing(0, last)]
    return _unasked(row.problem(random.shuffled(links), random.shuffled(row.names)))


def after_constraints(rung: Rung) -> Case:
    """A small hard case after many constraints, on few pairs if it may be."""
    core = _core(rung)
    count = max(0, rung.size - len(core.problem.constraints))
    if "single_pairs" in rung.limits.only:
        row = Row(rung, isqrt(2 * count) + 2)
        pairs = list(islice(combinations(range(len(row.names)), 2), count))
    else:
        row = Row(rung, 2)
        pairs = [(0, 1)] * count
    return _with_padding(core, row, rung, [row.link(*pair) for pair in pairs])


def crowded(rung: Rung) -> Case:
    """Many constraints on few things, of which the last decides."""
    is_repeating = rung.variant // 2 % 2 == 0 and "single_pairs" not in rung.limits.only
    row = Row(rung, 3 if is_repeating else isqrt(2 * rung.size) + 2)
    last = len(row.names) - 1
    others = [(p, q) for p, q in combinations(range(last), 2) if q > p + 1]
    pairs = [(0, 1)] * rung.size if is_repeating else others
    idle = [row.link(*pair) for pair in pairs[: max(0, rung.size - last - 1)]]
    return _unasked(row.problem([*idle, *row.chain(), row.closing(0, last)]))


def after_choices(rung: Rung) -> Case:
    """A small hard case after many free choices: for masks of labels and of decision levels."""
    core = _core(rung)
    # An origin would tie the choices to the core, and make them hard.
    core = core._replace(problem=replace(core.problem, origin=None))
    row = Row(rung, max(0, rung.size - core.sizes()["labels"]) // 2 + 1)
    return _with_padding(core, row, rung, [row.choice(0, k) for k in range(1, len(row.names))])


def forced_choices(rung: Rung) -> Case:
    """Many choices, each of whose first alternative fails at once: for a search that runs deep."""
    is_repeating = "single_pairs" not in rung.limits.only
    count = max(1, rung.size // 2)
    row = Row(rung, 4 if is_repeating else count + 3)
    firsts = [k % 2 if is_repeating else k for k in range(count)]
    choices = [row.choice(first, first + 2) for first in firsts]
    return _unasked(row.problem([*row.chain(), *choices, row.closing(0, len(row.names) - 1)]))


def many_alternatives(rung: Rung) -> Case:
    """One constraint with many ranges, or parts. All of them are left, or only the last."""
    slots = [Range(2 * k - rung.size, 2 * k - rung.size) for k in range(rung.size)]
    formula: Formula = Distance("a", "b", tuple(slots))
    is_labeled = "labeled" in rung.limits.asks or rung.limits.plain
    if rung.variant // 2 % 2 and "logic" in rung.limits.features and not is_labeled:
        parts = tuple(Distance("a", "b", (slot,)) for slot in slots)
        formula = AnyOf(parts) if rung.random("connective").chance(50) else OneOf(parts)
    formulas = [formula, Distance("b", "c", (Range(0, 0),))]
    # Without it, every two labels are an I-L-Set.
    shows_all = not {"network", "windows"}.isdisjoint(rung.limits.asks)
    shows_all |= "il_sets" in rung.limits.asks and rung.size <= _MOST_LABELS_IN_PAIRS
    if rung.variant % 2 or not shows_all:
        least = rung.size - 2 + rung.clashes
        formulas.append(Distance("a", "c", (Range(least, least + 1),)))
    return _unasked(Row(rung, "abc").problem(formulas))


def odd_total(rung: Rung) -> Case:
    """Even steps that must add up to an odd total: for a search that gives up after so many nodes.

    Without a clash, one alternative of the first step is odd. It is the last that is tried.
    """
    row, count = Row(rung, max(3, rung.size // 2 + 1)), max(2, rung.size // 2)
    steps = [(0, 2 if k or rung.clashes else 3) for k in range(count)]
    total = count | 1
    formulas = [Distance(row.names[0], row.names[-1], (Range(total, total),))]
    for (p, q), values in zip(pairwise(row.names), steps, strict=True):
        formulas.append(Distance(p, q, tuple(Range(value, value) for value in values)))
    return _unasked(row.problem(formulas))


def deep_contexts(rung: Rung) -> Case:
    """A long line of contexts. The first, the middle and the last each hold a part of one cycle."""
    names = [f"W{k + 1}" for k in range(rung.size)]
    contexts = tuple(map(Context, names, [ROOT, *names]))
    row = Row(rung, 3)
    homes = (names[0], names[len(names) // 2], names[-1])
    formulas = (*row.chain(), row.closing(0, 2))
    constraints = tuple(
        Constraint(f, context=home) for f, home in zip(formulas, homes, strict=True)
    )
    problem = replace(row.problem(()), contexts=contexts, constraints=constraints)
    return _unasked(problem, names[-1])


def wide_contexts(rung: Rung) -> Case:
    """Many siblings, of which all but the last have no solution; or only the last has none."""
    names = [f"W{k + 1}" for k in range(rung.size)]
    contexts = tuple(map(Context, names))
    row = Row(rung, 3)
    fits, fails = (row.closing(0, 2, clashes=clashes) for clashes in (False, True))
    homes = names[-1:] if "single_pairs" in rung.limits.only else names
    constraints = [*map(Constraint, row.chain())]
    for home in homes:
        is_dead = (home == names[-1]) == rung.clashes
        constraints.append(Constraint(fails if is_dead else fits, context=home))
    is_partition = rung.variant // 2 % 2 and not rung.limits.plain
    if is_partition:
        contexts = (Context(ROOT, complete=True), *contexts)
    problem = replace(row.problem(()), contexts=contexts, constraints=tuple(constraints))
    return _unasked(problem, ROOT if is_partition else names[-1])


def nested(rung: Rung) -> Case:
    """The statement that decides, inside many connectives that leave it as it is."""
    row = Row(rung, 3)
    formula = row.closing(0, 2)
    for level in range(rung.size // 2):
        formula = Not(Not(formula)) if level % 4 else AllOf((AnyOf((formula,)),))
    return _unasked(row.problem([*row.chain(), formula]))


def many_queries(rung: Rung) -> Case:
    """Queries that are true and false in no order."""
    row, random = Row(rung, 3), rung.random("queries")
    formulas = [row.closing(0, 2, clashes=clashes) for clashes in (False, True)]
    queries = (
        Query("must" if random.chance(30) else "can", random.pick(formulas))
        for _ in range(rung.size)
    )
    return Case(row.problem(row.chain()), Question((), queries=tuple(queries)))


def odd_names(rung: Rung) -> Case:
    """A ring whose names are easily taken for one another, or for something else."""
    return _ring_of(rung, _ODD_NAMES[rung.variant // 2 % len(_ODD_NAMES)])


def long_names(rung: Rung) -> Case:
    """A ring whose names differ only in their last character, or only in the middle."""
    half = "n" * (rung.size // 2)
    in_the_middle = rung.variant // 2 % 2
    return _ring_of(rung, [half + k + half if in_the_middle else 2 * half + k for k in "abc"])


def _ring_of(rung: Rung, names: Sequence[str]) -> Case:
    most = rung.limits.max_points
    if most is not None:
        names = names[: max(3, most // (2 if rung.of_intervals else 1))]
    row = Row(rung, names)
    # No two lie at the same time, nor any two pairs equally far apart.
    row.times = [k * (k + 1) // 2 % 23 if row.is_metric else 0 for k in range(len(names))]
    return _unasked(row.problem([*row.chain(), row.closing(0, len(names) - 1)]))


_WIDE_REQUESTS = (0, 256, 511, 639, 766, 1790)
"""Their distances are those at which a stamp of 7, 8 or 10 bits comes round again."""
_REPEAT_AFTER = (1, 2, 9, 17, 33, 65, 129, 257, 1025)


def nth_request(rung: Rung) -> Case:
    """One of a long series for the same process: for counters, stamps and caches that fill up.

    Most are new, with new names. Some repeat an earlier one, and a few use more things.
    """
    number = rung.variant
    if number % 7 == 6 and number not in _WIDE_REQUESTS:
        number = max(1, number - rung.random("repeat").pick(_REPEAT_AFTER))
    count = 6 if number == rung.variant and number in _WIDE_REQUESTS else 3
    # The wide ones, and any two that are a round number apart, mostly differ in their verdict.
    rung = replace(rung, variant=2 * number + number.bit_count() % 2)
    row = Row(rung, [f"n{number}x{k}" for k in range(count)])
    return _unasked(row.problem([*row.chain(), row.closing(0, count - 1)]))

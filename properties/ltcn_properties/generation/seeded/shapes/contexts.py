"""Trees of contexts, and networks whose answer depends on how the tree is handled."""

from itertools import combinations, pairwise

from ltcn_properties.generation.seeded.formulas import forbid
from ltcn_properties.generation.seeded.planting import RandomBuilder
from ltcn_ref.model import ROOT, Context, Distance, Formula, Range
from ltcn_ref.model.contexts import ContextTree

Window = tuple[int, int]
"""The least and the greatest distance from the first point, in steps of the case's scale."""


def add_tree(builder: RandomBuilder, size: int, complete_percent: int) -> ContextTree:
    """Declare up to `size` contexts, choose the one to ask about, and return their tree.

    The tree may be anything from one long line to a bush.
    """
    random, names = builder.random, [ROOT]
    if builder.limits.max_contexts is not None:
        size = min(size, builder.limits.max_contexts)
    if builder.plain:
        complete_percent = 0
    if random.chance(complete_percent):
        builder.contexts.append(Context(ROOT, complete=True))
    most_children, deepen_percent = random.pick((1, 2, 2, 3, 5)), random.pick((20, 50, 90))
    while len(names) <= size:
        parent = random.pick(names[-most_children:] if random.chance(deepen_percent) else names)
        count = random.pick((most_children, random.between(1, most_children)))
        for _ in range(min(count, size + 1 - len(names))):
            names.append(f"W{len(names)}")
            is_complete = random.chance(complete_percent)
            builder.contexts.append(Context(names[-1], parent, complete=is_complete))
    tree = ContextTree.of(tuple(builder.contexts))
    builder.asked_context = _context_to_ask(builder, tree)
    return tree


def _context_to_ask(builder: RandomBuilder, tree: ContextTree) -> str:
    """Return mostly a context that depends on its children, or else a deep one or a parent."""
    random, names = builder.random, list(tree.contexts)
    split = [name for name in names if _is_split(tree, name)]
    if split and random.chance(60):
        # The first is the highest, and has most of the tree beneath it.
        return split[0] if random.chance(65) else random.pick(split)
    if random.chance(35):
        return max(names, key=lambda name: len(tree.path(name)))
    parents = [name for name in names if tree.children[name] and name not in split]
    return random.pick(parents if parents and random.chance(70) else names)


def _add_larger_tree(builder: RandomBuilder) -> ContextTree:
    random = builder.random
    size = random.pick((3, 5, 7, 9, 12, 12, 18, 35)) if builder.large else random.between(2, 5)
    return add_tree(builder, size, random.pick((0, 50, 70, 70, 85, 100)))


def _is_split(tree: ContextTree, context: str) -> bool:
    """Return whether a context's solutions must also be those of one of its children."""
    return tree.contexts[context].complete and bool(tree.children[context])


def one_deciding_context(builder: RandomBuilder) -> None:
    """Fix every point, so that the verdict depends only on which contexts are taken into account.

    Each context then either holds in that one solution or contradicts it. They are arranged so
    that losing a constraint, inheriting a wrong one or skipping a child tends to turn the verdict.
    """
    random = builder.random
    tree = _add_larger_tree(builder)
    asked = builder.asked_context
    path = tree.path(asked)
    formulas = [(formula, random.pick((ROOT, *path))) for formula in _fixed_solution(builder)]
    if not formulas:
        return
    failing = _failing_contexts(builder, tree, asked)
    choice_percent = random.pick((0, 30, 100))
    builder.scenario_budget = 64 if builder.large else 4
    for context in random.shuffled(list(tree.contexts)):
        if context in failing or random.chance(50):
            width = builder.width(2) if random.chance(choice_percent) else 1
            miss_percent = 100 if context in failing else 0
            formulas.append((builder.statement(width, miss_percent), context))
    if random.chance(60):
        formulas = random.shuffled(formulas)
    for formula, context in formulas:
        builder.add(formula, context)


def _fixed_solution(builder: RandomBuilder) -> list[Formula]:
    """Add points or intervals, and return statements that leave only the planted solution."""
    count = 6 if builder.only("single_pairs") else builder.random.between(2, 3)
    if builder.only("relations"):
        pairs = combinations(builder.add_intervals(count), 2)
        return [builder.allen(1, pair, miss_percent=0) for pair in pairs]
    if "allen" in builder.features:
        builder.add_intervals(1)
        count -= 1
    builder.add_points(count)
    links = pairwise(builder.placements[0])
    return [builder.exactly(*pair, builder.planted(*pair)[0], is_missing=False) for pair in links]


def _failing_contexts(builder: RandomBuilder, tree: ContextTree, asked: str) -> set[str]:
    """Choose the contexts that contradict the solution, with no more reasons than are needed."""
    random, failing = builder.random, set[str]()

    def make_hold(context: str) -> None:
        """Let one child hold if the context needs one, and make the others fail."""
        children = tree.children[context]
        survivor = random.pick(children) if _is_split(tree, context) else None
        for child in children:
            if child == survivor:
                make_hold(child)
            else:
                make_fail(child)

    def make_fail(context: str) -> None:
        """Make it fail through all of its children if it can, or else by itself."""
        if _is_split(tree, context) and random.chance(80):
            for child in tree.children[context]:
                make_fail(child)
        else:
            failing.add(context)

    path = tree.path(asked)
    if not builder.misses(45):
        make_hold(asked)
        # The contexts that branch off the path must have no effect.
        failing.update(c for name in path[1:] for c in tree.children[name] if c not in path)
    elif _is_split(tree, asked) and random.chance(75):
        make_fail(asked)
    else:
        failing.add(random.pick(path))
    return failing


def narrowing_contexts(builder: RandomBuilder) -> None:
    """Let each context narrow its parent's window for one point, and then update some again.

    Siblings get windows that overlap, touch or lie apart, which shows faults in the union of a
    complete context. The later updates leave some contexts without a solution, or are rejected.
    """
    random, step = builder.random, builder.scale.step
    tree = _add_larger_tree(builder)
    asked = builder.asked_context
    first, *others = builder.add_points(random.pick((2, 3, 3, 4)) if builder.large else 3)
    builder.scenario_budget = 256 if builder.large else 8
    top = random.pick((4, 8, 16))
    windows = {ROOT: dict.fromkeys(others, (0, top))}

    def add_window(point: str, window: Window, context: str, choice_percent: int) -> None:
        ranges = _ranges_over(builder, window, choice_percent)
        builder.add(builder.either_way(first, point, ranges), context)

    # The root's labels can be used, and be ruled out, in every context.
    for point in others:
        add_window(point, (0, top), ROOT, 80)
    for context in list(tree.subtree(ROOT))[1:]:
        windows[context] = dict(windows[tree.contexts[context].parent])
        if "logic" in builder.features and builder.labels(context) and random.chance(20):
            builder.add(forbid(builder, context), context)
        elif random.chance(85):
            point = random.pick(others)
            windows[context][point] = _part_of(builder, windows[context][point])
            add_window(point, windows[context][point], context, 25)
    for _ in range(random.pick((0, 0, 1, 3, 6, 10)) if builder.large else random.between(0, 2)):
        context = random.pick(tree.path(asked) if random.chance(30) else list(tree.contexts))
        last = builder.constraints[-1]
        if isinstance(last.formula, Distance) and not last.labels and random.chance(35):
            # What one context accepts, another may have to reject.
            builder.add(last.formula, context)
        else:
            add_window(random.pick(others), _part_of(builder, (0, top)), context, 15)
    # Queries are made from the planted solutions, so these should lie in different contexts.
    for placement in builder.placements:
        chosen = windows[random.pick(list(tree.subtree(asked)))]
        placement[first] = 0
        placement.update({point: step * random.between(*chosen[point]) for point in others})


def _part_of(builder: RandomBuilder, window: Window) -> Window:
    """Return the lower part of a window, its upper part, or a part in between."""
    random, (low, high) = builder.random, window
    cut = (low + high) // 2 if random.chance(50) else random.between(low, high)
    return random.pick([(low, cut), (cut, high), (cut, random.between(cut, high))])


def _ranges_over(builder: RandomBuilder, window: Window, choice_percent: int) -> list[Range]:
    """Return the window as one range, or as two with a gap between them."""
    random, scale, (low, high) = builder.random, builder.scale, window
    parts = [window]
    if high > low and random.chance(choice_percent) and builder.width(2) == 2:
        cut = random.between(low, high - 1)
        parts = [(low, cut), (cut + 1, high)]
    ranges = []
    for lower, upper in parts:
        opens = (upper > lower and scale.is_open(35), upper > lower and scale.is_open(35))
        ranges.append(scale.span(scale.step * lower, scale.step * upper, opens))
    return ranges

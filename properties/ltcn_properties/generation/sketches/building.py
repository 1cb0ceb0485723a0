"""Turning a sketch into a case. The same sketch always gives the same case."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from hypothesis import strategies as st

from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case, is_plain
from ltcn_properties.generation.builder import ProblemBuilder
from ltcn_properties.generation.fitting import must_be_plain
from ltcn_properties.generation.histories import HistoryWriter, asks_in_a_history
from ltcn_properties.generation.names import oddly_named
from ltcn_properties.generation.random_source import RandomSource
from ltcn_properties.generation.sketches import parts
from ltcn_properties.generation.sketches.drawing import sketches
from ltcn_properties.generation.sketches.formulas import FormulaMaker, nth, two_of
from ltcn_ref.model import (
    ROOT,
    Add,
    Ask,
    Context,
    Number,
    Pop,
    Problem,
    Push,
    Query,
    Question,
    Retract,
    Step,
)
from ltcn_ref.model.questions import Pair

_SCENARIOS_OF_A_QUERY = 6


def drawn_cases(
    limits: Capabilities, *, large: bool, asked: bool, always: Collection[str] = ()
) -> st.SearchStrategy[Case]:
    """Return a strategy for cases. `sketches` explains the arguments."""
    drawn = sketches(limits, large=large, asked=asked, always=always)
    found = drawn.map(lambda sketch: _built(sketch, limits))
    # A built case keeps to the restrictions, except in rare clashes between several of them.
    if limits.only or limits.max_contexts is not None:
        return found.filter(limits.allows)
    return found


def _built(sketch: parts.Sketch, limits: Capabilities) -> Case:
    settings, asked = sketch.settings, sketch.question
    # A plain problem has no Allen relations, so a sketch with intervals is plain only if required.
    plain = must_be_plain(limits) or (settings.is_plain and "allen" not in settings.features)
    builder = ProblemBuilder(limits, integer=settings.is_integer, plain=plain)
    builder.placements = [{} for _ in range(settings.solutions)]
    _declare(builder, sketch)
    contexts = [ROOT, *(one.name for one in builder.contexts if one.name != ROOT)]
    maker = FormulaMaker(builder, settings)
    maker.assert_links(sketch.points, contexts)
    maker.assert_all(sketch.constraints, contexts)
    context = nth(contexts, sketch.asked_context)
    builder.finish(context)
    problem = builder.problem()

    asks = [a for a in limits.asks if a != "history" and (a != "labeled" or is_plain(problem))]
    is_history = asked.is_history or not asks
    if is_history:
        asks = asks_in_a_history(asks)
    queries = []
    for is_must, statement in asked.queries:
        if formula := maker.query(statement, context, _SCENARIOS_OF_A_QUERY):
            queries.append(Query("must" if is_must else "can", formula))
    case = Case(problem, Question(tuple(asks), context=context, queries=tuple(queries)))
    if settings.odd_names:
        case = oddly_named(case, RandomSource(str(settings.odd_names)))
    question = replace(case.question, pairs=_pairs(asked.pairs, case) or None)
    if is_history:
        steps = _steps(asked.moves, case.problem, asks, limits)
        question = replace(question, asks=("history",), history=steps)
    return Case(case.problem, question)


def _declare(builder: ProblemBuilder, sketch: parts.Sketch) -> None:
    """Add the points, intervals and contexts to the builder."""
    settings = sketch.settings

    def times(place: parts.Place) -> list[Number]:
        planted = place.steps[: settings.solutions]
        return [settings.offset * place.offsets + step * steps for steps in planted]

    # In integer time the planted solutions must be whole numbers.
    step = 1 if settings.is_integer and settings.step < 1 else settings.step
    for interval in sketch.intervals:
        starts = zip(times(interval.start), interval.lengths, strict=False)
        builder.add_interval([(start, start + step * length) for start, length in starts])
    for point in sketch.points:
        builder.add_point(times(point.place))
    if "origin" in settings.features and builder.points:
        builder.origin = min(builder.points, key=builder.placements[0].__getitem__)
    if "contexts" in settings.features:
        upward = [ROOT]
        if sketch.is_root_complete and not builder.plain:
            builder.contexts.append(Context(ROOT, complete=True))
        for number, branch in enumerate(sketch.contexts, start=1):
            ancestors = upward[min(branch.generations_up, len(upward) - 1) :]
            upward = [f"W{number}", *ancestors]
            is_complete = branch.is_complete and not builder.plain
            builder.contexts.append(Context(upward[0], upward[1], complete=is_complete))


def _pairs(drawn: Sequence[tuple[int, int]], case: Case) -> tuple[Pair, ...]:
    """Return the pairs of points or intervals that the question names, each once."""
    problem, asks = case.problem, case.question.asks
    kinds = []
    if "network" in asks or "labeled" in asks:
        kinds.append(problem.all_points)
    if "relations" in asks:
        kinds.append(problem.intervals)
    pairs = (two_of(names, *numbers) for numbers in drawn for names in kinds if len(names) > 1)
    return tuple({frozenset(pair): pair for pair in pairs}.values())


def _steps(
    moves: Sequence[parts.Move], problem: Problem, asks: Sequence[str], limits: Capabilities
) -> tuple[Step, ...]:
    """Return a history of the valid moves. It ends by undoing each push, with a question after."""
    writer = HistoryWriter(problem, limits)
    questions = [Ask(tuple(asks)), *(Ask((ask,)) for ask in asks)]
    for kind, which in moves:
        if kind == "add" and writer.can_add():
            writer.write(Add(nth(writer.can_add(), which)))
        elif kind == "retract" and writer.can_retract():
            writer.write(Retract(nth(writer.can_retract(), which)))
        elif kind == "ask":
            writer.write(nth(questions, which))
        elif kind in ("push", "pop"):
            writer.write(Push() if kind == "push" else Pop())
    if not writer.steps or not isinstance(writer.steps[-1], Ask):
        writer.write(questions[0])
    while writer.depth:
        writer.write(Pop(), questions[0])
    return tuple(writer.steps)

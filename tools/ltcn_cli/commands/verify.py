"""`ltcn verify`."""

from collections.abc import Generator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from textwrap import indent
from typing import TYPE_CHECKING, Annotated, NamedTuple

import typer

from ltcn_cli import options
from ltcn_cli.reading import Reading, reads_files
from ltcn_cli.terminal import FAILED, HELD, INTERRUPTED, UNDECIDED, note, progress, say, table
from ltcn_ref.formats.entry import Entry
from ltcn_ref.model import ALL_ASKS, InputError, Question
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_tools.engines import choices, engine_named

if TYPE_CHECKING:
    from ltcn_properties.cases import Case
    from ltcn_properties.laws.subjects import Subject
    from ltcn_properties.laws.tally import Failure, Tally, Trouble
    from ltcn_properties.laws.verification import Verification

DEFAULT_EXAMPLES = 400
_CASES_WORTH_A_PROCESS = 25
"""Starting a process costs about as much as a few cases do."""
# Past these, trying every law on the closure takes minutes for one problem.
_CLOSURE_CHOICES = 10
_CLOSURE_POINTS = 16


class _Results(NamedTuple):
    tally: "Tally"
    failures: "list[Failure]"
    lost: str | None
    """Why the run could not go on, if it could not."""
    is_interrupted: bool


@reads_files
def verify(
    reading: Reading,
    files: Annotated[
        list[str] | None, typer.Argument(metavar="[FILE]...", help="Use these, and generate none.")
    ] = None,
    engine: options.Engine = "auto",
    examples: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help=f"Cases to generate.  [default: {DEFAULT_EXAMPLES}]"),
    ] = None,
    seed: options.Seed = 0,
    jobs: Annotated[
        int | None, typer.Option(metavar="J", min=1, help="Processes.  [default: one a core]")
    ] = None,
    time: options.Time = None,
    scheduler: options.Scheduler = None,
    law: Annotated[str | None, typer.Option(metavar="A,B", help="Only these laws.")] = None,
    ask: Annotated[
        list[str] | None, typer.Option(metavar="A,B", help="Only these questions.")
    ] = None,
    budget: options.Budget = options.DEFAULT_BUDGET,
    failures: Annotated[
        Path, typer.Option(metavar="FOLDER", help="Where failing networks are saved.")
    ] = Path(".ltcn/failures"),
    hypothesis: Annotated[
        bool,
        typer.Option(
            "--hypothesis",
            help="Let Hypothesis draw each law's own cases; --examples is then for each law.",
        ),
    ] = False,
    list_laws: Annotated[bool, typer.Option("--list", help="State the laws, and stop.")] = False,
) -> int:
    """Check an engine against z3 and by every law, on generated networks or on files.

    With the engine auto, each generated network goes to the closure and to one of the faster
    methods. A file goes to the closure, or if it is too large for that, to the search.
    """
    from ltcn_properties.catalogue import LAWS
    from ltcn_properties.laws.hypothesis_runs import drawn_for_each_law
    from ltcn_properties.laws.subjects import narrowed
    from ltcn_properties.laws.tally import counts_of, what_was_compared
    from ltcn_properties.laws.verification import Verification
    from ltcn_properties.running.campaign import Plan

    if list_laws:
        table(("law", "statement"), [(one.name, one.statement) for one in LAWS.values()])
        return HELD
    laws = options.listed(law) if law else tuple(LAWS)
    for name in laws:
        if name not in LAWS:
            hint = near_miss(name, LAWS) or "; see --list"
            raise InputError(f"{quoted(name)} is not a law{hint}")
    asks = options.asks(ask) if ask else ALL_ASKS
    cases: list[Case] = []
    for file in files or ():
        entries = reading.entries(file, budget)
        with options.errors_in(file):
            cases += [case for entry in entries for case in _cases_of(entry)]
    subjects = narrowed(_subjects(engine, cases), asks)
    if not subjects:
        raise InputError(f"the engine {quoted(engine)} is not checked on {', '.join(asks)}")
    verification = Verification(subjects, laws, budget or None)

    is_drawn = hypothesis and not files
    count = DEFAULT_EXAMPLES if examples is None and time is None and not is_drawn else examples
    if jobs is None:
        jobs = options.cores()
        if count is not None and not is_drawn:
            jobs = max(1, min(jobs, count // _CASES_WORTH_A_PROCESS))
    plan = Plan(examples=count, seed=seed, jobs=jobs, seconds=time, scheduler=scheduler)
    if files:
        results = _run(verification, verification.given(cases, plan), len(cases))
    elif is_drawn:
        results = _run(verification, drawn_for_each_law(verification, plan), None)
    else:
        results = _run(verification, verification.generated(plan), count)

    _print_counts(verification, results.tally)
    for failure in results.failures:
        _print_failure(failure, failures)
    for _, trouble in sorted(results.tally.troubles.items()):
        _print_trouble(trouble, failures)
    for name, wrong in results.tally.wrong_values.items():
        verdict = "does not hold" if results.tally.failed[name] else "is undecided"
        say(f"\n{name} {verdict}", "bold red")
        say(indent(f"{LAWS[name].statement}\n{wrong}", "  "))
    if is_drawn:
        say("\n".join(["", *what_was_compared(counts_of(results.tally))]))
    status = _conclude(results, None if files else seed)
    return INTERRUPTED if results.is_interrupted else status


def _cases_of(entry: Entry) -> "list[Case]":
    """A file's problem in the context that the file asks about, or else in each of them."""
    from ltcn_properties.cases import Case

    problem = entry.problem
    if entry.question is None:
        return [Case(problem, Question((), context=name)) for name in problem.tree.contexts]
    replace(entry.question, asks=()).check(problem)
    return [Case(problem, entry.question)]


def _subjects(engine: str, files_cases: "list[Case]") -> "list[Subject]":
    from ltcn_properties.laws.subjects import (
        EVERYTHING,
        EXACT_ENGINES,
        PRINTED,
        WITHOUT_LABELS,
        Subject,
    )

    ours = [*EXACT_ENGINES, Subject("witnesses", engine_named("witnesses"), WITHOUT_LABELS)]
    if engine == "auto":
        if not files_cases:
            return ours
        is_large = any(
            choices(problem) > _CLOSURE_CHOICES or len(problem.all_points) > _CLOSURE_POINTS
            for problem, _ in files_cases
        )
        engine = "search" if is_large else "closure"
    known = {subject.name: subject for subject in (*ours, PRINTED)}
    return [known.get(engine) or Subject(engine, engine_named(engine), EVERYTHING)]


def _run(
    verification: "Verification", tallies: "Generator[Tally, None, None]", total: int | None
) -> _Results:
    """Gather the tallies and shrink the failures. However the run ends, what was found is kept."""
    from ltcn_properties.laws.tally import Tally, in_order, reason_for
    from ltcn_properties.running.campaign import Ending, add_up

    tally = Tally()
    with progress() as show, options.stopping_like_ctrl_c():
        try:
            ending = add_up(
                tally, tallies, lambda _: show("verifying", tally.cases + tally.values, total)
            )
        except InputError:
            raise
        except Exception as error:
            ending = Ending(loss=reason_for(error))
        failures, lost = tally.failures.values(), ending.loss or None
        with suppress(KeyboardInterrupt):
            if not ending.is_interrupted:
                show("shrinking", 0, None)
                return _Results(tally, verification.shrunk(failures), lost, False)
        return _Results(tally, in_order(failures), lost, True)


def _print_counts(verification: "Verification", tally: "Tally") -> None:
    from ltcn_properties.laws.tally import SHOWN_KINDS

    subjects = verification.subjects
    names = [subject.name for subject in subjects]
    rows, by_engine = [], []
    for law in verification.laws_for(subjects[0]):
        held = [tally.completed[law.name, name] for name in names]
        kinds = (tally.completed_kinds[law.name][kind] for kind in SHOWN_KINDS)
        numbers = (held[0], tally.failed[law.name], tally.undecided[law.name], *kinds)
        rows.append((law.name, *(f"{number:,}" for number in numbers)))
        if not law.on_reference:
            by_engine.append((law.name, *(f"{number:,}" for number in held[1:])))
    title = f"The engine {names[0]}: the cases on which each law held, and their kinds"
    table(("law", "held", "failed", "undecided", *SHOWN_KINDS.values()), rows, title)
    if len(names) > 1 and by_engine:
        table(("law", *names[1:]), by_engine, "The faster methods: the cases on which it held")
    commonest = sorted(tally.kinds.items(), key=lambda item: (-item[1], item[0]))
    table(("kind", "cases"), [(SHOWN_KINDS.get(kind, kind), f"{n:,}") for kind, n in commonest])


def _print_failure(failure: "Failure", folder: Path) -> None:
    heading = f"{failure.law} does not hold {failure.setting}"
    if failure.subject != "printed":
        heading += f", on the engine {failure.subject}"
    elif failure.violation.is_exempt and not failure.case.features() & {"logic", "contexts"}:
        heading += ", for a label that leaves the network, as section 4.1.1 allows"
    elif failure.theorem == 5:
        # The theorem assumes a minimal network, and it is Theorem 7 that fails to keep one.
        heading += ", so with Theorem 7, the guarantee of Theorem 5 fails"
    elif failure.theorem:
        heading += f", so Theorem {failure.theorem} fails"
    _print_case(heading, failure, failure.message, folder)


def _print_trouble(trouble: "Trouble", folder: Path) -> None:
    heading = f"{trouble.law} is undecided, by a fault in ltcn-ref itself; please report it"
    _print_case(heading, trouble, trouble.traceback.rstrip(), folder)


def _print_case(heading: str, found: "Failure | Trouble", detail: str, folder: Path) -> None:
    from ltcn_properties.cases.saved import save

    say(f"\n{heading}", "bold red")
    say("\n".join(f"  {line}" for line in f"{found.case}\n{detail}".split("\n")))
    notes = {"law": found.law, "engine": found.subject, "summary": detail}
    try:
        say(f"  saved as {save(folder, found.case, notes)}")
    except InputError as error:
        note(f"ltcn: the case was not saved: {error}")


def _conclude(results: _Results, seed: int | None) -> int:
    tally = results.tally
    cases = f"{tally.cases + tally.values:,} cases" + ("" if seed is None else f" (seed {seed})")
    held, undecided = tally.completed.total(), tally.undecided.total()
    say()
    for reason, count in sorted(tally.reasons.items()):
        say(f"{count:,} checks are undecided: {reason}")
    if tally.reasons.keys() - tally.troubles.keys():
        note("ltcn: allow more time with --budget, or check less, as with --ask consistent")
    if results.lost:
        say(f"The run ended early: {results.lost}")
    if tally.cases and not (held or undecided or tally.failed):
        say("No law applied: the engine declined the cases, or the laws are about other ones.")
    if tally.failed:
        say(f"FAILED: {len(tally.failed)} laws do not hold, on {cases}", "bold red")
        return FAILED
    if undecided or results.lost or results.is_interrupted or not held:
        say(f"UNDECIDED: {held:,} checks held and {undecided:,} did not finish, on {cases}", "bold")
        return UNDECIDED
    say(f"PASSED: no disagreement in {held:,} checks of a law, on {cases}", "bold green")
    return HELD

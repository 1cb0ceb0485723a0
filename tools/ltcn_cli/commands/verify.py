"""`ltcn verify`: trying the laws on our own engines."""

from collections.abc import Callable, Generator, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from textwrap import indent
from typing import TYPE_CHECKING, Annotated

import typer

from ltcn_cli import options
from ltcn_cli.reading import Reading, reads_files
from ltcn_cli.terminal import FAILED, HELD, INTERRUPTED, UNDECIDED, note, progress, say, table
from ltcn_ref.formats.entry import Entry
from ltcn_ref.model import ALL_ASKS, InputError, Question, Undecided, effort
from ltcn_ref.model.digits import counted
from ltcn_ref.model.errors import near_miss, quoted
from ltcn_ref.protocol import answer_from_json
from ltcn_tools.engines import choices, engine_named

if TYPE_CHECKING:
    from ltcn_properties.cases import Case
    from ltcn_properties.running.campaign import Ending
    from ltcn_properties.subjects.engines import Subject
    from ltcn_properties.verifying.tally import Finding, Tally

_STORED_REPLY = "stored-reply"
_CASES_WORTH_A_PROCESS = 25
"""Starting a process costs about as much as a few cases do."""
# Past these, trying every law on the closure takes minutes for one problem.
_CLOSURE_CHOICES = 10
_CLOSURE_POINTS = 16


@reads_files
def verify(
    reading: Reading,
    files: Annotated[
        list[str] | None, typer.Argument(metavar="[FILE]...", help="Use these, and generate none.")
    ] = None,
    engine: options.Engine = "auto",
    examples: Annotated[
        int | None,
        typer.Option(metavar="N", min=0, help="Cases to generate for each law."),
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
        bool, typer.Option("--hypothesis", help="Let Hypothesis draw the cases.")
    ] = False,
    full_table: Annotated[
        bool, typer.Option("--table", help="Show the counts of every law and engine.")
    ] = False,
    list_laws: Annotated[bool, typer.Option("--list", help="State the laws, and stop.")] = False,
) -> int:
    """Check an engine against z3 and by every law, on generated networks or on files.

    With the engine auto, the generated networks go to the closure and to the faster methods. A
    file goes to the closure, or if it is too large for that, to the search. A request that is
    stored with a reply must have that reply.
    """
    from ltcn_properties.catalogue import LAWS
    from ltcn_properties.running.campaign import Plan, run_shards
    from ltcn_properties.subjects.engines import narrowed
    from ltcn_properties.verifying.loop import Loop
    from ltcn_properties.verifying.shards import Shard, generated_shards, given_shards
    from ltcn_properties.verifying.summary import record_of, summary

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
    with_replies: list[tuple[str, Entry]] = []
    for file in files or ():
        entries = reading.entries(file, budget)
        with options.errors_in(file):
            cases += [case for entry in entries for case in _cases_of(entry)]
        with_replies += [(file, entry) for entry in entries if entry.reply is not None]
    subjects = narrowed(_subjects(engine, cases), asks)
    if not subjects:
        raise InputError(f"the engine {quoted(engine)} is not checked on {', '.join(asks)}")

    if jobs is None:
        jobs = options.cores()
        if examples is not None and not hypothesis and not files:
            jobs = min(jobs, examples // _CASES_WORTH_A_PROCESS)
    if files:
        jobs = min(jobs, len(cases))
    plan = Plan(examples=examples, seed=seed, jobs=max(1, jobs), seconds=time, scheduler=scheduler)
    shards: Iterable[Shard]
    if files:
        shards = given_shards(laws, subjects, cases)
    else:
        shards = generated_shards(laws, subjects, plan, by_hypothesis=hypothesis)

    tally = _judge_stored_replies(with_replies, budget or None)
    loop = Loop(seconds=budget or None, measures_hardness=not files)
    tallies = run_shards(loop.run_shard, shards, plan)
    findings, ending = _gather(tally, tallies, partial(loop.shrunk, subjects=subjects))

    if full_table:
        _print_table(laws, subjects, tally)
    for finding in findings:
        if not finding.is_at_a_limit:
            _print_finding(finding, failures)
    if described := summary({name: record_of(name, tally) for name in laws}, by_claim=not files):
        say(f"\n{described}")
    status = _conclude(tally, ending, None if files else seed)
    return INTERRUPTED if ending.is_interrupted else status


def _cases_of(entry: Entry) -> "list[Case]":
    """Return a file's problem in the context that the file asks about, or else in each one."""
    from ltcn_properties.cases import Case

    problem = entry.problem
    if entry.question is None:
        return [Case(problem, Question((), context=name)) for name in problem.tree.contexts]
    replace(entry.question, asks=()).check(problem)
    return [Case(problem, entry.question)]


def _subjects(engine: str, files_cases: "list[Case]") -> "list[Subject]":
    """Return the engines to check: the named one, or what `auto` stands for."""
    from ltcn_properties.subjects.engines import (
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


def _judge_stored_replies(entries: list[tuple[str, Entry]], seconds: float | None) -> "Tally":
    """Have z3 judge each reply that a file stores with its request, and print the wrong ones."""
    from ltcn_oracle import judge
    from ltcn_properties.cases import Case
    from ltcn_properties.verifying.tally import Tally

    tally = Tally()
    for file, entry in entries:
        assert entry.question is not None, "only a request has a reply"
        case = Case(entry.problem, entry.question)
        where = f"{file}, {quoted(entry.name)}" if entry.name else file
        try:
            with options.errors_in(file), effort.budget(seconds):
                if not isinstance(entry.reply, dict):
                    raise InputError("a stored reply must be an object")
                faults = judge(*case, answer_from_json(entry.reply, entry.question.asks))
        except Undecided as error:
            tally.undecided[_STORED_REPLY] += 1
            tally.reasons[str(error)] += 1
            continue
        if faults:
            tally.failed[_STORED_REPLY] += 1
            say(f"\n{_STORED_REPLY} does not hold: the reply in {where} is wrong", "bold red")
            say(indent("\n".join([str(case), *map(str, faults)]), "  "))
        else:
            tally.held[_STORED_REPLY, "z3"] += 1
    return tally


def _gather(
    tally: "Tally", parts: "Generator[Tally, None, None]", shrunk: "Callable[[Finding], Finding]"
) -> "tuple[list[Finding], Ending]":
    """Add the parts to the tally. Return its findings, shrunk, and how the run ended."""
    from ltcn_properties.claims import reason_for
    from ltcn_properties.running.campaign import Ending, add_up
    from ltcn_properties.verifying.tally import in_order

    with progress() as show:
        try:
            ending = add_up(tally, parts, lambda _: show("verifying", tally.cases, None))
        except InputError:
            raise
        except Exception as error:
            ending = Ending(loss=reason_for(error))
        findings = in_order(tally.findings.values())
        try:
            for index, finding in enumerate(findings):
                if not ending.is_interrupted:
                    show("shrinking", index, len(findings))
                    findings[index] = shrunk(finding)
        except KeyboardInterrupt:
            ending = ending._replace(is_interrupted=True)
    return in_order(findings), ending


def _print_table(laws: Sequence[str], subjects: "list[Subject]", tally: "Tally") -> None:
    from ltcn_properties.verifying.summary import kinds_met, record_of

    names = [subject.name for subject in subjects]
    rows = []
    for law in laws:
        numbers = [tally.held[law, name] for name in names]
        numbers += [tally.failed[law], tally.undecided[law]]
        rows.append((law, *(f"{number:,}" for number in numbers)))
    title = "The cases on which each law held of each engine, and the checks that did not hold"
    table(("law", *names, "failed", "undecided"), rows, title)
    kinds = [(law, kinds_met(record_of(law, tally))) for law in laws if tally.networks[law]]
    table(("law", "networks"), kinds, f"The kinds of network on which it held of {names[0]}")


def _print_finding(finding: "Finding", folder: Path) -> None:
    from ltcn_properties.cases import Case
    from ltcn_properties.cases.saved import save
    from ltcn_properties.catalogue import LAWS

    say(f"\n{_heading(finding)}", "bold red")
    if not isinstance(finding.case, Case):
        say(indent(f"{LAWS[finding.law].statement}\n{finding}", "  "))
        return
    say(indent(str(finding), "  "))
    notes = {"law": finding.law, "engine": finding.subject, "summary": finding.message}
    try:
        say(f"  saved as {save(folder, finding.case, notes)}")
    except InputError as error:
        note(f"ltcn: the case was not saved: {error}")


def _heading(finding: "Finding") -> str:
    from ltcn_properties.cases import Case

    if finding.violation is None:
        return f"{finding.law} is undecided, by a fault in ltcn-ref itself; please report it"
    heading = f"{finding.law} does not hold"
    if not isinstance(finding.case, Case):
        return heading
    if finding.features:
        heading += f" with {' and '.join(sorted(finding.features))}"
    else:
        heading += " without logic or contexts"
    if finding.subject != "printed":
        return f"{heading}, on the engine {finding.subject}"
    if finding.is_exempt and not finding.features:
        return f"{heading}, for a label that leaves the network, as section 4.1.1 allows"
    if finding.theorem == 5:
        # The theorem assumes a minimal network, and it is Theorem 7 that fails to keep one.
        return f"{heading}, so with Theorem 7, the guarantee of Theorem 5 fails"
    if finding.theorem:
        return f"{heading}, so Theorem {finding.theorem} fails"
    return heading


def _conclude(tally: "Tally", ending: "Ending", seed: int | None) -> int:
    """Print the last lines, and return the exit status."""
    cases = counted(tally.cases, "case") + ("" if seed is None else f" (seed {seed})")
    held, undecided = tally.held.total(), tally.undecided.total()
    say()
    for reason, count in sorted(tally.reasons.items()):
        say(f"{count:,} checks are undecided: {reason}")
    if any(finding.is_at_a_limit for finding in tally.findings.values()):
        note("ltcn: allow more time with --budget, or check less, as with --ask consistent")
    if ending.loss:
        say(f"The run ended early: {ending.loss}")
    if tally.cases and not (held or undecided or tally.failed):
        say("No law applied: the engine declined the cases, or the laws are about other ones.")
    if tally.failed:
        laws = counted(len(tally.failed), "law")
        say(f"FAILED: a disagreement in {laws}, on {cases}", "bold red")
        return FAILED
    if undecided or ending.loss or ending.is_interrupted or not held:
        say(f"UNDECIDED: {held:,} checks held and {undecided:,} did not finish, on {cases}", "bold")
        return UNDECIDED
    say(f"PASSED: no disagreement in {held:,} checks of a law, on {cases}", "bold green")
    return HELD

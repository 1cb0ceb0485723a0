"""`ltcn verify`."""

import os
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ltcn_cli import options
from ltcn_cli.engines import choices, engine_named
from ltcn_cli.terminal import FAILED, HELD, INTERRUPTED, UNDECIDED, note, progress, say, table
from ltcn_ref.formats.files import read_entries
from ltcn_ref.model import ASKS, InputError, Question
from ltcn_ref.model.errors import near_miss, quoted

if TYPE_CHECKING:
    from ltcn_properties.cases import Case
    from ltcn_properties.laws.base import Subject
    from ltcn_properties.verification import Failure, Tally, Verification

DEFAULT_EXAMPLES = 400
_SHOWN_KINDS = {
    "allen": "intervals",
    "logic": "logic",
    "contexts": "contexts",
    "integer": "integer",
    "inconsistent": "inconsistent",
}


def verify(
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
    ask: Annotated[list[str] | None, typer.Option(metavar="A,B", help="Only these asks.")] = None,
    budget: options.Budget = options.DEFAULT_BUDGET,
    failures: Annotated[
        Path, typer.Option(metavar="FOLDER", help="Where failing networks are saved.")
    ] = Path(".ltcn/failures"),
    list_laws: Annotated[bool, typer.Option("--list", help="State the laws, and stop.")] = False,
) -> int:
    """Check an engine against z3 and by every law, on generated networks or on files.

    The engine auto is the closure, or for a file that is too large for that, the search.
    """
    from tempfile import TemporaryDirectory

    with TemporaryDirectory() as scratch:
        # Hypothesis would otherwise leave a folder in the user's.
        os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", scratch)
        from ltcn_properties.campaign import Plan
        from ltcn_properties.laws import LAWS
        from ltcn_properties.verification import SHARD, Tally, Verification

        if list_laws:
            table(("law", "statement"), [(one.name, one.statement) for one in LAWS.values()])
            return HELD
        laws = options.listed(law) if law else tuple(LAWS)
        for name in set(laws) - set(LAWS):
            raise InputError(
                f"{quoted(name)} is not a law{near_miss(name, LAWS) or '; see --list'}"
            )
        asks = options.asks(ask) if ask else ASKS
        cases = [case for file in files or () for case in _cases_in(file)]
        verification = Verification([_subject(engine, asks, cases)], laws, budget or None)
        count = DEFAULT_EXAMPLES if examples is None and time is None else examples
        most = options.cores() if count is None else min(options.cores(), count // SHARD or 1)
        plan = Plan(examples=count, seed=seed, jobs=jobs or most, seconds=time, scheduler=scheduler)

        tally, is_interrupted = Tally(), False
        with progress() as show, options.stopping_like_ctrl_c():
            tallies = verification.given(cases, plan) if files else verification.generated(plan)
            try:
                with closing(tallies):
                    for more in tallies:
                        tally.add(more)
                        show("verifying", tally.cases, len(cases) if files else count)
                show("shrinking", 0, None)
                found = verification.shrunk(tally.failures.values())
            except KeyboardInterrupt:
                found, is_interrupted = list(tally.failures.values()), True
    _print_counts(verification, tally)
    for failure in found:
        _print_failure(failure, failures)
    status = _conclude(tally, is_interrupted, seed if not files else None)
    return INTERRUPTED if is_interrupted else status


def _cases_in(file: str) -> "list[Case]":
    """Each problem in each of its contexts, or in the one that the file asks about."""
    from ltcn_properties.cases import Case, is_plain

    cases = []
    for problem, _, stated in read_entries(file):
        asks = tuple(ask for ask in ASKS if ask != "labeled" or is_plain(problem))
        questions = [stated] if stated else [Question((), context=c) for c in problem.tree.contexts]
        for question in questions:
            try:
                question.check(problem)
            except InputError as error:
                raise error.at(file=file) from None
            kept = (ask for ask in asks if ask != "queries" or question.queries)
            cases.append(Case(problem, replace(question, asks=tuple(kept))))
    return cases


def _subject(engine: str, asks: tuple[str, ...], cases: "list[Case]") -> "Subject":
    from ltcn_properties.capabilities import Capabilities
    from ltcn_properties.laws.base import Subject

    if engine == "auto":
        is_large = any(choices(p) > 10 or len(p.all_points) > 16 for p, _ in cases)
        engine = "search" if is_large else "closure"
    limits = Capabilities()
    if engine == "printed":
        from ltcn_examples.printed import CAPABILITIES

        limits = Capabilities(asks=CAPABILITIES.asks, features=CAPABILITIES.features, plain=True)
    limits = replace(limits, asks=set(limits.asks) & set(asks))
    return Subject(engine, engine_named(engine), limits, is_reference=engine == "closure")


def _print_counts(verification: "Verification", tally: "Tally") -> None:
    (subject,) = verification.subjects
    rows = []
    for law in verification.laws_for(subject):
        kinds = tally.completed_kinds[law.name]
        counts = (tally.completed[law.name, subject.name], tally.failed[law.name])
        numbers = (*counts, tally.undecided[law.name], *(kinds[kind] for kind in _SHOWN_KINDS))
        rows.append((law.name, *(f"{number:,}" for number in numbers)))
    title = f"The engine {subject.name}: the cases on which each law held, and their kinds"
    table(("law", "held", "failed", "undecided", *_SHOWN_KINDS.values()), rows, title)
    kinds_seen = [(_SHOWN_KINDS.get(k, k), f"{n:,}") for k, n in tally.kinds.most_common()]
    table(("kind", "cases"), kinds_seen)


def _print_failure(failure: "Failure", folder: Path) -> None:
    from ltcn_properties.harness.saved import save

    refutes = failure.subject == "printed" and failure.theorem
    theorem = f", so Theorem {failure.theorem} fails" if refutes else ""
    say(f"\n{failure.law} does not hold {failure.setting}{theorem}", "bold red")
    say("\n".join(f"  {line}" for line in str(failure).split("\n")))
    notes = {"law": failure.law, "engine": failure.subject, "summary": failure.message}
    say(f"  saved as {save(folder, failure.case, notes)}")


def _conclude(tally: "Tally", cut: bool, seed: int | None) -> int:
    cases = f"{tally.cases:,} cases" + ("" if seed is None else f" (seed {seed})")
    held, undecided = tally.completed.total(), tally.undecided.total()
    if tally.failed:
        say(f"\nFAILED: {len(tally.failed)} laws do not hold, on {cases}", "bold red")
        return FAILED
    if undecided or cut or not held:
        say(
            f"\nUNDECIDED: {held:,} checks held and {undecided:,} did not finish, on {cases}",
            "bold",
        )
        if undecided:
            note("ltcn: allow more time with --budget, or check less, as with --ask consistent")
        return UNDECIDED
    say(f"\nPASSED: no disagreement in {held:,} checks of a law, on {cases}", "bold green")
    return HELD

"""`ltcn check`: reads the options, runs the check, and prints and writes its report."""

import json
from pathlib import Path
from typing import Annotated

import typer

from ltcn_cli import options
from ltcn_cli.terminal import FAILED, HELD, INTERRUPTED, progress, say, table
from ltcn_ref.model import ALL_ASKS, InputError
from ltcn_ref.output import write_whole


def check(
    command: Annotated[
        list[str], typer.Argument(metavar="-- COMMAND...", help="The adapter, and its arguments.")
    ],
    examples: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Cases to generate.  [default: 1200]")
    ] = None,
    seed: options.Seed = 0,
    jobs: Annotated[int, typer.Option(metavar="J", min=1, help="Adapters to run at once.")] = 1,
    time: options.Time = None,
    scheduler: options.Scheduler = None,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", min=0.001, max=1e6, help="The time for one reply.")
    ] = 10,
    cases: Annotated[
        Path,
        typer.Option(metavar="FOLDER", help="Where failures are saved, to run first next time."),
    ] = Path(".ltcn/cases"),
    known: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A list of saved cases that are known to fail."),
    ] = None,
    replay: Annotated[
        list[Path] | None, typer.Option(metavar="CASE", help="Run only this saved case.")
    ] = None,
    corpus: Annotated[bool, typer.Option(help="Run the fixed cases before generated ones.")] = True,
    ladder: Annotated[bool, typer.Option(help="End with cases that are large but easy.")] = True,
    smoke: Annotated[
        bool, typer.Option("--smoke", help="Try the protocol alone, and show each line.")
    ] = False,
    json_report: Annotated[
        str | None,
        typer.Option("--json", metavar="FILE", help="Write a JSON report; - for output."),
    ] = None,
    junit: Annotated[str | None, typer.Option(metavar="FILE", help="Write JUnit XML.")] = None,
) -> int:
    """Check another implementation, and shrink what it gets wrong to a tiny case."""
    from ltcn_properties.cases import saved
    from ltcn_properties.conformance.checking import DEFAULT_EXAMPLES, Options, Run
    from ltcn_properties.conformance.smoke import smoke_test
    from ltcn_properties.running.campaign import Plan
    from ltcn_properties.subjects.adapters import Command

    adapter = Command(command, timeout)
    if smoke:
        if json_report or junit:
            raise InputError("--smoke writes no report; leave out --json and --junit")
        return HELD if smoke_test(adapter, say) else FAILED
    if replay:
        plan = Plan(examples=0)
        chosen = Options(corpus=False, first=[saved.load(path) for path in replay], is_replay=True)
    else:
        count = DEFAULT_EXAMPLES if examples is None and time is None else examples
        plan = Plan(examples=count, seed=seed, jobs=jobs, seconds=time, scheduler=scheduler)
        listed = saved.load_known(known, cases) if known else ()
        first = saved.load_folder(cases)
        chosen = Options(corpus=corpus, ladder=ladder, folder=cases, first=first, known=listed)
    read = [*command, *(one.path for one in (*chosen.first, *chosen.known)), known or ""]
    for output in filter(None, (json_report, junit)):
        if any(options.is_same_file(str(file), output) for file in read if file != "-"):
            raise options.overwriting(output)
    if json_report and json_report == junit:
        raise InputError("--json and --junit cannot write to the same place")
    with progress() as show:
        report = Run(adapter, plan, chosen, show).report()

    # A file that cannot be written must not cost the other file, or the printed findings.
    errors = list(report.write_errors)
    texts = {json_report: json.dumps(report.to_json(), indent=2) + "\n", junit: report.to_junit()}
    for file, text in texts.items():
        if file and file != "-":
            try:
                write_whole(file, text)
            except InputError as error:
                errors.append(str(error))
    if "-" in texts:
        write_whole("-", texts["-"])
    else:
        if compared := report.counts.compared:
            rows = [(ask, f"{compared[ask]:,}") for ask in ALL_ASKS if compared[ask]]
            table(("ask", "cases compared"), rows)
            say()
        say(report)
    if errors:
        raise InputError("\n".join(errors))
    return INTERRUPTED if report.is_interrupted else report.status

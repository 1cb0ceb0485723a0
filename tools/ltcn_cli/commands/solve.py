"""`ltcn solve`."""

import json
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from ltcn_cli import options
from ltcn_cli.answers import show, tables_of
from ltcn_cli.asking import QuestionOptions, with_asks
from ltcn_cli.dropping import answer_without_rejected, note_dropped
from ltcn_cli.reading import Reading, reads_files
from ltcn_cli.terminal import BAD_INPUT, FAILED, HELD, UNDECIDED, engine_progress, note, say
from ltcn_ref import model
from ltcn_ref.formats.entry import Entry
from ltcn_ref.model import ALL_ASKS, Answer, InputError, Problem, Question, Undecided, Unsupported
from ltcn_ref.model.booleans import without_helpers
from ltcn_ref.model.effort import seconds_left
from ltcn_ref.model.work import allowance
from ltcn_ref.protocol import answer_to_json
from ltcn_tools.engines import engine_named

_WORK_FOR_UNASKED_WINDOWS = 5_000_000
"""About five seconds of counted work. If default windows take more, a solution is shown."""


class SolveCommand(TyperCommand):
    """Reads `--pair P Q`, since Typer has no option that both repeats and takes two values."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        """Read `--pair P Q` as `--pair P --pair Q`."""
        spelt_out, remaining = [], iter(args)
        for argument in remaining:
            option, equals, value = argument.partition("=")
            if option != "--pair":
                spelt_out.append(argument)
                continue
            names = [value if equals else next(remaining, None), next(remaining, None)]
            if None in names:
                raise typer.BadParameter("it takes two names", ctx, param_hint="--pair")
            spelt_out += [f"--pair={name}" for name in names]
        return super().parse_args(ctx, spelt_out)


@reads_files
def solve(
    reading: Reading,
    file: options.File,
    context: options.Context = None,
    ask: Annotated[
        list[str] | None,
        typer.Option(metavar="A,B", help=f"Any of: {', '.join(ALL_ASKS)}.  [default: by size]"),
    ] = None,
    pair: Annotated[
        list[str] | None,
        typer.Option(
            metavar="P Q",
            help="Only Q - P of two points, the relations of two intervals, or the distances "
            "between a point and an interval's ends. It may be repeated.",
        ),
    ] = None,
    can: Annotated[
        list[str] | None, typer.Option(metavar="FORMULA", help="Does some solution satisfy it?")
    ] = None,
    must: Annotated[
        list[str] | None,
        typer.Option(
            metavar="FORMULA", help="Does every solution satisfy it? Answered after every --can."
        ),
    ] = None,
    drop_rejected: options.DropRejected = False,
    engine: options.Engine = "auto",
    as_json: Annotated[bool, typer.Option("--json", help="One reply line a problem.")] = False,
    budget: options.Budget = options.DEFAULT_BUDGET,
) -> int:
    """Answer questions about the problems in a file."""
    engine_named(engine)
    wanted = QuestionOptions(
        asks=options.asks(ask) if ask else (),
        context=context,
        pairs=tuple(zip(pair[::2], pair[1::2], strict=True)) if pair else (),
        can=tuple(can or ()),
        must=tuple(must or ()),
        is_for_people=not as_json,
    )
    solver = _Solver(file, wanted, engine, as_json, drop_rejected)
    statuses = []
    with ExitStack() as first_budget:
        # Reading counts towards the budget of the first problem.
        first_budget.enter_context(model.budget(budget or None))
        try:
            entries = reading.entries(file)
        except Undecided as error:
            return solver.undecided(
                f"{error} while reading. Allow more with --budget SECONDS.", error
            )
        # Bad usage is refused before any answer is printed.
        questions = [wanted.question(entry, file) for entry in entries]
        for number, (entry, question) in enumerate(zip(entries, questions, strict=True), 1):
            if len(entries) > 1 and not as_json:
                _heading(number, entry)
            with model.budget(budget or None):
                statuses.append(solver.reply(entry, question))
            first_budget.close()
    for remark in dict.fromkeys(solver.remarks):
        note(f"ltcn: note: {remark}")
    return max(statuses)


def _heading(number: int, entry: Entry) -> None:
    if number > 1:
        say()
    say(f"Problem {number}: {entry.name}" if entry.name else f"Problem {number}", "bold")


@dataclass
class _Solver:
    """Answers one problem after another, and prints each reply."""

    file: str
    wanted: QuestionOptions
    engine: str
    as_json: bool
    drop_rejected: bool
    remarks: list[str] = field(default_factory=list)

    def reply(self, entry: Entry, question: Question) -> int:
        """Print the answer, or why there is none, and return the exit status."""
        problem = entry.problem
        try:
            with options.errors_in(self.file), engine_progress():
                if self.wanted.may_settle_for_a_solution(entry, question):
                    question, answer = self._windows_if_quick(problem, question)
                else:
                    answer = self._answer(problem, question)
        except (Undecided, MemoryError) as error:
            cause = str(error) or "memory ran out"
            return self.undecided(f"{cause}. {self._advice(question)}".strip(), cause)
        except (InputError, Unsupported) as error:
            note(f"ltcn: {error}")
            if self.as_json:
                key = "unsupported" if isinstance(error, Unsupported) else "error"
                print(json.dumps({key: str(error)}), flush=True)
            return BAD_INPUT
        self._print(entry, question, answer)
        if answer.consistent:
            self.remarks += self.wanted.remarks(entry, question)
        return HELD if answer.consistent else FAILED

    def undecided(self, message: str, cause: object) -> int:
        """Say that a limit was reached, and return the exit status."""
        note(f"ltcn: undecided: {message}")
        if self.as_json:
            print(json.dumps({"error": f"undecided: {cause}"}), flush=True)
        return UNDECIDED

    def _answer(self, problem: Problem, question: Question) -> Answer:
        # The exit status needs the verdict, whatever is asked.
        question = with_asks(question, "consistent")
        if self.drop_rejected:
            return answer_without_rejected(problem, question, engine_named(self.engine))
        return engine_named(self.engine)(problem, question)

    def _windows_if_quick(self, problem: Problem, windows: Question) -> tuple[Question, Answer]:
        """Return the question that was answered, and its answer: windows, or else a solution."""
        solution = replace(windows, asks=("consistent", "solution"))
        answer = self._answer(problem, solution)
        if answer.consistent:
            with suppress(Undecided), allowance(_WORK_FOR_UNASKED_WINDOWS):
                return windows, self._answer(problem, windows)
        return solution, answer

    def _print(self, entry: Entry, question: Question, answer: Answer) -> None:
        problem = entry.problem
        if not self.as_json:
            with engine_progress("writing the answer"):
                tables = tables_of(problem, question, answer, self.drop_rejected)
            show(entry, question, answer, tables, self.drop_rejected)
            return
        if self.drop_rejected:
            note_dropped(problem, answer.accepted)
        with engine_progress("writing the answer"):
            reply = answer_to_json(replace(without_helpers(answer), asks=question.asks))
            if entry.scope and answer.consistent:
                reply["scope"] = entry.scope
            line = json.dumps(reply)
        print(line, flush=True)

    def _advice(self, question: Question) -> str:
        ways = ["allow more time with --budget SECONDS"] if seconds_left() == 0 else []
        if question.asks != ("consistent",):
            ways.append("ask for less, as with --ask consistent, --ask windows or --pair P Q")
        if self.engine != "auto":
            ways.append("let --engine auto choose the method")
        return f"You can {', or '.join(ways)}." if ways else ""

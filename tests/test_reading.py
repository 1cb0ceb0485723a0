"""Reading and writing at scale: quick ways, budgets, long numbers, and output that fails."""

import os
import random
import subprocess
import sys
from fractions import Fraction

import pytest

from ltcn_ref import InputError, Range, Undecided, budget, dumps, load, loads
from ltcn_ref.formats.json.syntax import parse_json
from ltcn_ref.formats.text.quick import quick_statement
from ltcn_ref.formats.text.syntax import parsed
from ltcn_ref.model import Constraint, limits
from ltcn_ref.model.effort import STEPS_BETWEEN_CHECKS, on_progress
from ltcn_ref.model.errors import quoted

pytestmark = pytest.mark.filterwarnings("ignore::ltcn_ref.formats.notes.ReadingNote")


def some_line(chance):
    """A common line of `.ltcn`, or a near miss of one."""

    def pick(usual, odd):
        return chance.choice((usual if chance.random() < 0.9 else odd).split("|"))

    def name():
        return pick('a|t1|A.end|é|"7"|"a b"', 'in|Not|inf|origin|x.|b\'|ſ|2|"a#"|"\\n"|“q”|e5')

    def number():
        return pick("0|-3|12|1/3|-0.5|inf|-inf", "05|2031/11|1/05|+1|1e2|.5|5.|1/0|−2|∞|1,5|--1|١")

    sign = pick("<|<=|=|!=|>=|>", "==|≤|=<|<>|!")
    relations = [pick("b|mi|during|,", "B|as|by|x|<|in") for _ in range(chance.randrange(4))]
    words = chance.choice(
        [
            [name(), "-", name(), "in", pick("[|(", "{"), number(), ",", number(), pick("]|)", "")],
            [name(), "-", name(), sign, number()],
            [name(), sign, name()],
            [name(), "{", *relations, "}", name()],
            [name(), pick("before|m|met_by", "or|in|BEFORE|x"), name()],
            [pick("points|intervals", "point|time"), name(), pick(",|", ",,"), name()],
        ]
    )
    words = [*chance.choice([[], [name(), ":"]]), *words, pick("|# (why", "as x|or a < b|;|#1|#x")]
    return "".join(word + pick(" ", "|\t|\u00a0") for word in words)


def test_a_line_that_skips_the_grammar_is_read_as_the_grammar_reads_it():
    chance, quick = random.Random(1), 0
    for _ in range(4000):
        line = some_line(chance)
        if statement := quick_statement(line, 7):
            by_grammar = parsed([line], 7)
            assert (statement, statement.line) == (by_grammar, by_grammar.line), line
            assert not isinstance(statement, Constraint) or statement.text == by_grammar.text
            quick += 1
    assert 800 < quick < 3200


def chain(format, size):
    steps = range(size - 1)
    if format == "sch":
        lines = "".join(f"{k} 1 1 {k + 1} [1]\n" for k in steps)
        return f"{size - 2} 0 0 0\n{lines}{size - 1} 1 0"
    if format == "stn":
        nodes = "".join(f'<node id="{k}"><data key="x">{"0" * 50}</data></node>' for k in steps)
        return f"<graphml><graph>{nodes}</graph></graphml>"
    if format == "tml":
        return "<TimeML>" + "".join(f'<TIMEX3 tid="t{k:050}"/>' for k in steps) + "</TimeML>"
    if format == "csp":
        return f"{size}\n" + "".join(f"{k} {k + 1} ( < )\n" for k in steps) + "."
    return dumps(loads("".join(f"p{k + 1} - p{k} >= 1\n" for k in steps)), format=format)


@pytest.mark.parametrize("format", ["ltcn", "json", "tn", "csp", "smt2", "tml", "sch", "stn"])
def test_long_reading_reports_progress_and_stops_at_the_budget(format):
    text, reports = chain(format, 2 * STEPS_BETWEEN_CHECKS), []
    with on_progress(reports.append):
        loads(text)
    assert reports[0].startswith("reading ")
    with budget(0), pytest.raises(Undecided):
        loads(text)


def test_the_limits_admit_a_plan_of_100_000_activities():
    line = (
        '    {"from": "p99998", "to": "p99999", "in": [{"ge": 100, "le": 999}], "context": "W0"},'
    )
    assert 5 * 100_000 * len(line) < limits.MAX_FILE_BYTES
    problem = loads("origin T0\npoints T0\nintervals " + " ".join(f"a{k}" for k in range(100_000)))
    assert len(problem.all_points) == 200_001


@pytest.fixture
def fewest_digits():
    before = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    yield
    sys.set_int_max_str_digits(before)


@pytest.mark.parametrize("format", ["ltcn", "tn", "smt2"])
def test_long_numbers_do_not_depend_on_the_limit_of_the_process(fewest_digits, format):
    nines = "9" * limits.MAX_DIGITS
    low, lower = ("-" + nines, 1 - 10**limits.MAX_DIGITS)
    if format != "tn":
        low, lower = f"-1/{nines}", Fraction(1, lower)
    problem = loads(f"b - a in [{low}, {nines}]\nb - a <= 1{'0' * 700}.0e{'0' * 700}")
    assert problem.constraints[0].formula.ranges == (Range(lower, 10**limits.MAX_DIGITS - 1),)
    assert f"[{low} {nines}]" in repr(problem)
    again = loads(dumps(problem, format=format), format=format)
    assert again.constraints[-1] == problem.constraints[-1]
    assert all(number.lstrip("-1/") in repr(again) for number in (low, nines))
    with pytest.raises(InputError, match="above the upper end"):
        loads(f"b - a in [{nines}, 0]")


def test_json_that_is_read_and_messages_hold_numbers_of_any_length(fewest_digits):
    value, digits = {"é": [-(10**700), True, "7", {"k": 3}]}, "1" + "0" * 700
    assert parse_json(f'{{"é": [-{digits}, true, "7", {{"k": 3}}]}}') == value
    assert quoted(10**700).startswith("1000")


def test_closed_standard_input_is_refused(monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    with pytest.raises(InputError, match="standard input: cannot read it"):
        load("-")


PAST_THE_SIZE_LIMIT = """
import resource, sys
from ltcn_ref.output import write_whole
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
for path in (sys.argv[1], "/dev/full"):
    try:
        write_whole(path, "x" * 3000)
    except ValueError as error:
        print(error.cause, file=sys.stderr)
"""


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs Linux's /dev/full")
def test_output_past_the_size_limit_or_to_a_full_device_is_an_error(tmp_path):
    command = [sys.executable, "-B", "-c", PAST_THE_SIZE_LIMIT, tmp_path / "new"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert done.stderr.splitlines() == [
        "cannot write it: File too large",
        "cannot write it: No space left on device",
    ]
    assert [path.name for path in tmp_path.iterdir()] == []

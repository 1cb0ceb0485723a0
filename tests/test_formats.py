"""Round trips, files as people save them, errors, and limits."""

import json
import os
import pickle
import unicodedata
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ltcn_properties import Case, strategies
from ltcn_properties.cases.rewriting import renamed
from ltcn_ref import InputError, Network, Question, dumps, load, load_all, loads, search
from ltcn_ref.formats.files import parse_entries
from ltcn_ref.formats.flattening import flat_problem
from ltcn_ref.formats.notes import ReadingNote
from ltcn_ref.formats.text.writer import constraint_as_written
from ltcn_ref.model import limits
from support import EXAMPLES, ROOT, generated, run

pytestmark = pytest.mark.filterwarnings("ignore::ltcn_ref.formats.notes.ReadingNote")

FIXTURES = ROOT / "tests/fixtures"
NETWORK = Question(["network"])
NAMES = st.text(
    st.characters(exclude_categories=["Cc", "Cs", "Zl", "Zp", "Cn"]), min_size=1, max_size=4
) | st.sampled_from(
    [
        "in",
        "AND",
        "inf",
        "origin",
        "x|y",
        "a\\b",
        '"',
        "%41",
        "#",
        "e\u0301",
        "let",
        "1",
        "?0",
        "(zero)",
        "-",
    ]
)
POINT = "points i\nintervals A, B\n"
SAMPLES = {
    "ltcn": "points é, b\norigin é\nb - é in [-1, 2] as près | (5, inf) as loin\n",
    "json": '{"points": ["é"],\n"constraints": [{"from": "é", "to": "é", "in": [{"le": 0.5}]}]}\n',
    "tn": "2 1\né c\nb c\n2 f é b -inf 0 b é -9 -5\n",
    "csp": "2 #é\n 0 1 ( < m )\n 1 2 ( = )\n.\n",
    "smt2": "; é\n(declare-fun |é| () Real)\n(declare-const b Real)\n(assert (< (- |é| b) 2))\n",
    "tml": '<?xml version="1.0"?>\n<TimeML><TIMEX3 tid="é">x</TIMEX3>\n<TIMEX3 tid="t"/>\n'
    '<TLINK lid="l" timeID="é" relType="BEFORE" relatedToTime="t"/></TimeML>\n',
    "sch": "1 1 0 0\n0 1 1 1 [0]\n1 1 2 2 0 [4] [-9]\n2 1 0\n0 1 0 0\n1 1 4 2\n2 1 0 0\n5\n",
    "stn": '<graphml><graph><node id="Z"/>\n<node id="é"/>\n'
    '<edge source="Z" target="é"><data key="Value">-3</data></edge></graph></graphml>\n',
}


@pytest.mark.parametrize("format", ["ltcn", "json"])
@given(problem=strategies.problems(large=True))
def test_a_full_format_gives_back_an_equal_problem(format, problem):
    assert loads(dumps(problem, format=format)) == problem


@given(st.lists(NAMES, min_size=5, max_size=5, unique=True))
def test_any_name_survives(names):
    case = Case(loads("context W1\nx: b - a in [0, 1] | [2, 3]\nin W1: R1 or A {b, m} A"), NETWORK)
    a, b, interval, label, context = names
    problem = renamed(case, {"a": a, "b": b, "A": interval}, {"R1": label}, {"W1": context}).problem
    for format in ("ltcn", "json"):
        assert loads(dumps(problem, format=format), format=format) == problem
    flat = flat_problem(problem, context)
    assert search.answer(loads(dumps(flat, format="smt2")), NETWORK) == search.answer(flat, NETWORK)


@pytest.mark.parametrize(
    ("format", "features", "fewest"),
    [
        ("smt2", None, 80),
        ("tn", ["rational", "unbounded", "origin", "disjunction", "logic"], 30),
        ("csp", ["rational", "allen", "disjunction"], 10),
    ],
)
def test_other_formats_keep_the_solutions_or_refuse(format, features, fewest):
    kept = 0
    for problem, question in generated(
        80, asks=["relations"], **({"features": features} if features else {})
    ):
        expected = search.answer(problem, Question(["network"], context=question.context)).network
        try:
            text = dumps(flat_problem(problem, question.context), format=format)
        except InputError as refusal:
            assert "cannot say" in str(refusal)
            continue
        found = search.answer(loads(text), NETWORK).network
        assert [one.ranges for one in found] == [one.ranges for one in expected]
        kept += 1
    assert kept >= fewest


@pytest.mark.parametrize(
    ("format", "text", "what"),
    [
        ("tn", "b - a in (0, 1]", "an open end"),
        ("tn", "b - a = 1/2", "a fraction"),
        ("tn", "time integer\nb - a = 1", "integer time"),
        ("tn", "A b B", "intervals"),
        ("tn", '"a b" - c = 1', "the name"),
        ("tn", "not b - a = 1", "anything but"),
        ("csp", "b - a = 1", "points"),
        ("csp", "A.end - A.start = 1", "anything but"),
        ("smt2", "context W1\nb - a = 1", "contexts"),
    ],
)
def test_what_a_format_cannot_say_is_refused(format, text, what):
    with pytest.raises(InputError, match=f"cannot say {what}"):
        dumps(loads(text), format=format)


def test_names_that_are_left_behind_are_reported():
    with pytest.warns(ReadingNote, match="names of labels"):
        dumps(loads("b - a in [0, 0] as x | [1, 1] as y"), format="tn")


@pytest.mark.parametrize("format", SAMPLES)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"])
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, format, encoding):
    messy = "\n" + SAMPLES[format].replace(" ", "\t ").replace("\n", " \r\n\r\n")
    for name in (f"UPPER.{format.upper()}", "no_extension"):
        (tmp_path / name).write_bytes(messy.encode(encoding))
        assert load(tmp_path / name) == loads(SAMPLES[format], format=format)


def test_a_code_page_is_never_guessed_silently(tmp_path):
    path = tmp_path / "polish.ltcn"
    path.write_bytes("# one\nkoniec - początek = 1".encode("cp1250"))
    with pytest.warns(ReadingNote, match="not UTF-8"):
        load(path)
    assert load(path, encoding="cp1250").points == ("początek", "koniec")
    for encoding, message in (
        ("ascii", "polish.ltcn:2: .*not valid ascii"),
        ("klingon", "not a text encoding"),
    ):
        with pytest.raises(InputError, match=message):
            load(path, encoding=encoding)
    for data in (b"\x81", "a < b".encode("utf-16-le")):
        path.write_bytes(data)
        with pytest.raises(InputError, match="--encoding"):
            load(path)
    assert load(path, encoding="utf-16-le") == loads("a < b")


@pytest.mark.parametrize(
    ("typed", "clean"),
    [
        ("t2 − t1 ∈ {[60 ∞], [−40 −30]}", "t2 - t1 in [60, inf) | [-40, -30]"),
        ("(t1 {[10 20] (-∞ 0)} t2)", "t2 - t1 in [10, 20] | (-inf, 0)"),
        (
            "TIME INTEGER\nIF A BEFORE B THEN NOT A {MEETS, a} B",
            "time integer\nif A b B then not A {m, bi} B",
        ),
        (unicodedata.normalize("NFD", "é - “a b” ≤ 1e2"), 'é - "a b" in (-inf, 100]'),
        (
            "origin origin\norigin - time\u00a0= .5",
            'origin "origin"\n"origin" - "time" in [1/2, 1/2]',
        ),
        ("one(  # why\n a < b as x,\n a > b as y)", "one(a - b < 0 as x, a - b > 0 as y)"),
        (
            "a < b and a - c = 1 as x or not a - c = 2 as y",
            "(a < b and a - c = 1) as x or (not a - c = 2) as y",
        ),
        ("x + 10 <= y", "y - x in [10, inf)"),
        ("b >= a + 5", "b - a in [5, inf)"),
        ("b<a-1/2", "b - a in (-inf, -1/2)"),
        ("5 + a = b + -2", "a - b in [-7, -7]"),
        ("-a + b != 3", "b - a in (-inf, 3) | (3, inf)"),
        ("10 > b - a", "b - a in (-inf, 10)"),
        ("10 <= b - a <= 20", "b - a in [10, 20]"),
        ("20 > b - a ≥ −1e1", "b - a in [-10, 20)"),
        ("a < b <= a + 10", "b - a in (0, 10]"),
        ("a < b = c <= d", "a < b and b = c and c <= d"),
        ("1 < b - a < 2 as x or b + 1 <= a as y", "b - a in (1, 2) as x or a - b >= 1 as y"),
        (POINT + "i before A", POINT + "i < A.start"),
        (POINT + "i starts A", POINT + "i = A.start"),
        (POINT + "i during A", POINT + "A.start < i < A.end"),
        (POINT + "i finishes A", POINT + "i = A.end"),
        (POINT + "i after A", POINT + "i > A.end"),
        (POINT + "A before i", POINT + "i > A.end"),
        (POINT + "not A contains i", POINT + "not A.start < i < A.end"),
        (POINT + "A {si as x, fi as y} i", POINT + "i = A.start as x or i = A.end as y"),
        (POINT + "B.end starts A", POINT + "B.end = A.start"),
        (POINT + "i after A by [1, 2]", POINT + "i > A.end and i - A.end in [1, 2]"),
        ("a != b\n\x1a", "a - b in (-inf, 0) | (0, inf)"),
    ],
)
def test_other_spellings(typed, clean):
    assert loads(typed) == loads(clean)


def test_default_labels_skip_names_given_elsewhere():
    problem = loads("a != b\nb - a in [1, 1] as R2 | [2, 2] as x\nA {b, m} B")
    assert list(problem.statements()) == ["R1", "R3", "R2", "x", "R4", "R5"]


def constraint(body, head='"points": ["a", "b"]'):
    return "{" + head + ',\n"constraints": [\n' + body + "]}"


def ranged(body):
    return constraint('{"from": "a", "to": "b", "in": [' + body + "]}")


@pytest.mark.parametrize(
    ("format", "text", "line", "cause"),
    [
        ("ltcn", "\nb - a in [1,5, 2,5]", 2, "decimals with a point"),
        ("ltcn", "b - a = 1,5", 1, "decimals with a point"),
        ("ltcn", "b - a in [2, 1]", 1, "above the upper end"),
        ("ltcn", "b - a in [-30-10]", 1, "expected a number"),
        ("ltcn", "b - a in [inf, 3]", 1, "did you mean -inf"),
        ("ltcn", "b - a < inf", 1, "finite"),
        ("ltcn", "b - a = 1/0", 1, "divides by zero"),
        ("ltcn", "b - a inn [1, 2]", 1, "did you mean 'in'"),
        ("ltcn", "pionts p q", 1, "did you mean 'points'"),
        ("ltcn", "orgin a", 1, "did you mean 'origin'"),
        ("ltcn", "points alpha, b\nb - alpah = 1", 2, "did you mean 'alpha'"),
        ("ltcn", "A befor B", 1, "did you mean 'before'"),
        ("ltcn", "b - a in [1, 2\nb - a = 3", 2, "starts on line 1"),
        ("ltcn", "a < b\n(a < b", 2, "never closed"),
        ("ltcn", "a < b ∨ b < a", 1, "exclusive"),
        ("ltcn", "1 - a = 2", 1, "double quotes"),
        ("ltcn", "b - a in [1, 1] as x | [2, 2]", 1, "every disjunct"),
        ("ltcn", "b - a in [1, 1] as x", 1, "names nothing"),
        ("ltcn", "b - a in [1, 1] as R0 | [2, 2] as x", 1, "always true"),
        ("ltcn", "forbid {R1}\na != b", 1, "earlier constraint"),
        ("ltcn", "\npoints a, a", 2, "twice"),
        ("ltcn", "time integer\ntime rational", 2, "twice"),
        ("ltcn", "time real", 1, "'rational' or 'integer'"),
        ("ltcn", "context A under B\ncontext B under A", 1, "circle"),
        ("ltcn", "context W0 under A\ncontext A", 1, "root"),
        ("ltcn", "\ncontext A under B", 2, "not declared"),
        ("ltcn", "ltcn 2", 1, "version 1"),
        ("ltcn", '"\\u001b" < b', 1, "control character"),
        ("ltcn", '"\\q" < b', 1, "backslash"),
        ("ltcn", '"" < b', 1, "empty"),
        ("ltcn", "a < b\n\0", 2, "not a text file"),
        ("ltcn", "A befor B", 1, " 'befor' is not"),
        ("ltcn", "intervals A, B\nB < A", 2, "it is an interval"),
        ("ltcn", "A before B\nA.finish < B.end", 2, "'A.finish' is not declared"),
        ("ltcn", "a <= 10", 1, "a - T0 <= 10"),
        ("ltcn", "10 <= a <= 20", 1, "a - T0 <= 10"),
        ("ltcn", "a + b <= 5", 1, "the sum of two points"),
        ("ltcn", "a - b <= c - d", 1, "4 points"),
        ("ltcn", "b - a + 1 in [1, 2]", 1, "into the range"),
        ("ltcn", "b - a <= 5 + 3", 1, "add them up"),
        ("ltcn", "20 <= b - a <= 10", 1, "above the upper end"),
        ("ltcn", "1 <= b - a >= 3", 1, "run one way"),
        ("ltcn", "2 * a <= b", 1, "multiplied"),
        ("ltcn", "|a - b| <= 5", 1, "-5 <= b - a <= 5"),
        ("ltcn", POINT + "i meets A", 3, "before, starts, during, finishes, after"),
        ("ltcn", POINT + "A during i", 3, "after, started_by, contains, finished_by, before"),
        ("ltcn", POINT + "i before A.end", 3, "both points"),
        ("ltcn", "x - Z >= 2031-01-03", 1, "dates are not read"),
        ("ltcn", "x - Z in [1/3/2031, 2/3/2031]", 1, "dates are not read"),
        ("ltcn", "x - Z in [2031-01-03, 2031-02-03]", 1, "'2031-01-03' is not a number; dates"),
        ("ltcn", "x - Z in [2031-01, 2031-02]", 1, "dates are not read"),
        ("ltcn", "x - Z in [3 May 2031, 9]", 1, "dates are not read"),
        ("ltcn", "x - Z <= 3/1/31", 1, "dates are not read"),
        ("ltcn", "x - Z in [P1D, P2D]", 1, "no unit"),
        ("ltcn", "x - Z in [2.5, 0.5]", 1, "the lower end 2.5 is above the upper end 0.5"),
        ("json", ranged('{"le": "2031-01-03"}'), 3, "dates are not read"),
        ("json", ranged('{"le": Infinity}'), 3, "leave out 'le'"),
        ("json", ranged('{"gt": null}'), 3, "leave out 'gt'"),
        ("ltcn", "x - Z >= 09:15", 1, "times of day"),
        ("ltcn", "x - Z <= 5 min", 1, "no unit"),
        ("ltcn", "a < b;", 1, "leave out the ';'"),
        ("ltcn", "b - a in [1, 2].", 1, "without a full stop"),
        ("ltcn", "b - a in 3..4", 1, "in [10, 20]"),
        ("ltcn", "b - a = 3-4", 1, "in [10, 20]"),
        ("ltcn", "a < b // why", 1, "starts with #"),
        ("ltcn", "points: p, q", 1, "without ':'"),
        ("ltcn", "origin: T0", 1, "without ':'"),
        ("ltcn", "a < b && b < c", 1, "as words"),
        ("ltcn", "b - C# <= 4", 1, "a name with #"),
        ("ltcn", "check-in < check-out", 1, "hyphen"),
        ("ltcn", '"a < b', 1, "quote is never closed"),
        ("ltcn", "any(a < b,\n b - a = 1/0)", 2, "divides by zero"),
        ("ltcn", "<svg/>", 1, "looks like XML"),
        ("xml", "\n<svg/>", 2, "outermost element is 'svg'"),
        ("ltcn", "A.duration = 5", 1, "A.end - A.start"),
        ("ltcn", "job-1 - job-2 <= 5", 1, "hyphen"),
        ("ltcn", "b - a in [0, 1] or [2, 3]", 1, "with |"),
        ("ltcn", "a < b xor b < c", 1, "one("),
        ("ltcn", "A not during B", 1, "'not' goes first"),
        ("ltcn", "\x1b[32ma < b", 1, "colour codes"),
        ("ltcn", "b - a in [0, 1] as on foot | [2, 3]", 1, "with a space goes in double quotes"),
        ("json", constraint("", '"time": "Integer"'), 1, "not 'Integer'"),
        ("json", ranged('{"le": 1,5}'), 3, "decimals with a point"),
        ("json", ranged('{"le": "1,5"}'), 3, "decimals with a point"),
        ("json", ranged('{"le": 1},'), 3, "remove the comma"),
        ("json", ranged('{"ge": 1,}'), 3, "remove the comma"),
        ("json", constraint('{"all": []},'), 3, "remove the comma"),
        ("json", ranged('{"ge": 2, "le": 1}'), 3, "above the upper end"),
        ("json", ranged("{'le': 1}"), 3, "double quotes"),
        ("json", ranged("// note"), 3, "no comments"),
        ("json", ranged('{"le": NaN}'), 3, "not a number"),
        ("json", ranged('{"le": true}'), 3, "not a boolean"),
        ("json", ranged('{"le": 1, "lt": 2}'), 3, "not both"),
        ("json", ranged('{"le": 1, "le": 2}'), 1, "twice"),
        ("json", ranged('{\n"lee": 1}'), 4, "did you mean 'le'"),
        ("json", constraint('{"forbidd": []}'), 3, "did you mean 'forbid'"),
        ("json", constraint('{"all": [], "any": []}'), 3, "no key 'any'"),
        ("json", constraint('{"iff": []}'), 3, "two formulas"),
        ("json", constraint('{"if": {"all": []}}'), 3, "needs the key 'then'"),
        ("json", constraint('{"not": {"all": [], "name": "x"}}'), 3, "no key 'name'"),
        ("json", constraint('{"all": [], "labels": ["x"]}'), 3, "two or more"),
        ("json", constraint('{"all": {}}'), 3, "expected a list"),
        ("json", constraint("3"), 3, "is an object"),
        (
            "json",
            constraint('{"left": "A", "right": "A", "allen": ["x"]}', '"intervals": ["A"]'),
            3,
            "relations",
        ),
        ("json", constraint("", '"origin": "z"'), 1, "not declared"),
        ("json", constraint("", '"version": 2'), 1, "version 1"),
        ("json", constraint("", '"points": [1]'), 1, "expected a string"),
        ("json", constraint("", '"points": [""]'), 1, "needs some text"),
        ("json", constraint("", '"contexts": [{"name": "A", "complete": 1}]'), 1, "true or false"),
        ("json", "[]", 1, "not in a list"),
        ("json", "```json\n{}\n```", 1, "Markdown"),
        ("json", constraint("", '"version": "1"'), 1, "not the string '1'"),
        ("json", '{"nodes": [["a", ["Point"]]], "edges": []}', 1, "ProperInterval"),
        ("json", '{"nodes": [], "edges": [], "algebra": "RCC8"}', 1, "only Linear"),
        ("json", '{"nodes": [], "edges": [\n["a", "b", "B"]]}', 2, "not declared"),
        ("json", '{"nodes": [], "edges": [["a", "b"],\n["b", "a"]]}', 2, "second edge"),
        ("tn", "2 1\na c\nb c", 1, "promises"),
        ("tn", "2\na c", 1, "two numbers"),
        ("tn", "1 0\na u", 2, "uncontrollable"),
        ("tn", "2 0\na c\na c", 3, "twice"),
        ("tn", "1 1\na c\n2 f a a 0 1", 3, "2 groups"),
        ("tn", "1 1\na c\n1 f a b 0 1", 3, "not declared"),
        ("tn", "1 1\na c\n1 f a a 0,5 1", 3, "decimals with a point"),
        ("csp", "1 #x\n0 2 ( < )\n.", 2, "at most 1"),
        ("csp", "1 #x\n0 1 <\n.", 2, "expected 'i j"),
        ("csp", "1 #x\n0 1 ( DC )\n.", 2, "spatial calculus (RCC8)"),
        ("csp", "1\n0 1 ( po )\n.", 2, "spatial calculus"),
        ("csp", "1\n0 1 ( NE )\n.", 2, "cardinal directions"),
        ("csp", "1\n0 1 ( oo )\n.", 2, "not a relation; Allen's are"),
        ("csp", "1 #x\n0 1 ( < )\n1 #y\n.", 3, "'.' to end the network"),
        ("csp", "x", 1, "highest index"),
    ],
)
def test_errors_name_the_file_the_line_and_the_cause(tmp_path, format, text, line, cause):
    path = tmp_path / f"bad.{format}"
    path.write_text(text, encoding="utf-8")
    result = run("solve", path)
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.startswith(f"ltcn: {path}:{line}:")
    assert cause in result.stderr


PAST_A_LIMIT = {
    "an exponent": ("json", ranged('{"le": 1e999999999}')),
    "a vast exponent": ("json", ranged('{"le": 1e-99999999999999999999999}')),
    "many digits": ("json", ranged('{"le": ' + "9" * 10**6 + "}")),
    "one digit too many": ("ltcn", "b - a = 1" + "0" * limits.MAX_DIGITS),
    "nested objects": ("json", constraint('{"not": ' * 10**6 + '{"all": []}' + "}" * 10**6)),
    "one level too many": ("json", constraint('{"not": ' * 151 + '{"all": []}' + "}" * 151)),
    "one not too many": ("ltcn", "not " * 151 + "true"),
    "nested nots": ("ltcn", "not " * 10**6 + "true"),
    "nested brackets": ("ltcn", "(" * 10**6),
    "nested terms": ("smt2", "(assert " + "(not " * 10**6),
    "two billion points": ("tn", "2000000000 1"),
    "two billion intervals": ("csp", "2000000000 #x\n."),
    "many large networks": ("csp", "124000 #x\n.\n" * 1000),
    "many points": (
        "json",
        json.dumps({"points": list(map(str, range(limits.MAX_POINTS + 1))), "constraints": []}),
    ),
    "many contexts": (
        "json",
        json.dumps({"contexts": [{"name": str(k)} for k in range(10_001)], "constraints": []}),
    ),
    "a large file": ("ltcn", "#" * (limits.MAX_FILE_BYTES + 1)),
}


@pytest.mark.parametrize("name", PAST_A_LIMIT)
def test_input_past_a_limit_is_refused(name):
    format, text = PAST_A_LIMIT[name]
    with pytest.raises(InputError, match="at most"):
        loads(text, format=format)


@pytest.mark.parametrize("piece", [" ", "“", '"\\', "#x"])
def test_a_vast_line_is_refused_and_does_not_hang(piece):
    for line in (piece * 10**5 + "a" + piece * 10**5 + "-", f"a {{b{piece * 10**5}, ,}} b"):
        with pytest.raises(InputError):
            loads(line, format="ltcn")


@pytest.mark.parametrize("engine", ["closure", "search", "z3"])
@pytest.mark.parametrize("opening", ['{"all": [', '{"one": [', '{"iff": [{"all": []}, '])
def test_input_at_the_limits_is_answered(engine, opening):
    inner = '{"from": "a", "to": "b", "in": [{"ge": 0, "le": ' + "9" * limits.MAX_DIGITS + "}]}"
    text = constraint(opening * limits.MAX_NESTING + inner + "]}" * limits.MAX_NESTING)
    reply = json.loads(
        run(
            "solve", "-", "--json", "--ask", "network,conflict", "--engine", engine, stdin=text
        ).stdout
    )
    assert reply["network"][0]["in"] == [{"ge": 0, "le": 10**limits.MAX_DIGITS - 1}]
    assert loads(dumps(loads(text))) == loads(text)


SPLINTERS = st.sampled_from(
    [*'()[]{}|,:;"#.-/\\\n 019', "inf", "as", "not", "null", "let", "1e9", "é", "f", "push"]
)


@cache
def to_damage(format):
    if format in ("ltcn", "json", "smt2"):
        return dumps(load(EXAMPLES / "meeting.ltcn"), format=format)
    return SAMPLES[format]


@pytest.mark.parametrize("format", SAMPLES)
@given(data=st.data())
def test_a_damaged_file_gives_a_problem_or_a_clear_error(format, data):
    whole = to_damage(format)
    for _ in range(8):
        first = data.draw(st.integers(0, len(whole)))
        text = (
            whole[:first]
            + "".join(data.draw(st.lists(SPLINTERS, max_size=3)))
            + whole[first + data.draw(st.integers(0, 12)) :]
        )
        try:
            problem = loads(text, format=format)
        except InputError as error:
            assert error.line or "problem" in error.cause
        else:
            assert loads(dumps(problem)) == problem


@given(st.binary(max_size=40))
def test_any_bytes_give_a_verdict_or_a_clear_error(data):
    result = run("solve", "-", "--ask", "consistent", stdin=data)
    assert result.exit_code in (0, 1) or (result.exit_code, "standard input" in result.stderr) == (
        2,
        True,
    )


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    target = tmp_path / "old.tn"
    target.write_text("precious")
    assert run("convert", EXAMPLES / "meeting.ltcn", target).exit_code == 2

    def disk_full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", disk_full)
    assert "No space left" in run("convert", EXAMPLES / "example1.ltcn", target).stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("old.tn", "precious")
    ]


def test_a_write_keeps_the_mode_and_follows_a_link(tmp_path):
    target, link = tmp_path / "real.json", tmp_path / "link.json"
    target.touch(0o600)
    link.symlink_to(target)
    assert run("convert", EXAMPLES / "example1.ltcn", link).exit_code == 0
    assert (link.is_symlink(), target.stat().st_mode & 0o777) == (True, 0o600)
    assert load(target) == load(EXAMPLES / "example1.ltcn")
    assert run("convert", target, os.devnull, "--to", "ltcn").exit_code == 0


def test_a_file_of_several_problems(tmp_path):
    path = tmp_path / "two.jsonl"
    assert run("convert", "-", path, stdin=SAMPLES["csp"] * 2).exit_code == 0
    assert load_all(path) == [loads(SAMPLES["csp"])] * 2
    with pytest.raises(InputError, match="load_all"):
        load(path)
    assert "--problem" in run("convert", path, "--to", "ltcn").stderr
    assert loads(run("convert", path, "--to", "ltcn", "--problem", 2).stdout) == loads(
        SAMPLES["csp"]
    )


@pytest.mark.parametrize("name", ["problem-1.json", "problem-1.ltcn"])
def test_version_1_files_open_whole(name):
    problem = load(FIXTURES / name)
    assert json.loads(dumps(problem, format="json")) == json.loads(
        (FIXTURES / "problem-1.json").read_text("utf-8")
    )


def test_version_1_of_our_smtlib_opens():
    flat = flat_problem(load(FIXTURES / "problem-1.json"), "W11")
    assert search.answer(load(FIXTURES / "problem-1.smt2"), NETWORK) == search.answer(flat, NETWORK)


def test_a_problem_inside_a_request_or_a_case_keeps_its_lines_and_its_question():
    problem = ranged('{"le": 1}')
    request = f'{{"ask": ["solution"], "problem": {problem}}}'
    entries = parse_entries(f'{request}\n{{"request": {request}}}\n{{"problem": {problem}}}')
    assert [entry.problem for entry in entries] == [loads(problem)] * 3
    assert [entry.problem.constraints[0].line for entry in entries] == [3, 6, 9]
    assert [entry.question for entry in entries] == [Question(["solution"])] * 2 + [None]
    with pytest.raises(InputError, match=r"line 3.*request\.problem\.constraints\[0\]"):
        loads('{"request": ' + request.replace("1}", "true}") + "}")


def test_a_stored_reply_is_kept_unless_it_is_that_of_a_failure():
    request = '{"ask": ["consistent"], "problem": {"constraints": []}}'
    record = f'"request": {request}, "reply": {{"consistent": true}}'
    entries = parse_entries(f'{{{record}}}\n{{{record}, "outcome": "wrong"}}')
    assert [entry.reply for entry in entries] == [{"consistent": True}, None]


def test_a_pickle_of_release_0_1_opens_whole():
    stored = pickle.loads((FIXTURES / "network-1.pickle").read_bytes())
    assert stored["network"] == Network.of(load(EXAMPLES / "example1.ltcn"))
    problem = load(FIXTURES / "problem-1.ltcn")
    assert stored["problem"] == problem
    assert [(c.line, c.text) for c in stored["problem"].constraints] == [
        (c.line, None) for c in problem.constraints
    ]
    again = pickle.loads(pickle.dumps(problem))
    assert [c.text for c in again.constraints] == [c.text for c in problem.constraints]


@pytest.mark.parametrize(
    ("format", "text", "written"),
    [
        ("ltcn", "gap:   b-a<=0.50  # why", ["gap: b-a<=0.50"]),
        ("ltcn", 'context W\nin W: n: "a:#" + 1 < b', ['in W: n: "a:#" + 1 < b']),
        ("ltcn", "any(A BEFORE B,  # or\n\n  a < b)", ["any(A BEFORE B, a < b)"]),
        ("csp", "1\n0  1 ( < m ) # why\n.", ["0 1 ( < m )"]),
        ("json", ranged('{"le": 1}'), ["b - a in (-inf, 1]"]),
        (
            "smt2",
            "(declare-const x Int)(declare-const y Int)(assert (and (< (- x y) 2) (or (< x\n y))))"
            "(assert (let ((d (- x y))) (< d 1)))",
            ["(< (- x y) 2)", "(< x y)", "x - y in (-inf, 1)"],
        ),
    ],
)
def test_a_constraint_is_quoted_as_it_was_written(format, text, written):
    assert list(map(constraint_as_written, loads(text, format=format).constraints)) == written

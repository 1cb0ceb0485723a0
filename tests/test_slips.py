"""Text with two likely readings is refused, each reading can be written, and clean text is read."""

import warnings
from fractions import Fraction
from functools import reduce

import pytest

from ltcn_ref import (
    Constraint,
    Context,
    Distance,
    InputError,
    Network,
    Problem,
    Range,
    ReadingNote,
    dumps,
    load,
    loads,
)
from support import EXAMPLES


def notes_of(read, *arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = read(*arguments)
    return result, [str(one.message) for one in caught]


def added(text):
    """The network that a text gives when its lines are added one by one."""
    return reduce(Network.add, text.split("\n"), Network())


# The text, the line and column of its slip, and two things that the message must say.
SLIPS = [
    ("b - a in [3,07]", 1, 11, "write 3.07", "a space after the comma"),
    ("a {(−1,000]} b", 1, 5, "write −1.000", "two ends"),
    ("A b B by [0,05]", 1, 11, "write 0.05", "two ends"),
    ("b - a <= 2031/03", 1, 10, "a date", "write 2031/3"),
    ("b - a >= 2031/11", 1, 10, "a date", "write 20310/110"),
    ("b - a >= 07/2031", 1, 10, "a date", "write 7/2031"),
    ("b - a in [2031/04, 2031/06]", 1, 11, "a date", "write 2031/4"),
    ("b - a in [0, 2031/12]", 1, 14, "a date", "write 20310/120"),
    ("b - a in [2030/11, 2031/11]", 1, 11, "a date", "write 20300/110"),
    ("X meets Y.", 1, 9, "'Y' and a full stop", '"Y."'),
    ("a < b\nb < a...", 2, 5, "'a' and a full stop", '"a..."'),
    ("a < A.end.", 1, 5, "'A.end' and", '"A.end."'),
    ("A m B\na < A.end.", 2, 5, "'A.end' and", '"A.end."'),
    ("a < b as x or b < a as y.", 1, 24, "'y' and", '"y."'),
    ("X meets run#7", 1, 12, '"run#7"', "'run' and a comment"),
    ("b - run#7 <= 4", 1, 8, '"run#7"', "'run' and a comment"),
    ("X meets C#", 1, 10, '"C#"', "'C' and a comment"),
    ("b - a = 1#000", 1, 10, "leave the # out", "'1' and a comment"),
    ("End < b\nb < END", 2, 5, "'END' here and 'End'", "declare them"),
    ("X m Y\nx.end < Y.end", 2, 1, "'x' here and 'X'", "spell them alike"),
    ("T0 < b\nt0 < a", 2, 1, "'t0' here and 'T0'", "one name or two"),
    ("Tea m X\ntea < b", 2, 1, "'tea' here and 'Tea'", "one name or two"),
    ('"tea time" < b\n"Tea time" < b', 2, 1, "'Tea time' here", "declare them"),
    ("a < b\nb < а", 2, 5, "'а' here and 'a'", "one name or two"),
    ("set_up < setup", 1, 10, "'setup' here and 'set_up'", "one name or two"),
    ("task1 < b\nb < task_1", 2, 5, "'task_1' here and 'task1'", "one name or two"),
    ("time = discrete", 1, 1, "may declare the time", '"time"'),
    ("A.End < b", 1, 1, "write A.end", '"A.End"'),
    ("drop-off in [1, 2]", 1, 1, "'drop - off'", '"drop-off"'),
    ("a < b\ncheck-in <= 5", 2, 1, "'check - in'", '"check-in"'),
    ("e–mail = 3", 1, 1, "'e - mail'", '"e-mail"'),
    ("wake < b\nwake-up = 3", 2, 1, "'wake - up'", '"wake-up"'),
    ("job-1 < job-2", 1, 1, "'job - 1'", '"job-1"'),
    ("t-1 < t-2", 1, 1, "'t - 1'", '"t-1"'),
    ("go-a = 1\ngo-b = 1\nstop-a = 1\nstop-b = 1", 1, 1, "'go - a'", '"go-a"'),
    ("a < inf", 1, 5, "[0, inf)", '"inf"'),
    ("origin = T0", 1, 1, "'origin T0'", '"origin"'),
    (' Origin == "T 0"  # why', 1, 2, "'origin \"T 0\"'", '"Origin"'),
    ("T0 = origin", 1, 1, "'origin T0'", '"origin"'),
    ("time = integer", 1, 1, "'time integer'", '"time"'),
    ("A.end m B", 1, 1, "a point of 'A'", "a new interval"),
    ("i - T0 = 5\ni during A", 1, 1, "'points i'", "i.start"),
    ("i during A\ni - T0 = 5", 1, 1, "'points i'", "i.start"),
    ("i - T0 = 5\ni.end < a", 1, 1, "'points i'", "i.start"),
    ("i < a or i during A", 1, 1, "'points i'", "i.start"),
    ("a < b as r1 or b < a as r2\na != c\nforbid {R1}", 3, 9, "'R1' here and 'r1'", '"R1"'),
]
SLIPS_IN_DECLARATIONS = [
    ("origin T0.\nT0 < a", 1, 8, "'T0' and a full stop", '"T0."'),
    ("origin T0\nt0 < a", 2, 1, "'t0' here and 'T0' on line 1", "declare"),
    ("origin T0\nA before T0", 1, 8, "'points T0'", "T0.start"),
    ("points a, p#1, p#2", 1, 12, '"p#1"', "'p' and a comment"),
    ("context W1.\nW1: a < b", 1, 9, "'W1' and a full stop", '"W1."'),
    ("context W1\nw1: a < b", 2, 1, "'in W1:'", "'in W0: w1:'"),
    ('"plan B": a < b\ncontext "plan B"', 1, 1, "the context", "a constraint of W0"),
    ("ltcn 1\ntime rational\npoints a, b\ncontext W\n\nW: a < b", 6, 1, "'in W:'", "W0"),
]


@pytest.mark.parametrize(("text", "line", "column", "one", "other"), SLIPS + SLIPS_IN_DECLARATIONS)
def test_a_slip_is_refused_with_its_place_and_both_readings(text, line, column, one, other):
    with pytest.raises(InputError) as refusal:
        loads(text)
    assert (refusal.value.line, refusal.value.column) == (line, column)
    assert one in refusal.value.cause and other in refusal.value.cause


@pytest.mark.parametrize(("text", "line", "column", "one", "other"), SLIPS)
def test_a_network_refuses_the_same_slips(text, line, column, one, other):
    with pytest.raises(InputError) as refusal:
        added(text)
    assert refusal.value.column == column
    assert one in refusal.value.cause and other in refusal.value.cause


@pytest.mark.parametrize(
    "text",
    [
        '{"points": ["a"], "constraints": [{"from": "a", "to": "a", "in": [{"ge": "2031/05"}]}]}',
        "STN\n2\n1\nA B\nA 05/2031 B",
    ],
)
def test_a_month_is_no_fraction_in_the_other_formats_either(text):
    with pytest.raises(InputError, match="a date or a fraction"):
        loads(text)


def test_naming_the_origin_of_a_network_does_not_declare_it_a_point():
    with pytest.raises(InputError, match="may be a point or an interval"):
        Network(origin="T0").add("A after T0")
    assert Network(["T0"], origin="T0").add("A after T0").must("A.start > T0")


def test_a_network_refuses_a_context_as_a_name_and_knows_its_declared_points():
    network = Network(["talk", "T0"], origin="T0").add_context("W1")
    with pytest.raises(InputError, match="'in W1:'"):
        network.add("W1: a < b")
    network = network.add("talk before lunch").add("T0 before lunch").add("lunch.end before nap")
    assert network.problem.intervals == ("lunch", "nap")


@pytest.mark.parametrize(
    ("text", "points", "intervals"),
    [
        ('X meets "Y."\nX meets Y.', "", "X Y."),
        ("intervals X, Y.\nX meets Y.", "", "X Y."),
        ('X meets "run#7"\nX meets run #7', "", "X run#7 run"),
        ('End < "END"', "END End", ""),
        ('"set_up" < setup', "setup set_up", ""),
        ("points End, END\nEnd < END", "End END", ""),
        ('"A.End" < "inf"', "inf A.End", ""),
        ("points a, inf, origin\na < inf\norigin = a", "a inf origin", ""),
        ('"origin" = T0', "T0 origin", ""),
        ("points T0\nintervals A\norigin T0\nA after T0", "T0", "A"),
        ("b - a in [3, 07]\nb - a <= 2031/3\nb - a <= 20310/110", "a b", ""),
        ('context W\nin W0: W: a < b\n"W": a < b\nin W: W: a < b', "b a", ""),
        ('context "in"\nin W0: "in": a < b', "b a", ""),
        ('a < b as r1 or b < a as r2\na != b\nforbid {"R1", r2}', "b a", ""),
    ],
)
def test_declaring_or_quoting_settles_it(text, points, intervals):
    problem = loads(text, strict=True)
    assert (problem.points, problem.intervals) == (tuple(points.split()), tuple(intervals.split()))
    assert loads(dumps(problem), strict=True) == problem


def test_what_we_write_or_once_wrote_is_no_slip():
    ranges = [Range(Fraction(11, 2031), Fraction(2031, 11)), Range(Fraction(2031, 10))]
    constraint = Constraint(Distance("a", "A", ranges), labels=("x.", "X."), name="w")
    problem = Problem(points=("a", "A"), contexts=(Context("W"),), constraints=(constraint,))
    older = (
        "ltcn 1\ntime rational\npoints a, A\ncontext W\n\n"
        "w: A - a in [11/2031, 2031/11] as x. | [2031/10, inf) as X.\n"
    )
    assert loads(dumps(problem) + "# edited", strict=True) == loads(older, strict=True) == problem


@pytest.mark.parametrize(
    "text",
    [
        *(path.read_text("utf-8") for path in sorted(EXAMPLES.glob("*.ltcn"))),
        "t2-t1 in [1, 2]\nb-a<=5\ny>=x-5\nA.end-A.start=4",
        "arrive-leave in [1, 2]\nmeet-arrive >= 5\nmeet-leave <= 9",
        "origin now\nleave-now >= 5",
        "origin origin\norigin = a",
        "a - origin <= 5\nb = origin\ntime = b",
        "points pick, up, Up\npick-up = 1",
        "leave < home\nhome-leave <= 5\nhome-10 > leave",
        '"job#1" before "B."\n"pick-up" - a in [-1e-3, 5.]  # a pick-up, job#2. See B.',
        "A before B# why\nb - a = 5#why\nb - a in [1, 9]#why\n#1",
        "b - a in [2,50]\nb - a in [2, 05]\nb - a in [02,05]\nb - a in [-2,0]  # [2,05]",
        "b - a in [2 05]\nb - a in [1/2000, 2031/5]",
        "a < b\nA before B\nto < T0\nx1_11 < x11_1",
    ],
)
def test_a_clean_file_is_read_without_a_note(text):
    assert notes_of(loads, text)[1] == []


@pytest.mark.parametrize("read", [loads, added])
@pytest.mark.parametrize(
    ("name", "meant"),
    [
        *[(slip, "midnight") for slip in ("midnigth", "midnigt", "midnightt", "midnighr")],
        ("tlak.end", "talk"),
        ("edn", "end"),
        ("stpo7", "stop7"),
        *[(name, None) for name in ("job2", "job12", "jobB", "step_b", "ant", "midday", "stpo8")],
    ],
)
def test_a_name_one_typing_mistake_from_an_earlier_one_gets_a_note(read, name, meant):
    text = f"midnight < end\njob1 < jobA\nstep_a < stop7\ntalk m A\n{name} < end"
    expected = f"'{name.removesuffix('.end')}' is read as a new name, and not as '{meant}'"
    notes = [note.partition(": ")[2] for note in notes_of(read, text)[1]]
    assert notes == ([expected] if meant else [])


def test_a_note_names_the_file_and_many_are_cut_short(tmp_path):
    path = tmp_path / "plan.ltcn"
    path.write_text("".join(f"leave{k} < laeve{k}\n" for k in range(25)))
    _, notes = notes_of(load, path)
    assert notes[0].startswith(f"{path}:1:10: ")
    assert notes[20:] == [f"{path}: 5 more notes are not shown"]
    with pytest.raises(InputError, match=r"plan\.ltcn:1:10: "):
        load(path, strict=True)


def test_strict_covers_every_kind_of_note(tmp_path):
    (tmp_path / "old.ltcn").write_bytes("é < b".encode("cp1252"))
    (tmp_path / "open.csp").write_text("1 #x\n0 1 ( < )\n")
    with pytest.warns(ReadingNote):
        assert load(tmp_path / "open.csp") == loads("1 #x\n0 1 ( < )\n.")
    for name, cause in (("old.ltcn", "not UTF-8"), ("open.csp", "no closing")):
        with pytest.raises(InputError, match=f"{name}.*{cause}"):
            load(tmp_path / name, strict=True)
    with pytest.raises(InputError, match="no place for the names"):
        dumps(loads("n: b - a = 1"), format="tn", strict=True)

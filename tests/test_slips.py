"""A slip of the pen keeps its meaning and gets a note, and a clean file gets none."""

import warnings

import pytest

from ltcn_ref import InputError, dumps, load, loads
from ltcn_ref.formats.notes import ReadingNote
from ltcn_ref.formats.text.reader import constraint_from_text
from support import EXAMPLES


def notes_of(read, *arguments):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = read(*arguments)
    return result, [str(one.message) for one in caught]


# The text; what it is read as; the place of its first note; and the two readings.
SLIPS = [
    ("b - a in [3,07]", "b - a in [3, 7]", "1, column 11", "'3,07'", "'3.07'"),
    ("a {(−1,000]} b", "b - a in (-1, 0]", "1, column 5", "two ends", "'−1.000'"),
    ("A b B by [0,05]", "A b B by [0, 5]", "1, column 11", "'0,05'", "'0.05'"),
    ("b - a <= 2031/03", "b - a <= 677", "1, column 10", "a fraction", "a date"),
    ("X meets Y.", 'X meets "Y."', "1, column 9", "'Y.'", "'Y'"),
    ("a < b\nb < a...", 'a < b\nb < "a..."', "2, column 5", "'a...'", "'a'"),
    ("origin T0.\nT0 < a", 'origin "T0."\nT0 < a', "1, column 8", "'T0.'", "'T0'"),
    ("a < A.end.", 'a < "A.end."', "1, column 5", "'A.end.'", "'A.end'"),
    ("a < b as x or b < a as y.", 'a < b as x or b < a as "y."', "1, column 24", "'y.'", "'y'"),
    ("X meets run#7", "X meets run", "1, column 12", "'run#7'", "'run'"),
    ("points a, p#1, p#2", "points a, p", "1, column 12", "'p#1'", "'p'"),
    ("X meets C#", "X meets C", "1, column 10", "'C#'", "'C'"),
    ("b - a = 1#000", "b - a = 1", "1, column 10", "'1#000'", "'1'"),
    ("End < b\nb < END", "points b, End, END\nEnd < b\nb < END", "2, column 5", "'END'", "'End'"),
    (
        "X m Y\nx.end < Y.end",
        "intervals X, Y, x\nX m Y\nx.end < Y.end",
        "2, column 1",
        "'x'",
        "'X'",
    ),
    ("origin T0\nt0 < a", "points T0, a, t0\norigin T0\nt0 < a", "2, column 1", "'t0'", "'T0'"),
    (
        "Tea m X\ntea < b",
        "points b, tea\nintervals Tea, X\nTea m X\ntea < b",
        "2,",
        "'tea'",
        "'Tea'",
    ),
    ("a < b\nb < а", "points b, a, а\na < b\nb < а", "2, column 5", "'а'", "'a'"),
    ("set_up < setup", "points setup, set_up\nset_up < setup", "1,", "'set_up'", "'setup'"),
    ("A.End < b", "points b, A.End\nA.End < b", "1, column 1", "'A.End'", "'A.end'"),
    ("drop-off in [1, 2]", "drop - off in [1, 2]", "1, column 1", "'drop - off'", '"drop-off"'),
    (
        "a < b\ncheck-in <= 5",
        'a < b\ncheck - "in" <= 5',
        "2, column 1",
        "'check - in'",
        '"check-in"',
    ),
    ("e–mail = 3", "e - mail = 3", "1, column 1", "'e - mail'", '"e-mail"'),
    ("wake < b\nwake-up = 3", "wake < b\nwake - up = 3", "2, column 1", "'wake - up'", '"wake-up"'),
    ("job-1 < job-2", "job - 1 < job - 2", "1, column 1", "'job - 1'", '"job-1"'),
    ("t-1 < t-2", "t - 1 < t - 2", "1, column 1", "'t - 1'", '"t-1"'),
    (
        "go-a = 1\ngo-b = 1\nstop-a = 1\nstop-b = 1",
        "go - a = 1\ngo - b = 1\nstop - a = 1\nstop - b = 1",
        *("1, column 1", "'go - a'", '"go-a"'),
    ),
    ("a < inf", "points inf, a\na < inf", "1, column 5", "a point", "infinity"),
    ("origin = T0", '"origin" = T0', "1:", "two points", "'origin T0'"),
    ("A.end m B", 'intervals "A.end", B\nA.end m B', "1, column 1", "new interval", "the point"),
    (
        "i - T0 = 5\ni during A",
        "points T0, i\nintervals A\ni - T0 = 5\nA.start < i < A.end",
        *("1, column 1", "as a point", "i.start"),
    ),
    (
        "a < b as r1 or b < a as r2\na != c\nforbid {R1}",
        None,
        *("3, column 9", "'R1'", "'r1'"),
    ),
    ("context W1\nw1: a < b", None, "2:", "a constraint of W0", "'in W1:'"),
]


@pytest.mark.parametrize(("text", "meaning", "place", "read_as", "or_else"), SLIPS)
def test_a_slip_keeps_its_meaning_and_gets_a_note(text, meaning, place, read_as, or_else):
    problem, notes = notes_of(loads, text)
    assert notes[0].startswith(f"line {place}")
    assert read_as in notes[0] and or_else in notes[0]
    if meaning is not None:
        assert problem == loads(meaning, strict=True)
        assert loads(dumps(problem), strict=True) == problem
    with pytest.raises(InputError) as refusal:
        loads(text, strict=True)
    assert str(refusal.value) == notes[0]


@pytest.mark.parametrize(
    "text",
    [
        *(path.read_text("utf-8") for path in sorted(EXAMPLES.glob("*.ltcn"))),
        "t2-t1 in [1, 2]\nb-a<=5\ny>=x-5\nA.end-A.start=4",
        "arrive-leave in [1, 2]\nmeet-arrive >= 5\nmeet-leave <= 9",
        "origin now\nleave-now >= 5",
        "points pick, up, Up\npick-up = 1",
        "leave < home\nhome-leave <= 5\nhome-10 > leave",
        '"job#1" before "B."\n"pick-up" - a in [-1e-3, 5.]  # a pick-up, job#2. See B.',
        "A before B# why\nb - a = 5#why\nb - a in [1, 9]#why\n#1",
        "b - a in [2,50]\nb - a in [2, 05]\nb - a in [02,05]\nb - a in [-2,0]  # [2,05]",
        "a < b\nA before B\nto < T0\nx1_11 < x11_1",
    ],
)
def test_a_clean_file_gets_no_note(text):
    assert notes_of(loads, text)[1] == []


def test_a_note_names_the_file_and_many_are_cut_short(tmp_path):
    path = tmp_path / "plan.ltcn"
    path.write_text("".join(f"A before job#{k}\n" for k in range(25)))
    _, notes = notes_of(load, path)
    assert notes[0].startswith(f"{path}:1:13: ")
    assert notes[20:] == [f"{path}: 5 more notes are not shown"]
    with pytest.raises(InputError, match=r"plan\.ltcn:1:13: "):
        load(path, strict=True)


def test_strict_covers_every_kind_of_note(tmp_path):
    (tmp_path / "old.ltcn").write_bytes("é < b".encode("cp1252"))
    (tmp_path / "open.csp").write_text("1 #x\n0 1 ( < )\n")
    assert notes_of(load, tmp_path / "open.csp")[0] == loads("1 #x\n0 1 ( < )\n.")
    for name, cause in (("old.ltcn", "not UTF-8"), ("open.csp", "no closing")):
        with pytest.raises(InputError, match=f"{name}.*{cause}"):
            load(tmp_path / name, strict=True)
    with pytest.raises(InputError, match="no place for the names"):
        dumps(loads("n: b - a = 1"), format="tn", strict=True)


@pytest.mark.parametrize("text", ["Leave < b", "pick-up = 1", "leave < home.", "leave < p#1"])
def test_a_constraint_added_from_python_gets_the_notes_too(text):
    problem = loads("leave < home")
    assert notes_of(constraint_from_text, "home-leave <= 5", problem)[1] == []
    with pytest.warns(ReadingNote):
        constraint_from_text(text, problem)

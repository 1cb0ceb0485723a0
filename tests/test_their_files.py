"""TimeML, RCPSP/max and the CSTNU Tool's GraphML: small files of ours, and published ones."""

import pytest

from ltcn_ref import InputError, Question, Range, dumps, load, loads, search
from ltcn_ref.formats.notes import ReadingNote
from support import EXAMPLES, published

pytestmark = pytest.mark.filterwarnings("ignore::ltcn_ref.formats.notes.ReadingNote")


def ask(problem, what):
    return getattr(search.answer(problem, Question([what])), what)


def timeml(*lines, head=""):
    events = '<EVENT eid="e1">ran</EVENT><MAKEINSTANCE eiid="A" eventID="e1"/>'
    return f'{head}<TimeML>{events}<TIMEX3 tid="B">May</TIMEX3>\n' + "\n".join(lines) + "</TimeML>"


def link(kind, target="B"):
    return f'<TLINK lid="l1" eventInstanceID="A" relType="{kind}" relatedToTime="{target}"/>'


def graphml(*lines, head=""):
    kind = '<key id="NetworkType" for="graph"><default>CSTNU</default></key>'
    nodes = '<node id="1"/><node id="Z"/>'
    return f"<graphml>{kind}{head}<graph>{nodes}\n" + "\n".join(lines) + "</graph></graphml>"


def edge(**data):
    said = "".join(f'<data key="{key}">{value}</data>' for key, value in data.items())
    return f'<edge id="e" source="Z" target="1">{said}</edge>'


@pytest.mark.parametrize(
    ("kinds", "ends"),
    [
        (["BEFORE", " before "], "A.end < B.start"),
        (["AFTER"], "B.end < A.start"),
        (["IBEFORE"], "A.end = B.start"),
        (["IAFTER"], "B.end = A.start"),
        (["INCLUDES"], "A.start < B.start < B.end < A.end"),
        (["IS_INCLUDED"], "B.start < A.start < A.end < B.end"),
        (["BEGINS"], "B.start = A.start < A.end < B.end"),
        (["BEGUN_BY"], "A.start = B.start < B.end < A.end"),
        (["ENDS"], "B.start < A.start < A.end = B.end"),
        (["ENDED_BY"], "A.start < B.start < B.end = A.end"),
        (["SIMULTANEOUS", "IDENTITY", "DURING", "DURING_INV"], "A.start = B.start < B.end = A.end"),
        (["VAGUE"], "true"),
    ],
)
def test_each_link_orders_the_ends_as_timeml_says(kinds, ends):
    expected = ask(loads(f"intervals A, B\n{ends}"), "network")
    for kind in kinds:
        assert ask(loads(timeml(link(kind))), "network") == expected


def test_a_link_keeps_its_id_its_line_and_its_words():
    problem = load(EXAMPLES / "interview.tml")
    assert problem.intervals == ("t1", "t2", "ei1", "ei2", "ei3", "ei4")
    last = problem.constraints[-1]
    assert (last.name, last.line, last.text) == ("l6", 19, 'ei4 AFTER ei3 ("resigned", "signed")')
    assert ask(problem, "accepted") == (True,) * 5 + (False,)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (timeml("<SLINK/><SLINK/><ALINK/>"), r"left out are SLINKs \(2\), ALINKs \(1\)"),
        (timeml('<TIMEX3 tid="t" value="2031"/><EVENT eid="e2"/>'), "values .1., events without"),
        (timeml(link("DURING")), "line 2: DURING is read as equals"),
        (timeml(link("VAGUE")), "VAGUE links"),
        (timeml('<TIMEX3 tid="B"/>'), "line 2: the id 'B' is also on line 1"),
        ("0 0\t0 0\n0 1 0\n1 1 0", "resources and durations are left out"),
        (graphml(edge(Value=1), edge()), "line 3: this edge has no Value"),
        ('<graphml><graph><node id="a"/></graph></graphml>', "no node Z"),
    ],
)
def test_what_is_left_out_or_assumed_is_noted(text, note):
    with pytest.warns(ReadingNote, match=note):
        loads(text)


def test_a_dtd_is_not_opened_and_a_declared_code_page_is_heeded(tmp_path):
    (tmp_path / "TimeML.dtd").write_text("this would not parse")
    head = (
        f'<?xml version="1.0" encoding="koi8-r"?><!DOCTYPE TimeML SYSTEM "{tmp_path}/TimeML.dtd">'
    )
    path = tmp_path / "document.xml"
    path.write_bytes(timeml('<TIMEX3 tid="май"/>', head=head).encode("koi8-r"))
    assert load(path, strict=True).intervals == ("A", "B", "май")


def test_a_lag_bounds_start_to_start_from_below():
    problem = loads(
        "1\t1\t0\t0\n0 1 1 1 [2]\n1 1 2 2 0 [4] [-9]\n2 1 0\n0 1 0 0\n1 1 7 1\n2 1 0 0\n3"
    )
    meaning = 'points "0", "1", "2"\norigin "0"\n"1" - "0" >= 2\n"2" - "1" >= 4\n"0" - "1" >= -9'
    assert problem == loads(meaning)
    assert [one.line for one in problem.constraints] == [2, 3, 3]


@pytest.mark.parametrize(
    "text",
    [
        graphml(edge(Type="requirement", Value=" -3 ")),
        graphml(edge(LabeledValues="{(-3, ⊡) }", UpperCaseLabeledValues="{}")),
        graphml(edge(d0=-3), head='<key id="d0" for="edge" attr.name="Value"/>'),
        graphml(edge(), head='<key id="Value" for="edge"><default>-3</default></key>'),
    ],
)
def test_an_edge_bounds_its_target_less_its_source_from_above(text):
    problem = loads(text, strict=True)
    assert problem == loads('points "1", Z\norigin Z\ne: "1" - Z <= -3')
    assert problem.constraints[0].line == 2


@pytest.mark.parametrize(
    ("format", "text", "line", "cause"),
    [
        ("tml", timeml(link("BEFOR")), 2, "did you mean 'BEFORE'"),
        ("tml", timeml(link("BEFORE", "t9")), 2, "no MAKEINSTANCE or TIMEX3 has the id 't9'"),
        ("tml", timeml(link("BEFORE", "e1")), 2, "is an event"),
        ("tml", timeml('<TLINK timeID="B" relType="AFTER"/>'), 2, "or relatedToTime"),
        ("tml", timeml("R&D went"), 2, "&amp;"),
        ("tml", timeml("\x1b[0m"), 2, "control character"),
        ("tml", "\n" + timeml(link("BEFORE"))[:-20], 3, "cut short"),
        ("tml", timeml("&a;", head='<!DOCTYPE TimeML [<!ENTITY a "aa">]>'), 1, "never expanded"),
        ("tml", timeml("<a>" * 300), 2, "at most 200 deep"),
        ("tml", graphml(), 1, "--from stn"),
        ("stn", "<html/>", 1, "outermost element is 'html'"),
        ("stn", graphml('<data key="NetworkType">STNU</data>'), 2, "a contingent network"),
        ("stn", graphml('<data key="NetworkType">CSTN</data>'), 2, "a conditional network"),
        ("stn", graphml('<data key="NetworkType">DTN</data>'), 2, "'DTN'"),
        ("stn", graphml(edge(Type="contingent", Value=3)), 2, "a contingent network"),
        ("stn", graphml(edge(LabeledValue="LC(C):2")), 2, "a contingent network"),
        ("stn", graphml(edge(LabeledValues="{(8, ¬p) }")), 2, "a conditional network"),
        ("stn", graphml('<node id="P"><data key="Obs">p</data></node>'), 2, "conditional"),
        ("stn", graphml('<node id="P"><data key="Label">p</data></node>'), 2, "conditional"),
        ("stn", graphml(edge(weight=1)), 2, "not a network of the CSTNU Tool"),
        ("stn", graphml(edge(Value="soon")), 2, "not a number"),
        ("stn", graphml(edge(Value=1).replace('"1"', '"2"')), 2, "'2' is not declared"),
        ("stn", graphml(edge(Value=1).replace("id=", 'directed="false" id=')), 2, "undirected"),
        ("stn", graphml('<node id="Z"/>'), 2, "also on line 1"),
        ("stn", graphml("</graph><graph>"), 2, "second graph"),
        ("sch", "0 1 0 0\n0 2 1 1 [1] [2]\n1 1 0", 2, "multi-mode"),
        ("sch", "0 1 0 0\n0 1 1 1 [1 9]\n1 2 0", 2, "multi-mode"),
        ("sch", "0 1 0 0\n0 1 2 1 [1]\n1 1 0", 2, "expected 2 successors"),
        ("sch", "0 1 0 0\n0 1 1 7 [1]\n1 1 0", 2, "7 is no activity"),
        ("sch", "0 1 0 0\n0 1 0\n1 1 0\n2 1 1 0 [1]", 4, "after the last activity"),
        ("sch", "1 1 0 0\n0 1 0\n1 1 0\n0 1 0", 4, "listed twice"),
        ("sch", "1 1 0 0\n0 1 0", 2, "cut short"),
        ("sch", "2000000000 1 0 0", 1, "at most"),
        ("sch", "EESchema Schematic", 1, "numbers of activities"),
    ],
)
def test_refusals_name_the_line_and_the_cause(format, text, line, cause):
    with pytest.raises(InputError) as refusal:
        loads(text, format=format)
    assert (refusal.value.line, cause in refusal.value.cause) == (line, True), refusal.value


@pytest.mark.parametrize("format", ["tml", "sch", "stn"])
def test_they_are_only_read_and_an_empty_file_is_no_problem(format):
    with pytest.raises(InputError, match="only read"):
        dumps(loads("a < b"), format=format)
    with pytest.raises(InputError, match="no problem"):
        loads("\n", format=format)


@pytest.mark.parametrize(
    ("name", "is_consistent"),
    [
        ("timeml/before_before_before_PASS.tml", True),
        ("timeml/includes_is_included_simultaneous_PASS.tml", True),
        ("timeml/empty.tml", True),
        ("timeml/consistent_fail_1loop.tml", False),
        ("timeml/consistent_fail_3loop.tml", False),
        ("timeml/consistent_fail_bounds.tml", False),
        ("timeml/consistent_fail_disagreement.tml", False),
        ("timeml/little-file.tml", False),
        ("cstnu-stn/testSTNwithNegativeCycle.stn", False),
        ("cstnu-stn/testSTNwithNegativeCycle8nodes.stn", False),
    ],
)
def test_published_files_give_their_published_verdicts(name, is_consistent):
    assert ask(load(published(name)), "consistent") == is_consistent


def test_a_published_project_has_its_published_lower_bound():
    last = ask(load(published("rcpsp-max/UBO10_01.sch")), "windows")[-1]
    assert (last.target, last.ranges) == ("11", (Range(18),))

"""TimeML, RCPSP/max and simple temporal networks: small files of ours, and published ones."""

import random
from datetime import date
from itertools import combinations

import pytest

from ltcn_ref import InputError, Question, Range, dumps, load, load_all, loads, search
from ltcn_ref.formats.files import parse_entries
from ltcn_ref.formats.notes import ReadingNote
from ltcn_ref.model import RELATIONS
from support import EXAMPLES, published, run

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
        (["IBEFORE", "MEETS"], "A.end = B.start"),
        (["IAFTER"], "B.end = A.start"),
        (["INCLUDES", "CONTAINS"], "A.start < B.start < B.end < A.end"),
        (["IS_INCLUDED"], "B.start < A.start < A.end < B.end"),
        (["BEGINS"], "B.start = A.start < A.end < B.end"),
        (["BEGUN_BY"], "A.start = B.start < B.end < A.end"),
        (["ENDS"], "B.start < A.start < A.end = B.end"),
        (["ENDED_BY"], "A.start < B.start < B.end = A.end"),
        (["SIMULTANEOUS", "IDENTITY", "DURING", "DURING_INV"], "A.start = B.start < B.end = A.end"),
        (["OVERLAP"], "A.start < B.end and B.start < A.end"),
        (["BEFORE-OR-OVERLAP", "before_or_overlap", "BEFORE/OVERLAP"], "A.start < B.end"),
        (["OVERLAP-OR-AFTER", "OVERLAP_AFTER"], "B.start < A.end"),
        (["OVERLAPS"], "A.start < B.start < A.end < B.end"),
        (["BEFORE/CAUSES", "BEFORE/PRECONDITIONS"], "A.end < B.start"),
        (["OVERLAP/CAUSES", "NOTED-ON"], "A.start < B.end and B.start < A.end"),
        (["CONTAINS-SUBEVENT"], "A.start <= B.start and B.end <= A.end"),
        (["BEGINS-ON", "begins_on"], "B.start <= A.start <= B.end"),
        (["ENDS-ON"], "B.start <= A.end <= B.end"),
        (["BEGUN_ON", "ENDED_ON"], "A.start <= B.end and B.start <= A.end"),
        (["VAGUE", "MEASURE"], "true"),
    ],
)
def test_each_link_orders_the_ends_as_timeml_says(kinds, ends):
    expected = ask(loads(f"intervals A, B\n{ends}"), "network")
    for kind in kinds:
        assert ask(loads(timeml(link(kind))), "network") == expected


DIALECTS = {
    "events for instances": """<TempEval><s><EVENT eid="A"/></s><TIMEX3 tid="B"/>
        <TLINK lid="l" relType="BEFORE" eventID="A" relatedToTime="B"/></TempEval>""",
    "two events": """<DOC><EVENT eid="A"/><EVENT eid="B"/>
        <TLINK lid="l" relType="BEFORE" eventID="A" relatedToEvent="B"/></DOC>""",
    "from and to": """<TimeML><EVENT eid="e"/><MAKEINSTANCE eiid="A" eid="e"/><EVENT eid="B"/>
        <TLINK lid="l" relType="BEFORE" from="A" to="B"/></TimeML>""",
    "an event for its instance": """<TimeML><EVENT eid="e" eiid="A"/><TIMEX3 tid="B"/>
        <TLINK lid="l" relType="BEFORE" eventInstanceID="e" relatedToTime="B"/></TimeML>""",
    "references": """<TimeML><EVENT xml:id="A"/><TIMEX3 xml:id="B"/>
        <TLINK xml:id="l" relType="BEFORE" eventID="#A" relatedToTime="#B"/></TimeML>""",
    "tags apart from the text": """<Note><TAGS><EVENT id="A" text="fell"/><TIMEX3 id="B"/>
        <TLINK id="l" fromID="A" toID="B" type="BEFORE"/></TAGS></Note>""",
    "ends as elements": """<Document><EVENT_MENTION m_id="A"/><TIMEX3 m_id="B"/><TLINK r_id="l"
        reltype="BEFORE"><source m_id="A"/><target m_id="B"/></TLINK></Document>""",
    "a tag for each class": """<Document><NEG_ACTION_STATE m_id="A"/><TIME_DATE m_id="B"/>
        <TLINK r_id="l" relType="BEFORE" from="A" to="B"/></Document>""",
    "numbered ends": """<root><file><event id="e" eiid="A"/><timex tid="B"/>
        <tlink lid="l" event1="A" event2="B" relation="BEFORE" type="et"/></file></root>""",
}


@pytest.mark.parametrize("dialect", DIALECTS)
def test_each_dialect_says_the_same_without_a_note(dialect):
    problem = loads(DIALECTS[dialect], strict=True)
    assert sorted(problem.intervals) == ["A", "B"]
    assert problem.constraints == loads("l: A before B").constraints


@pytest.mark.parametrize(
    ("corpus", "document"),
    [
        ("<root>{}</root>", '<file name="n">{}</file>'),
        ("<corpus><train>{}</train></corpus>", "<TimeML><DOCID>n</DOCID>{}</TimeML>"),
        ("<TimeML>{}</TimeML>", "<DOC>{}</DOC>"),
        ("<news>{}</news>", "<story><body>{}</body></story>"),
        ("{}", '<?xml version="1.0"?><TimeML>é {}</TimeML>'),
        ("{}", '\ufeff<?xml version="1.0"?><TimeML>{}</TimeML>'),
    ],
)
def test_the_documents_of_a_corpus_do_not_share_their_ids(tmp_path, corpus, document):
    body = '<timex tid="A"/><timex tid="B"/><tlink event1="A" event2="B" relation="{}"/>'
    documents = (document.format(body.format(kind)) for kind in ("BEFORE", "AFTER", "ENDS"))
    (path := tmp_path / "corpus.xml").write_text(corpus.format("\n".join(documents)), "utf-8")
    found = [[(one.formula.relations, one.line) for one in p.constraints] for p in load_all(path)]
    assert found == [[(("b",), 1)], [(("bi",), 2)], [(("f",), 3)]]


@pytest.mark.parametrize(
    "text",
    [
        '<TimeML><DOC><timex tid="A"/></DOC><DOC><timex tid="B"/></DOC>{0}{1}</TimeML>',
        '<TimeML><s><timex tid="A"/>{0}</s><s><timex tid="B"/>{1}</s></TimeML>',
        '<TimeML><DOC><timex tid="A"/><timex tid="B"/></DOC><links>{0}{1}</links></TimeML>',
    ],
)
def test_the_parts_of_one_document_stay_together(text):
    links = (f'<tlink event1="A" event2="B" relation="{kind}"/>' for kind in ("BEFORE", "AFTER"))
    assert not ask(loads(text.format(*links)), "consistent")


@pytest.mark.parametrize(
    "during",
    ['eventID="{}" relType="DURING" relatedToTime="t"', 'timeID="t" relType="DURING_INV" to="{}"'],
)
def test_two_events_during_one_date_need_not_be_equal_unless_dates_are_left_out(during):
    def document(*more):
        links = (f"<TLINK {during.format(event)}/>" for event in "AB")
        return timeml('<TIMEX3 tid="t" value="2031-05-09"/>', *links, *more)

    assert ask(loads(document(link("BEFORE"))), "consistent")
    assert ask(loads(document(link("SIMULTANEOUS"))), "consistent")
    assert not ask(loads(document(link("BEFORE", "t"))), "consistent")
    assert not ask(loads(document(link("BEFORE")), dates=False), "consistent")


@pytest.mark.parametrize(
    "value", ['"2031-05-09TEV"', '"2031" mod="END"', '"2031-05-09T10:00:00.7"']
)
def test_a_verdict_says_that_it_does_not_cover_which_part_of_a_period_a_time_is(value):
    (entry,) = parse_entries(timeml(f'<TIMEX3 tid="t" value={value}/>'))
    assert "details of TIMEX3 values (1)" in entry.scope


def test_two_events_during_one_stay_in_hospital_need_not_be_equal():
    links = [("A", "DURING", "S"), ("B", "DURING", "S"), ("A", "BEFORE", "B")]
    tags = "".join(f'<TLINK fromID="{a}" type="{kind}" toID="{b}"/>' for a, kind, b in links)
    assert ask(loads(f"<Note>{tags}</Note>"), "consistent")


@pytest.mark.parametrize(
    "time", ['TIME_DATE value="2031"', 'SECTIME type="DISCHARGE" dvalue="2031"']
)
def test_the_times_of_a_dialect_have_dates(time):
    text = timeml(f'<{time} id="t"/><TIMEX3 tid="u" value="2030"/>')
    assert ask(loads(text), "relations")[-1].relations == ("bi", "mi")


def test_an_id_that_is_not_declared_gets_one_note():
    with pytest.warns(ReadingNote) as notes:
        loads(timeml(link("BEFORE", "t9"), link("IBEFORE", "t9")))
    assert sum("'t9'" in str(note.message) for note in notes) == 1


def test_a_link_of_several_relations_has_no_labels_and_can_be_written_for_gqr():
    problem = loads(timeml(link("OVERLAP")))
    assert problem.statements() == {}
    assert " 0 1 ( o oi s si d di f fi = )" in dumps(problem, format="csp")


def test_links_to_an_id_that_is_not_declared_still_hold_together():
    assert ask(loads(timeml(link("BEFORE", "t9"))), "consistent")
    assert not ask(loads(timeml(link("BEFORE", "t9"), link("AFTER", "t9"))), "consistent")


# Each with its first day, and the first day after it.
PERIODS = {
    "2031": ((2031, 1, 1), (2032, 1, 1)),
    "2032": ((2032, 1, 1), (2033, 1, 1)),
    "2031-01-01": ((2031, 1, 1), (2031, 1, 2)),
    "2031-12": ((2031, 12, 1), (2032, 1, 1)),
    "2031-12-31": ((2031, 12, 31), (2032, 1, 1)),
    "20311231": ((2031, 12, 31), (2032, 1, 1)),
    "2032-02": ((2032, 2, 1), (2032, 3, 1)),
    "2032-02-28": ((2032, 2, 28), (2032, 2, 29)),
    "2032-02-29": ((2032, 2, 29), (2032, 3, 1)),
    "2032-03-01": ((2032, 3, 1), (2032, 3, 2)),
    "1999-07": ((1999, 7, 1), (1999, 8, 1)),
}
# What people also say where two ends coincide.
LOOSELY = {"m": "b", "mi": "bi", "s": "d", "f": "d", "si": "di", "fi": "di"}


@pytest.mark.parametrize("step", [1, 2, -1, -3])
def test_dates_give_each_pair_its_relation_in_the_calendar(step):
    values = list(PERIODS)[::step]
    tags = (f'<TIMEX3 tid="t{k}" value="{value}"/>' for k, value in enumerate(values))
    problem = loads(f"<TimeML>{''.join(tags)}</TimeML>", strict=True)
    ends = (
        f"t{k}.{end} - zero = {date(*day).toordinal()}"
        for k, value in enumerate(values)
        for end, day in zip(("start", "end"), PERIODS[value], strict=True)
    )
    calendar, ours = ask(loads("\n".join(ends)), "relations"), ask(problem, "relations")
    assert len(ours) == len(list(combinations(values, 2)))
    for exact, found in zip(calendar, ours, strict=True):
        (relation,) = exact.relations
        assert set(found.relations) == {relation, LOOSELY.get(relation, relation)}, found


@pytest.mark.parametrize(
    "attributes",
    [
        *(f'value="{value}"' for value in ("2031-02-30", "0000", "203", "2031-W02", "XXXX-05")),
        'value="2031-05-01T25:00"',
        'value="2031-05-01TNI"',
        'value="2031" mod="BEFORE"',
        'value="2031" type="DURATION"',
    ],
)
def test_a_value_that_is_no_whole_period_orders_nothing(attributes):
    text = timeml(f'<TIMEX3 tid="t" {attributes}/><TIMEX3 tid="u" value="1990"/>')
    with pytest.warns(ReadingNote, match=r"left out are TIMEX3 values \(1\)$"):
        assert loads(text).constraints == ()


def test_it_is_the_link_that_contradicts_the_dates_that_is_dropped():
    times = '<TIMEX3 tid="t" value="2031-03-09"/><TIMEX3 tid="u" value="2031-03"/>'
    text = timeml(times, '<TLINK lid="wrong" timeID="t" relType="BEFORE" relatedToTime="u"/>')
    flags = ([], ["--dates"], ["--no-dates"])
    assert [run("solve", "-", *flag, stdin=text).exit_code for flag in flags] == [1, 1, 0]
    assert ask(loads(text, dates=False), "consistent")
    explanation = run("explain", "-", stdin=text).stdout
    assert "by their dates, t (2031-03-09) is in u (2031-03)" in explanation
    assert "wrong" in run("solve", "-", "--drop-rejected", stdin=text).stdout


@pytest.mark.parametrize(
    "part",
    [
        '<DCT><TIMEX3 tid="t" type="DATE" value="2031-05-06"/></DCT>',
        '<TIMEX3 tid="t" value="20310506" functionInDocument="PUBLICATION_TIME"/>',
        '<timex tid="t" value="2031-05-06T00:00:00" docFunction="CREATION_TIME"/>',
        '<TIME_DATE m_id="t" value="2031-05-06" DCT="TRUE"/>',
        '<TIMEX3 tid="t" value="2031-05-06TAF"/>',
        '<TIMEX3 tid="t" value="2031-05-06" mod="END"/>',
    ],
)
def test_a_creation_time_or_a_part_of_a_day_lies_within_its_day(part):
    days = "".join(f'<TIMEX3 tid="d{day}" value="2031-05-0{day}"/>' for day in (4, 6, 7))
    noon = '<TIMEX3 tid="noon" value="2031-05-06T12:00"/>'
    found = ask(loads(f"<TimeML>{part}{days}{noon}</TimeML>"), "relations")
    expected = [{"bi"}, {"s", "d", "f", "e"}, {"b", "m"}, set(RELATIONS)]
    assert [set(one.relations) for one in found[:4]] == expected


def test_times_of_day_are_ordered_within_one_zone():
    def order(*clocks):
        tags = (f'<TIMEX3 tid="t{k}" value="2031-05-06T{one}"/>' for k, one in enumerate(clocks))
        return ask(loads(f"<TimeML>{''.join(tags)}</TimeML>"), "relations")[0].relations

    assert order("09:30", "14") == order("0930Z", "09:31:05.2Z") == ("b",)
    assert order("09:30", "09") == order("09:30-05:00", "14:00Z") == RELATIONS


def test_parts_of_periods_get_the_relations_that_the_calendar_allows():
    chance = random.Random(1)
    for _ in range(25):
        times = [(chance.choice(list(PERIODS)), chance.random() < 0.5) for _ in range(5)]
        tags, lines = [], []
        for k, (value, is_part) in enumerate(times):
            tags.append(f'<TIMEX3 tid="t{k}" value="{value}" mod="{"MID" if is_part else ""}"/>')
            first, last = (date(*day).toordinal() for day in PERIODS[value])
            lines.append(f"t{k}.start - zero {'>=' if is_part else '='} {first}")
            lines.append(f"t{k}.end - zero {'<=' if is_part else '='} {last}")
        ours = ask(loads(f"<TimeML>{''.join(tags)}</TimeML>"), "relations")
        pairs = zip(ask(loads("\n".join(lines)), "relations"), ours, strict=True)
        for exact, found in pairs:
            allowed = {*exact.relations, *(LOOSELY.get(one, one) for one in exact.relations)}
            assert allowed <= set(found.relations), times
            if allowed <= {"b", "m"} or allowed <= {"bi", "mi"} or allowed <= {"s", "d", "f", "e"}:
                assert allowed == set(found.relations), times


def test_the_words_of_a_link_may_be_anchored_tokens():
    text = """<Document><token t_id="1">set</token><token t_id="2">out</token>
        <token t_id="3">May</token><Markables><ACTION_OCCURRENCE m_id="1"><token_anchor t_id="1"/>
        <token_anchor t_id="2"/></ACTION_OCCURRENCE><TIME_DATE m_id="2"><token_anchor t_id="3"/>
        </TIME_DATE></Markables><Relations><TLINK relType="BEGINS_ON"><source m_id="2"/>
        <target m_id="1"/></TLINK></Relations></Document>"""
    problem = loads(text)
    assert problem.constraints[0].text == '2 BEGINS_ON 1 ("May", "set out")'
    assert {"di", "o"} < set(ask(problem, "relations")[0].relations)


@pytest.mark.parametrize(
    ("text", "scope"),
    [
        ("0 1 0 0\n0 1 0\n1 1 0", "the time lags, but not the resources"),
        (timeml('<TIMEX3 tid="t" value="P2D"/><ALINK/>'), "TIMEX3 values (1), ALINKs (1)"),
        (timeml(link("AFTER"), link("")), "unclear TLINKs (1)"),
        (graphml(edge(Value=1), edge()), "only the edges that have a Value"),
        (timeml(link("VAGUE"), '<TIMEX3 tid="t" value="2031"/><SLINK/>'), None),
    ],
)
def test_a_problem_says_what_it_covers_if_its_file_says_more_about_time(text, scope):
    (entry,) = parse_entries(text)
    assert entry.scope is None if scope is None else scope in entry.scope


def test_a_link_keeps_its_id_its_line_and_its_words():
    problem = load(EXAMPLES / "interview.tml")
    assert problem.intervals == ("t1", "t2", "ei1", "ei2", "ei3", "ei4")
    last = problem.constraints[-1]
    assert (last.name, last.line, last.text) == ("l6", 19, 'ei4 AFTER ei3 ("resigned", "signed")')
    assert ask(problem, "accepted") == (True,) * 6 + (False,)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        (timeml("<SLINK/><SLINK/><ALINK/>"), r"left out are ALINKs \(1\), SLINKs \(2\)"),
        (timeml('<TIMEX3 tid="t" value="P1D"/><EVENT eid="e2"/>'), "values .1., events without"),
        (timeml(link("DURING")), "line 2: DURING is read as equals"),
        (timeml(link("VAGUE")), "VAGUE links"),
        (timeml(link("BEFORE-OR-OVERLAP")), "line 2: OVERLAP is read as sharing"),
        (timeml(link("AFTER", "t9")), "line 2: the link 'l1' names 't9', which is not declared"),
        (timeml(link("AFTER"), link("")), "line 3: this link has no relType"),
        (timeml('<MAKEINSTANCE eiid="C" eid="e1"/>', link("AFTER", "e1")), "several instances"),
        (graphml(edge(Value=1), edge(Value=-(2**31))), "line 3: this edge has no Value"),
        (graphml(edge(Value="-∞")), "line 2: -∞ is minus infinity"),
        (graphml(edge(Value=-1).replace('"Z"', '"1"')), "line 2: .*itself.*drops such a loop"),
        ("STN\n1\n1\nA\nA -1 A", "line 5: .*itself cannot hold"),
        ("STN\n2\n1\nA B\nA 1 B\nB 1 A", "promises 1 edges, and there are 2"),
        (timeml('<TIMEX3 tid="B"/>', link("AFTER")), "line 3: .*'B', which is the id of two"),
        ("0 0\t0 0\n0 1 0\n1 1 0", "resources and durations are left out"),
        (graphml(edge(Value=1), edge()), "line 3: this edge has no Value"),
        ('<graphml><graph><node id="a"/></graph></graphml>', "no node Z"),
    ],
)
def test_what_is_left_out_or_assumed_is_noted(text, note):
    with pytest.warns(ReadingNote, match=note):
        loads(text)


def test_a_dtd_is_not_opened_and_a_code_page_can_be_named(tmp_path):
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
    ("data", "window"),
    [
        *(({"Value": value}, [Range(0)]) for value in (2**31 - 1, f"+{2**31 - 1}", "∞", "inf")),
        *(({"LabeledValues": pair}, [Range(0)]) for pair in ("(∞, ⊡)", f"(⊡, {2**31 - 1})")),
        ({"Value": 2**31 - 2}, [Range(0, 2**31 - 2)]),
        ({"Value": 1 - 2**31}, []),
    ],
)
def test_the_infinities_of_the_cstnu_tool_are_not_numbers(data, window):
    assert list(ask(loads(graphml(edge(**data))), "windows")[0].ranges) == window


@pytest.mark.parametrize(
    "text",
    [
        "# KIND OF NETWORK \nSTN\n# Num Time-Points \n2\n#\n3\n#\nP Z \n#\nZ 7 P\nP 2 Z\nZ ∞ P",
        "stn\n2\n3\n'P' 'Z'\n'Z' 7.0 'P' # why\n'P'\t+2\t'Z'\nZ Infinity P\n",
        "STNU\n2\n3\n0\nP Z\nZ 7 P\nP 2 Z\nZ inf P\n# Contingent Links\n",
    ],
)
def test_an_edge_in_text_is_its_source_its_bound_and_its_target(text):
    meaning = "points P, Z\nP - Z <= 7\nZ - P <= 2\nP - Z in (-inf, inf)"
    assert loads(text, strict=True) == loads(text, format="stn") == loads(meaning)


@pytest.mark.parametrize("value", [2**31 - 1, 1 - 2**31, -(2**31), 2**63 - 1])
def test_in_text_every_number_is_a_number(value):
    problem = loads(f"STN\n2\n1\nP Q\nP {value} Q", strict=True)
    assert problem == loads(f"points P, Q\nQ - P <= {value}")


@pytest.mark.parametrize(
    ("format", "text", "line", "cause"),
    [
        ("tml", timeml(link("BEFOR")), 2, "did you mean 'BEFORE'"),
        ("tml", timeml(link("AFTER").replace("lid", "timeID")), 2, "only one of"),
        ("tml", timeml('<TLINK><source id="A"/><source id="B"/></TLINK>'), 2, "second source"),
        ("tml", "<html><p/></html>", 1, "outermost element is 'html'"),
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
        ("stn", "STNU\n2\n0\n1\nA C\nA 1 3 C", 4, "a contingent network"),
        ("stn", "CSTN\n2", 1, "a conditional network"),
        ("stn", "# a map\nstation 1", 2, "or a first line 'STN'"),
        ("stn", "STN\n2\n2\nA B\nA 1 B", 5, "cut short"),
        ("stn", "STN\n2", 2, "the number of edges"),
        ("stn", "STN\n3\n1\nA B\nA 1 B", 4, "promises 3 points"),
        ("stn", "STN\n2\n1\nA A\nA 1 A", 4, "twice"),
        ("stn", "STN\n2\n1\nA B\nA 1 C", 5, "'C' is not declared"),
        ("stn", "STN\n2\n1\nA B\nA B 1", 5, "'B' is not a number"),
        ("stn", "STN\n2\n1\nA B\nA 1 2 B", 5, "source value target"),
        ("stn", "STN\n2000000000\n1", 2, "at most"),
        ("sch", "1 1\n0 2 1 2\n1 1 2\n2 0", 2, "no time lags"),
        ("sch", "0 1 0 0\n0 1 1 1\n1 1 0", 2, "no time lags"),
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

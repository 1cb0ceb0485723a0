"""Pictures hold the right text, as text."""

import re
from itertools import combinations
from xml.etree import ElementTree

import pytest

from ltcn_ref import Unsupported, load, loads
from ltcn_tools.drawing import draw
from support import EXAMPLES, run

pytest.importorskip("matplotlib")
pytest.importorskip("pygraphviz")

HOSTILE = r"""context "<c>&amp;"
in "<c>&amp;": "$x^$ \"\\N" - "<script>" in [0, 1) as "$\\frac$" | [5, inf) as "b"
"""


def texts(tmp_path, source, *options, stdin=None):
    result = run("draw", source, tmp_path / "out.svg", *options, stdin=stdin)
    assert result.exit_code == 0, result.stderr
    return [
        node.text
        for node in ElementTree.parse(tmp_path / "out.svg").iter()
        if node.tag.endswith("text")
    ]


@pytest.mark.parametrize(
    ("name", "view", "expected"),
    [
        ("example1", "network", ["[70 70]{R0 R1 R4}", "{R1 R2} {R1 R3} {R3 R4}"]),
        ("example1", "inputs", ["[60 ∞){R0 R1}", "t3"]),
        ("example1", "timeline", ["[40 60] [70 70]"]),
        ("figure11", "inputs", ["d{R0 R1}", "di{R0 R2}"]),
        ("meeting", "network", ["[45 45]"]),
        ("meeting", "timeline", ["lunch.start", "[120 180]"]),
        ("figure13", "contexts", ["W12", "n2 - n1 in [30, 50] as R9 | [200, 205] as R10"]),
    ],
)
def test_a_view_shows_the_papers_values(tmp_path, name, view, expected):
    assert set(expected) <= set(texts(tmp_path, EXAMPLES / f"{name}.ltcn", "--view", view))


@pytest.mark.parametrize("text", ["A {b, o} B\nR1 or x < A.end", "b - a in [0, 1] | [3, 4]"])
def test_the_network_view_defines_each_label_that_it_shows(text):
    source = run("draw", "-", "-", "--to", "dot", stdin=text).stdout
    shown = set(re.findall(r"R\d+", source))
    assert {"R1", "R2"} <= shown == set(re.findall(r"(R\d+)(?::| always)", source))


@pytest.mark.parametrize("view", ["network", "inputs", "timeline"])
def test_names_stay_text_in_svg(tmp_path, view):
    found = texts(tmp_path, "-", "--view", view, "--context", "<c>&amp;", stdin=HOSTILE)
    assert {"<script>", '$x^$ "\\N'} <= set(found)


def test_names_stay_text_in_dot():
    source = run("draw", "-", "-", "--to", "dot", "--context", "<c>&amp;", stdin=HOSTILE).stdout
    assert r'n1 [label="$x^$ \"\\N"];' in source
    assert "<c>&amp;amp;" in source


def test_png_and_numbers_past_any_float(tmp_path):
    text = f"b - a in [0, 1] | [{10**400}, inf)"
    assert run("draw", "-", tmp_path / "OUT.PNG", "--view", "timeline", stdin=text).exit_code == 0
    assert (tmp_path / "OUT.PNG").read_bytes().startswith(b"\x89PNG")


def test_nothing_is_drawn_of_an_inconsistent_network(tmp_path):
    assert run("draw", EXAMPLES / "late.ltcn", tmp_path / "out.svg").exit_code == 1
    assert run("draw", EXAMPLES / "late.ltcn", tmp_path / "out.pdf").exit_code == 2
    assert not list(tmp_path.iterdir())


def test_a_day_plan_fits_and_no_text_covers_another():
    plan = load(EXAMPLES / "day.ltcn")
    figure = draw(plan, "inputs")
    boxes = {text: text.get_window_extent() for text in figure.axes[0].texts}
    assert not any(a.overlaps(b) for a, b in combinations(boxes.values(), 2))
    assert all(figure.bbox.contains(*corner) for box in boxes.values() for corner in box.corners())
    place = {text.get_text().split("\n")[0]: text.get_position() for text in boxes}
    for task in plan.intervals:
        start, middle, end = place[f"{task}.start"], place[task], place[f"{task}.end"]
        assert start[0] < middle[0] < end[0]
        assert start[1] == middle[1] == end[1]


def test_an_interval_is_joined_to_its_ends_in_dot():
    source = run("draw", "-", "-", "--to", "dot", "--view", "inputs", stdin="A before B\nx < A.end")
    number = {name: node for node, name in re.findall(r'(n\d+) \[label="([^"]*)"', source.stdout)}
    for first, second in (("A.start", "A"), ("A", "A.end")):
        assert f"{number[first]} -> {number[second]} [dir=none" in source.stdout


def test_a_figure_shows_in_jupyter():
    assert "[70 70]{R0 R1 R4}" in draw(load(EXAMPLES / "example1.ltcn"))._repr_svg_()
    with pytest.raises(Unsupported, match="inconsistent"):
        draw(loads("a < b\nb < a"), "timeline")

"""Every snippet of the manual runs, and everything that it points at exists."""

import doctest
import re
import shutil
import sys
from importlib import import_module
from pathlib import Path
from textwrap import dedent

import pytest

from ltcn_examples.specs import SPECS
from ltcn_properties import LAWS
from ltcn_ref import loads
from support import EXAMPLES, ROOT, ltcn
from transcripts import matches, mismatch, steps

PAGES = {path.name: path for path in sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])}
PROGRAMS = Path(sys.executable).parent
FORMATS = ("ltcn", "json", "tn", "csp", "smt2", "stn")
# `sh` holds only make targets, and `text` is not input.
KINDS = {"console", "pycon", "python", "protocol", "sh", "text", *FORMATS}


def blocks(page, kind=None):
    found = re.findall(r"^( *)```(\w*)\n(.*?)^\1```$", PAGES[page].read_text("utf-8"), re.M | re.S)
    return [dedent(body) if kind else name for _, name, body in found if kind in (None, name)]


def pages_with(kind, but=None):
    pages = [page for page in PAGES if blocks(page, kind) and page != but]
    return pytest.mark.parametrize("page", pages)


# .ci/readme.py runs the README's commands, after its own install lines.
@pytest.mark.slow
@pages_with("console", but="README.md")
def test_commands_print_what_is_shown(page, tmp_path):
    if page == "explaining.md":
        pytest.importorskip("pygraphviz")
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for block in blocks(page, "console"):
        for step in steps(block):
            message = mismatch(step, tmp_path, PROGRAMS)
            assert message is None, message


@pytest.mark.parametrize(
    ("block", "is_true"),
    [
        ("$ true\n", True),
        ("$ false\n", False),
        ("$ false\n$ echo $?\n1\n", True),
        ("$ true\n$ echo $?\n1\n", False),
        ("$ echo one two\none ...\n", True),
        ("$ echo one two\none\n", False),
        ("$ echo one\n", False),
        ("$ echo one >&2\n", False),
    ],
)
def test_a_command_is_held_to_its_status_and_its_output(block, is_true, tmp_path):
    (step,) = steps(block)
    assert (mismatch(step, tmp_path, PROGRAMS) is None) == is_true


def test_dots_alone_are_no_expectation():
    with pytest.raises(ValueError, match="any output would match"):
        steps("$ echo one\n...\n")


@pages_with("pycon")
def test_sessions_print_what_is_shown(page):
    test = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    assert doctest.DocTestRunner().run(test).failed == 0


def test_docstrings_print_what_is_shown():
    sources = [path for path in ROOT.glob("ltcn_ref/**/*.py") if ">>> " in path.read_text("utf-8")]
    names = (".".join(path.relative_to(ROOT).with_suffix("").parts) for path in sources)
    results = [doctest.testmod(import_module(name.removesuffix(".__init__"))) for name in names]
    assert results and all(attempted and not failed for failed, attempted in results)


@pytest.mark.slow
@pages_with("python")
def test_test_suites_pass(page, pytester):
    pytester.makepyfile(test_manual="\n\n".join(blocks(page, "python")))
    result = pytester.runpytest_subprocess("--ltcn-examples", "5")
    assert (result.ret, result.parseoutcomes()["passed"] > 3) == (0, True)


@pages_with("protocol")
def test_conversations_go_as_shown(page):
    lines = "".join(blocks(page, "protocol")).splitlines()
    sent, expected = ("".join(f"{n[2:]}\n" for n in lines if n[0] == arrow) for arrow in "→←")
    printed = ltcn("serve", stdin=sent).stdout
    assert matches(expected, printed), printed


@pytest.mark.parametrize("format", FORMATS)
def test_sample_files_are_read(format):
    (sample,) = (text for page in PAGES for text in blocks(page, format))
    assert loads(sample, format=format).constraints


@pytest.mark.parametrize("page", PAGES)
def test_nothing_is_left_unchecked_or_points_nowhere(page):
    text = PAGES[page].read_text("utf-8")
    assert set(blocks(page)) <= KINDS
    assert all(
        line.startswith("make ") for block in blocks(page, "sh") for line in block.splitlines()
    )
    for target in re.findall(r"(?:`|^)make (\w+)", text, re.M):
        assert f"\n{target}:" in (ROOT / "Makefile").read_text()
    for link, anchor in re.findall(r"\]\(([\w/.-]+)#?([\w-]*)\)", text):
        linked = (PAGES[page].parent / link).read_text("utf-8")
        headings = {
            "-".join(re.findall(r"\w+", h.lower())) for h in re.findall("^#+ .*", linked, re.M)
        }
        assert not anchor or anchor in headings, link


def test_the_paper_map_is_whole_and_true():
    text = PAGES["paper-map.md"].read_text("utf-8")
    for kind, count in {"Definition": 9, "Figure": 17, "Table": 6, "Theorem": 13}.items():
        assert set(re.findall(rf"{kind} (\d+)", text)) == set(map(str, range(1, count + 1)))
    for file, name in re.findall(r"`([\w/.]+\.py): (\w+)`", text):
        assert re.search(
            rf"(def |class |^){name}\b", (ROOT / "ltcn_ref" / file).read_text("utf-8"), re.M
        )
    tests = "".join(path.read_text("utf-8") for path in ROOT.glob("[pt]*/**/test_*.py"))
    assert [name for name in re.findall(r"`([tT]est\w+)`", text) if name not in tests] == []
    assert set(re.findall(r"law `(.*?)`", text)) <= LAWS.keys()
    assert set(re.findall(r"spec `(.*?)`", text)) <= SPECS.keys()


def test_the_argument_names_laws_and_proofs_that_exist():
    text = PAGES["verification.md"].read_text("utf-8")
    assert set(re.findall(r"law\s+`(.*?)`", text)) <= LAWS.keys()
    for file in re.findall(r"`(test_\w+\.py)`", text):
        assert (ROOT / "properties/ltcn_properties/proofs" / file).exists()

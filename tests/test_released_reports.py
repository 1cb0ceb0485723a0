"""Every key that a release wrote in the check's report or JUnit is still written, with its meaning.

Each release wrote its fixtures in a folder that `save_the_cases` had filled, by `COMMAND`.
"""

import json
import shutil
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from support import run

pytestmark = pytest.mark.no_cover

FIXTURES = Path(__file__).parent / "fixtures"
COMMAND = "check --examples 0 --no-corpus --cases cases --json report.json --junit junit.xml"
ASKS = ["consistent", "solution", "network", "conflict", "accepted", "queries"]
# These are prose, or depend on how far a case was shrunk.
MAY_DIFFER = {"remarks", "failures", "confirmed"}


def save_the_cases():
    """Six cases that fail, one for each ask."""
    shutil.copy(FIXTURES / "reports-adapter.py", "adapter.py")
    Path("cases").mkdir()
    clash = [{"from": "a", "to": "b", "in": [{"ge": k, "le": k}]} for k in (1, 2)]
    for ask in ASKS:
        request = {"problem": {"points": ["a", "b"], "constraints": clash}, "ask": [ask]}
        if ask == "queries":
            request["queries"] = [{"can": clash[0]}]
        Path("cases", f"{ask}.json").write_text(json.dumps({"version": 1, "request": request}))


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(tmp_path_factory.mktemp("reports"))
        save_the_cases()
        assert run(*COMMAND.split(), "--", sys.executable, "adapter.py").exit_code == 1
        report = json.loads(Path("report.json").read_text())
        assert all(Path(failure["saved"]).exists() for failure in report["failures"])
        return report, ElementTree.parse("junit.xml").getroot()


def is_within(old, new):
    """Whether a value is still there, perhaps with more keys."""
    if isinstance(old, dict):
        return all(key in new and is_within(old[key], new[key]) for key in old)
    return old == new


@pytest.mark.parametrize("release", ["first", "second"])
def test_the_report_keeps_each_key_and_its_meaning(written, release):
    report, stored = written[0], json.loads((FIXTURES / f"report-{release}.json").read_text())
    assert stored.keys() <= report.keys()
    for key in stored.keys() - MAY_DIFFER:
        assert is_within(stored[key], report[key]), key
    by_ask = {failure["ask"]: failure for failure in report["failures"]}
    for old in stored["failures"]:
        new = by_ask[old["ask"]]
        assert {key: type(new.get(key, ...)) for key in old} == {k: type(old[k]) for k in old}
        assert all(new[key] == old[key] for key in ("outcome", "known", "log"))
        assert new["request"]["ask"] == list(new["truth"]) == [old["ask"]]
        assert f"--replay {new['saved']} --" in new["replay"]


def test_every_failure_is_listed_and_the_grouping_stands_beside(written):
    failures, findings = written[0]["failures"], written[0]["findings"]
    assert sorted(failure["ask"] for failure in failures) == sorted(ASKS)
    assert [index for finding in findings for index in finding["failures"]] == list(range(6))
    for first, *others in (finding["failures"] for finding in findings):
        assert failures[first]["related"] == [failures[index] for index in others]


@pytest.mark.parametrize("release", ["first", "second"])
def test_junit_keeps_each_attribute_and_every_failure(written, release):
    root, stored = written[1], ElementTree.parse(FIXTURES / f"junit-{release}.xml").getroot()

    def attributes(tree):
        return {(element.tag, key) for element in tree.iter() for key in element.attrib}

    def failed(tree):
        return {
            test.get("name") for test in tree.iter("testcase") if test.find("failure") is not None
        }

    assert attributes(stored) <= attributes(root)
    assert failed(stored) <= failed(root) == set(ASKS)
    totals = {"tests": "6", "failures": "6", "errors": "0", "skipped": "0"}
    totals["time"] = root.get("time")
    assert root.attrib == totals
    assert root.find("testsuite").attrib == totals | {"name": stored.find("testsuite").get("name")}

"""Checking other implementations."""

import json
import os
import shlex
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest

from faults import right
from ltcn_properties import Capabilities, Case, Implementation, check
from ltcn_properties.subjects.adapters import Command
from ltcn_properties.subjects.judging.comparing import try_case
from ltcn_ref.protocol import request_from_json, request_to_json
from support import generated, ltcn, run

# Coverage is of the reference and the oracle, which have their own tests; it doubles the time.
pytestmark = pytest.mark.no_cover

TESTS = Path(__file__).parent
EVERYTHING = Capabilities().to_json()


@pytest.fixture(autouse=True)
def in_a_folder_of_its_own(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)


def unruly(*how):
    return ["--", sys.executable, TESTS / "unruly.py", *how]


def faulty(name):
    return ["--", sys.executable, TESTS / "faults", name]


def report_of(*arguments):
    result = run("check", "--json", "-", "--no-ladder", *arguments)
    report = json.loads(result.stdout)
    assert report["status"] == result.exit_code
    return report


def test_an_adapter_finds_the_environment_as_it_was(monkeypatch):
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    tells = "import os, sys; sys.exit('threads: ' + os.environ.get('OPENBLAS_NUM_THREADS', 'any'))"
    result = ltcn("check", "--", sys.executable, "-c", tells)
    assert "threads: any" in result.stdout + result.stderr


def test_a_right_implementation_passes_in_any_order_and_direction():
    def scrambled(request):
        reply = right(request)
        flipped = [
            pair | {"from": pair["to"], "to": pair["from"]}
            for pair in reply.get("network", [])
            if pair["in"] == [{}]
        ]
        kept = [
            pair | {"in": pair["in"][::-1] * 2}
            for pair in reply.get("network", [])
            if pair["in"] != [{}]
        ]
        return reply | {"network": flipped + kept[::-1], "il_sets": reply.get("il_sets", []) * 2}

    report = check(Implementation(scrambled, **EVERYTHING), examples=40, corpus=False, ladder=False)
    assert (report.passed, report.compared) == (True, 40), report


def test_a_failure_is_shown_saved_and_replayed():
    result = run(
        "check",
        "--examples",
        8,
        "--no-ladder",
        "--junit",
        "junit.xml",
        *faulty("last_on_a_pair_wins"),
    )
    assert result.exit_code == 1
    for part in (
        'reply    {"id": 1, "consistent": true}',
        'truth    {"consistent": false}',
        "These constraints clash",
    ):
        assert part in result.stdout
    replay = shlex.split(result.stdout.split("  replay ")[1].split("\n")[0])
    assert run(*replay[1:]).exit_code == 1
    assert run(*replay[1:-1], "right").exit_code == 0
    assert ElementTree.parse("junit.xml").getroot().get("failures") == "1"
    again = report_of("--examples", 0, "--no-corpus", *faulty("last_on_a_pair_wins"))
    assert again["outcomes"]["wrong"] == 1


@pytest.mark.slow
def test_a_known_failure_is_excused_until_it_passes():
    failures = report_of("--examples", 20, *faulty("ignores_self_loops"))["failures"]
    folder = Path(failures[0]["saved"]).parent
    listed = "".join(f"{name}  # loops\r\n" for name in os.listdir(folder))
    Path("known.txt").write_text(f"# reported upstream\r\n{listed}")
    options = ["--known", "known.txt", "--examples", 20]
    assert report_of(*options, *faulty("ignores_self_loops"))["status"] == 0
    fixed = report_of(*options, *faulty("right"))
    assert (fixed["status"], len(fixed["now_passing"])) == (1, len(failures))
    Path("known.txt").write_text("gone.json")
    assert "known.txt:1: there is no saved case" in run("check", *options, *faulty("right")).stderr


def test_a_report_never_replaces_an_input():
    for name, source in (("case.json", "fixtures/case-1.json"), ("mine.py", "unruly.py")):
        Path(name).write_bytes((TESTS / source).read_bytes())
    Path("known.txt").write_text("case.json")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    for options in (
        "--replay case.json --json ./case.json",
        "--known known.txt --junit known.txt",
        "--known known.txt --junit case.json",
        "--json mine.py",
        "--json out --junit out",
    ):
        result = run("check", *options.split(), "--", sys.executable, "mine.py", "fine")
        assert result.exit_code == 2
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_all_that_can_be_written_is_written_before_the_error():
    Path("file").touch()
    options = [
        "--examples",
        5,
        "--no-ladder",
        "--cases",
        "file/cases",
        "--json",
        "file/report.json",
    ]
    result = run("check", *options, "--junit", "junit.xml", *unruly("spaced"))
    assert result.exit_code == 2
    assert ("wrong consistent" in result.stdout, "\nFAILED " in result.stdout) == (True, True)
    assert ("file/cases" in result.stderr, "file/report.json" in result.stderr) == (True, True)
    root = ElementTree.parse("junit.xml").getroot()
    assert float(root.find("testsuite").get("time")) > 0
    assert all(float(test.get("time")) >= 0 for test in root.iter("testcase"))


def test_the_smoke_test_refuses_to_write_a_report():
    result = run("check", "--smoke", "--junit", "junit.xml", *unruly("fine"))
    assert (result.exit_code, "--smoke writes no report" in result.stderr) == (2, True)


def test_the_summary_is_one_line_whatever_the_name():
    subject = Implementation(right, name="two\r\nlines", **EVERYTHING)
    report = check(subject, examples=1, corpus=False, ladder=False)
    assert str(report).split("\n")[-1].startswith("PASSED two lines: ")


def test_a_saved_case_of_version_1_replays():
    case = TESTS / "fixtures/case-1.json"
    assert run("check", "--replay", case, *faulty("last_on_a_pair_wins")).exit_code == 1
    assert run("check", "--replay", case, *faulty("right")).exit_code == 0
    assert run("solve", case).exit_code == 1


@pytest.mark.parametrize(
    ("how", "outcome", "says"),
    [
        ("crash", "crashed", "with status 1"),
        ("chatty", "broke the protocol", "log to standard error"),
        ("endless", "broke the protocol", "over 16 MiB"),
        ("id", "broke the protocol", "has the id 'x'"),
        ("shape", "broke the protocol", "expected true or false"),
        ("error", "error", "no"),
        ("once", "flaky", "not on a fresh start"),
    ],
)
def test_each_kind_of_trouble_is_its_own_outcome(how, outcome, says):
    report = report_of("--examples", 12, "--junit", "junit.xml", *unruly(how))
    (failure,) = report["failures"]
    assert (report["status"], failure["outcome"], says in failure["summary"]) == (1, outcome, True)
    assert ElementTree.parse("junit.xml").find("testsuite").get("name") == "<unruly>\\x1b[2J"
    if how == "crash":
        assert report["outcomes"]["passed"] > 0
        assert "overflowed" in failure["log"]
        assert len(failure["request"]["problem"]["constraints"]) == 3


@pytest.mark.parametrize(("end", "hit_a_limit"), [("SIGKILL", True), ("SIGTERM", False)])
def test_a_signal_for_lack_of_memory_is_told_from_a_crash(end, hit_a_limit):
    greeting = json.dumps({"hello": 1, "asks": ["consistent"], "features": ["rational"]})
    script = f"import os, signal; input(); print({greeting!r}, flush=True); input()"
    with Command(
        [sys.executable, "-c", f"{script}; os.kill(os.getpid(), signal.{end})"]
    ) as adapter:
        result = try_case(adapter, Case.of("b - a = 1"))
    assert (result.outcome, result.hit_a_limit) == ("crashed", hit_a_limit)


def test_an_adapter_that_never_answers_is_given_up_on():
    report = report_of("--timeout", 0.3, *unruly("mute"))
    assert (report["status"], report["outcomes"]["timed out"]) == (1, 2)
    assert "flushed" in " ".join(report["remarks"])


@pytest.mark.slow
def test_a_hang_is_shrunk_and_not_blamed_on_flushing():
    report = report_of("--timeout", 1, "--examples", 6, "--no-corpus", *unruly("hang"))
    (failure,) = report["failures"]
    assert (failure["outcome"], "flushed" in json.dumps(report)) == ("timed out", False)
    assert len(failure["request"]["problem"]["constraints"]) == 3
    assert "--timeout 1" in failure["replay"]


@pytest.mark.slow
def test_a_fault_that_needs_earlier_requests_is_saved_with_the_fewest():
    report = report_of("--examples", 12, "--no-corpus", *unruly("stale"))
    failure = report["failures"][0]
    assert (failure["outcome"], len(failure["earlier"])) == ("wrong", 1)
    replayed = run("check", "--replay", failure["saved"], *unruly("stale"))
    assert (replayed.exit_code, "after 1 earlier request" in replayed.stdout) == (1, True)
    assert run("check", "--replay", failure["saved"], *unruly("fine")).exit_code == 0
    from_the_folder = report_of("--examples", 0, "--no-corpus", *unruly("stale"))
    assert from_the_folder["outcomes"]["wrong"] == len(report["failures"])


def test_a_saved_case_with_earlier_requests_replays():
    case = TESTS / "fixtures/case-with-earlier-1.json"
    assert run("check", "--replay", case, *unruly("stale")).exit_code == 1


def test_a_reply_is_shown_as_it_was_sent():
    result = run("check", "--examples", 5, "--no-ladder", *unruly("spaced"))
    assert '{ "took" : 0.10, "consistent" : true, "id" : 1 }' in result.stdout


def test_a_run_that_compares_nothing_never_passes():
    assert report_of("--examples", 5, *unruly("shy"))["status"] == 3
    assert report_of("--examples", 0, "--no-corpus", *unruly("fine"))["status"] == 3
    assert report_of("--", sys.executable, "-c", "")["status"] == 1


def test_standard_error_is_only_a_log():
    assert report_of("--examples", 20, *unruly("noisy"))["status"] == 0


def test_a_time_budget_ends_a_run_without_a_count():
    assert report_of("--time", 2, *unruly("fine"))["outcomes"]["passed"] > 0


def is_alive(pid):
    status = subprocess.run(
        ["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True
    ).stdout
    return bool(status.strip()) and not status.strip().startswith("Z")


def wait_until(condition):
    for _ in range(1200):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never came to pass")


@pytest.mark.parametrize(
    ("jobs", "stop"), [(1, signal.SIGINT), (2, signal.SIGINT), (2, signal.SIGTERM)]
)
def test_no_child_is_left_behind(jobs, stop):
    pids = Path("pids")
    pids.touch()
    command = [
        sys.executable,
        "-m",
        "ltcn_cli",
        "check",
        "--jobs",
        str(jobs),
        "--timeout",
        "100",
        *unruly("parent", pids),
    ]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        wait_until(lambda: len(pids.read_text().splitlines()) > jobs)
        process.send_signal(stop)
        output, log = process.communicate(timeout=60)
    assert (process.returncode, "Interrupted" in output, "Traceback" in log) == (130, True, False)
    wait_until(lambda: not any(map(is_alive, pids.read_text().split())))


def test_jobs_do_not_change_the_cases():
    options = ["check", "--json", "-", "--examples", 210, "--no-ladder"]
    alone, together = (
        json.loads(ltcn(*options, "--jobs", jobs, *unruly("fine")).stdout) for jobs in (1, 2)
    )
    assert alone == together


@pytest.mark.slow
def test_a_cluster_finishes_the_run_when_a_worker_is_lost(tmp_path):
    distributed = pytest.importorskip("distributed")
    busy = tmp_path / "busy"
    busy.mkdir()
    options = ["check", "--json", "-", "--examples", 220, "--no-corpus", "--no-ladder"]
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        workers, lost = {str(worker.pid) for worker in cluster.workers.values()}, []

        def lose_a_worker():
            wait_until(lambda: workers & set(os.listdir(busy)))
            lost.append(min(workers & set(os.listdir(busy))))
            os.kill(int(lost[0]), signal.SIGKILL)

        saboteur = threading.Thread(target=lose_a_worker)
        saboteur.start()
        checked = ltcn(*options, "--scheduler", cluster.scheduler_address, *unruly("slow", busy))
        saboteur.join()
        verified = ltcn(
            "verify", "--examples", 5, "--law", "verdict", "--scheduler", cluster.scheduler_address
        )
    assert lost
    assert json.loads(checked.stdout) == json.loads(ltcn(*options, *unruly("fine")).stdout)
    assert (verified.returncode, "answers: closure 5," in verified.stdout) == (0, True)


def test_the_starter_passes_as_it_is():
    assert run("adapter").exit_code == 0
    assert "exists already" in run("adapter").stderr
    assert (
        "The protocol works" in run("check", "--smoke", "--", sys.executable, "adapter.py").stdout
    )
    assert report_of("--examples", 40, "--", sys.executable, "adapter.py")["status"] == 0
    Path("raises.py").write_text(Path("adapter.py").read_text().replace("edges = []", "1 / 0"))
    (failure,) = report_of("--examples", 0, "--", sys.executable, "raises.py")["failures"]
    assert (failure["outcome"], failure["summary"][:17]) == ("error", "ZeroDivisionError")


@pytest.mark.parametrize(
    ("how", "says"), [("misspelt", "did you mean 'consistent'"), ("shape", '"consistent": true}')]
)
def test_the_smoke_test_explains_mistakes(how, says):
    result = run("check", "--smoke", *unruly(how))
    assert (result.exit_code, says in result.stdout) == (1, True)


@pytest.mark.parametrize("engine", ["auto", "printed"])
def test_our_own_server_speaks_the_protocol(engine):
    assert (
        run(
            "check", "--smoke", "--", sys.executable, "-m", "ltcn_cli", "serve", "--engine", engine
        ).exit_code
        == 0
    )


def test_the_schema_fits_what_we_send_and_export():
    schema = json.loads(run("schema").stdout)
    is_valid = {
        name: jsonschema.Draft202012Validator(schema | {"$ref": f"#/$defs/{name}"}).is_valid
        for name in ("problem", "request", "reply", "greeting")
    }
    exported = [
        json.loads(line)
        for line in run(
            "corpus", "--features", "integer,allen,logic", "--examples", 10
        ).stdout.splitlines()
    ]
    assert len(exported) > 20
    assert all(
        is_valid["request"](one["request"]) and is_valid["reply"](one["reply"]) for one in exported
    )
    assert all(is_valid["request"](request_to_json(*case)) for case in generated(15))
    assert is_valid["greeting"]({"hello": 1} | EVERYTHING)
    for bad in (
        {"all": [], "any": []},
        {"not": {"all": [], "name": "x"}},
        {"from": "a", "to": "b", "in": [{"le": 1, "lt": 1}]},
    ):
        assert not is_valid["problem"]({"constraints": [bad]})


@pytest.mark.slow
def test_the_new_keys_work_in_the_export_and_the_schema():
    schema = json.loads(run("schema").stdout)
    options = "--ask relations,history --features integer,allen --steps retract,push"
    options += " --only relations,single_pairs --pairs --strength path_consistent --examples 8"
    options += " --vocabulary b,bi,e"
    exported = [json.loads(line) for line in run("corpus", *options.split()).stdout.splitlines()]
    limits = Capabilities(
        asks=["relations", "history"],
        only=["relations", "single_pairs"],
        steps=["retract", "push"],
        pairs=True,
        strength="path_consistent",
        tolerance=1e-9,
        vocabulary=["b", "bi", "e"],
        version="1.0",
        max_contexts=3,
        max_steps=99,
    )

    def validate(name, value):
        jsonschema.validate(value, schema | {"$ref": f"#/$defs/{name}"})

    validate("greeting", {"hello": 1} | limits.to_json())
    validate("reply", {"consistent": False, "relations": None, "reproduction": "run()"})
    assert any("history" in one["request"] for one in exported)
    for one in exported[-8:]:
        validate("request", one["request"])
        validate("reply", one["reply"])
        validate("reply", one["floor"])
        assert limits.allows(Case(*request_from_json(one["request"])))
    with pytest.raises(jsonschema.ValidationError):
        validate("step", {"add": 0, "pop": True})


def test_an_exported_corpus_of_version_1_opens():
    assert run("verify", TESTS / "fixtures/corpus-1.jsonl", "--jobs", 1).exit_code == 0

"""The command as a process: its output is whole or its status says not, and it can be stopped."""

import os
import shlex
import signal
import subprocess
import sys
from itertools import combinations

import pytest

from support import EXAMPLES

pytestmark = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="it needs Linux")

COMMAND = [sys.executable, "-m", "ltcn_cli"]


@pytest.mark.parametrize(
    ("script", "status"),
    [
        ("ltcn solve $GOOD >/dev/full", 2),
        ("ltcn solve $LATE --json >&-", 2),
        ("ltcn convert $GOOD --to json >&-", 2),
        ("ltcn --help >/dev/full", 2),
        ("ltcn solve $GOOD >/dev/full 2>/dev/full", 2),
        ("ltcn solve $GOOD --ask history 2>/dev/full", 0),
        ("ltcn solve missing.ltcn 2>&-", 2),
        ("ltcn solve - <&-", 2),
        ("ltcn convert $GOOD out.json >&-", 0),
        ("ulimit -f 1; export PYTHONUNBUFFERED=1; ltcn convert $DAY --to json >out.json", 2),
    ],
)
def test_lost_output_is_never_a_verdict(script, status, tmp_path):
    files = {"GOOD": "example1.ltcn", "LATE": "late.ltcn", "DAY": "day.ltcn"}
    result = subprocess.run(
        ["sh", "-c", script.replace("ltcn ", f"{shlex.join(COMMAND)} ", 1)],
        env=os.environ | {name: str(EXAMPLES / file) for name, file in files.items()},
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert (result.returncode, "Traceback" in result.stderr) == (status, False), result.stderr


@pytest.mark.parametrize("links", [1, 2000])
@pytest.mark.parametrize("command", ["convert - --to json", "solve - --json"])
def test_a_failed_write_of_any_size_names_standard_output(command, links):
    chain = "".join(f"p{k} < p{k + 1}\n" for k in range(links))
    with open("/dev/full", "w") as full:
        result = subprocess.run(
            [*COMMAND, *command.split()],
            input=chain,
            stdout=full,
            stderr=subprocess.PIPE,
            text=True,
        )
    assert result.returncode == 2
    assert result.stderr.endswith("standard output: cannot write it: No space left on device\n")


def test_a_reader_that_has_left_gives_the_shells_status():
    reading, writing = os.pipe()
    os.close(reading)
    result = subprocess.run([*COMMAND, "solve", EXAMPLES / "example1.ltcn"], stdout=writing)
    os.close(writing)
    assert result.returncode == 141


@pytest.mark.parametrize(
    "number", [pytest.param(signal.SIGINT, marks=pytest.mark.slow), signal.SIGTERM]
)
def test_long_work_shows_progress_and_stops_at_a_signal(number, tmp_path):
    holes = [f"p{k} - z in [0, 28]" for k in range(30)]
    apart = [f"p{j} - p{k} in (-inf, -1] | [1, inf)" for j, k in combinations(range(30), 2)]
    (tmp_path / "pigeons.ltcn").write_text("\n".join(holes + apart))
    command = [*COMMAND, "solve", tmp_path / "pigeons.ltcn", "--engine", "z3"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        assert any("solving" in line for line in process.stderr)
        process.send_signal(number)
        assert (process.wait(), process.stderr.read()) == (130, "ltcn: interrupted\n")

"""Follow the README as a new user would: its own install lines and commands, in a new environment.

Usage: readme.py CLONE ENVIRONMENT. The commands run inside the clone, and then outside it.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

STEP = re.compile(r"`(pip install [^`]+)`|^```console\n(.*?)^```$", re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run(command, folder, environment):
    print(f"{folder.name}$ {command}", flush=True)
    variables = {key: value for key, value in os.environ.items() if key != "CI"}
    variables["PATH"] = f"{environment / 'bin'}{os.pathsep}{os.environ['PATH']}"
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    return subprocess.run(command, shell=True, cwd=folder, env=variables, check=False, **output)


def require(condition, done):
    if not condition:
        sys.exit(f"{done.stdout}\nThis is not what the README promises.")


def main(clone, environment, elsewhere):
    venv.create(environment, with_pip=True)
    shutil.copytree(clone / "examples", elsewhere / "examples")
    for install, session in STEP.findall((clone / "README.md").read_text("utf-8")):
        if install:
            done = run(install, clone, environment)
            require(done.returncode == 0, done)
        for step in re.split(r"^\$ ", session, flags=re.M)[1:]:
            command, _, expected = step.partition("\n")
            for folder in (clone, elsewhere):
                done = run(command, folder, environment)
                require(doctest.OutputChecker().check_output(expected, done.stdout, FLAGS), done)

    # What was installed must be the clone's own code, so that the suites see a change to it.
    with (clone / "ltcn_ref/algebra/ranges.py").open("a", encoding="utf-8") as source:
        source.write("\n\ndef inverse(a):\n    return a\n")
    for folder in (clone, elsewhere):
        done = run("pytest --pyargs ltcn_properties -q -x", folder, environment)
        require(done.returncode == 1 and "does not hold" in done.stdout, done)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(*(Path(name).resolve() for name in (*sys.argv[1:], scratch)))

"""Follow the README as a new user would: its own install lines and commands, in a new environment.

Usage: readme.py CLONE ENVIRONMENT. The commands run inside the clone, and then outside it.
"""

import re
import shutil
import sys
import tempfile
import venv
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent / "tests"))

from transcripts import Step, mismatch, steps

INSTALL_OR_BLOCK = re.compile(r"`(pip install [^`]+)`|^```console\n(.*?)^```$", re.M | re.S)


def follow(step, folder, environment):
    """Run a step, and exit with a message unless it goes as expected."""
    print(f"{folder.name}$ {step.command}", flush=True)
    if message := mismatch(step, folder, environment / "bin"):
        sys.exit(f"{message}\nThis is not what the README promises.")


def main(clone, environment, elsewhere):
    venv.create(environment, with_pip=True)
    shutil.copytree(clone / "examples", elsewhere / "examples")
    for install, block in INSTALL_OR_BLOCK.findall((clone / "README.md").read_text("utf-8")):
        if install:
            follow(Step(install, output="..."), clone, environment)
        for step in steps(block):
            for folder in (clone, elsewhere):
                follow(step, folder, environment)

    # What was installed must be the clone's own code, so that the suites see a change to it.
    with (clone / "ltcn_ref/algebra/ranges.py").open("a", encoding="utf-8") as source:
        source.write("\n\ndef inverse(a):\n    return a\n")
    failing = Step("pytest --pyargs ltcn_properties -q -x", "...does not hold...", status=1)
    for folder in (clone, elsewhere):
        follow(failing, folder, environment)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(*(Path(name).resolve() for name in (*sys.argv[1:], scratch)))

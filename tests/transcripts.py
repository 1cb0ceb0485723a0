"""Run the commands of the manual's `console` blocks, and compare each with what the block shows.

A line that starts with `$ ` is a command, and the lines under it are all that it prints, with `...`
for any text. It must exit with 0, unless the next command is `echo $?` and shows another status.

`.ci/readme.py` loads this module before anything is installed, so it needs only Python itself.
"""

import doctest
import os
import re
import subprocess
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Step:
    """A command, with the output and the exit status that the manual shows for it."""

    command: str
    output: str
    status: int = 0


def steps(block):
    """Return the steps of a console block. An `echo $?` gives the status of the step before it."""
    found = []
    for text in re.split(r"^\$ ", block, flags=re.M)[1:]:
        command, _, output = text.partition("\n")
        if command == "echo $?":
            found[-1] = replace(found[-1], status=int(output))
        elif set(output.split()) == {"..."}:
            raise ValueError(f"`{command}` shows only `...`, which any output would match")
        else:
            found.append(Step(command, output))
    return found


def run(command, folder, programs):
    """Run a shell command in `folder`, with the folder `programs` first on the path."""
    # The manual shows a user's shell, and Hypothesis behaves otherwise where CI is set.
    variables = {key: value for key, value in os.environ.items() if key != "CI"}
    variables["PATH"] = f"{programs}{os.pathsep}{os.environ['PATH']}"
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    return subprocess.run(command, shell=True, cwd=folder, env=variables, check=False, **output)


def matches(shown, printed):
    """Return whether the two texts agree, apart from spacing and what `...` stands for."""
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    return doctest.OutputChecker().check_output(shown, printed, flags)


def mismatch(step, folder, programs):
    """Run a step, and return a message if its status or output is not as shown, or else None."""
    done = run(step.command, folder, programs)
    if done.returncode != step.status:
        return f"$ {step.command}\n{done.stdout}It exits with {done.returncode}, not {step.status}."
    if not matches(step.output, done.stdout):
        return f"$ {step.command}\n{done.stdout}The manual shows:\n{step.output or 'no output'}"
    return None

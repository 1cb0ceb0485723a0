"""What several test modules need: other people's data, generated cases, and the command."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from ltcn_cli.main import app
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.generation.seeded.cases import seeded_case

ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
DATA = Path(os.environ.get("LTCN_DATA") or ROOT.parent / "shared" / "data")


def published(relative):
    """A file of other people's data, which is not part of this project."""
    path = DATA / relative
    if not path.exists():
        pytest.skip(f"other people's data is absent: {relative}; LTCN_DATA names its folder")
    return path


def ltcn(*arguments, stdin=None, cwd=None):
    """Run the command in a process of its own."""
    command = [sys.executable, "-m", "ltcn_cli", *map(str, arguments)]
    return subprocess.run(
        command, input=stdin, cwd=cwd, capture_output=True, encoding="utf-8", timeout=300
    )


def generated(count, seed=1, large=False, **limits):
    """Seeded cases. Unlike Hypothesis's, they are the same in every environment."""
    return [seeded_case(seed, k, Capabilities(**limits), large=large) for k in range(count)]


def run(*arguments, stdin=None):
    """Run the command in this process, which is quicker and counts towards coverage."""
    return CliRunner().invoke(app, list(map(str, arguments)), input=stdin)

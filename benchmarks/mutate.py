"""Mutation testing of the algebra, the closure, the encodings and the oracle: `make mutate`.

The mutations are cosmic-ray's, outside type annotations and caches. A sample of them is applied,
one at a time, to a throw-away copy. A mutant dies if a test fails, or if the tests take more than
twice the processor time that they take without it.
"""

import argparse
import ast
import json
import os
import random
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from cosmic_ray.ast import ast_nodes, get_ast_from_path
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("LTCN_DATA") or ROOT.parent / "shared" / "data").resolve()
SOURCES = ("ltcn_ref", "tools", "oracle", "properties", "paper_examples")
# The tests that are likeliest to notice come first.
TESTS = {
    "ltcn_ref/algebra": ["ranges", "labeled_algebra", "network", "engines"],
    "ltcn_ref/closure": ["network", "engines", "intervals", "state_machine"],
    "ltcn_ref/encoding": ["network", "intervals", "engines"],
    "oracle/ltcn_oracle": ["oracle", "promises", "session", "engines"],
}
TOO_SLOW = "not (published_verdicts or job_shops or large_cases or auto or search or gqr)"
CACHE = re.compile(r"\s*@(lru_)?cache")
MEMORY = 6 * 2**30
REASONS = json.loads((Path(__file__).parent / "survivors.json").read_text(encoding="utf-8"))


def type_spans(source):
    """Where the source holds types, whose `|` is no arithmetic."""
    for node in ast.walk(ast.parse(source)):
        for part in (getattr(node, "annotation", None), getattr(node, "returns", None)):
            if part is not None:
                yield (
                    (part.lineno, 0 if part.lineno != part.end_lineno else part.col_offset),
                    (part.end_lineno, part.end_col_offset),
                )


def mutations():
    """Each with a key made from its own line, so that an edit elsewhere keeps the sample."""
    kinds = [get_operator(name) for name in sorted(operator_names())]
    operators = [kind() for kind in kinds if not kind.arguments()]
    for folder in TESTS:
        for path in sorted((ROOT / folder).glob("*.py")):
            types, nodes = (
                list(type_spans(path.read_text("utf-8"))),
                list(ast_nodes(get_ast_from_path(path))),
            )
            lines = path.read_text("utf-8").split("\n")
            for operator in operators:
                places = (place for node in nodes for place in operator.mutation_positions(node))
                for occurrence, (start, _) in enumerate(places):
                    line = lines[start[0] - 1]
                    if not any(a <= start < b for a, b in types) and not CACHE.match(line):
                        key = f"{path.name} {line} {start[1]} {type(operator).__name__}"
                        yield key, (folder, path, operator, occurrence)


def run_tests(folder, seconds=3600, relative=None, mutated=None):
    """What became of the copy, and the processor time that its tests took."""
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "project")
        for name in (*SOURCES, "tests", "examples"):
            shutil.copytree(ROOT / name, copy / name)
        shutil.copy(ROOT / "pyproject.toml", copy)
        if relative:
            (copy / relative).write_text(mutated, encoding="utf-8")
        paths = os.pathsep.join(str(copy / name) for name in ("", *SOURCES[1:]))
        tests = [f"tests/test_{name}.py" for name in TESTS[folder]]
        command = [sys.executable, "-m", "pytest", "-xq", "--tb=no", "-k", TOO_SLOW, *tests]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        environment = os.environ | {"PYTHONPATH": paths, "LTCN_DATA": str(DATA)}
        with subprocess.Popen(command, cwd=copy, env=environment, **quiet) as process:
            # Processor time, so that a busy machine kills no mutant.
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (seconds, seconds))
            resource.prlimit(process.pid, resource.RLIMIT_AS, (MEMORY, MEMORY))
            _, status, usage = os.wait4(process.pid, 0)
    fates = {0: "survived", -signal.SIGKILL: "ran too long"}
    fate = fates.get(os.waitstatus_to_exitcode(status), "failed a test")
    return fate, usage.ru_utime + usage.ru_stime


def trial(limits, mutation):
    """A description of the mutant, and what became of it: `None` if it is not Python."""
    folder, path, operator, occurrence = mutation
    source = path.read_text("utf-8")
    mutated = mutate_code(source, operator, occurrence)
    changed = zip(*(re.findall(r"\S.*", text) for text in (source, mutated)), strict=False)
    before, after = next((a.strip(), b.strip()) for a, b in changed if a != b)
    name = f"{path.name}: {before} -> {after}"
    try:
        ast.parse(mutated)
    except SyntaxError:
        return name, None
    fate, _ = run_tests(folder, limits[folder], path.relative_to(ROOT), mutated)
    print(f"{fate:<15}{name}", flush=True)
    return name, fate


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, default=120)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    every = sorted(mutations(), key=lambda m: random.Random(f"{options.seed} {m[0]}").random())
    sample = [mutation for _, mutation in every[: options.sample]]
    with ThreadPoolExecutor(options.jobs) as pool:
        unmutated = dict(zip(TESTS, pool.map(run_tests, TESTS), strict=True))
        if any(fate != "survived" for fate, _ in unmutated.values()):
            sys.exit("the tests fail without any mutation")
        limits = {folder: round(2 * seconds) for folder, (_, seconds) in unmutated.items()}
        fates = [(name, fate) for name, fate in pool.map(partial(trial, limits), sample) if fate]
    survivors = [name for name, fate in fates if fate == "survived"]
    for name in survivors:
        print(f"\n{name}\n  {REASONS.get(name, 'NEEDS A TEST, or a reason in survivors.json')}")
    died = len(fates) - len(survivors)
    print(f"\n{died} of {len(fates)} died, from {len(sample)} of {len(every):,} mutations")
    print(dict(Counter(fate for _, fate in fates)))
    return 10 * died < 9 * len(fates) or not REASONS.keys() >= set(survivors)


if __name__ == "__main__":
    sys.exit(main())

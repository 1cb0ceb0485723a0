"""Mutation testing of the algebra, the closure, the encodings and the oracle: `make mutate`.

The mutations are cosmic-ray's, outside type annotations. A seeded sample of them is applied, one
at a time, to a throw-away copy. A mutant dies if a test fails or does not end.
"""

import argparse
import ast
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from cosmic_ray.ast import ast_nodes, get_ast_from_path
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

ROOT = Path(__file__).parent.parent
SOURCES = ("ltcn_ref", "ltcn_cli", "oracle", "properties", "paper_examples")
# The tests that are likeliest to notice come first.
TESTS = {
    "ltcn_ref/algebra": ["ranges", "labeled_algebra", "network", "engines"],
    "ltcn_ref/closure": ["network", "engines", "intervals", "state_machine"],
    "ltcn_ref/encoding": ["network", "intervals", "engines"],
    "oracle/ltcn_oracle": ["oracle", "engines"],
}
TOO_SLOW = "not (published_verdicts or job_shops or large_cases or auto or search or gqr)"
SECONDS = 300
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
    kinds = [get_operator(name) for name in sorted(operator_names())]
    operators = [kind() for kind in kinds if not kind.arguments()]
    for folder in TESTS:
        for path in sorted((ROOT / folder).glob("*.py")):
            types, nodes = (
                list(type_spans(path.read_text("utf-8"))),
                list(ast_nodes(get_ast_from_path(path))),
            )
            for operator in operators:
                places = (place for node in nodes for place in operator.mutation_positions(node))
                for occurrence, (start, _) in enumerate(places):
                    if not any(first <= start < last for first, last in types):
                        yield folder, path, operator, occurrence


def passes_tests(folder, relative=None, mutated=None):
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch, "project")
        for name in (*SOURCES, "tests", "examples"):
            shutil.copytree(ROOT / name, copy / name)
        shutil.copy(ROOT / "pyproject.toml", copy)
        if (ROOT.parent / "shared").exists():
            Path(scratch, "shared").symlink_to(ROOT.parent / "shared")
        if relative:
            (copy / relative).write_text(mutated, encoding="utf-8")
        paths = os.pathsep.join(str(copy / name) for name in ("", *SOURCES[2:]))
        tests = [f"tests/test_{name}.py" for name in TESTS[folder]]
        command = [sys.executable, "-m", "pytest", "-xq", "--tb=no", "-k", TOO_SLOW, *tests]
        try:
            environment = os.environ | {"PYTHONPATH": paths}
            done = subprocess.run(
                command, cwd=copy, env=environment, capture_output=True, timeout=SECONDS
            )
        except subprocess.TimeoutExpired:
            return False
        return done.returncode == 0


def trial(mutation):
    """A description of the mutant, if it survives."""
    folder, path, operator, occurrence = mutation
    source = path.read_text("utf-8")
    mutated = mutate_code(source, operator, occurrence)
    changed = zip(source.split("\n"), mutated.split("\n"), strict=False)
    before, after = next((a.strip(), b.strip()) for a, b in changed if a != b)
    name = f"{path.name}: {before} -> {after}"
    survives = passes_tests(folder, path.relative_to(ROOT), mutated)
    print("SURVIVED" if survives else "died", name, flush=True)
    return name if survives else None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, default=150)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()
    every = list(mutations())
    sample = random.Random(options.seed).sample(every, min(options.sample, len(every)))
    with ThreadPoolExecutor(options.jobs) as pool:
        if not all(pool.map(passes_tests, TESTS)):
            sys.exit("the tests fail without any mutation")
        survivors = list(filter(None, pool.map(trial, sample)))
    for name in survivors:
        print(f"\n{name}\n  {REASONS.get(name, 'NEEDS A TEST, or a reason in survivors.json')}")
    died = len(sample) - len(survivors)
    print(f"\n{died} of {len(sample)} died, in a sample of {len(every):,} mutations")
    return 10 * died < 9 * len(sample) or not REASONS.keys() >= set(survivors)


if __name__ == "__main__":
    sys.exit(main())

"""Mutation testing of the four suites, on the algebra, the closure and the encoding: `make mutate`.

The mutations are cosmic-ray's, outside type annotations and caches. A seeded sample of them is
applied, one at a time, to a throw-away copy, and `pytest -x` runs the four suites there and nothing
else. Times are processor seconds from the start of pytest to the end of its report, so that a busy
machine changes nothing. `survivors.json` says why each of some mutants changes no answer. Those
would each take a whole run of the suites, so they are run only with `--all`.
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
import statistics
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from queue import Queue
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast_from_path
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

ROOT = Path(__file__).parent.parent
SOURCES = ("ltcn_ref", "tools", "oracle", "properties", "paper_examples")
MUTATED = ("algebra", "closure", "encoding")
SUITES = [
    f"properties/ltcn_properties/test_{name}.py"
    for name in ("algebra", "closure", "encoding", "contexts")
]
CACHE = re.compile(r"\s*@(lru_)?cache")
MEMORY = 6 * 2**30
MOST_SECONDS = 600
MEDIAN_SECONDS = 15
REASONS = json.loads((Path(__file__).parent / "survivors.json").read_text(encoding="utf-8"))


class Mutant(NamedTuple):
    name: str
    path: Path
    source: str


class Fate(NamedTuple):
    outcome: str
    seconds: float
    law: str = ""


def type_spans(source):
    """Where the source holds types, whose `|` is no arithmetic."""
    for node in ast.walk(ast.parse(source)):
        parts = [getattr(node, "annotation", None), getattr(node, "returns", None)]
        if isinstance(node, ast.AnnAssign) and ast.unparse(node.annotation) == "TypeAlias":
            parts.append(node.value)
        for part in filter(None, parts):
            yield (
                (part.lineno, 0 if part.lineno != part.end_lineno else part.col_offset),
                (part.end_lineno, part.end_col_offset),
            )


def mutations():
    """Each with a key made from its own line, so that an edit elsewhere keeps the sample."""
    kinds = [get_operator(name) for name in sorted(operator_names())]
    operators = [kind() for kind in kinds if not kind.arguments()]
    for path in (p for name in MUTATED for p in sorted((ROOT / "ltcn_ref" / name).glob("*.py"))):
        source = path.read_text("utf-8")
        types, lines = list(type_spans(source)), source.split("\n")
        nodes = list(ast_nodes(get_ast_from_path(path)))
        for operator in operators:
            places = (place for node in nodes for place in operator.mutation_positions(node))
            for occurrence, (start, _) in enumerate(places):
                line = lines[start[0] - 1]
                if not any(a <= start < b for a, b in types) and not CACHE.match(line):
                    key = f"{path.name} {line} {start[1]} {type(operator).__name__}"
                    yield key, path, operator, occurrence


def mutants(every):
    """Those that are Python."""
    for _, path, operator, occurrence in every:
        source = path.read_text("utf-8")
        mutated = mutate_code(source, operator, occurrence)
        try:
            ast.parse(mutated)
        except SyntaxError:
            continue
        changed = zip(*(re.findall(r"\S.*", text) for text in (source, mutated)), strict=False)
        before, after = next((a.strip(), b.strip()) for a, b in changed if a != b)
        yield Mutant(f"{path.name}: {before} -> {after}", path.relative_to(ROOT), mutated)


def run_suites(copy, seed, *options):
    command = [sys.executable, "-m", "pytest", "-xq", f"--ltcn-seed={seed}", *options, *SUITES]
    paths = os.pathsep.join(str(copy / name) for name in ("", *SOURCES[1:]))
    environment = os.environ | {"PYTHONPATH": paths}
    output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=copy, env=environment, **output) as process:
        resource.prlimit(process.pid, resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))
        resource.prlimit(process.pid, resource.RLIMIT_AS, (MEMORY, MEMORY))
        report = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    outcomes = {0: "survived", -signal.SIGKILL: "never reported"}
    failed = re.search(r"^FAILED \S+::(\S+)", report, re.M)
    outcome = outcomes.get(os.waitstatus_to_exitcode(status), "died" if failed else "did not load")
    return Fate(outcome, usage.ru_utime + usage.ru_stime, failed[1] if failed else "")


def trial(copies, seed, mutant):
    copy = copies.get()
    target = copy / mutant.path
    original = target.read_text("utf-8")
    try:
        write(target, mutant.source)
        fate = run_suites(copy, random.Random(f"{seed} {mutant.name}").randrange(10**6))
    finally:
        write(target, original)
        copies.put(copy)
    print(f"{fate.outcome:<13}{fate.seconds:5.0f} s  {mutant.name}  [{fate.law}]", flush=True)
    return fate


def write(target, source):
    """Python would trust a compiled file of the same length and the same second."""
    target.write_text(source, encoding="utf-8")
    for compiled in target.parent.glob(f"__pycache__/{target.stem}.*"):
        compiled.unlink()


def prepared_copies(scratch, jobs, seed):
    """One for each job, with the caches that a first, short run leaves."""
    first = Path(scratch, "0")
    for name in SOURCES:
        shutil.copytree(ROOT / name, first / name)
    shutil.copy(ROOT / "pyproject.toml", first)
    unmutated = run_suites(first, seed, "--ltcn-examples=4")
    if unmutated.outcome != "survived":
        sys.exit("the suites fail without any mutation")
    copies = Queue()
    copies.put(first)
    for number in range(1, jobs):
        copies.put(shutil.copytree(first, Path(scratch, str(number))))
    return copies


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, default=120)
    parser.add_argument("--seed", type=int, default=2)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--only", default="", help="of the sample, those that match this pattern")
    parser.add_argument("--all", action="store_true", help="run those that change no answer too")
    options = parser.parse_args()
    every = sorted(mutations(), key=lambda m: random.Random(f"{options.seed} {m[0]}").random())
    sample = [one for one, _ in zip(mutants(every), range(options.sample), strict=False)]
    sample = [one for one in sample if re.search(options.only, one.name)]
    aside = [] if options.all else [one for one in sample if one.name in REASONS]
    sample = [one for one in sample if one not in aside]
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(options.jobs) as pool:
        copies = prepared_copies(scratch, options.jobs, options.seed)
        fates = list(pool.map(partial(trial, copies, options.seed), sample))
    outcomes = Counter(fate.outcome for fate in fates)
    left = [one.name for one, fate in zip(sample, fates, strict=True) if fate.outcome == "survived"]
    for name in left:
        print(f"\n{name}\n  {REASONS.get(name, 'NEEDS A LAW, or a reason in survivors.json')}")
    times = [fate.seconds for fate in fates if fate.outcome != "survived"]
    median = statistics.median(times or [0])
    print(f"\nOf {len(every):,} mutations, {len(sample) + len(aside)} were drawn.")
    print(f"{len(aside)} change no answer, and were not run. The others: {dict(outcomes)}")
    print(f"The median report took {median:.1f} s; {sum(t <= 60 for t in times)} took at most 60.")
    has_reasons = REASONS.keys() >= set(left)
    return median > MEDIAN_SECONDS or not has_reasons or outcomes["never reported"] > 0


if __name__ == "__main__":
    sys.exit(main())

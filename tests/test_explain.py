"""Explanations, and certificates that a checker of its own accepts only when they are whole."""

import ast
import copy
import json
import subprocess
import sys

import pytest

from ltcn_cli.explaining import checker, words
from ltcn_cli.explaining.certificates import certificate_of, investigate, refutation_of
from ltcn_ref import Question, search
from support import EXAMPLES, ROOT, generated, run

LATE = EXAMPLES / "late.ltcn"


def certificate(*arguments):
    return json.loads(run("explain", *arguments, "--json").stdout)


def test_an_inconsistent_problem_is_explained_case_by_case():
    result = run("explain", LATE)
    assert result.exit_code == 1
    for part in (
        "4 constraints, and no fewer",
        "line 8: sign_in",
        "If car",
        "If bus",
        "0 > 0.",
        "0 > 30.",
    ):
        assert part in result.stdout
    assert "coffee" not in result.stdout


def test_a_label_set_and_a_distance_are_explained():
    example = EXAMPLES / "example1.ltcn"
    assert "0 ≥ 10." in run("explain", example, "--labels", "R1,R3").stdout
    assert run("explain", example, "--why-not", "t2 - t1 = 50").exit_code == 1
    possible = run("explain", example, "--labels", "R1,R4")
    assert (possible.exit_code, "t2 = 70" in possible.stdout) == (0, True)
    assert run("explain", example, "--labels", "R9").exit_code == 2


@pytest.mark.parametrize("seed", range(3))
def test_every_verdict_has_a_certificate_and_words(seed):
    refuted = 0
    for problem, question in generated(60, seed):
        query = question.queries[0]
        verdict = investigate(problem, question.context, (query.formula,))
        found = json.loads(json.dumps(certificate_of(verdict)))
        asked = Question(
            ["queries"], context=question.context, queries=[type(query)("can", query.formula)]
        )
        assert (found["consistent"],) == search.answer(problem, asked).queries
        assert checker.verdict_on(found)[0]
        if verdict.solution is None:
            told = "\n".join(
                [*words.summary(verdict), *words.argument(verdict, refutation_of(verdict))]
            )
            assert "Added up" in told or "never can" in told
            refuted += 1
    assert refuted > 10


def leaves(value, path=()):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves(value[key], (*path, key))
    yield path, value


def tampered(original, path, change):
    forged = copy.deepcopy(original)
    holder = forged
    for key in path[:-1]:
        holder = holder[key]
    change(holder, path[-1])
    return forged


def other(value):
    return not value if isinstance(value, bool) else value + (1 if isinstance(value, int) else "x")


def test_any_change_to_a_proof_is_refused():
    original, tried = certificate(LATE), 0
    for key in ("version", "consistent", "context", "conflict", "proof"):
        for path, value in leaves(original[key], (key,)):
            changes = [lambda holder, at: holder.pop(at)]
            if not isinstance(value, dict | list):
                changes.append(lambda holder, at: holder.__setitem__(at, other(holder[at])))
            for change in changes:
                assert not checker.verdict_on(tampered(original, path, change))[0], path
                tried += 1
    assert tried > 100


def test_a_proof_does_not_carry_over_to_a_looser_problem():
    forged = certificate(LATE)
    forged["problem"]["constraints"][2]["in"] = [{"ge": 5}]
    for cycle in (case["cycle"] for case in forged["proof"]["cases"]):
        for bound in cycle:
            bound["strict"] = False
    assert checker.verdict_on(forged) == (False, "invalid: a cycle does add up")


def test_a_false_solution_or_a_spare_constraint_is_refused():
    forged = certificate(EXAMPLES / "example1.ltcn")
    forged["solution"]["t1"] = 5
    assert not checker.verdict_on(forged)[0]
    forged = certificate(LATE)
    forged["conflict"].append(4)
    forged["without_each"].append(forged["without_each"][0])
    assert not checker.verdict_on(forged)[0]


@pytest.mark.parametrize("garbage", [None, [], {}, {"version": 1, "problem": 3}])
def test_garbage_is_invalid(garbage):
    assert not checker.verdict_on(garbage)[0]


def test_the_checker_is_short_and_stands_alone(tmp_path):
    source = run("certificate", "--source").stdout
    assert len(source.splitlines()) < 200
    imports = [
        node
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    assert {
        getattr(node, "module", node.names[0].name) for node in imports
    } <= sys.stdlib_module_names
    (tmp_path / "checker.py").write_text(source, encoding="utf-8")
    command = [
        sys.executable,
        "-I",
        "-S",
        tmp_path / "checker.py",
        ROOT / "tests/fixtures/certificate-1.json",
    ]
    assert subprocess.run(command, capture_output=True, text=True, check=True).stdout.startswith(
        "valid"
    )


def test_a_certificate_is_tied_to_its_problem():
    text = json.dumps(certificate(LATE))
    assert run("certificate", "-", "--about", LATE, stdin=text).exit_code == 0
    assert run("certificate", "-", "--about", EXAMPLES / "example1.ltcn", stdin=text).exit_code == 1

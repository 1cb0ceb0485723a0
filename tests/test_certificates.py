"""The checker accepts a certificate only when all of it holds, the problem included."""

import ast
import copy
import json
import random
import subprocess
import sys

import pytest

import ltcn_oracle
from ltcn_ref import Question, loads
from ltcn_ref.formats.json.problems import formula_from_json, problem_from_json
from ltcn_ref.model import AllOf, Query
from ltcn_tools.explaining import check_certificate, checker, explain
from support import EXAMPLES, ROOT, generated, run

LATE, EXAMPLE = EXAMPLES / "late.ltcn", EXAMPLES / "example1.ltcn"


def certificate(*arguments, stdin=None):
    return json.loads(run("explain", *arguments, "--json", stdin=stdin).stdout)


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
    original, tried = certificate(EXAMPLE, "--why-not", "t2 - t1 = 50"), 0
    for key in ("version", "consistent", "context", "conflict", "proof"):
        for path, value in leaves(original[key], (key,)):
            changes = [lambda holder, at: holder.pop(at)]
            if not isinstance(value, dict | list):
                changes.append(lambda holder, at: holder.__setitem__(at, other(holder[at])))
            for change in changes:
                assert not checker.verdict_on(tampered(original, path, change))[0], path
                tried += 1
    assert tried > 50


def test_a_proof_does_not_carry_over_to_a_looser_problem():
    forged = certificate(LATE)
    forged["problem"]["constraints"][2]["in"] = [{"ge": 5}]
    for bound in forged["proof"]["cycle"]:
        bound["strict"] = False
    assert checker.verdict_on(forged) == (False, "invalid: a cycle does add up")


def test_a_false_solution_or_a_spare_constraint_is_refused():
    forged = certificate(EXAMPLE)
    forged["solution"]["t1"] = 5
    assert not checker.verdict_on(forged)[0]
    forged = certificate(LATE)
    forged["conflict"].append(4)
    forged["minimality"].append(forged["minimality"][0])
    assert not checker.verdict_on(forged)[0]
    for name in ("minimality", "without_each"):
        forged = json.loads((ROOT / "tests/fixtures/certificate-2-both-names.json").read_text())
        forged[name].reverse()
        assert checker.verdict_on(forged) == (False, "invalid: a solution breaks a constraint")


@pytest.mark.parametrize("garbage", [None, [], {}, {"version": 1, "problem": 3}])
def test_garbage_is_invalid(garbage):
    assert not checker.verdict_on(garbage)[0]


def test_the_checker_stands_alone(tmp_path):
    source = run("certificate", "--source").stdout
    imports = [
        node
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Import | ast.ImportFrom)
    ]
    assert {
        getattr(node, "module", node.names[0].name).split(".")[0] for node in imports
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
    assert run("certificate", "-", "--about", EXAMPLE, stdin=text).exit_code == 1
    assert run("certificate", "-", "--about", "", stdin=text).exit_code == 2


def test_a_problem_is_not_a_certificate():
    result = run("certificate", "-", stdin='{"constraints": []}')
    assert (result.exit_code, "not a certificate" in result.stderr) == (2, True)


@pytest.mark.parametrize("version", ["1", "2", "2-both-names"])
def test_a_stored_certificate_stays_valid(version):
    result = run("certificate", ROOT / f"tests/fixtures/certificate-{version}.json")
    assert (result.exit_code, "each is needed" in result.stdout) == (0, True)


def test_a_refutation_has_the_documented_keys():
    documented = "version problem context assume consistent conflict proof minimality"
    assert certificate(LATE).keys() == set(documented.split())


def test_assumptions_stand_out_and_can_be_forbidden(tmp_path):
    path = tmp_path / "assuming.json"
    path.write_text(json.dumps(certificate(EXAMPLE, "--labels", "R1,R3")))
    result = run("certificate", path, "--about", EXAMPLE)
    assert (result.exit_code, result.stdout.startswith("valid ONLY UNDER ASSUMPTIONS")) == (0, True)
    assert run("certificate", path, "--no-assumptions").exit_code == 1
    assert checker.main([str(path), "--no-assumptions"]) == 1
    elsewhere = explain(loads("context W1\nin W1: a < a"), context="W1").certificate()
    assert not check_certificate(elsewhere, no_assumptions=True)
    assert check_certificate(elsewhere, no_assumptions=True, context="W1")


def test_a_key_given_twice_is_invalid(tmp_path):
    text = json.dumps(certificate(EXAMPLE)).replace('"assume"', '"context": "W0", "assume"')
    (tmp_path / "twice.json").write_text(text)
    assert checker.main([str(tmp_path / "twice.json")]) == 1
    assert "twice" in check_certificate(text).message


ODD_VALUES = [None, True, False, 0, 1, -1, 1.0, "1/0", "false", "", "w0", "W0", "R0", "b", [], {}]
ODD_KEYS = ["ge", "gt", "le", "lt", "then", "from", "labels", "context", "name", "any", "extra"]


def edited(original, chance):
    """One edit, anywhere in the problem, the context or the assumptions."""
    claim = {key: original[key] for key in ("problem", "context", "assume")}
    places = [(path, value) for path, value in leaves(claim) if path]
    path, value = chance.choice(places)
    alike = [other for _, other in places if type(other) is type(value)]
    values = [chance.choice(ODD_VALUES), chance.choice(alike), chance.choice(alike)]
    if isinstance(value, list):
        values += [value + value[:1], value[::-1]]
    elif isinstance(value, dict):
        values.append(value | {chance.choice(ODD_KEYS): chance.choice(places)[1]})
    elif isinstance(value, str):
        values.append(value.swapcase())
    if chance.random() < 0.15:
        return tampered(original, path, lambda holder, at: holder.pop(at))
    new = copy.deepcopy(chance.choice(values))
    return tampered(original, path, lambda holder, at: holder.__setitem__(at, new))


def test_any_edit_to_the_problem_is_refused_or_changes_nothing_that_matters():
    chance, verdicts = random.Random(1), []
    for problem, question in generated(40, seed=2):
        formulas = [query.formula for query in question.queries[: chance.randrange(2)]]
        original = explain(problem, context=question.context, why_not=formulas).certificate()
        for _ in range(25):
            forged = edited(original, chance)
            verdicts.append(check_certificate(forged).valid)
            if verdicts[-1] and forged != original:
                # The reader must take the problem, and z3 must agree with what is claimed of it.
                assumed = Query("can", AllOf(tuple(map(formula_from_json, forged["assume"]))))
                asked = Question(["queries"], context=forged["context"], queries=[assumed])
                truth = ltcn_oracle.answer(problem_from_json(forged["problem"]), asked)
                assert truth.queries == (forged["consistent"],)
    assert min(verdicts.count(True), verdicts.count(False)) > 100

"""Reading SMT-LIB against z3's own reader, and writing it against cvc5."""

import random
import re

import pytest
import z3

from ltcn_ref import InputError, Question, dumps, loads, search
from ltcn_ref.formats.files import parse_entries
from ltcn_ref.formats.flattening import flat_problem
from ltcn_ref.formats.text.reader import formula_from_text
from ltcn_ref.formats.text.writer import constraint_to_text
from ltcn_ref.model.booleans import boolean_values, shown_points, without_helpers
from support import generated, published, run

pytestmark = pytest.mark.filterwarnings("ignore::ltcn_ref.formats.notes.ReadingNote")

XY = "(declare-fun x () Real)\n(declare-const y Real)\n"


def is_consistent(problem):
    return search.answer(problem, Question(["consistent"])).consistent


def some_term(chance, depth, bound=()):
    def number():
        whole = chance.randint(-2, 2)
        return f"(- {-whole})" if whole < 0 else str(whole)

    a, b, c = chance.sample("xyz", 3)
    sign = chance.choice(["<", "<=", "=", ">=", ">", "distinct"])
    if depth == 0:
        return chance.choice(
            [
                *bound,
                f"({sign} (- {a} {b}) {number()})",
                f"({sign} {number()} {a})",
                f"({sign} {a} {b} {c})",
                f"({sign} (+ {a} {number()}) (- {b} {number()} 1))",
                f"({sign} (* (- 2) (- {a} {b})) {number()})",
                f"({sign} (- {a}) {number()})",
                f"({sign} {number()} {number()})",
                f"(close {a} {b})",
                chance.choice(["true", "false"]),
                *("on", "off"),
            ]
        )
    operator, size = chance.choice(
        [
            ("and", 3),
            ("or", 2),
            ("not", 1),
            ("=>", 3),
            ("xor", 3),
            ("=", 3),
            ("distinct", 2),
            ("ite", 3),
            ("let", 2),
        ]
    )
    parts = [some_term(chance, chance.randrange(depth), bound) for _ in range(size)]
    if operator == "let":
        body = some_term(chance, depth - 1, ("p", "q"))
        return f"(let ((p {parts[0]}) (q {parts[1]}) (x y) (y x)) {body})"
    return f"({operator} {' '.join(parts)})"


@pytest.mark.parametrize("sort", ["Int", "Real"])
def test_random_scripts_read_as_z3_reads_them(sort):
    chance, verdicts = random.Random(sort), []
    for _ in range(120):
        script = "".join(f"(declare-const {name} {sort})" for name in "xyz")
        script += "(declare-const on Bool)(declare-fun off () Bool)"
        script += f"(define-fun close ((x {sort}) (w {sort})) Bool (<= 0 (- x w) 1))"
        script += "".join(f"(assert {some_term(chance, chance.randrange(3))})" for _ in range(4))
        solver = z3.Solver()
        solver.from_string(script)
        verdicts.append({"sat": True, "unsat": False}[str(solver.check())])
        problem = loads(script)
        assert is_consistent(problem) == verdicts[-1], script
    assert 25 < sum(verdicts) < 95


@pytest.mark.parametrize(
    "script",
    [
        "(declare-sort S 0)(declare-const s S)(declare-fun f (S Int) S)(assert p)",
        "(declare-const s String)(declare-const a (Array Int Int))(assert p)",
        "(declare-datatypes ((T 0)) (((on) (off))))(declare-const t T)(assert p)",
        "(define-fun-rec f ((a Int)) Int a)(define-fun area () Int (* x y))(assert p)",
        "(declare-const r Real)(assert (=> (not p) (< 0 x 1)))",
        "(declare-const r Real)(assert (= p (< 0 r 1)))(assert (< 0 r 1))",
        "(assert (let ((unused (* x y))) p))",
        "(assert (! (> x 0) :named a :named b))(assert (= p b a))",
        "(define-fun f ((a Int)) Bool (and (> a 0) (! (> x 0) :named n)))"
        "(assert (and (f y) (f 3)))(assert (= p n))",
        "(define-fun f ((a Int)) Bool (! (> x 0) :named n))(assert (and (> x 5) (= p n)))",
        "(assert (implies (iff true true) (if (distinct x) (xor p) false)))",
        "(assert (= p (= (div (- 7) 2) (~ 4)) (= (mod (- 7) (- 2)) (abs (- 1))) true))",
        "(assert (= p (= (div 7 (- 2)) (- 3)) (= (to_int (- 0.5)) (* (- 1))) (distinct p)))",
        "(assert (= p (= (div 100 5 2) 10) (= (div (- 7) 2 (- 3)) 2) true))",
        "(define-sort Id (T) T)(define-sort Second (A B) (Id B))(define-sort Flag (T) Bool)"
        "(declare-const q (Flag Int))(declare-fun z () (Second Real (Id Int)))"
        "(assert (= p q (not (< 0 z 1))))",
        "(define-funs-rec ((f ((a Int)) Int) (g () Int)) (a (f 1)))(assert p)",
        '(define-fun s () String "a")(define-const m RoundingMode RNE)'
        "(define-fun same () Bool (= #x0f #b00001111))(assert p)",
        "(declare-var ite Int)(assert (= p (= (as ite Int) ite)))",
        "(assert p)(assert-soft (not p))(minimize x)(simplify x)",
    ],
)
def test_what_is_not_asserted_or_only_spelt_otherwise_gets_z3s_answers(script):
    """Each script leaves p true, which shows that it was read, and not just let through."""
    script = f"(declare-const x Int)(declare-const y Int)(declare-const p Bool){script}"
    script += "(check-sat)(check-sat (not p))(check-sat-assuming (p))"
    context = z3.Context()
    by_z3 = re.findall(r"\b(?:un)?sat\b", z3.Z3_eval_smtlib2_string(context.ref(), script))
    ours = ["sat" if is_consistent(entry.problem) else "unsat" for entry in parse_entries(script)]
    assert ours == by_z3 == ["sat", "unsat", "sat"]


def test_cvc5_confirms_what_we_write():
    cvc5 = pytest.importorskip("cvc5")
    awkward = loads('"and" - "a|b\\\\" > 1/3\n"é" - "@x" < 0\n"Real" - "1" = 2\n"a b" > "exp"')
    cases = [(flat_problem(p, q.context)) for p, q in generated(100)]
    for problem in [awkward, *cases]:
        terms = cvc5.TermManager()
        solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
        parser = cvc5.InputParser(solver, symbols)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, dumps(problem, format="smt2"), "ours")
        printed = ""
        while not (command := parser.nextCommand()).isNull():
            printed += command.invoke(solver, symbols)
        assert printed.strip() == ("sat" if is_consistent(problem) else "unsat")


def test_conjunctions_and_lets_nest_thousands_deep():
    chain = "(and " * 5000 + "true" + "".join(f"\n(< (- x y) {k}))" for k in range(5000))
    problem = loads(XY + f"(assert {chain})")
    assert [c.line for c in problem.constraints] == list(range(4, 5004))
    lets = "(let ((d (- x y))) " + "(let ((d (+ d 1))) " * 5000 + "(= d 0.5)" + ")" * 5001
    assert repr(loads(XY + f"(assert {lets})").constraints[0]) == "(y {[-9999/2 -9999/2]} x)"


def test_each_check_sat_is_a_problem():
    script = (
        XY
        + """(assert (! (< x y) :weight 1 :named early))
        (push 1) (declare-const w Real) (assert (not early)) (check-sat) (pop 1)
        (check-sat) (check-sat-assuming ((> x (/ 1 3)) (< y -1))) (exit) (anything)"""
    )
    problems = [entry.problem for entry in parse_entries(script)]
    assert [is_consistent(problem) for problem in problems] == [False, True, False]
    assert [problem.points for problem in problems] == [
        ("x", "y", "w"),
        ("x", "y"),
        ("(zero)", "x", "y"),
    ]
    assert problems[1].constraints[0].name == "early"


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("(assert (< x x))(check-sat)(reset-assertions)(check-sat)", [False, True]),
        ("(push 2)(assert false)(reset)(declare-const x Int)(assert (< 0 x 1))", [False]),
        ("(reset-assertions)(declare-const x Int)(assert (< 0 x 1))", [False]),
        ("(reset)(push)(declare-const n Int)(pop)(declare-const r Real)(assert (< 0 r 1))", [True]),
        ("(reset)(define-sort T () Int)(declare-const n T)(assert (< 0 n 1))", [False]),
        (
            "(push)(declare-const p Bool)(assert p)(pop)(declare-const p Bool)(assert (not p))",
            [True],
        ),
        (
            "(reset)(set-option :global-declarations true)(push)(declare-const p Bool)(assert p)"
            "(pop)(check-sat-assuming ((not p)))(reset-assertions)(check-sat-assuming (p (not p)))",
            [True, False],
        ),
    ],
)
def test_resets_and_pops_forget_what_the_standard_says(script, expected):
    assert [is_consistent(entry.problem) for entry in parse_entries(XY + script)] == expected


SWITCH = XY + "(declare-const p Bool)(assert (let ((q p)) (=> q (< x y))))\n(assert p)"


def test_a_boolean_is_shown_by_its_name_and_its_helper_points_are_not():
    problem = loads(SWITCH)
    assert shown_points(problem) == ("x", "y")
    assert [(c.line, constraint_to_text(c)) for c in problem.constraints] == [
        (3, "if p then x - y in (-inf, 0)"),
        (4, "p"),
    ]
    assert repr(problem.constraints[0]) == "(p → (y {(-∞ 0)} x))"
    answer = search.answer(problem, Question(["solution", "network", "windows"]))
    assert boolean_values(answer.solution) == {"p": True}
    shown = without_helpers(answer)
    assert (repr(shown.network), repr(shown.windows)) == ("((x {(0 ∞)} y),)",) * 2
    assert list(dict(shown.solution)) == ["x", "y"]
    assert formula_from_text("if p then x < y", problem) == problem.constraints[0].formula


@pytest.mark.parametrize("format", ["ltcn", "json", "smt2"])
def test_a_conversion_keeps_the_booleans(format):
    problem = loads(SWITCH)
    assert loads(dumps(problem, format=format), format=format) == problem
    assert "(declare-fun p () Bool)" in dumps(problem, format="smt2")


def test_helper_points_that_are_put_to_another_use_are_written_as_points():
    problem = loads('"(bool p)" - "(bool)" > 0\n"(bool p)" - "(bool)" in [2, 3]')
    assert search.answer(loads(dumps(problem, format="smt2")), Question(["network"])).network == (
        problem.constraints[1].formula,
    )


@pytest.mark.parametrize("name", ["fischer3-mutex-2", "tms-2-3-light-03"])
def test_published_files_with_booleans_give_their_stated_status(name):
    path = published(f"smtlib/{name}.smt2")
    status = re.search(r":status (\w+)", path.read_text())[1]
    assert run("solve", path, "--ask", "consistent").exit_code == {"sat": 0, "unsat": 1}[status]


def test_an_option_has_no_effect(tmp_path):
    target = tmp_path / "written"
    assert loads(f'(set-option :regular-output-channel "{target}")(echo "a""b")' + XY).points == (
        "x",
        "y",
    )
    assert not target.exists()


DOUBLING = "(let ((p (< x y))) " + "(let ((p (= p p))) " * 60 + "p" + ")" * 61
SQUARING = "(let ((n 10)) " + "(let ((n (* n n))) " * 60 + "(< x n)" + ")" * 61
CALLING = "(define-fun f0 ((n Real)) Real n)" + "".join(
    f"(define-fun f{k + 1} ((n Real)) Real (f{k} (f{k} n)))" for k in range(60)
)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("(assert (< (+ x y) 1))", "not a bound on x or on x - y"),
        ("(assert (< (* 2 x) y))", "not a bound"),
        ("(assert (< (* x y) 1))", "'*' of two variables"),
        ("(assert (< (/ x 0) 1))", "'/'"),
        ("(assert (< (mod x 2) 1))", "'mod' is outside"),
        ("(assert (< (ite true x y) 1))", "'ite' on numbers"),
        ("(assert (forall ((w Real)) (< w x)))", "'forall' is outside"),
        ("(assert ((_ divisible 2) x))", "indexed"),
        ("(declare-const s String)(assert (= s s))", "the String variable 's'"),
        ("(declare-const n Int)(assert (< n 1))(assert (< x 1))", "beside Real"),
        ("(declare-fun f (Real) Real)(assert (< (f x) 1))", "the function 'f'"),
        ("(declare-sort T 0)(declare-const t T)(check-sat (= t t))", "the T variable 't'"),
        ("(declare-datatype T ((on) (off)))(assert (= on off))", "'on', of a datatype"),
        ("(define-fun a () Real (* x y))\t(assert (let ((b a)) (< b 1)))", "two variables"),
        ("(define-fun f ((a Real)) Bool (! (< a 1) :named n))(assert n)", "a parameter"),
        ("(assert (< x (div 1 0)))", "'div' is outside"),
        ("(benchmark old :logic QF_RDL)", "version 1"),
        ("(declare-const x Real)", "defined already"),
        ("(declare-const |(zero)| Real)(assert (< x 1))(check-sat)", "(zero)"),
        ("(asert true)", "did you mean 'assert'"),
        ("(assert)", "wrong arguments"),
        ("(assert xx)", "did you mean 'x'"),
        ("(assert x)", "a number is asserted"),
        ("(assert (and x))", "wrong sort"),
        ("(assert (not true true))", "2 operands"),
        ("(assert (let ((a 1) (a 2)) true))", "twice"),
        ("(assert (let (a) true))", "a name and a term"),
        ("(assert (let true))", "expected (let"),
        ("(define-fun f ((a Real)) Bool true)(assert (f x y))", "takes 1"),
        ("(define-fun f ((a Real)) Bool true)(assert f)", "takes 1"),
        ("(assert (< x 1,5))", "decimals with a point"),
        ("(reset-assertions)(assert (< (- x y) 1))", "no longer declared"),
        ("(declare-const b Bool)(assert (< (- x b) 1))", "wrong sort"),
        ("(declare-const |(bool)| Real)(declare-const b Bool)(check-sat)", "(bool)"),
        ("(pop 1)", "at most 0"),
        ("(assert true", "never closed"),
        ("(assert |x)", "never closed"),
        (")", "closes nothing"),
        ("assert", "in parentheses"),
        pytest.param(f"(assert {DOUBLING})", "2,000,000 formulas", id="doubling"),
        pytest.param(f"(assert {SQUARING})", "1,000 digits", id="squaring"),
        pytest.param(f"{CALLING}(assert (< (f60 x) y))", "expanded at most", id="calling"),
    ],
)
def test_what_is_outside_the_fragment_is_refused_by_name_and_line(line, cause):
    with pytest.raises(InputError) as refusal:
        loads(XY + line)
    assert (refusal.value.line, cause in refusal.value.cause) == (3, True), refusal.value

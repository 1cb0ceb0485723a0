"""Every engine on the corpus, on generated networks and on published answers."""

import json

import pytest

from job_shops import job_shop
from ltcn_oracle import judge
from ltcn_oracle.judging import faults
from ltcn_oracle.truth import truth_of
from ltcn_properties import Capabilities
from ltcn_properties.generation.corpus import corpus_cases
from ltcn_ref import InputError, Query, Question, Undecided, loads
from ltcn_ref.model import ASKS
from ltcn_ref.protocol import request_from_json, request_to_json
from ltcn_tools import engines
from ltcn_tools.engines import engine_named
from support import generated, published, run

EXACT = ["closure", "search", "z3", "auto"]


def test_the_corpus():
    for problem, question in corpus_cases(Capabilities()):
        answers = {engine_named(engine)(problem, question) for engine in ("closure", "search")}
        with truth_of(problem, question.context, prove=True) as truth:
            for answer in answers:
                assert not list(faults(truth, question, answer)), (problem, question)


def test_names_that_are_equal_need_not_be_the_same_object():
    """Each string that is read from a file is an object of its own."""
    always = (
        loads("context W1\nb - a in [0, 1] | [2, 3]\nin W1: forbid {R0, R1}\nin W1: b - a = 2"),
        Question(ASKS, context="W1"),
    )
    for case in (always, *generated(30, seed=2)):
        fresh = request_from_json(json.loads(json.dumps(request_to_json(*case))))
        assert not judge(*fresh, engine_named("closure")(*fresh)), case


def test_the_search_on_large_cases():
    for case in generated(50, large=True):
        assert not judge(*case, engine_named("search")(*case)), case


@pytest.mark.parametrize("folder", ["zavatteri-dtp", "gqr", "smtlib"])
def test_the_published_verdicts(folder):
    answers = json.loads(published("answers.json").read_text())
    files = {name: known for name, known in answers.items() if name.startswith(folder)}
    assert len(files) == {"zavatteri-dtp": 24, "gqr": 3, "smtlib": 12}[folder]
    for name, known in files.items():
        result = run("solve", published(f"{name}"), "--ask", "consistent", "--json")
        verdicts = [json.loads(line)["consistent"] for line in result.stdout.splitlines()]
        assert verdicts == known["consistent"], name
        assert result.exit_code == (0 if all(verdicts) else 1)


@pytest.mark.parametrize(
    ("name", "optimum"), [("ft06", 55), ("la01", 666), ("la03", 597), ("la04", 590)]
)
def test_job_shops_fit_their_published_optimum_and_no_less(name, optimum):
    text, question = published(f"jsplib/{name}").read_text(), Question(["consistent"])
    verdicts = [
        engines.answer(job_shop(text, optimum - less), question).consistent for less in (0, 1)
    ]
    assert verdicts == [True, False]


@pytest.mark.parametrize("engine", EXACT)
def test_an_answer_too_long_to_give_is_undecided(engine):
    problem = loads("points " + ", ".join(f"p{k}" for k in range(2_100)))
    with pytest.raises(Undecided, match="pairs"):
        engine_named(engine)(problem, Question(["network"]))


@pytest.mark.parametrize("engine", ["closure", "search"])
@pytest.mark.parametrize("time", ["rational", "integer"])
@pytest.mark.parametrize("connective", ["any", "one", "not any"])
def test_many_distances_on_one_pair_do_not_multiply(engine, time, connective):
    windows = [f"b - a in [{3 * k}, {3 * k + k % 5})" for k in range(1, 20)] + ["a - b > 1/2"]
    problem = loads(f"time {time}\n{connective}({', '.join(windows)})")
    question = Question(["network", "il_sets"])
    assert not judge(problem, question, engine_named(engine)(problem, question))


def test_a_misspelt_mode_of_a_query_is_refused():
    (constraint,) = loads("b - a = 5").constraints
    with pytest.raises(InputError, match="'can' or 'must', not 'Can'"):
        Query("Can", constraint.formula)

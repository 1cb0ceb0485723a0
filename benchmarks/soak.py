"""Cross-check the closure, the search and z3 on many networks: `make soak`.

Every network is asked for its verdict, minimal network and I-L-Sets, and every fourth for one
other thing. The three engines must agree to the letter; where a question has many right
answers, z3 judges each.
"""

import argparse
import os
import sys
from collections import Counter
from dataclasses import replace
from functools import partial
from time import monotonic

from ltcn_oracle.engine import answer_from
from ltcn_oracle.judging import faults
from ltcn_oracle.truth import truth_of
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.generation.seeded.cases import seeded_case
from ltcn_properties.running.campaign import Plan, run_shards
from ltcn_ref import Question, Undecided, budget, closure, dumps, search

ALWAYS = ("consistent", "network", "il_sets")
VALIDATED = ("solution", "labeled", "conflict")
SECONDS = 900
"""For one network. The closure takes minutes over the rare one with a dozen splits."""


def disagreements(problem, question):
    answers = {
        "closure": closure.answer(problem, question),
        "search": search.answer(problem, question),
    }
    with truth_of(problem, question.context) as truth:
        true = answer_from(truth, question)
        many_ways = replace(question, asks=[ask for ask in question.asks if ask in VALIDATED])
        for name, answer in (answers | {"z3": true}).items():
            yield from (f"{name}, {fault}" for fault in faults(truth, many_ways, answer))
            for ask in question.asks:
                if ask not in VALIDATED and getattr(answer, ask) != getattr(true, ask):
                    yield f"{name} and z3 differ on {ask}"


def shard(seed, block):
    counts, failures = Counter(), []
    for index in block:
        case = seeded_case(seed, index, Capabilities(), large=False)
        others = [ask for ask in case.question.asks if ask not in ALWAYS]
        extra = (others[index // 4 % len(others)],) if index % 4 == 0 else ()
        question = replace(case.question, asks=ALWAYS + extra)
        try:
            with budget(SECONDS):
                found = list(disagreements(case.problem, question))
        except Undecided as error:
            counts["undecided"] += 1
            print(f"case {index} is undecided: {error}\n{dumps(case.problem)}", flush=True)
            continue
        kinds = case._replace(question=Question(ALWAYS)).kinds()
        counts.update(["compared", *kinds, *(f"ask {ask}" for ask in extra)])
        failures += [f"case {index}: {text}\n{dumps(case.problem)}" for text in found]
    return counts, failures


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--examples", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    plan = Plan(**vars(parser.parse_args()))
    counts, failed, started = Counter(), 0, monotonic()
    for more, failures in run_shards(partial(shard, plan.seed), plan.blocks(500, None), plan):
        counts += more
        failed += len(failures)
        print(*failures, f"{counts['compared']:,} compared, {failed} failed", sep="\n", flush=True)
    for kind, count in counts.most_common():
        print(f"{count:9,}  {kind}")
    print(f"{failed} failed, {counts['undecided']} undecided, in {monotonic() - started:.0f} s")
    if failed:
        return 1
    return 3 if counts["undecided"] or not counts["compared"] else 0


if __name__ == "__main__":
    sys.exit(main())

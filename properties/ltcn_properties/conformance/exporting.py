"""`ltcn corpus`: exports cases with their right replies, as plain data."""

from collections.abc import Iterator
from itertools import chain

from ltcn_oracle import judge
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.generation.corpus import corpus
from ltcn_properties.generation.seeded.cases import seeded_case
from ltcn_properties.subjects.judging.verdicts import floor_for
from ltcn_ref import search
from ltcn_ref.formats.json.values import Json
from ltcn_ref.protocol import answer_to_json, request_to_json

VERSION = 1


def exported(limits: Capabilities, examples: int, seed: int) -> Iterator[Json]:
    """Yield the fixed corpus, and then generated cases, each with a reply that z3 has confirmed.

    For a path-consistent solver, a case also has a `floor`: the least that the solver must find.
    """
    generated = ((f"seed {seed}, case {k}", seeded_case(seed, k, limits)) for k in range(examples))
    for name, case in chain(corpus(limits), generated):
        answer = search.answer(*case)
        if faults := judge(*case, answer):
            raise AssertionError(f"z3 disputes our answer to {name}: {faults[0]}")
        record = {"version": VERSION, "name": name, "request": request_to_json(*case)}
        record["reply"] = answer_to_json(answer)
        if limits.strength == "path_consistent":
            record["floor"] = answer_to_json(floor_for(case, limits).answer(case.question))
        yield record

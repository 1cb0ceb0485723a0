"""Subtly wrong implementations. Each is a right one with one fault in what it reads or replies.

As a command, `python faulty.py NAME` is an adapter; `right` has no fault.
"""

import json
import math
import sys
from fractions import Fraction
from itertools import combinations

from ltcn_properties.capabilities import Capabilities
from ltcn_ref import RangeSet, search
from ltcn_ref.formats.json.problems import range_from_json, range_to_json
from ltcn_ref.protocol import answer_to_json, request_from_json

FAULTS = {}
PLAIN_STN = {"asks": ["consistent"], "features": ["rational", "unbounded"]}
# These faults cannot show in fewer constraints.
NEEDS = {"misses_long_cycles": 9, "reads_thirty_two_constraints": 33}


def is_small(name, case):
    return len(case.problem.constraints) <= NEEDS.get(name, 6)


def right(request):
    return answer_to_json(search.answer(*request_from_json(request)))


def fault(**declared):
    def register(answer):
        FAULTS[answer.__name__] = (answer, Capabilities(**declared).to_json())
        return answer

    return register


def objects(value):
    if isinstance(value, dict):
        yield value
    for inner in list(value.values()) if isinstance(value, dict) else value:
        if isinstance(inner, dict | list):
            yield from objects(inner)


def ranges(value):
    return [one for formula in objects(value) for one in formula.get("in", [])]


def with_numbers(request, change):
    for one in ranges(request):
        one.update({key: str(change(Fraction(end))) for key, end in one.items()})
        ends = [Fraction(one[key]) for key in ("ge", "gt", "le", "lt") if key in one]
        if ends != sorted(ends):
            one.clear()
            one.update(ge=0, lt=0)
    return right(request)


def with_reply(request, ask, change):
    reply = right(request)
    if ask in reply:
        reply[ask] = change(reply[ask])
    return reply


def with_network(request, change):
    return with_reply(
        request, "network", lambda pairs: [p | {"in": change(p["in"])} for p in pairs]
    )


def blank(constraint):
    if "in" in constraint and "labels" not in constraint:
        constraint["in"] = [{}]


def depth(request, context):
    parents = {one["name"]: one.get("parent") for one in request["problem"]["contexts"]}
    return 0 if context == "W0" else 1 + depth(request, parents[context])


@fault(asks=["consistent", "network", "il_sets"])
def closes_upper_ends(request):
    for one in ranges(request["problem"]):
        if "lt" in one:
            one["le"] = one.pop("lt")
    return right(request)


@fault(asks=["consistent"], features=["rational", "strict", "unbounded"])
def strict_by_a_small_epsilon(request):
    for one in ranges(request):
        if "lt" in one and one.get("ge", one.get("gt")) != one["lt"]:
            one["le"] = str(Fraction(one.pop("lt")) - Fraction(1, 3))
    return right(request)


@fault()
def merges_across_a_missing_point(request):
    def joined(spans):
        closed = [range_from_json(one) for one in spans]
        points = [{"ge": one["lt"], "le": one["lt"]} for one in spans[:-1] if "lt" in one]
        inner = [p for p in points if any(one.get("gt") == p["ge"] for one in spans)]
        return [range_to_json(r) for r in RangeSet(closed + [range_from_json(p) for p in inner])]

    return with_network(request, joined)


@fault()
def fills_gaps_after_the_third(request):
    def cut(spans):
        if len(spans) <= 4:
            return spans
        lower = {k: v for k, v in spans[3].items() if k[0] == "g"}
        return [*spans[:3], lower | {k: v for k, v in spans[-1].items() if k[0] == "l"}]

    return with_network(request, cut)


@fault(**PLAIN_STN)
def floats(request):
    return with_numbers(request, lambda n: Fraction(float(max(min(n, 10**300), -(10**300)))))


@fault(asks=["consistent"], features=["rational", "fractions"], max_magnitude=1000)
def rounds_decimals(request):
    return with_numbers(request, lambda n: Fraction(float(n)))


@fault()
def nine_decimals(request):
    return with_numbers(request, lambda n: round(n, 9))


@fault(**PLAIN_STN)
def wraps_at_32_bits(request):
    return with_numbers(request, lambda n: (n + 2**31) % 2**32 - 2**31)


@fault(**PLAIN_STN)
def infinity_is_a_billion(request):
    for one in ranges(request):
        if "le" not in one and Fraction(one.get("ge", 0)) <= 10**9:
            one["le"] = 10**9
    return right(request)


@fault()
def rounds_towards_zero(request):
    is_whole = request["problem"]["time"] == "integer"
    return with_numbers(request, lambda n: math.trunc(n) if is_whole and n < 0 else n)


@fault(asks=["consistent"])
def integer_time_is_dense(request):
    request["problem"]["time"] = "rational"
    return right(request)


@fault(**PLAIN_STN)
def last_on_a_pair_wins(request):
    constraints = request["problem"]["constraints"]
    for earlier, later in combinations(list(constraints), 2):
        if "in" in earlier and (earlier["from"], earlier["to"]) == (later["to"], later["from"]):
            blank(earlier)
    return right(request)


@fault(**PLAIN_STN)
def ignores_self_loops(request):
    for one in request["problem"]["constraints"]:
        if one["from"] == one["to"]:
            blank(one)
    return right(request)


@fault(**PLAIN_STN)
def misses_long_cycles(request):
    conflict = right(request | {"ask": ["conflict"]})["conflict"]
    return {"consistent": conflict is None or len(conflict) > 8}


@fault(**PLAIN_STN)
def reads_thirty_two_constraints(request):
    del request["problem"]["constraints"][32:]
    return right(request)


@fault()
def has_room_for_sixteen_points(request):
    beyond = set(request["problem"]["points"][16:])
    return with_reply(
        request,
        "network",
        lambda pairs: [p | {"in": [{}]} if p["to"] in beyond else p for p in pairs],
    )


@fault()
def reads_five_disjuncts(request):
    for formula in objects(request["problem"]):
        if "in" in formula:
            formula["in"][5:] = [{"gt": 0, "lt": 0} for _ in formula["in"][5:]]
    return right(request)


@fault(asks=["consistent", "solution"])
def forgets_the_origin(request):
    request["problem"]["origin"] = None
    return right(request)


@fault()
def il_sets_up_to_four(request):
    return with_reply(request, "il_sets", lambda sets: [one for one in sets if len(one) <= 4])


@fault()
def keeps_forty_il_sets(request):
    return with_reply(request, "il_sets", lambda sets: sets[:40])


@fault()
def disjuncts_always_exclude(request):
    own = [c for c in request["problem"]["constraints"] if c["context"] == "W0" and "in" in c]
    pairs = [list(two) for c in own for two in combinations(c.get("labels", []), 2)]
    return with_reply(request, "il_sets", lambda sets: sets + pairs)


@fault()
def one_is_odd_parity(request):
    for formula in objects(request["problem"]):
        if len(formula.get("one", [])) == 3 and "labels" not in formula:
            a, b, c = formula.pop("one")
            formula["iff"] = [a, {"iff": [b, c]}]
    return right(request)


@fault()
def iff_goes_one_way(request):
    for formula in objects(request):
        if "iff" in formula:
            formula["if"], formula["then"] = formula.pop("iff")
    return right(request)


@fault()
def forbids_only_the_first_two(request):
    for formula in objects(request["problem"]):
        del formula.get("forbid", [])[2:]
    return right(request)


@fault()
def confuses_finished_by_and_contains(request):
    for formula in objects(request["problem"]):
        if len(formula.get("allen", [])) > 2:
            formula["allen"] = ["di" if r == "fi" else r for r in formula["allen"]]
    return right(request)


@fault()
def relations_ignore_durations(request):
    reply = right(request)
    for constraint in request["problem"]["constraints"]:
        if "in" in constraint and constraint["from"][:-6] == constraint["to"][:-4] != "":
            blank(constraint)
    return reply | right(request | {"ask": ["relations"] * ("relations" in reply)})


@fault()
def inherits_from_four_levels(request):
    for one in request["problem"]["constraints"]:
        if depth(request, request["context"]) - depth(request, one["context"]) > 4:
            blank(one)
    return right(request)


@fault()
def complete_only_at_the_top(request):
    parents = {one["name"] for one in request["problem"]["contexts"] if one["complete"]}
    for one in request["problem"]["contexts"]:
        one["complete"] &= one.get("parent") not in parents
    return right(request)


@fault()
def solution_is_rounded(request):
    def rounded(at):
        return at and {point: str(round(Fraction(value), 3)) for point, value in at.items()}

    return with_reply(request, "solution", rounded)


@fault()
def conflict_has_one_spare(request):
    def padded(indexes):
        return sorted({*indexes, 0}) if indexes and len(indexes) > 2 else indexes

    return with_reply(request, "conflict", padded)


@fault()
def stops_after_two_rejections(request):
    return with_reply(
        request,
        "accepted",
        lambda found: [ok and found[:k].count(False) < 2 for k, ok in enumerate(found)],
    )


@fault()
def must_needs_a_solution(request):
    is_consistent = right(request | {"ask": ["consistent"]})["consistent"]
    return with_reply(request, "queries", lambda found: [ok and is_consistent for ok in found])


@fault()
def can_takes_conjuncts_one_by_one(request):
    reply = right(request)
    for k, query in enumerate(request.get("queries", [])):
        if parts := query.get("can", {}).get("all"):
            alone = request | {"ask": ["queries"], "queries": [{"can": part} for part in parts]}
            reply["queries"][k] = all(right(alone)["queries"])
    return reply


@fault()
def elements_keep_two_labels(request):
    reply = right(request)
    for element in objects(reply.get("labeled", [])):
        del element.get("labels", [])[2:]
    return reply


if __name__ == "__main__":
    answer, greeting = FAULTS.get(sys.argv[1]) or (right, Capabilities().to_json())
    for line in sys.stdin:
        message = json.loads(line)
        if "hello" in message:
            print(json.dumps({"hello": 1, "name": sys.argv[1]} | greeting), flush=True)
        else:
            print(json.dumps({"id": message["id"]} | answer(message)), flush=True)

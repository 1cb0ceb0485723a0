"""Faults in what a reasoner reads or replies, for every feature and question."""

import math
from fractions import Fraction
from itertools import combinations

from faults.common import right, wrapper
from ltcn_ref import RangeSet
from ltcn_ref.formats.json.problems import range_from_json, range_to_json

PLAIN_STN = {"asks": ["consistent"], "features": ["rational", "unbounded"]}


def objects(value):
    if isinstance(value, dict):
        yield value
    for inner in list(value.values()) if isinstance(value, dict) else value:
        if isinstance(inner, dict | list):
            yield from objects(inner)


def ranges(value):
    return [one for formula in objects(value) for one in formula.get("in", [])]


def with_numbers(request, solve, change):
    for one in ranges(request):
        one.update({key: str(change(Fraction(end))) for key, end in one.items()})
        ends = [Fraction(one[key]) for key in ("ge", "gt", "le", "lt") if key in one]
        if ends != sorted(ends):
            one.clear()
            one.update(ge=0, lt=0)
    return solve(request)


def with_reply(request, solve, ask, change):
    reply = solve(request)
    if ask in reply:
        reply[ask] = change(reply[ask])
    return reply


def with_network(request, solve, change):
    return with_reply(
        request, solve, "network", lambda pairs: [p | {"in": change(p["in"])} for p in pairs]
    )


def blank(constraint):
    if "in" in constraint and "labels" not in constraint:
        constraint["in"] = [{}]


def depth(request, context):
    parents = {one["name"]: one.get("parent") for one in request["problem"]["contexts"]}
    levels = 0
    while context != "W0":
        context, levels = parents[context], levels + 1
    return levels


@wrapper(asks=["consistent", "network", "il_sets"])
def closes_upper_ends(request, solve):
    for one in ranges(request["problem"]):
        if "lt" in one:
            one["le"] = one.pop("lt")
    return solve(request)


@wrapper(asks=["consistent"], features=["rational", "strict", "unbounded"])
def strict_by_a_small_epsilon(request, solve):
    for one in ranges(request):
        if "lt" in one and one.get("ge", one.get("gt")) != one["lt"]:
            one["le"] = str(Fraction(one.pop("lt")) - Fraction(1, 3))
    return solve(request)


@wrapper()
def merges_across_a_missing_point(request, solve):
    def joined(spans):
        closed = [range_from_json(one) for one in spans]
        points = [{"ge": one["lt"], "le": one["lt"]} for one in spans[:-1] if "lt" in one]
        inner = [p for p in points if any(one.get("gt") == p["ge"] for one in spans)]
        return [range_to_json(r) for r in RangeSet(closed + [range_from_json(p) for p in inner])]

    return with_network(request, solve, joined)


@wrapper()
def fills_gaps_after_the_third(request, solve):
    def cut(spans):
        if len(spans) <= 4:
            return spans
        lower = {k: v for k, v in spans[3].items() if k[0] == "g"}
        return [*spans[:3], lower | {k: v for k, v in spans[-1].items() if k[0] == "l"}]

    return with_network(request, solve, cut)


@wrapper(**PLAIN_STN)
def floats(request, solve):
    return with_numbers(request, solve, lambda n: Fraction(float(max(min(n, 10**300), -(10**300)))))


@wrapper(asks=["consistent"], features=["rational", "fractions"], max_magnitude=1000)
def rounds_decimals(request, solve):
    return with_numbers(request, solve, lambda n: Fraction(float(n)))


@wrapper()
def nine_decimals(request, solve):
    return with_numbers(request, solve, lambda n: round(n, 9))


@wrapper(**PLAIN_STN)
def wraps_at_32_bits(request, solve):
    return with_numbers(request, solve, lambda n: (n + 2**31) % 2**32 - 2**31)


@wrapper(**PLAIN_STN)
def infinity_is_a_billion(request, solve):
    for one in ranges(request):
        if {"le", "lt"}.isdisjoint(one) and Fraction(one.get("ge", one.get("gt", 0))) <= 10**9:
            one["le"] = 10**9
    return solve(request)


@wrapper()
def rounds_towards_zero(request, solve):
    is_whole = request["problem"]["time"] == "integer"
    return with_numbers(request, solve, lambda n: math.trunc(n) if is_whole and n < 0 else n)


@wrapper(asks=["consistent"])
def integer_time_is_dense(request, solve):
    request["problem"]["time"] = "rational"
    return solve(request)


@wrapper(**PLAIN_STN)
def last_on_a_pair_wins(request, solve):
    constraints = request["problem"]["constraints"]
    for earlier, later in combinations(list(constraints), 2):
        is_metric = "in" in earlier and "in" in later
        if is_metric and (earlier["from"], earlier["to"]) == (later["to"], later["from"]):
            blank(earlier)
    return solve(request)


@wrapper(**PLAIN_STN)
def ignores_self_loops(request, solve):
    for one in request["problem"]["constraints"]:
        if "in" in one and one["from"] == one["to"]:
            blank(one)
    return solve(request)


@wrapper(**PLAIN_STN)
def misses_long_cycles(request, solve):
    conflict = right(request | {"ask": ["conflict"]})["conflict"]
    if conflict is not None and len(conflict) > 8:
        blank(request["problem"]["constraints"][conflict[0]])
    return solve(request)


@wrapper(**PLAIN_STN)
def reads_thirty_two_constraints(request, solve):
    for constraint in request["problem"]["constraints"][32:]:
        blank(constraint)
    return solve(request)


@wrapper()
def has_room_for_sixteen_points(request, solve):
    beyond = set(request["problem"]["points"][16:])
    return with_reply(
        request,
        solve,
        "network",
        lambda pairs: [p | {"in": [{}]} if p["to"] in beyond else p for p in pairs],
    )


@wrapper()
def reads_five_disjuncts(request, solve):
    for formula in objects(request["problem"]):
        if "in" in formula:
            formula["in"][5:] = [{"gt": 0, "lt": 0} for _ in formula["in"][5:]]
    return solve(request)


@wrapper(asks=["consistent", "solution"])
def forgets_the_origin(request, solve):
    request["problem"]["origin"] = None
    return solve(request)


@wrapper()
def il_sets_up_to_four(request, solve):
    return with_reply(
        request, solve, "il_sets", lambda sets: [one for one in sets if len(one) <= 4]
    )


@wrapper()
def keeps_forty_il_sets(request, solve):
    return with_reply(request, solve, "il_sets", lambda sets: sets[:40])


@wrapper()
def disjuncts_always_exclude(request, solve):
    own = [c for c in request["problem"]["constraints"] if c["context"] == "W0" and "in" in c]
    pairs = [list(two) for c in own for two in combinations(c.get("labels", []), 2)]
    return with_reply(request, solve, "il_sets", lambda sets: sets + pairs)


@wrapper()
def one_is_odd_parity(request, solve):
    for formula in objects(request["problem"]):
        if len(formula.get("one", [])) == 3 and "labels" not in formula:
            a, b, c = formula.pop("one")
            formula["iff"] = [a, {"iff": [b, c]}]
    return solve(request)


@wrapper()
def iff_goes_one_way(request, solve):
    for formula in objects(request):
        if "iff" in formula:
            formula["if"], formula["then"] = formula.pop("iff")
    return solve(request)


@wrapper()
def forbids_only_the_first_two(request, solve):
    for formula in objects(request["problem"]):
        del formula.get("forbid", [])[2:]
    return solve(request)


@wrapper()
def confuses_finished_by_and_contains(request, solve):
    for formula in objects(request["problem"]):
        if len(formula.get("allen", [])) > 2:
            formula["allen"] = ["di" if r == "fi" else r for r in formula["allen"]]
    return solve(request)


@wrapper()
def relations_ignore_durations(request, solve):
    reply = solve(request)
    if "relations" not in request["ask"]:
        return reply
    for constraint in request["problem"]["constraints"]:
        if "in" in constraint and constraint["from"][:-6] == constraint["to"][:-4] != "":
            blank(constraint)
    return reply | {"relations": solve(request | {"ask": ["relations"]})["relations"]}


@wrapper()
def inherits_from_four_levels(request, solve):
    for one in request["problem"]["constraints"]:
        if depth(request, request["context"]) - depth(request, one["context"]) > 4:
            blank(one)
    return solve(request)


@wrapper()
def complete_only_at_the_top(request, solve):
    parents = {one["name"] for one in request["problem"]["contexts"] if one["complete"]}
    for one in request["problem"]["contexts"]:
        one["complete"] &= one.get("parent") not in parents
    return solve(request)


@wrapper()
def solution_is_rounded(request, solve):
    def rounded(at):
        return at and {point: str(round(Fraction(value), 3)) for point, value in at.items()}

    return with_reply(request, solve, "solution", rounded)


@wrapper()
def conflict_has_one_spare(request, solve):
    def padded(indexes):
        return sorted({*indexes, 0}) if indexes and len(indexes) > 2 else indexes

    return with_reply(request, solve, "conflict", padded)


@wrapper()
def stops_after_two_rejections(request, solve):
    return with_reply(
        request,
        solve,
        "accepted",
        lambda found: [ok and found[:k].count(False) < 2 for k, ok in enumerate(found)],
    )


@wrapper()
def must_needs_a_solution(request, solve):
    is_consistent = solve(request | {"ask": ["consistent"]})["consistent"]
    return with_reply(
        request, solve, "queries", lambda found: [ok and is_consistent for ok in found]
    )


@wrapper()
def can_takes_conjuncts_one_by_one(request, solve):
    reply = solve(request)
    for k, query in enumerate(request.get("queries", [])):
        if parts := query.get("can", {}).get("all"):
            alone = request | {"ask": ["queries"], "queries": [{"can": part} for part in parts]}
            reply["queries"][k] = all(solve(alone)["queries"])
    return reply


@wrapper()
def elements_keep_two_labels(request, solve):
    reply = solve(request)
    for element in objects(reply.get("labeled", [])):
        del element.get("labels", [])[2:]
    return reply

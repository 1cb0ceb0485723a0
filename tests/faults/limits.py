"""Faults that need size, state or odd names."""

import json
import re
from itertools import combinations

from faults.common import wrapper
from faults.meanings import PLAIN_STN, blank, depth

ALLEN = {"asks": ["consistent"], "features": ["rational", "allen"], "only": ["relations"]}
CHOICES = {"asks": ["consistent"], "features": ["integer", "unbounded", "disjunction"]}


def neighbours(problem):
    found = {point: [] for point in problem["points"]}
    for one in problem["constraints"]:
        if "in" in one and one["from"] in found and one["to"] in found:
            found[one["from"]].append(one["to"])
            found[one["to"]].append(one["from"])
    return found


@wrapper(**PLAIN_STN)
def one_word_of_points(request, solve):
    beyond = set(request["problem"]["points"][64:])
    for one in request["problem"]["constraints"]:
        if one.get("to") in beyond:
            blank(one)
    return solve(request)


@wrapper(asks=["consistent"], features=["rational", "strict", "unbounded"])
def loses_strictness_above_fifty_points(request, solve):
    if len(request["problem"]["points"]) > 50:
        request = json.loads(re.sub(r'"([gl])t":', r'"\1e":', json.dumps(request)))
    return solve(request)


@wrapper(**PLAIN_STN)
def searches_by_recursion(request, solve):
    near, seen = neighbours(request["problem"]), set()

    def visit(point):
        seen.add(point)
        for other in near[point]:
            if other not in seen:
                visit(other)

    for point in near:
        if point not in seen:
            visit(point)
    return solve(request)


@wrapper(**PLAIN_STN)
def counts_neighbours_in_a_byte(request, solve):
    if any(len(set(others)) > 255 for others in neighbours(request["problem"]).values()):
        blank(request["problem"]["constraints"][-1])
    return solve(request)


@wrapper(**PLAIN_STN)
def room_for_five_hundred_constraints(request, solve):
    if len(request["problem"]["constraints"]) > 500:
        raise IndexError("the table of edges is full")
    return solve(request)


@wrapper(**PLAIN_STN)
def joins_names_for_a_key(request, solve):
    distances = [one for one in request["problem"]["constraints"] if "in" in one]
    for earlier, later in combinations(distances[:10], 2):
        is_other = earlier["from"] != later["from"]
        if is_other and earlier["from"] + earlier["to"] == later["from"] + later["to"]:
            blank(earlier)
    return solve(request)


@wrapper(**ALLEN)
def one_word_of_intervals(request, solve):
    problem = request["problem"]
    beyond = set(problem["intervals"][32:])
    for one in problem["constraints"]:
        if one.get("right") in beyond and "labels" not in one:
            one.update(right=one["left"], allen=["e"])
    return solve(request)


@wrapper(**CHOICES)
def two_words_of_labels(request, solve):
    used = 0
    for one in request["problem"]["constraints"]:
        for k in range(len(one.get("labels", [])) if "in" in one else 0):
            used += 1
            if used > 128:
                one["in"][k] = {"gt": 0, "lt": 0}
    return solve(request)


@wrapper(asks=["consistent"], features=["integer", "contexts"])
def inherits_from_a_hundred_levels(request, solve):
    problem = request["problem"]
    if depth(request, request["context"]) > 100:
        for one in problem["constraints"]:
            if depth(request, one["context"]) < 2:
                blank(one)
    return solve(request)


@wrapper(**PLAIN_STN)
def tires_after_a_thousand_requests(request, solve):
    solve.memory["requests"] = solve.memory.get("requests", 0) + 1
    if solve.memory["requests"] > 1000:
        raise OSError("too many open files")
    return solve(request)


@wrapper(**PLAIN_STN)
def is_spoilt_by_a_name(request, solve):
    solve.memory["spoilt"] = (
        solve.memory.get("spoilt") or "__proto__" in request["problem"]["points"]
    )
    if solve.memory["spoilt"]:
        for one in request["problem"]["constraints"]:
            blank(one)
    return solve(request)


def cache_without(what, pattern, kept=""):
    """A cache of the last reply, whose key leaves something out."""

    def answer(request, solve):
        asked = [request["context"], {key: request[key] for key in request if key != "id"}]
        asked[1].pop("context")
        key = re.sub(pattern, kept, json.dumps(asked))
        if solve.memory.get(what, [None])[0] != key or not request["problem"]["constraints"]:
            solve.memory[what] = key, json.dumps(solve(request))
        return json.loads(solve.memory[what][1])

    answer.__name__ = f"cache_omits_{what}"
    features = ["rational", "integer", "strict", "unbounded", "fractions", "origin", "contexts"]
    wrapper(asks=["consistent"], features=features)(answer)


cache_without("strictness", r'"([gl])[et]"', r"\1")
cache_without("upper_bounds", r'("l[et]"): [^,}]+', r"\1")
cache_without("the_time", r'"time": "\w+"')
cache_without("the_origin", r'"origin": [^,]+')
cache_without("the_context", r'^\["[^"]+"')

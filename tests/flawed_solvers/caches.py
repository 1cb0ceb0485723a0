"""A right solver behind a cache of its last reply, whose key leaves something out."""

import json
import re

from faulty import right
from flawed_solvers.base import BOUNDS, solver

_LEFT_OUT = {
    "key_omits_strictness": (r'"([gl])[et]"', r"\1"),
    "key_omits_upper_bounds": (r'("l[et]"): [^,}]+', r"\1"),
    "key_omits_the_time": (r'"time": "\w+"', ""),
    "key_omits_the_origin": (r'"origin": [^,]+', ""),
    "key_omits_the_context": (r'^\["[^"]+"', ""),
}


@solver(" ".join(_LEFT_OUT), asks=["consistent"], features=[*BOUNDS, "origin", "contexts"])
def cached_verdict(request, flaw):
    request = dict(request)
    memory = request.pop("memory")
    key = json.dumps([request["context"], request["problem"]])
    if flaw:
        key = re.sub(*_LEFT_OUT[flaw], key)
    if memory.get("key") != key or not request["problem"]["constraints"]:
        memory.update(key=key, reply=right(request))
    return memory["reply"]

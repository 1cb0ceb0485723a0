"""tieval's closure of TimeML links. It needs the extra `tieval`.

A link has one relation, and TimeML has none for "overlaps". The closure gives no verdict, and lists
only the links that follow. So it is sent only links that have a solution, is held to `definite`,
and leaves out every other pair.
"""

from importlib.metadata import version

from protocol import serve
from tieval.closure import temporal_closure
from tieval.links import TLink

TYPES = {
    "b": "BEFORE",
    "bi": "AFTER",
    "m": "IBEFORE",
    "mi": "IAFTER",
    "s": "BEGINS",
    "si": "BEGUN_BY",
    "d": "IS_INCLUDED",
    "di": "INCLUDES",
    "f": "ENDS",
    "fi": "ENDED_BY",
    "e": "SIMULTANEOUS",
}
RELATIONS = {name: relation for relation, name in TYPES.items()}


def answer(request):
    stated = [
        (one["left"], one["right"], TYPES[one["allen"][0]])
        for one in request["problem"]["constraints"]
    ]
    closed = temporal_closure({TLink(*link) for link in stated})
    relations = [
        {"left": link.source, "right": link.target, "allen": [RELATIONS[link.relation.interval]]}
        for link in closed
        if link.relation.interval in RELATIONS and link.source != link.target
    ]
    script = (
        "from tieval.closure import temporal_closure\n"
        "from tieval.links import TLink\n"
        f"print(temporal_closure({{TLink(*link) for link in {stated!r}}}))"
    )
    return {"relations": relations, "reproduction": script}


serve(
    {
        "name": "tieval",
        "version": version("tieval"),
        "asks": ["relations"],
        "features": ["rational", "allen"],
        "only": ["relations", "consistent", "distinct_ends"],
        "vocabulary": list(TYPES),
        "strength": "definite",
    },
    answer,
)

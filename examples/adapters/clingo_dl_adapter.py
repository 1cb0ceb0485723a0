"""clingo-dl, on whole numbers.

Its integers have 32 bits, as its documentation says. That is a limit and not a bug, so the
greeting keeps every sum along a path within it. With --unlimited the check finds the wrap-around.
"""

import sys

from clingo import Control
from clingo.ast import ProgramBuilder, parse_string
from clingodl import ClingoDLTheory
from protocol import serve

LIMITS = {} if "--unlimited" in sys.argv else {"max_points": 40, "max_magnitude": 10**7}


def rules(problem):
    number = {point: k for k, point in enumerate(problem["points"])}
    for c, constraint in enumerate(problem["constraints"]):
        p, q = (f"t({number[constraint[side]]})" for side in ("from", "to"))
        yield f"1 {{ pick({c}, 1..{len(constraint['in'])}) }} 1."
        for k, bounds in enumerate(constraint["in"], 1):
            for key, limit in bounds.items():
                gap, most = (f"{q} - {p}", limit) if key[0] == "l" else (f"{p} - {q}", -limit)
                yield f"&diff {{ {gap} }} <= {most - (key[1] == 't')} :- pick({c}, {k})."


def answer(request):
    problem = request["problem"]
    theory, control = ClingoDLTheory(), Control(["--warn=none"])
    theory.register(control)
    with ProgramBuilder(control) as builder:
        parse_string("\n".join(rules(problem)), lambda ast: theory.rewrite_ast(ast, builder.add))
    control.ground([("base", [])])
    theory.prepare(control)
    return {"consistent": control.solve().satisfiable}


features = ["integer", "strict", "unbounded", "disjunction"]
serve({"name": "clingo-dl", "asks": ["consistent"], "features": features, **LIMITS}, answer)

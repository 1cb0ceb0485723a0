"""cvc5, on points and logic in both times. Its numbers are exact, so it declares no limit."""

from fractions import Fraction

import cvc5
from cvc5 import Kind
from protocol import serve

COMPARISONS = {"ge": Kind.GEQ, "gt": Kind.GT, "le": Kind.LEQ, "lt": Kind.LT}


class Encoder:
    def __init__(self, terms, problem):
        self.terms = terms
        sort = terms.getIntegerSort() if problem["time"] == "integer" else terms.getRealSort()
        self.points = {point: terms.mkConst(sort) for point in problem["points"]}
        self.labels = {}

    def joined(self, kind, parts):
        neutral = self.terms.mkBoolean(kind == Kind.AND)
        return self.terms.mkTerm(kind, neutral, neutral, *parts)

    def within(self, p, q, bounds):
        make = self.terms.mkTerm
        gap = make(Kind.SUB, self.points[q], self.points[p])
        ends = ((COMPARISONS[key], self.terms.mkReal(str(end))) for key, end in bounds.items())
        return self.joined(Kind.AND, [make(kind, gap, end) for kind, end in ends])

    def disjuncts(self, f):
        if "in" in f:
            return [self.within(f["from"], f["to"], bounds) for bounds in f["in"]]
        return [self.formula(part) for part in f.get("any", f.get("one", []))]

    def formula(self, f):
        if "in" in f or "any" in f:
            return self.joined(Kind.OR, self.disjuncts(f))
        if "one" in f:
            parts = self.disjuncts(f)
            alone = (
                [p if j == k else p.notTerm() for j, p in enumerate(parts)]
                for k in range(len(parts))
            )
            return self.joined(Kind.OR, [self.joined(Kind.AND, case) for case in alone])
        if "all" in f:
            return self.joined(Kind.AND, map(self.formula, f["all"]))
        if "not" in f:
            return self.formula(f["not"]).notTerm()
        if "if" in f:
            return self.formula(f["if"]).impTerm(self.formula(f["then"]))
        if "iff" in f:
            return self.terms.mkTerm(Kind.EQUAL, *map(self.formula, f["iff"]))
        if "label" in f:
            return self.labels[f["label"]]
        return self.joined(Kind.AND, [self.labels[label] for label in f["forbid"]]).notTerm()


def answer(request):
    problem = request["problem"]
    terms = cvc5.TermManager()
    solver, encoder = cvc5.Solver(terms), Encoder(terms, problem)
    solver.setOption("produce-models", "true")
    solver.setLogic("QF_LIRA")
    for constraint in problem["constraints"]:
        solver.assertFormula(encoder.formula(constraint))
        encoder.labels.update(
            zip(constraint.get("labels", []), encoder.disjuncts(constraint), strict=False)
        )
    for point in problem["points"] if problem["origin"] else []:
        solver.assertFormula(encoder.within(problem["origin"], point, {"ge": 0}))
    verdict = solver.checkSat()
    if verdict.isUnknown():
        return {"error": "cvc5 said unknown"}
    if verdict.isUnsat():
        return {"consistent": False, "solution": None}
    values = {name: solver.getValue(point).getRealValue() for name, point in encoder.points.items()}
    return {"consistent": True, "solution": {p: str(Fraction(v)) for p, v in values.items()}}


features = [
    "rational",
    "integer",
    "strict",
    "unbounded",
    "fractions",
    "origin",
    "disjunction",
    "logic",
]
serve({"name": "cvc5", "asks": ["consistent", "solution"], "features": features}, answer)

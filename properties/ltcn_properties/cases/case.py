"""A test case, with its sizes and the features that a reasoner needs in order to take it."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any, NamedTuple

from ltcn_ref.encoding.lowering import check_labeled_is_defined
from ltcn_ref.formats.files import dumps, loads
from ltcn_ref.formats.text.writer import formula_to_text
from ltcn_ref.model import (
    ROOT,
    Add,
    Allen,
    Ask,
    Distance,
    Formula,
    Number,
    Pop,
    Problem,
    Push,
    Question,
    Range,
    Retract,
    Step,
    Unsupported,
)
from ltcn_ref.model.formulas import walk
from ltcn_ref.protocol import request_from_json, request_to_json

_MOST_OF_A_SMALL_CASE = {
    "points": 40,
    "intervals": 14,
    "constraints": 120,
    "labels": 150,
    "contexts": 40,
    "steps": 200,
}


class Case(NamedTuple):
    """A problem and a question about it: one request to an implementation."""

    problem: Problem
    question: Question

    @staticmethod
    def of(text: str, **request: object) -> "Case":
        """Return the case for `.ltcn` text and a request's other keys, as Hypothesis prints it."""
        sent = request_to_json(loads(text), Question(("consistent",)))
        return Case(*request_from_json(sent | request))

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(as_python(self))

    def __str__(self) -> str:
        """Return the problem in the `.ltcn` format, with its question as comments."""
        question = self.question
        where = f" in {question.context}" if self.problem.contexts else ""
        asked = [f"asked{where}: {', '.join(question.asks)}"]
        asked += [f"{query.mode} {formula_to_text(query.formula)}" for query in question.queries]
        if question.pairs is not None:
            pairs = (f"{p} to {q}" for p, q in question.pairs)
            asked.append(f"only the pairs: {', '.join(pairs) or 'none'}")
        asked += [
            f"step {number}: {self._step_text(step)}"
            for number, step in enumerate(question.history)
        ]
        return "\n".join([*_lines_of(self.problem), *(f"# {line}" for line in asked)])

    def _step_text(self, step: Step) -> str:
        match step:
            case Add(index) | Retract(index):
                verb = "add" if isinstance(step, Add) else "retract"
                constraint = self.problem.constraints[index]
                where = f" in {constraint.context}" if self.problem.contexts else ""
                return f"{verb} constraint {index}{where}: {formula_to_text(constraint.formula)}"
            case Ask(asks):
                return f"ask {', '.join(asks)}"
        return "push" if isinstance(step, Push) else "pop"

    def formulas(self) -> Iterator[Formula]:
        """Yield every formula of the constraints and the queries, inner ones included."""
        for constraint in self.problem.constraints:
            yield from walk(constraint.formula)
        for query in self.question.queries:
            yield from walk(query.formula)

    def ranges(self) -> Iterator[Range]:
        """Yield every range of every formula."""
        return (one for f in self.formulas() if isinstance(f, Distance) for one in f.ranges)

    def numbers(self) -> Iterator[Number]:
        """Yield every finite end of a range."""
        return (end for one in self.ranges() for end in (one.lower, one.upper) if end is not None)

    def sizes(self) -> dict[str, int]:
        """Count its parts. Interval ends count as points, and the root is not a context here."""
        problem = self.problem
        return {
            "points": len(problem.points) + 2 * len(problem.intervals),
            "intervals": len(problem.intervals),
            "constraints": len(problem.constraints),
            "labels": sum(len(constraint.labels) for constraint in problem.constraints),
            "contexts": sum(context.name != ROOT for context in problem.contexts),
            "steps": len(self.question.history),
        }

    @property
    def is_large(self) -> bool:
        """Whether it is too large for z3 to work out a whole answer quickly."""
        return any(size > _MOST_OF_A_SMALL_CASE[name] for name, size in self.sizes().items())

    def features(self) -> frozenset[str]:
        """Return the `features` that an adapter must declare to be sent this case.

        Chosen pairs and history steps are declared under other keys, so only `kinds` has them.
        """
        problem, formulas, ranges = self.problem, list(self.formulas()), list(self.ranges())
        ends = [end for r in ranges for end in ((r.lower, r.lower_open), (r.upper, r.upper_open))]
        lists = [f.ranges for f in formulas if isinstance(f, Distance)]
        widths = [*map(len, lists), *(len(f.relations) for f in formulas if isinstance(f, Allen))]
        present = {
            problem.time: True,
            "strict": any(is_open and end is not None for end, is_open in ends),
            "unbounded": any(end is None for end, _ in ends),
            "fractions": any(number.denominator != 1 for number in self.numbers()),
            "origin": problem.origin is not None,
            # A reasoner for plain bounds expects one range, so none counts as a disjunction too.
            "disjunction": any(width != 1 for width in widths),
            "allen": bool(problem.intervals),
            "logic": len(widths) < len(formulas),
            "contexts": bool(problem.contexts),
        }
        return frozenset(feature for feature, is_present in present.items() if is_present)

    def kinds(self) -> frozenset[str]:
        """Return its features and its other notable properties, which reports count."""
        pairs = [
            frozenset((c.formula.source, c.formula.target))
            for c in self.problem.constraints
            if isinstance(c.formula, Distance)
        ]
        lists = (f.ranges for f in self.formulas() if isinstance(f, Distance))
        steps = set(map(type, self.question.history))
        present = {
            "chosen pairs": self.question.pairs is not None,
            "histories": bool(steps),
            "retractions": Retract in steps,
            "push and pop": Pop in steps,
            "huge numbers": any(not -(2**53) < number < 2**53 for number in self.numbers()),
            "repeated pairs": len(set(pairs)) < len(pairs),
            "touching ranges": any(_touch(*two) for one in lists for two in combinations(one, 2)),
            "complete contexts": any(context.complete for context in self.problem.contexts),
            "intervals, logic and contexts": self.features() >= {"allen", "logic", "contexts"},
        }
        return self.features() | {kind for kind, is_present in present.items() if is_present}


def as_python(drawn: Case | Problem) -> str:
    """Return Python source that builds a case or a problem from `.ltcn` text."""
    if isinstance(drawn, Problem):
        return f"loads({_as_literal(drawn)})"
    request = request_to_json(*drawn)
    keywords = (f"{key}={value!r}" for key, value in request.items() if key != "problem")
    return f"Case.of({_as_literal(drawn.problem)}, {', '.join(keywords)})"


def _lines_of(problem: Problem) -> list[str]:
    """Return its `.ltcn` text as lines, without the version and the blank ones."""
    return list(filter(None, dumps(problem).split("\n")[1:]))


def _as_literal(problem: Problem) -> str:
    text = "".join(f"        {line}\n" for line in _lines_of(problem))
    return '"""\n' + text.replace("\\", "\\\\").replace('"""', r"\"\"\"") + '    """'


def _touch(a: Range, b: Range) -> bool:
    return any(x.upper is not None and x.upper == y.lower for x, y in ((a, b), (b, a)))


def is_plain(problem: Problem) -> bool:
    """Return whether a problem is of the paper's own kind, so that it has a labeled network."""
    try:
        check_labeled_is_defined(problem)
    except Unsupported:
        return False
    return True

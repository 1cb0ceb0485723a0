"""Job-shop instances in the OR-Library layout, as temporal problems."""

from itertools import combinations

from ltcn_ref import Constraint, Distance, Problem, Range


def job_shop(text, deadline):
    rows = [line.split() for line in text.splitlines() if line.strip() and line[0] != "#"][1:]
    formulas, operations = [], []
    for job, row in enumerate(rows):
        previous, lasts = "T0", 0
        for step, (machine, duration) in enumerate(zip(row[::2], row[1::2], strict=True)):
            name = f"j{job}_{step}"
            formulas.append(Distance(previous, name, [Range(lasts)]))
            operations.append((name, machine, int(duration)))
            previous, lasts = name, int(duration)
        formulas.append(Distance("T0", previous, [Range(None, deadline - lasts)]))
    for (a, on_a, a_lasts), (b, on_b, b_lasts) in combinations(operations, 2):
        if on_a == on_b:
            formulas.append(Distance(a, b, [Range(a_lasts), Range(None, -b_lasts)]))
    points = ["T0", *(name for name, _, _ in operations)]
    return Problem(points=points, constraints=map(Constraint, formulas))

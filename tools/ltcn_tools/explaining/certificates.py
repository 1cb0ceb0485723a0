"""Writing a certificate, which is a verdict with its proof as JSON, and checking one."""

from dataclasses import dataclass
from typing import Any

from ltcn_ref.formats.json.problems import number_to_json, problem_to_json
from ltcn_ref.formats.json.values import Json
from ltcn_ref.model import Problem, Undecided
from ltcn_ref.model.errors import check_type
from ltcn_tools.explaining import checker
from ltcn_tools.explaining.findings import Clash, Premises, Solution
from ltcn_tools.explaining.refutation import Cycle, Proof

MAX_TIMES_FOR_MINIMALITY = 400_000
"""A certificate has no proof of `minimality` if its solutions would hold more times than this."""


def certificate_of(premises: Premises, finding: Solution | Clash) -> Json:
    """Return the certificate of a solution or of a conflict, in the form that `checker` reads."""
    if not isinstance(finding, Clash):
        return {"version": 1, **premises.to_json(), "consistent": True, "solution": _times(finding)}
    if isinstance(finding.proof, Undecided):
        raise finding.proof
    return {
        "version": 2,
        **premises.to_json(),
        "consistent": False,
        "conflict": list(finding.conflict),
        "proof": _proof(finding.proof),
        "minimality": _minimality(premises, finding.conflict),
    }


def _minimality(premises: Premises, conflict: tuple[int, ...]) -> list[Json] | None:
    """Return, for each constraint of the conflict, a solution of the others."""
    if len(conflict) * len(premises.problem.all_points) > MAX_TIMES_FOR_MINIMALITY:
        return None
    rests = ([index for index in conflict if index != omitted] for omitted in conflict)
    return [_times(premises.with_only(rest).solution()) for rest in rests]


def _times(solution: Solution) -> Json:
    return {point: number_to_json(value) for point, value in solution.items()}


def _proof(proof: Proof) -> Json:
    if isinstance(proof, Cycle):
        steps = [
            {"source": source, "from": p, "to": q, "limit": number_to_json(limit), "strict": strict}
            for source, (p, q, limit, strict), _ in proof.steps
        ]
        return {"cycle": steps}
    cases = [_proof(case) for case in proof.cases]
    return {"source": proof.on.source, "split": proof.position, "cases": cases}


@dataclass(frozen=True, repr=False)
class CertificateCheck:
    """The result of a check. It is true if the certificate is valid, and prints as its message."""

    valid: bool
    message: str

    def __bool__(self) -> bool:
        return self.valid

    def __repr__(self) -> str:
        return self.message


def check_certificate(
    certificate: Json | str | bytes,
    *,
    about: Problem | None = None,
    context: str | None = None,
    no_assumptions: bool = False,
) -> CertificateCheck:
    """Check a certificate, or its JSON text, with a checker that uses none of the engines.

    A certificate speaks of the problem, the context and the assumptions inside it. `about` and
    `context` require that they are yours. `no_assumptions` requires that there are none, and that
    the context is the root unless another is given.
    """
    if about is not None:
        check_type(about, Problem)
    data: Any = certificate
    if isinstance(certificate, str | bytes):
        try:
            data = checker.parsed(certificate)
        except (checker.Invalid, ValueError, RecursionError) as error:
            return CertificateCheck(False, f"invalid: it cannot be read as JSON ({error})")
    is_valid, message = checker.verdict_on(data, no_assumptions, context)
    if is_valid and about is not None and data["problem"] != problem_to_json(about):
        return CertificateCheck(False, "invalid: it is not about this problem")
    return CertificateCheck(is_valid, message)

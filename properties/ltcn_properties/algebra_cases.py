"""`ltcn algebra`: exporting test cases for each operation as JSON, and judging their results."""

from collections import Counter
from collections.abc import Collection, Iterator
from itertools import chain
from typing import NamedTuple

from ltcn_properties.cases.operands import (
    Operands,
    labels_to_json,
    request_from_json,
    request_to_json,
)
from ltcn_properties.catalogue import law_of
from ltcn_properties.claims import Violation
from ltcn_properties.generation.operands import Kind, few_relations, is_valid, seeded
from ltcn_properties.laws.draws import OperandValues
from ltcn_properties.subjects.operations import meaning
from ltcn_properties.subjects.operations.reference import result_of
from ltcn_properties.subjects.operations.wrapping import read_result
from ltcn_ref.formats.json.problems import range_to_json
from ltcn_ref.formats.json.syntax import json_values, placed
from ltcn_ref.formats.json.values import Json, items, member, record
from ltcn_ref.model import InputError
from ltcn_ref.model.errors import quoted

VERSION = 1


def _kind_of(operation: str) -> Kind:
    """Return the kind of operands that an operation's law takes."""
    draws = law_of(operation).draws
    assert isinstance(draws, OperandValues)
    return draws.kind


def exported(operation: str, features: Collection[str], examples: int, seed: int) -> Iterator[Json]:
    """Yield the test cases of an operation, as JSON.

    `expected` is one right result. `scenarios` says what any right result must give in each.
    """
    first = few_relations() if operation == "encoding" else []
    others = seeded(_kind_of(operation), features, examples, f"{operation}/{seed}")
    for index, operands in enumerate(chain(first, others)):
        request = request_to_json(operation, operands)
        expected = result_of(request)
        if fault := _fault(operation, operands, expected):
            raise AssertionError(f"the reference breaks the law of {operation}:\n{fault}")
        case = {
            "version": VERSION,
            "name": f"{operation}, seed {seed}, case {index}",
            "request": request,
            "expected": expected,
        }
        if operation not in ("inclusion", "encoding"):
            case["scenarios"] = list(_scenarios(operation, operands))
        yield case


def _scenarios(operation: str, operands: Operands) -> Iterator[Json]:
    for scenario in operands.scenarios:
        entry: Json = {"labels": labels_to_json(scenario)}
        if operation == "consistency_test":
            entry["ruled_out"] = meaning.ruling(operands, scenario)
        else:
            at_least, at_most = meaning.allowed(operation, operands, scenario)
            entry["at_least"] = list(map(range_to_json, at_least))
            entry["at_most"] = list(map(range_to_json, at_most))
        yield entry


class Judgement(NamedTuple):
    """For each operation, how many results were right and wrong, and the smallest wrong one."""

    right: Counter[str]
    wrong: Counter[str]
    smallest: dict[str, str]


def judged(text: str) -> Judgement:
    """Judge exported cases to which someone has added their own `result`."""
    judgement = Judgement(Counter(), Counter(), {})
    for operation, operands, result in _cases_in(text):
        fault = _fault(operation, operands, result)
        if fault is None:
            judgement.right[operation] += 1
            continue
        judgement.wrong[operation] += 1
        judgement.smallest[operation] = min(
            judgement.smallest.get(operation, fault), fault, key=len
        )
    return judgement


def _cases_in(text: str) -> Iterator[tuple[str, Operands, object]]:
    """Yield the cases of a file, which has one on each line or all in one list."""
    for (offset, _), value in json_values(text):
        try:
            yield from items(value, _read_case) if isinstance(value, list) else [_read_case(value)]
        except InputError as error:
            raise placed(error, text, offset) from None


def _fault(operation: str, operands: Operands, result: object) -> str | None:
    """Return the operands and what is wrong with the result, or `None` if it is right."""
    try:
        law_of(operation).check_value(operands, lambda *_: read_result(operation, result))
    except Violation as violation:
        return f"{operands}\n{violation}"
    return None


def _read_case(value: object) -> tuple[str, Operands, object]:
    """Read a case's request and result. Its `expected` is ignored, and worked out again."""
    data = record(value, "a case", (), value if isinstance(value, dict) else ())
    if (version := data.get("version", VERSION)) != VERSION:
        raise InputError(f"this release reads version {VERSION}, not {quoted(version)}")
    record(data, "a case to judge", ("request", "result"), data)
    operation, operands = member(data, "request", request_from_json)
    if not is_valid(_kind_of(operation), operands):
        raise InputError("these are not the operands of an exported case", path=("request",))
    return operation, operands, data["result"]

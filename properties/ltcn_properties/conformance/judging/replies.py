"""From what an implementation sent to an answer."""

from ltcn_properties.cases import Case
from ltcn_properties.conformance.outcomes import NoAnswer, Outcome
from ltcn_ref.formats.json.problems import number_from_json
from ltcn_ref.formats.json.values import Json
from ltcn_ref.model import Answer, InputError, Number
from ltcn_ref.protocol import answer_from_json

_LONGEST_REASON = 2000


def read_reply(reply: Json, case: Case, tolerance: Number = 0) -> Answer:
    """The answer in a reply. Anything else raises `NoAnswer`."""
    for key, outcome in (("error", Outcome.ERROR), ("unsupported", Outcome.UNSUPPORTED)):
        if reply.get(key) is not None:
            raise NoAnswer(outcome, str(reply[key])[:_LONGEST_REASON])
    if tolerance:
        reply = {key: _upright(value, tolerance) for key, value in reply.items()}
    try:
        return answer_from_json(reply, case.question.asks)
    except InputError as error:
        raise NoAnswer(Outcome.PROTOCOL, f"its reply is malformed: {error}") from None


def _upright(value: object, tolerance: Number) -> object:
    """A copy in which each range that rounding has inverted has its ends changed round."""
    if isinstance(value, list):
        return [_upright(item, tolerance) for item in value]
    if not isinstance(value, dict):
        return value
    copy = {key: _upright(item, tolerance) for key, item in value.items()}
    if isinstance(copy.get("in"), list):
        copy["in"] = [_upright_range(one, tolerance) for one in copy["in"]]  # type: ignore[attr-defined]
    if "range" in copy:
        copy["range"] = _upright_range(copy["range"], tolerance)
    return copy


def _upright_range(one: object, tolerance: Number) -> object:
    if not isinstance(one, dict) or len(one) != 2:
        return one
    lower, upper = one.get("ge", one.get("gt")), one.get("le", one.get("lt"))
    try:
        inversion = number_from_json(lower) - number_from_json(upper)
    except InputError:
        # It is malformed, which the reader will say, with its place.
        return one
    # Each of the two ends may be off by the tolerance.
    return {"ge": upper, "le": lower} if 0 < inversion <= 2 * tolerance else one

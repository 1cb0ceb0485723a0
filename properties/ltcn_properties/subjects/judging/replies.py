"""Parses a reply into an `Answer`, and fills in the pairs that it was allowed to leave out."""

from collections.abc import Iterator
from dataclasses import replace

from ltcn_oracle.checks import verdict_in
from ltcn_oracle.floor import BY_PAIR, pair_of
from ltcn_properties.capabilities import Capabilities
from ltcn_properties.cases import Case
from ltcn_properties.subjects.outcomes import NoAnswer, Outcome
from ltcn_ref.formats.json.problems import number_from_json
from ltcn_ref.formats.json.values import Json
from ltcn_ref.model import (
    RELATIONS,
    Allen,
    Answer,
    Distance,
    InputError,
    LabeledPair,
    Number,
    Range,
)
from ltcn_ref.model.numbers import number_text
from ltcn_ref.model.questions import window_pairs
from ltcn_ref.protocol import answer_from_json

_LONGEST_REASON = 2000


class InvertedRange(NoAnswer):
    """A range whose lower end is above its upper end. In `answer` it stands as an empty one."""

    def __init__(self, ask: str, detail: str, answer: Answer) -> None:
        super().__init__(Outcome.WRONG, detail)
        self.ask, self.answer = ask, answer


def read_reply(reply: Json, case: Case, limits: Capabilities) -> Answer:
    """Return the answer in a reply. Raise `NoAnswer` if it has none, or a malformed one."""
    for key, outcome in (("error", Outcome.ERROR), ("unsupported", Outcome.UNSUPPORTED)):
        if reply.get(key) is not None:
            raise NoAnswer(outcome, str(reply[key])[:_LONGEST_REASON])
    asks, reader = case.question.asks, _Normalizer(limits.tolerance)
    try:
        answer = answer_from_json(
            {a: reader.normalized(reply, a, a) for a in asks if a in reply}, asks
        )
    except InputError as error:
        raise NoAnswer(Outcome.PROTOCOL, f"its reply is malformed: {error}") from None
    answer = _filled(answer, reply, case, limits)
    if reader.inverted:
        raise InvertedRange(*reader.inverted[0], answer)
    return answer


class _Normalizer:
    """Replaces nulls and inverted ranges, and leaves all other mistakes to `answer_from_json`."""

    def __init__(self, tolerance: Number) -> None:
        self._tolerance = tolerance
        self.inverted: list[tuple[str, str]] = []
        """For each inverted range, the request's ask that it answers, and what is wrong."""

    def normalized(self, reply: Json, key: str, ask: str) -> object:
        """Return one value of a reply, or of an entry of its history, with those replaced."""
        value = reply[key]
        if value is None and key in BY_PAIR and reply.get("consistent") is False:
            return []
        if not isinstance(value, list) or key not in ("history", "network", "windows", "labeled"):
            return value
        return [self._item(one, key, ask) if isinstance(one, dict) else one for one in value]

    def _item(self, item: Json, key: str, ask: str) -> Json:
        if key == "history":
            return {inner: self.normalized(item, inner, ask) for inner in item}
        if isinstance(item.get("in"), list):
            return item | {"in": [self._range(one, item, ask) for one in item["in"]]}
        if isinstance(item.get("elements"), list):
            return item | {"elements": [self._element(one, item, ask) for one in item["elements"]]}
        return item

    def _element(self, element: object, pair: Json, ask: str) -> object:
        if not isinstance(element, dict) or "range" not in element:
            return element
        return element | {"range": self._range(element["range"], pair, ask)}

    def _range(self, one: object, pair: Json, ask: str) -> object:
        ends = _inverted_ends(one)
        if ends is None:
            return one
        lower, upper = map(number_text, ends)
        # Each of the two ends may be off by the tolerance.
        if ends[0] - ends[1] <= 2 * self._tolerance:
            return {"ge": upper, "le": lower}
        gap = f"{pair.get('to')} - {pair.get('from')}"
        self.inverted.append((ask, f"it gives the inverted range {lower} to {upper} for {gap}"))
        return {"gt": 0, "lt": 0}


def _inverted_ends(one: object) -> tuple[Number, Number] | None:
    if not isinstance(one, dict) or len(one) != 2:
        return None
    try:
        lower = number_from_json(one.get("ge", one.get("gt")))
        upper = number_from_json(one.get("le", one.get("lt")))
    except InputError:
        return None
    return (lower, upper) if lower > upper else None


def _filled(answer: Answer, reply: Json, case: Case, limits: Capabilities) -> Answer:
    """Add each missing pair: as unconstrained, or as empty if the reply denies any solution."""
    for ask in (*BY_PAIR, "labeled"):
        if ask in answer.asks and (reply[ask] is None or not limits.is_exact):
            is_denied = reply.get("consistent") is False or verdict_in(answer, ask) is False
            pairs = (*getattr(answer, ask), *_left_out(answer, ask, case, is_denied))
            answer = replace(answer, **{ask: pairs})  # type: ignore[arg-type]
    if "history" not in answer.asks:
        return answer
    entries = (
        _filled(entry, given, case, limits) if isinstance(entry, Answer) else entry
        for entry, given in zip(answer.history, reply["history"], strict=True)
    )
    return replace(answer, history=tuple(entries))


def _left_out(
    answer: Answer, ask: str, case: Case, is_denied: bool
) -> Iterator[Distance | Allen | LabeledPair]:
    problem, question = case
    given = {frozenset(pair_of(one)) for one in getattr(answer, ask)}
    if ask == "relations":
        wanted = question.interval_pairs(problem)
    else:
        wanted = window_pairs(problem) if ask == "windows" else question.point_pairs(problem)
    for pair in wanted:
        if frozenset(pair) in given:
            continue
        if ask == "relations":
            yield Allen(*pair, () if is_denied else RELATIONS)
        elif ask == "labeled":
            yield LabeledPair(*pair, () if is_denied else ((Range(), ()),))
        else:
            yield Distance(*pair, () if is_denied else (Range(),))

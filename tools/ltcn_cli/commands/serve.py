"""`ltcn serve`: answers requests of the adapter protocol with one of our engines."""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import replace

from ltcn_cli import options
from ltcn_cli.terminal import HELD, note
from ltcn_ref import model
from ltcn_ref.formats.decoding import decode
from ltcn_ref.formats.json.syntax import parse_json
from ltcn_ref.formats.json.values import Json
from ltcn_ref.model import ALL_ASKS, Engine, InputError, Undecided, Unsupported
from ltcn_ref.model.limits import MAX_FILE_BYTES
from ltcn_ref.model.questions import FEATURES
from ltcn_ref.protocol import answer_to_json, request_from_json
from ltcn_tools.engines import engine_named

_LEADING_ID = re.compile(rb'\s*\{\s*"id"\s*:\s*(-?[1-9]\d{0,30}|0|"[\w .-]{0,200}")\s*,')


def serve(engine: options.Engine = "auto", budget: options.Budget = options.DEFAULT_BUDGET) -> int:
    """Speak the adapter protocol on standard input and output, as an oracle for any language."""
    answer_to = engine_named(engine)
    if engine == "auto":
        engine_named("search")  # Over many requests, loading it pays even for tiny ones.
    greeting = {"hello": 1, "name": f"ltcn-ref {engine}"} | _capabilities(engine)
    for line in _lines():
        print(
            json.dumps(_reply(line, greeting, answer_to, budget or None), default=str), flush=True
        )
    return HELD


def _capabilities(engine: str) -> Json:
    if engine == "printed":
        from ltcn_properties.subjects.engines import PRINTED

        # The figures try every pair of elements, so larger problems would outlast a time-out.
        return replace(
            PRINTED.capabilities,
            follows_paper=True,
            max_points=6,
            max_constraints=10,
            max_labels=10,
        ).to_json()
    return {"asks": ALL_ASKS, "features": FEATURES, "steps": ["retract", "push"], "pairs": True}


def _lines() -> Iterator[bytes]:
    """Yield each line that is not blank. One that is too long is cut, and its rest is skipped."""
    while line := (piece := sys.stdin.buffer.readline(MAX_FILE_BYTES + 1)):
        while piece and not piece.endswith(b"\n"):
            piece = sys.stdin.buffer.readline(2**20)
        if line.strip():
            yield line


def _reply(line: bytes, greeting: Json, answer_to: Engine, seconds: float | None) -> Json:
    # Even a line that cannot be parsed gets its id back, if that comes first.
    leading = _LEADING_ID.match(line)
    reply: Json = {"id": json.loads(leading[1]) if leading else None}
    try:
        if len(line) > MAX_FILE_BYTES:
            raise InputError(f"a request may be at most {MAX_FILE_BYTES // 2**20} MiB")
        message = parse_json(decode(line, "utf-8"))
        if isinstance(message, dict):
            if "hello" in message:
                return greeting
            reply["id"] = message.get("id")
        with model.budget(seconds):
            return reply | answer_to_json(answer_to(*request_from_json(message)))
    except InputError as error:
        return reply | {"error": str(error)}
    except Unsupported as error:
        return reply | {"unsupported": str(error)}
    except (Undecided, MemoryError) as error:
        return reply | {"error": f"undecided: {str(error) or 'memory ran out'}"}
    except Exception as error:
        import traceback

        note(traceback.format_exc())
        return reply | {"error": f"a fault of ours: {error!r}"}

"""The words of `.ltcn`, as patterns, for the code that looks at its text without the grammar."""

import re

WORD = r"[^\W\d][\w.']*+"
# A quote that is never closed runs to the end of the line. The grammar refuses it.
QUOTED = r'"[^"\\\n]*+(?:\\.[^"\\\n]*+)*+"?|“[^”\n]*+”?'
COMMENT = r"#[^\n]*"
KEYWORDS = (
    "ltcn|time|origin|points?|intervals?|context|under|complete|in|as|by|if|then|iff|or|and|not"
    "|any|all|one|forbid|true|false|inf|infinity"
)

QUOTED_OR_COMMENT = re.compile(f"{QUOTED}|{COMMENT}")


def without_comment(line: str) -> str:
    """The line, up to its comment."""
    return QUOTED_OR_COMMENT.sub(lambda found: "" if found[0][0] == "#" else found[0], line)


def code_of(line: str) -> str:
    """The line without its comment, and with each quoted name blanked to as many quotes."""
    return QUOTED_OR_COMMENT.sub(lambda found: '"' * len(found[0]), without_comment(line))

"""Tables for notebooks. Every cell is text, whatever it holds."""

from collections.abc import Iterable
from html import escape


def table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> str:
    """An HTML table."""
    lines = [_row("th", headings), *(_row("td", cells) for cells in rows)]
    # The classes tell MathJax not to read $…$ in a name as a formula.
    return '<table class="tex2jax_ignore mathjax_ignore">\n' + "\n".join(lines) + "\n</table>"


def _row(tag: str, cells: Iterable[str]) -> str:
    shown = (f'<{tag} style="text-align:left"><code>{escape(c)}</code></{tag}>' for c in cells)
    return f"<tr>{''.join(shown)}</tr>"

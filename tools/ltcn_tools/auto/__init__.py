"""The engine `auto`, which chooses among the exact ones by structure and by counted work.

Start with `choosing`. It gives a problem to the search, and once that has cost enough, `racing`
runs one of the `rivals` beside it. All that it knows of the search is what `ltcn_ref.search`
exports.
"""

from ltcn_tools.auto.choosing import answer

__all__ = ["answer"]

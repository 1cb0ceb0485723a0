"""Simple temporal networks (`.stn`), which are only read. Two forms share the extension.

`graphml.py` reads the CSTNU Tool's, and `text.py` Hunsberger's. `edges.py` has what they share.
"""

from ltcn_ref.formats.entry import Entry
from ltcn_ref.formats.stn import graphml, text


def read(written: str) -> list[Entry]:
    """Return the one problem in a text of either form."""
    return graphml.read(written) if written.lstrip().startswith("<") else text.read(written)

"""Reading and writing problems: the text format, JSON, and the field's file formats.

Start at `files.py`, which picks a reader or a writer, each of which has a `read` or a `write`.

- `text/`, `json/`, `smtlib/`: the formats that take several modules.
- `tn.py`, `csp.py`, `timeml.py`, `rcpsp_max.py`, `cstnu.py`: one format each.
- The other modules are what several formats share, such as encodings and notes to the user.
"""

"""Reading and writing problems: the text format, JSON, and the field's file formats.

Start at `files.py`, which picks a reader or a writer, each of which has a `read` or a `write`.

- `text/`, `json/`, `smtlib/`, `timeml/`, `stn/`: the formats that take several modules.
- `tn.py`, `csp.py`, `rcpsp_max.py`: one format each.
- The other modules are what several formats share, such as encodings and notes to the user.
"""

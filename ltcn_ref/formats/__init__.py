"""Reading and writing problems: the text format, JSON, and the field's file formats.

Start at `files.py`. It picks the module of a format, and calls its `read` or `write`.

- `text/`, `json/`, `smtlib/`, `timeml/`, `stn/`: the formats that take several modules.
- `tn.py`, `csp.py`, `rcpsp_max.py`: one format each.
- The other modules are what several formats share, such as encodings and notes to the user.
"""

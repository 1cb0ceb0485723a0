"""Reading and writing problems: the text format, JSON, and the field's file formats.

Start at `files.py`, which picks a reader or a writer, each of which has a `read` or a `write`.

- `ltcn_*`: the text format. `ltcn.lark` is its grammar, and `ltcn_reader.py` leads to the rest.
- `json_*`: problems, requests and replies in JSON.
- `smt2_*` and `sexpressions.py`: SMT-LIB.
- `tn.py`, `csp.py`, `qualreas.py`, `timeml.py`, `rcpsp_max.py`, `cstnu.py`: one format each.
- `decoding.py`, `notes.py`, `output.py`: encodings, notes to the user, and output that is whole.
"""

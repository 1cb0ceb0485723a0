"""The `.ltcn` text format. `ltcn.lark` is its grammar, and `reader.py` leads to the rest."""

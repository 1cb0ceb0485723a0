"""The `.ltcn` text format. `ltcn.lark` is its grammar. Start at `reader.py` or `writer.py`."""

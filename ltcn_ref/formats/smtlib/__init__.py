"""SMT-LIB difference logic. Start at `reader.py` or `writer.py`."""

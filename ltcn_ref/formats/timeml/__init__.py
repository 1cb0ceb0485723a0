"""TimeML documents (`.tml`) and their dialects. They are only read. Start at `reader.py`."""

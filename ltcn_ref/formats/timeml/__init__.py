"""Reading TimeML documents (`.tml`) and their dialects. Start at `reader.py`."""

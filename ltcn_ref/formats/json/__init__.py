"""Problems and questions in JSON. Start at `files.py`."""

"""Reading and writing problems: the text format, JSON, and the field's file formats."""

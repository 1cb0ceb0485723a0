"""Pictures of a problem. Floats appear here only as positions on the page."""

"""One module for each command or family of commands. Each function returns the exit status.

Start at `solve`.
"""

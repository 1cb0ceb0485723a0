"""Checking another implementation, in any language, down to a smallest failing case."""

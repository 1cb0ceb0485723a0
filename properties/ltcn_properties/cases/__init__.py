"""A case is a problem with a question. `rewriting` changes cases, and `saved` stores them."""

from ltcn_properties.cases.case import Case, is_plain

__all__ = ["Case", "is_plain"]

"""A case is a problem with a question. Start at `case`; `rewriting` changes one."""

from ltcn_properties.cases.case import Case, is_plain

__all__ = ["Case", "is_plain"]

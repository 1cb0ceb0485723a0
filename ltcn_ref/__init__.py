"""Barber's labeled temporal constraint networks (JAIR 12, 2000), exact and immutable.

To use it, start at `network`. To read it beside the paper, start at `algebra` (section 3), and go
on to `closure` (sections 4 and 7) and `encoding` (sections 5 and 6). `model` is the plain data,
`formats` reads and writes it, and `search` gives the closure's answers faster.
"""

from ltcn_ref.algebra import RangeSet
from ltcn_ref.closure.other_calculi import ClosedNetwork, closure_over, path_consistency
from ltcn_ref.encoding.metric_relations import metric_relation
from ltcn_ref.encoding.table1 import TABLE_1, encode_relations
from ltcn_ref.formats.files import dumps, load, load_all, loads
from ltcn_ref.formats.notes import ReadingNote
from ltcn_ref.model import (
    Allen,
    AllOf,
    Answer,
    AnyOf,
    Constraint,
    Context,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    InputError,
    LtcnError,
    Not,
    OneOf,
    Problem,
    Query,
    Question,
    Range,
    Undecided,
    Unsupported,
    budget,
)
from ltcn_ref.network import Inconsistent, Network

__all__ = [
    "TABLE_1",
    "AllOf",
    "Allen",
    "Answer",
    "AnyOf",
    "ClosedNetwork",
    "Constraint",
    "Context",
    "Distance",
    "Forbid",
    "Formula",
    "Holds",
    "Iff",
    "Implies",
    "Inconsistent",
    "InputError",
    "LtcnError",
    "Network",
    "Not",
    "OneOf",
    "Problem",
    "Query",
    "Question",
    "Range",
    "RangeSet",
    "ReadingNote",
    "Undecided",
    "Unsupported",
    "budget",
    "closure_over",
    "dumps",
    "encode_relations",
    "load",
    "load_all",
    "loads",
    "metric_relation",
    "path_consistency",
]

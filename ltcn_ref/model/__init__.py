"""Problems, questions and answers as frozen data. The oracle shares only this with the reference.

Read `problem` first, then `constraints` and `formulas`, and then `questions`.
"""

from ltcn_ref.model.contexts import ROOT, Context
from ltcn_ref.model.effort import budget
from ltcn_ref.model.errors import InputError, LtcnError, Undecided, Unsupported
from ltcn_ref.model.formulas import (
    RELATIONS,
    Allen,
    AllOf,
    AnyOf,
    Distance,
    Forbid,
    Formula,
    Holds,
    Iff,
    Implies,
    Not,
    OneOf,
)
from ltcn_ref.model.history import Add, Ask, Pop, Push, Retract, Step
from ltcn_ref.model.numbers import Number
from ltcn_ref.model.problem import Constraint, Problem
from ltcn_ref.model.questions import ALL_ASKS, ASKS, Answer, Engine, LabeledPair, Query, Question
from ltcn_ref.model.ranges import Range

__all__ = [
    "ALL_ASKS",
    "ASKS",
    "RELATIONS",
    "ROOT",
    "Add",
    "AllOf",
    "Allen",
    "Answer",
    "AnyOf",
    "Ask",
    "Constraint",
    "Context",
    "Distance",
    "Engine",
    "Forbid",
    "Formula",
    "Holds",
    "Iff",
    "Implies",
    "InputError",
    "LabeledPair",
    "LtcnError",
    "Not",
    "Number",
    "OneOf",
    "Pop",
    "Problem",
    "Push",
    "Query",
    "Question",
    "Range",
    "Retract",
    "Step",
    "Undecided",
    "Unsupported",
    "budget",
]

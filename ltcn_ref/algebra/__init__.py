"""The labeled temporal algebra (section 3).

Start with `ranges` and `range_sets`, the operations without labels. `labels`, `labeled` and
`il_sets` are the values of section 3.1, and `operations` is section 3.2. `resolution` is the
repair that makes the I-L-Sets complete, and `merging` shortens label sets as the examples do.
"""

from ltcn_ref.algebra.calculus import Calculus
from ltcn_ref.algebra.il_sets import ILSets
from ltcn_ref.algebra.labeled import Element, LabeledConstraint
from ltcn_ref.algebra.labels import context_label, label_set
from ltcn_ref.algebra.operations import Algebra, metric
from ltcn_ref.algebra.range_sets import RangeSet

__all__ = [
    "Algebra",
    "Calculus",
    "Element",
    "ILSets",
    "LabeledConstraint",
    "RangeSet",
    "context_label",
    "label_set",
    "metric",
]

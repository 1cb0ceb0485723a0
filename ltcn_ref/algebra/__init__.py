"""The labeled temporal algebra (section 3)."""

from ltcn_ref.algebra.il_sets import ILSets
from ltcn_ref.algebra.labeled import Element, LabeledConstraint
from ltcn_ref.algebra.labels import label_set
from ltcn_ref.algebra.operations import Algebra, metric
from ltcn_ref.algebra.range_sets import RangeSet

__all__ = ["Algebra", "Element", "ILSets", "LabeledConstraint", "RangeSet", "label_set", "metric"]

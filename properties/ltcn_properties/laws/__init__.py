"""The laws, each named and stated in a sentence."""

from ltcn_properties.laws import against_z3, algebra, invariance, networks
from ltcn_properties.laws.base import Law

LAWS: dict[str, Law] = {
    value.name: value
    for module in (against_z3, invariance, algebra, networks)
    for value in vars(module).values()
    if isinstance(value, Law)
}
"""Every law by its name. Defining one is enough to have it run."""

__all__ = ["LAWS", "Law"]

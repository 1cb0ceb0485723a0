"""The laws, each named and stated in a sentence.

Start with `base`, which says what a law is. `against_z3` and `invariance` are about any engine's
answers; `algebra` and `networks` are about the reference's own values. `subjects` lists the
engines of ours that they are run on, by `ltcn verify` and by `pytest properties` alike.
"""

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

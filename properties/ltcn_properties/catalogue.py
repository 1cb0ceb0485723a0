"""The laws of the four suites. Defining one there is enough to have it run."""

from ltcn_properties import test_algebra, test_closure, test_contexts, test_encoding
from ltcn_properties.laws.draws import Networks
from ltcn_properties.laws.law import Law

SUITES: dict[str, list[Law]] = {
    module.__name__.rpartition("test_")[2]: [
        value for value in vars(module).values() if isinstance(value, Law)
    ]
    for module in (test_closure, test_encoding, test_contexts, test_algebra)
}

LAWS: dict[str, Law] = {law.name: law for laws in SUITES.values() for law in laws}
"""Every law by its name."""

_FIRST_ON_NETWORKS = (
    "a-network-answers-rightly",
    "contexts-serve-any-calculus",
    "contexts-serve-allens-algebra",
    "scenarios-are-the-choices-that-can-hold",
    "batch-closure-agrees",
    "acceptance",
    "conflicts",
    "elements-rest-on-the-users-labels",
    "a-network-knows-what-can-and-must-hold",
    "all-contexts-share-one-constraint",
    "withdrawing-leaves-no-trace",
    "relations",
    "adding-keeps-a-network-right",
)
"""pytest runs these early. Between them they reach every part of the reference."""


def law_of(operation: str) -> Law:
    """Return the law that checks one of the `Operations` alone, and has its name."""
    return LAWS[operation.replace("_", "-")]


def turn_of(law: Law) -> tuple[int, int]:
    """Return a sort key that runs the laws in order of cost, so that a failure shows soon."""
    suite = next(number for number, laws in enumerate(SUITES.values()) if law in laws)
    if not isinstance(law.draws, Networks) or law.draws.make:
        return 0, -suite
    if law.name in _FIRST_ON_NETWORKS:
        return 1, _FIRST_ON_NETWORKS.index(law.name)
    return (3 if law.hard else 2), suite

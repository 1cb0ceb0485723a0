"""The laws of the four suites. Defining one there is enough to have it run."""

from ltcn_properties import test_algebra, test_closure, test_contexts, test_encoding
from ltcn_properties.laws.law import Law

SUITES: dict[str, list[Law]] = {
    module.__name__.rpartition("test_")[2]: [
        value for value in vars(module).values() if isinstance(value, Law)
    ]
    for module in (test_closure, test_encoding, test_contexts, test_algebra)
}

LAWS: dict[str, Law] = {law.name: law for laws in SUITES.values() for law in laws}
"""Every law by its name."""


def law_of(operation: str) -> Law:
    """The law that checks one of the `Operations` alone. It is named as that is."""
    return LAWS[operation.replace("_", "-")]


def turn_of(law: Law) -> tuple[int, int]:
    """A sort key: the cheap laws first, from the algebra up, and then the suites in turns.

    Each suite opens with its broadest laws, so a fault anywhere shows early.
    """
    number, laws = next((k, laws) for k, laws in enumerate(SUITES.values()) if law in laws)
    if not law.draws.is_costly:
        return -1, -number
    return [one for one in laws if one.draws.is_costly].index(law), number

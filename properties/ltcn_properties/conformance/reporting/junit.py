"""Writes test results as JUnit XML."""

from collections import Counter
from collections.abc import Sequence
from typing import Literal, NamedTuple
from xml.etree import ElementTree

from ltcn_ref.model.names import escaped


class Entry(NamedTuple):
    """One test case of the file."""

    name: str
    state: Literal["passed", "failure", "error", "skipped"]
    message: str = ""
    text: str = ""
    seconds: float = 0


def junit_xml(suite_name: str, entries: Sequence[Entry], seconds: float) -> str:
    """Return the XML of one suite. Repeated names are numbered, since viewers show each once."""
    states = Counter(entry.state for entry in entries)
    totals = {"tests": len(entries), "failures": states["failure"], "errors": states["error"]}
    totals["skipped"] = states["skipped"]
    attributes = {key: str(total) for key, total in totals.items()}
    attributes["time"] = f"{seconds:.3f}"
    root = ElementTree.Element("testsuites", attributes)
    suite = ElementTree.SubElement(root, "testsuite", attributes, name=escaped(suite_name))
    seen = Counter[str]()
    for entry in entries:
        seen[entry.name] += 1
        name = entry.name if seen[entry.name] == 1 else f"{entry.name} ({seen[entry.name]})"
        test = ElementTree.SubElement(suite, "testcase", classname="ltcn", name=escaped(name))
        test.set("time", f"{entry.seconds:.3f}")
        if entry.state != "passed":
            detail = ElementTree.SubElement(test, entry.state, message=escaped(entry.message))
            detail.text = escaped(entry.text)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'

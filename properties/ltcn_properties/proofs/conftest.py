"""The proofs run after the suites, whose failures are shrunk and so are easier to read."""

from pathlib import Path

import pytest


def pytest_collection_modifyitems(items: list[pytest.Item]) -> None:
    """Put the proofs last. Everything else keeps its order."""
    items.sort(key=lambda item: item.path.parent == Path(__file__).parent)

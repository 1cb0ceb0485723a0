"""Each spec as a test: `pytest paper_examples`, or `pytest --pyargs ltcn_examples`."""

import pytest

from ltcn_examples.spec import Spec
from ltcn_examples.specs import SPECS


@pytest.mark.parametrize("spec", SPECS.values(), ids=list(SPECS))
def test_spec(spec: Spec) -> None:
    """The computations bear out the verdict. With `-s`, they are shown."""
    outcome = spec.run()
    print(outcome)
    assert outcome.status == "passed"

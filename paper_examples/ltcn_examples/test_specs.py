"""Each spec as a test: `pytest paper_examples`, or `pytest --pyargs ltcn_examples`."""

import pytest

from ltcn_examples.spec import Spec
from ltcn_examples.spec_text import describe
from ltcn_examples.specs import SPECS


@pytest.mark.parametrize("spec", SPECS.values(), ids=list(SPECS))
def test_spec(spec: Spec) -> None:
    """The computations confirm the verdict. With `-s`, they are shown."""
    if spec.verdict_key == "uncheckable":
        pytest.skip(f"not checkable: {spec.why}")
    run = spec.run()
    print(describe(run))
    assert run.status == "confirmed"

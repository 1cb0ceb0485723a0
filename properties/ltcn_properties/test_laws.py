"""Each law as a Hypothesis test: `pytest properties`, or `pytest --pyargs ltcn_properties`.

The number of examples, the seed and the database are those of the profile in use.
"""

import pytest
from hypothesis import HealthCheck, assume, event, given, note, settings
from hypothesis import strategies as st

from ltcn_properties import strategies
from ltcn_properties.laws import LAWS, Law
from ltcn_properties.laws.base import Inapplicable, Trial, Truths, asking_all
from ltcn_properties.laws.subjects import EXACT_ENGINES, narrowed


@pytest.mark.parametrize("law", LAWS.values(), ids=list(LAWS))
# A case takes z3 a while, and some laws apply to few cases.
@settings(deadline=None, suppress_health_check=list(HealthCheck))
@given(data=st.data())
def test_law(law: Law, data: st.DataObject) -> None:
    """The law holds of every engine that takes the case. If it applies to no case, this fails."""
    subjects = narrowed([one for one in EXACT_ENGINES if law.is_about(one)], law.asks)
    limits = dict.fromkeys(subject.capabilities for subject in subjects)
    case = data.draw(st.one_of(*map(strategies.cases, limits)), label="case")
    note(f"{law.statement}\n{case}")
    held = []
    with Truths() as truths:
        for subject in subjects:
            try:
                law.check(Trial(asking_all(case, subject.capabilities), subject, truths))
            except Inapplicable:
                continue
            except Exception:
                note(f"The engine is {subject.name}.")
                raise
            held.append(subject.name)
    assume(held)
    for name in held:
        event(f"held of the engine {name}")
    for kind in sorted(case.kinds()):
        event(kind)

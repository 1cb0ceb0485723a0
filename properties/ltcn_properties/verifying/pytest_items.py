"""A law of the four suites as a pytest test, and what it says when it fails."""

import shlex
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from textwrap import fill, indent
from typing import Any

import pytest
from hypothesis import settings

from ltcn_properties.cases import Case
from ltcn_properties.cases.saved import save
from ltcn_properties.catalogue import LAWS, turn_of
from ltcn_properties.running.campaign import Plan
from ltcn_properties.subjects.engines import EXACT_ENGINES
from ltcn_properties.verifying.loop import Loop
from ltcn_properties.verifying.shards import generated_shards
from ltcn_properties.verifying.summary import record_of
from ltcn_properties.verifying.tally import Finding, in_order
from ltcn_ref.model import InputError

# The slowest cases take a few processor seconds, so 20 means a loop that does not end.
_LOOP = Loop(seconds=None, processor_seconds=20, measures_hardness=True)
_USUAL_PROFILE_EXAMPLES = 100
_FAILURES = Path(".ltcn/failures")


class LawItem(pytest.Item):
    """A test that tries one law on our engines. It has the law's name."""

    def __init__(self, *, name: str, seed: int, tell: Callable[[str], None], **others: Any) -> None:
        super().__init__(name=name, **others)
        self.law, self._tell = LAWS[name], tell
        self.turn_among_laws = turn_of(self.law)
        examples = self.config.getoption("ltcn_examples")
        if examples is None:
            usual = sum(self.law.case_counts().values())
            examples = max(1, usual * settings().max_examples // _USUAL_PROFILE_EXAMPLES)
        # Separate tests cannot share z3's work, so they may as well each have their own cases.
        self._plan = Plan(examples=examples, seed=zlib.crc32(f"{name}/{seed}".encode()))

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.law.test.__code__.co_firstlineno - 1, self.law.name

    def runtest(self) -> None:
        name = self.law.name
        shards = generated_shards([name], EXACT_ENGINES, self._plan, by_hypothesis=True)
        tally = _LOOP.run_until_it_fails(shards)
        self.user_properties.append(("ltcn record", (name, record_of(name, tally))))
        if tally.findings:
            seconds = self.config.getoption("ltcn_shrink_seconds")
            self._tell(f"{name} failed. Shrinking the case, for at most {seconds:g} s.")
            finding = _LOOP.shrunk(in_order(tally.findings.values())[0], EXACT_ENGINES, seconds)
            pytest.fail(self._report(finding), pytrace=False)
        if not tally.held:
            pytest.skip(f"{name} applied to none of the drawn cases; draw more")

    def _report(self, finding: Finding) -> str:
        """Return what failed, the law's statement, the case, the evidence, and how to replay it."""
        heading = f"{finding.law} does not hold"
        if finding.violation is None:
            heading = f"{finding.law} could not be checked: {finding.reason}"
        if not self.law.on_reference:
            heading += f", on the engine {finding.subject}"
        statement = fill(self.law.statement, 100)
        shown = indent(f"{finding.case}\n\n{finding.message}", "  ")
        return f"{heading}.\n{statement}\n\n{shown}\n\nTo replay it: {self._replay(finding)}"

    def _replay(self, finding: Finding) -> str:
        """Return a command that tries the law on the saved case, or else draws the cases again."""
        if isinstance(finding.case, Case):
            notes = {"law": finding.law, "engine": finding.subject, "summary": finding.message}
            with suppress(InputError):
                path = shlex.quote(str(save(_FAILURES, finding.case, notes)))
                return f"ltcn verify {path} --law {finding.law} --engine {finding.subject}"
        options = f"--examples {self._plan.examples} --seed {self._plan.seed}"
        return f"ltcn verify --hypothesis --law {finding.law} {options}"

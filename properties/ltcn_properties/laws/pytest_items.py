"""A law of the four suites as a pytest test, and what it says when it fails."""

import shlex
from collections.abc import Callable
from pathlib import Path
from textwrap import fill, indent
from typing import Any

import pytest

from ltcn_properties.cases.saved import save
from ltcn_properties.catalogue import LAWS, turn_of
from ltcn_properties.laws.bounded import ShrinkingClock
from ltcn_properties.laws.draws import Networks
from ltcn_properties.laws.hypothesis_runs import NetworkRun, ValueRun
from ltcn_properties.laws.subjects import EXACT_ENGINES
from ltcn_properties.laws.tally import Failure, Tally, Trouble, counts_of
from ltcn_properties.laws.verification import Verification
from ltcn_ref.model import InputError

_PROCESSOR_SECONDS = 20
"""For one case. The slowest take a few, so this is a loop that does not end."""
_FAILURES = Path(".ltcn/failures")


class LawItem(pytest.Function):
    """It is named as its law is."""

    def __init__(self, *, name: str, tell: Callable[[str], None], **arguments: Any) -> None:
        self.law, self._tell = LAWS[name], tell
        self.turn_among_laws = turn_of(self.law)
        option = arguments["parent"].config.getoption
        examples, seed = option("ltcn_examples"), option("ltcn_seed")
        self._shrink_seconds = option("ltcn_shrink_seconds")
        self._verification = Verification(
            EXACT_ENGINES, [name], seconds=None, processor_seconds=_PROCESSOR_SECONDS
        )
        self._run: NetworkRun | ValueRun
        if isinstance(self.law.draws, Networks):
            self._run = NetworkRun(self.law, examples, seed, self._verification)
        else:
            self._run = ValueRun(
                self.law,
                examples,
                seed,
                processor_seconds=_PROCESSOR_SECONDS,
                shrink_seconds=self._shrink_seconds,
                tell=tell,
            )
        super().__init__(name=name, callobj=self._run.test, **arguments)
        # The laws were once the parameters of one test of this name, and `-k` still knows it.
        self.extra_keyword_matches.add(f"test_law[{name}]")

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self.law.test.__code__.co_firstlineno - 1, self.law.name

    def runtest(self) -> None:
        tally = self._run.finished()
        self.user_properties.append(("ltcn compared", counts_of(tally)))
        if tally.failed or tally.undecided:
            pytest.fail(self._account_of(tally), pytrace=False)
        if not tally.completed:
            pytest.skip(f"{self.law.name} applied to none of the drawn cases; draw more")

    def _account_of(self, tally: Tally) -> str:
        """What failed, the law's sentence, the shrunk case, the evidence, and how to replay it."""
        name, replay = self.law.name, self._replayed_by_hypothesis()
        if tally.failed:
            heading = f"{name} does not hold"
        else:
            heading = f"{name} could not be checked: {next(iter(tally.reasons))}"
        if isinstance(self._run, ValueRun):
            shown = tally.wrong_values[name]
        elif found := self._shrunk(tally):
            detail = found.message if isinstance(found, Failure) else found.traceback.rstrip()
            heading += "" if self.law.on_reference else f", on the engine {found.subject}"
            shown, replay = f"{found.case}\n\n{detail}", self._saved(found, detail) or replay
        else:
            shown = str(self._run.last_case)
        statement = fill(self.law.statement, 100)
        return f"{heading}.\n{statement}\n\n{indent(shown, '  ')}\n\nTo replay it: {replay}"

    def _shrunk(self, tally: Tally) -> Failure | Trouble | None:
        if not tally.failures and not tally.troubles:
            return None
        seconds = self._shrink_seconds
        ShrinkingClock(self.law.name, seconds, self._tell).start()
        for failure in tally.failures.values():
            return self._verification.shrunk([failure], seconds)[0]
        return self._verification.shrunk_trouble(next(iter(tally.troubles.values())), seconds)

    def _saved(self, found: Failure | Trouble, detail: str) -> str | None:
        notes = {"law": found.law, "engine": found.subject, "summary": detail}
        try:
            path = save(_FAILURES, found.case, notes)
        except InputError:
            return None
        return f"ltcn verify {shlex.quote(str(path))} --law {found.law} --engine {found.subject}"

    def _replayed_by_hypothesis(self) -> str:
        """With a seed it draws the same cases, and without one it tries the last failure first."""
        words = ["pytest", "--pyargs", "ltcn_properties", "-k", f"test_law[{self.law.name}]"]
        for option in ("ltcn-examples", "ltcn-seed", "hypothesis-seed", "hypothesis-profile"):
            if (value := self.config.getoption(f"--{option}", None)) is not None:
                words.append(f"--{option}={value}")
        return shlex.join(words)

"""Joining paths that differ only in a tie, which makes proofs faster and changes no result.

A function that asks `x < y` and then `x == y` often gives one result for both, yet doubles the
paths at each call. So it is tried on all three signs of x - y, and the run forks only between signs
whose results differ.
"""

from collections.abc import Callable
from typing import Any

from ltcn_oracle.proving.numbers import path, snapshot
from ltcn_oracle.proving.terms import ANY_SIGN, ZERO, Signs, Term, combined


class _AnotherTerm(BaseException):
    """The function compares more than two numbers, so it has to be run in the usual way."""


def with_ties_joined(function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a function without side effects so that it forks only where its results differ."""

    def joined(*arguments: Any, **options: Any) -> Any:
        paths, compared = path(), list[Term]()

        def result_if(sign: int) -> Any:
            def answer(term: Term, signs: Signs) -> bool:
                compared.append(term)
                if term not in (compared[0], combined(ZERO, compared[0], -1)):
                    raise _AnotherTerm
                return (sign if term == compared[0] else -sign) in signs

            paths.override = answer
            try:
                return function(*arguments, **options)
            finally:
                paths.override = None

        if paths.override:
            return function(*arguments, **options)
        try:
            results = {sign: result_if(sign) for sign in ANY_SIGN}
        except (_AnotherTerm, Exception):  # An error may come from a sign that is not possible.
            return function(*arguments, **options)
        keys = {sign: snapshot(result) for sign, result in results.items()}
        for sign in (-1, 0):
            alike = frozenset(other for other in ANY_SIGN if keys[other] == keys[sign])
            if alike == ANY_SIGN or paths.decide(compared[0], alike):
                return results[sign]
        return results[1]

    return joined

"""Labels and label sets (section 3.1). R0 and W0 are always true, so no set holds them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from ltcn_ref.model import ROOT
from ltcn_ref.model.formulas import ALWAYS


class Tag(NamedTuple):
    """A label for a context, or for a range in `encoding.splits`. It never equals a user's."""

    kind: Literal["context", "piece"]
    name: str
    key: str = ""
    """This tells apart labels that print alike."""


Label: TypeAlias = str | Tag
LabelSet: TypeAlias = frozenset[Label]

COMMON: LabelSet = frozenset()
"""The paper's {R0}: the labels of what holds whatever is chosen."""


class Choice(NamedTuple):
    """The labels of one disjunction. Wherever `given` holds, exactly one of them does."""

    labels: tuple[Label, ...]
    given: LabelSet = COMMON
    """The labels of the disjunction's context, if it has one (section 7)."""


def label_set(*labels: Label) -> LabelSet:
    """Return a set of labels. R0 may be among them, as in the paper, and is left out."""
    return frozenset(labels) - {ALWAYS}


def context_label(context: str) -> Tag:
    """Return the label that stands for a context (Definition 8)."""
    return Tag("context", context)


@lru_cache(maxsize=2**16)
def contexts_in(labels: LabelSet) -> LabelSet:
    """Return the context labels of a label set."""
    return frozenset(one for one in labels if isinstance(one, Tag) and one.kind == "context")


def on_one_path(first: LabelSet, second: LabelSet) -> bool:
    """Return whether the contexts of two label sets can hold together.

    A set that has a context's label has its ancestors' too. So if neither set has all the contexts
    of the other, their union holds two siblings, which exclude each other (section 7.1).
    """
    these, those = contexts_in(first), contexts_in(second)
    return these <= those or those <= these


def natural(name: str) -> list[tuple[int, str]]:
    """Return a sort key that puts R2 before R10."""
    return [(len(part) if part.isdigit() else 0, part) for part in re.split(r"(\d+)", name)]


def notation(labels: Iterable[Label], *, common: bool = True) -> str:
    """Return a label set as the paper prints it, with R0 and W0 unless `common` is false."""
    names, contexts = [], []
    for label in label_set(*labels):
        if isinstance(label, str):
            names.append(f'"{label}"' if " " in label else label)
        elif label.kind == "context":
            contexts.append(label.name)
        else:
            names.append(label.name)
    names.sort(key=natural)
    contexts.sort(key=natural)
    if common:
        names.insert(0, ALWAYS)
        if contexts:
            contexts.insert(0, ROOT)
    return "{" + " ".join(names + contexts) + "}"

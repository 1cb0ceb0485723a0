"""The hierarchy of alternative contexts (section 7), as plain data."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from ltcn_ref.model.errors import InputError, near_miss, quoted
from ltcn_ref.model.limits import MAX_CONTEXTS
from ltcn_ref.model.names import check_name

ROOT = "W0"


@dataclass(frozen=True, slots=True)
class Context:
    """A hypothesis that adds constraints to its parent's. The root's `parent` is ignored."""

    name: str
    parent: str = ROOT
    complete: bool = field(default=False, kw_only=True)
    """Whether its children are all the alternatives there are (section 7.2)."""


@dataclass(frozen=True)
class ContextTree:
    """Contexts by name, the root included, and each one's children."""

    contexts: Mapping[str, Context]
    children: Mapping[str, tuple[str, ...]]

    @staticmethod
    @lru_cache(maxsize=64)
    def of(declared: tuple[Context, ...]) -> "ContextTree":
        """Return the tree of these contexts, which may come in any order."""
        contexts = _by_name(declared)
        children: dict[str, list[str]] = {name: [] for name in contexts}
        for index, context in enumerate(declared):
            if context.parent not in contexts:
                cause = _unknown(context.parent, contexts)
                raise InputError(cause, path=("contexts", index, "parent"))
            if context.name != ROOT:
                children[context.parent].append(context.name)
        tree = ContextTree(contexts, {name: tuple(below) for name, below in children.items()})
        reached = set(tree.subtree(ROOT))
        for index, context in enumerate(declared):
            if context.name not in reached:
                cause = f"the parents of context {quoted(context.name)} go round in a circle"
                raise InputError(cause, path=("contexts", index, "parent"))
        return tree

    def check(self, name: str) -> None:
        """Raise `InputError` if a context is not declared."""
        if name not in self.contexts:
            raise InputError(_unknown(name, self.contexts))

    def path(self, name: str) -> tuple[str, ...]:
        """Return a context and then its ancestors, ending with the root."""
        self.check(name)
        path = [name]
        while path[-1] != ROOT:
            path.append(self.contexts[path[-1]].parent)
        return tuple(path)

    def subtree(self, name: str) -> Iterator[str]:
        """Yield a context and all beneath it, each parent before its children."""
        pending = [name]
        while pending:
            yield (current := pending.pop())
            pending.extend(reversed(self.children[current]))


def _by_name(declared: tuple[Context, ...]) -> dict[str, Context]:
    if len(declared) > MAX_CONTEXTS:
        raise InputError(f"at most {MAX_CONTEXTS:,} contexts are read", path=("contexts",))
    contexts: dict[str, Context] = {}
    for index, context in enumerate(declared):
        check_name(context.name, "context", contexts, ("contexts", index, "name"))
        if context.name == ROOT and context.parent != ROOT:
            raise InputError(f"{ROOT} is the root: it has no parent", path=("contexts", index))
        contexts[context.name] = context
    return {ROOT: Context(ROOT)} | contexts


def _unknown(name: str, contexts: Mapping[str, Context]) -> str:
    return f"context {quoted(name)} is not declared{near_miss(str(name), contexts)}"

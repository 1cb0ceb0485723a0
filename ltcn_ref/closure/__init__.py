"""The paper's algorithm with its repair: updating, closure, contexts and queries.

Start with `tcn`, the network, and then `updating` and `loops`, which are section 4. `contexts` and
`context_update` are section 7. `state` asserts a problem's constraints, `queries` and `solutions`
read the result, and `engine` makes an answer of it. `steps` lets a reader watch an update. `batch`
closes all inputs at once, and `path_consistency` is section 7.4.
"""

from ltcn_ref.closure.engine import answer

__all__ = ["answer"]

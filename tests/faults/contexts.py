"""A reasoner that handles the tree of contexts itself, and gives flat problems to our search."""

import re
from dataclasses import replace
from functools import lru_cache
from itertools import product

from faults.common import family
from ltcn_ref import RangeSet, search
from ltcn_ref.algebra import ILSets
from ltcn_ref.answering.conflicts import minimal_conflict
from ltcn_ref.answering.subproblems import answer_about
from ltcn_ref.model import ROOT, Add, Answer, Distance, Forbid, Pop, Push, Question, Range, Retract
from ltcn_ref.model.questions import sorted_sets
from ltcn_ref.protocol import answer_to_json, request_from_json

NAME_KEYS = {
    "names-ignore-case": str.lower,
    "names-are-made-identifiers": lambda name: re.sub(r"\W", "_", name),
    "names-end-at-32": lambda name: name[:32],
    "names-are-numbers": lambda name: str(int(name)) if name.isdecimal() else name,
}


@lru_cache(maxsize=2000)
def solved(problem, question, kept):
    return answer_about(problem, question, kept, search.answer)


class Contexts:
    def __init__(self, faults):
        self.faults = faults

    def answer(self, request):
        problem, self.question = request_from_json(request)
        self.read(problem)
        self.asked = self.key(self.question.context)
        return answer_to_json(self.reply(self.question.asks, range(len(self.homes))))

    def key(self, name):
        for fault, key in NAME_KEYS.items():
            if fault in self.faults and name != ROOT:
                return key(name)
        return name

    def read(self, problem):
        constraints = tuple(replace(one, context=ROOT) for one in problem.constraints)
        self.flat = replace(problem, contexts=(), constraints=constraints)
        self.homes = [self.key(one.context) for one in problem.constraints]
        self.parents, self.complete = {}, set()
        for context in problem.contexts:
            name, parent = self.key(context.name), self.key(context.parent)
            if name != ROOT and name not in self.path(parent):
                self.parents.setdefault(name, parent)
            if context.complete:
                self.complete.add(name)
        if "shares-names-with-points" in self.faults:
            self.homes = [ROOT if home in problem.points else home for home in self.homes]

    def path(self, context):
        path = [context]
        while path[-1] != ROOT:
            path.append(self.parents.get(path[-1], ROOT))
        return path

    def children(self, context):
        return [name for name, parent in self.parents.items() if parent == context]

    def visible(self, context, asserted):
        """The asserted constraints that hold in a context, in the order of their assertion."""
        path, homes, constraints = self.path(context), self.homes, self.flat.constraints
        if "ancestors-by-prefix" in self.faults:
            path += [name for name in self.parents if context.startswith(name)]
        kept = [k for k in asserted if homes[k] in path]
        if "updates-reach-two-levels" in self.faults:
            first = next((k for k in kept if homes[k] == context), None)
            late = [] if first is None else kept[kept.index(first) :]
            kept = [k for k in kept if k not in late or homes[k] in path[:3]]
        if "stops-at-an-empty-ancestor" in self.faults:
            for depth, name in enumerate(path[1:], 1):
                if name not in homes:
                    kept = [k for k in kept if homes[k] in (*path[:depth], ROOT)]
        if "equal-constraints-are-one" in self.faults:
            formulas = [one.formula for one in constraints]
            kept = [k for k in kept if homes[formulas.index(formulas[k])] in path]
        if "forbids-everywhere" in self.faults:
            labels = {label for k in kept for label in constraints[k].labels}
            sets = [k for k in asserted if isinstance(constraints[k].formula, Forbid)]
            kept += [k for k in sets if labels.issuperset(constraints[k].formula.labels)]
        if "keeps-a-siblings-choice" in self.faults and context != ROOT:
            siblings = self.children(path[1])
            before = siblings[: siblings.index(context)][-1:]
            kept += [k for k in asserted if homes[k] in before and constraints[k].labels]
        return kept

    def branches(self, context, asserted, depth=0):
        """The contexts whose solutions together are this one's."""
        faults, children = self.faults, self.children(context)
        is_split = context in self.complete
        if depth and "all-leaves-are-branches" in faults:
            is_split = True
        if depth == 2 and "splits-two-levels" in faults:
            is_split = False
        if is_split and not children and depth and "complete-leaf-is-dead" in faults:
            return [] if context in self.complete else [context]
        if not is_split or not children:
            return [context]
        if "skips-empty-children" in faults:
            used = {name for k in asserted for name in self.path(self.homes[k])}
            children = [name for name in children if name in used] or children
        if "three-children" in faults:
            children = children[:3]
        found = [self.branches(name, asserted, depth + 1) for name in children]
        if "first-nested-split-only" in faults:
            split = [k for k, name in enumerate(children) if found[k] != [name]]
            found = [[children[k]] if k in split[1:] else one for k, one in enumerate(found)]
        return [name for names in found for name in names]

    def each_branch(self, context, asserted, ask):
        """The answer in each branch that has a solution."""
        queries = self.question.queries if ask == "queries" else ()
        question = Question(tuple({"consistent", ask}), queries=queries)
        branches = self.branches(context, asserted)
        if "complete-child-binds-its-parent" in self.faults and context not in self.complete:
            inner = [n for n in self.children(context) if n in self.complete and self.children(n)]
            branches = self.branches(inner[0], asserted) if inner else branches
        answers = [
            solved(self.flat, question, frozenset(self.visible(name, asserted)))
            for name in branches
        ]
        return [one for one in answers if one.consistent]

    def reply(self, asks, asserted):
        return Answer(asks=asks, **{ask: getattr(self, ask)(list(asserted)) for ask in asks})

    def is_alive(self, context, asserted):
        return bool(self.each_branch(context, asserted, "consistent"))

    def consistent(self, asserted):
        return self.is_alive(self.asked, asserted)

    def solution(self, asserted):
        found = self.each_branch(self.asked, asserted, "solution")
        if found and "solution-ignores-children" in self.faults:
            kept = frozenset(self.visible(self.asked, asserted))
            return solved(self.flat, Question(("solution",)), kept).solution
        return found[0].solution if found else None

    def network(self, asserted):
        found = self.each_branch(self.asked, asserted, "network")
        entries, integer = [], self.flat.time == "integer"
        for k, pair in enumerate(self.question.point_pairs(self.flat)):
            values = [one for answer in found for one in answer.network[k].ranges]
            if "union-closes-gaps-of-a-point" in self.faults:
                starts = {one.lower for one in values} - {None}
                values += [Range(one.upper, one.upper) for one in values if one.upper in starts]
            entries.append(Distance(*pair, tuple(RangeSet(values, integer=integer))))
        return tuple(entries)

    def il_sets(self, asserted):
        own = self.visible(self.asked, asserted)
        labels = {label for k in own for label in self.flat.constraints[k].labels}
        each = [
            {frozenset(one) for one in answer.il_sets if labels.issuperset(one)}
            for answer in self.each_branch(self.asked, asserted, "il_sets")
        ]
        found, *others = each or [{frozenset()}]
        for sets in others:
            common = found & sets
            found, sets = found - common, sets - common
            common |= {a for a in found if any(b <= a for b in sets)}
            common |= {b for b in sets if any(a <= b for a in found)}
            if "il-sets-common-to-branches" not in self.faults:
                common |= {a | b for a, b in product(found - common, sets - common)}
            found = set(ILSets.of(common))
        return sorted_sets(found)

    def queries(self, asserted):
        found = self.each_branch(self.asked, asserted, "queries")
        replies = []
        for k, query in enumerate(self.question.queries):
            each = [answer.queries[k] for answer in found]
            if query.mode == "can" or (each and "must-in-some-branch" in self.faults):
                replies.append(any(each))
            else:
                replies.append(all(each))
        return tuple(replies)

    def conflict(self, asserted):
        if self.consistent(asserted):
            return None
        if "conflicts-of-branches-are-joined" in self.faults:
            question, branches = Question(("conflict",)), self.branches(self.asked, asserted)
            each = (frozenset(self.visible(name, asserted)) for name in branches)
            return tuple({k for kept in each for k in solved(self.flat, question, kept).conflict})
        return minimal_conflict(sorted(asserted), lambda some: not self.consistent(some))

    def add(self, index, asserted):
        """Append a constraint to those that are asserted, unless it is rejected."""
        faults, home, after = self.faults, self.homes[index], [*asserted, index]
        is_accepted = self.is_alive(home, after)
        if "accepts-without-asking-children" in faults:
            kept = frozenset(self.visible(home, after))
            is_accepted = solved(self.flat, Question(("consistent",)), kept).consistent
        if "protects-grandchildren" in faults:
            below = [name for child in self.children(home) for name in self.children(child)]
            alive = [name for name in below if self.is_alive(name, asserted)]
            is_accepted = is_accepted and all(self.is_alive(name, after) for name in alive)
        if "dead-context-accepts-all" in faults and not self.is_alive(home, asserted):
            is_accepted = True
        if "rejection-kills-the-context" in faults and home in self.marked:
            is_accepted = False
        if "dead-for-ever" in faults:
            if home in self.marked:
                is_accepted = False
            elif not self.is_alive(home, asserted):
                self.marked.add(home)
        if "rejection-is-remembered-everywhere" in faults:
            formula = self.flat.constraints[index].formula
            if self.rejected.get(formula, home) != home:
                is_accepted = False
            elif not is_accepted:
                self.rejected[formula] = home
        if is_accepted:
            asserted.append(index)
        elif "rejection-kills-the-context" in faults and home != ROOT:
            self.marked.add(home)
        elif "rejection-stays-in-children" in faults and self.children(home) and home != ROOT:
            self.homes[index] = self.children(home)[-1]
            asserted.append(index)
        return is_accepted

    def accepted(self, indexes):
        return self.played([Add(index) for index in indexes])

    def history(self, _):
        return self.played(self.question.history)

    def played(self, steps):
        homes, self.marked, self.rejected = list(self.homes), set(), {}
        asserted, remembered, entries = [], [], []
        for step in steps:
            entry = None
            match step:
                case Add(index):
                    entry = self.add(index, asserted)
                case Retract(index):
                    asserted = [k for k in asserted if k != index]
                case Push():
                    remembered.append(list(asserted))
                case Pop() if "pop-restores-one-path" in self.faults:
                    path, earlier = self.path(self.asked), remembered.pop()
                    asserted = earlier + [
                        k for k in asserted if k not in earlier and self.homes[k] not in path
                    ]
                case Pop():
                    asserted = remembered.pop()
                case _:
                    entry = self.reply(step.asks, asserted)
            entries.append(entry)
        self.homes = homes
        return tuple(entries)


FEATURES = ["rational", "integer", "strict", "unbounded", "disjunction", "logic", "contexts"]

family(
    "contexts",
    Contexts,
    {
        "asks": ["consistent", "solution", "network", "il_sets", "queries", "conflict", "accepted"],
        "features": FEATURES,
    },
    "A tree of contexts, each of whose branches is solved as a flat problem",
    {
        "names-ignore-case": "Contexts whose names differ only in case are one.",
        "names-are-made-identifiers": "Every punctuation mark in a context's name becomes `_`.",
        "names-end-at-32": "Only the first 32 characters of a context's name count.",
        "names-are-numbers": "The contexts `1` and `01` are one.",
        "shares-names-with-points": "A context that is named like a point is taken for the root.",
        "ancestors-by-prefix": "W1 is taken for an ancestor of W12, as in the paper's figures.",
        "updates-reach-two-levels": "A context in use gets no update from three levels above it.",
        "stops-at-an-empty-ancestor": "Nothing is inherited through a context without constraints.",
        "equal-constraints-are-one": "A constraint is dropped if any context already has it.",
        "forbids-everywhere": "An asserted I-L-Set holds in every context that has its labels.",
        "keeps-a-siblings-choice": "The disjunctions of the previous sibling are not taken back.",
        "all-leaves-are-branches": "Below a complete context, every context counts as complete.",
        "splits-two-levels": "A third level of complete contexts is not split.",
        "complete-leaf-is-dead": "A complete child without children has no solution.",
        "skips-empty-children": "A child without constraints is left out of the union.",
        "three-children": "Only three children of a complete context are tried.",
        "first-nested-split-only": "Of several complete siblings, only the first is split.",
        "complete-child-binds-its-parent": "A complete child restricts a parent that is not.",
        "solution-ignores-children": "The solution of a complete context may fit no child.",
        "union-closes-gaps-of-a-point": "The union of (0, 1) and (1, 2) holds 1.",
        "il-sets-common-to-branches": "I-L-Sets of different branches are not combined.",
        "must-in-some-branch": "`must` holds if it does in any one branch.",
        "conflicts-of-branches-are-joined": "The union of the branches' conflicts is not reduced.",
        "accepts-without-asking-children": "An update may leave a complete context no child.",
        "protects-grandchildren": "An update is rejected if it leaves a grandchild no solution.",
        "dead-context-accepts-all": "A context without a solution accepts every update.",
        "rejection-kills-the-context": "After one rejection, a context rejects everything.",
        "rejection-is-remembered-everywhere": "What one context rejected, all others reject.",
        "rejection-stays-in-children": "A rejected update is not undone in the last child.",
    },
)
family(
    "live-contexts",
    Contexts,
    {
        "asks": ["consistent", "network", "history"],
        "features": FEATURES,
        "steps": ["retract", "push"],
    },
    "The same, updated one constraint at a time",
    {
        "dead-for-ever": "A context that once had no solution stays dead after a retraction.",
        "pop-restores-one-path": "A pop restores only the asked context and its ancestors.",
    },
)

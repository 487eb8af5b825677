"""A wrong answer costs once: later questions are also marked from the student's own earlier answers."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from exogen.graph.node import Node, Step
from exogen.graph.solution import Solution
from exogen.metrology.units import Unit
from exogen.policy import Policy
from grader.marking.asked import Asked
from grader.marking.attempts import UnitSlip
from grader.marking.comparing import Comparison
from grader.marking.contexts import Carried, Context, Taken, Way, changes_of, in_effect
from grader.marking.judgement import Judgement

# Up to this many carried answers, a student may have used any subset of them.
_EVERY_SUBSET = 4
# Bounds on the search: the combinations of ways in one subset, and the contexts in all.
_MOST_COMBINATIONS, _MOST_CONTEXTS = 32, 64


@dataclass(frozen=True, eq=False)
class Answered:
    """A numeric answer, as it was understood and as it was judged."""

    item: Asked
    comparison: Comparison
    judgement: Judgement
    is_wild: bool  # far from the key, and nothing explains it


@dataclass(frozen=True)
class Awaited:
    """An earlier answer that cannot be followed: the teacher judges the wrong answers that depend on it."""

    number: str
    nodes: frozenset[Node]
    message: str = "waits"
    is_formula: bool = False


@dataclass
class Trail:
    """What one student has answered so far in one exercise."""

    solution: Solution
    policy: Policy
    answered: list[Answered] = field(default_factory=list)
    carried: list[Carried] = field(default_factory=list)
    unit_slips: list[UnitSlip] = field(default_factory=list)
    awaited: list[Awaited] = field(default_factory=list)
    charged: set[str] = field(default_factory=set)  # the known mistakes that have cost marks
    # The quantities that were to be worked out with a function that is wrong, and the number of its question.
    spoilt: dict[Node, str] = field(default_factory=dict)
    _narrowed: Solution | None = None
    _solutions: dict[frozenset[tuple[Node, Step]], Solution] = field(default_factory=dict)

    @property
    def key(self) -> Solution:
        """The solution, where a value that was drawn by hand no longer has its tolerance once it is written."""
        return self._narrowed or self.solution

    def narrow(self, node: Node, step: Step) -> None:
        self._narrowed, self._solutions = self.key.changed({node: step}), {}

    def contexts(self, nodes: tuple[Node, ...]) -> Iterator[Context]:
        """Every evaluation of the graph that an answer about these nodes is held against, the likeliest first.

        The key comes first, with the other methods that the author accepts. Then comes all that the student
        carries to these nodes, then less of it.
        """
        yield Context(self.key)
        yield from (Context(other, by_other_method=True) for other in self.solution.by_other_methods(nodes))
        seen: set[object] = set()
        for taken in self._combinations(nodes):
            taken, changes = in_effect(taken, nodes)
            if changes and changes not in seen and len(seen) < _MOST_CONTEXTS:
                seen.add(changes)
                yield (own := self._context(taken, changes))
                # What the student wrote goes before what a method would give.
                unwritten = tuple(node for node in nodes if node not in own.solution.changes)
                for other in self.solution.by_other_methods(unwritten):
                    yield Context(other.changed(own.solution.changes), taken, by_other_method=True)

    def likeliest(self, nodes: tuple[Node, ...]) -> Context:
        """With all that the student carries to these nodes, each in its likeliest way that needs no evidence."""
        firsts = ((c, next((way for way in c.ways if not way.is_doubtful), None)) for c in self.carried)
        return self._context(*in_effect(tuple((carried, way) for carried, way in firsts if way), nodes))

    def own_formulas(self, node: Node) -> Context:
        """With the wrong formulas that the student wrote on the way to this node, and none of their numbers."""
        written = tuple((carried, carried.ways[0]) for carried in self.carried if not carried.ways[0].numbers)
        return self._context(*in_effect(written, (node,)))

    def own_models(self, nodes: tuple[Node, ...]) -> list[Context]:
        """Each wrong model of these values that the student wrote, or that their numbers betray.

        They hold no number of this sheet, so their changes apply to any other.
        """
        found = []
        for carried in self.carried:
            for way in carried.ways:
                model = Way(formulas={n: step for n, step in way.formulas.items() if not n.is_uncertainty})
                taken, changes = in_effect(((carried, model),), nodes)
                if changes:
                    found.append(self._context(taken, changes))
        return found

    def carry(self, item: Asked, ways: Sequence[Way], *, departs: bool = True, other_dimension: bool = False) -> None:
        ways = [way for way in ways if way.changes]
        if ways and (self.policy.follow_through or not departs):
            self.carried.append(Carried(item, ways, departs, other_dimension))

    def confirm(self, context: Context) -> None:
        """An answer has followed from these ways, so they are tried first from now on."""
        for carried, way in context.taken:
            if way.needs_evidence or way is not carried.ways[0]:
                way.confirmed = True
                carried.ways.remove(way)
                carried.ways.insert(0, way)

    def is_plausible(self, number: float, expected: float) -> bool:
        factor = self.policy.plausible_factor
        return bool(expected) and 1 / factor <= number / expected <= factor

    @property
    def guesses(self) -> int:
        """How far the answers so far look invented: the count of wild ones, less two for each that has earned."""
        return max(0, sum(-2 if one.judgement.credit else one.is_wild for one in self.answered))

    @property
    def units(self) -> list[Unit]:
        """Those in which the student has given answers that earn."""
        return [one.comparison.attempt.unit for one in self.answered if one.comparison.value.earns]

    def answer_on(self, node: Node) -> Answered | None:
        return next((one for one in reversed(self.answered) if one.comparison.value.node is node), None)

    def waiting(self, item: Asked, judgement: Judgement) -> Judgement | None:
        """A wrong answer that depends on one which the teacher has yet to read may well follow from it."""
        reads = frozenset[Node]().union(*(node.reads for node in judgement.amiss))
        # A formula holds no number, so it can only follow from another formula.
        earlier = (one for one in self.awaited if one.is_formula or item.question.kind != "formula")
        awaited = next((one for one in earlier if not one.nodes.isdisjoint(reads)), None)
        if awaited is None or not self.policy.follow_through:
            return None
        review = Judgement(item.lang, status="review", unexplained=judgement.unexplained)
        return review.tell(awaited.message, "waits", number=awaited.number)

    def doubt(self, item: Asked, judgement: Judgement) -> Judgement | None:
        """Wrong numbers may follow from the student's own function, which the graph cannot tell."""
        number = self.spoilt.get(item.question.nodes[0]) if judgement.amiss and item.question.nodes else None
        if not (number and self.policy.follow_through and {"value", "uncertainty"} & set(judgement.reasons)):
            return None
        doubt = Judgement(item.lang, status="review", unexplained=judgement.unexplained)
        return doubt.tell("may-follow", "own-function", number=number)

    def credit(self, judgement: Judgement, follows: list[str], anyway: float = 0) -> None:
        """Say that the marks come by follow-through, and scale by its setting those not earned `anyway`."""
        if follows and judgement.credit:
            share = self.policy.follow_through
            judgement.credit -= (1 - share) * max(0, judgement.credit - anyway)
            questions = ", ".join(dict.fromkeys(follows))
            judgement.tell("follows" if share == 1 else "follows-partly", "follow-through", questions=questions)

    def _combinations(self, nodes: tuple[Node, ...]) -> Iterator[Taken]:
        reads = frozenset[Node]().union(*(node.reads for node in nodes))
        options = [[(c, way) for way in c.ways if not reads.isdisjoint(way.changes)] for c in self.carried]
        options = [ways for ways in options if ways]
        count = len(options)
        for size in range(count, 0, -1) if count <= _EVERY_SUBSET else (count, count - 1, 2, 1):
            for subset in itertools.combinations(options, size):
                # Ways that a later number hides would only crowd out the others.
                distinct = [_distinct(ways, subset, nodes) for ways in subset]
                yield from itertools.islice(itertools.product(*distinct), _MOST_COMBINATIONS)

    def _context(self, taken: Taken, changes: frozenset[tuple[Node, Step]]) -> Context:
        if changes not in self._solutions:
            live = {node: step for node, step in changes_of(taken).items() if (node, step) in changes}
            self._solutions[changes] = self.key.changed(live) if live else self.key
        return Context(self._solutions[changes], taken)


def _distinct(
    ways: list[tuple[Carried, Way]], subset: Sequence[list[tuple[Carried, Way]]], nodes: tuple[Node, ...]
) -> list[tuple[Carried, Way]]:
    """The ways of one answer that differ in effect, beside the likeliest ways of the other answers."""
    if len(ways) == 1:
        return ways
    found: dict[object, tuple[Carried, Way]] = {}
    for pair in ways:
        taken = tuple(pair if other is ways else other[0] for other in subset)
        found.setdefault(in_effect(taken, nodes)[1], pair)
    return list(found.values())

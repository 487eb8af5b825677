"""A wrong answer costs once: later questions are also marked from the student's own earlier answers."""

import itertools
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from exogen.graph.node import Mistake, Node, Step
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.policy import Policy
from exogen.questions.numeric import Numeric
from exogen.uncertainty.monte_carlo import Simulation
from grader.marking.asked import Asked
from grader.marking.judgement import Judgement

# Up to this many carried answers, a student may have used any subset of them.
_EVERY_SUBSET = 4


@dataclass(frozen=True, eq=False)
class Carried:
    item: Asked
    changes: Mapping[Node, Step]
    # False for an answer that is right, and is carried only because it was rounded more than the key's.
    departs: bool = True
    # The same answer, gone on with in another way.
    otherwise: "Carried | None" = None


@dataclass(frozen=True)
class Context:
    """The graph with some of the student's answers put in: none, for the key itself."""

    solution: Solution
    carried: tuple[Carried, ...] = ()

    @property
    def follows(self) -> list[str]:
        """The numbers of the questions whose wrong answers it rests on."""
        return [carried.item.number for carried in self.carried if carried.departs]


@dataclass
class Trail:
    """What one student has answered so far in one exercise."""

    solution: Solution
    policy: Policy
    carried: list[Carried] = field(default_factory=list)
    judged: dict[Node, Judgement] = field(default_factory=dict)  # by the quantity that was asked
    # The quantities that were to be worked out with a function that is wrong, and the number of its question.
    spoilt: dict[Node, str] = field(default_factory=dict)
    _contexts: dict[tuple[Carried, ...], Context] = field(default_factory=dict)

    def carry(
        self,
        item: Asked,
        changes: Mapping[Node, Step],
        departs: bool = True,
        otherwise: Mapping[Node, Step] | None = None,
    ) -> None:
        """`otherwise` holds what differs if the student went on with the answer in another way."""
        if changes and (self.policy.follow_through or not departs):
            other = Carried(item, {**changes, **otherwise}, departs) if otherwise else None
            self.carried.append(Carried(item, changes, departs, other))

    def is_plausible(self, number: float, expected: float) -> bool:
        factor = self.policy.plausible_factor
        return bool(expected) and 1 / factor <= number / expected <= factor

    def reaching(self, nodes: tuple[Node, ...]) -> tuple[Carried, ...]:
        return tuple(c for c in self.carried if any(not node.reads.isdisjoint(c.changes) for node in nodes))

    def contexts(self, nodes: tuple[Node, ...]) -> Iterator[Context]:
        """The key first, then with all that the student carries to these nodes, then with less of it."""
        yield Context(self.solution)
        reaching = self.reaching(nodes)
        count = len(reaching)
        for size in range(count, 0, -1) if count <= _EVERY_SUBSET else (count, count - 1, 1):
            for subset in itertools.combinations(reaching, size):
                yield self.context(subset)
                # A student has one habit for all their answers.
                if any(carried.otherwise for carried in subset):
                    yield self.context(tuple(carried.otherwise or carried for carried in subset))

    def context(self, carried: tuple[Carried, ...]) -> Context:
        if carried not in self._contexts:
            changes = {node: step for one in carried for node, step in one.changes.items()}
            self._contexts[carried] = Context(self.solution.changed(changes) if changes else self.solution, carried)
        return self._contexts[carried]

    def doubt(self, item: Asked, judgement: Judgement) -> Judgement | None:
        """Wrong numbers may follow from the student's own function, which the graph cannot tell."""
        number = self.spoilt.get(item.question.node) if isinstance(item.question, Numeric) else None
        if not (number and self.policy.follow_through and {"value", "uncertainty"} & set(judgement.reasons)):
            return None
        doubt = Judgement(item.lang, status="review", unexplained=judgement.unexplained)
        return doubt.tell("may-follow", "own-function", number=number)

    def credit(self, judgement: Judgement, follows: list[str], anyway: float = 0) -> None:
        """Say that the marks come by follow-through, and scale by its setting those not earned `anyway`."""
        if follows and judgement.credit:
            share = self.policy.follow_through
            judgement.credit -= (1 - share) * max(0, judgement.credit - anyway)
            judgement.tell(
                "follows" if share == 1 else "follows-partly", "follow-through", questions=", ".join(follows)
            )


def twins(node: Node) -> list[Node]:
    """Uncertainties with the very same formula, as of two readings on one ruler: a student works out only one."""
    if not (node.is_uncertainty and isinstance(node.step, Expression)):
        return []
    alike = (other for other in node.graph.nodes.values() if other.is_uncertainty and other.unit == node.unit)
    return [n for n in alike if n is not node and isinstance(n.step, Expression) and n.step.expr == node.step.expr]


def same_run(mistake: Mistake) -> dict[Node, Step]:
    """One Monte-Carlo run gives several results, and a mistake in its draws spoils the others too."""
    changes: dict[Node, Step] = {}
    for node in mistake.changes:
        if not isinstance(node.step, Simulation) or mistake not in node.mistakes:
            continue
        target = node.step.target
        for other in node.graph.nodes.values():
            # A result computed from this one gets the error through it.
            if not isinstance(other.step, Simulation) or node in other.reads or other in node.reads:
                continue
            about = other.step.target.symbol.typed if mistake.about == target.symbol.typed else mistake.about
            for same in other.mistakes:
                if (same.code, same.about) == (mistake.code, about) and other.step.target.origins & target.origins:
                    changes |= same.changes
    return changes

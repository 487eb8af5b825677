"""The graph with some of a student's own answers put in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from exogen.graph.node import Mistake, Node, Step
from exogen.graph.solution import Solution
from exogen.graph.steps import Fixed, FixedColumn
from grader.marking.asked import Asked


@dataclass(eq=False)
class Way:
    """One way in which a student may have gone on from an answer."""

    numbers: Mapping[Node, Fixed | FixedColumn] = field(default_factory=dict)  # as they wrote them
    formulas: Mapping[Node, Step] = field(default_factory=dict)  # steps that they wrote, or that their numbers betray
    mistake: Mistake | None = None  # the known mistake that those steps come from
    # For a wild number or a guessed step: it counts only if a later answer follows from it too exactly for chance.
    needs_evidence: bool = False
    confirmed: bool = False  # whether a later answer has

    @cached_property
    def changes(self) -> dict[Node, Step]:
        return {**self.formulas, **self.numbers}

    @property
    def is_doubtful(self) -> bool:
        return self.needs_evidence and not self.confirmed


@dataclass(eq=False)
class Carried:
    """An answer that later ones may rest on."""

    item: Asked
    ways: list[Way]  # the likeliest first
    # False for an answer that is right, and is carried only because it was rounded more than the key's.
    departs: bool = True
    # True where it gives another dimension than the one asked, as c/A does for A/c.
    other_dimension: bool = False


Taken = tuple[tuple[Carried, Way], ...]


@dataclass(frozen=True, eq=False)
class Context:
    """One evaluation of the graph that an answer is held against. With nothing taken, it is the key."""

    solution: Solution
    taken: Taken = ()
    by_other_method: bool = False  # one that the author accepts besides the key's

    @property
    def follows(self) -> list[str]:
        """The numbers of the questions whose wrong answers it rests on."""
        return [carried.item.number for carried, _ in self.taken if carried.departs]

    @property
    def doubtful(self) -> list[Way]:
        return [way for _, way in self.taken if way.is_doubtful]

    @property
    def other_dimension(self) -> bool:
        return any(carried.other_dimension for carried, _ in self.taken)


def changes_of(taken: Taken) -> dict[Node, Step]:
    """A later answer overrides an earlier one."""
    return {node: step for _, way in taken for node, step in way.changes.items()}


def in_effect(taken: Taken, nodes: tuple[Node, ...]) -> tuple[Taken, frozenset[tuple[Node, Step]]]:
    """Those that reach the nodes, and their changes that do. A written number hides every step before it."""
    changes, seen, waiting = changes_of(taken), set[Node](), list(nodes)
    drawn: set[Node] = set()
    while waiting:
        node = waiting.pop()
        step = changes.get(node, node.step)
        if node in seen or step is None:
            seen.add(node)
            continue
        seen.add(node)
        for one in (step,) if node in changes else (step, *node.methods):
            waiting += one.reads
            if one.reads != one.inputs:
                # A Monte-Carlo run goes back to the readings, through the written numbers.
                drawn.update(*(read.reads for read in one.reads))
    live = frozenset((node, step) for node, step in changes.items() if node in seen or node in drawn)
    return tuple(pair for pair in taken if not live.isdisjoint(pair[1].changes.items())), live

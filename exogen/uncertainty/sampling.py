"""The graph evaluated on many sets of errors at once: random ones for Monte-Carlo, or one at a time to linearise.

A sample has one row for each set of errors, and one column for each value of its node.
"""

import itertools
import zlib
from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from exogen.graph.node import Evaluation, Node, Source
from exogen.graph.steps import Calculation
from exogen.graph.values import Value
from exogen.metrology.statistics import Array, draw, standard_draws
from exogen.uncertainty import joint

# The part of its uncertainty by which a quantity is moved to find a derivative.
NUDGE = 1e-3
# A sample of more numbers than this, as of a long acquisition, is worked out in batches and is not kept.
_MOST_NUMBERS = 1_000_000
_MOST_PARAMETERS = 10  # of a fit, whose sample is kept for each of them


def uncertain_lineage(*nodes: Node) -> list[Node]:
    """The nodes that vary from one set of errors to the next, each after its inputs."""
    lineages = ([*uncertain_lineage(*node.uncertain_inputs), node] for node in nodes)
    return list(dict.fromkeys(itertools.chain.from_iterable(lineages)))


def widths(*targets: Node) -> tuple[Node, ...]:
    """The uncertainties that set how widely a sample of these nodes spreads."""
    cone = uncertain_lineage(*targets)
    sources = (source.u for node in cone for source in node.sources)
    return (*sources, *(node.known_u for node in cone if node.known_u and node not in targets))


def evaluate_with(
    solution: Evaluation, node: Node, pinned: Mapping[Node, Array], count: int, *, linear: bool = False
) -> Array:
    """A sample of `node` in which nothing varies but the pinned quantities."""

    def follows(parent: Node) -> bool:
        return bool(parent.uncertain_inputs) and not pinned.keys().isdisjoint(parent.lineage)

    inputs = {
        parent: pinned[parent] if parent in pinned else evaluate_with(solution, parent, pinned, count, linear=linear)
        for parent in _calculation(solution, node).inputs
        if parent in pinned or follows(parent)
    }
    return _apply(solution, node, inputs, count, linear)


def _calculation(solution: Evaluation, node: Node) -> Calculation:
    """A number that a student wrote has no formula: it moves as the model's does."""
    changed = solution.step(node)
    step = changed if isinstance(changed, Calculation) else node.step
    assert isinstance(step, Calculation)
    return step


def _apply(solution: Evaluation, node: Node, samples: Mapping[Node, Array], count: int, linear: bool) -> Array:
    step = _calculation(solution, node)
    if not samples:
        return np.broadcast_to(solution.array(node), (count, np.size(solution.value(node))))
    inputs = [samples[parent] if parent in samples else solution.value(parent) for parent in step.inputs]
    sample = step.over_draws(solution, inputs, count, linear=linear)
    return sample if step is solution.step(node) else sample + (solution.value(node) - step.value(solution))


class Sampler(ABC):
    """`factors` holds the sources that a mistake takes too wide, or leaves out."""

    linear: bool
    total: int  # of sets of errors
    batch: range  # those that are being worked out

    def __init__(self, solution: Evaluation, targets: Sequence[Node], factors: Mapping[Source, float]) -> None:
        self.solution, self.targets, self.factors = solution, targets, factors
        self.cone = uncertain_lineage(*targets)
        self.joint = joint.correlated_sources(self.cone)
        self.unpaired: Node | None = None
        self._samples: dict[Hashable, Array] = {}

    @abstractmethod
    def _unit_errors(self, node: Node, source: Source) -> Array:
        """Errors of one source, independent of all others, in units of its uncertainty."""

    @property
    def count(self) -> int:
        return len(self.batch)

    def sample(self, node: Node) -> Array:
        """Of a single quantity, over all the sets of errors."""
        size = max(2, _MOST_NUMBERS // max(np.size(self.solution.value(one)) for one in self.cone or [node]))
        batches = []
        for start in range(0, self.total, size):
            self.batch, kept = range(start, min(start + size, self.total)), set(self._samples)
            batches.append(self._sample(node)[:, 0])
            for key in self._samples.keys() - kept if size < self.total else ():
                if self._samples[key].shape[-1] > _MOST_PARAMETERS:
                    del self._samples[key]
        return np.concatenate(batches)

    def _sample(self, node: Node) -> Array:
        own = [source for before in uncertain_lineage(node) for source in before.sources]
        key = (
            node,
            self.total,
            self.batch,
            tuple((source, self.factors[source]) for source in own if source in self.factors),
            self.unpaired if self.unpaired in node.lineage else None,
            tuple(self.joint),
        )
        if key not in self._samples:
            sample = self._from_inputs(node)
            for source in node.sources:
                sample = sample + self._errors(node, source) * (self._width(source))
            self._samples[key] = np.roll(sample, 1, axis=0) if node is self.unpaired else sample
        return self._as_the_student_has_it(node, self._samples[key])

    def _width(self, source: Source) -> Value:
        return self.solution.value(source.u) * self.factors.get(source, 1)

    def _from_inputs(self, node: Node) -> Array:
        if not node.uncertain_inputs:
            return self.solution.array(node)
        if not node.propagates:
            shared = {parent: self._sample(parent) for parent in node.uncertain_inputs}
            return evaluate_with(self.solution, node, shared, self.count, linear=self.linear)
        inputs = {p: self._sample(p) for p in _calculation(self.solution, node).inputs if p.is_uncertain}
        return _apply(self.solution, node, inputs, self.count, self.linear)

    def _errors(self, node: Node, source: Source) -> Array:
        if source not in self.joint:
            return self._unit_errors(node, source)
        independent = np.hstack([self._unit_errors(owner, one) for one, owner in self.joint.items()])
        mixing = joint.mixing_matrix(self.solution, list(self.joint.values()))
        return independent @ mixing[:, [list(self.joint).index(source)]]

    def _as_the_student_has_it(self, node: Node, sample: Array) -> Array:
        """The student's own uncertainty for an earlier step sets the width of its errors."""
        solution, u = self.solution, node.known_u
        if u is None or node in self.targets or u not in solution.changes or any(u is s.u for s in node.sources):
            return sample
        centre = solution.array(node)
        return centre + (sample - centre) * (solution.array(u) / solution.root.array(u))


class RandomErrors(Sampler):
    """GUM Supplement 1, clause 7: each source is drawn from its own law."""

    linear = False

    def __init__(
        self, solution: Evaluation, target: Node, count: int, factors: Mapping[Source, float], unpaired: Node | None
    ) -> None:
        super().__init__(solution, [target], factors)
        self.total, self.unpaired = count, unpaired
        self._samples = solution.samples  # one run serves all the results that come from it

    def _unit_errors(self, node: Node, source: Source) -> Array:
        stream = zlib.crc32(f"{node.name} {source.u.name}".encode())
        width = np.size(self.solution.value(node))
        if self.total * width > _MOST_NUMBERS:
            return draw(source.law, np.random.default_rng([stream, self.batch.start]), (self.count, width))
        return standard_draws(source.law, stream, self.total, width)[self.batch.start : self.batch.stop]


class SingleErrors(Sampler):
    """Each error alone, a little above zero and then as far below: the first-order terms of GUM 5.1.4."""

    linear = True

    def __init__(self, solution: Evaluation, targets: Sequence[Node], factors: Mapping[Source, float]) -> None:
        super().__init__(solution, targets, factors)
        self._first_row: dict[Source, int] = {}
        self._errors_count = 0
        for node in self.cone:
            for source in node.sources:
                self._first_row[source] = self._errors_count
                self._errors_count += np.size(solution.value(node))
        self.total = 2 * self._errors_count

    def _unit_errors(self, node: Node, source: Source) -> Array:
        width, first = np.size(self.solution.value(node)), self.batch.start - self._first_row[source]
        return NUDGE * (np.eye(self.count, width, first) - np.eye(self.count, width, first - self._errors_count))

    def terms(self, node: Node) -> Array:
        """What each independent error brings to a single quantity, with its sign."""
        # The time goes as the square of the rows.
        key = ("terms", node, tuple(self.targets), tuple(self.factors.items()))
        if key not in self.solution.samples:
            above, below = np.split(self.sample(node), 2)
            self.solution.samples[key] = (above - below) / (2 * NUDGE)
        return self.solution.samples[key]

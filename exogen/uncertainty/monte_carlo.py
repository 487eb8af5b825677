"""Uncertainty by simulation: every source is drawn, and the graph is evaluated inside each draw."""

import math
import zlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from exogen.graph.node import Evaluation, Node, Role, Source, Step
from exogen.graph.steps import Calculation, Scaled
from exogen.graph.values import Span, Value
from exogen.metrology.statistics import Array, standard_draws
from exogen.uncertainty.combining import add_standard_uncertainty

DEFAULT_DRAWS = 1000  # asked of the student
STANDARD_ERRORS = 4  # by which an accepted range is widened
# Our own run draws about this many numbers for each source, within the two bounds.
_NUMBERS, _FEWEST, _MOST = 200_000, 1000, 20_000
_ROUGH_DIVISOR = 5


@dataclass(eq=False)
class Simulation(Step):
    """The standard deviation of `target` over the draws."""

    target: Node
    draws: int  # how many the statement asks for
    factors: Mapping[Source, float] = field(default_factory=dict)  # sources drawn too wide, or not at all
    unpaired: Node | None = None  # a node whose draws are shuffled, which loses its correlations
    count: int | None = None  # of our own draws, when the caller sets it
    note = "monte-carlo"

    def __post_init__(self) -> None:
        self.inputs = (self.target,)

    @cached_property
    def cone(self) -> list[Node]:
        return uncertain_lineage(self.target)

    @property
    def reads(self) -> tuple[Node, ...]:
        sources = (source.u for node in self.cone for source in node.sources)
        return (self.target, *sources, *(node.known_u for node in self.cone[:-1] if node.known_u))

    def sample(self, solution: Evaluation) -> Array:
        width = max(np.size(solution.value(node)) for node in self.cone)
        count = self.count or min(max(_NUMBERS // width, _FEWEST), _MOST)
        if solution.rough or self.factors:
            count //= _ROUGH_DIVISOR
        return self._sample(solution, self.target, count)[:, 0]

    def value(self, solution: Evaluation) -> Value:
        return np.float64(self.sample(solution).std(ddof=1))

    def span(self, solution: Evaluation) -> Span:
        sample = self.sample(solution)
        squares = np.square(sample - sample.mean())
        kurtosis = np.mean(np.square(squares)) / np.square(squares.mean())
        error = STANDARD_ERRORS * np.sqrt((kurtosis - 1) / 4 * (1 / self.draws + 1 / sample.size))
        # An uncertainty that was asked for may go into the run as it was rounded.
        ratios = [1.0]
        for node in self.cone[:-1]:
            if node.sources and node.known_u and node.known_u.asked:
                ratios += [end / solution.number(node.known_u) for end in solution.used(node.known_u).ends]
        value = sample.std(ddof=1)
        return Span(value * max(1 - error, 0.5) * min(ratios), value * min(1 + error, 2) * max(ratios))

    def note_values(self, solution: Evaluation) -> dict[str, object]:
        return {"draws": self.sample(solution).size}

    def _sample(self, solution: Evaluation, node: Node, count: int) -> Array:
        """One row for each draw."""
        if not node.is_uncertain:
            return solution.array(node)
        own = [
            (source, self.factors[source])
            for n in uncertain_lineage(node)
            for source in n.sources
            if source in self.factors
        ]
        unpaired = self.unpaired if self.unpaired in node.lineage else None
        key = (node, count, tuple(own), unpaired)
        if key not in solution.samples:
            sample = self._through(solution, node, count)
            for source in node.sources:
                stream = zlib.crc32(f"{node.name} {source.u.name}".encode())
                noise = standard_draws(source.law, stream, count, np.size(solution.value(node)))
                sample = sample + noise * (solution.value(source.u) * self.factors.get(source, 1))
            solution.samples[key] = np.roll(sample, 1, axis=0) if node is unpaired else sample
        sample, u = solution.samples[key], node.known_u
        if (
            u
            and node is not self.target
            and u in solution.changes
            and all(u is not source.u for source in node.sources)
        ):
            # The student's own uncertainty for this step sets the width of its draws.
            centre = solution.value(node)
            return centre + (sample - centre) * (solution.value(u) / solution.root.value(u))
        return sample

    def _through(self, solution: Evaluation, node: Node, count: int) -> Array:
        if not node.propagates or not any(parent.is_uncertain for parent in node.inputs):
            return solution.array(node)
        changed = solution.step(node)
        step = changed if isinstance(changed, Calculation) else node.step
        assert isinstance(step, Calculation)
        inputs = [self._sample(solution, p, count) if p.is_uncertain else solution.value(p) for p in step.inputs]
        if step.many:
            sample = np.reshape(step.many(*inputs), (count, -1))
        else:
            columns = [
                [x] * count if np.ndim(x) < 2 else x if parent.is_series else np.ravel(x)
                for parent, x in zip(step.inputs, inputs, strict=True)
            ]
            sample = np.reshape([step.function(*row) for row in zip(*columns, strict=True)], (count, -1))
        sample = np.abs(sample) if step.absolute else sample
        return sample if step is changed else sample + (solution.value(node) - step.value(solution))


@dataclass(eq=False)
class SimulatedMean(Step):
    """The mean of the draws, which a student may give in place of the plain estimate."""

    run: Simulation
    inputs = ()

    @property
    def reads(self) -> tuple[Node, ...]:
        return self.run.reads

    def value(self, solution: Evaluation) -> Value:
        return np.float64(self.run.sample(solution).mean())

    def span(self, solution: Evaluation) -> Span:
        sample = self.run.sample(solution)
        error = STANDARD_ERRORS * sample.std() * math.sqrt(1 / self.run.draws + 1 / sample.size)
        return Span(sample.mean() - error, sample.mean() + error)


def uncertain_lineage(node: Node) -> list[Node]:
    """The nodes that vary from one draw to the next, this one last."""
    parents = [parent for parent in node.inputs if parent.is_uncertain] if node.propagates else []
    return [*dict.fromkeys(found for parent in parents for found in uncertain_lineage(parent)), node]


def uncertainty(node: Node) -> Node:
    cone = uncertain_lineage(node)
    run = Simulation(node, next((n.draws for n in reversed(cone) if n.draws), DEFAULT_DRAWS))
    u = add_standard_uncertainty(node, run)
    if not node.graph.closed:
        node.methods.append(SimulatedMean(run))
    _add_mistakes(u, run)
    return u


def _add_mistakes(u: Node, run: Simulation) -> None:
    measured = [node for node in run.cone if node.sources]
    sources = [source for node in measured for source in node.sources]

    def widened(code: str, chosen: list[Source], factor: float, about: Node | None = None) -> None:
        if len(chosen) == len(sources):
            u.can_be_mistaken(code, Scaled(run, factor), about)
        elif chosen:
            u.can_be_mistaken(code, Simulation(run.target, run.draws, dict.fromkeys(chosen, factor)), about)

    half_widths = [source for source in sources if source.kind == "half-width"]
    widened("forgot-sqrt-3", half_widths, math.sqrt(3))
    widened("full-width", half_widths, 2)
    widened("u-as-half-width", [s for s in sources if s.kind == "stated" and s.law == "uniform"], 1 / math.sqrt(3))
    u.can_be_mistaken("divided-by-sqrt-draws", Scaled(run, 1 / math.sqrt(run.draws)))
    if len(measured) > 1:
        for node in measured:
            widened("source-left-out", node.sources, 0, node)
    fitted = [node for node in run.cone if node.role in (Role.SLOPE, Role.INTERCEPT)]
    if len(fitted) == 2 and fitted[0].subject == fitted[1].subject and fitted[0].role is not fitted[1].role:
        u.can_be_mistaken("independent-fit", Simulation(run.target, run.draws, unpaired=fitted[1]))

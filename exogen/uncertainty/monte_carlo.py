"""Uncertainty by simulation: every source is drawn, and the graph is evaluated inside each draw."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from exogen.graph.node import Evaluation, Node, Role, Source, Step
from exogen.graph.steps import Scaled
from exogen.graph.values import Span, Value
from exogen.metrology.statistics import Array
from exogen.uncertainty.combining import add_standard_uncertainty
from exogen.uncertainty.laws import Curve
from exogen.uncertainty.sampling import RandomErrors, uncertain_lineage, widths

DEFAULT_DRAWS = 1000  # asked of the student
STANDARD_ERRORS = 4  # by which an accepted range is widened
# Our own run draws about this many numbers for each source, within the two bounds.
_NUMBERS, _FEWEST, _MOST = 200_000, 1000, 20_000
_MOST_IN_PYTHON = 3000  # through a function that is called once for each draw, or a curve that is fitted to each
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

    @cached_property
    def is_slow(self) -> bool:
        return any(node.role is Role.COMPUTED or isinstance(node.step, Curve) for node in self.cone)

    @property
    def reads(self) -> tuple[Node, ...]:
        return (self.target, *widths(self.target))

    def sample(self, solution: Evaluation) -> Array:
        width = max(np.size(solution.value(node)) for node in self.cone)
        count = self.count or min(max(_NUMBERS // width, _FEWEST), _MOST_IN_PYTHON if self.is_slow else _MOST)
        if solution.rough or self.factors:
            count //= _ROUGH_DIVISOR
        # A mistake that leaves these draws as they are shares them with the others.
        shared = solution.holder(self.target, *widths(self.target))
        return RandomErrors(shared, self.target, count, self.factors, self.unpaired).sample(self.target)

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


def uncertainty(node: Node) -> Node:
    cone = uncertain_lineage(node)
    run = Simulation(node, next((n.draws for n in reversed(cone) if n.draws), DEFAULT_DRAWS))
    u = add_standard_uncertainty(node, run)
    if not node.graph.closed:
        node.methods.append(SimulatedMean(run))
    _add_mistakes(u, run)
    return u


def accept(node: Node, u: Node) -> None:
    """A run is as good as the first-order formula that gives `u`."""
    run = Simulation(node, DEFAULT_DRAWS)
    u.methods.append(run)
    node.methods.append(SimulatedMean(run))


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
    fitted = [node for node in run.cone if node.inputs and node.inputs[0].role is Role.FIT]
    if len(fitted) == 2 and fitted[0].inputs == fitted[1].inputs:
        u.can_be_mistaken("independent-fit", Simulation(run.target, run.draws, unpaired=fitted[1]))

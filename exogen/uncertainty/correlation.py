"""Quantities whose errors go together: which do, and by how much (GUM 5.2)."""

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from exogen.graph import roundings
from exogen.graph.errors import ModelError
from exogen.graph.node import Evaluation, Node, Role, Source, Step
from exogen.graph.symbols import Symbol
from exogen.graph.values import Math, Span, Value
from exogen.metrology.units import ONE
from exogen.uncertainty import joint, rows
from exogen.uncertainty.sampling import NUDGE, SingleErrors, evaluate_with, widths

# A node that has errors of its own, and the one row of it that matters, if only one does.
_Origin = tuple[Node, int | None]


def are_linked(a: Node, b: Node) -> bool:
    """Whether some error reaches both."""
    return any(_are_linked(p, q) for p, q in itertools.product(_origins(a), _origins(b)))


def _origins(node: Node) -> set[_Origin]:
    found = {origin for parent in node.uncertain_inputs for origin in _origins(parent)}
    estimator = node.estimator
    if estimator and estimator.row is not None and _keeps_its_rows(estimator.series):
        own = rows.columns(estimator.series)
        through_shared = {origin for parent in estimator.shared for origin in _origins(parent)}
        found = {(origin, estimator.row if origin in own else row) for origin, row in found} | through_shared
    return found | {(node, None)} if node.has_own_errors else found


def _keeps_its_rows(series: Node) -> bool:
    return rows.is_row_by_row(series) and all(column.role is not Role.SELECTION for column in rows.columns(series))


def _are_linked(first: _Origin, second: _Origin) -> bool:
    (a, row_a), (b, row_b) = first, second
    if a is b:
        return row_a is None or row_b is None or row_a == row_b
    return joint.share_scatter(a, b) or _counted_both_ways(first, second) or _counted_both_ways(second, first)


def _counted_both_ways(scattered: _Origin, stated: _Origin) -> bool:
    """The same rows' errors, taken from their scatter here and from their stated uncertainty there."""
    estimator, (series, row) = scattered[0].estimator, stated
    if not (estimator and estimator.scatter and series in rows.columns(estimator.series)):
        return False
    return row is None or estimator.row in (None, row)


def check_knowable(node: Node, inputs: Sequence[Node]) -> None:
    """Refuse `node` if two of its inputs are correlated by an amount that the model does not tell."""
    for a, b in itertools.combinations(inputs, 2):
        for key in _unknowable(a, b):
            node.graph.refuse(ModelError.of(key, line=node.line, name=node.name, first=a.name, second=b.name))


def _unknowable(a: Node, b: Node) -> Iterator[str]:
    for first, second in itertools.product(_origins(a), _origins(b)):
        if _counted_both_ways(first, second) or _counted_both_ways(second, first):
            yield "counted-both-ways"
        elif joint.share_scatter(first[0], second[0]):
            series = {origin.estimator.series for origin, _ in (first, second) if origin.estimator}
            if len(series) > 1 and not all(map(rows.is_row_by_row, series)):
                yield "rows-mixed"


def coefficient(a: Node, b: Node) -> Node:
    """r(a, b). The uncertainties of both must have been made."""
    a, b = sorted((a, b), key=lambda node: str(node.sympy))
    graph, name = a.graph, f"r({a.name}, {b.name})"
    if known := graph.find(name):
        return known
    symbol = Symbol(f"r({a.symbol.typed},{b.symbol.typed})", f"r({a.symbol.latex}, {b.symbol.latex})", "r")
    node = Node(graph, name, symbol, ONE, Role.CORRELATION, _Coefficient(a, b), subject=(a, b))
    roundings.allow_digits(node, 3)
    return node


class _Coefficient(Step):
    def __init__(self, a: Node, b: Node) -> None:
        self.inputs = (a, b)
        only_scatter = not (a.uncertain_inputs or b.uncertain_inputs)
        self._series = (a.sample, b.sample) if a.sample and b.sample and only_scatter else None
        one_fit = a.inputs == b.inputs and a.inputs[0].role is Role.FIT
        self.note = "correlation-paired" if self._series else "correlation-fit" if one_fit else "correlation"

    @property
    def reads(self) -> tuple[Node, ...]:
        return (*self.inputs, *widths(*self.inputs))

    def value(self, solution: Evaluation) -> Value:
        errors = SingleErrors(solution, self.inputs, {})
        a, b = map(errors.terms, self.inputs)
        return np.float64(np.clip(a @ b / (np.linalg.norm(a) * np.linalg.norm(b)), -1, 1))

    def span(self, solution: Evaluation) -> Span:
        return Span.exactly(self.value(solution))

    def working(self, solution: Evaluation) -> list[Math]:
        if self._series is None or len({solution.array(series).size for series in self._series}) > 1:
            return []
        gaps = "".join(rf"\left({x.symbol.latex} - {x.symbol.barred().latex}\right)" for x in self._series)
        deviations = r"\,".join(x.symbol.inside("s").latex for x in self._series)
        return [Math(rf"\frac{{\sum {gaps}}}{{(n - 1)\,{deviations}}}")]


@dataclass(eq=False)
class Sensitivity(Step):
    """How a statistic of a series moves with one of the quantities that all its rows share (GUM 5.1.3)."""

    target: Node
    moved: Node
    uncertainty: Node  # of the quantity that is moved
    note = "sensitivity"

    def __post_init__(self) -> None:
        self.inputs = (self.target, self.moved)

    def value(self, solution: Evaluation) -> Value:
        assert self.target.estimator is not None
        nudge = NUDGE * solution.root.number(self.uncertainty)
        pinned = {node: np.full((2, 1), solution.number(node), float) for node in self.target.estimator.shared}
        pinned[self.moved] += [[nudge], [-nudge]]
        above, below = evaluate_with(solution, self.target, pinned, 2, linear=True)[:, 0]
        return np.float64((above - below) / (2 * nudge))

    def span(self, solution: Evaluation) -> Span:
        return Span.exactly(self.value(solution))


@dataclass(eq=False)
class Linearised(Step):
    """A first-order uncertainty that no short formula gives, summed from the term of each independent error."""

    target: Node
    factors: Mapping[Source, float] = field(default_factory=dict)
    note = "linearised"

    def __post_init__(self) -> None:
        self.inputs = (self.target,)

    @property
    def reads(self) -> tuple[Node, ...]:
        return (self.target, *widths(self.target))

    def value(self, solution: Evaluation) -> Value:
        return np.float64(np.linalg.norm(SingleErrors(solution, self.inputs, self.factors).terms(self.target)))

    def span(self, solution: Evaluation) -> Span:
        # Each uncertainty that goes in may have been rounded first.
        ratios = [1.0]
        for u in widths(self.target):
            if not u.is_series and solution.number(u):
                ratios += [end / solution.number(u) for end in solution.used(u).ends]
        value = self.value(solution)
        return Span(value * min(ratios), value * max(ratios))

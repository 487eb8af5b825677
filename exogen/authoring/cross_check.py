"""A second opinion on each uncertainty of a key: the experiment is simulated again and again, in plain Python.

Nothing here derives, correlates or propagates. Errors are added to the readings, each step's own function is called
on them, and the results scatter by what the key should give.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from exogen.authoring.part import Part
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.graph.steps import Calculation
from exogen.graph.values import Value
from exogen.metrology import statistics
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.statistics import Array
from exogen.metrology.writing import Written
from exogen.notices import Notice
from exogen.uncertainty import rows
from exogen.uncertainty.laws import Adjustment
from exogen.uncertainty.monte_carlo import Simulation

_REPETITIONS = 400
# Two figures agree within this many standard errors of the simulation, and this fraction more.
_STANDARD_ERRORS, _SLACK = 4, 0.05
# With errors this much smaller than the real ones, any smooth model is linear.
_SMALL = 1e-3
_TOO_LITTLE_SCATTER = 0.6  # as a part of what is stated


@dataclass(frozen=True)
class Disagreement:
    notice: Notice
    is_fault: bool  # otherwise the key is right for what the model says, and the author should have a look


def cross_check(part: Part) -> Iterator[Disagreement]:
    solution = part.solution
    asked = part.model.asked_steps
    for node in asked:
        if node.role is Role.Z_SCORE and solution.number(node):
            yield from _compare_gap(node, solution)
        elif node.known_u in asked and node.known_u and node.step and not node.is_series:
            yield from _compare_result(node, node.known_u, solution)


def _compare_result(node: Node, u: Node, solution: Solution) -> Iterator[Disagreement]:
    yield from _compare(
        node, (node,), lambda value: value, solution.number(u), solution, isinstance(u.step, Simulation)
    )
    if node.sample and node.estimator and node.estimator.scatter and rows.is_sweep(node.sample):
        yield Disagreement(Notice("check.mean-of-a-sweep", line=node.line, name=node.sample.name), False)
    if node.role in (Role.MEAN, Role.ROW) and node.estimator and node.estimator.scatter:
        series = node.estimator.series
        if _scatter_hides_a_source(series, solution):
            yield Disagreement(Notice("check.stated-unused", line=node.line, name=series.name), False)


def _scatter_hides_a_source(series: Node, solution: Solution) -> bool:
    """s holds the errors of the rows only if they change from one row to the next, as a tolerance may not."""
    stating = [column for column in rows.columns(series) if column.sources]
    drawn_from_them = (c.leaf and c.leaf.experiment and not c.leaf.experiment.scatter for c in stating)
    if all(drawn_from_them):
        return False
    experiment = _Experiment(solution, (series,), 1, shared_errors=False)
    stated = np.array([experiment.repeat()[0] for _ in range(_REPETITIONS // 4)]).std(axis=0)
    return bool(solution.array(series).std(ddof=1) < _TOO_LITTLE_SCATTER * np.sqrt(np.mean(np.square(stated))))


def _compare_gap(z: Node, solution: Solution) -> Iterator[Disagreement]:
    a, b = z.subject

    def gap(first: Value, second: Value) -> Value:
        found: Value = first - b.unit.convert(second, a.unit)
        return found

    key = abs(float(gap(solution.value(a), solution.value(b)))) / solution.number(z)
    yield from _compare(z, (a, b), gap, key, solution, False)


def _compare(
    node: Node, targets: tuple[Node, ...], result: Callable[..., Value], key: float, solution: Solution, by_run: bool
) -> Iterator[Disagreement]:
    def simulated(size: float) -> Array:
        experiment = _Experiment(solution, targets, size)
        with np.errstate(all="ignore"):
            found = np.array([result(*experiment.repeat()) for _ in range(_REPETITIONS)], float)
        return np.asarray(found[np.isfinite(found)] / size)

    real = simulated(1)
    if _agrees(key, real):
        return
    unit = targets[0].unit.difference
    shown = {
        name: Written(round_digits(to_decimal(float(np.nan_to_num(figure))), 2), None, unit)
        for name, figure in (("key", key), ("simulated", real.std(ddof=1) if real.size > 1 else 0))
    }
    name = Notice("check.gap-of", name=node.name) if node.role is Role.Z_SCORE else node.name
    linear = not by_run and _agrees(key, simulated(_SMALL))
    notice = Notice("check.not-linear" if linear else "check.disagrees", line=node.line, name=name, **shown)
    yield Disagreement(notice, not linear)


def _agrees(key: float, sample: Array) -> bool:
    if sample.size < 2 or not sample.std():
        return not key
    squares = np.square((sample - sample.mean()) / sample.std())
    error = np.sqrt(np.var(squares) / 4 / sample.size)  # relative, of a standard deviation
    return bool(abs(np.log(key / sample.std(ddof=1))) <= _STANDARD_ERRORS * error + _SLACK)


class _Experiment:
    """The sheet's readings with new errors, `size` times the real ones, and what a student would make of them."""

    def __init__(self, solution: Solution, targets: tuple[Node, ...], size: float, shared_errors: bool = True) -> None:
        self._shared_errors = shared_errors
        self.solution, self.targets, self.size = solution, targets, size
        self.rng = np.random.default_rng(0)
        lineage = dict.fromkeys(step for target in targets for step in self._followed(target))
        scattered = [node for node in lineage if node.estimator and node.estimator.scatter]
        # Where the key goes by the scatter of some rows, that scatter stands for all their errors.
        self._summarised = {column for node in scattered for series in node.subject for column in rows.columns(series)}
        self._scattered = {node.inputs[0] if node.inputs[0].role is Role.FIT else node for node in scattered}
        # So does an uncertainty that the author states further on.
        self._restated = {
            step for node in lineage if node.step and node.sources and not node.estimator for step in node.lineage
        }
        self._tables = {node: self._table(node, scattered) for node in self._scattered}
        self._values: dict[Node, Value] = {}
        self._mixings: dict[Node, Array] = {}

    def repeat(self) -> list[Value]:
        self._values, self._mixings = {}, {}
        return [self._value(target) for target in self.targets]

    def _followed(self, node: Node) -> list[Node]:
        parents = () if self._is_taken_as_exact(node) else node.inputs
        return [*dict.fromkeys(step for parent in parents for step in self._followed(parent)), node]

    def _is_taken_as_exact(self, node: Node) -> bool:
        """A deviation, a weight, a rank or a nominal value: no course gives those an uncertainty."""
        if node.leaf:
            return False
        if node.role in (Role.EXTREME, Role.SUM):
            return not node.is_uncertain
        return not (isinstance(node.step, Calculation) and (node.propagates or node.estimator))

    def _value(self, node: Node) -> Value:
        if node not in self._values:
            if self._is_taken_as_exact(node) or not (node.is_series or self._shared_errors):
                self._values[node] = self.solution.value(node)
            else:
                value = self._calculated(node) if node.step else self.solution.value(node)
                error = self._own_error(node)
                self._values[node] = value + self.size * error if np.any(error) else value
        return self._values[node]

    def _calculated(self, node: Node) -> Value:
        step = node.step
        assert isinstance(step, Calculation)
        if self._is_one_more_reading(node):
            centre = np.mean(self._value(node.subject[0]))
            return np.float64(centre + self.size * self.rng.normal(0, self.solution.number(node.sources[0].u)))
        inputs = [self._value(parent) for parent in step.inputs]
        if node in self._scattered:
            rank = 1 if isinstance(step, Adjustment) else 0
            inputs[rank] = inputs[rank] + self.size * self._scatter(node, step.inputs[rank])
        value = step.function(*inputs)
        return np.abs(value) if step.absolute else value

    def _is_one_more_reading(self, node: Node) -> bool:
        """A mean whose uncertainty the model sets apart from its series' own, as `typical` and `x_at` do."""
        return node in self._scattered and node.role in (Role.COPY, Role.DERIVED)

    def _own_error(self, node: Node) -> Value:
        if node in self._summarised or node.estimator:
            return 0
        shape, leaf = np.shape(self.solution.value(node)), node.leaf
        if not node.sources and leaf and leaf.experiment and leaf.experiment.scatter and node not in self._restated:
            scatter = leaf.experiment.scatter(np.random.default_rng(0), self.solution)
            return self.rng.normal(0, np.abs(scatter), shape)
        return sum(self.solution.value(s.u) * statistics.draw(s.law, self.rng, shape) for s in node.sources)

    def _table(self, node: Node, scattered: list[Node]) -> Node:
        """One series stands for all those that scatter together."""
        others = (other.estimator.series for other in scattered if other.estimator)
        return next(series for series in others if rows.share_readings(series, _rows_of(node)))

    def _scatter(self, node: Node, series: Node) -> Array:
        """New errors for the rows, made of the sheet's own deviations: series of one table keep their covariance."""
        values, step = self.solution.array(series), node.step
        if isinstance(step, Adjustment):
            x, _, constants, weights = step.points(self.solution)
            root, fitted = np.sqrt(weights), len(step.law.parameters)
            deviations = (values - step.law.curve(x, self.solution.array(node), constants)) * root
        else:
            root, fitted, deviations = np.ones(values.size), 1, values - values.mean()
        table, labels = self._tables[node], rows.labels(series, self.solution)
        everywhere = {label: rank for rank, label in enumerate(self._all_labels(table))}
        own = [everywhere[label] for label in labels]
        if table not in self._mixings:
            self._mixings[table] = self.rng.standard_normal((len(everywhere), len(everywhere)))
        mixing = self._mixings[table][np.ix_(own, own)]
        return np.asarray(mixing @ deviations / np.sqrt(values.size - fitted) / root)

    def _all_labels(self, table: Node) -> list[int | str]:
        members = (node for node, first in self._tables.items() if first is table)
        return list(dict.fromkeys(label for node in members for label in rows.labels(_rows_of(node), self.solution)))


def _rows_of(statistic: Node) -> Node:
    return statistic.inputs[1] if statistic.role is Role.FIT else statistic.subject[0]

"""What a model expects of each own reading: how many values, and of what size. It is the same for a whole class."""

import itertools
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import any_part
from exogen.authoring.model import Model
from exogen.authoring.own_origins import drawn_from
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.metrology.rounding import round_digits, to_decimal
from exogen.metrology.units import Unit
from exogen.uncertainty.laws import Adjustment

_DRAWS = 12
# How far a real value may lie outside the simulated ones: less than the 10 of a lost prefix or of ten periods.
_FACTOR, _FACTOR_OF_ESTIMATES, _DEGREES = 3, 10, 30


@dataclass(frozen=True)
class Expected:
    node: Node
    low: float  # in the node's unit, with one figure, so that a notebook gives nothing away
    high: float
    is_sweep: bool  # the range holds for its largest value only
    step: float  # the model's resolution, or 0
    count: int  # the one to advise; 0 for a file
    fewest: int
    rows: tuple[Node, ...]  # the other series that go row by row with it
    is_estimate: bool  # of an uncertainty or a half-width

    @property
    def unit(self) -> Unit:
        """An estimate of 0.5 °C is 0.5 K."""
        return self.node.unit.difference if self.is_estimate else self.node.unit

    @property
    def has_fixed_count(self) -> bool:
        return any(not other.own for other in self.rows)

    def range_in(self, unit: Unit) -> tuple[float, float, bool]:
        """The least and the greatest value in that unit, and whether readings have decimals in it."""
        unit = unit.difference if self.is_estimate else unit
        low, high = (float(f"{self.unit.convert(end, unit):.6g}") for end in (self.low, self.high))
        return low, high, self.step * self.unit.scale / unit.scale < 0.999


@lru_cache(maxsize=64)
def usual_draws(exercise: Exercise, model: Model) -> list[Solution]:
    """A few simulated experiments, which tell what real readings should be like."""
    return [any_part(exercise, model, f"size {rank}").solution for rank in range(_DRAWS)]


@lru_cache(maxsize=64)
def expected_readings(exercise: Exercise, model: Model) -> dict[Node, Expected]:
    draws = usual_draws(exercise, model)
    tables = _tables(model, draws[0])
    stated = (figure for node in model.graph.nodes.values() for figure in node.stated.values())
    estimates = {only for figure in stated if (only := _copy_of(figure))}
    found = {}
    for node in model.own_readings:
        assert node.own and node.leaf
        values = [np.atleast_1d(draw.array(node)) for draw in draws]
        is_sweep = node.is_series and not (node.leaf.repeated or node.own.plausible or node.unit.offset)
        low, high = node.own.plausible or _range(node, values, is_sweep, node in estimates)
        count = 0 if node.own.from_file else max(each.size for each in values)
        mates = next((table for table in tables if node in table), [])
        others = tuple(other for other in mates if other is not node)
        step = _step(node, draws[0])
        found[node] = Expected(node, low, high, is_sweep, step, count, _fewest(node, model), others, node in estimates)
    return found


def _copy_of(figure: Node) -> Node | None:
    """The reading that a stated figure is, perhaps in another unit."""
    if isinstance(figure.step, Expression) and figure.step.expr.is_Symbol:
        return figure.inputs[0]
    return figure if figure.leaf else None


def _range(node: Node, values: list[np.ndarray], is_sweep: bool, is_estimate: bool) -> tuple[float, float]:
    every = np.array([np.abs(each).max() for each in values]) if is_sweep else np.concatenate(values)
    least, greatest = float(np.nanmin(every)), float(np.nanmax(every))
    factor = _FACTOR_OF_ESTIMATES if is_estimate else _FACTOR
    if node.unit.offset and not is_estimate:
        return round(least - _DEGREES, -1), round(greatest + _DEGREES, -1)
    if least > 0:
        return _one_figure(least / factor, "truncate"), _one_figure(greatest * factor, "up")
    if greatest < 0:
        return _one_figure(least * factor, "up"), _one_figure(greatest / factor, "truncate")
    reach = _one_figure(max(-least, greatest) * factor, "up") or 1e30  # the model only ever gives zero
    return -reach, reach


def _one_figure(number: float, mode: str) -> float:
    return float(round_digits(to_decimal(number), 1, "up" if mode == "up" else "truncate"))


def _step(node: Node, drawn: Solution) -> float:
    assert node.leaf is not None
    if node.leaf.resolution:
        return float(np.min(drawn.value(node.leaf.resolution)))
    values = drawn.array(node)
    return float(np.all(values == np.round(values)))


def _fewest(node: Node, model: Model) -> int:
    """A series has a scatter, and every row that marking picks out. One that only serves to simulate is not needed."""
    if not node.is_series:
        return 1
    ends = [end for user in model.questions.values() for end in user.nodes]
    ends += [end for condition in model.requirements for end in condition.nodes]
    used = {step for end in ends for step in end.lineage}
    picked = (n.estimator for n in used if n.role is Role.ROW and n.estimator and node in n.lineage)
    return max([2, *((estimator.row or 0) + 1 for estimator in picked)])


def _tables(model: Model, drawn: Solution) -> list[list[Node]]:
    """The groups of readings that must have one length: they meet in a formula, a fit or an uncertainty."""
    graph = model.graph
    groups = [{leaf for series in paired for leaf in _columns(series)} for paired in graph.paired]
    # A Python function hides which rows meet. A recording goes row by row with the one that it is simulated along.
    recorded = {node for node in model.own_readings if node.own and node.own.from_file}
    swept = (node for node in recorded if node.leaf and not node.leaf.repeated)
    groups += [{node} | (drawn_from(node, drawn) & recorded) for node in swept]
    for node in graph.nodes.values():
        together = [node, *node.stated.values()] if node.is_series and node.stated else []
        if isinstance(node.step, Adjustment):
            together += [node.step.law.x, node.step.law.y]
        elif isinstance(node.step, Expression):
            together += node.inputs
        groups.append({leaf for series in together for leaf in _columns(series)})
    tables: list[set[Node]] = []
    for group in filter(None, groups):
        meeting = [table for table in tables if table & group]
        tables = [table for table in tables if table not in meeting] + [group.union(*meeting)]
    return [[node for node in graph.leaves if node in table] for table in tables]


def _columns(series: Node) -> set[Node]:
    """The readings that have as many rows as this series."""
    if not series.is_series or series.hidden:
        return set()
    if series.leaf:
        return {series}
    parents = series.inputs if isinstance(series.step, Expression) else ()
    return set(itertools.chain.from_iterable(map(_columns, parents)))

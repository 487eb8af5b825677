"""What the rows of a series are: repeated readings or a sweep, with an uncertainty of their own or a shared one."""

import numpy as np

from exogen.graph.node import Evaluation, Node, Role
from exogen.graph.steps import Expression
from exogen.graph.values import Value

# Values in order, whose deviation is more than this part of their mean, are not readings of one quantity.
_WIDEST_SCATTER = 0.2


def columns(series: Node) -> list[Node]:
    """The series that this one is worked out from, each after its inputs, itself last."""
    return [*dict.fromkeys(found for parent in series_inputs(series) for found in columns(parent)), series]


def series_inputs(series: Node) -> list[Node]:
    if not series.propagates:
        return []
    return [parent for parent in series.inputs if parent.is_series and parent.role is not Role.WEIGHTS]


def shared_inputs(*series: Node) -> tuple[Node, ...]:
    """The uncertain single quantities that go into every row, such as V in m/V. Their error does not average out."""
    derived = (column for one in series for column in columns(one) if column.role is not Role.SELECTION)
    inputs = (parent for column in derived for parent in column.uncertain_inputs)
    return tuple(dict.fromkeys(parent for parent in inputs if not parent.is_series))


def has_stated_rows(*series: Node) -> bool:
    """Whether the sheet states the uncertainty of the rows, and leaves out no scatter that was simulated."""
    return any(column.sources for one in series for column in columns(one)) and not any(map(_hides_scatter, series))


def _hides_scatter(series: Node) -> bool:
    if series.sources:
        return False
    if series.leaf:
        return bool(series.leaf.experiment and series.leaf.experiment.scatter)
    return any(map(_hides_scatter, series_inputs(series)))


def is_row_by_row(series: Node) -> bool:
    """False after a Python function, which may mix rows, as a moving average does."""
    return all(c.leaf or c.role is Role.SELECTION or isinstance(c.step, Expression) for c in columns(series))


def is_sweep(series: Node) -> bool:
    """Whether the rows surely measure different things. A ratio of two sweeps may well be one constant."""
    if series.leaf:
        return not series.leaf.repeated
    parents = series_inputs(series)
    return len(parents) == 1 and is_sweep(parents[0])


def may_be_sweep(series: Node) -> bool:
    return any(column.leaf and not column.leaf.repeated for column in columns(series))


def is_ordered(values: Value | None) -> bool:
    steps = np.diff(np.atleast_1d(values if values is not None else []))
    return steps.size >= 2 and bool(np.all(steps > 0) or np.all(steps < 0))


def follows_a_trend(values: Value) -> bool:
    """10, 20, 30, 40 does; 9.8, 9.9, 10.1, 10.2 may be repeated readings, sorted."""
    return is_ordered(values) and bool(np.std(values, ddof=1) > _WIDEST_SCATTER * abs(np.mean(values)))


def each_row_has_its_own_u(series: Node) -> bool:
    """Whether one row takes the stated uncertainty. Otherwise it takes s, which is for repeated readings."""
    return has_stated_rows(series) and not all(_scatter_tells_more(c) for c in columns(series) if c.leaf)


def _scatter_tells_more(series: Node) -> bool:
    """Repeated readings scatter by more than their instrument's tolerance says."""
    assert series.leaf is not None
    kinds, values = {source.kind for source in series.sources}, series.leaf.listed
    if not series.leaf.repeated or "count" in kinds:
        return False
    if series.leaf.experiment:
        return True
    if "stated" in kinds or values is None or is_ordered(values):
        return False
    return bool(np.std(values) <= _WIDEST_SCATTER * abs(np.mean(values)))


def share_readings(a: Node, b: Node) -> bool:
    """Whether the scatter of one series has to do with the other's: they hold the same readings, or paired ones."""
    first, second = readings_of(a), readings_of(b)
    # Two experiments made at the same settings, such as the same distances, have nothing else in common.
    return first <= second or second <= first or any(map(_is_measured, first & second))


def readings_of(series: Node) -> set[Node]:
    found = {column for column in columns(series) if not series_inputs(column)}
    return found.union(*(group for group in series.graph.paired if group & found))


def _is_measured(series: Node) -> bool:
    paired = any(series in group for group in series.graph.paired)
    return bool(not series.leaf or series.leaf.repeated or series.leaf.experiment or series.sources or paired)


def labels(series: Node, solution: Evaluation) -> list[int | str]:
    """Which row of the table each value stands for, once some were set aside or added."""
    parents = series_inputs(series)
    if not parents:
        return list(range(solution.array(series).size))
    before = labels(parents[0], solution)
    change = solution.array(series).size - len(before)
    if series.role is not Role.SELECTION or not change:
        return before
    if change > 0:
        return [*before, series.name]
    set_aside = int(solution.number(series.inputs[1])) - 1
    return [label for rank, label in enumerate(before) if rank != set_aside]

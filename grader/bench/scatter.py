"""Readings that agree with each other, or with their law, better than real ones do."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from statistics import median

import numpy as np
from pydantic import BaseModel

from exogen.authoring.part import Part
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.graph.steps import FixedColumn
from exogen.metrology.statistics import Array
from exogen.uncertainty.laws import Adjustment
from grader.bench.outcomes import is_measured
from grader.bench.same_readings import grid_of

# A scatter is too small if a team twice as careful as is usual would get it less than once in a thousand.
_CAREFUL = 2
# So by degrees of freedom, from 2: the root of χ²'s quantile at 0.001 over their count. More than ten are not trusted,
# as the points of a long acquisition are not independent.
_LEAST_RATIOS = (0.0316, 0.090, 0.151, 0.205, 0.252, 0.292, 0.327, 0.358, 0.385)
_FEWEST_TEAMS = 5  # for the class's own scatter to count
_HIDDEN_BY_A_DIGIT = 0.2  # the scatter that equal readings may have, as a part of their last digit


class Scatter(BaseModel):
    """Of a series around its mean, or around its fitted law."""

    symbol: str
    unit: str
    s: float
    size: float  # of the values
    digit: float  # what the last digit of the readings comes to in this series
    freedom: int
    is_fit: bool
    from_file: bool
    # What the model simulates.
    usual_s: float
    usual_size: float


def too_small(teams: Mapping[str, Mapping[str, Scatter]]) -> dict[str, list[Scatter]]:
    """By team. The usual scatter is the model's, or the class's if that is less: its equipment may be better."""
    alike: dict[str, list[Scatter]] = defaultdict(list)
    for scatters in teams.values():
        for id_, scatter in scatters.items():
            alike[id_].append(scatter)
    of_class = {
        id_: (median(one.s for one in every), median(one.s / one.size for one in every))
        for id_, every in alike.items()
        if len(every) >= _FEWEST_TEAMS
    }
    return {
        team: [scatter for id_, scatter in scatters.items() if _is_too_small(scatter, of_class.get(id_))]
        for team, scatters in teams.items()
    }


def _is_too_small(scatter: Scatter, of_class: tuple[float, float] | None) -> bool:
    """Both in itself and for the size of the values, since a team may have measured something smaller."""
    if of_class is None and scatter.from_file:
        return False  # sensors differ too much for a model to tell
    absolute, relative = of_class or (math.inf, math.inf)
    usual = min(scatter.usual_s, absolute, scatter.size * min(scatter.usual_s / scatter.usual_size, relative))
    least = _LEAST_RATIOS[min(scatter.freedom - 2, len(_LEAST_RATIOS) - 1)] * usual / _CAREFUL
    return math.hypot(scatter.s, _HIDDEN_BY_A_DIGIT * scatter.digit) < least


def scatters(part: Part, simulated: Sequence[Solution]) -> dict[Node, Scatter]:
    """By series, for each that the model takes a deviation of, or fits a law to."""
    found = {}
    for series, node in _scattered(part):
        own = [reading for reading in part.own.values() if reading.node in node.reads]
        if series in found or any(reading.problem or reading.origin == "simulated" for reading in own):
            continue
        try:
            residuals, lost = _residuals(node, part.solution)
        except (ArithmeticError, ValueError):
            continue  # the law cannot be fitted to these readings, which their questions say
        freedom = residuals.size - lost
        scatter = Scatter(
            symbol=series.symbol.typed,
            unit=str(series.unit.difference),
            s=math.sqrt(np.sum(residuals**2) / max(freedom, 1)),
            size=_size(series, part.solution),
            digit=_digit(series, part),
            freedom=freedom,
            is_fit=node.role is Role.FIT,
            from_file=any(reading.node.own and reading.node.own.from_file for reading in own),
            usual_s=median(_without_outlier(*_residuals(node, one)) for one in simulated),
            usual_size=median(_size(series, one) for one in simulated),
        )
        numbers = (scatter.s, scatter.size, scatter.digit, scatter.usual_s, scatter.usual_size)
        if freedom > 1 and scatter.size and scatter.usual_size and all(map(math.isfinite, numbers)):
            found[series] = scatter
    return found


def _scattered(part: Part) -> Iterator[tuple[Node, Node]]:
    """Each series, with its fit or its deviation."""
    for node in part.model.graph.nodes.values():
        is_deviation = node.role is Role.DEVIATION and len(node.inputs) == 1
        if isinstance(node.step, Adjustment) and is_measured(node):
            yield node.step.law.y, node
        elif is_deviation and node.inputs[0].role is not Role.RESIDUALS and is_measured(node):
            yield node.inputs[0], node


def _residuals(node: Node, solution: Solution) -> tuple[Array, int]:
    """With the count of parameters that were taken from them."""
    if isinstance(node.step, Adjustment):
        xs, ys, constants, _ = node.step.points(solution)
        parameters = solution.array(node)
        return ys - node.step.law.curve(xs, parameters, constants), parameters.size
    values = solution.array(node.inputs[0])
    return values - np.median(values) if solution.simulated is None else values - values.mean(), 1


def _without_outlier(residuals: Array, lost: int) -> float:
    """A model may plant one on purpose."""
    return math.sqrt(np.sum(np.sort(residuals**2)[:-1]) / max(residuals.size - lost - 1, 1))


def _size(series: Node, solution: Solution) -> float:
    return float(np.abs(solution.array(series)).mean())


def _digit(series: Node, part: Part) -> float:
    solution, moves = part.solution, []
    for node, reading in part.own.items():
        if node.is_series and node in series.lineage:
            values = solution.array(node)
            step = grid_of(values.tolist()) if np.ptp(values) else reading.step or 0
            moved = solution.changed({node: FixedColumn(values + step)}).array(series)
            moves.append(float(np.median(np.abs(moved - solution.array(series)))))
    return math.hypot(*moves)

"""The plots that a key shows beside a step. Each is a function of the solution and the language."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from exogen.drawing import plots
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.messages import say
from exogen.metrology import statistics
from exogen.uncertainty.combining import Quadrature
from exogen.uncertainty.monte_carlo import Simulation
from exogen.uncertainty.propagation import uncertainty


@dataclass(frozen=True)
class Picture:
    """Two steps that share a subject share their picture, and the key shows it once."""

    caption: str  # the name of a message
    subject: tuple[Node, ...]
    draw: Callable[[Solution, str], str]


def picture_of(node: Node) -> Picture | None:
    if isinstance(node.step, Simulation):
        return _draws(node.step)
    if node.role in (Role.MEAN, Role.DEVIATION):
        return _histogram(node.inputs[0])
    if node.role is Role.PROPAGATED and isinstance(node.step, Quadrature) and len(node.step.terms) > 1:
        return _budget(node, node.step)
    if node.role in (Role.SLOPE, Role.INTERCEPT):
        through_origin = node.step and node.step.note == "through-origin"
        line = (
            (statistics.slope_through_origin, lambda *_: 0.0)
            if through_origin
            else (statistics.slope, statistics.intercept)
        )
        return _fit(node.subject[0], node.subject[1], *line)
    return _comparison(*node.subject) if node.role is Role.Z_SCORE else None


def axis(node: Node) -> plots.Axis:
    return plots.Axis(node.symbol.label, str(node.unit))


def _histogram(series: Node) -> Picture:
    def draw(solution: Solution, lang: str) -> str:
        resolution = series.leaf.resolution if series.leaf else None
        step = float(solution.value(resolution)) if resolution else None
        count = say(lang, "key.count")
        return plots.histogram(solution.array(series), axis=axis(series), lang=lang, step=step, count_label=count)

    return Picture("histogram", (series,), draw)


def _draws(run: Simulation) -> Picture:
    def draw(solution: Solution, lang: str) -> str:
        return plots.histogram(
            run.sample(solution), axis=axis(run.target), lang=lang, count_label=say(lang, "key.count")
        )

    return Picture("draws", (run.target,), draw)


def _budget(u: Node, step: Quadrature) -> Picture:
    terms = [Expression(u.graph, term, u.unit) for term in step.terms.values()]

    def draw(solution: Solution, lang: str) -> str:
        variances = np.square([float(term.value(solution)) for term in terms])
        labels = [part.symbol.label for part in step.terms]
        return plots.budget(labels, variances / variances.sum(), lang=lang)

    return Picture("budget", (u,), draw)


def _fit(x: Node, y: Node, slope: Callable[..., Any], intercept: Callable[..., Any]) -> Picture:
    def draw(solution: Solution, lang: str) -> str:
        xs, ys = solution.array(x), solution.array(y)
        x_errors, y_errors = (
            np.broadcast_to(solution.value(uncertainty(node)), xs.shape) if node.sources else None for node in (x, y)
        )
        return plots.fit_plot(
            xs,
            ys,
            slope=float(slope(xs, ys)),
            intercept=float(intercept(xs, ys)),
            x_errors=x_errors,
            y_errors=y_errors,
            x_axis=axis(x),
            y_axis=axis(y),
            residual_label=say(lang, "key.residuals"),
            lang=lang,
        )

    return Picture("fit", (x, y), draw)


def _comparison(a: Node, b: Node) -> Picture:
    def draw(solution: Solution, lang: str) -> str:
        values = [node.unit.convert(solution.value(node), a.unit) for node in (a, b)]
        spreads = [
            uncertainty(node).unit.convert(solution.value(uncertainty(node)), a.unit.difference)
            if node.is_uncertain
            else 0.0
            for node in (a, b)
        ]
        quantity = plots.Axis(a.symbol.label.partition("_")[0], str(a.unit))
        return plots.comparison([a.symbol.label, b.symbol.label], values, spreads, axis=quantity, lang=lang)

    return Picture("comparison", (a, b), draw)

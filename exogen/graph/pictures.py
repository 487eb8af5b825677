"""The plots that a key shows beside a step. Each is a function of the solution and the language."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from exogen.drawing import plots
from exogen.messages import say

if TYPE_CHECKING:
    from exogen.graph.monte_carlo import Simulation
    from exogen.graph.node import Node
    from exogen.graph.solution import Solution


@dataclass(frozen=True)
class Picture:
    """Two steps that share a subject share their picture, and the key shows it once."""

    caption: str  # the name of a message
    subject: tuple[Node, ...]
    draw: Callable[[Solution, str], str]


def axis(node: Node) -> plots.Axis:
    return plots.Axis(node.symbol.label, str(node.unit))


def histogram(series: Node) -> Picture:
    def draw(solution: Solution, lang: str) -> str:
        resolution = series.leaf.resolution if series.leaf else None
        step = float(solution.value(resolution)) if resolution else None
        count = say(lang, "key.count")
        return plots.histogram(solution.value(series), axis=axis(series), lang=lang, step=step, count_label=count)

    return Picture("histogram", (series,), draw)


def draws(run: Simulation) -> Picture:
    def draw(solution: Solution, lang: str) -> str:
        return plots.histogram(
            run.sample(solution), axis=axis(run.target), lang=lang, count_label=say(lang, "key.count")
        )

    return Picture("draws", (run.target,), draw)


def budget(u: Node) -> Picture:
    terms = [u.graph.expression(term, u.unit) for term in u.contributions.values()]

    def draw(solution: Solution, lang: str) -> str:
        variances = np.square([term.value(solution) for term in terms])
        labels = [part.symbol.label for part in u.contributions]
        return plots.budget(labels, variances / variances.sum(), lang=lang)

    return Picture("budget", (u,), draw)


def fit(x: Node, y: Node, slope: Callable[..., Any], intercept: Callable[..., Any]) -> Picture:
    def draw(solution: Solution, lang: str) -> str:
        xs, ys = solution.value(x), solution.value(y)
        x_errors, y_errors = (
            np.broadcast_to(solution.value(node.u), xs.shape) if node.sources else None for node in (x, y)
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


def comparison(a: Node, b: Node) -> Picture:
    def draw(solution: Solution, lang: str) -> str:
        values = [node.unit.convert(solution.value(node), a.unit) for node in (a, b)]
        spreads = [
            node.u.unit.convert(solution.value(node.u), a.unit.difference) if node.is_uncertain else 0.0
            for node in (a, b)
        ]
        quantity = plots.Axis(a.symbol.label.partition("_")[0], str(a.unit))
        return plots.comparison([a.symbol.label, b.symbol.label], values, spreads, axis=quantity, lang=lang)

    return Picture("comparison", (a, b), draw)

"""The plots that a key shows beside a step. Each is a function of the solution and the language."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from exogen.drawing import plots
from exogen.graph.node import Node, Role
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.graph.values import Value
from exogen.messages import say
from exogen.questions.plot import Plot
from exogen.uncertainty import rows
from exogen.uncertainty.combining import Quadrature
from exogen.uncertainty.laws import Adjustment, StraightLine
from exogen.uncertainty.monte_carlo import Simulation
from exogen.uncertainty.propagation import row_uncertainty, uncertainty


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
    if (
        node.role is Role.PROPAGATED
        and isinstance(node.step, Quadrature)
        and len(node.step.terms) > 1
        and not node.is_series
    ):
        return _budget(node, node.step)
    if isinstance(node.step, Adjustment):
        return _fit(node, node.step)
    return _comparison(*node.subject) if node.role is Role.Z_SCORE else None


def picture_asked(question: Plot) -> Picture:
    """The figure that the student is to draw."""
    first, *others = question.nodes
    if others:
        return _points(first, others[0])
    if isinstance(first.step, Adjustment):
        return _fit(first, first.step, residuals=False)
    # A Monte-Carlo run has its own.
    return picture_of(first) or _histogram(first)


def axis(node: Node) -> plots.Axis:
    return plots.Axis(node.symbol.label, str(node.unit))


def _histogram(series: Node) -> Picture:
    def draw(solution: Solution, lang: str) -> str:
        resolution = series.leaf.resolution if series.leaf else None
        step = float(solution.value(resolution)) if resolution else None
        count = say(lang, "key.count")
        return plots.histogram(solution.array(series), axis=axis(series), lang=lang, step=step, count_label=count)

    return Picture("histogram", (series,), draw)


def _points(x: Node, y: Node) -> Picture:
    # Residuals are read against zero, and normalised ones, which follow from those, against ±2.
    limits = [] if y.role is not Role.RESIDUALS else [-2, 2] if any(n.role is y.role for n in y.inputs) else [0]

    def draw(solution: Solution, lang: str) -> str:
        xs, ys = solution.array(x), solution.array(y)
        return plots.scatter(xs, ys, x_axis=axis(x), y_axis=axis(y), lang=lang, limits=limits)

    return Picture("points", (x, y), draw)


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


def _fit(fit: Node, step: Adjustment, *, residuals: bool = True) -> Picture:
    law = step.law

    def draw(solution: Solution, lang: str) -> str:
        xs, ys, constants, _ = step.points(solution)
        parameters = solution.array(fit)
        x_errors, y_errors = (_error_bars(series, solution) for series in (law.x, law.y))
        return plots.fit_plot(
            xs,
            ys,
            law=lambda x: law.curve(x, parameters, constants),
            straight=isinstance(step, StraightLine),
            x_errors=x_errors,
            y_errors=y_errors,
            x_axis=axis(law.x),
            y_axis=axis(law.y),
            residual_label=say(lang, "key.residuals") if residuals else None,
            lang=lang,
        )

    return Picture("fit" if isinstance(step, StraightLine) else "curve", (fit,), draw)


def _error_bars(series: Node, solution: Solution) -> Value | None:
    has_some = rows.has_stated_rows(series) and rows.is_row_by_row(series)
    return solution.value(row_uncertainty(series)) if has_some else None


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

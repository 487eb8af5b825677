"""Sources that are not independent: those that are estimated from the scatter of the same rows.

A mean, one reading and the parameters of a fit are each a weighted sum of rows. Two such sums are correlated as far
as their weights overlap, and as far as their series scatter together (GUM 5.2.3 and H.3.2).
"""

import itertools
from collections.abc import Sequence

import numpy as np

from exogen.graph.node import Evaluation, Node, Scatter, Source
from exogen.metrology.statistics import Array
from exogen.uncertainty import rows


def scatter_of(node: Node) -> Scatter | None:
    return node.estimator.scatter if node.estimator else None


def share_scatter(a: Node, b: Node) -> bool:
    if not (a.estimator and a.estimator.scatter and b.estimator and b.estimator.scatter):
        return False
    first, second = a.estimator, b.estimator
    other_rows = None not in (first.row, second.row) and first.row != second.row
    return not other_rows and rows.share_readings(first.series, second.series)


def correlated_sources(nodes: Sequence[Node]) -> dict[Source, Node]:
    """The sources of these nodes that go with another's, each with its node."""
    scattered = [node for node in nodes if scatter_of(node)]
    linked = {node for pair in itertools.combinations(scattered, 2) if share_scatter(*pair) for node in pair}
    return {source: node for node in scattered if node in linked for source in node.sources}


def mixing_matrix(solution: Evaluation, nodes: Sequence[Node]) -> Array:
    """Turns independent errors into correlated ones: the square root of the matrix of correlations."""
    matrix = np.eye(len(nodes))
    for (i, a), (j, b) in itertools.combinations(enumerate(nodes), 2):
        matrix[i, j] = matrix[j, i] = _correlation(solution, a, b) if share_scatter(a, b) else 0
    sizes, axes = np.linalg.eigh(np.nan_to_num(matrix))
    return np.asarray(axes * np.sqrt(np.maximum(sizes, 0)) @ axes.T)


def _correlation(solution: Evaluation, a: Node, b: Node) -> float:
    assert a.estimator and a.estimator.scatter and b.estimator and b.estimator.scatter
    first, second = (rows.labels(node.series, solution) for node in (a.estimator, b.estimator))
    rank_in_second = {label: rank for rank, label in enumerate(second)}
    in_a = [rank for rank, label in enumerate(first) if label in rank_in_second]
    in_b = [rank_in_second[first[rank]] for rank in in_a]
    weights_a, weights_b = a.estimator.scatter.weights(solution), b.estimator.scatter.weights(solution)
    overlap = weights_a[in_a] @ weights_b[in_b] / (np.linalg.norm(weights_a) * np.linalg.norm(weights_b))
    if a.estimator.series is b.estimator.series:
        return float(overlap)
    together = np.corrcoef(a.estimator.scatter.residuals(solution)[in_a], b.estimator.scatter.residuals(solution)[in_b])
    return float(overlap * together[0, 1])

"""Least squares along the last axis, so that all the draws of a Monte-Carlo run are fitted at once."""

from collections.abc import Callable

import numpy as np

from exogen.metrology.statistics import Array


def line(x: Array, y: Array, weights: Array | None = None) -> Array:
    """The slope and the intercept of y = a x + b."""
    x_mean, y_mean = (np.average(values, axis=-1, weights=weights, keepdims=True) for values in (x, y))
    centred = x - x_mean
    weighted = centred if weights is None else centred * weights
    slope = _dot(weighted, y) / _dot(weighted, centred)
    return np.stack(np.broadcast_arrays(slope, y_mean[..., 0] - slope * x_mean[..., 0]), axis=-1)


def line_through_origin(x: Array, y: Array, weights: Array | None = None) -> Array:
    weighted = x if weights is None else x * weights
    return np.stack([_dot(weighted, y) / _dot(weighted, x)], axis=-1)


def curve(residuals: Callable[[Array], Array], jacobian: Callable[[Array], Array], start: Array) -> Array:
    """The parameters that make the sum of the squared residuals least, or NaN if they are not found."""
    from scipy.optimize import least_squares

    # The solver's tolerances suit numbers near 1, and a parameter may be 6.6e-34.
    size, reach = np.where(start, np.abs(start), 1), np.linalg.norm(residuals(start)) or 1

    def scaled_residuals(scaled: Array) -> Array:
        return residuals(scaled * size) / reach

    def scaled_jacobian(scaled: Array) -> Array:
        return np.asarray(jacobian(scaled * size) * size / reach)

    try:
        found = least_squares(
            scaled_residuals,
            start / size,
            scaled_jacobian,
            method="lm",
            x_scale="jac",
            ftol=1e-14,
            xtol=1e-14,
            gtol=1e-14,
        )
    except ValueError:  # the law has no value at the start, or there are fewer points than parameters
        return np.full(start.shape, np.nan)
    if not found.success:
        return np.full(start.shape, np.nan)
    # A width or a quality factor that enters only as its square may come out negative. It keeps the sign of its start.
    scaled = found.x
    for rank in np.flatnonzero(scaled * start < 0):
        flipped = np.where(np.arange(start.size) == rank, -scaled, scaled)
        if np.allclose(scaled_residuals(flipped), found.fun, rtol=0, atol=1e-12):
            scaled = flipped
    return np.asarray(scaled * size)


def influence(jacobian: Array, weights: Array) -> Array:
    """How far each parameter moves with each y: (JᵀWJ)⁻¹JᵀW, with a row for each parameter.

    The covariance of the parameters follows from it and from the uncertainty of each y (GUM H.3.2).
    """
    root = np.sqrt(weights)[..., None]
    weighted = jacobian * root
    # Columns of very different sizes, as with x near 1e14, would be taken for dependent.
    sizes = np.linalg.norm(weighted, axis=-2, keepdims=True)
    scaled = weighted / sizes
    if not np.all(np.isfinite(scaled)):
        return np.full(np.swapaxes(scaled, -1, -2).shape, np.nan)
    orthogonal, triangle = np.linalg.qr(scaled)
    if np.min(np.abs(np.diagonal(triangle, axis1=-2, axis2=-1))) < 1e-10:  # two parameters do the same thing
        return np.full(np.swapaxes(scaled, -1, -2).shape, np.nan)
    return np.asarray(np.linalg.solve(triangle, np.swapaxes(orthogonal * root, -1, -2)) / np.swapaxes(sizes, -1, -2))


def _dot(a: Array, b: Array) -> Array:
    return np.asarray(np.einsum("...i,...i->...", a, b))

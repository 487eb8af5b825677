"""Student's t, and the probability laws of a Monte-Carlo run."""

from functools import cache, lru_cache
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Law = Literal["uniform", "normal", "triangular", "arcsine"]

# A half-width divided by the square root of this number is a standard uncertainty.
HALF_WIDTH_DIVISORS = {"uniform": 3, "triangular": 6, "arcsine": 2}


@cache
def student_t(count: int, confidence: float) -> float:
    """The two-sided factor for the mean of `count` readings, at a level in percent."""
    from scipy.special import stdtrit

    return float(stdtrit(count - 1, 0.5 + confidence / 200))


def draw(law: Law, rng: np.random.Generator, shape: tuple[int, ...]) -> Array:
    """Draws of mean 0 and standard deviation 1."""
    if law == "normal":
        return rng.standard_normal(shape)
    if law == "triangular":
        within = rng.triangular(-1, 0, 1, shape)
    elif law == "arcsine":
        within = np.cos(np.pi * rng.random(shape))
    else:
        within = rng.uniform(-1, 1, shape)
    return np.asarray(within * np.sqrt(HALF_WIDTH_DIVISORS[law]))


@lru_cache(maxsize=64)
def standard_draws(law: Law, stream: int, count: int, width: int) -> Array:
    """The same draws for every student, set to their exact mean and deviation to cut our own noise."""
    draws = draw(law, np.random.default_rng([stream, count]), (count, width))
    standard: Array = (draws - draws.mean(axis=0)) / draws.std(axis=0, ddof=1)
    standard.flags.writeable = False
    return standard

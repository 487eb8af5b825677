"""Student's t, and the probability laws of a Monte-Carlo run."""

import math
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
    """The two-sided factor for the mean of `count` readings, at a level in percent.

    Every sheet with a mean needs it, and SciPy takes longer to load than twenty sheets to draw.
    """
    if count < 2:
        return math.nan
    low, high = 0.0, math.pi / 2
    while low < (angle := (low + high) / 2) < high:
        low, high = (angle, high) if _student_level(angle, count - 1) < confidence / 100 else (low, angle)
    return math.sqrt(count - 1) * math.tan(angle)


def _student_level(angle: float, freedom: int) -> float:
    """The probability that |t| < √ν tan(angle), which is a finite sum for a whole number ν of degrees of freedom."""
    powers = np.arange(freedom % 2, freedom - 1, 2)
    weights = np.cumprod([1, *((powers[1:] - 1) / powers[1:])])
    total = math.sin(angle) * float(np.sum(weights * math.cos(angle) ** powers))
    return (angle + total) * 2 / math.pi if freedom % 2 else total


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

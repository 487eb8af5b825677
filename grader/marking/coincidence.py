"""How easily a number would match by coincidence.

The figures are rough, and serve only to sort matches into sure, unsure and worthless. They are set on the simulated
class of tests/simulation.
"""

import math

from exogen.metrology.ranges import Accepted
from grader.marking.attempts import Number

# At or below these odds of a coincidence, a match is stated as a fact.
TOO_WELL = 0.1
# Above these, a mistake derived from the model's shape is not even suggested.
WORTH_CHECKING = 0.3
# The widest window, as a part of the number, in which an answer shows that it follows from a wild one.
EVIDENCE = 0.15

# Errors of unknown cause fall around the right number: half of them within this gap between logarithms.
_USUAL_GAP = 0.5
_FAR_DENSITY = 0.03  # and some fall anywhere


def window(written: Number, accepted: Accepted) -> float:
    """The width of all the numbers that would have matched as well, as a part of the number.

    >>> from decimal import Decimal
    >>> window(Number(Decimal("0.20"), -2), Accepted.rounded_at([0.2, 0.2], range(-2, -1)))
    0.05
    """
    low, high = accepted.bounds
    if not written.number:
        return math.inf
    return float((max(high - low - written.last_unit, 0 * low) + written.last_unit) / abs(written.number))


def density(number: float, right: float, spread: float = _USUAL_GAP) -> float:
    """How thickly errors of unknown cause fall at that number, on a scale of logarithms: a Cauchy law.

    >>> round(density(1.1, 1.0), 2), round(density(3.0, 1.0), 2), density(-1.0, 1.0)
    (0.61, 0.11, 0.03)
    """
    if not right or not 0 < number / right < math.inf:
        return _FAR_DENSITY
    return max(spread / (math.pi * (spread**2 + math.log(number / right) ** 2)), _FAR_DENSITY)

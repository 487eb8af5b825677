"""Readings whose step has no end in decimals: a minute of arc, a third of a division."""

from decimal import Decimal
from functools import lru_cache

import numpy as np

from exogen.graph.node import Evaluation, Node
from exogen.metrology.angles import Angle, Field, endless_fraction, field_of, is_degrees
from exogen.metrology.rounding import place_of, round_at, round_digits, to_decimal

_STEP_DIGITS = 3  # a third is shown as 0.333
_FRACTION_DIGITS = 4  # of a stated figure, such as a half-width of 1/6
_UNCERTAINTY_DIGITS = 4


@lru_cache(maxsize=256)
def step_place(step: float) -> int:
    """The place of the last digit that readings with this step show."""
    number = to_decimal(step)
    return place_of(round_digits(number, _STEP_DIGITS) if endless_fraction(step) else number.normalize())


def nearest_graduation(node: Node, value: float, step: float) -> float:
    """The reading as the sheet will print it, which is what the key must compute with."""
    fraction = endless_fraction(step)
    if fraction is None or not np.isfinite(value):
        return float(np.round(value / step) * step)
    exact = float(round(value / step) * fraction)
    return exact if is_degrees(node.unit) and field_of(step) else float(round_at(to_decimal(exact), step_place(step)))


def angle_field(node: Node, solution: Evaluation) -> Field | None:
    """The last field of an angle that is read, or follows from readings, in minutes or seconds."""
    if not is_degrees(node.unit):
        return None
    if node.owner and (field := angle_field(node.owner, solution)):
        return field  # an uncertainty is written as its quantity is
    return max(filter(None, (_read_to(step, solution) for step in node.lineage)), default=None)


def _read_to(node: Node, solution: Evaluation) -> Field | None:
    leaf = node.leaf
    if leaf is None or node.hidden or not is_degrees(node.unit):
        return None
    if leaf.resolution:
        return field_of(float(np.min(solution.value(leaf.resolution))))
    typed = [number.field for number in leaf.typed if isinstance(number, Angle)]
    constants = [] if leaf.constant is None else map(field_of, np.ravel(leaf.constant))
    return max(filter(None, [*typed, *constants]), default=None)


def shown(node: Node, value: float, solution: Evaluation) -> Decimal | None:
    """A number that needs writing of its own, as 60°04′ or as 0.1667 for 1/6. None for any other."""
    if not np.isfinite(value):
        return None
    if field := angle_field(node, solution):
        exact = node.leaf is not None or node.exact
        count = to_decimal(round(value * field, 7))
        if not exact:
            count = round_digits(count, _UNCERTAINTY_DIGITS) if node.is_uncertainty else round_at(count, -2)
        return Angle.of(value, field, max(-4, min(0, place_of(count.normalize()))))
    if node.leaf and not (node.leaf.resolution or node.leaf.digits) and endless_fraction(value):
        number = to_decimal(value)
        return round_at(number, min(-_FRACTION_DIGITS, number.adjusted() - _FRACTION_DIGITS + 1))
    return None

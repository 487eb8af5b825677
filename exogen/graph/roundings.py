"""The roundings that a careful student may apply to a step before going on with it."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING

from exogen.metrology.rounding import Mode, place_of, round_at, round_digits, to_decimal

if TYPE_CHECKING:
    from exogen.graph.node import Node

# A step with no uncertainty and no question of its own is kept with at least this many figures.
WORKING_DIGITS = 4


def allow_usual(node: Node) -> None:
    """What holds of any step, asked or not. A reading is used as it is printed."""
    if node.leaf or node.exact or node.is_series:
        return
    if node.is_uncertainty:
        if not node.roundings:
            allow_convention(node)
    elif node.known_u:
        allow_place_of(node, node.known_u)
    elif not node.roundings:
        allow_digits(node, WORKING_DIGITS)


def allow_digits(node: Node, digits: int, mode: Mode = "nearest") -> None:
    node.roundings.append(lambda _, number: round_digits(number, digits, mode))


def allow_convention(node: Node) -> None:
    convention = node.graph.convention
    for digits in convention.digits:
        allow_digits(node, digits, convention.rounding)
    allow_digits(node, max(2, convention.digits[-1]))


def allow_place_of(node: Node, uncertainty: Node) -> None:
    """The value, ended where that uncertainty ends."""
    convention = node.graph.convention
    for digits in convention.digits:
        node.roundings.append(
            lambda solution, number, digits=digits: _round_like(  # type: ignore[misc]
                number, round_digits(to_decimal(solution.value(uncertainty)), digits, convention.rounding)
            )
        )


def allow_through(uncertainty: Node, expanded: Node) -> None:
    """u found again as U/k, from the rounded U."""
    convention = uncertainty.graph.convention
    if not uncertainty.roundings and not uncertainty.leaf:
        allow_convention(uncertainty)

    def through(factor: Decimal, number: Decimal) -> Decimal:
        return convention.round_uncertainty(to_decimal(float(number * factor))) / factor

    uncertainty.roundings.append(
        lambda solution, number: through(to_decimal(solution.value(expanded) / solution.value(uncertainty)), number)
    )


def _round_like(number: Decimal, model: Decimal) -> Decimal:
    """Nobody rounds a value away to nothing and then goes on with it."""
    return (round_at(number, place_of(model)) if model else number) or number

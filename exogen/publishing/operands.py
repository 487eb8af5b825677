"""The numbers of a formula in a key, with enough digits for a reader's calculator to find the result printed."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from exogen.graph.node import Node
from exogen.graph.solution import Solution
from exogen.graph.steps import Expression
from exogen.graph.values import Math, as_number
from exogen.metrology.rounding import place_of, round_at, to_decimal, unit_at
from exogen.metrology.writing import Written

_MOST_ADDED = 5


def precise_enough(filled: Math, node: Node, solution: Solution) -> Math:
    """A sum is checked by eye, so it holds to its last digit. Any other result may be one unit away.

    Digits go first to the rounded number that spoils the result most.
    """
    step, result = node.step, solution.written(node)
    if not isinstance(step, Expression) or filled.numbers != tuple(map(solution.written, step.inputs)):
        return filled
    if not all(map(_is_plain, (result, *filled.numbers))):
        return filled
    exact = [to_decimal(solution.number(source)) for source in step.inputs]
    shown, place = [number.value for number in filled.numbers], place_of(result.value)
    slack = 0 if step.expr.is_Add else unit_at(place)

    def gives(numbers: list[Decimal]) -> Decimal:
        with np.errstate(all="ignore"):
            found = as_number(step.function(*map(np.float64, numbers)))
        return to_decimal(abs(found) if step.absolute else found)

    def harm(rank: int) -> float:
        return abs(float(gives([*exact[:rank], shown[rank], *exact[rank + 1 :]])) - solution.number(node))

    for _ in range(_MOST_ADDED * len(shown) + 1):
        found = gives(shown)
        if found.is_finite() and abs(round_at(found, place) - result.value) <= slack:
            return Math(filled.latex, tuple(replace(n, value=x) for n, x in zip(filled.numbers, shown, strict=True)))
        rounded = [rank for rank, source in enumerate(step.inputs) if not source.leaf and shown[rank] != exact[rank]]
        if not rounded:
            break
        worst = max(rounded, key=harm)
        shown[worst] = round_at(exact[worst], place_of(shown[worst]) - 1)
    return filled


def _is_plain(number: Written) -> bool:
    return not number.is_angle and number.value.is_finite()

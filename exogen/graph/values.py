"""What evaluating a node gives: a value, the span that is accepted, and the lines that a key prints."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from exogen.metrology.statistics import Array
from exogen.metrology.writing import Written

# A number, or an array for a series. Numbers are NumPy's, so that a division by zero gives inf and no exception.
Value = float | Array


class Span(NamedTuple):
    """What a careful student may find, before the final rounding."""

    low: Value
    high: Value

    @classmethod
    def over(cls, values: Iterable[Value]) -> "Span":
        found = list(values)
        if isinstance(found[0], np.ndarray):
            table = np.array(found)
            return cls(table.min(axis=0), table.max(axis=0))
        return cls(min(found), max(found))

    @classmethod
    def exactly(cls, value: Value) -> "Span":
        return cls(value, value)

    @property
    def ends(self) -> tuple[float, float]:
        """Of a single quantity."""
        return as_number(self.low), as_number(self.high)


def as_number(value: Value) -> float:
    return float(value) if isinstance(value, np.ndarray) else value


@dataclass(frozen=True)
class Math:
    """LaTeX in which `slot(i)` stands for `numbers[i]`, so that it is converted once for a whole class."""

    latex: str
    numbers: tuple[Written, ...] = ()

    @classmethod
    def joined(cls, sign: str, members: Iterable["Math"]) -> "Math":
        pieces: list[str] = []
        numbers: list[Written] = []
        for member in members:
            parts = re.split(r"§(\d+)§", member.latex)
            pieces.append("".join(slot(int(part) + len(numbers)) if i % 2 else part for i, part in enumerate(parts)))
            numbers += member.numbers
        return cls(sign.join(pieces), tuple(numbers))


def slot(index: int) -> str:
    return f"§{index}§"

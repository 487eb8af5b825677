"""The `reading` call of a hand-out. Its source goes into the notebook, so it needs nothing but NumPy.

The grader applies the same checks, with `size_fault` and `has_decimal_commas`.
"""

from __future__ import annotations

import re
import sys
from typing import Any

import numpy as np

MOST_VALUES = 20_000


def spelling(unit: str) -> str:
    """The same for mol/L and mol / L, or m^2 and m²."""
    return re.sub(r"[\s^*.·]", "", unit).translate(str.maketrans("²³μu", "23µµ"))


def size_fault(values: Any, low: float, high: float, largest_only: bool) -> str:
    """ "small", "large", or nothing. A sweep may start from zero, so only its largest value tells."""
    sizes = np.max(np.abs(values)) if largest_only else np.asarray(values)
    return "large" if np.any(sizes > high) else "small" if np.any(sizes < low) else ""


def has_decimal_commas(values: list[Any], low: float, high: float, count: int, decimals: bool) -> bool:
    """Whether [12, 78, 12, 86] stands for 12,78 and 12,86. `values` holds an int where no point was written."""
    whole = [isinstance(value, int) for value in values]
    for rank in range(len(values) - 1):
        units, tenths = values[rank], values[rank + 1]
        if whole[rank] and whole[rank + 1] and tenths >= 0 and (decimals or not all(whole)):
            joined = float(f"{units}.{tenths}")
            if low <= joined <= high and not low <= tenths <= high:
                return True
    return decimals and all(whole) and len(values) % 2 == 0 and 0 < 1.6 * count <= len(values) <= 2.4 * count


def count_fault(count: int, expected: dict[str, Any]) -> str:
    """What is amiss with that many values, if anything."""
    advised = expected["count"]
    if count == 1 and expected["one"]:
        return ""
    if not expected["series"]:
        return "one-value"
    if count != advised and expected["exact"]:
        return "exact-count"
    if count == 1:
        return "single"
    return "count" if advised and not 0.7 * advised <= count <= 1.5 * advised else ""


class Readings:
    """`expected` describes each reading by its id, and `words` holds the warnings."""

    def __init__(self, expected: dict[str, dict[str, Any]], words: dict[str, str]) -> None:
        self.expected, self.words = expected, words
        self.counts: dict[str, int] = {}

    def reading(self, name: str, value: Any, unit: Any = None, *more: Any) -> Any:
        """Returns the number or the array as it is typed, in its own unit, and echoes it for the teacher."""
        if isinstance(value, int) and isinstance(unit, int) and len(more) <= 1:
            value, unit = float(f"{value}.{unit}"), more[0] if more else None
            self.warn(name, "comma")
        elif more or not isinstance(unit, (str, type(None))):
            raise ValueError(self.words["not-numbers"])
        if value is None:
            print(name, self.words["empty"])
            return None
        values = np.array(value)
        if values.ndim == 2 and 1 in values.shape:  # one column of a table
            value = values = values.ravel()
        if values.dtype.kind not in "iuf" or values.ndim > 1:
            raise ValueError(self.words["not-numbers"])
        if values.size > MOST_VALUES:
            raise ValueError(self.words["too-many"])
        if values.size == 0:
            print(name, self.words["empty"])
        else:
            listed = ", ".join(f"{x:.15g}" for x in values.ravel())
            print(f"[reading {name}] [{listed}]", "" if unit is None else f'"{unit}"')
            self.check(name, list(value) if isinstance(value, (list, tuple)) else values.ravel().tolist(), unit)
        return values.astype(float) if values.ndim else values.item()

    def check(self, name: str, values: list[Any], unit: str | None) -> None:
        if name not in self.expected:
            self.warn(name, "unknown", ", ".join(self.expected))
        elif not np.all(np.isfinite(values)):
            self.warn(name, "not-finite")
        elif self.expected[name]:
            expected = self.expected[name]
            known = expected["units"].get(spelling(expected["unit"] if unit is None else unit))
            if known is None:
                self.warn(name, "unit", expected["unit"])
            elif has_decimal_commas(values, known[0], known[1], expected["count"], known[2]):
                self.warn(name, "comma")
                return
            elif fault := size_fault(values, known[0], known[1], expected["sweep"]):
                self.warn(name, fault)
            self.check_count(name, len(values), expected)

    def check_count(self, name: str, count: int, expected: dict[str, Any]) -> None:
        if count == 1 and expected["one"]:
            return
        self.counts[name], fault = count, count_fault(count, expected)
        others = [other for other in expected["rows"] if self.counts.get(other, count) != count]
        if others and fault not in ("one-value", "exact-count"):
            self.warn(name, "other-count", f"{count} / {self.counts[others[0]]} ({others[0]})")
        elif fault in ("count", "exact-count"):
            self.warn(name, fault, f"{count} / {expected['count']}")
        elif fault:
            self.warn(name, fault)

    def warn(self, name: str, fault: str, *details: str) -> None:
        sys.stdout.flush()
        print(name, self.words[fault], *details, file=sys.stderr)

"""Answers that are wrong for a student's readings and right for one classmate's, beyond what chance explains."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from exogen.assignment.sheet import Sheet
from exogen.metrology.rounding import place_of, to_decimal
from exogen.questions.numeric import Numeric

# By question: the bounds of the accepted value, then of the accepted uncertainty, in the key's unit.
Bounds = dict[str, list[tuple[float, float]]]
Unexplained = Mapping[str, tuple[float | None, float | None]]

# A flag is raised when an honest student would match some classmate this well less often than this.
_CHANCE = 1e-3
# Questions are not quite independent, so no single one is trusted beyond this.
_RAREST = 2e-4
# The chance of a match is the share of the class that matches too. A small class tells little of that, so the
# estimate from the range's width counts as this many sheets more.
_WIDTH_WEIGHT = 100


@dataclass(frozen=True)
class Copy:
    source: str  # a sheet
    questions: list[str]


def accepted_bounds(sheet: Sheet) -> Bounds:
    bounds = {}
    for item in sheet.items:
        if isinstance(item.question, Numeric) and item.is_telling:
            expected = item.question.expected(item.part.solution, item.question.node.unit)
            halves = filter(None, (expected.value, expected.uncertainty))
            bounds[item.id] = [(float(half.bounds[0]), float(half.bounds[1])) for half in halves]
    return bounds


def find_copies(
    bounds: Mapping[str, Bounds], unexplained: Mapping[str, Unexplained], at_bench: bool = False
) -> dict[str, Copy]:
    """Both are by sheet. `unexplained` leaves out what is right, or follows from earlier answers."""
    sheets, columns = list(bounds), dict[tuple[str, int], _Column]()
    copies = {}
    for sheet, answers in unexplained.items():
        if len(answers) < 2 or len(sheets) < 2:
            continue
        chances = np.ones((len(answers), len(sheets)))
        matched = np.ones(chances.shape, bool)
        for row, (question, numbers) in enumerate(answers.items()):
            for half, number in enumerate(numbers):
                if number is not None:
                    if (question, half) not in columns:
                        columns[question, half] = _Column(bounds, question, half, at_bench)
                    holds, chance = columns[question, half].compare(number)
                    matched[row] &= holds
                    chances[row] *= chance
            others = max(matched[row].sum() - 1, 0)
            chances[row] = (others + _WIDTH_WEIGHT * chances[row]) / (len(sheets) - 1 + _WIDTH_WEIGHT)
        matched[:, sheets.index(sheet)] = False
        counts = matched.sum(axis=0)
        ways = np.array([float(math.comb(len(answers), count)) for count in range(len(answers) + 1)])
        chance = np.where(matched, np.maximum(chances, _RAREST), 1).prod(axis=0) * ways[counts] * (len(sheets) - 1)
        best = int(np.argmin(np.where(counts >= 2, chance, np.inf)))
        if counts[best] >= 2 and chance[best] < _CHANCE:
            copies[sheet] = Copy(sheets[best], [q for q, hit in zip(answers, matched[:, best], strict=True) if hit])
    return copies


class _Column:
    """One accepted range for each sheet of the class."""

    def __init__(self, bounds: Mapping[str, Bounds], question: str, half: int, at_bench: bool) -> None:
        nowhere = [(math.nan, math.nan)] * 2
        ends = np.array([[*own.get(question, []), *nowhere][half] for own in bounds.values()])
        slack = 1e-9 * np.abs(ends).max(axis=1)
        self.low, self.high = ends[:, 0] - slack, ends[:, 1] + slack
        self.spread = 2 * np.nanstd(ends.mean(axis=1))
        if at_bench:
            # Real results crowd round one true value, and a failed experiment must not make them look spread out.
            first, third = np.nanpercentile(ends.mean(axis=1), [25, 75])
            self.spread = min(self.spread, third - first)

    def compare(self, number: float) -> tuple[np.ndarray, np.ndarray]:
        """Which sheets the number is right for, and how likely that is by chance, going by its width."""
        holds = (self.low <= number) & (number <= self.high)
        # The number stands for all that would round to it.
        width = self.high - self.low + 10.0 ** place_of(to_decimal(number).normalize())
        by_width = width / self.spread if self.spread else np.ones(holds.shape)
        return holds, np.minimum(np.nan_to_num(by_width, nan=1), 1)

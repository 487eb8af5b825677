"""What the model's function returns on one input, and whether a student's numbers are the same."""

import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Any, Literal

import numpy as np

from exogen.graph.errors import ModelError
from exogen.notices import cause_and_remedy
from exogen.publishing.trial_helper import WHOLE_UP_TO, numbers, printed_numbers, summary
from exogen.publishing.trials import Arguments, draws_at_random, seeded_call
from grader.running import Returned

# A function that draws at random is run this many times, and accepted within so many of its deviations.
_REPEATS, _DEVIATIONS = 40, 5.5
# A trial writes nine figures. A student may print as few as two, and three of a long array.
_WRITTEN, _PRINTED, _ROUGHLY_PRINTED = 1e-8, 5e-3, 0.05
_MOST_PERMUTED = 4


@dataclass(frozen=True)
class Output:
    """What one call of a student's function gave."""

    kind: Literal["returned", "printed", "other"]  # "printed" whenever it returned nothing
    count: int
    values: np.ndarray
    is_summary: bool = False

    @classmethod
    def of(cls, returned: Returned) -> "Output":
        if returned.value is None:
            printed = printed_numbers(returned.printed)
            return cls("printed", printed.size, printed)
        found = numbers(returned.value)
        return cls("other", 0, np.empty(0)) if found is None else cls("returned", found.size, found)


@dataclass(frozen=True)
class Target:
    runs: np.ndarray  # a row for each, and one alone if nothing is drawn at random
    parts: tuple[int, ...]  # the sizes of the results, where it returns several
    tolerance: float

    @classmethod
    def of(cls, function: Callable[..., Any], arguments: Arguments, tolerance: float) -> "Target":
        repeats = _REPEATS if draws_at_random(function, arguments) else 1
        values = [seeded_call(function, arguments, seed) for seed in range(repeats)]
        runs: list[Any] = [numbers(value) for value in values]
        if not all(run is not None and np.all(np.isfinite(run)) for run in runs):
            raise ModelError(*cause_and_remedy("running.no-finite-numbers", function=function.__name__))
        several = isinstance(values[0], tuple | list) and len(values[0]) <= _MOST_PERMUTED
        parts: list[Any] = [numbers(part) for part in values[0]] if several else [runs[0]]
        return cls(np.array(runs), tuple(part.size for part in parts), tolerance)

    @property
    def count(self) -> int:
        return int(self.runs.shape[1])

    @property
    def is_random(self) -> bool:
        return len(self.runs) > 1

    def bounds(self, output: Output) -> tuple[np.ndarray, np.ndarray]:
        """The centre and the margin of each of the values that such an output holds."""
        return self._summarised if output.is_summary else self._whole

    def first_gap(self, output: Output) -> int | None:
        """For an output of the right count."""
        centre, margin = self.bounds(output)
        gaps = np.flatnonzero(~(np.abs(output.values - centre) <= margin))
        return int(gaps[0]) if gaps.size else None

    def is_returned(self, output: Output) -> bool:
        return output.kind == "returned" and output.count == self.count and self.first_gap(output) is None

    def is_printed(self, output: Output) -> bool:
        """Printed numbers may be rounded, and a few may stand among others, as in "N = 1000: c = 0.0312"."""
        centre, margin = self.bounds(output)
        if output.kind != "printed":
            return False
        if output.count > WHOLE_UP_TO or self.count > WHOLE_UP_TO:
            if output.count != self.count:
                return False
            return bool(np.all(np.abs(output.values - centre) <= margin + _PRINTED * np.abs(centre)))
        rounding = np.array([_rounding(value) for value in output.values])
        return all(np.any(np.abs(output.values - x) <= m + rounding) for x, m in zip(centre, margin, strict=True))

    def reordered(self) -> Iterator["Target"]:
        """Its results in every other order, or its only one backwards."""
        places = self._places()
        if len(places) == 1:
            yield self._picked([places[0][::-1]])
        yield from map(self._picked, itertools.islice(itertools.permutations(places), 1, None))

    def shortened(self) -> Iterator["Target"]:
        """Without the last value, then without the first: of the whole, then of each of its arrays."""
        for places in ([np.arange(self.count)], self._places()):
            if all(place.size > 1 for place in places):
                yield self._picked([place[:-1] for place in places])
                yield self._picked([place[1:] for place in places])

    def _places(self) -> list[np.ndarray]:
        return np.split(np.arange(self.count), np.cumsum(self.parts)[:-1])

    def _picked(self, places: Any) -> "Target":
        return Target(self.runs[:, np.concatenate(places)], tuple(map(len, places)), self.tolerance)

    @cached_property
    def _whole(self) -> tuple[np.ndarray, np.ndarray]:
        return self.runs.mean(axis=0), self._allowed(self.tolerance) + _scatter(self.runs)

    @cached_property
    def _summarised(self) -> tuple[np.ndarray, np.ndarray]:
        # A summary is made of means with positive weights, so the summary of the margins bounds it.
        runs = np.array([summary(run) for run in self.runs])
        return runs.mean(axis=0), summary(self._allowed(self.tolerance + _WRITTEN)) + _scatter(runs)

    def _allowed(self, tolerance: float) -> np.ndarray:
        size = np.abs(self.runs.mean(axis=0))
        noise = 1e-9 * np.median(size)  # for a number that should be zero
        allowed: np.ndarray = tolerance * size + noise
        return allowed


def _scatter(runs: np.ndarray) -> Any:
    return _DEVIATIONS * runs.std(axis=0, ddof=1) if len(runs) > 1 else 0


def _rounding(value: float) -> float:
    """Half a unit of the last figure written: 0.005 for 0.52."""
    if not math.isfinite(value):
        return 0
    exponent = Decimal(repr(float(value)).removesuffix(".0")).as_tuple().exponent
    return min(0.5 * 10.0 ** int(exponent), _ROUGHLY_PRINTED * abs(value))

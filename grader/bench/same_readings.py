"""Teams whose readings are the same, beyond what two honest teams on the same bench would find.

Every chance here is generous: the two teams are taken to measure the very same thing, with the least scatter that their
readings allow, and on the coarsest grid that holds them.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

import numpy as np
from pydantic import BaseModel

# A flag is raised when some pair of an honest class would match this well less often than this.
_CHANCE = 0.01
_FEWEST_PAIRS = 10
_FEWEST_VALUES = 3
_CHANGED = 0.2  # the part of a series that may differ; one value always may
_CAREFUL = 2  # real readings may repeat this much better than the model's
# How common a single value is shows in the distance to so many other teams' values.
_NEIGHBOURS = 4

How = Literal["same", "reordered", "nearly"]


class Readings(BaseModel):
    values: list[float]  # one, for a single reading
    is_repeated: bool = False  # whether they all measure one thing
    noise: float = 0  # the model's, where they do not


@dataclass(frozen=True)
class Twin:
    """Another team, and how each reading is like theirs, by id."""

    team: str
    readings: dict[str, How]


def find_twins(teams: Mapping[str, Mapping[str, Readings]]) -> dict[str, list[Twin]]:
    """By team. Both teams of a pair are given, as nothing tells who copied."""
    columns: dict[str, dict[str, _Column]] = {
        team: {id_: _Column(one) for id_, one in own.items()} for team, own in teams.items() if own
    }
    ids = dict.fromkeys(id_ for own in columns.values() for id_ in own)
    singles = {
        id_: np.array([own[id_].values[0] for own in columns.values() if id_ in own and own[id_].is_single])
        for id_ in ids
    }
    limit = math.log(_CHANCE / max(_FEWEST_PAIRS, math.comb(len(columns), 2)))
    twins: dict[str, list[Twin]] = defaultdict(list)
    for one, other in sorted({pair for id_ in ids for pair in _candidates(columns, id_)}):
        both = [id_ for id_ in columns[one] if id_ in columns[other]]
        matches = {
            id_: found for id_ in both if (found := _match(columns[one][id_], columns[other][id_], singles[id_]))
        }
        # With some readings left out, there were that many ways to choose those that match.
        chance = math.log(math.comb(len(both), len(matches))) + sum(chance for _, chance in matches.values())
        if chance < limit:
            how = {id_: found[0] for id_, found in matches.items()}
            twins[one].append(Twin(other, how))
            twins[other].append(Twin(one, how))
    return dict(twins)


def grid_of(values: Sequence[float]) -> float:
    """The coarsest round step of which all are multiples.

    >>> grid_of([98.5, 101.0]), grid_of([2.01, 1.98]), grid_of([300.0])
    (0.5, 0.01, 100.0)
    """
    numbers = [Decimal(f"{value:.9g}").normalize() for value in values if value]
    place = min((int(number.as_tuple().exponent) for number in numbers), default=0)
    common = math.gcd(*(int(number.scaleb(-place)) for number in numbers))
    return float(Decimal(next(step for step in (25, 5, 2, 1) if not common % step)).scaleb(place))


class _Column:
    def __init__(self, readings: Readings) -> None:
        self.readings, self.values, self.counts = readings, readings.values, Counter(readings.values)
        self.is_single = len(self.values) == 1
        self.may_differ = 0 if self.is_single else max(1, int(_CHANGED * len(self.values)))

    @cached_property
    def grid(self) -> float:
        return grid_of(self.values)

    @cached_property
    def noise(self) -> float:
        values = np.array(self.values)
        if self.readings.is_repeated:
            # Without the farthest, which may be an outlier.
            return float(values[np.argsort(np.abs(values - np.median(values)))[:-1]].std())
        # The second differences of a smooth law hold its noise, times √6.
        return min(self.readings.noise / _CAREFUL, float(np.median(np.abs(np.diff(values, 2)))) / math.sqrt(6))

    @cached_property
    def chance(self) -> float:
        """That another team finds one of its values, at one given try."""
        peak = min(1.0, self.grid / (math.sqrt(2 * math.pi) * self.noise)) if self.noise else 1.0
        # Repeated readings fall mostly off the peak: the mean height of a normal law is 1/√2 of it.
        return peak / math.sqrt(2) if self.readings.is_repeated and peak < 1 else peak

    @cached_property
    def crowding(self) -> dict[float, int]:
        """How many rows might have given each value."""
        values = np.array(self.values)
        return {value: int(np.sum(np.abs(values - value) <= 3 * self.noise)) for value in self.counts}

    @cached_property
    def is_sorted(self) -> bool:
        return sorted(self.values) in (self.values, self.values[::-1])


def _candidates(columns: Mapping[str, Mapping[str, _Column]], id_: str) -> Iterator[tuple[str, str]]:
    """The pairs that have most values of this reading in common. It spares comparing every pair."""
    teams = [team for team, own in columns.items() if id_ in own]
    holders: dict[float, list[int]] = defaultdict(list)
    for rank, team in enumerate(teams):
        column = columns[team][id_]
        shared = Counter(itertools.chain.from_iterable(holders[value] for value in column.counts))
        enough = len(column.counts) - column.may_differ - (not column.is_single)
        yield from ((teams[other], team) for other, count in shared.items() if count >= enough)
        for value in column.counts:
            holders[value].append(rank)


def _match(a: _Column, b: _Column, singles: np.ndarray) -> tuple[How, float] | None:
    """How they are alike, and the logarithm of the chance of it. None if they differ, or it tells nothing."""
    if a.is_single or b.is_single:
        chance = _single_chance(a, singles) if a.values == b.values else 0
        return ("same", chance) if chance < 0 else None
    common, longest = a.counts & b.counts, max(a, b, key=lambda one: len(one.values))
    if common.total() < max(_FEWEST_VALUES, len(longest.values) - longest.may_differ):
        return None
    # A value that was changed may have finer digits than the others.
    model = max(a, b, key=lambda one: one.chance)
    chance = min(_in_any_order(model, a, b, common), _in_order(model, a, b))
    how: How = "same" if a.values == b.values else "reordered" if a.counts == b.counts else "nearly"
    return (how, chance) if chance < 0 else None


def _single_chance(column: _Column, singles: np.ndarray) -> float:
    """From how thickly the class's other values lie there."""
    distances = np.sort(np.abs(singles - column.values[0]))[2:]  # the first two are the pair's own
    if distances.size < _NEIGHBOURS or not distances[_NEIGHBOURS - 1]:
        return 0
    density = _NEIGHBOURS / (distances.size * 2 * distances[_NEIGHBOURS - 1])
    return math.log(min(1, _CAREFUL * density * column.grid))


def _in_any_order(model: _Column, a: _Column, b: _Column, common: Counter[float]) -> float:
    count = common.total()
    chance = sum(math.log(math.comb(len(one.values), count)) for one in (a, b))
    if not model.readings.is_repeated:
        return chance + sum(math.log(min(1, model.chance * model.crowding[x])) for x in common)
    orders = math.lgamma(count + 1) - sum(math.lgamma(times + 1) for times in common.values())
    return chance + orders + count * math.log(model.chance)


def _in_order(model: _Column, a: _Column, b: _Column) -> float:
    """Two teams may both have sorted their readings. A value that only repeats the one before it is not counted."""
    if len(a.values) != len(b.values) or (model.readings.is_repeated and a.is_sorted):
        return 0
    same = [rank for rank, (x, y) in enumerate(zip(a.values, b.values, strict=True)) if x == y]
    telling = sum(not rank or a.values[rank] != a.values[rank - 1] for rank in same)
    return math.log(math.comb(len(a.values), len(same))) + telling * math.log(model.chance)

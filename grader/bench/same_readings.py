"""Teams whose readings are the same, beyond what two honest teams on the same bench would find.

The chances here are generous: the two teams are taken to measure the very same thing, with the least scatter that their
readings allow, and on the coarsest grid that holds them.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal

import numpy as np
from pydantic import BaseModel

# A flag is raised when some pair of an honest class would match this well less often than this.
_CHANCE = 0.01
_CHANCE_OF_ALL = 0.1  # where not one value differs, which is how readings are mostly copied
MOST_NAMED = 5  # other teams, in one flag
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
    names = [team for team, own in teams.items() if own]
    by_id: dict[str, dict[int, _Column]] = defaultdict(dict)
    for rank, team in enumerate(names):
        for id_, readings in teams[team].items():
            by_id[id_][rank] = _Column(readings)
    tables = {id_: _Table(columns, len(names)) for id_, columns in by_id.items()}
    pairs = max(_FEWEST_PAIRS, math.comb(len(names), 2))
    twins: dict[str, list[Twin]] = defaultdict(list)
    for rank, team in enumerate(names):
        own = {id_: tables[id_] for id_ in teams[team]}
        # Comparing every pair in full would take minutes for a whole year's students.
        least = np.sum([table.least_chances(rank) for table in own.values()], axis=0)
        suspects = np.flatnonzero(least[:rank] < math.log(_CHANCE_OF_ALL / pairs)).tolist()
        found = ((other, how) for other in suspects if (how := _likeness(own, rank, other, pairs)))
        for other, how in itertools.islice(found, MOST_NAMED + 1):
            twins[team].append(Twin(names[other], how))
            twins[names[other]].append(Twin(team, how))
    return dict(twins)


def _likeness(tables: Mapping[str, "_Table"], one: int, other: int, pairs: int) -> dict[str, How]:
    """Empty if one of so many honest pairs may well be as alike."""
    both = {id_: table for id_, table in tables.items() if other in table.columns}
    matches = {id_: found for id_, table in both.items() if (found := table.match(other, one))}
    chances = {id_: chance for id_, (_, chance) in matches.items()}
    if all(table.columns[one].values == table.columns[other].values for table in both.values()):
        chances = {id_: min(chances.get(id_, 0), table.columns[one].chance_of_all) for id_, table in both.items()}
        return dict.fromkeys(both, "same") if sum(chances.values()) < math.log(_CHANCE_OF_ALL / pairs) else {}
    # With some readings left out, there were that many ways to choose those that match.
    limit = _CHANCE / pairs / math.comb(len(both), len(matches))
    return {id_: how for id_, (how, _) in matches.items()} if sum(chances.values()) < math.log(limit) else {}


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
    def chance_of_all(self) -> float:
        """The logarithm of the chance that another team repeats it in order. This one is fair, and not generous."""
        if not self.readings.is_repeated or self.is_sorted:
            return 0
        per_value = self.grid / (2 * math.sqrt(math.pi) * float(np.std(self.values, ddof=1)))
        return len(self.values) * math.log(min(1, per_value))

    @cached_property
    def crowding(self) -> dict[float, int]:
        """How many rows might have given each value."""
        values = np.array(self.values)
        return {value: int(np.sum(np.abs(values - value) <= 3 * self.noise)) for value in self.counts}

    @cached_property
    def is_sorted(self) -> bool:
        return sorted(self.values) in (self.values, self.values[::-1])


class _Holders:
    """Which teams, by rank, hold each thing."""

    def __init__(self, things: Mapping[int, Iterable[Hashable]], count: int) -> None:
        holders: dict[Hashable, list[int]] = defaultdict(list)
        for rank, own in things.items():
            for thing in own:
                holders[thing].append(rank)
        arrays = {thing: np.array(ranks) for thing, ranks in holders.items()}
        self.by_team, self.count = {rank: [arrays[thing] for thing in own] for rank, own in things.items()}, count

    def in_common(self, rank: int) -> np.ndarray:
        """How many things each team has in common with that one."""
        return np.bincount(np.concatenate(self.by_team[rank]), minlength=self.count)


class _Table:
    """One reading, of every team that has it."""

    def __init__(self, columns: Mapping[int, _Column], count: int) -> None:
        self.columns = columns
        repeats = {
            rank: [(value, time) for value, times in one.counts.items() for time in range(times)]
            for rank, one in columns.items()
        }
        self.anywhere = _Holders(repeats, count)
        self.in_place = _Holders({rank: list(enumerate(one.values)) for rank, one in columns.items()}, count)
        self.singles = np.array([one.values[0] for one in columns.values() if one.is_single])

    def least_chances(self, rank: int) -> np.ndarray:
        """For each team, a logarithm that `match` with this one does not go below."""
        own = self.columns[rank]
        common = self.anywhere.in_common(rank)
        if own.is_single:
            return np.where(common, _single_chance(own, self.singles), 0)
        is_alike = common >= max(_FEWEST_VALUES, len(own.values) - own.may_differ)
        if is_alike.sum() <= 1:
            return np.zeros(common.size)
        in_order = self.in_place.in_common(rank) * min(math.log(own.chance), own.chance_of_all / len(own.values))
        return np.where(is_alike, np.minimum(in_order, _in_any_order(own, own, own, own.counts)), 0)

    def match(self, one: int, other: int) -> tuple[How, float] | None:
        """How they are alike, and the logarithm of the chance of it. None if they differ, or it tells nothing."""
        a, b = self.columns[one], self.columns[other]
        if a.is_single or b.is_single:
            chance = _single_chance(a, self.singles) if a.values == b.values else 0
            return ("same", chance) if chance < 0 else None
        return _match_series(a, b)


def _match_series(a: _Column, b: _Column) -> tuple[How, float] | None:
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

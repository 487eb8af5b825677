"""Whether a written number is an honest rounding of something within a span."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from exogen.metrology.rounding import Mode, neighbours, place_of, to_decimal, unit_at

# A float printed in full differs from ours in its last digits.
_NOISE = Decimal("1e-9")


@dataclass(frozen=True)
class Accepted:
    """A span before its final rounding, and the same after it."""

    exact: tuple[Decimal, Decimal]
    rounded: tuple[Decimal, Decimal]
    places: range  # where the key's last digit may stand
    mode: Mode = "nearest"

    @classmethod
    def rounded_by(
        cls, span: Iterable[float], rounding: Callable[[Decimal], Decimal], mode: Mode = "nearest"
    ) -> "Accepted":
        """For a number whose own size sets its last place, as significant figures do."""
        low, high = sorted(to_decimal(end) for end in span)
        places = [place_of(rounding(end)) for end in (low, high)]
        ends = [x for end, place in zip((low, high), places, strict=True) for x in neighbours(end, place, mode)]
        ends += [rounding(low), rounding(high)]
        if not low and high:
            places = places[1:]  # zero has no significant figure to place
        return cls((low, high), (min(ends), max(ends)), range(min(places), max(places) + 1), mode)

    @classmethod
    def rounded_at(cls, span: Iterable[float | Decimal], places: range) -> "Accepted":
        """For a value, which ends where its uncertainty does."""
        low, high = sorted(to_decimal(end) for end in span)
        ends = [x for end in (low, high) for x in neighbours(end, places[0])]
        return cls((low, high), (min(ends), max(ends)), places)

    @cached_property
    def bounds(self) -> tuple[Decimal, Decimal]:
        return min(self.exact[0], self.rounded[0]), max(self.exact[1], self.rounded[1])

    def holds(self, number: Decimal, place: int, spare: int = 1, *, by_rule: bool = False) -> bool:
        """Whether `number`, written down to `place`, is right. It may be `spare` digits short.

        Away from the key's own place it may be rounded to nearest whatever the mode, unless `by_rule`.
        """
        low, high = self.bounds
        if low - abs(low) * _NOISE <= number <= high + abs(high) * _NOISE:
            return True
        if max(low - number, number - high) > unit_at(place):
            return False  # no rounding goes so far
        # A short number still keeps the first figure: 0.02 is not "0.1, rounded up".
        first = max(abs(end) for end in self.exact).adjusted()
        place = min(place, self.places[-1] + spare, max(self.places[-1], first))
        if place < self.places[0] - 12:
            return False
        modes: set[Mode] = {self.mode} if by_rule or place in self.places else {self.mode, "nearest"}
        return any(self._rounds_to(number, place, mode) for mode in modes)

    def slipped(self, number: Decimal, place: int) -> bool:
        """Off by one unit of the key's last digit and at most 10 %, or rounded the other way than asked."""
        if self.is_nearest(number, place):
            return True
        end, place = self.rounded[number > self.rounded[1]], self.places[-1]
        if end:
            place = max(self.places[0], min(place, place_of(end)))
        gap = abs(number - end)
        return gap <= unit_at(place) and gap <= abs(end) / 10

    def is_nearest(self, number: Decimal, place: int) -> bool:
        """Right, but for being rounded to nearest where the rule says otherwise."""
        return self.mode != "nearest" and place in self.places and self._rounds_to(number, place, "nearest")

    def is_coarse(self, number: Decimal, place: int) -> bool:
        """An honest rounding, to fewer figures than the key's."""
        return bool(number) and place > self.places[-1] and self._rounds_to(number, place, "nearest")

    def _rounds_to(self, number: Decimal, place: int, mode: Mode) -> bool:
        low, high = self.exact
        return min(neighbours(low, place, mode)) <= number <= max(neighbours(high, place, mode))

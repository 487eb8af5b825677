"""How a result is written. Statement, key and marking all read the same `Convention`."""

from dataclasses import dataclass
from decimal import Decimal

from exogen.metrology.rounding import Mode, place_of, round_at, round_digits, to_decimal

# The coverage factor of anything but a lone series, by level of confidence in percent.
NORMAL_FACTORS = {95: 2.0, 99: 2.58}


@dataclass(frozen=True)
class Convention:
    digits: tuple[int, ...] = (2,)  # the counts accepted for an uncertainty; the key uses the last
    rounding: Mode = "nearest"
    confidence: int | None = None  # in percent, for an expanded uncertainty
    k: float | None = None  # a fixed coverage factor, in place of a level
    instrument_decimals: bool = False  # no more decimals than the instrument displays
    threshold: float = 2.0  # two values are compatible up to this z-score

    @property
    def expanded(self) -> bool:
        return self.confidence is not None or self.k is not None

    def round_uncertainty(self, uncertainty: float | Decimal, resolution: int | None = None) -> Decimal:
        """`resolution` is the place of the instrument's last digit."""
        exact = to_decimal(uncertainty)
        rounded = round_digits(exact, self.digits[-1], self.rounding)
        if self.instrument_decimals and resolution is not None and resolution > place_of(rounded):
            return round_at(exact, resolution, self.rounding) or Decimal((0, (1,), resolution))
        return rounded


PRESETS = {
    "standard": Convention(),
    "one-digit": Convention(digits=(1,), rounding="up"),
    "expanded": Convention(rounding="up", confidence=95),
}

"""The axes of a plot: their range, their round ticks and their titles."""

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from exogen.drawing.canvas import FAINT, NUMBER_SIZE, Canvas, box, lines
from exogen.drawing.lettering import decimals_of, number, plain, power_of_ten, symbolic, width_of

Array = NDArray[np.float64]
Numbers = TypeVar("Numbers", float, Array)

# The room under a frame for its numbers and its title.
FOOT = 29


@dataclass(frozen=True)
class Axis:
    """What an axis shows: a symbol such as `V_eq`, and a unit as ready text such as `mol·L⁻¹`."""

    label: str
    unit: str = ""

    def title(self, exponent: int = 0) -> str:
        unit = f"{power_of_ten(exponent)} {self.unit}".strip() if exponent else self.unit
        return f"{symbolic(self.label)} ({plain(unit)})".lstrip() if unit else symbolic(self.label)


@dataclass(frozen=True)
class Scale:
    """The values from `low` to `high`, laid from `start` to `end` on the canvas."""

    low: float
    high: float
    start: float
    end: float
    step: float
    exponent: int
    lang: str

    def place(self, value: Numbers) -> Numbers:
        return self.start + (value - self.low) * ((self.end - self.start) / (self.high - self.low))

    def ticks(self) -> list[tuple[float, str]]:
        """Each tick's place and number."""
        factor = 10.0**self.exponent
        decimals = decimals_of(self.step / factor)
        first, last = math.ceil(self.low / self.step - 1e-9), math.floor(self.high / self.step + 1e-9)
        return [
            (self.place(index * self.step), number(index * self.step / factor, decimals, self.lang))
            for index in range(first, last + 1)
        ]

    def number_width(self) -> float:
        return max((width_of(text, NUMBER_SIZE) for _, text in self.ticks()), default=0)


def padded(values: Array, share: float = 0.06) -> tuple[float, float]:
    """A range that holds the values clear of the frame, even if they are all equal."""
    low, high = float(values.min()), float(values.max())
    size = max(abs(low), abs(high))
    margin = share * (high - low) if high - low > 1e-12 * size else 0.1 * size or 1.0
    return low - margin, high + margin


def with_origin(values: Array) -> Array:
    """The values, and zero too if it is near them: a calibration line is judged by its origin."""
    return np.append(values, 0.0) if np.abs(values).min() < 0.25 * np.ptp(values) else values


def round_step(least: float) -> float:
    """The smallest of 1, 2, 5, 10, 20... (or 0.5, 0.2...) that reaches `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least * (1 - 1e-9))


def vertical(low: float, high: float, bottom: float, top: float, lang: str, least_step: float = 0) -> Scale:
    step = round_step(max((high - low) * 14 / (bottom - top), least_step))
    return Scale(low, high, bottom, top, step, _exponent(low, high), lang)


def horizontal(low: float, high: float, left: float, right: float, lang: str) -> Scale:
    """A scale with as many ticks as its numbers leave room for."""
    per_point = (high - low) / (right - left)
    step = round_step(20 * per_point)
    while True:
        scale = Scale(low, high, left, right, step, _exponent(low, high), lang)
        if step >= (scale.number_width() + 7) * per_point:
            return scale
        step = round_step(1.5 * step)


def _exponent(low: float, high: float) -> int:
    if 0.01 <= max(abs(low), abs(high)) < 100_000:
        return 0
    return math.floor(math.log10((abs(low) + abs(high)) / 2))


def left_margin(*scales: Scale) -> float:
    """The room for a title and for the numbers of these vertical scales."""
    return 21 + max(scale.number_width() for scale in scales)


def draw_grid(canvas: Canvas, x: Scale, y: Scale) -> None:
    grid = [(at, y.start, at, y.end) for at, _ in x.ticks()]
    grid += [(x.start, at, x.end, at) for at, _ in y.ticks()]
    canvas.path("grid", lines(grid), stroke=FAINT, width=0.4)
    canvas.path("frame", box(x.start, y.end, x.end, y.start))


def draw_x_axis(canvas: Canvas, x: Scale, bottom: float, axis: Axis) -> None:
    ticks = x.ticks()
    marks = [(at, bottom, at, bottom + 3) for at, _ in ticks]
    canvas.path("x-axis", lines([(x.start, bottom, x.end, bottom), *marks]))
    for at, text in ticks:
        if at + width_of(text, NUMBER_SIZE) / 2 <= canvas.width:
            canvas.text("x-number", at, bottom + 9, text, size=NUMBER_SIZE)
    canvas.text("x-title", (x.start + x.end) / 2, bottom + 21, axis.title(x.exponent))


def draw_y_axis(canvas: Canvas, y: Scale, left: float, axis: Axis | None, role: str = "y") -> None:
    ticks = y.ticks()
    marks = [(left - 3, at, left, at) for at, _ in ticks]
    canvas.path(f"{role}-axis", lines([(left, y.start, left, y.end), *marks]))
    for at, text in ticks:
        canvas.text(f"{role}-number", left - 5, at, text, size=NUMBER_SIZE, anchor="end")
    if axis:
        canvas.text(f"{role}-title", 6.5, (y.start + y.end) / 2, axis.title(y.exponent), turn=90)

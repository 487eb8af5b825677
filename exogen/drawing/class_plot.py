"""A class's results side by side, to be projected: each with its bar, across the reference and their mean."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from exogen.drawing.axes import Axis, Scale, draw_y_axis, left_margin, padded, vertical
from exogen.drawing.canvas import ACCENT, FAINT, GREY, PAPER, TINT, Canvas, box, lines, polygon
from exogen.drawing.lettering import plain, width_of

REFERENCE, REFERENCE_TINT, LEFT_OUT = "#b02a22", "#f6dcd9", GREY

_WIDTH, _HEIGHT, _TOP = 560, 235, 9
_MOST_NAMED, _LONGEST_NAME, _SLANT = 45, 26, 0.85
# A bar or a reference may stretch the frame by so many times the spread of the results, and is cut beyond.
_BAR_REACH, _REFERENCE_REACH = 2, 8


@dataclass(frozen=True)
class Point:
    value: float
    u: float
    name: str = ""
    hint: str = ""  # shown under the pointer, with the names
    counts: bool = True  # whether the frame must hold it


def class_plot(points: Sequence[Point], reference: Point | None, mean: Point | None, *, axis: Axis, lang: str) -> str:
    """Everything that names somebody has the class `name`, for a page to hide."""
    names = [_shortened(point.name) for point in points] if len(points) <= _MOST_NAMED else []
    size = 8.5 if len(points) <= 24 else 7
    # Names slant at 45°, in the page's font, which is wider than the one measured.
    foot = 14 + _SLANT * max((width_of(name, size) for name in names), default=0)
    canvas = Canvas(_WIDTH, _HEIGHT)
    y = vertical(*_range(points, reference), _HEIGHT - foot, _TOP, lang)
    left = left_margin(y) + 4
    # The first name must not leave the picture.
    first = max(left + (_WIDTH - left) / (2 * len(points)), _SLANT * width_of(names[0], size) if names else 0)
    pitch = (_WIDTH - 4 - first) / (len(points) - 0.5)
    places = [first + pitch * rank for rank in range(len(points))]

    canvas.path("grid", lines((left, at, _WIDTH - 1, at) for at, _ in y.ticks()), stroke=FAINT, width=0.4)
    _draw_level(canvas, "reference", reference, y, left, REFERENCE, REFERENCE_TINT)
    _draw_level(canvas, "mean", mean, y, left, ACCENT, TINT)
    canvas.path("frame", box(left, y.end, _WIDTH - 1, y.start))
    for counts in (True, False):
        chosen = [(at, point) for at, point in zip(places, points, strict=True) if point.counts == counts]
        _draw_points(canvas, chosen, y, pitch, counts)
    for at, name in zip(places, names, strict=False):
        canvas.text("name", at + 2, y.start + 11, plain(name), size=size, anchor="end", turn=45)
    for at, point in zip(places, points, strict=True):
        canvas.hint("name", box(at - pitch / 2, y.end, at + pitch / 2, y.start), plain(point.hint))
    draw_y_axis(canvas, y, left, axis)
    return canvas.svg()


def _range(points: Sequence[Point], reference: Point | None) -> tuple[float, float]:
    kept = [point for point in points if point.counts] or points
    values, bars = np.array([[point.value, point.u] for point in kept]).T
    spread = max(float(np.ptp(values)), 2 * float(np.median(bars)))
    bars = np.minimum(bars, _BAR_REACH * spread)
    ends = [*(values - bars), *(values + bars)]
    if reference and (not spread or np.abs(values - reference.value).min() <= _REFERENCE_REACH * spread):
        bar = min(reference.u, _BAR_REACH * spread)
        ends += [reference.value - bar, reference.value + bar]
    return padded(np.array(ends), 0.08)


def _within(y: Scale, value: float) -> float:
    return y.place(min(max(value, y.low), y.high))


def _draw_level(canvas: Canvas, role: str, level: Point | None, y: Scale, left: float, colour: str, tint: str) -> None:
    """A line across the frame in its band of ± u, or a row of arrows on the edge beyond which it lies."""
    if level is None:
        return
    if not y.low <= level.value <= y.high:
        arrows = (_arrow(float(at), y, level.value, 3) for at in np.linspace(left + 6, _WIDTH - 7, 30))
        canvas.path(f"{role}-beyond", "".join(arrows), stroke="none", fill=colour)
        return
    if level.u:
        band = box(left, _within(y, level.value + level.u), _WIDTH - 1, _within(y, level.value - level.u))
        canvas.path(f"{role}-band", band, stroke="none", fill=tint)
    at = y.place(level.value)
    canvas.path(role, lines([(left, at, _WIDTH - 1, at)]), stroke=colour, width=1.2, dashed=role == "reference")


def _draw_points(canvas: Canvas, points: Sequence[tuple[float, Point]], y: Scale, pitch: float, counts: bool) -> None:
    colour, role = (ACCENT, "kept") if counts else (LEFT_OUT, "left-out")
    diameter, cap = min(6, max(1.8, 0.6 * pitch)), min(3, 0.3 * pitch) if pitch > 5 else 0
    inside = [(at, point) for at, point in points if y.low <= point.value <= y.high]
    bars = []
    for at, point in inside:
        ends = (point.value - point.u, point.value + point.u) if point.u else ()
        bars += [(at, y.place(point.value), at, _within(y, end)) for end in ends]
        bars += [(at - cap, y.place(end), at + cap, y.place(end)) for end in ends if cap and y.low <= end <= y.high]
    canvas.path(f"{role}-bars", lines(bars), stroke=colour, width=min(1.2, 0.25 * pitch))
    centres = [(at, y.place(point.value)) for at, point in inside]
    canvas.dots(role, centres, diameter, colour)
    if not counts:
        canvas.dots("hollow", centres, 0.55 * diameter, PAPER)
    arrows = (_arrow(at, y, point.value, 4.5) for at, point in points if not y.low <= point.value <= y.high)
    canvas.path("beyond", "".join(arrows), stroke="none", fill=colour)


def _arrow(at: float, y: Scale, value: float, half: float) -> str:
    edge, outwards = (y.end, -1) if value > y.high else (y.start, 1)
    base = edge - outwards * 2 * half
    return polygon((at - half, base), (at + half, base), (at, edge))


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1].rstrip() + "…"

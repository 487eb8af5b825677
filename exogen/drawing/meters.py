"""Electrical instruments: an oscilloscope, an analogue meter and a digital one."""

import math
from itertools import pairwise

from exogen.drawing.canvas import ACCENT, GREY, INK, PAPER, SHADE, Canvas, box, lines, rounded_box
from exogen.drawing.lettering import decimals_of, number, plain, width_of
from exogen.notices import Notice

DIVISION = 26
DIAL_HALF_ANGLE = math.radians(48)

# The usual segments a to g, as strokes in a cell one unit wide and two high.
_SEGMENTS = {
    "a": (0.17, 0, 0.83, 0),
    "b": (1, 0.17, 1, 0.83),
    "c": (1, 1.17, 1, 1.83),
    "d": (0.17, 2, 0.83, 2),
    "e": (0, 1.17, 0, 1.83),
    "f": (0, 0.17, 0, 0.83),
    "g": (0.17, 1, 0.83, 1),
}
_LIT = {
    "0": "abcdef",
    "1": "bc",
    "2": "abdeg",
    "3": "abcdg",
    "4": "bcfg",
    "5": "acdfg",
    "6": "acdefg",
    "7": "abc",
    "8": "abcdefg",
    "9": "abcdfg",
    "-": "g",
    "−": "g",
}


def oscilloscope(period: float, *, per_division: float, unit: str, lang: str) -> str:
    """A sine on a screen of 10 by 8 divisions. `period` and `per_division` are both in `unit`."""
    if not (per_division > 0 and 0.2 <= round(period / per_division, 9) <= 10):
        raise ValueError(Notice("drawing.off-screen", period=period, per_division=per_division, unit=unit))
    left, top = 6, 6
    right, bottom = left + 10 * DIVISION, top + 8 * DIVISION
    x0, y0 = (left + right) / 2, (top + bottom) / 2
    canvas = Canvas(right + 6, bottom + 20)
    canvas.path("case", rounded_box(0.5, 0.5, right + 5.5, bottom + 19.5, 5), stroke=GREY, fill=SHADE)
    canvas.path("screen", box(left, top, right, bottom), width=0.8, fill=PAPER)

    columns = [left + index * DIVISION / 5 for index in range(51)]
    rows = [top + index * DIVISION / 5 for index in range(41)]
    grid = [(x, top, x, bottom) for x in columns[5:-1:5]] + [(left, y, right, y) for y in rows[5:-1:5]]
    canvas.path("grid", lines(grid), stroke=GREY, width=0.35)
    canvas.path("axes", lines([(left, y0, right, y0), (x0, top, x0, bottom)]), width=0.5)
    ticks = [(x, y0 - 2.5, x, y0 + 2.5) for x in columns] + [(x0 - 2.5, y, x0 + 2.5, y) for y in rows]
    canvas.path("ticks", lines(ticks), width=0.5)

    length = period / per_division
    # The trace first rises through a tick, early enough for a whole period to follow.
    rise = min(3, math.floor(2.5 * (10 - length) + 1e-9)) / 5
    trace = _sine(left, right, y0, left + rise * DIVISION, length * DIVISION, 3 * DIVISION)
    canvas.path("trace", trace, stroke=ACCENT, width=1.1)
    time_base = f"{number(per_division, decimals_of(per_division), lang)} {unit}/div"
    canvas.text("time-base", right, bottom + 10, plain(time_base), size=10, anchor="end")
    return canvas.svg()


def _sine(left: float, right: float, axis: float, rise: float, period: float, amplitude: float) -> str:
    """Eight Bézier arcs a period, which meet on the zero crossings so that these are exact."""
    eighth, pulsation = period / 8, 2 * math.pi / period
    inner = range(math.floor((left - rise) / eighth) + 1, math.ceil((right - rise) / eighth))
    knots = []
    for x in (left, *(rise + index * eighth for index in inner), right):
        phase = pulsation * (x - rise)
        knots.append((x, axis - amplitude * math.sin(phase), -amplitude * pulsation * math.cos(phase)))
    outline = f"M{left:.2f} {knots[0][1]:.2f}"
    for (x1, y1, slope1), (x2, y2, slope2) in pairwise(knots):
        third = (x2 - x1) / 3
        outline += (
            f"C{x1 + third:.2f} {y1 + slope1 * third:.2f} {x2 - third:.2f} {y2 - slope2 * third:.2f} {x2:.2f} {y2:.2f}"
        )
    return outline


def dial(value: float, *, full_scale: float, divisions: int, unit: str, lang: str) -> str:
    """A needle over a scale from 0 to `full_scale`. The more divisions, the larger the drawing."""
    if not (full_scale > 0 and divisions > 0 and 0 <= value <= full_scale):
        raise ValueError(Notice("drawing.off-dial", value=value, divisions=divisions, full_scale=full_scale, unit=unit))
    radius = min(270, max(130, 4 * divisions / (2 * DIAL_HALF_ANGLE)))
    x0, y0 = round((radius + 21) * math.sin(DIAL_HALF_ANGLE) + 20), radius + 36
    # As on a real meter, the pivot is hidden behind the case.
    sill = round(y0 - radius * math.cos(DIAL_HALF_ANGLE) + 16)
    canvas = Canvas(2 * x0, sill + 16)

    def point(share: float, distance: float) -> tuple[float, float]:
        angle = (2 * share - 1) * DIAL_HALF_ANGLE
        return x0 + distance * math.sin(angle), y0 - distance * math.cos(angle)

    canvas.path("case", rounded_box(0.5, 0.5, 2 * x0 - 0.5, sill + 15.5, 6), stroke=GREY, fill=SHADE)
    canvas.path("face", rounded_box(5, 5, 2 * x0 - 5, sill, 3), width=0.8, fill=PAPER)
    canvas.dots("screw", [(x0, sill + 8)], 7, GREY)
    (x1, y1), (x2, y2) = point(0, radius), point(1, radius)
    canvas.path("arc", f"M{x1:.2f} {y1:.2f}A{radius:.2f} {radius:.2f} 0 0 1 {x2:.2f} {y2:.2f}")
    numbered = _numbered_every(divisions, full_scale)
    middling = next((every for every in (5, 2) if numbered % every == 0), numbered)
    decimals = decimals_of(full_scale * numbered / divisions)
    ticks = []
    for index in range(divisions + 1):
        share = index / divisions
        length = 13 if index % numbered == 0 else 10 if index % middling == 0 else 6.5
        ticks.append((*point(share, radius), *point(share, radius + length)))
        if index % numbered == 0:
            canvas.text("number", *point(share, radius + 22), number(share * full_scale, decimals, lang))
    canvas.path("ticks", lines(ticks), width=0.5)

    share = value / full_scale
    # The unit steps aside rather than lie under the needle.
    aside = 0 if abs(share - 0.5) > 0.14 else math.copysign(0.2 * radius, 0.5 - share)
    canvas.text("unit", x0 + aside, sill - 20, plain(unit), size=15)
    hidden = (y0 - sill) / math.cos((2 * share - 1) * DIAL_HALF_ANGLE)
    needle = (*point(share, hidden), *point(share, radius + 5))
    canvas.path("needle", lines([needle]), stroke=ACCENT, width=1)
    return canvas.svg()


def _numbered_every(divisions: int, full_scale: float) -> int:
    """How many divisions lie between two numbers, for those to be round and far enough apart."""
    fitting = [every for every in (10, 5, 20, 25, 50, 4, 2, 1) if divisions % every == 0]
    readable = [every for every in fitting if 3 <= divisions // every <= 15] or [divisions]
    return min(readable, key=lambda every: len(f"{full_scale * every / divisions:e}".split("e")[0].strip("0")))


def display(text: str, *, unit: str) -> str:
    """A seven-segment display. A text that holds more than a number is set in ordinary type."""
    cell, advance, top = 11, 18, 13
    digits = [sign for sign in text if sign not in "., \u00a0\u202f"]
    segmented = all(sign in _LIT for sign in digits)
    end = 17 + (advance * len(digits) + 4 if segmented else width_of(text, 24) + 4)
    right = round(end + width_of(unit, 14) + 8)
    canvas = Canvas(right + 6, 48)
    canvas.path("case", rounded_box(0.5, 0.5, right + 5.5, 47.5, 5), stroke=GREY, fill=SHADE)
    canvas.path("screen", rounded_box(6, 6, right, 42, 2), width=0.8, fill=PAPER)
    canvas.text("unit", end, 31, plain(unit), size=14, anchor="start")
    if not segmented:
        canvas.text("reading", 15, 27, plain(text), size=24, anchor="start")
        return canvas.svg()

    x, strokes = 15, []
    for sign in text:
        if sign in ".,":
            x += 4
            gap, foot = x - (advance - cell + 4) / 2, top + 2 * cell + 0.5
            canvas.dots("point", [(gap, foot)], 3.2, INK)
            if sign == ",":
                canvas.path("comma", lines([(gap + 0.9, foot, gap - 1, foot + 4.2)]), width=1.3)
        elif sign in _LIT:
            for x1, y1, x2, y2 in map(_SEGMENTS.__getitem__, _LIT[sign]):
                strokes.append((x + cell * x1, top + cell * y1, x + cell * x2, top + cell * y2))
            x += advance
    canvas.path("segments", lines(strokes), width=2.2, round_ends=True)
    return canvas.svg()

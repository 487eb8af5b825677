"""Instruments read against a straight scale: a thermometer, a rule and a burette."""

from collections.abc import Sequence

from exogen.drawing.axes import Array
from exogen.drawing.canvas import ACCENT, GREY, PAPER, SHADE, TINT, Canvas, box, circle, lines, polygon, tiled
from exogen.drawing.graduations import window
from exogen.drawing.lettering import plain, symbolic, width_of

LABEL_SIZE = 10


def thermometer(value: float, *, graduation: float, unit: str, lang: str) -> str:
    """The part of the stem where the liquid ends, cut away from its bulb."""
    view = window(value, graduation, lang, blocks=2, signed=True)
    pitch, top = 5.5, 20
    bottom = top + view.length * pitch
    left, bore = 4, 18
    right = bore + 26 + max(width_of(mark.number, LABEL_SIZE) for mark in view.marks)
    canvas = Canvas(right + 4, bottom + 36)

    stem = f"M{left} {bottom:.2f}V12Q{left} 2 {left + 10} 2H{right - 10:.2f}Q{right:.2f} 2 {right:.2f} 12"
    foot = f"M{left} {bottom + 4:.2f}v20q0 10 10 10H{right - 10:.2f}q10 0 10 -10v-20"
    canvas.path("glass", f"{stem}V{bottom:.2f}{foot}", fill=SHADE, width=0.8)
    cuts = [(left - 3, at, right + 3, at) for at in (bottom, bottom + 4)]
    canvas.path("cuts", lines(cuts), stroke=GREY, width=0.5, dashed=True)
    canvas.path("bore", box(bore - 2.5, 10, bore + 2.5, bottom), stroke=GREY, width=0.4, fill=PAPER)
    level = bottom - view.reading * pitch
    canvas.path("liquid", box(bore - 2.5, level, bore + 2.5, bottom), stroke="none", fill=ACCENT)
    bulb = box(bore - 2.5, bottom + 4, bore + 2.5, bottom + 16) + circle(bore, bottom + 21, 8)
    canvas.path("bulb", bulb, stroke="none", fill=ACCENT)

    ticks = []
    for mark in view.marks:
        y = bottom - mark.offset * pitch
        ticks.append((bore + 2.5, y, bore + 2.5 + 16 * mark.length, y))
        canvas.text("number", bore + 21, y, mark.number, size=LABEL_SIZE, anchor="start")
    canvas.path("ticks", lines(ticks), width=0.5)
    canvas.text("unit", (bore + right) / 2 + 2, 12, plain(unit), size=LABEL_SIZE)
    return canvas.svg()


def ruler(positions: Sequence[float] | Array, *, labels: Sequence[str], graduation: float, unit: str, lang: str) -> str:
    """A magnified stretch of a rule or an optical bench for each position, under its labelled index."""
    tile, length = 158, 142
    canvas, corners = tiled(len(positions), tile, 78)
    for position, label, (x, y) in zip(positions, labels, corners, strict=True):
        view = window(position, graduation, lang)
        pitch = length / view.length
        left, right, edge, bottom = x + 8, x + 8 + length, y + 36, y + 72
        canvas.path("rule", box(left, edge, right, bottom), stroke="none", fill=SHADE)
        canvas.path("edges", lines((left, at, right, at) for at in (edge, bottom)), width=0.8)
        cuts = lines((at, edge, at, bottom) for at in (left, right))
        canvas.path("cuts", cuts, stroke=GREY, width=0.5, dashed=True)
        ticks = []
        for mark in view.marks:
            at = left + mark.offset * pitch
            ticks.append((at, edge, at, edge + 16 * mark.length))
            canvas.text("number", at, edge + 23, mark.number, size=LABEL_SIZE)
        canvas.path("ticks", lines(ticks), width=0.5)
        canvas.text("unit", right - 3, bottom - 6, plain(unit), size=8.5, anchor="end")

        tip = left + view.reading * pitch
        index = polygon((tip, edge), (tip - 3.5, edge - 18), (tip + 3.5, edge - 18))
        canvas.path("index", index, stroke=ACCENT, width=0.3, fill=ACCENT, round_ends=True)
        half = min(width_of(label, LABEL_SIZE), tile) / 2
        centre = min(max(tip, x + half), x + tile - half)
        canvas.text("label", centre, y + 9, symbolic(label), size=LABEL_SIZE)
    return canvas.svg()


def burette(values: Sequence[float] | Array, *, labels: Sequence[str], graduation: float, unit: str, lang: str) -> str:
    """A magnified stretch of the tube for each level, which is read at the bottom of the meniscus."""
    tile = max([96, *(width_of(label, LABEL_SIZE) + 20 for label in labels)])
    length, radius, depth = 128, 19, 8
    canvas, corners = tiled(len(values), tile, length + 24)
    for value, label, (x, y) in zip(values, labels, corners, strict=True):
        view = window(value, graduation, lang)
        pitch = length / view.length
        middle, top, bottom = x + tile / 2 - 6, y + 3, y + 3 + length
        left, right = middle - radius, middle + radius

        rim = top + view.reading * pitch - depth
        meniscus = f"M{left:.2f} {rim:.2f}A{radius} {depth} 0 0 0 {right:.2f} {rim:.2f}"
        canvas.path("liquid", f"{meniscus}V{bottom:.2f}H{left:.2f}Z", stroke="none", fill=TINT)
        canvas.path("meniscus", meniscus, stroke=ACCENT, width=1.1)
        walls = [(at, top, at, bottom) for at in (left - 2, left, right, right + 2)]
        canvas.path("glass", lines(walls))
        cuts = lines((left - 6, at, right + 6, at) for at in (top, bottom))
        canvas.path("cuts", cuts, stroke=GREY, width=0.5, dashed=True)
        ticks = []
        for mark in view.marks:
            at = top + mark.offset * pitch
            # Even the shortest marks reach past the middle of the tube, where the level is read.
            ticks.append((right - 2 * radius * (0.2 + 0.8 * mark.length), at, right, at))
            canvas.text("number", right + 6, at, mark.number, size=LABEL_SIZE, anchor="start")
        canvas.path("ticks", lines(ticks), width=0.45)
        canvas.text("unit", right + 6, top + 8, plain(unit), size=8.5, anchor="start")
        canvas.text("label", middle, bottom + 11, symbolic(label), size=LABEL_SIZE)
    return canvas.svg()

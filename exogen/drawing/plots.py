"""Plots of a student's data. Each function returns an SVG, sized in points as it is printed."""

import itertools
import math
from collections.abc import Callable, Sequence

import numpy as np

from exogen.drawing.axes import (
    FOOT,
    Array,
    Axis,
    Scale,
    draw_grid,
    draw_x_axis,
    draw_y_axis,
    horizontal,
    left_margin,
    padded,
    round_step,
    vertical,
    with_origin,
)
from exogen.drawing.canvas import ACCENT, GREY, INK, NUMBER_SIZE, TEXT_SIZE, TINT, Canvas, box, lines
from exogen.drawing.lettering import plain, symbolic, width_of
from exogen.notices import Notice

__all__ = ["Axis", "budget", "comparison", "fit_plot", "histogram", "scatter"]

Values = Sequence[float] | Array

WIDTH, HEIGHT = 230, 150
# Beyond this many points, they are drawn finer and only some have their error bars.
CROWD = 60


def histogram(values: Values, *, axis: Axis, lang: str, step: float | None = None, count_label: str = "") -> str:
    """The distribution of the values, with their mean and mean ± s.

    With the readings' resolution `step`, every bin holds the same number of possible readings.
    """
    (data,) = _finite(values)
    mean = float(data.mean())
    s = float(data.std(ddof=1)) if np.ptp(data) > 0 else 0.0
    if data.size >= 1000 and s:
        # A few wild Monte-Carlo draws would squeeze all the others into one bin.
        data = data[np.abs(data - mean) <= 5 * s]
    edges, counts = _bins(data, step)

    canvas = Canvas(WIDTH, HEIGHT)
    y = vertical(0, 1.08 * counts.max(), HEIGHT - FOOT, 15, lang, least_step=1)
    left = left_margin(y) - (0 if count_label or y.exponent else 12)
    reach = [edges[0], edges[-1], mean - s, mean + s]
    x = horizontal(*padded(np.array(reach), 0.05 if s else 2), left, WIDTH - 8, lang)
    sides, tops = x.place(edges).tolist(), y.place(counts).tolist()
    bars = (box(sides[i], top, sides[i + 1], y.start) for i, top in enumerate(tops) if counts[i])
    canvas.path("bars", "".join(bars), stroke=ACCENT, width=0.5, fill=TINT)
    _mark_mean(canvas, x, y, mean, s, axis.label)
    draw_x_axis(canvas, x, y.start, axis)
    draw_y_axis(canvas, y, left, Axis(count_label))
    return canvas.svg()


def _bins(data: Array, step: float | None) -> tuple[Array, Array]:
    low, high = float(data.min()), float(data.max())
    wanted = min(40, math.ceil(2 * data.size ** (1 / 3)) + 2)
    if step:
        # Edges fall halfway between two possible readings, so that no reading sits on one.
        width = step * math.ceil((round((high - low) / step) + 1) / wanted)
        first = low - step / 2
    elif high - low > 1e-12 * abs(high):
        width = round_step((high - low) / (1.4 * wanted))
        first = math.floor(low / width + 1e-9) * width
    else:
        width = round_step(abs(low) / 100 or 1)
        first = low - width / 2
    counts = np.bincount(((data - first) / width + 1e-9).astype(np.intp)).astype(np.float64)
    return first + width * np.arange(counts.size + 1, dtype=np.float64), counts


def _mark_mean(canvas: Canvas, x: Scale, y: Scale, mean: float, s: float, label: str) -> None:
    middle, top = x.place(mean), y.end - 1
    canvas.path("mean", lines([(middle, y.start, middle, top)]), width=1)
    letter = label.partition("_")[0]
    canvas.text("mean-label", middle, 6.5, symbolic((letter if len(letter) == 1 else "x") + "\u0304"))
    if not s:
        return
    below, above = x.place(mean - s), x.place(mean + s)
    canvas.path("spread", lines((at, y.start, at, top) for at in (below, above)), dashed=True)
    if above - middle > 12:
        canvas.text("spread-label", below, 6.5, symbolic("−s"))
        canvas.text("spread-label", above, 6.5, symbolic("+s"))


def scatter(x: Values, y: Values, *, x_axis: Axis, y_axis: Axis, lang: str, limits: Values = ()) -> str:
    """`limits` are heights at which to draw a dashed line."""
    xs, ys = _finite(x, y)
    canvas = Canvas(WIDTH, HEIGHT)
    up = vertical(*padded(with_origin(np.concatenate([ys, limits]))), HEIGHT - FOOT, 5, lang)
    across = horizontal(*padded(with_origin(xs)), left_margin(up), WIDTH - 8, lang)
    draw_grid(canvas, across, up)
    if len(limits):
        heights = up.place(np.asarray(limits, float)).tolist()
        canvas.path("limits", lines((across.start, at, across.end, at) for at in heights), dashed=True)
    _draw_points(canvas, "points", across.place(xs), up.place(ys))
    draw_x_axis(canvas, across, up.start, x_axis)
    draw_y_axis(canvas, up, across.start, y_axis)
    return canvas.svg()


def fit_plot(
    x: Values,
    y: Values,
    *,
    law: Callable[[Array], Array],
    straight: bool = True,
    x_errors: Values | float | None = None,
    y_errors: Values | float | None = None,
    x_axis: Axis,
    y_axis: Axis,
    lang: str,
    residual_label: str | None,
) -> str:
    """Points and their fitted law, above the residuals if these have a label.

    The bars of the residuals also count the x error times the slope.
    """
    errors = [np.broadcast_to(0.0 if each is None else each, len(x)) for each in (x_errors, y_errors)]
    xs, ys, dx, dy = _finite(x, y, *errors)
    residuals, dr = ys - law(xs), np.hypot(dy, (law(xs + dx) - law(xs - dx)) / 2)
    origin = [0.0] if straight and not law(np.zeros(1)).any() else []  # a proportionality is judged there
    x_range = padded(with_origin(np.concatenate([xs - dx, xs + dx, origin])), 0.04)
    # A line is drawn right across. A curve may have no value beyond its points.
    along = np.array(x_range) if straight else np.linspace(xs.min(), xs.max(), 150)
    along, line = _finite(along, law(along))

    canvas = Canvas(300, 210 if residual_label else 170)
    foot = 120 if residual_label else canvas.height - FOOT
    up = vertical(*padded(np.concatenate([ys - dy, ys + dy, line]), 0.03), foot, 5, lang)
    # The floor keeps the rounding errors of a perfect fit from being blown up into a scatter.
    reach = max(1.15 * float((np.abs(residuals) + dr).max()), 1e-6 * (up.high - up.low))
    step = round_step(reach / 2.5)
    step *= 2 if 2 * step <= reach else 1
    down = Scale(-reach, reach, canvas.height - FOOT, 136, step, _shared_exponent(up, step), lang)
    across = horizontal(*x_range, left_margin(up, down) if residual_label else left_margin(up), canvas.width - 8, lang)
    places = across.place(xs)

    draw_grid(canvas, across, up)
    _draw_bars(canvas, "x-errors", across.place(xs - dx), across.place(xs + dx), up.place(ys), upright=False)
    _draw_bars(canvas, "y-errors", up.place(ys - dy), up.place(ys + dy), places, upright=True)
    _draw_points(canvas, "points", places, up.place(ys))
    ends = zip(across.place(along).tolist(), up.place(line).tolist(), strict=True)
    canvas.path("line", lines((*start, *end) for start, end in itertools.pairwise(ends)), width=0.7)
    draw_y_axis(canvas, up, across.start, y_axis)
    if not residual_label:
        draw_x_axis(canvas, across, up.start, x_axis)
        return canvas.svg()

    draw_grid(canvas, across, down)
    canvas.path("zero", lines([(across.start, down.place(0.0), across.end, down.place(0.0))]), width=0.8)
    lows, highs = down.place(residuals - dr), down.place(residuals + dr)
    _draw_bars(canvas, "residual-errors", lows, highs, places, upright=True)
    _draw_points(canvas, "residuals", places, down.place(residuals))
    draw_y_axis(canvas, down, across.start, None, "residual")
    title = Axis(residual_label, y_axis.unit)
    canvas.text("residual-title", across.start, 129, title.title(down.exponent), size=9, anchor="start")
    draw_x_axis(canvas, across, down.start, x_axis)
    return canvas.svg()


def _shared_exponent(main: Scale, step: float) -> int:
    """The main panel's power of ten, unless the residuals would then be mostly zeros."""
    exponent = math.floor(math.log10(step) + 1e-9)
    return main.exponent if abs(exponent - main.exponent) <= 3 else exponent


def _draw_points(canvas: Canvas, role: str, xs: Array, ys: Array) -> None:
    canvas.dots(role, zip(xs.tolist(), ys.tolist(), strict=True), 3.2 if xs.size <= CROWD else 1.5)


def _draw_bars(canvas: Canvas, role: str, starts: Array, ends: Array, at: Array, *, upright: bool) -> None:
    """Error bars from `starts` to `ends`, each placed by `at` on the other axis."""
    every = 1 if at.size <= CROWD else at.size // 15
    # A very short bar would be hidden by its point.
    shown = (np.abs(ends - starts) > 2.5) & (np.arange(at.size) % every == 0)
    starts, ends, at = starts[shown], ends[shown], at[shown]
    strokes = [(starts, at, ends, at), *((tip, at - 1.8, tip, at + 1.8) for tip in (starts, ends))]
    segments = np.concatenate([np.column_stack(stroke) for stroke in strokes])
    if upright:
        segments = segments[:, [1, 0, 3, 2]]
    canvas.path(role, lines(segments.tolist()), stroke=ACCENT)


def budget(labels: Sequence[str], shares: Values, *, lang: str) -> str:
    """Each source's share of the variance, given as a fraction of 1. The largest stands out."""
    row, left = 15, _label_column(labels)
    canvas = Canvas(max(WIDTH, left + 150), row * len(labels) + 4)
    full = canvas.width - left - 32
    largest = max(shares, default=0)
    for index, (label, share) in enumerate(zip(labels, shares, strict=True)):
        middle, end = 2 + row * (index + 0.5), left + full * share
        fill = ACCENT if share == largest else TINT
        canvas.path("bar", box(left, middle - 4.5, end, middle + 4.5), stroke=ACCENT, width=0.5, fill=fill)
        canvas.text("label", left - 5, middle, symbolic(label), anchor="end")
        canvas.text("share", end + 4, middle, _percent(share, lang), size=NUMBER_SIZE, anchor="start")
    canvas.path("y-axis", lines([(left, 1, left, canvas.height - 1)]))
    return canvas.svg()


def _percent(share: float, lang: str) -> str:
    text = f"{100 * share:.0f}"
    if text == "0" and share > 1e-12:
        text = "< 1"
    elif text == "100" and share < 1 - 1e-12:
        text = "> 99"
    return plain(text + ("\u00a0%" if lang == "fr" else "%"))


def comparison(labels: Sequence[str], values: Values, uncertainties: Values, *, axis: Axis, lang: str) -> str:
    """Values with their ± bars, one to a row. One with no uncertainty is a reference line across all."""
    centres, halves = np.asarray(values, dtype=float), np.asarray(uncertainties, dtype=float)
    row, left = 15, _label_column(labels)
    bottom = row * len(labels) + 4
    canvas = Canvas(max(WIDTH, left + 170), bottom + FOOT)
    (ends,) = _finite(np.concatenate([centres - halves, centres + halves]))
    x = horizontal(*padded(ends, 0.1), left, canvas.width - 8, lang)
    rows = 2 + row * (np.arange(len(labels), dtype=np.float64) + 0.5)
    places, exact = x.place(centres), halves == 0

    guides = lines((x.start, at, x.end, at) for at in rows.tolist())
    canvas.path("guides", guides, stroke=GREY, width=0.2)
    canvas.path("references", lines((at, 1, at, bottom) for at in places[exact].tolist()), dashed=True)
    canvas.dots("exact", zip(places[exact], rows[exact], strict=True), 3, INK)
    bars = []
    for low, high, at in zip(x.place(centres - halves), x.place(centres + halves), rows, strict=True):
        if high > low:
            bars += [(low, at, high, at), (low, at - 3, low, at + 3), (high, at - 3, high, at + 3)]
    canvas.path("errors", lines(bars), stroke=ACCENT, width=1)
    canvas.dots("points", zip(places[~exact], rows[~exact], strict=True), 4.2)
    for label, at in zip(labels, rows, strict=True):
        canvas.text("label", left - 5, at, symbolic(label), anchor="end")
    draw_x_axis(canvas, x, bottom, axis)
    return canvas.svg()


def _label_column(labels: Sequence[str]) -> float:
    return 8 + max((width_of(label, TEXT_SIZE) for label in labels), default=0)


def _finite(*columns: Values) -> list[Array]:
    """The columns, without the rows where a value is undefined, as at the ends of a derivative."""
    arrays = [np.asarray(column, dtype=np.float64) for column in columns]
    if len({array.shape for array in arrays}) > 1:
        raise ValueError(Notice("drawing.lengths"))
    kept = np.logical_and.reduce([np.isfinite(array) for array in arrays])
    if not kept.any():
        raise ValueError(Notice("drawing.not-finite"))
    return [array[kept] for array in arrays]

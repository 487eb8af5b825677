"""Targets, the usual picture of random and systematic error."""

from collections.abc import Sequence

from exogen.drawing.canvas import GREY, PAPER, SHADE, circle, lines, tiled
from exogen.drawing.lettering import symbolic


def targets(shots: Sequence[Sequence[tuple[float, float]]], *, labels: Sequence[str]) -> str:
    """A target of radius 1 for each series of impacts (x, y), with y upwards."""
    tile = 112
    canvas, corners = tiled(len(shots), tile, tile + 14)
    # All the targets shrink together when a shot misses, so that they can still be compared.
    farthest = max((abs(coordinate) for series in shots for shot in series for coordinate in shot), default=0)
    radius = (tile / 2 - 4) / max(1.1, farthest)
    for series, label, (left, top) in zip(shots, labels, corners, strict=True):
        x0, y0 = left + tile / 2, top + tile / 2
        canvas.path("target", circle(x0, y0, radius), fill=PAPER, width=0.8)
        for share, fill in ((0.75, SHADE), (0.5, PAPER), (0.25, SHADE)):
            canvas.path("ring", circle(x0, y0, share * radius), stroke=GREY, width=0.5, fill=fill)
        cross = [(x0 - radius, y0, x0 + radius, y0), (x0, y0 - radius, x0, y0 + radius)]
        canvas.path("cross", lines(cross), stroke=GREY, width=0.3)
        canvas.dots("impacts", ((x0 + radius * x, y0 - radius * y) for x, y in series), 3.6)
        canvas.text("label", x0, top + tile + 4, symbolic(label), size=10)
    return canvas.svg()

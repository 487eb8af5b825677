"""A small SVG writer. Lengths are in points, and y grows downwards."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import Literal

from exogen.notices import Notice

ACCENT = "#1f4e79"
TINT = "#c9d9e8"
INK = "#000"
GREY = "#777"
FAINT = "#ddd"
PAPER = "#fff"
SHADE = "#f3f3f3"

TEXT_WIDTH = 480
TEXT_SIZE = 9.5
NUMBER_SIZE = 8.5

Point = Sequence[float]
Segment = Sequence[float]  # x1, y1, x2, y2


class Canvas:
    """Shapes of one kind share one path, which keeps the PDF small. `role` becomes the element's class."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self._elements: list[str] = []

    def path(
        self,
        role: str,
        outline: str,
        *,
        stroke: str = INK,
        width: float = 0.6,
        fill: str = "none",
        dashed: bool = False,
        round_ends: bool = False,
    ) -> None:
        if not outline:
            return
        style = ' stroke-dasharray="3 2"' if dashed else ""
        if round_ends:
            style += ' stroke-linecap="round" stroke-linejoin="round"'
        self._elements.append(
            f'<path class="{role}" d="{outline}" fill="{fill}" stroke="{stroke}" stroke-width="{width:g}"{style}/>'
        )

    def dots(self, role: str, points: Iterable[Point], diameter: float, colour: str = ACCENT) -> None:
        # A very short stroke with round ends is a disc; some PDF viewers skip one of no length at all.
        outline = _repeat("M%.2f %.2fh.01", 2, points)
        self.path(role, outline, stroke=colour, width=diameter, round_ends=True)

    def text(
        self,
        role: str,
        x: float,
        y: float,
        content: str,
        *,
        size: float = TEXT_SIZE,
        anchor: Literal["start", "middle", "end"] = "middle",
        turn: float = 0,
    ) -> None:
        """Write `content`, which comes from `lettering`, with the middle of its digits at height `y`.

        It is turned anticlockwise by `turn` degrees.
        """
        if not content:
            return
        turned = f' transform="rotate({-turn:g} {x:.2f} {y:.2f})"' if turn else ""
        self._elements.append(
            f'<text class="{role}" x="{x:.2f}" y="{y:.2f}" dy="{0.31 * size:.2f}" font-size="{size:g}" '
            f'text-anchor="{anchor}"{turned}>{content}</text>'
        )

    def hint(self, role: str, outline: str, content: str) -> None:
        """An unseen shape, over which a browser shows `content`."""
        shape = f'<path class="{role}" d="{outline}" fill="none" pointer-events="all">'
        self._elements.append(f"{shape}<title>{content}</title></path>")

    def svg(self) -> str:
        width, height = f"{self.width:.0f}", f"{self.height:.0f}"
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
            f'viewBox="0 0 {width} {height}" font-family="Libertinus Serif, serif">'
            f"{''.join(self._elements)}</svg>"
        )


def lines(segments: Iterable[Segment]) -> str:
    return _repeat("M%.2f %.2fL%.2f %.2f", 4, segments)


def polygon(*corners: Point) -> str:
    return "M" + _repeat("%.2f %.2fL", 2, corners).removesuffix("L") + "Z"


def box(left: float, top: float, right: float, bottom: float) -> str:
    return polygon((left, top), (right, top), (right, bottom), (left, bottom))


def rounded_box(left: float, top: float, right: float, bottom: float, radius: float) -> str:
    r, arc = radius, f"a{radius} {radius} 0 0 1"
    return (
        f"M{left + r:.2f} {top:.2f}H{right - r:.2f}{arc} {r} {r}V{bottom - r:.2f}{arc} {-r} {r}"
        f"H{left + r:.2f}{arc} {-r} {-r}V{top + r:.2f}{arc} {r} {-r}Z"
    )


def circle(x: float, y: float, radius: float) -> str:
    half = f"A{radius:.2f} {radius:.2f} 0 0 1"
    return f"M{x - radius:.2f} {y:.2f}{half} {x + radius:.2f} {y:.2f}{half} {x - radius:.2f} {y:.2f}Z"


def tiled(count: int, width: float, height: float) -> tuple[Canvas, list[tuple[float, float]]]:
    """A canvas for `count` tiles, in even rows that fit the page, and the top left corner of each."""
    if count < 1:
        raise ValueError(Notice("drawing.nothing"))
    rows = -(-count // max(1, int(TEXT_WIDTH // width)))
    columns = -(-count // rows)
    corners = [(index % columns * width, index // columns * height) for index in range(count)]
    return Canvas(columns * width, rows * height), corners


def _repeat(pattern: str, fields: int, rows: Iterable[Sequence[float]]) -> str:
    # One formatting call for the whole path is several times quicker than one for each point.
    numbers = tuple(chain.from_iterable(rows))
    return pattern * (len(numbers) // fields) % numbers

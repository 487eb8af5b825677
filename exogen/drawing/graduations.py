"""Which marks of an instrument's scale are in view, which are longer and which carry a number."""

import math
from dataclasses import dataclass

from exogen.drawing.lettering import decimals_of, number
from exogen.notices import Notice

# By the graduation's digits: every how many marks there is a number, and a mark of middle length.
_RHYTHMS = {2.0: (5, 5), 2.5: (4, 2), 5.0: (10, 2)}
# The marks shown beyond the outer numbers, so that a value on a number is not at the window's edge.
MARGIN = 3


@dataclass(frozen=True)
class Mark:
    offset: float  # in graduations, from the low edge of the window
    length: float  # as a share of the longest
    number: str


@dataclass(frozen=True)
class Window:
    """A stretch of scale, measured in graduations from its low edge."""

    length: float
    reading: float
    marks: list[Mark]


def window(value: float, graduation: float, lang: str, *, blocks: int = 1, signed: bool = False) -> Window:
    """The stretch of scale that holds `value`, `blocks` times about ten graduations long.

    It runs from one round number to another, so that its framing tells nothing more about the value.
    """
    if not (graduation > 0 and math.isfinite(value)):
        raise ValueError(Notice("drawing.off-scale", value=value, graduation=graduation))
    numbered, middling = _RHYTHMS.get(float(f"{graduation:e}".partition("e")[0]), (10, 5))
    span = blocks * numbered * math.ceil(10 / numbered)
    first = math.floor(value / graduation / span + 1e-9) * span
    edge = first - MARGIN - 0.5
    decimals = decimals_of(numbered * graduation)
    marks = []
    for index in range(first - MARGIN, first + span + MARGIN + 1):
        if index < 0 <= value and not signed:
            continue
        if index % numbered == 0:
            marks.append(Mark(index - edge, 1, number(index * graduation, decimals, lang)))
        else:
            marks.append(Mark(index - edge, 0.75 if index % middling == 0 else 0.5, ""))
    return Window(span + 2 * MARGIN + 1, value / graduation - edge, marks)

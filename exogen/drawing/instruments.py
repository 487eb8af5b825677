"""Instruments drawn with a student's own value. Each function returns an SVG, sized as it is printed."""

from exogen.drawing.meters import dial, display, oscilloscope
from exogen.drawing.straight_scales import burette, ruler, thermometer
from exogen.drawing.targets import targets

__all__ = ["burette", "dial", "display", "oscilloscope", "ruler", "targets", "thermometer"]

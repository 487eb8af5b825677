"""Numbers that a teacher writes by habit, and that a formula in SI would take for something else."""

import math

import pytest

from exogen import Lab, asin, cos, pi, sin
from exogen.metrology.conventions import PRESETS


@pytest.mark.parametrize(
    ("formula", "unit", "refused"),
    [
        (lambda i: 180 - i, "°", "180"),
        (lambda i: (360 - i) / 2, "rad", "180"),
        (lambda i: sin(90 - i), "", "90"),
        (lambda i: 90 - asin(sin(i) / 1.5), "°", "90"),
        (lambda i: i + 2, "°", "2"),
        (lambda i: pi - i, "°", None),
        (lambda i: cos(math.pi / 2 - i), "", None),
        (lambda i: 3.14 - i, "°", None),
        (lambda i: 1 + cos(i), "", None),
        (lambda i: 1 + i**2 / 16, "", None),
    ],
)
def test_bare_degrees_added_to_an_angle_are_refused(formula, unit, refused):
    lab = Lab(PRESETS["standard"], {})
    lab.derive("x", formula(lab.given("i", 30, "°")), unit)
    assert [f"number {refused} " in error.cause for error in lab._graph.refusals] == [True] * bool(refused)


@pytest.mark.parametrize(
    ("formula", "unit", "warned"),
    [
        (lambda m, w: 100 * m / (m + m * w), "%", True),
        (lambda m, w: 100 - w, "%", True),
        (lambda m, w: m * w / 100, "g", True),
        (lambda m, w: 1 - w, "%", False),
        (lambda m, w: 100 * m, "g", False),
    ],
)
def test_a_hundred_beside_a_percentage_gets_a_warning(formula, unit, warned):
    lab = Lab(PRESETS["standard"], {})
    lab.derive("x", formula(lab.given("m", 2, "g"), lab.given("w", 30, "%")), unit)
    assert [warning.key for warning in lab._model.warnings] == ["check.percent-twice"] * warned

"""Values read on a fitted law, against GTC and NumPy called directly."""

import numpy as np
import pytest
from GTC import type_a
from pytest import approx
from scipy.optimize import curve_fit

from exogen import exp
from exogen.graph.errors import ModelError

THETA, R = np.array([0, 20, 40, 60, 80.0]), np.array([100.1, 107.7, 115.6, 123.2, 130.8])
INTERCEPT, SLOPE = type_a.line_fit(THETA, R).a_b


def test_a_set_value_is_exact_and_a_reading_scatters(lab, figures):
    fit = lab.fit(lab.given("t", THETA, "min"), lab.given("R", R, "Ω"))
    level = lab.given("R_0", 114, "Ω")
    exact, read, root = (114 - INTERCEPT) / SLOPE, type_a.line_fit(THETA, R).x_from_y([114]), -INTERCEPT / SLOPE
    for rank, (y, expected) in enumerate([(114, exact), (level.nominal, exact), (level, read), (0, root)]):
        x = fit.x_at(f"t_{rank}", y)
        assert figures(x, x.u) == approx([expected.x, expected.u], 1e-6)
    assert x.node.step.typed == "-b/a"
    y, expected = fit.y_at("R_1", 37), INTERCEPT + 37 * SLOPE
    assert figures(y, y.u) == approx([expected.x, expected.u], 1e-6)


def test_a_constant_taken_for_a_reading_gets_a_warning(lab):
    t = lab.given("t", THETA, "min")
    fit = lab.fit(t, lab.series("y", "min", around=2 * t, scatter=1))
    fit.x_at("t_1", lab.given("drawn", (20, 60), "min"))
    fit.x_at("t_2", lab.given("said", 40, "min").nominal)
    assert lab._model.warnings == []
    fit.x_at("t_3", lab.given("level", 40, "min"))
    (warning,) = lab._model.warnings
    assert "write level.nominal" in warning


LINES = {
    "line": lambda lab, x, y: lab.fit(x, y),
    "line in degrees": lambda lab, x, y: lab.fit(x.degrees, y),
    "line in kelvins": lambda lab, x, y: lab.fit(x.kelvins, y),
    "law in degrees": lambda lab, x, y: lab.fit_curve(
        x, y, lambda x, p, q: p + q * x.degrees, start=(100, 1), units=("Ω", "Ω/K")
    ),
    "law in kelvins": lambda lab, x, y: lab.fit_curve(
        x, y, lambda x, p, q: p + q * x.kelvins, start=(1, 1), units=("Ω", "Ω/K")
    ),
}


@pytest.mark.parametrize("way", LINES)
def test_a_celsius_axis_reads_alike_however_the_law_counts_it(lab, figures, way):
    fit = LINES[way](lab, lab.given("theta", THETA, "°C"), lab.given("R", R, "Ω"))
    body = lab.given("theta_0", 37, "°C", u=0.5)
    for rank, at in enumerate([37, body, body.degrees, body.kelvins, lab.given("T_0", 310.15, "K")]):
        assert figures(fit.y_at(f"R_{rank}", at)) == approx([INTERCEPT.x + 37 * SLOPE.x], 1e-6)
    x, back = fit.x_at("theta_1", 114), (114 - INTERCEPT) / SLOPE
    z = abs(back.x - 37) / np.hypot(back.u, 0.5)
    assert figures(x, x.u, lab.z_score("z", x, body)) == approx([back.x, back.u, z], 1e-5)
    assert figures(fit.x_at("T_1", 114, "K")) == approx([back.x + 273.15])


def test_an_axis_of_rises_takes_and_gives_rises(lab, figures):
    times, rises = np.array([0.0, 2, 4, 7, 10]), np.array([60.1, 40.1, 27.1, 14.7, 8.2])
    t, rise = lab.given("t", times, "min"), lab.given("Delta_T", rises, "°C")
    fit = lab.fit_curve(t, rise, lambda t, D, tau: D * exp(-t / tau), start=(60, 4), units=("°C", "min"))
    size, tau = curve_fit(lambda t, d, k: d * np.exp(-t / k), times, rises, (60, 4))[0]
    found = figures(fit.x_at("t_1", lab.given("gap", 20, "°C")), fit.y_at("left", 5, "°C"))
    assert found == approx([tau * np.log(size / 20), size * np.exp(-5 / tau)], 1e-6)


def test_a_formula_must_be_named_before_it_is_fitted(lab):
    with pytest.raises(ModelError, match=r"Name the formula first"):
        lab.fit(lab.given("x", THETA), lab.given("y", R) ** 2)


def test_either_gives_back_the_keys_method(lab, figures):
    x, y = lab.given("x", THETA), lab.given("y", R, u=0.1)
    a, _ = lab.either(lab.fit(x, y, uncertainty="residuals"), lab.fit(x, y, names=("c", "d"), weighted=True))
    assert figures(a, a.u) == approx([SLOPE.x, SLOPE.u])


def test_a_residual_and_a_weight_leave_the_authors_letters_alone(lab):
    fit = lab.fit(lab.given("e", THETA, "mm"), lab.given("w", R, "g", u=0.1), weighted=True)
    shown = [node.symbol.latex for node in fit.chi2.node.lineage]
    assert (shown.count("e"), shown.count("w")) == (1, 1)
    assert fit.residuals.node.step.latex.startswith("w - ")
    assert fit.s.symbol.latex == r"s_{\varepsilon}"

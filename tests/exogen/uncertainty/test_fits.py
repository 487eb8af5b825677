"""Fits, against NumPy, SciPy and GTC called directly."""

import GTC
import numpy as np
import pytest
from GTC import type_a
from pytest import approx
from scipy.optimize import curve_fit

import exogen
from exogen import exp, ln, sqrt

X, Y = np.array([1.0, 2, 3, 4, 5, 6]), np.array([2.9, 5.2, 6.8, 9.3, 10.6, 13.4])
U = np.array([0.1, 0.1, 0.2, 0.2, 0.4, 0.4])


def test_a_line_from_its_residuals(lab, figures):
    fit = a, b = lab.fit(lab.given("x", X, "s"), lab.given("y", Y, "cm"), units=("m/s", "cm"))
    (slope, intercept), covariance = np.polyfit(X, Y, 1, cov=True)
    residuals, s = Y - slope * X - intercept, np.sqrt(type_a.line_fit(X, Y).ssr / 4)
    expected = [slope / 100, intercept, *(np.sqrt(np.diag(covariance)) / [100, 1]), s]
    assert figures(a, b, a.u, b.u, fit.s) == approx(expected)
    assert np.array(figures(fit.residuals, fit.normalised_residuals)) == approx(np.array([residuals, residuals / s]))


def test_a_weighted_line_and_how_well_it_fits(lab, figures):
    x, y = lab.given("x", X), lab.given("y", Y, u=U)
    fit = a, b = lab.fit(x, y, weighted=True)
    line = type_a.line_fit_wls(X, Y, U)
    intercept, slope = line.a_b
    root = -intercept / slope
    assert figures(a, a.u, b, b.u) == approx([slope.x, slope.u, intercept.x, intercept.u])
    assert figures(lab.derive("root", -b / a).u, fit.chi2, fit.reduced_chi2) == approx([root.u, line.ssr, line.ssr / 4])
    assert figures(fit.normalised_residuals)[0] == approx((Y - slope.x * X - intercept.x) / U)
    scaled, _ = lab.fit(x, y, names=("c", "d"), weighted=True, uncertainty="residuals")
    assert figures(scaled.u) == approx([np.sqrt(np.polyfit(X, Y, 1, w=1 / U, cov=True)[1][0, 0])])


def test_the_weights_of_a_derived_series_are_propagated(lab, figures):
    counts = np.array([980, 610, 370, 215, 141, 77])
    y = lab.derive("y", ln(lab.given("N", counts, poisson=True)))
    a, _ = lab.fit(lab.given("t", X, "min"), y, weighted=True)
    (slope, _), covariance = np.polyfit(X, np.log(counts), 1, w=np.sqrt(counts), cov="unscaled")
    assert figures(a, a.u) == approx([slope, np.sqrt(covariance[0, 0])])


def test_errors_on_x_count_through_the_slope(lab, figures):
    fit = a, _ = lab.fit(lab.given("x", X, u=0.05), lab.given("y", Y, u=0.2), weighted=True)
    slope, intercept = np.polyfit(X, Y, 1)
    each = np.hypot(0.2, 0.05 * slope)
    assert figures(a.u, fit.chi2) == approx([each / np.sqrt(17.5), np.sum((Y - slope * X - intercept) ** 2) / each**2])


def test_a_line_through_the_origin(lab, figures):
    a = lab.fit_through_origin("a", lab.given("x", X), lab.given("y", Y))
    (slope,), covariance = curve_fit(lambda x, a: a * x, X, Y)
    assert figures(a, a.u) == approx([slope, np.sqrt(covariance[0, 0])], 1e-6)


def test_a_scatter_that_nothing_states_is_not_left_out(lab, figures):
    x = lab.given("x", X, u=0.001)
    y = lab.series("y", around=2 * x, scatter=0.5, step=0.01)
    a, _ = lab.fit(x, y)
    values, u = figures(y, a.u)
    assert u == approx(np.sqrt(np.polyfit(X, values, 1, cov=True)[1][0, 0]))


def test_a_line_against_celsius_reads_both_ways(lab, figures):
    theta, R = np.array([0, 20, 40, 60, 80.0]), np.array([100.1, 107.7, 115.6, 123.2, 130.8])
    fit = a, b = lab.fit(lab.given("theta", theta, "°C"), lab.given("R", R, "Ω"))
    at, read = lab.given("theta_0", 37, "°C"), lab.given("R_0", 114.0, "Ω", u=0.1)
    intercept, slope = type_a.line_fit(theta, R).a_b
    forward, back = slope * 37 + intercept, (GTC.ureal(114, 0.1) - intercept) / slope
    for y in (fit.y_at("R_1", at), lab.derive("R_2", a * at + b, "Ω")):
        assert figures(y, y.u) == approx([forward.x, forward.u], 1e-6)
    for x in (fit.x_at("theta_1", read), lab.derive("theta_2", (read - b) / a, "°C")):
        assert figures(x, x.u, lab.z_score(f"z_{x.name}", x, at)) == approx([back.x, back.u, abs(back.x - 37) / back.u])
    assert figures(lab.derive("T", (read - b) / a, "K"), lab.derive("alpha", a / b)) == approx(
        [back.x + 273.15, slope.x / intercept.x]
    )


LAWS = {
    "decay": (lambda t, A, tau, m: A * m.exp(-t / tau), (5, 2)),
    "charge": (lambda t, E, tau, m: E * (1 - m.exp(-t / tau)), (12, 1.5)),
    "saturation": (lambda c, v, K, m: v * c / (K + c), (3, 0.8)),
    "resonance": (lambda f, A, f_0, Q, m: A / m.sqrt(1 + Q**2 * (f / f_0 - f_0 / f) ** 2), (4, 3, 2.5)),
    "tiny": (lambda x, h, n, m: h * x**n, (6.6e-34, 1.5)),
}


@pytest.mark.parametrize("basis", ["residuals", "weighted"])
@pytest.mark.parametrize("name", LAWS)
def test_curves_agree_with_scipy(lab, figures, name, basis):
    law, true = LAWS[name]
    x = np.linspace(0.5, 6, 12)
    exact = law(x, *true, np)
    u = 0.01 * exact.max() + 0.02 * exact
    y = np.array([float(f"{value:.5g}") for value in exact + u * np.random.default_rng(1).standard_normal(12)])
    u, weighted = np.array([float(f"{value:.3g}") for value in u]), basis == "weighted"
    # SciPy is given numbers near 1.
    size = np.array(true)
    found, covariance = curve_fit(
        lambda x, *p: law(x, *(p * size), np) / y.max(),
        x,
        y / y.max(),
        np.ones(size.size),
        u / y.max() if weighted else None,
        absolute_sigma=weighted,
    )
    fit = lab.fit_curve(
        lab.given("x", x),
        lab.given("y", y, **({"u": u} if weighted else {})),
        lambda x, *p: law(x, *p, exogen),
        names=["p", "q", "r"][: size.size],
        start=1.3 * size,
        units=[""] * size.size,
        weighted=weighted,
    )
    deviations = np.sqrt(np.diag(covariance))
    assert figures(*fit) == approx(found * size, rel=1e-5, abs=0)
    assert figures(*(p.u for p in fit)) == approx(deviations * size, rel=1e-4, abs=0)
    assert figures(lab.correlation(fit[0], fit[1])) == approx([covariance[0, 1] / deviations[:2].prod()], abs=1e-4)


def test_a_curve_with_units_a_shared_constant_and_an_x_read_back(lab, figures):
    times, volts = np.array([0.0, 1, 2, 3, 4, 6]), np.array([5.02, 3.01, 1.87, 1.10, 0.69, 0.24])
    t, V, R = lab.given("t", times, "ms"), lab.given("V", volts, "V"), lab.given("R", 2, "kΩ", relative_u=0.01)
    fit = V_0, C = lab.fit_curve(t, V, lambda t, V_0, C: V_0 * exp(-t / (R * C)), start=(V[0], 2), units=("V", "µF"))
    found, covariance = curve_fit(lambda t, A, tau: A * np.exp(-t / tau), times, volts)
    deviations = np.sqrt(np.diag(covariance))
    A, tau = (GTC.ureal(*pair, independent=False) for pair in zip(found, deviations, strict=True))
    GTC.set_correlation(covariance[0, 1] / deviations.prod(), A, tau)
    capacity, when = tau / GTC.ureal(2, 0.02), tau * GTC.log(A / GTC.ureal(2.5, 0.01))
    read = fit.x_at("t_1", lab.given("V_1", 2.5, "V", u=0.01))
    assert figures(C, C.u, V_0.u, read, read.u) == approx([capacity.x, capacity.u, A.u, when.x, when.u], 1e-4)


def test_a_curve_by_monte_carlo(lab, figures):
    x = np.linspace(1, 5, 8)
    y = np.round(3 * np.sqrt(x + 1), 2)
    a, _ = lab.fit_curve(
        lab.given("x", x),
        lab.given("y", y, u=0.02),
        lambda x, a, b: a * sqrt(x + b),
        start=(2, 2),
        units=("", ""),
        draws=1000,
    )
    _, covariance = curve_fit(lambda x, a, b: a * np.sqrt(x + b), x, y, sigma=np.full(8, 0.02), absolute_sigma=True)
    assert figures(a.u) == approx([np.sqrt(covariance[0, 0])], 0.05)


POINTS = 'x, y = lab.given("x", [1, 2, 3, 4], "s"), lab.given("y", [2.1, 3.9, 6.2, 7.9], "m")\n'


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("fit = lab.fit(x, y, weighted=True)", "no stated uncertainty"),
        ("fit = lab.fit(x, y); fit.chi2", "no χ²"),
        ('fit = lab.fit(x, lab.given("w", [1, 2, 3]))', "differ in length"),
        ('fit = lab.fit(lab.given("v", [1, 2]), lab.given("w", [1, 3]))', "too few points"),
        ('fit = lab.fit(lab.given("v", [1, 1, 1, 1]), y)', "finds no solution"),
        ('fit = lab.fit_curve(x, y, lambda x, a, b: a * b * x, start=(1, 1), units=("m/s", ""))', "finds no solution"),
        ('fit = lab.fit_curve(x, y, lambda x, a, b: a * exp(x * b), start=(1, 1), units=("m", "s"))', "pure number"),
        ('fit = lab.fit_curve(x, y, lambda x, a, b: a * x, start=(1, 1), units=("m/s", ""))', "does not use"),
        ('fit = lab.fit_curve(x, y, lambda x, a: a * x, start=(1, 1), units=("m/s",))', "one entry for each"),
        (
            'fit = lab.fit_curve(x, y, lambda x, a: a * x**2, start=[1], units=["m/s^2"]); fit.x_at("t", y[0])',
            "no single",
        ),
    ],
)
def test_a_fit_that_cannot_be_made_is_refused_at_its_line(exercise, tmp_path, line, words):
    with pytest.raises(exogen.ExogenError) as raised:
        exogen.preview(exercise(f'{POINTS}{line}\nlab.ask("q", Result(fit[0]))'), out=tmp_path / "out")
    assert raised.value.line == 5
    assert words in str(raised.value)

"""A temperature in °C is a point on the scale or a number of degrees. The figures are hand calculations."""

import numpy as np
from pytest import approx
from scipy.optimize import curve_fit

from exogen import exp


def doubts(lab):
    return [warning.key for warning in lab._model.warnings]


def test_a_rise_is_known_by_its_name_or_its_formula(lab, figures):
    heat = lab.given("m", 200, "g") * lab.given("c", 4.18, "J/(g*K)")
    named = lab.given("Delta_T", 5.0, "°C", u=0.1)
    gap = lab.given("gap", lab.given("b", 25, "°C") - lab.given("a", 20, "°C"), "°C")
    first, second = lab.derive("Q_1", heat * named, "kJ"), lab.derive("Q_2", heat * gap, "kJ")
    assert figures(first, first.u, gap, second) == approx([4.18, 0.0836, 5, 4.18])
    assert doubts(lab) == []


def test_a_product_counts_in_kelvins_with_a_warning_until_the_author_says(lab, figures):
    k, theta = lab.given("k", 2, "J/K"), lab.given("theta", 5.0, "°C", u=0.1)
    rise, absolute = lab.derive("Q", k * theta.degrees, "J"), lab.derive("E", k * theta.kelvins, "J")
    assert figures(rise, rise.u, absolute, absolute.u) == approx([10, 0.2, 556.3, 0.2])
    assert doubts(lab) == []
    assert figures(lab.derive("F", k * theta, "J")) == approx([556.3])
    assert doubts(lab) == ["check.in-kelvins"]


def test_a_correction_adds_its_degrees(lab, figures):
    total = lab.derive("T", lab.given("theta", 20, "°C", u=0.3) + lab.given("c", 0.3, "°C", u=0.4), "°C")
    drawn = lab.given("x", total + lab.pick(0.2, unit="°C"), "°C")
    assert figures(total, total.u, lab.derive("K", total, "K"), drawn) == approx([20.3, 0.5, 293.45, 20.5])


def test_a_half_width_or_a_scatter_in_celsius_is_a_number_of_degrees(lab, figures):
    theta = lab.given("theta", 20, "°C", half_width=lab.given("d", 0.3, "°C"))
    series = lab.series("T", "°C", around=20, scatter=lab.pick(0.1, unit="°C"), count=400)
    assert figures(theta.u) == approx([0.173205], 1e-5)
    assert figures(series.s) == approx([0.1], 0.15)


def test_a_coefficient_per_degree_takes_degrees(lab, figures):
    theta = lab.given("theta", 50, "°C", u=0.2)
    R = lab.derive("R", lab.given("R_0", 100, "Ω") * (1 + lab.given("alpha", 3.85e-3, "°C^-1") * theta))
    a, b = lab.fit(lab.given("t", [0, 20, 40], "°C"), lab.given("r", [100, 108, 116], "Ω"))
    again = lab.derive("S", b * (1 + lab.derive("beta", a / b, "K^-1") * theta), "Ω")
    assert figures(R, R.u, again) == approx([119.25, 0.077, 120])
    assert doubts(lab) == ["check.in-degrees"] * 2


def test_curves_in_celsius(lab, figures):
    times, values = np.array([0.0, 2, 4, 7, 10, 15]), np.array([80.1, 60.1, 47.1, 34.7, 28.2, 22.9])
    t, T = lab.given("t", times, "min"), lab.given("T", values, "°C")
    cooling = lab.fit_curve(
        t, T, lambda t, T_a, D, tau: T_a + D * exp(-t / tau), start=(20, T[0] - T[5], 4), units=("°C", "°C", "min")
    )
    assert figures(*cooling) == approx(
        curve_fit(lambda t, a, d, k: a + d * np.exp(-t / k), times, values, (20, 60, 4))[0]
    )
    ohms = np.array([130.9, 123.2, 118.3, 113.5, 111.0, 108.9])
    law = lab.fit_curve(
        T,
        lab.given("R", ohms, "Ω"),
        lambda T, R_0, alpha: R_0 * (1 + alpha * T),
        start=(100, 0.004),
        units=("Ω", "°C^-1"),
    )
    slope, intercept = np.polyfit(values, ohms, 1)
    assert figures(*law) == approx([intercept, slope / intercept])
    assert figures(law.x_at("T_1", lab.given("R_1", 120, "Ω", u=0.1))) == approx([(120 - intercept) / slope])
    said = lab.fit_curve(
        T, lab.given("S", ohms, "Ω"), lambda T, p, q: p + q * T.degrees, start=(100, 1), units=("Ω", "Ω/K")
    )
    assert figures(*said) == approx([intercept, slope])


def test_a_temperature_compared_with_a_rise_is_a_rise(lab, figures):
    rise = lab.derive("rise", lab.given("b", 25.3, "°C", u=0.1) - lab.given("a", 20, "°C"), "°C")
    announced = lab.given("announced", 5, "°C")
    assert figures(lab.z_score("z", rise, announced), lab.deviation("d", rise, announced)) == approx([3, 6])


def test_a_difference_of_kelvins_reads_the_same_in_celsius(lab, figures):
    hot, cold = lab.given("hot", 300, "K"), lab.given("cold", 295, "K")
    gap, twice = lab.derive("gap", hot - cold, "°C"), lab.derive("Delta_T", 2 * lab.given("rise", 5, "K"), "°C")
    assert figures(gap, twice, lab.derive("middle", (hot + cold) / 2, "°C")) == approx([5, 10, 24.35])
    assert doubts(lab) == []


def test_celsius_from_no_temperature_is_a_rise_with_a_warning_until_the_author_says(lab, figures):
    ratio = lab.given("E", 2930, "J") / lab.given("C", 10, "J/K")
    rise, point = lab.derive("Delta_T", ratio, "°C"), lab.derive("theta", lab.derive("T", ratio, "K"), "°C")
    assert figures(rise, point) == approx([293, 19.85])
    assert doubts(lab) == []
    assert figures(lab.derive("unsaid", ratio, "°C")) == approx([293])
    assert doubts(lab) == ["check.as-rise"]


def test_a_coefficient_per_degree_is_worked_out_from_degrees(lab, figures):
    theta, R = lab.given("theta", 50, "°C"), lab.given("R", 120, "Ω")
    assert figures(lab.derive("alpha", (R / lab.given("R_0", 100, "Ω") - 1) / theta, "°C^-1")) == approx([0.004])
    assert doubts(lab) == ["check.in-degrees"]

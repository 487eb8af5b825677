"""Means, rows and z-scores whose inputs share an error, against hand calculations and GTC."""

import GTC
import numpy as np
import pytest
from GTC import type_a
from pytest import approx

import exogen
from exogen import ln, log10

MASSES = [10.01, 10.02, 10.00, 10.01]


def test_an_input_shared_by_all_the_rows_does_not_average_out(lab, figures):
    m, V = lab.given("m", MASSES, "g"), lab.given("V", "10.0", "mL", u=0.5)
    rho = lab.derive("rho", m / V, "g/mL")
    # s(m) = 0.008165, and 1.001 × 0.5/10 = 0.05005.
    assert figures(rho.mean.u, rho[0].u) == approx([np.hypot(0.00040825, 0.05005), np.hypot(0.0008165, 0.05005)], 1e-5)
    assert figures(*rho.mean.budget.values()) == approx([0.00665, 99.99335], abs=1e-4)
    # The volume cancels again in the mass.
    assert figures(lab.derive("back", rho.mean * V, "g").u) == approx([0.0040825], 1e-4)


def test_a_shared_input_is_followed_through_a_selection_and_a_python_function(lab, figures):
    m, V = lab.given("m", [*MASSES, 7.0], "g"), lab.given("V", 10.0, "mL", u=0.5)
    kept = lab.derive("rho", m / V, "g/mL").without(lab.which("i", m < 9), "kept")
    computed = lab.compute("c", lambda m, V: m[:4] / V, m, V, unit="g/mL", series=True)
    assert figures(kept.mean.u, computed.mean.u) == approx([0.050052, 0.050052], 1e-4)


@pytest.mark.parametrize(
    ("all_draws", "is_used"),
    [
        (lambda m, V: m.sum(axis=-1, keepdims=True) / V, True),
        (lambda m, V: m.sum(axis=-1, keepdims=True) / V.mean(), False),
        (lambda m, V: m / V, False),
        (lambda m, V: m[9, 9], False),
    ],
)
def test_a_function_for_all_the_draws_counts_only_where_it_is_right(lab, figures, all_draws, is_used):
    m, V, calls = lab.given("m", MASSES, "g", u=0.001), lab.given("V", 10.0, "mL", u=0.1), []
    rho = lab.compute("rho", lambda m, V: calls.append(V) or m.sum() / V, m, V, unit="g/mL", all_draws=all_draws)
    assert figures(rho.u) == approx([40.04 / 10 * 0.01], 0.02)
    assert (len(calls) < 100) == is_used


def test_a_nominal_value_is_exact(lab, figures):
    m, V = lab.given("m", MASSES, "g"), lab.given("V", 10.0, "mL", u=0.5)
    assert figures(lab.derive("rho", m / V.nominal, "g/mL").mean.u) == approx([0.00040825], 1e-4)


@pytest.mark.parametrize("values", [[10, 20, 30, 40, 50], [20.1, 21.0, 22.2, 23.1], [30, 10, 50, 20]])
def test_a_row_of_a_sweep_has_its_stated_uncertainty(lab, figures, values):
    x = lab.given("x", values, "cm", u=0.2)
    area, gap = lab.derive("A", x**2, "cm^2"), lab.derive("d", x[1] - x[0])
    assert figures(x[0].u, area[0].u, gap.u) == approx([0.2, 0.4 * values[0], 0.2 * 2**0.5])
    assert "r(" not in gap.u.node.step.typed
    assert figures(lab.derive("ratio", area[0] / x[0]).u) == approx([0.2])


def test_a_simulated_sweep_too(lab, figures):
    t = lab.given("t", [1, 2, 3, 4], "s")
    x = lab.series("x", "cm", around=t * lab.given("v", 10, "cm/s"), half_width=0.3, step=0.1)
    assert figures(x[2].u, x.mean.u, lab.sum("S", x).u) == approx([0.173205, 0.0866025, 0.346410], 1e-5)


def test_a_repeated_reading_keeps_s_and_is_correlated_with_its_mean(lab, figures):
    x = lab.given("x", [9.8, 10.3, 10.0, 9.9], "cm", graduation=0.1)
    s = 0.216025
    z = lab.z_score("z", x[1], x.mean)
    assert figures(x[1].u, z) == approx([s, 0.3 / (s * np.sqrt(1 - 1 / 4))], 1e-5)


def test_the_mean_of_rows_less_their_own_first_one(lab, figures):
    x = lab.given("x", [10, 20, 30, 40], "cm", u=0.2)
    rows = [GTC.ureal(value, 0.2) for value in (10, 20, 30, 40)]
    expected = sum(row - rows[0] for row in rows) / 4
    assert figures(lab.derive("d", x - x[0]).mean.u) == approx([expected.u], 1e-6)


def test_a_relative_uncertainty_counts_the_inputs_too(lab, figures):
    y = lab.derive("y", lab.given("a", 2, u=0.04) * lab.given("b", 5, u=0.1), relative_u=0.01)
    assert figures(y.relative_u) == approx([3])


def test_a_percentage_of_a_celsius_temperature_is_one_of_its_degrees(lab, figures):
    stated, asked = lab.given("a", 20, "°C", relative_u=0.01), lab.given("b", 20, "°C", u=0.2)
    assert figures(stated.u, stated.relative_u, asked.relative_u) == approx([0.2, 1, 1])
    assert figures(lab.deviation("e", lab.given("c", 21, "°C"), asked)) == approx([5])


def test_a_z_score_of_results_that_share_an_input(lab, figures):
    V = lab.given("V", 10, "mL", u=0.5)
    first, second = (lab.derive(f"rho_{m}", lab.given(f"m_{m}", m, "g", u=0.1) / V) for m in (10, 11))
    # The gap is 0.1, with u² = 2 × 0.01² + (0.1 × 0.05)².
    assert figures(lab.z_score("z", first, second)) == approx([0.1 / 0.015])


def test_means_are_correlated_only_if_their_series_were_read_together(lab, figures):
    first, second = [1.0, 1.2, 0.9, 1.1], [2.0, 2.3, 1.9, 2.1]
    U, I, W = lab.given("U", first), lab.given("I", second), lab.given("W", second)
    lab.paired(U, I)
    u, i = type_a.multi_estimate_real([first, second])
    apart = type_a.estimate(first) / type_a.estimate(second)
    found = figures(
        lab.derive("R", U.mean / I.mean).u, lab.derive("Q", U.mean / W.mean).u, lab.correlation(U.mean, I.mean)
    )
    assert found == approx([(u / i).u, apart.u, GTC.get_correlation(u, i)], 1e-6)
    assert figures(lab.derive("P", U.mean / I.mean, draws=1000).u) == approx([(u / i).u], 0.03)


def test_a_mean_may_take_the_stated_uncertainties(lab, figures):
    assert figures(lab.given("x", [5.0, 5.1, 4.8, 5.0], u=0.4).propagated_mean.u) == approx([0.2])


def test_a_weighted_mean(lab, figures):
    g = lab.given("g", [9.79, 9.83, 9.80], "m/s^2", u=[0.01, 0.02, 0.02])
    # The weights are 4, 1 and 1, times 2,500.
    assert figures(g.weighted_mean, g.weighted_mean.u) == approx([58.79 / 6, 15_000**-0.5])


def test_counts_follow_poissons_law(lab, figures):
    N, B = lab.given("N", 900, poisson=True), lab.given("B", 700, poisson=True)
    rate = lab.derive("R", (N - B) / lab.given("t", 20, "s"), "Bq")
    assert figures(N.u, rate, rate.u) == approx([30, 10, 2])
    drawn = lab.series("M", around=400, count=4000, poisson=True)
    values, u = figures(drawn, drawn[0].u)
    assert np.array_equal(values, values.round())
    assert (values.mean(), values.var(), u) == approx((400, 400, values[0] ** 0.5), 0.07)


def test_logarithms_and_levels(lab, figures):
    ratio = lab.given("r", 2e6, relative_u=0.1)
    for formula in (10 * log10(ratio), 10 * ln(ratio) / ln(10), 10 * exogen.log(ratio, 10)):
        level = lab.derive(f"L_{len(lab._graph.nodes)}", formula, "dB")
        assert figures(level, level.u) == approx([63.0103, 0.4342945], 1e-6)


def test_sums_and_extremes(lab, figures):
    e = lab.given("e", [0.3, -0.7, 0.2], "V")
    assert figures(lab.sum("S", e**2), lab.max("M", abs(e), "mV"), lab.min("m", e)) == approx([0.62, 700, -0.7])


@pytest.mark.parametrize(
    ("body", "line", "words"),
    [
        ('x = lab.variable("x", "m")\nlab.ask("q", Result(lab.derive("y", 2 * x)))', 5, "lab.variable() has none"),
        ('x = lab.variable("x", "m")\nlab.ask("q", Choice(a=x < 1, b=True))', 5, "lab.variable() has none"),
        ('x = lab.given("x", [10, 20, 30, 40])\ny = x[0]\nlab.ask("q", Result(y))', 5, "x follows a trend"),
        (
            'x, y = lab.given("x", [1, 2, 3]), lab.given("y", [2, 4, 7])\nP = lab.derive("P", x * y)[0]\n'
            'lab.ask("q", Result(P))',
            5,
            "P follows a trend",
        ),
        ('x = lab.given("x", [1, 3, 2])\nlab.ask("q", Quantity(lab.derive("S", sum(x))))', 5, "lab.sum("),
        ('x = lab.given("x", [1, 3, 2])\nlab.ask("q", Quantity(lab.derive("S", max(abs(x)))))', 5, "lab.max("),
        ('x = lab.given("x", [1, 3, 2])\nlab.ask("q", Result(x.weighted_mean))', 5, "no stated uncertainty"),
        ('x = lab.given("x", [2.0, 2.0, 2.0])\nlab.ask("q", Result(x.mean))', 5, "the same on every sheet"),
        ('lab.given("N", 30, "Bq", poisson=True)', 4, "only a bare count"),
        (
            'x, y = lab.given("x", [1, 3, 2]), lab.given("y", [1, 3])\nlab.paired(x, y)\nlab.ask("q", Result(x.mean))',
            5,
            "differ in length",
        ),
        (
            'x, y = lab.given("x", [1, 3, 2]), lab.given("y", [1, 3, 1])\n'
            'lab.ask("q", Result(lab.derive("r", x.mean / y.mean)))\nlab.paired(x, y)',
            6,
            "before x, y were paired",
        ),
        (
            'g = lab.given("g", [9.8, 9.9, 9.7], u=[0.1, 0.2, 0.1])\nz = lab.z_score("z", g.mean, g.weighted_mean)\n'
            'lab.ask("q", Quantity(z))',
            5,
            "their correlation is unknown",
        ),
        (
            'x = lab.given("x", 2, u=0.1)\nz = lab.z_score("z", lab.derive("a", x + 1), x)\nlab.ask("q", Quantity(z))',
            5,
            "the very same errors",
        ),
    ],
)
def test_a_model_that_would_get_a_wrong_key_is_refused_at_its_line(exercise, tmp_path, body, line, words):
    with pytest.raises(exogen.ExogenError) as raised:
        exogen.preview(exercise(body), out=tmp_path / "out")
    assert (raised.value.line, raised.value.file.name) == (line, "model.py")
    assert words in str(raised.value)

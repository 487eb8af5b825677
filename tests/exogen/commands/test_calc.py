import pytest

import exogen


def test_a_titration():
    inputs = {"c": "0.0200 ± 0.00002 mol/L", "V": "[17.1; 17.0; 17.2] mL", "V0": "10.00 ± 0.02 mL rect"}
    done = exogen.calc("c*V/V0", inputs, unit="mmol/L")
    assert (done.value, done.uncertainty, done.unit) == (
        pytest.approx(34.2),
        pytest.approx(0.126738, rel=1e-5),
        "mmol·L⁻¹",
    )
    assert done.formula == "u(y) = y*sqrt((u(c)/c)^2 + (u(V)/V)^2 + (u(V0)/V0)^2)"
    assert done.result == "(34.20 ± 0.13) mmol·L⁻¹"
    assert [term.sensitivity for term in done.budget] == pytest.approx([1710, 2, -3.42])
    assert [term.contribution for term in done.budget] == pytest.approx([0.0342, 0.11547, 0.0394908], rel=1e-5)
    assert (done.monte_carlo.uncertainty, done.warnings) == (pytest.approx(0.126739, rel=0.01), [])


@pytest.mark.parametrize(
    ("law", "u", "end"),
    [("", 1, 1.96), ("rect", 0.57735, 0.95), ("tri", 0.40825, 0.7764), ("arcsine", 0.70711, 0.9969)],
)
def test_each_law(law, u, end):
    done = exogen.calc("x", {"x": f"0 ± 1 {law}"})
    assert done.uncertainty == pytest.approx(u, rel=1e-4)
    assert done.monte_carlo.interval_95 == pytest.approx((-end, end), rel=0.01)


@pytest.mark.parametrize(
    ("formula", "inputs", "value", "u"),
    [
        ("lambda*N", {"lambda": "2 ± 0.1 m", "N": "3"}, 6, 0.3),
        ("λ*ν", {"λ": "2 +- 0.1 m", "ν": "3 Hz"}, 6, 0.3),
        ("C*E**2/2 + 0*I", {"C": "2 F", "E": "3 ± 0.1 V", "I": "1 ± 1 A"}, 9, 0.6),
        ("P = E*I", {"E": "0 ± 0.1 V", "I": "2 ± 0.5 A"}, 0, 0.2),
        ("x*y", {"x": "[-1; 1]", "y": "2 ± 0.5"}, 0, 2),
        ("log(S)", {"S": "1 ± 0.01"}, 0, 0.01),
        ("2*pi*sqrt(L/g)", {"L": "100 ± 2 cm", "g": "4 m/s^2"}, 3.14159265, 0.0314159),
        ("T2 - T1", {"T1": "20,0 ± 0,3 °C", "T2": "25,0 ± 0,4 °C"}, 5, 0.5),
        ("sin(i)", {"i": "30 ± 1 °"}, 0.5, 0.015115),
        ("x", {"x": "[1.0, 2.0, 3.0]"}, 2, 0.57735),
        ("x*y", {"x": "1.23456789012 ± 0.001", "y": "1"}, 1.23456789012, 0.001),
    ],
)
def test_awkward_names_and_values(formula, inputs, value, u):
    done = exogen.calc(formula, inputs, draws=1000)
    assert (done.value, done.uncertainty) == (pytest.approx(value, rel=1e-8), pytest.approx(u, rel=1e-4))


def test_a_zero_sensitivity_is_told_and_monte_carlo_disagrees():
    done = exogen.calc("x^2", {"x": "0 ± 1"})
    assert (done.uncertainty, done.monte_carlo.uncertainty) == (0, pytest.approx(2**0.5, rel=0.02))
    assert ["sensitivity is zero" in done.warnings[0], "disagree" in done.warnings[1]] == [True, True]


@pytest.mark.parametrize(
    ("formula", "inputs", "words"),
    [
        ("x + t", {"x": "1 ± 1 m", "t": "1 s"}, "units do not agree"),
        ("x * q", {"x": "1 ± 1"}, "cannot be read"),
        ("x", {"x": "about one"}, "input x cannot be read"),
        ("x", {"x": "1"}, "has an uncertainty"),
        ("x", {"x": "[1]"}, "two values"),
        ("1/x", {"x": "0 ± 1"}, "no finite value"),
        ("sqrt(x)", {"x": "0 ± 1"}, "no derivative"),
    ],
)
def test_refusals(formula, inputs, words):
    with pytest.raises(exogen.ExogenError, match=words):
        exogen.calc(formula, inputs, draws=1000)


def test_an_energy_is_in_joules_and_an_unused_input_is_told():
    done = exogen.calc("m*v^2/2", {"m": "2 ± 0.1 kg", "v": "3 m/s", "h": "1 ± 1 m"}, draws=1000)
    assert (done.result, done.warnings) == ("(9.00 ± 0.45) J", ["h has no effect on the formula."])


@pytest.mark.parametrize(
    ("series", "mean", "u", "unit"),
    [
        ("[1.00 m; 101 cm; 0.99 m]", 1, 0.0057735, "m"),
        ("[1.00 m, 101 cm, 990 mm]", 1, 0.0057735, "m"),
        ("[1.00 m 101 cm 0.99 m]", 1, 0.0057735, "m"),
        ("[100; 1,01 m; 99] cm", 100, 0.57735, "cm"),
        ("[20 °C; 294.15 K; 19 °C]", 20, 0.57735, "°C"),
        ("[1,0 2,0 3,0] s", 2, 0.57735, "s"),
    ],
)
def test_units_within_a_series_are_converted(series, mean, u, unit):
    done = exogen.calc("x", {"x": series}, draws=1000)
    assert (done.value, done.uncertainty, done.unit) == (pytest.approx(mean), pytest.approx(u, rel=1e-4), unit)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[1 m; 2 s]", "s does not convert to m"),
        ("[60 dB; 7 Np]", "Np does not convert to dB"),
        ("[1 m; 101; 0.99 m]", "some have none"),
        ("[1 ± 0.1; 2 ± 0.1] m", "uncertainty of its own"),
        ("10.00 ± 0.02 mL rectangular", "cannot be read"),
        ("x = 10.00 ± 0.02 mL, rect law", "cannot be read"),
        ("10.00 ± 0.02 mL (rect)", "cannot be read"),
    ],
)
def test_no_part_of_an_input_is_passed_over(text, words):
    with pytest.raises(exogen.ExogenError, match=words):
        exogen.calc("x", {"x": text}, draws=1000)


@pytest.mark.parametrize(
    ("formula", "value", "is_told"),
    [
        ("-log(h)", 6.907755, True),
        ("-log h", 6.907755, True),
        ("-ln(h)", 6.907755, False),
        ("-log10(h)", 3, False),
        ("-log(h, 10)", 3, False),
        ("log10(h) - log(h)", 3.907755, True),
    ],
)
def test_the_base_of_a_bare_log_is_told(formula, value, is_told):
    done = exogen.calc(formula, {"h": "0.001 ± 0.00001"}, draws=1000)
    assert done.value == pytest.approx(value)
    assert any("natural logarithm" in warning for warning in done.warnings) == is_told


def test_a_level_and_an_angle_in_minutes():
    level = exogen.calc("10*log10(I/I0)", {"I": "2e-6 ± 1e-7 W/m2", "I0": "1e-12 W/m2"}, unit="dB", draws=1000)
    assert level.result == "(63.01 ± 0.22) dB"
    assert exogen.calc("sin(A/2)", {"A": "60°00' ± 2'"}, draws=1000).result == "(5.0000 ± 0.0025)×10⁻¹"

"""Each exercise's own model, on a data set whose figures were computed apart with NumPy."""

from decimal import Decimal

import numpy as np
import pytest

from exogen import format_result
from exogen.authoring.catalogue import find_exercise
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import part_from
from exogen.metrology.conventions import PRESETS
from exogen.questions.base import Words


def solve(name, readings, convention="standard", **variants):
    return part_from(Exercise(find_exercise(name), PRESETS[convention]), readings, **variants)


def numbers(text, scale=1):
    return [float(word) * scale for word in text.split()]


def shown(figure):
    """Equal to the digits shown."""
    return pytest.approx(float(figure), abs=0.5001 * 10.0 ** Decimal(figure).as_tuple().exponent)


def simulated(figure):
    return pytest.approx(figure, rel=0.02, abs=0)


def assert_figures(part, figures):
    assert {name: part[name] for name in figures} == {name: shown(x) for name, x in figures.items()}


def answer(part, question):
    return part.model.questions[question].answer(part.solution, Words("en"))


def option(part, question):
    return part.model.questions[question].right(part.solution)


def test_glassware():
    def sample(mean, s, n):
        x = np.linspace(-1, 1, n)
        return mean + s * x / x.std(ddof=1)

    flask = 0.998 * sample(100.1, 0.3, 49)
    part = solve("glassware", {"V_1": sample(98.7, 1.6, 37), "V_2": sample(99.5, 0.6, 65), "m_3": flask})
    assert_figures(part, {"s(V_1)": "1.600", "s(V_2)": "0.600", "s(V_3)": "0.300", "mean(V_3)": "100.100"})
    z = [part[f"z(mean(V_{i}), V_0)"] for i in (1, 2, 3)]
    assert z == [shown("4.94"), shown("6.72"), shown("2.33")]
    assert option(part, "repeatable") == "flask"
    assert [option(part, f"{vessel}-biased") for vessel in ("beaker", "cylinder", "flask")] == ["yes"] * 3


def test_acid_base_titration():
    colour, ph = (
        "9.6 10.3 10.2 10.5 11.0 9.2 10.3 9.9 9.2 9.6",
        "10.1 10.0 9.7 9.7 9.7 10.0 10.2 9.9 9.8 10.3",
    )
    part = solve("acid-base-titration", {"V_1": 100, "c_1": 0.01, "V_col": numbers(colour), "V_pH": numbers(ph)})
    assert_figures(part, {"V_th": "10.000", "u(V_th)": "0.14457", "z_col": "0.0852", "z_pH": "0.3749"})
    assert_figures(part, {"mean(V_col)": "9.98", "s(V_col)": "0.58462", "u(mean(V_col))": "0.18487"})
    assert_figures(part, {"mean(V_pH)": "9.94", "s(V_pH)": "0.21705", "u(mean(V_pH))": "0.068638"})
    assert answer(part, "measured") == "(9.940 ± 0.069) mL"
    assert [option(part, q) for q in ("better", "colour-agrees", "ph-agrees")] == ["ph", "yes", "yes"]


def test_sound_velocity():
    readings = {
        "d": numbers("20 10 13 17 22 26 30 33 37 40"),
        "tau": numbers("0.59 0.27 0.38 0.50 0.66 0.73 0.90 0.96 1.09 1.15"),
        "v_gr": numbers("343.8 339.2 343.0 343.9 340.5 335.8 344.3 341.0 346.5 337.9"),
        **{"x_1": 20.2, "x_2": 28.6, "x_1.graduation": 0.1, "T": 24.4, "T.half_width": 0.1},
    }
    part = solve("sound-velocity", readings)
    assert_figures(part, {"v[0]": "338.98", "mean(v)": "344.53", "s(v)": "11.295", "u(mean(v))": "3.5719"})
    assert_figures(part, {"s(v_gr)": "3.3007", "u(x_1)": "0.028868", "u(D)": "0.40825", "lambda": "8.400"})
    assert_figures(part, {"u(lambda)": "0.040825", "u(T)": "0.057735", "nu": "40.9836", "u(nu)": "0.09697"})
    assert_figures(part, {"c": "344.262", "u(c)": "1.8609", "z": "0.0668"})
    assert option(part, "groups") == "mean"


def test_calorimetry():
    t = np.arange(0, 600, 2.0)
    readings = {
        **{"P": 325, "T_ext": 14, "m": 764, "T": 14 + 325 * 0.57 * (1 - np.exp(-t / (0.57 * 3400)))},
        "C_gr": numbers("3.60 3.52 3.31 3.55 3.46 3.29 3.63 3.62 3.11 3.27"),
        "R_gr": numbers("0.34 0.67 0.59 0.75 0.93 0.85 0.59 0.77 0.24 0.41"),
    }
    part = solve("calorimetry", readings)
    assert (part["C"], part["R"]) == pytest.approx((3.4, 0.57), rel=1e-3)
    measure = part.model.questions["measure"]
    assert measure.solution(t, readings["T"], 325, 14, 21) == pytest.approx((0.57, 3400), rel=1e-3)
    assert_figures(part, {"C_w": "3.19", "mean(C_gr)": "3.436", "s(C_gr)": "0.17952", "u(mean(C_gr))": "0.056769"})
    assert_figures(part, {"mean(C_9)": "3.472", "u(mean(C_9))": "0.049", "mean(R_gr)": "0.614"})
    assert_figures(part, {"s(R_gr)": "0.22589", "u(mean(R_gr))": "0.071433"})
    assert option(part, "impossible") == "9"
    padding = next(m for m in part.model.questions["resistance"].mistakes if m.code == "zero-padding")
    assert part.solution.mistaken(padding).value(part.node("R")) == pytest.approx(0.11, abs=0.03)


def test_absorbance():
    readings = {
        "A": numbers("1.719 1.372 0.768 0.442 0.201"),
        "A_S": 0.778,
        "m_gr": numbers("230 178 261 206 198 206 260 186 195"),
    }
    part = solve("absorbance", readings)
    assert_figures(part, {"k[0]": "85950", "s(k)": "8604.2", "c_S": "9.0518", "u(c_S)": "0.92405"})
    assert_figures(part, {"m_1": "263.71", "u(m_1)": "26.932", "a": "86450.3", "a_0": "86541.1", "m_2": "261.90"})
    assert_figures(part, {"mean(m)": "218.19", "s(m)": "32.532", "u(mean(m))": "10.288"})
    assert_figures(part, {"mean(m_gr)": "213.33", "s(m_gr)": "30.418", "z": "1.240"})
    assert part.node("m_2").methods[0].value(part.solution) == shown("261.74")


def test_capacitor():
    part = solve("capacitor", {"C_0": 1.0, "tau": numbers("151 240 356 458 547 651 741 843 949 1041")})
    assert_figures(part, {"mean(C)": "1.14284", "u(mean(C))": "0.044591", "z_1": "3.203"})
    assert_figures(part, {"a": "0.99158", "b": "52.33", "R_g": "52.78"})
    assert [part[f"u({name})"] for name in ("a", "b", "R_g")] == [simulated(x) for x in (0.0344, 13.7, 15.5)]
    assert part.node("R_g").methods[0].value(part.solution) == simulated(54.0)
    assert (option(part, "mean-agrees"), option(part, "slope-agrees")) == ("no", "yes")


def test_photoelectric():
    part = solve("photoelectric", {"E": numbers("2.40 1.69 0.91 0.57 0.35"), "E.u": 0.05})
    assert_figures(part, {"h": "6.6414e-34", "nu_s": "6.032e14"})
    assert (part["u(h)"], part["u(nu_s)"]) == (simulated(0.198e-34), simulated(0.101e14))
    u = part.node("u(nu_s)")
    independent = next(mistake for mistake in u.mistakes if mistake.code == "independent-fit")
    assert part.solution.changed(independent.changes).value(u) == simulated(0.324e14)


TITRATION = {
    **{"c.relative_u": 0.1, "V_0.half_width": 0.02, "V_eq": 17.1, "V_eq.burette": 0.05},
    "c_gr": numbers("3.42 3.40 3.48 3.38 3.50 3.34 3.50", 1e-2),
}


def test_titration_budget():
    part = solve("titration-budget", TITRATION)
    assert_figures(part, {"u(V_0)": "0.011547", "u(V_eq)": "0.040825", "c_0": "0.034200", "u(c_0)": "9.6932e-5"})
    assert_figures(part, {"mean(c_gr)": "3.43143e-2", "u(mean(c_gr))": "0.023848e-2"})
    assert part["u(c_MC)"] == simulated(9.6932e-5)
    assert option(part, "largest") == "V_eq"
    result = part.model.questions["result"]
    assert result.expected(part.solution, result.node.unit).uncertainty.holds(Decimal("9.8e-5"), -6)
    assert answer(solve("titration-budget", TITRATION, "one-digit"), "class") == "(3.43 ± 0.03)×10⁻² mol·L⁻¹"


def test_water_hardness():
    volumes = numbers("8.3 8.1 8.2 7.4 7.9 8.1 8.2 7.7 7.6 8.1 7.1 8.3")
    part = solve("water-hardness", {"V": volumes, "V_E": 7.9, "V_E.half_width": 0.05, "c_0": 0.01, "c_0.step": 0.001})
    assert_figures(part, {"mean(c)": "3.95833", "s(c)": "0.19287", "sigma(c)": "0.18465", "u(V_E)": "0.040825"})
    assert_figures(part, {"c_E": "3.95", "relative_u(c_E)": "2.9349", "u(c_E)": "0.11593"})
    assert answer(part, "single") == "(3.95 ± 0.23) mmol·L⁻¹"


def test_conductivity():
    part = solve("conductivity", {"sigma": numbers("0.1318 0.1353 0.1303 0.1293 0.1332 0.1336 0.1324 0.1246")})
    assert_figures(part, {"mean(sigma)": "0.1313125", "u(mean(sigma))": "0.00116687"})
    assert answer(part, "result") == "(1.313 ± 0.012)×10⁻¹ S·m⁻¹"


def test_free_fall():
    times = "1.38 1.45 1.41 1.45 1.43 1.41 1.46 1.39 1.43 1.48 1.38 1.44 1.40 1.42 1.39 1.44"
    part = solve("free-fall", {"t": numbers(times)})
    assert_figures(part, {"mean(t)": "1.4225", "s(t)": "0.030000"})
    assert_figures(part, {"U(mean(t), 95 %)": "0.015986", "U(mean(t), 99 %)": "0.022100"})
    assert (answer(part, "at-95"), answer(part, "at-99")) == ("(1.423 ± 0.016) s", "(1.423 ± 0.022) s")


def test_instrument_reading():
    readings = {"theta.graduation": 1, "T.graduation": 1, "V_p.half_width": 0.02, "V_b.half_width": 0.05}
    part = solve("instrument-reading", readings, "expanded")
    figures = {"theta": "0.57735", "D": "0.081650", "T": "0.81650", "V_p": "0.023094", "V_b": "0.10000"}
    assert_figures(part, {f"U({name}, 95 %)": figure for name, figure in figures.items()})


def test_average_speed():
    readings = {"d": 125.35, "d.expanded_u": 0.15, "t": 2.164, "t.expanded_u": 0.002}
    part = solve("average-speed", readings | {"q": 1.6042e-19, "q.u": 0.0523e-19}, "expanded")
    assert_figures(part, {"v": "57.9251", "U(v, 95 %)": "0.087583"})
    assert (option(part, "within-one-percent"), option(part, "improve")) == ("yes", "d")
    assert answer(part, "write") == "(1.604 ± 0.053)×10⁻¹⁹ C"
    assert format_result(1.6042e-19, 0.0523e-19, "C", convention="expanded") == "(1.604 ± 0.053)×10⁻¹⁹ C"


def test_multimeter():
    assert_figures(solve("multimeter", {"U": 10.041}), {"half_width(U)": "0.012041", "u(U)": "0.0069519"})


def test_focal_length():
    x = np.linspace(-1, 1, 20)
    f, p = 15 + 0.15 * x / x.std(ddof=1), np.linspace(24, 40, 20)
    part = solve("focal-length", {"p": p, "q": p * f / (p - f)})
    assert_figures(part, {"s(f)": "0.15000", "u(mean(f))": "0.033541"})


def test_formulas_and_dimensions():
    variants = {"sum": "fence", "product": "kinetic", "function": "lens", "orbit": "period"}
    readings = {"x.u": 0.3, "y.u": 0.8, "m": 2.0, "m.u": 0.06, "v": 5.0, "v.u": 0.1}
    part = solve("formulas-and-dimensions", readings, unit="force", **variants)
    assert answer(part, "sum") == "u(L) = sqrt((2*u(x))^2 + u(y)^2)"
    assert answer(part, "product") == "u(E) = E*sqrt((u(m)/m)^2 + (2*u(v)/v)^2)"
    assert (part["u(L)"], part["u(E)"] / part["E"]) == pytest.approx((1.0, 0.05))
    assert answer(part, "base-units") == "kg·m·s⁻²"
    right = part.model.questions["homogeneous"].formulas[option(part, "homogeneous")]
    assert right.in_si(part.solution) == pytest.approx(2 * np.pi * np.sqrt(part["d"] ** 3 / (part["G"] * part["M"])))
    gravitation = solve("formulas-and-dimensions", {}, unit="gravitation", **variants)
    assert set(answer(gravitation, "base-units").split("·")) == {"m³", "kg⁻¹", "s⁻²"}

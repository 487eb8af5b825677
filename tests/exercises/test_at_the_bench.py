"""The exercises that began as homework, on invented bench readings. Expected figures come from outside the engine."""

import numpy as np
import pytest
from scipy.stats import t as student
from uncertainties import ufloat

from exogen.authoring.catalogue import catalogue_folders
from exogen.authoring.exercise import Exercise
from tests.exercises.bench_student import Bench, figures, mean, result, uniform, verdict, z_score


def s(values, unit):
    return figures(np.std(values, ddof=1), 2, unit)


def compared(z, verdict_, a, b):
    return {z: figures(z_score(a, b), 2), verdict_: verdict(z_score(a, b))}


def lines(x, u_x, y, u_y):
    """The slope and the intercept of a student's Monte-Carlo run, as two arrays."""
    rng = np.random.default_rng(3)
    return np.array([np.polyfit(rng.normal(x, u_x), rng.normal(y, u_y), 1) for _ in range(1000)]).T


def test_only_two_exercises_have_nothing_to_measure():
    models = {name: Exercise(folder, own_readings=True).model() for name, folder in catalogue_folders().items()}
    assert [name for name in models if not models[name].own_readings] == ["average-speed", "formulas-and-dimensions"]


def test_glassware():
    readings = {"V_1": "96.2 98.9 95.1 97.7 99.0 96.6", "V_2": "99.1 99.6 98.8 99.9 99.4 99.0 99.5"}
    bench = Bench("glassware", **readings, m_3="99.78 99.85 99.71 99.83 99.80 g")
    answers = {"one-draw": "cannot", "repeatable": "flask"}
    for name, V in {"beaker": bench["V_1"], "cylinder": bench["V_2"], "flask": bench["m_3"] / 0.998}.items():
        answers |= {f"s-{name}": s(V, "mL"), f"mean-{name}": result(mean(V), "mL")}
        answers[f"{name}-biased"] = "yes" if z_score(mean(V), 100) > 2 else "no"
    assert bench.lost(answers) == {}


def test_acid_base_titration():
    volumes = {"V_col": "10.2 10.4 10.1 10.5 10.3 10.6 10.2 mL", "V_pH": "10.1 10.2 10.1 10.0 10.2 10.1 mL"}
    bench = Bench("acid-base-titration", V_1="20.0 mL", c_1="50.0 mmol/L", c_2="0.100 mol/L", **volumes)
    V_th, colour, ph = ufloat(20, 0.06) * ufloat(0.05, 0.0005) / ufloat(0.1, 0.001), bench["V_col"], bench["V_pH"]
    answers = {"formula": "V_th*sqrt((u(V_1)/V_1)^2+(u(c_1)/c_1)^2+(u(c_2)/c_2)^2)", "expected": result(V_th, "mL")}
    answers |= {"s-colour": s(colour, "mL"), "s-ph": s(ph, "mL"), "better": "ph"}
    answers |= {"colour": result(mean(colour), "mL"), "measured": result(mean(ph), "mL")}
    answers |= compared("z-colour", "colour-agrees", mean(colour), V_th) | compared("z-ph", "ph-agrees", mean(ph), V_th)
    assert bench.lost(answers) == {}


def test_sound_velocity():
    flight = {"d": "12.0 16.5 20.0 25.0 30.5 35.0 40.0 cm", "tau": "356 472 590 722 900 1010 1172 µs"}
    phases = {"x_1": "10.3 cm", "x_2": "18.9 cm", "T": "24.9 µs", "Delta_T": "0.2 µs"}
    bench = Bench("sound-velocity", **flight, **phases, v_gr="341.2 344.0 342.5 345.1 340.8")
    v, x_1, T = 1e4 * bench["d"] / bench["tau"], uniform(103, 0.5), uniform(24.9, 0.2)
    D = uniform(189, 0.5) - x_1
    c = 100 * D / T
    answers = {"one-speed": figures(v[0], 3, "m/s"), "s": s(v, "m/s"), "flight": result(mean(v), "m/s")}
    answers |= {"histogram": "single", "s-groups": s(bench["v_gr"], "m/s"), "groups": "mean"}
    answers |= {"u-position": figures(x_1.s, 2, "mm"), "u-distance": figures(D.s, 2, "mm")}
    answers |= {"wavelength": result(D / 10, "mm"), "u-period": figures(T.s, 2, "µs"), "speed": result(c, "m/s")}
    answers |= {"frequency": result(1000 / T, "kHz"), "formula": "c*sqrt((u(lambda)/lambda)^2 + (u(nu)/nu)^2)"}
    assert bench.lost(answers | compared("z", "agrees", mean(v), c)) == {}


def test_calorimetry():
    """A noiseless law, logged for longer and less often than advised, gives back its own constants."""
    t = np.arange(0, 900, 3)
    T = 19 + 150 * 0.8 * (1 - np.exp(-t / (0.8 * 2400)))
    series = {"t": " ".join(map(str, t / 60)) + " min", "T": " ".join(f"{value:.4f}" for value in T)}
    bench = Bench("calorimetry", P="0.150 kW", T_ext="19 °C", m="0.520 kg", **series)
    assert (bench.part["C"], bench.part["R"]) == pytest.approx((2.4, 0.8), rel=1e-3)


def test_absorbance():
    readings = {"A": "1.652 1.262 0.815 0.428 0.161", "A_S": "0.512", "m_gr": "171 205 188 160 199 µg"}
    bench = Bench("absorbance", **readings)
    A, others, c = bench["A"], bench["m_gr"], np.array([20, 15, 10, 5, 2])
    k = A / c * 1e6
    c_S = ufloat(0.512, 0.02 * 0.512) / ufloat(k[0], k.std(ddof=1)) * 1e6
    m_1, m_2 = c_S * ufloat(0.05, 0.00015) * 582.66, round(0.512 / (A @ c / (c @ c)) * 0.05 * 582.66)
    answers = {"ratio": figures(k[0], 3, "L/mol"), "u-ratio": s(k, "L/mol"), "concentration": result(c_S, "µmol/L")}
    answers |= {"mass": result(m_1, "µg"), "mass-line": f"{m_2} µg", "class": result(mean([*others, m_2]), "µg")}
    answers |= compared("z", "agrees", m_1, ufloat(others.mean(), others.std(ddof=1)))
    assert bench.lost(answers | {"formula": "c_S*sqrt((u(A_S)/A_S)^2 + (u(k_1)/k_1)^2)"}) == {}


def test_capacitor():
    bench = Bench("capacitor", C_0="470 nF", tau="72 116 168 209 262 301 356 396 450 489 µs")
    R, tau = np.arange(100, 1001, 100), bench["tau"]
    (a, b), (slopes, intercepts) = np.polyfit(R, tau, 1), lines(R, 0.02 * R, tau, 0.04 * tau)
    C = ufloat(a, slopes.std())
    answers = {"mean": result(mean(tau / R), "µF"), "slope": result(C, "µF"), "judge-fit": "residuals"}
    answers |= {"intercept": result(ufloat(b, intercepts.std()), "µs"), "formula": "b/a"}
    answers |= compared("z-mean", "mean-agrees", mean(tau / R), 0.47) | compared("z-slope", "slope-agrees", C, 0.47)
    assert bench.lost(answers | {"generator": result(ufloat(b / a, (intercepts / slopes).std()), "Ω")}) == {}


def test_conductivity():
    bench = Bench("conductivity", sigma="1.392 1.421 1.376 1.408 1.399 mS/cm")
    sigma = mean(bench["sigma"])
    marks = bench.marks({"u": figures(sigma.s, 2, "mS/cm"), "result": result(sigma, "mS/cm")})
    assert [mark.credit for mark in marks.values()] == [1, 1]


def test_focal_length():
    one = {"p_B": "25.0 cm", "q_B": "25.4 cm", "Delta_q": "6 mm"}
    bench = Bench("focal-length", **one, p="20 22 24 26 28 30 32 cm", q="33.9 29.0 26.7 24.2 23.0 21.4 20.9 cm")
    f, f_B = 1 / (1 / bench["p"] + 1 / bench["q"]), 1 / (1 / uniform(25, 0.1) + 1 / uniform(25.4, 0.6))
    assert 0.5 < f_B.s / f.std(ddof=1) < 2
    answers = {"formula": "p_B*q_B/(p_B+q_B)", "type-b": result(f_B, "cm"), "s": s(f, "cm")}
    assert (
        bench.lost(answers | {"type-a": result(mean(f), "cm"), "which-compare": "single", "verdict": "matches"}) == {}
    )


def test_free_fall():
    bench = Bench("free-fall", h="452 cm", t="0.94 1.01 0.97 0.90 0.99 0.93 0.96 1.02 0.91")
    t = mean(bench["t"])
    U = {level: student.ppf(0.5 + level / 200, 8) * t.s for level in (95, 99)}
    answers = {f"at-{level}": result(ufloat(t.n, U[level]), "s") for level in U}
    answers |= {"lower-bound": figures(t.n - U[95], 4, "s"), "upper-bound": figures(t.n + U[95], 4, "s")}
    marks = bench.marks(answers | {"predicted": figures(np.sqrt(2 * 4.52 / 9.81), 4, "s"), "inside": "yes"})
    assert [mark.credit for mark in marks.values()] == [1] * 6


def test_instrument_reading():
    scales = {"Delta_theta": "0.5 °C", "theta": "38.5 °C", "x_1": "40.0 cm", "x_2": "71.3 cm", "delta_T": "0.4 ms"}
    glass = {"V_p": "10.00 mL", "Delta_p": "0.02 mL", "V_b": "12.35 mL", "Delta_b": "0.05 mL"}
    bench = Bench("instrument-reading", **scales, **glass, T="19.6 ms")
    answers = {"temperature": result(uniform(38.5, 0.25), "°C"), "pipette": result(uniform(10, 0.02), "mL")}
    answers["distance"] = result(uniform(71.3, 0.05) - uniform(40, 0.05), "cm")
    answers["period"] = result(uniform(19.6, 0.2) - uniform(0, 0.2), "ms")
    answers["burette"] = result(uniform(12.35, 0.05) - uniform(0, 0.05) + uniform(0, 0.05), "mL")
    assert {name: mark.credit for name, mark in bench.marks(answers).items()} == dict.fromkeys(answers, 1)


def test_multimeter():
    manuals = {"p_0": "0.5", "N_0": "1", "p_1": "0.3", "N_1": "4", "p_2": "0.8", "N_2": "2", "Delta_3": "20"}
    bench = Bench("multimeter", **manuals, U="12.10 V", R_0="560", R_1="557.3 Ω", R_2="0.561 kΩ", R_3="540")
    R_1, R_2, R_3 = uniform(557.3, 0.003 * 557.3 + 0.4), uniform(561, 0.008 * 561 + 2), uniform(540, 20)
    answers = {"half-width": "0.0705 V", "voltage": result(uniform(12.1, 0.0705), "V"), "best": "first"}
    answers |= {"first": result(R_1, "Ω"), "second": result(R_2, "Ω"), "analogue": result(R_3, "Ω"), "u-maker": "3.2 Ω"}
    answers |= compared("z-meters", "meters-agree", R_1, R_2) | compared("z-analogue", "analogue-agrees", R_1, R_3)
    assert bench.lost(answers | compared("z-maker", "maker-agrees", R_1, uniform(560, 5.6))) == {}


def test_photoelectric():
    bench = Bench("photoelectric", E="1.86 1.47 1.27 0.71 0.58 eV", u_E="0.02 eV")
    nu, u_nu, E = bench.part["nu"], bench.part["u_nu"], bench["E"]
    assert 299_792_458e9 / nu == pytest.approx([365, 405, 436, 546, 578], abs=1)  # the filters of the protocol
    (a, b), (slopes, intercepts) = np.polyfit(nu, E, 1), lines(nu, u_nu, E, 0.02)
    h = ufloat(a, slopes.std()) * 1.602177e-19
    answers = {"planck": result(h, "J s"), "intercept": result(ufloat(b, intercepts.std()), "eV"), "formula": "-b/h"}
    answers |= {"threshold": result(ufloat(-b / a, (intercepts / slopes).std()), "Hz"), "correlated": "correlated"}
    assert bench.lost(answers | compared("z", "agrees", h, 6.62607e-34) | {"judge-fit": "residuals"}) == {}


def test_titration_budget():
    others = "0.0301 0.0297 0.0305 0.0299 0.0303 0.0296 mol/L"
    bench = Bench("titration-budget", c="0.0250 mol/L", d_0="0.02 mL", d_1="0.05 mL", V_eq="12.1 mL", c_gr=others)
    V_0, V_eq = uniform(10, 0.02), uniform(12.1, 0.05) + uniform(0, 0.05)
    c_0, pooled = ufloat(0.025, 0.005 * 0.025) * V_eq / V_0, mean(bench["c_gr"])
    answers = {"u-pipette": figures(V_0.s, 2, "mL"), "u-burette": figures(V_eq.s, 2, "mL"), "largest": "c"}
    answers |= {"result": result(c_0, "mol/L"), "monte-carlo": result(c_0, "mol/L"), "class": result(pooled, "mol/L")}
    answers["formula"] = "c_0*sqrt((u(c)/c)^2 + (u(V_0)/V_0)^2 + (u(V_eq)/V_eq)^2)"
    assert bench.lost(answers | compared("z", "agrees", c_0, pooled)) == {}


def test_water_hardness():
    bench = Bench("water-hardness", c_0="0.0100 mol/L", V="6.2 6.5 6.1 6.4 6.3 6.6 6.2", V_E="6.3", Delta_b="0.05")
    c_0, V_E = uniform(10, 0.05), uniform(6.3, 0.05) + uniform(0, 0.05)
    pooled, single = mean(bench["V"] / 2), c_0 * V_E / uniform(20, 0.04)
    answers = {"u-edta": figures(c_0.s, 2, "mmol/L"), "u-volume": figures(V_E.s, 2, "mL"), "largest": "V_E"}
    answers |= {name: result(ufloat(c.n, 2 * c.s), "mmol/L") for name, c in {"class": pooled, "single": single}.items()}
    assert {name: mark.credit for name, mark in bench.marks(answers).items()} == dict.fromkeys(answers, 1)

"""The labs at the bench, on invented readings. Every expected figure comes from NumPy, SciPy or `uncertainties`."""

import numpy as np
import pytest
from scipy.optimize import curve_fit
from uncertainties import ufloat, umath

from tests.exercises.bench_student import Bench, column, figures, mean, result, uniform, verdict, z_score


def test_liquid_density():
    bench = Bench(
        "liquid-density",
        V="20.0 23.0 25.5 29.0 32.0 35.5 38.0 41.0 45.5 49.0 mL",
        m="16.32 18.41 20.85 23.30 26.11 28.62 30.95 33.04 36.98 39.61 g",
    )
    rho = bench["m"] / bench["V"]
    assert rho.min() < 0.811 < rho.max()
    # A pupil types the table's three figures into the calculator.
    for values in (rho, rho.round(3)):
        answers = {"densities": column(rho, 3), "s": figures(values.std(ddof=1), 2, "g/mL")}
        answers |= {"result": result(mean(values), "g/mL"), "reference": "among", "narrower": "flask"}
        assert bench.lost(answers) == {}
    assert set(bench.lost(answers | {"reference": "left"})) == {"reference"}


def test_refraction():
    bench = Bench("refraction", i_2="13 16.5 20 22.5 26 31 35 39.5 °")
    i_1, i_2 = np.array([20, 25, 30, 35, 40, 50, 60, 70]), bench["i_2"]
    y, x = np.sin(np.radians(i_1)), np.sin(np.radians(i_2))
    for n in (y / x, y.round(3) / x.round(3), (y / x).round(3), (y.round(3) / x.round(3)).round(3)):
        answers = {"sines": column(x, 3), "law": "origin", "first": figures(n[0], 3), "s": figures(n.std(ddof=1), 2)}
        assert bench.lost(answers | {"index": result(mean(n)), "material": "acrylic", "angles": "large"}) == {}
    assert "angles-for-sines" in bench.marks({"index": result(mean(i_1 / i_2))})["index"].mistakes


@pytest.mark.parametrize(("label", "verdict"), [(330, "within"), (390, "below"), (300, "above")])
def test_ohms_law(label, verdict):
    U, current = "0.98 2.03 3.01 3.97 5.02 5.96 V", "0.0030 0.0062 0.0093 0.0122 0.0155 0.0183 A"
    bench = Bench("ohms-law", {"U_1": 3.5}, R_0=f"{label} Ω", U=U, I=current)
    through_origin = bench["U"] @ bench["I"] / (bench["I"] @ bench["I"])
    # Least squares; a spreadsheet's trend line; a ruler laid on the last point.
    for R in (through_origin, np.polyfit(bench["I"], bench["U"], 1)[0], 5.96 / 0.0183):
        answers = {"resistance": figures(R, 3, "Ω"), "predict": figures(3.5 / R, 2, "A"), "why-line": "average"}
        answers |= {"least": figures(0.95 * label, 3, "Ω"), "greatest": figures(1.05 * label, 3, "Ω")}
        assert bench.lost(answers | {"label": verdict, "range": "medium"}) == {}
    assert bench.part["R"] == pytest.approx(through_origin)
    assert bench.marks({"resistance": "0.325 Ω"})["resistance"].credit < 1


def test_laser_diffraction():
    readings = {"lambda": "650 nm", "a_ref": "0.080 mm", "D": "1.85 m", "Delta_D": "1 cm", "L": "2.9 cm"}
    bench = Bench("laser-diffraction", **readings, Delta_L="1 mm")
    D, L = uniform(1.85, 0.01), uniform(0.029, 0.001)
    a = 2 * ufloat(650e-9, 5e-9) * D / L * 1e6
    assert (bench.part["a"], bench.part["u(a)"]) == pytest.approx((a.n, a.s))
    answers = {"u-width": figures(L.s, 2, "m"), "u-distance": figures(D.s, 2, "m"), "formula": "2*lambda*D/L"}
    answers |= {"diameter": result(a, "µm"), "largest": "L", "improve": "further"}
    assert bench.lost(answers | {"z": figures(z_score(a, 80), 2), "agrees": "yes"}) == {}
    assert "half-spot" in bench.marks({"diameter": result(a / 2, "µm")})["diameter"].mistakes


def test_conductimetric_titration():
    bench = Bench(
        "conductimetric-titration",
        V="0 2 4 6 8 10 12 14 15 16 18 20 22 24 25 mL",
        sigma="9.51 9.39 9.25 9.14 8.99 8.88 8.74 8.63 8.59 8.71 9.85 10.92 12.03 13.05 13.59 mS/m",
        Delta="0.3 mL",
    )
    V, sigma = bench["V"], bench["sigma"]
    (meeting,) = np.roots(np.polyfit(V[:9], sigma[:9], 1) - np.polyfit(V[9:], sigma[9:], 1))
    assert (bench.part["V_E"], bench.part["V_b"]) == pytest.approx((meeting, meeting), rel=1e-4)

    def answers(read):
        V_E = uniform(round(read, 1), 0.3)
        c = ufloat(10.0, 0.1) * V_E / ufloat(10, 0.02)
        t = c * 58.44 / 100
        return {
            **{"slope": "excess", "equivalence": f"{V_E.n} mL", "u-equivalence": figures(V_E.s, 2, "mL")},
            **{"formula": "c*V_E/V_S", "diluted": result(c, "mmol/L"), "saline": result(t, "g/L")},
            **{"z": figures(z_score(t, 9), 2), "agrees": verdict(z_score(t, 9))},
        }

    # Lines drawn by hand may miss by the half-width. Further off, the error costs once.
    assert [bench.lost(answers(meeting + gap)) for gap in (-0.3, 0, 0.3)] == [{}] * 3
    assert set(bench.lost(answers(meeting + 1))) == {"equivalence"}


def test_a_titration_stopped_before_the_equivalence_is_left_to_the_teacher():
    readings = {"V": "0 2 4 6 8 10 12 14", "sigma": "92.6 91.4 90.1 89.0 87.1 86.0 84.7 83.7", "Delta": "0.3"}
    items = Bench("conductimetric-titration", **readings).items
    assert [bool(items[name].obstacle) for name in ("equivalence", "saline", "formula")] == [True, True, False]


def test_first_order_kinetics():
    t = np.arange(0, 241, 2)
    A = (1.12 * np.exp(-0.0081 * t) + np.random.default_rng(1).normal(0, 0.003, t.size)).round(3)
    others = "0.0074 0.0086 0.0079 0.0069 0.0083 0.0077 1/s"
    bench = Bench("first-order-kinetics", t=" ".join(map(str, t)), A=" ".join(map(str, A)), k_gr=others)
    k, k_gr = -np.polyfit(t, np.log(A), 1)[0], bench["k_gr"]
    assert bench.part["k"] == pytest.approx(k)
    answers = {"order": "logarithm", "rate": figures(60 * k, 3, "1/min"), "s": figures(k_gr.std(ddof=1), 2, "s^-1")}
    answers |= {"class": result(mean(k_gr), "s^-1"), "half-life": result(np.log(2) / mean(k_gr), "s")}
    assert bench.lost(answers | {"z": figures(abs(k - k_gr.mean()) / k_gr.std(ddof=1), 2), "agrees": "yes"}) == {}
    assert bench.marks({"rate": figures(k / np.log(10), 3, "s^-1")})["rate"].credit < 1


@pytest.mark.parametrize(("third", "valid"), [("16.72", "yes"), ("17.55", "no")], ids=["in line", "a miscount"])
def test_simple_pendulum(third, valid):
    bench = Bench(
        "simple-pendulum",
        L="0.402 0.551 0.698 0.853 1.004 1.120 1.215 m",
        Delta="3 mm",
        t=f"12.79 14.84 {third} 18.61 20.03 21.29 22.09 s",
        t_r="22.16 22.03 22.21 22.09 21.98 22.13 s",
    )
    L, t, u_t, u_L = bench["L"], bench["t"], bench["t_r"].std(ddof=1), 0.003 / np.sqrt(3)
    y, u_y = (t / 10) ** 2, 2 * t * u_t / 100
    a, b = np.polyfit(L, y, 1)
    rng = np.random.default_rng(2)
    u_a = np.std([np.polyfit(rng.normal(L, u_L), (rng.normal(t, u_t) / 10) ** 2, 1)[0] for _ in range(1000)], ddof=1)
    residuals = (y - a * L - b) / np.hypot(u_y, a * u_L)
    assert bench.part["E_max"] == pytest.approx(abs(residuals).max())
    g = 4 * np.pi**2 / ufloat(a, u_a)
    answers = {"u-time": figures(u_t, 2, "s"), "u-length": figures(u_L, 2, "m"), "u-squares": column(u_y, 3)}
    answers |= {"slope": result(ufloat(a, u_a), "s^2/m"), "worst": figures(abs(residuals).max(), 2), "valid": valid}
    answers |= {"gravity": result(g, "m/s^2"), "z": figures(z_score(g, 9.81), 2), "offset": "intercept"}
    assert bench.lost(answers | {"agrees": verdict(z_score(g, 9.81))}) == {}
    # u(T²) = 2 u(T), the same on every row.
    assert bench.marks({"u-squares": column([2 * u_t] * 7, 3)})["u-squares"].credit < 1


@pytest.mark.parametrize("order", [1, -1], ids=["upwards", "downwards"])
def test_rlc_resonance(order):
    f = np.array([0.50, 0.80, 1.00, 1.20, 1.35, 1.50, 1.60, 1.70, 1.85, 2.10, 2.50, 3.20])[::order]
    U = np.array([0.36, 0.61, 0.88, 1.22, 1.51, 1.72, 1.76, 1.71, 1.53, 1.22, 0.90, 0.62])[::order]
    typed = {"f": " ".join(map(str, f)) + " kHz", "U": " ".join(map(str, U))}
    bench = Bench("rlc-resonance", R="220 Ω", L="0.045 H", C="0.22 µF", **typed)

    def law(f, U_m, f_0, Q):
        return U_m / np.sqrt(1 + Q**2 * (f / f_0 - f_0 / f) ** 2)

    values, covariance = curve_fit(law, f, U, p0=(2, 1.5, 3))
    _, f_0, Q = map(ufloat, values, np.sqrt(np.diag(covariance)))
    found = [bench.part[name] for name in ("f_0", "u(f_0)", "Q", "u(Q)")]
    assert found == pytest.approx([1000 * f_0.n, 1000 * f_0.s, Q.n, Q.s], rel=1e-4)
    f_th = 1e-3 / (2 * np.pi * umath.sqrt(uniform(0.045, 0.05 * 0.045) * uniform(220e-9, 11e-9)))
    answers = {"frequency": result(f_0, "kHz"), "quality": result(Q), "why-fit": "all-points", "losses": "lower"}
    answers |= {"formula": "f_th/2*sqrt((u(L)/L)^2 + (u(C)/C)^2)", "predicted": result(f_th, "kHz")}
    answers |= {
        "z": figures(z_score(f_0, f_th), 2),
        "agrees": "yes",
        "ideal": figures((0.045 / 220e-9) ** 0.5 / 220, 3),
    }
    assert bench.lost(answers) == {}

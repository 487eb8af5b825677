from typing import Any

import numpy as np

from exogen import Choice, Compatibility, Formula, Lab, Plot, Quantity, Result, pi, sqrt

# Frequencies over that of the resonance: closer together where the curve changes fastest.
SWEEP = (0.5, 0.65, 0.78, 0.86, 0.92, 0.96, 1, 1.04, 1.09, 1.16, 1.28, 1.5, 2)


def resonance(f: Any, U_m: Any, f_0: Any, Q: Any) -> Any:
    return U_m / sqrt(1 + Q**2 * (f / f_0 - f_0 / f) ** 2)


def build(lab: Lab) -> None:
    """The resonance of a series RLC circuit, by a non-linear fit, against what its components predict."""
    R = lab.given("R", 100, "Ω", own=True, shared=True)
    L = lab.given("L", lab.pick(33, 40, 47), "mH", relative_half_width=0.05, own=True, shared=True)
    C = lab.given(
        "C", lab.pick(68, 100, 150), "nF", relative_half_width=0.05, own=True, shared=True, plausible=(1, 5000)
    )
    E = lab.given("E", "2.00", "V")
    coil = L * (lab.pick(1, 1, 0.8, 1.25) + lab.between(-0.04, 0.04))  # its core may have moved
    total = R + lab.between(10, 30, "Ω")
    peak = 1 / (2 * pi * sqrt(coil * C))
    f = lab.given("f", [peak * ratio for ratio in SWEEP], "Hz", step=10, own=True)
    curve = resonance(f, E * R / total, peak, sqrt(coil / C) / total)
    U = lab.series("U", "V", around=curve, scatter=(0.012, 0.02), step=0.01, own=True)

    highest = lab.compute("f_max", lambda f, U: f[np.argmax(U)], f, U, unit="Hz")
    start = lab.max("U_max", U), highest, 5
    fit = _, f_0, Q = lab.fit_curve(f, U, resonance, start=start, units=("V", "Hz", ""))
    f_th = lab.derive("f_th", 1 / (2 * pi * sqrt(L * C)), "Hz")
    z = lab.z_score("z", f_0, f_th)
    Q_th = lab.derive("Q_th", sqrt(L / C) / R, "")

    lab.ask("frequency", Result(f_0))
    lab.ask("quality", Result(Q))
    lab.ask("graph", Plot(fit))
    lab.ask("why-fit", Choice("all-points"))
    lab.ask("formula", Formula(f_th.u))
    lab.ask("predicted", Result(f_th))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))
    lab.ask("ideal", Quantity(Q_th, digits=3))
    lab.ask("losses", Choice("lower"))

from typing import Any

import numpy as np

from exogen import Choice, Formula, Function, Lab, Result, Which, exp


def derivative(t: Any, f: Any) -> Any:
    return (f[2:] - f[:-2]) / (t[2:] - t[:-2])


def moving_average(f: Any, window: int) -> Any:
    return np.convolve(f, np.ones(window) / window, mode="valid")


def measure(t: Any, T: Any, P: float, T_ext: float, window: int) -> Any:
    t, T = moving_average(t, window), moving_average(T, window)
    a, b = np.polyfit(T_ext - T[1:-1], derivative(t, T), 1)
    return b / (a * P), P / b


def padded_average(f: Any, window: int) -> Any:
    return np.convolve(f, np.ones(window) / window, mode="same")


def build(lab: Lab) -> None:
    """Water heated in a leaky calorimeter: dT/dt = (T_ext − T)/(RC) + P/C."""
    power = lab.between(290, 340, "W")
    P = lab.measured("P", power, "W", step=5, half_width=5)
    T_ext = lab.given("T_ext", (14, 21), "°C", step=1)
    m = lab.given("m", (740, 820), "g", step=1)
    c = lab.given("c", "4.18", "kJ/(K*kg)")
    window = lab.given("window", 21, symbol="w")
    capacity, resistance = m * c + lab.between(0.28, 0.45, "kJ/K"), lab.between(0.40, 0.70, "K/W")
    t = lab.given("t", np.arange(0, 600, 2.0), "s", half_width=0.001)
    heating = T_ext + power * resistance * (1 - exp(-t / (resistance * capacity)))
    T = lab.series("T", "°C", around=heating, step=0.01, half_width=0.3)
    lab.require(T < 90)
    lab.figure("curve", "plot", t, T)

    padding = {"zero-padding": padded_average}
    t_s = lab.compute(
        "t_s", moving_average, t, window, unit="s", series=True, mistakes={"zero-padding": lambda t, _: t}
    )
    T_s = lab.compute("T_s", moving_average, T, window, unit="°C", series=True, mistakes=padding)
    y = lab.compute("y", derivative, t_s, T_s, unit="K/s", series=True)
    x = lab.compute("x", lambda T_ext, T: T_ext - T[1:-1], T_ext, T_s, unit="K", series=True)
    a, b = lab.fit(x, y, draws=500)
    C = lab.derive("C", P / b, "kJ/K", draws=500)
    R = lab.derive("R", b / (a * P), "K/W")

    C_water = lab.derive("C_w", m * c, "kJ/K", symbol=r"C_\mathrm{H_2O}")
    too_low = C_water - lab.between(0.06, 0.20, "kJ/K")
    C_gr = lab.series("C_gr", "kJ/K", around=capacity, scatter=0.13, outlier=too_low, count=10, step=0.01)
    R_gr = lab.series("R_gr", "K/W", around=resistance, scatter=0.08, count=10, step=0.01)
    odd = lab.which("i", C_gr < C_water)

    lab.ask("formula-c", Formula(C, using=[a]))
    lab.ask("formula-r", Formula(R))
    lab.ask("smoothing", Choice("less"))
    # The functions are tried with another time step and other windows than the sheet's.
    t_test = lab.derive("t_test", t * lab.between(0.6, 0.9), "s")
    lab.ask("derivative", Function(derivative, t_test, T))
    lab.ask("moving-average", Function(moving_average, T, lab.pick(5, 9, 15), mistakes=padding))
    lab.ask("measure", Function(measure, t_test, T, P, T_ext, lab.pick(11, 15, 25)))
    lab.ask("capacity", Result(C))
    lab.ask("resistance", Result(R))
    lab.ask("impossible", Which(odd))
    lab.ask("pooled-c", Result(C_gr.without(odd, "C_9", symbol="C").mean))
    lab.ask("pooled-r", Result(R_gr.without(odd, "R_9", symbol="R").mean))

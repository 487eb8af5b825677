"""Four exercises, worked out from the hand-out with NumPy, by the right method or by a wrong one."""

from math import hypot, log, sqrt

import numpy as np

from tests.simulation.pen import figures
from tests.simulation.student import Student


def deviation(me: Student, question: str, x: np.ndarray, unit: str) -> float:
    s = x.std(ddof=1)
    return me.quantity(question, me.method(question, s, n_for_n_1=x.std(), sqrt_n_on_single=s / sqrt(x.size)), unit, 2)


def mean(me: Student, question: str, x: np.ndarray, s: float, unit: str) -> tuple[float, float]:
    u = me.method(question, s / sqrt(x.size), forgot_sqrt_n=s, divided_by_n=s / x.size)
    return me.result(question, x.mean(), u, unit, x.size)


def glassware(me: Student) -> None:
    data = me.page.data
    m, rho = data["m_3"], data["rho"]
    flask = me.step(
        "volumes", me.column(m / rho, -2), ratio_inverted=m * rho, step_skipped=m, power_of_ten=m / rho / 1e3
    )
    vessels = {"beaker": data["V_1"], "cylinder": data["V_2"], "flask": flask}
    me.choose("one-draw", "chance")
    s = {name: deviation(me, f"s-{name}", V, "mL") for name, V in vessels.items()}
    me.choose("repeatable", min(s, key=s.__getitem__))
    for name, V in vessels.items():
        value, u = mean(me, f"mean-{name}", V, s[name], "mL")
        me.verdict(f"{name}-biased", abs(value - data["V_0"]) / u > 2)


def titration(me: Student) -> None:
    data = me.page.data
    V_1, c_1, c_2 = data["V_1"], data["c_1"], data["c_2"]
    own = me.formula(
        "formula",
        "u(V_th) = V_th*sqrt((u(V_1)/V_1)^2 + (u(c_1)/c_1)^2 + (u(c_2)/c_2)^2)",
        "c_1 V_1/c_2 √((u(c_2)/c_2)² + (u(c_1)/c_1)² + (u(V_1)/V_1)²)",
        "u(V_th)/V_th = (u_V_1**2/V_1**2 + u_c_1**2/c_1**2 + u_c_2**2/c_2**2)**0.5",
        "sqrt((c_1*u(V_1)/c_2)^2 + (V_1*u(c_1)/c_2)^2 + (V_1*c_1*u(c_2)/c_2^2)^2)",
        linear_sum="V_th*(u(V_1)/V_1 + u(c_1)/c_1 + u(c_2)/c_2)",
        source_left_out="V_th*sqrt((u(V_1)/V_1)^2 + (u(c_1)/c_1)^2)",
    )
    V = V_1 * c_1 / c_2
    V = me.step("end-point", V, ratio_inverted=V_1 * c_2 / c_1, factor_of_two=2 * V)
    a, b, c = (me.page.stated(words) / 100 for words in ("uncertainties are", "on $V_1$,", "on $c_1$ and"))
    wrong = {"linear_sum": V * (a + b + c), "source_left_out": V * hypot(a, b)}
    from_absolute = hypot(*(me.noted(share * x) / x for share, x in ((a, V_1), (b, c_1), (c, c_2))))
    from_relative = me.kept(hypot(a, b, c), figures(hypot(a, b, c), me.rng.choice((2, 3))))
    u = me.method(
        "expected",
        V * me.rng.choice((from_absolute, from_relative)),
        absolute_for_relative=hypot(a * V_1, b * c_1, c * c_2),
        relative_for_absolute=hypot(a, b, c),
        **wrong,
    )
    expected = me.result("expected", V, wrong.get(own, u), "mL")
    # One value is typed into the calculator with a wrong digit.
    V_col = me.step("readings", data["V_col"], unknown=data["V_col"] + np.eye(data["V_col"].size)[3])
    s_col, s_pH = deviation(me, "s-colour", V_col, "mL"), deviation(me, "s-ph", data["V_pH"], "mL")
    me.choose("better", "colour" if s_col < s_pH else "pH")
    colour, pH = mean(me, "colour", V_col, s_col, "mL"), mean(me, "measured", data["V_pH"], s_pH, "mL")
    me.verdict("colour-agrees", me.z_score("z-colour", colour, expected) < 2)
    me.verdict("ph-agrees", me.z_score("z-ph", pH, expected) < 2)


def sound(me: Student) -> None:
    data = me.page.data
    v = 10 * data["d"] / data["tau"]
    factor = me.step("speeds", 1, power_of_ten=0.1, factor_of_two=2, unknown=3.6)
    me.quantity("one-speed", me.method("one-speed", factor * v[0], power_of_ten=v[0] / 10), "m/s", 3)
    v = factor * me.column(v, me.rng.choice((0, -1)))
    s = deviation(me, "s", v, "m/s")
    me.choose("histogram", "single")
    flight = mean(me, "flight", v, s, "m/s")
    s_gr = deviation(me, "s-groups", data["v_gr"], "m/s")
    me.choose("groups", "mean" if abs(s_gr - flight[1]) < abs(s_gr - s) else "sample")

    step, width = 10 * me.page.stated("marked every"), me.page.stated("period within")
    u_x = me.method("u-position", step / sqrt(12), forgot_sqrt_3=step / 2, full_width=step / sqrt(3))
    u_x = me.uncertainty("u-position", u_x, "mm")
    u_D = me.uncertainty(
        "u-distance", me.method("u-distance", sqrt(2) * u_x, forgot_sqrt_2=u_x, linear_sum=2 * u_x), "mm"
    )
    count = me.step("intervals", 10, count_off_by_one=9, power_of_ten=1)
    u = me.method("wavelength", u_D / count, forgot_coefficient=u_D)
    length, u_length = me.result("wavelength", 10 * (data["x_2"] - data["x_1"]) / count, u, "mm")
    u_T = me.method("u-period", width / sqrt(3), forgot_sqrt_3=width, halved_width=width / sqrt(12))
    u_T = me.uncertainty("u-period", u_T, "µs")
    # The half-width comes from the statement, unless their own u(T) says otherwise.
    width = u_T * sqrt(3) if "u-period" in me.faults else me.kept(width, u_T * sqrt(3))
    centre, u = me.simulated(1000 / (data["T"] + me.chance.uniform(-width, width, 10_000)))
    u = me.method("frequency", u, divided_by_sqrt_draws=u / 100)
    nu, u_nu = me.result("frequency", me.rng.choice((centre, 1000 / data["T"])), u, "kHz")
    own = me.formula(
        "formula",
        "u(c) = c*sqrt((u(lambda)/lambda)^2 + (u(nu)/nu)^2)",
        "√(ν² u(λ)² + λ² u(ν)²)",
        r"$u(c) = \lambda \nu \sqrt{\left(\frac{u(\lambda)}{\lambda}\right)^2 + \left(\frac{u(\nu)}{\nu}\right)^2}$",
        linear_sum="nu*u(lambda) + lambda*u(nu)",
    )
    terms = nu * u_length, length * u_nu
    u = me.method("speed", hypot(*terms), linear_sum=sum(terms), source_left_out=terms[0])
    speed = me.result("speed", length * nu, sum(terms) if own else u, "m/s")
    me.verdict("agrees", me.z_score("z", speed, flight) < 2)


def capacitor(me: Student) -> None:
    R, tau, label = me.page.data["R"], me.page.data["tau"], (me.page.data["C_0"], 0)
    C = me.column(tau / R, -2 if label[0] >= 1 else -3)
    C = me.step("capacitances", C, ratio_inverted=R / tau, power_of_ten=1000 * C, unknown=C * log(2))
    s = me.method("mean", me.noted(C.std(ddof=1)), n_for_n_1=C.std())
    me.verdict("mean-agrees", me.z_score("z-mean", mean(me, "mean", C, s, "µF"), label) < 2)

    shares = me.page.stated("relative standard uncertainty is") / 100, me.page.stated("each resistance and") / 100
    width = me.method("slope", sqrt(3), u_as_half_width=1)
    x, y = (
        z * (1 + p * me.chance.uniform(-width, width, (1000, z.size))) for z, p in zip((R, tau), shares, strict=True)
    )
    gaps = x - x.mean(axis=1, keepdims=True)
    slopes = (gaps * y).sum(axis=1) / (gaps**2).sum(axis=1)
    intercepts = y.mean(axis=1) - slopes * x.mean(axis=1)
    (a, u_a), (b, u_b), (R_g, u) = map(me.simulated, (slopes, intercepts, intercepts / slopes))
    if me.rng.random() < 0.5:
        a, b = np.polyfit(R, tau, 1)
    slope = me.result("slope", a, u_a, "µF")
    intercept = me.result("intercept", b, u_b, "µs")
    me.verdict("slope-agrees", me.z_score("z-slope", slope, label) < 2)
    me.choose("judge-fit", "residuals")
    me.formula("formula", "R_g = b/a", "b a^-1", r"\frac{b}{a}", "Rg=b/a")
    u = me.method("generator", u, independent_fit=b / a * hypot(u_a / a, u_b / b))
    me.result("generator", me.rng.choice((R_g, intercept[0] / slope[0])), u, "Ω")


EXERCISES = {"glassware": glassware, "acid-base-titration": titration, "sound-velocity": sound, "capacitor": capacitor}
# Results that come from the calculation made for an earlier question, whose rounded answer may have hidden a mistake.
SAME_WORKING = {
    "capacitor.intercept": "capacitor.slope",
    "capacitor.generator": "capacitor.slope",
    **{f"glassware.mean-{name}": f"glassware.s-{name}" for name in ("beaker", "cylinder", "flask")},
    "acid-base-titration.colour": "acid-base-titration.s-colour",
    "acid-base-titration.measured": "acid-base-titration.s-ph",
    "sound-velocity.flight": "sound-velocity.s",
}

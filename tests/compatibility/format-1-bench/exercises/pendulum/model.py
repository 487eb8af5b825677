from exogen import Compatibility, Formula, Lab, Quantity, Result, pi, sqrt


def build(lab: Lab) -> None:
    g_ref = lab.given("g_ref", "9.81", "m/s^2")
    length = lab.between(60, 120, "cm")
    d = lab.given("d", (0.2, 0.5), "cm", step=0.1, own=True)
    L = lab.measured("L", length, "cm", step=0.1, half_width=d, own=True)
    T = lab.series("T", "s", around=2 * pi * sqrt(length / g_ref), scatter=0.012, count=10, step=0.001, own=True)
    theta = lab.given("theta", (18, 24), "°C", step=0.1, last_digit=True, own=True, shared=True)

    g = lab.derive("g", 4 * pi**2 * L / T.mean**2, "m/s^2")
    z = lab.z_score("z", g, g_ref)

    lab.ask("length", Quantity(L.u))
    lab.ask("s", Quantity(T.s, digits=2))
    lab.ask("period", Result(T.mean))
    lab.ask("formula", Formula(g.u))
    lab.ask("gravity", Result(g))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))
    lab.ask("room", Quantity(theta.u))

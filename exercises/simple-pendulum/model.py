from exogen import Choice, Column, Compatibility, Lab, Plot, Quantity, Result, Text, pi, sqrt


def build(lab: Lab) -> None:
    """T² against L: the student names the sources of uncertainty, and normalised residuals judge the line."""
    g_ref = lab.given("g_ref", "9.81", "m/s^2")
    Delta = lab.given("Delta", (0.2, 0.5), "cm", step=0.1, own=True)
    L = lab.given("L", [(38 + 16 * i, 42 + 16 * i) for i in range(6)], "cm", step=0.1, half_width=Delta, own=True)
    swings = lab.pick(10, 10, 10, 10.5)  # the same miscount may be made every time
    reaction = lab.between(0.06, 0.11, "s")
    longest = swings * 2 * pi * sqrt(L[5].nominal / g_ref)
    t_r = lab.series("t_r", "s", around=longest, scatter=reaction, count=8, step=0.01, own=True)
    # On some sheets the series is timed with less care than the repeats that give its uncertainty.
    careless = lab.pick(0, 0, 4) * reaction * lab.between(-1, 1, count=6)
    t = lab.series("t", "s", around=swings * 2 * pi * sqrt(L / g_ref) + careless, u=t_r.s, step=0.01, own=True)

    y = lab.derive("y", (t / 10) ** 2, "s^2")
    fit = a, _ = lab.fit(L, y, units=("s^2/m", "s^2"))
    worst = lab.max("E_max", abs(fit.normalised_residuals))
    g = lab.derive("g", 4 * pi**2 / a, "m/s^2")
    z = lab.z_score("z", g, g_ref)

    lab.ask("sources", Text(), points=2)
    lab.ask("u-time", Quantity(t_r.s, digits=2))
    lab.ask("u-length", Quantity(L[0].u))
    lab.ask("u-squares", Column(y.u, digits=2))
    lab.ask("slope", Result(a))
    lab.ask("residuals", Plot(L, fit.normalised_residuals))
    lab.ask("worst", Quantity(worst, digits=2))
    lab.ask("valid", Choice(yes=worst < 2, no=True))
    lab.ask("gravity", Result(g))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))
    lab.ask("offset", Choice("intercept"))

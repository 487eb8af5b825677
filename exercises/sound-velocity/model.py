from exogen import Choice, Compatibility, Formula, Lab, Quantity, Result, log


def build(lab: Lab) -> None:
    """The speed of ultrasound in air, by time of flight and then by its wavelength."""
    speed = lab.between(338, 348, "m/s")
    d = lab.given("d", [(10 + 3 * i, 12 + 3 * i) for i in range(10)], "cm", step=1)
    # On some benches the emitter's membrane lies well behind the mark that distances are measured from.
    setback = lab.pick(0, 0, 1.2, unit="cm")
    tau = lab.series("tau", "ms", around=(d + setback) / speed, scatter=(0.012, 0.022), step=0.01)
    v = lab.derive("v", d / tau, "m/s")
    groups = lab.series("v_gr", "m/s", around=v.mean, scatter=v.mean.u, count=10, step=0.1)

    period = lab.between(24.2, 25.6, "µs")
    x_1 = lab.given("x_1", (15, 25), "cm", step=0.1, graduation=0.1)
    x_2 = lab.measured("x_2", x_1 + 10 * speed * period, "cm", step=0.1, graduation=x_1.stated["graduation"])
    D = lab.derive("D", x_2 - x_1, "mm")
    wavelength = lab.derive("lambda", D / 10, "mm")
    T = lab.measured("T", period, "µs", step=0.1, half_width=lab.pick(0.1, 0.2))
    nu = lab.derive("nu", 1 / T, "kHz", draws=10_000)
    c = lab.derive("c", wavelength * nu, "m/s")
    z = lab.z_score("z", v.mean, c)

    lab.ask("one-speed", Quantity(v[0], digits=3))
    lab.ask("histogram", Choice("single"))
    lab.ask("s", Quantity(v.s, digits=2))
    lab.ask("flight", Result(v.mean))
    lab.ask("s-groups", Quantity(groups.s, digits=2))
    nearer_u = abs(log(groups.s / v.mean.u)) < abs(log(groups.s / v.s))
    lab.ask("groups", Choice(mean=nearer_u, single=True))
    lab.ask("u-position", Quantity(x_1.u))
    lab.ask("u-distance", Quantity(D.u))
    lab.ask("wavelength", Result(wavelength))
    lab.ask("u-period", Quantity(T.u))
    lab.ask("frequency", Result(nu))
    lab.ask("formula", Formula(c.u))
    lab.ask("speed", Result(c))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))

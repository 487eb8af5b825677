from exogen import Choice, Compatibility, Formula, Lab, Quantity, Result


def build(lab: Lab) -> None:
    """Planck's constant and a threshold frequency, from a line whose slope and intercept are correlated."""
    lines = [11.825e14, 10.111e14, 8.210e14, 7.4129e14, 6.8838e14]  # of a mercury lamp
    nu = lab.given("nu", lines, "Hz", u=[2.3e12, 1.7e12, 1.1e12, 0.91e12, 0.79e12])
    h_ref = lab.given("h_ref", 6.62607e-34, "J*s")
    lab.given("e", 1.602177e-19, "C")
    gain = lab.pick(1, 1, 0.88)  # a voltmeter that loads the cell reads too low
    work = lab.between(2.0, 2.5, "eV")
    E = lab.series("E", "eV", around=gain * (h_ref * nu - work), step=0.01, u=lab.pick(0.03, 0.04, 0.05))

    h, b = lab.fit(nu, E, names=("h", "b"), units=("J*s", "eV"))
    nu_s = lab.derive("nu_s", -b / h, "Hz")
    z = lab.z_score("z", h, h_ref)

    lab.ask("judge-fit", Choice("residuals"))
    lab.ask("planck", Result(h))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))
    lab.ask("intercept", Result(b))
    lab.ask("formula", Formula(nu_s))
    lab.ask("threshold", Result(nu_s))
    lab.ask("correlated", Choice("each-draw"))

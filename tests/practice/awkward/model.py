from exogen import (
    BaseUnits,
    Column,
    Compatibility,
    Formula,
    Lab,
    Quantity,
    Result,
    Rounded,
    SignificantFigures,
    Text,
    Which,
    log10,
)


def build(lab: Lab) -> None:
    """Fixed data, simple enough to be worked out by hand, with the units and the methods that trouble a table."""
    d = lab.given("d", "100.0", "m", u=0.6)
    t = lab.given("t", "4.000", "s", u=0.032)
    v = lab.derive("v", d / t, "m/s")  # 25.00 ± 0.25
    z = lab.z_score("z", v, lab.given("v_0", "25.40", "m/s"))  # 1.6
    cold, hot = lab.given("theta_1", "18.2", "°C", u=0.3), lab.given("theta_2", "24.8", "°C", u=0.4)
    middle = lab.derive("theta", (cold + hot) / 2, "°C")  # 21.50 ± 0.25
    rise = lab.derive("Delta_theta", hot - cold, "K")  # 6.60 ± 0.50
    apex = lab.derive("A", lab.given("alpha", "120°08'", "°", u=4 / 60) / 2, "°")  # 60°04′ ± 2′
    level = lab.derive("L", 10 * log10(lab.given("I", "2.0e-6", "W/m^2") / lab.given("I_0", "1e-12", "W/m^2")), "dB")
    x = lab.given("x", ["1.20", "2.40", "3.10", "9.00"], "cm")
    first = lab.derive("r", d / 80, "m")  # 1.25
    lab.either(first, lab.derive("r_2", d / 64, "m"))  # 1.56
    mass = lab.given("m", "1400.6", "g")

    lab.ask("formula", Formula(v))
    lab.ask("speed", Result(v))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))
    lab.ask("middle", Result(middle))
    lab.ask("rise", Result(rise))
    lab.ask("apex", Result(apex))
    lab.ask("level", Quantity(level, digits=3))
    lab.ask("squares", Column(lab.derive("y", x**2, "cm^2"), digits=3))  # 1.44, 5.76, 9.61, 81.0
    lab.ask("odd", Which(lab.which("i", x > 2 * x.mean)))
    lab.ask("either", Quantity(first, digits=3))
    lab.ask("rounded", Rounded(mass, digits=2))
    lab.ask("count", SignificantFigures(t))
    lab.ask("pascal", BaseUnits("Pa"))
    lab.ask("why", Text())

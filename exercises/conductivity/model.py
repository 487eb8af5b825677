from exogen import Lab, Quantity, Result, Rewritten, Rounded, SignificantFigures


def build(lab: Lab) -> None:
    """A first series of measurements, and how to write a result."""
    true = lab.between(0.115, 0.165, "S/m")
    sigma = lab.series("sigma", around=true, scatter=(0.002, 0.005), count=8, step=0.0001)

    # Each ends in a zero that counts, or starts with zeros that do not.
    G = lab.given("G", lab.between(0.0011, 0.0098, digits=2), "S", step=lab.pick(1e-4, 1e-5, 1e-6))
    V = lab.given("V", lab.between(11, 98, digits=2), "mL", step=lab.pick(0.1, 0.01))
    R = lab.given("R", (110, 890), "Ω", digits=6)
    # As a calculator shows them, and then with a value far finer than its uncertainty.
    c = lab.given("c", (8, 14), "mmol/L", digits=7, u=lab.between(0.11, 0.85, digits=5))
    theta = lab.given("theta", (18, 26), "°C", step=0.0001, u=lab.between(0.11, 0.85, digits=2))

    lab.ask("figures-conductance", SignificantFigures(G))
    lab.ask("figures-volume", SignificantFigures(V))
    lab.ask("round", Rounded(R, digits=3))
    lab.ask("mend-concentration", Rewritten(c))
    lab.ask("mend-temperature", Rewritten(theta))
    lab.ask("mean", Quantity(sigma.mean, digits=4))
    lab.ask("s", Quantity(sigma.s, digits=2))
    lab.ask("u", Quantity(sigma.mean.u))
    lab.ask("result", Result(sigma.mean))

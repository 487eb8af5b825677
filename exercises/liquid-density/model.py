from exogen import Choice, Column, Histogram, Lab, Quantity, Result


def build(lab: Lab) -> None:
    """The density of alcohol from a dozen samples: a histogram, a mean, and a comparison made by eye."""
    rho_ref = lab.given("rho_ref", "0.811", "g/mL")
    true = lab.pick(0.811, 0.811, 0.85, 0.885, unit="g/mL")  # some bottles have been topped up with water
    V = lab.given("V", [(20 + 2.5 * i, 22 + 2.5 * i) for i in range(12)], "mL", step=0.5, own=True)
    m = lab.series("m", "g", around=true * V, scatter=(0.2, 0.35), step=0.1, own=True)
    rho = lab.derive("rho", m / V, "g/mL")
    lab.reference(rho.mean, rho_ref)
    least, greatest = lab.min("rho_min", rho), lab.max("rho_max", rho)

    lab.ask("densities", Column(rho, digits=3))
    lab.ask("histogram", Histogram(rho))
    lab.ask("s", Quantity(rho.s, digits=2))
    lab.ask("result", Result(rho.mean))
    # Gaps are compared with zero: the densities themselves are so close that they would count as a tie.
    lab.ask("reference", Choice(left=least - rho_ref > 0, right=rho_ref - greatest > 0, among=True).in_order())
    lab.ask("narrower", Choice("flask"))

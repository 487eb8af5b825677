from exogen import Compatibility, Formula, Lab, Quantity, Result, Text


def build(lab: Lab) -> None:
    """The density of a metal cube."""
    # True values: they differ from one student to the next, and no student sees them.
    edge = lab.between(18, 26, "mm")
    density = lab.pick(2.70, 2.70, 2.55, unit="g/cm^3")

    # What the student reads.
    m = lab.measured("m", density * edge**3, "g", step=0.1, half_width=0.2)
    a = lab.series("a", "mm", around=edge, scatter=(0.10, 0.20), count=8, step=0.02)
    rho_Al = lab.given("rho_Al", "2.70", "g/cm^3")

    # What the student works out. Uncertainties, keys and known mistakes follow from these formulas.
    rho = lab.derive("rho", m / a.mean**3, "g/cm^3")
    z = lab.z_score("z", rho, rho_Al)

    # Each question has a block of the same name in fr.md and en.md.
    lab.ask("u-mass", Quantity(m.u))
    lab.ask("edge", Result(a.mean))
    lab.ask("formula", Formula(rho.u))
    lab.ask("density", Result(rho))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("aluminium", Compatibility(z))
    lab.ask("why", Text())

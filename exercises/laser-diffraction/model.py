from exogen import Choice, Compatibility, Formula, Lab, Largest, Quantity, Result


def build(lab: Lab) -> None:
    """The diameter of a wire from its diffraction pattern, with half-widths that the student judges."""
    wavelength = lab.given("lambda", lab.pick(532, 635, 650), "nm", u=5, own=True, shared=True, plausible=(380, 780))
    a_ref = lab.given("a_ref", lab.pick(50, 60, 80, 100), "µm", own=True, shared=True)
    true = a_ref * lab.pick(1, 1, 0.82, 1.2)  # a wire may have been put back in the wrong holder
    distance = lab.between(150, 220, "cm")
    Delta_D = lab.given("Delta_D", lab.pick(0.5, 1, 1.5), "cm", step=0.1, symbol=r"\Delta_D", own=True)
    D = lab.measured("D", distance, "cm", step=0.5, half_width=Delta_D, own=True)
    Delta_L = lab.given("Delta_L", lab.pick(0.5, 1, 1.5), "mm", step=0.5, symbol=r"\Delta_L", own=True)
    L = lab.measured("L", 2 * wavelength * distance / true, "mm", step=0.5, half_width=Delta_L, own=True)
    a = lab.derive("a", 2 * wavelength * D / L, "µm", mistakes={"half-spot": wavelength * D / L})
    z = lab.z_score("z", a, a_ref)

    lab.ask("u-width", Quantity(L.u))
    lab.ask("u-distance", Quantity(D.u))
    lab.ask("formula", Formula(a))
    lab.ask("diameter", Result(a))
    lab.ask("largest", Largest(a.budget))
    lab.ask("improve", Choice("further"))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))

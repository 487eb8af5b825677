from exogen import Choice, Compatibility, Lab, Quantity, Result, Smallest


def build(lab: Lab) -> None:
    """The same nominal volume, drawn many times with three vessels and weighed."""
    V_0 = lab.given("V_0", 100, "mL")
    rho = lab.given("rho", "0.998", "g/mL")
    # Each vessel of a sheet is either true, or off by a few times the uncertainty of its mean.
    beaker = V_0 + lab.pick(0, -1.8, 1.6, unit="mL")
    cylinder = V_0 + lab.pick(0, -0.6, unit="mL")
    flask = V_0 + lab.pick(0, 0, 0.2, unit="mL")
    V_1 = lab.series("V_1", "mL", around=beaker, scatter=(1.3, 2.0), count=(14, 24), step=0.1)
    V_2 = lab.series("V_2", "mL", around=cylinder, scatter=(0.45, 0.75), count=(14, 24), step=0.1)
    m_3 = lab.series("m_3", "g", around=rho * flask, scatter=(0.12, 0.25), count=(14, 24), step=0.01)
    V_3 = lab.derive("V_3", m_3 / rho, "mL")

    lab.ask("one-draw", Choice("cannot"))
    vessels = {"beaker": V_1, "cylinder": V_2, "flask": V_3}
    for name, V in vessels.items():
        lab.ask(f"s-{name}", Quantity(V.s, digits=2))
    lab.ask("repeatable", Smallest({name: V.s for name, V in vessels.items()}))
    for name, V in vessels.items():
        lab.ask(f"mean-{name}", Result(V.mean))
    for name, V in vessels.items():
        lab.ask(f"{name}-biased", Compatibility(V.mean, V_0, inverted=True))

from exogen import Compatibility, Formula, Lab, Quantity, Result


def build(lab: Lab) -> None:
    """The mass of blue dye in a sweet, by Beer-Lambert's law."""
    k_true = lab.between(80_000, 95_000, "L/mol")
    c = lab.given("c", [20, 15, 10, 5, 2], "µmol/L")
    A = lab.series("A", around=k_true * c, scatter=(0.015, 0.035), step=0.001)
    k = lab.derive("k", A / c, "L/mol")

    V = lab.given("V", "50.0", "mL", relative_u=0.003)
    M = lab.given("M", 582.66, "g/mol")
    dye = lab.between(180, 300, "µg")
    A_S = lab.measured("A_S", k_true * dye / (M * V), step=0.001, relative_u=0.02)
    c_S = lab.derive("c_S", A_S / k[0], "µmol/L")
    m_1 = lab.derive("m_1", c_S * V * M, "µg")

    a, b = lab.fit(c, A, units=("L/mol", ""))
    a_0 = lab.fit_through_origin("a_0", c, A, "L/mol")
    m_2 = lab.derive("m_2", A_S / a * V * M, "µg", also=[(A_S - b) / a * V * M, A_S / a_0 * V * M])
    # The class's sweets may come from a paler batch than this student's.
    m_gr = lab.series("m_gr", "µg", around=dye * lab.pick(1, 0.65), scatter=(15, 30), count=9, step=1)
    m = m_gr.including(m_2, "m")
    z = lab.z_score("z", m_1, m.mean)

    lab.ask("ratio", Quantity(k[0], digits=3))
    lab.ask("u-ratio", Quantity(k.s, digits=2))
    lab.ask("formula", Formula(c_S.u))
    lab.ask("concentration", Result(c_S))
    lab.ask("mass", Result(m_1))
    lab.ask("mass-line", Quantity(m_2, digits=3))
    lab.ask("class", Result(m.mean))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))

from exogen import Formula, Function, Quantity, Text


def concentration(c, V_0, V_eq):
    return c * V_eq / V_0


def build(lab):
    c = lab.given("c", "0.0200", "mol/L", relative_u=0.01)
    V_0 = lab.given("V_0", "10.00", "mL", half_width=0.02)
    V_eq = lab.given("V_eq", "13.00", "mL", half_width=0.05)
    c_0 = lab.derive("c_0", c * V_eq / V_0, "mol/L")
    lab.ask("ratio", Quantity(lab.derive("r", V_eq / V_0, ""), digits=2))
    lab.ask("formula", Formula(c_0))
    lab.ask("concentration", Function(concentration, c, V_0, V_eq))
    lab.ask("why", Text())

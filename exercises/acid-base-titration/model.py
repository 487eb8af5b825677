from exogen import Compatibility, Formula, Lab, Quantity, Result, Smallest


def build(lab: Lab) -> None:
    """Hydroxide ions titrated by a strong acid: the end point by colour, and by pH."""
    V_1 = lab.given("V_1", lab.pick(50, 100), "mL", relative_u=0.003)
    c_1 = lab.given("c_1", lab.between(0.0100, 0.0200, digits=3), "mol/L", relative_u=0.01)
    c_2 = lab.given("c_2", "0.100", "mol/L", relative_u=0.01)
    V_th = lab.derive("V_th", V_1 * c_1 / c_2, "mL")

    # The colour change is often seen late, and a badly calibrated probe may shift the other method.
    late, shifted = lab.pick(0, 0.09), lab.pick(0, 0, -0.06)
    V_col = lab.series("V_col", "mL", around=V_th * (1 + late), scatter=(0.40, 0.65), count=10, step=0.1)
    V_pH = lab.series("V_pH", "mL", around=V_th * (1 + shifted), scatter=(0.15, 0.28), count=10, step=0.1)
    z_col = lab.z_score("z_col", V_col.mean, V_th)
    z_pH = lab.z_score("z_pH", V_pH.mean, V_th)

    lab.ask("formula", Formula(V_th.u))
    lab.ask("expected", Result(V_th))
    lab.ask("s-colour", Quantity(V_col.s, digits=2))
    lab.ask("s-ph", Quantity(V_pH.s, digits=2))
    lab.ask("better", Smallest(colour=V_col.s, ph=V_pH.s))
    lab.ask("colour", Result(V_col.mean))
    lab.ask("measured", Result(V_pH.mean))
    lab.ask("z-colour", Quantity(z_col, digits=2))
    lab.ask("colour-agrees", Compatibility(z_col))
    lab.ask("z-ph", Quantity(z_pH, digits=2))
    lab.ask("ph-agrees", Compatibility(z_pH))

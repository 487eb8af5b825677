from exogen import Choice, Lab, Plot, Quantity


def build(lab: Lab) -> None:
    """The characteristic of a resistor: its slope, set against the maker's tolerance."""
    R_0 = lab.given("R_0", lab.pick(220, 270, 390, 470, 680), "Ω", own=True, shared=True)
    # An old resistor may have drifted out of its tolerance.
    true = R_0 * (lab.pick(1, 1, 0.88, 1.13) + lab.between(-0.01, 0.01))
    U = lab.given("U", [(0.75 * i - 0.1, 0.75 * i) for i in range(1, 9)], "V", step=0.01, own=True)
    current = lab.series("I", "mA", around=U / true, scatter=0.06, step=0.1, own=True)
    slope = lab.fit_through_origin("a", current, U, "V/mA")
    R = lab.derive("R", slope, "Ω", tolerance=0.015)  # the line may be drawn by hand
    lab.reference(R, R_0)
    slips = {"percent-as-ohms": 5, "percent-of-nothing": 0.05}  # in SI, so in ohms
    Delta = lab.derive("Delta", 0.05 * R_0, "Ω", mistakes=slips)
    R_min, R_max = lab.derive("R_min", R_0 - Delta, "Ω"), lab.derive("R_max", R_0 + Delta, "Ω")
    U_1 = lab.given("U_1", (2, 5), "V", step=0.1)
    greatest = lab.max("I_max", current)

    lab.ask("graph", Plot(slope))
    lab.ask("resistance", Quantity(R, digits=3))
    lab.ask("predict", Quantity(lab.derive("I_1", U_1 / R, "mA"), digits=2))
    lab.ask("why-line", Choice("average"))
    lab.ask("least", Quantity(R_min, digits=3, exact=True))
    lab.ask("greatest", Quantity(R_max, digits=3, exact=True))
    lab.ask("label", Choice(below=R_min - R > 0, above=R - R_max > 0, within=True).in_order())
    lab.ask("range", Choice(fine=greatest < 2, medium=greatest < 20, wide=greatest < 200, widest=True).in_order())

from exogen import Compatibility, Lab, Quantity, Result, Smallest


def build(lab: Lab) -> None:
    """One resistor on two digital meters and an analogue one."""
    U = lab.given("U", (9, 15), "V", step=0.001, digital=(0.1, 2))
    lab.figure("voltmeter", "display", U)

    R_0 = lab.given("R_0", lab.pick(470, 560, 680, 820), "Ω", relative_half_width=0.01)
    # An old resistor may have drifted out of its tolerance.
    true = R_0 * (lab.pick(1, 1, 1.035) + lab.between(-0.007, 0.007))
    # The last digit of each digital meter, and its accuracy. The finer display is not always the better meter.
    fine = 0.1, (lab.pick(0.1, 0.2, 1.2), lab.pick(3, 5))
    coarse = 1, (lab.pick(0.3, 0.5), lab.pick(2, 3))
    meters = (fine, coarse) if lab.variant("finer", ["first", "second"]) == "first" else (coarse, fine)
    (step_1, accuracy_1), (step_2, accuracy_2) = meters
    # The second meter's battery may be low, and the needle's zero badly set.
    low_battery, zero = lab.pick(1, 1, 1.035), lab.pick(0, 0, -0.12)
    R_1 = lab.measured("R_1", true, "Ω", step=step_1, digital=accuracy_1)
    R_2 = lab.measured("R_2", true * low_battery, "Ω", step=step_2, digital=accuracy_2)
    R_3 = lab.measured("R_3", true * (1 + zero), "Ω", step=1, analogue=(lab.pick(1.5, 2.5), 1000))
    lab.figure("first", "display", R_1)
    lab.figure("second", "display", R_2)
    lab.figure("dial", "dial", R_3, divisions=100)
    z_12 = lab.z_score("z_12", R_1, R_2)
    z_13 = lab.z_score("z_13", R_1, R_3)
    z_10 = lab.z_score("z_10", R_1, R_0)

    lab.ask("half-width", Quantity(U.half_width, digits=3))
    lab.ask("voltage", Result(U))
    lab.ask("first", Result(R_1))
    lab.ask("second", Result(R_2))
    lab.ask("analogue", Result(R_3))
    lab.ask("best", Smallest(first=R_1.u, second=R_2.u, analogue=R_3.u))
    lab.ask("z-meters", Quantity(z_12, digits=2))
    lab.ask("meters-agree", Compatibility(z_12))
    lab.ask("z-analogue", Quantity(z_13, digits=2))
    lab.ask("analogue-agrees", Compatibility(z_13))
    lab.ask("u-maker", Quantity(R_0.u))
    lab.ask("z-maker", Quantity(z_10, digits=2))
    lab.ask("maker-agrees", Compatibility(z_10))

from exogen import Lab, Quantity, Result, Smallest


def build(lab: Lab) -> None:
    """Four instruments to read, each drawn with the student's own value, and a pipette."""
    theta = lab.given("theta", (15, 75), "°C", step=0.1, graduation=lab.pick(1, 1, 0.5, 2))
    lab.figure("thermometer", "thermometer", theta)

    x_1 = lab.given("x_1", (12, 30), "cm", step=0.01, graduation=0.1)
    x_2 = lab.given("x_2", (45, 90), "cm", step=0.01, graduation=0.1)
    D = lab.derive("D", x_2 - x_1, "cm")
    lab.figure("bench", "ruler", x_1, x_2)

    time_base = lab.pick(1, 2, 5, 10)  # in ms a division
    period = time_base * lab.between(4.2, 7.8)
    T = lab.given("T", period, "ms", step=0.01, graduation=time_base / 5, double_reading=True)
    lab.figure("screen", "oscilloscope", T)

    V_p = lab.given("V_p", lab.pick(10, 20, 25), "mL", step=0.01, half_width=lab.pick(0.02, 0.03, 0.04))
    V_b = lab.given(
        "V_b", (8, 22), "mL", step=0.01, graduation=0.1, double_reading=True, half_width=lab.pick(0.03, 0.05)
    )
    lab.figure("burette", "burette", V_b)

    lab.ask("temperature", Result(theta))
    lab.ask("position", Quantity(x_1))
    lab.ask("distance", Result(D))
    lab.ask("period", Result(T))
    lab.ask("pipette", Result(V_p))
    lab.ask("burette", Result(V_b))
    lab.ask(
        "finest",
        Smallest(period=T.relative_u, distance=D.relative_u, pipette=V_p.relative_u, burette=V_b.relative_u),
    )

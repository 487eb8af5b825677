from exogen import Choice, Compatibility, Formula, Lab, Quantity, Result


def build(lab: Lab) -> None:
    """The time constant of an RC circuit against R: an intercept reveals the generator's own resistance."""
    C_0 = lab.given("C_0", lab.pick(0.47, 0.68, 1.0, 1.5, 2.2), "µF", step=0.01)
    R = lab.given("R", list(range(100, 1001, 100)), "Ω", relative_u=0.02)
    inside = lab.between(48, 56, "Ω")
    tau = lab.series(
        "tau", "µs", around=(R + inside) * C_0 * lab.between(1.0, 1.025), step=1, relative_u=0.04
    )

    C = lab.derive("C", tau / R, "µF")
    z_1 = lab.z_score("z_1", C.mean, C_0)
    a, b = lab.fit(R, tau, units=("µF", "µs"))
    z_2 = lab.z_score("z_2", a, C_0)
    R_g = lab.derive("R_g", b / a, "Ω")
    lab.require((z_1 > 2) & (z_2 < 2) & (b > 2 * b.u) & (R_g < 75))

    lab.ask("mean", Result(C.mean))
    lab.ask("z-mean", Quantity(z_1, digits=2))
    lab.ask("mean-agrees", Compatibility(z_1))
    lab.ask("slope", Result(a))
    lab.ask("intercept", Result(b))
    lab.ask("z-slope", Quantity(z_2, digits=2))
    lab.ask("slope-agrees", Compatibility(z_2))
    lab.ask("judge-fit", Choice("residuals"))
    lab.ask("formula", Formula(R_g))
    lab.ask("generator", Result(R_g))

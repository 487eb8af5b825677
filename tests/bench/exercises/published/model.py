from exogen import Compatibility, Lab, Quantity, Result


def build(lab: Lab) -> None:
    c_ref = lab.given("c_ref", "299792.458", "km/s")
    c = lab.series("c", "km/s", around=c_ref, scatter=80, count=15, step=10, own=True)
    z = lab.z_score("z", c.mean, c_ref)

    t = lab.given("t", [21 + 0.5 * i for i in range(10)], "°C", step=0.001, own=True)
    t_0 = lab.given("t_0", 20, "°C")
    x = lab.derive("x", t - t_0, "K")
    b = lab.series("b", "K", around=lab.between(0.001, 0.003) * x, bias=-0.17, scatter=0.004, step=0.001, own=True)
    slope, intercept = lab.fit(x, b, names=("y_2", "y_1"))

    lab.ask("s", Quantity(c.s, digits=3))
    lab.ask("speed", Result(c.mean))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))
    lab.ask("intercept", Result(intercept))
    lab.ask("slope", Result(slope))

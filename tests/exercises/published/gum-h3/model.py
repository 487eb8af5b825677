from exogen import Lab, Quantity, Result

READINGS = [21.521, 22.012, 22.512, 23.003, 23.507, 23.999, 24.513, 25.002, 25.503, 26.010, 26.511]
CORRECTIONS = [-0.171, -0.169, -0.166, -0.159, -0.164, -0.165, -0.156, -0.157, -0.159, -0.161, -0.160]


def build(lab: Lab) -> None:
    t, b = lab.given("t", READINGS, "°C", step=0.001), lab.given("b", CORRECTIONS, "K", step=0.001)
    t_0, t_1 = lab.given("t_0", 20, "°C"), lab.given("t_1", 30, "°C")
    fit = lab.fit(lab.derive("theta", t - t_0, "K"), b, names=("y_2", "y_1"))
    slope, intercept = fit

    lab.ask("intercept", Result(intercept))
    lab.ask("slope", Result(slope))
    lab.ask("correlation", Quantity(lab.correlation(slope, intercept), digits=2))
    lab.ask("correction", Result(fit.y_at("b_1", t_1 - t_0)))

from exogen import Lab, Quantity, Result

ABSORBANCES = [0.028, 0.029, 0.029, 0.084, 0.083, 0.081, 0.135, 0.131, 0.133, 0.180, 0.181, 0.183, 0.215, 0.230, 0.216]


def build(lab: Lab) -> None:
    c = lab.given("c", [standard for standard in (0.1, 0.3, 0.5, 0.7, 0.9) for _ in range(3)], "mg/L")
    A, A_0 = lab.given("A", ABSORBANCES, step=0.001), lab.given("A_0", [0.0712, 0.0716])
    fit = a, b = lab.fit(c, A)

    lab.ask("deviation", Quantity(fit.s, digits=2))
    lab.ask("slope", Result(a))
    lab.ask("intercept", Result(b))
    lab.ask("unknown", Result(fit.x_at("c_0", A_0)))
    lab.ask("by-formula", Result(lab.derive("c_1", (A_0.mean - b) / a, "mg/L")))

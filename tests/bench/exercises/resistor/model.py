from exogen import Choice, Function, Lab, Quantity, Result, Which, exp


def slope(x, y):
    return (x * y).sum() / (x * x).sum()


def build(lab: Lab) -> None:
    resistance = lab.between(90, 110, "Ω")
    U = lab.given("U", [1, 2, 3, 4, 5, 6], "V", step=0.01, own=True)
    d = lab.given("d", lab.between(0.2, 0.5, count=6), "mA", step=0.1, own=True)
    current = lab.series("I", "mA", around=U / resistance, half_width=d, step=0.1, own=True)
    fit = lab.fit(U, current, intercept=False, weighted=True)
    (a,) = fit
    worst = lab.max("E_max", abs(fit.normalised_residuals))

    R = lab.series("R", "Ω", around=resistance, scatter=0.2, outlier=150, count=8, step=0.1, own=True)
    odd = lab.which("k", R > 130)
    kept = R.without(odd, "R_k")
    E = lab.measured("E", 4.5, "V", step=0.01, digital=(0.5, 2), own=True)
    lab.require(E > 1)

    t = lab.given("t", [0.05 * i for i in range(100)], "s", step=0.01, own=True, from_file=True)
    tau = lab.between(1, 2, "s")
    u_C = lab.series("u_C", "V", around=E * exp(-t / tau), scatter=0.02, step=0.001, own=True, from_file=True)
    _, found = lab.fit_curve(t, u_C, lambda t, u_0, tau: u_0 * exp(-t / tau), start=(4.5, 1.5), units=("V", "s"))

    lab.ask("function", Function(slope, U, current))
    lab.ask("slope", Result(a))
    lab.ask("linear", Choice(yes=worst < 2, no=True))
    lab.ask("odd", Which(odd))
    lab.ask("resistance", Result(kept.mean))
    lab.ask("battery", Quantity(E.u))
    lab.ask("tau", Result(found))

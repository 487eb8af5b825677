from exogen import Choice, Compatibility, Lab, Plot, Quantity, Result, exp, ln


def build(lab: Lab) -> None:
    """A dye fades in bleach: the rate constant from ln A against time, then the half-life from the class's values."""
    rate = lab.between(0.0045, 0.0075, "1/s")
    t = lab.given("t", list(range(0, 301, 20)), "s", own=True, from_file=True, plausible=(0, 3600))
    fading = lab.between(0.8, 1.1) * exp(-rate * t)
    A = lab.series("A", around=fading, scatter=0.003, step=0.001, own=True, from_file=True, plausible=(0.01, 2.5))
    y = lab.derive("y", ln(A), "", symbol=r"\ln A")
    fit = a, _ = lab.fit(t, y, units=("1/s", ""))
    k = lab.derive("k", -a.nominal, "1/s", tolerance=0.01)

    others = rate * lab.pick(1, 1, 0.78, 1.3)  # this pair's bleach may be fresher or older than theirs
    k_gr = lab.series("k_gr", "1/s", around=others, scatter=0.05 * others, count=8, digits=3, own=True, shared=True)
    half_life = lab.derive("t_half", ln(2) / k_gr.mean, "s", symbol="t_{1/2}")
    z = lab.z_score("z", k, k_gr.typical)

    lab.ask("order", Choice("logarithm"))
    lab.ask("graph", Plot(fit))
    lab.ask("rate", Quantity(k, digits=3))
    lab.ask("s", Quantity(k_gr.s, digits=2))
    lab.ask("class", Result(k_gr.mean))
    lab.ask("half-life", Result(half_life))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))

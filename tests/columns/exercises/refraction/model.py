from exogen import Column, Histogram, Plot, Quantity, Result, asin, sin


def build(lab):
    n_true = lab.between(1.3, 1.6)
    i = lab.given("i", [10, 20, 30, 40, 50, 60], "°", step=1)
    r = lab.measured("r", asin(sin(i) / n_true), "°", step=0.5, u=0.5, own=True)
    x = lab.derive("x", sin(r))
    y = lab.derive("y", sin(i))
    h = lab.derive("h", lab.given("R", "50.0", "mm") * x, "mm")
    fit = lab.fit(x, y, names=("n", "b"), uncertainty="residuals")
    lab.ask("sines", Column(x))
    lab.ask("heights", Column(h))
    lab.ask("plot", Plot(fit))
    lab.ask("index", Result(fit[0]))
    lab.ask("residuals", Column(fit.residuals))
    lab.ask("points", Plot(i, fit.residuals))
    lab.ask("mean", Quantity(h.mean, digits=4))
    lab.ask("histogram", Histogram(h))

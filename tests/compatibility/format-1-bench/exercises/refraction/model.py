from exogen import Choice, Column, Lab, Plot, Quantity, Result, Smallest, asin, sin

INDICES = {"water": "1.33", "acrylic": "1.49", "flint": "1.62"}
TAGS = {"water": "H_2O", "acrylic": "PMMA", "flint": "flint"}


def build(lab: Lab) -> None:
    """Snell's law on a half-cylinder: a graph of the sines, then an index that tells the material."""
    known = {name: lab.given(f"n_{name}", n, symbol=rf"n_\mathrm{{{TAGS[name]}}}") for name, n in INDICES.items()}
    true = lab.pick(*map(float, INDICES.values()))
    i_1 = lab.given("i_1", [20, 25, 30, 35, 40, 50, 60, 70], "°")
    i_2 = lab.series("i_2", "°", around=asin(sin(i_1) / true), scatter=(0.3, 0.5), step=0.5, own=True)
    sine_1 = lab.derive("y", sin(i_1), "", symbol=r"\sin i_1")
    sine_2 = lab.derive("x", sin(i_2), "", symbol=r"\sin i_2")
    n = lab.derive("n", sine_1 / sine_2, "", mistakes={"angles-for-sines": i_1 / i_2})

    lab.ask("sines", Column(sine_2, digits=3))
    lab.ask("graph", Plot(lab.fit_through_origin("a", sine_2, sine_1)))
    lab.ask("law", Choice("origin"))
    lab.ask("first", Quantity(n[0], digits=3))
    lab.ask("s", Quantity(n.s, digits=2))
    lab.ask("index", Result(n.mean))
    lab.ask("material", Smallest({name: abs(n.mean - index) for name, index in known.items()}))
    lab.ask("angles", Choice("large"))

from collections.abc import Callable
from typing import Any

from exogen import BaseUnits, Formula, Homogeneous, Lab, exp, pi, sin, sqrt

# A law: its result, the result's unit, the formula, and its inputs with their units. "!" marks an exact one.
Law = tuple[str, str, Callable[..., Any], dict[str, str]]
SUMS: dict[str, Law] = {
    "fence": ("L", "m", lambda x, y, L_0: 2 * x + y + L_0, {"x": "m", "y": "m", "L_0!": "m"}),
    "resistors": ("R_eq", "Ω", lambda R_1, R_2: 3 * R_1 + R_2, {"R_1": "Ω", "R_2": "Ω"}),
    "loop": ("U_2", "V", lambda U_0, U_1: 2 * U_0 - U_1, {"U_0": "V", "U_1": "V"}),
}
PRODUCTS: dict[str, Law] = {
    "kinetic": ("E", "J", lambda m, v: m * v**2 / 2, {"m": "kg", "v": "m/s"}),
    "joule": ("P", "W", lambda R, I: R * I**2, {"R": "Ω", "I": "A"}),
    "ball": ("rho", "kg/m^3", lambda m, D: 6 * m / (pi * D**3), {"m": "kg", "D": "m"}),
    "string": ("c", "m/s", lambda F, mu: sqrt(F / mu), {"F": "N", "mu": "kg/m"}),
}
FUNCTIONS: dict[str, Law] = {
    "slope": ("h", "m", lambda ell, alpha: ell * sin(alpha), {"ell": "m", "alpha": "rad"}),
    "decay": ("A", "Bq", lambda A_0, t, tau: A_0 * exp(-t / tau), {"A_0": "Bq", "t!": "s", "tau": "s"}),
    "lens": ("f", "m", lambda p, q: p * q / (p + q), {"p": "m", "q": "m"}),
}
UNITS = {"force": "N", "gravitation": "N*m^2/kg^2", "energy": "J", "pressure": "Pa", "voltage": "V"}


def build(lab: Lab) -> None:
    """Propagation formulas and dimensions, on laws drawn from a pool."""
    for pool, laws in (("sum", SUMS), ("product", PRODUCTS), ("function", FUNCTIONS)):
        result, unit, formula, inputs = laws[lab.variant(pool, laws)]
        symbols = [lab.variable(name.rstrip("!"), own, exact="!" in name) for name, own in inputs.items()]
        lab.ask(pool, Formula(lab.derive(result, formula(*symbols), unit).u))
    lab.ask("base-units", BaseUnits(UNITS[lab.variant("unit", UNITS)]))

    T, G, M, d = (lab.variable(*x) for x in (("T", "s"), ("G", "N*m^2/kg^2"), ("M", "kg"), ("d", "m")))
    asked = lab.variant("orbit", ["period", "speed"])
    if asked == "period":
        options = [2 * pi * sqrt(x) for x in (G * M / d**3, d / (G * M), d**3 / (G * M), d**3 * M / G)]
    else:
        options = [sqrt(x) for x in (G * M * d, G * M / d, G * M / d**2, d / (G * M))]
    lab.ask("homogeneous", Homogeneous(T if asked == "period" else lab.variable("w", "m/s"), *options))

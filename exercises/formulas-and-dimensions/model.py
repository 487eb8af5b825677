from exogen import BaseUnits, Formula, Homogeneous, Lab, exp, pi, sin, sqrt

MECHANICAL = {"force": "N", "gravitation": "N*m^2/kg^2", "energy": "J", "pressure": "Pa"}
ELECTRICAL = {"voltage": "V", "resistance": "Ω", "field": "V/m"}


def build(lab: Lab) -> None:
    """Propagation formulas and dimensions, on laws drawn from a pool."""
    var = lab.variable
    x, y, D, D_ext, e, ell, p, q, d, h = (var(name, "m") for name in "x y D D_ext e ell p q d h".split())
    m, M, M_C, M_H = var("m", "kg"), var("M", "kg"), var("M_C", "kg/mol"), var("M_H", "kg/mol")
    v, v_0, g, G = var("v", "m/s"), var("v_0", "m/s"), var("g", "m/s^2"), var("G", "N*m^2/kg^2")
    F, mu, k, R, I = var("F", "N"), var("mu", "kg/m"), var("k", "kg/s"), var("R", "Ω"), var("I", "A")
    T, tau, alpha, A_0 = var("T", "s"), var("tau", "s"), var("alpha", "rad"), var("A_0", "Bq")
    L_0, t = var("L_0", "m", exact=True), var("t", "s", exact=True)

    sums = {
        "fence": ("L", 2 * x + y + L_0),
        "tube": ("D_int", D_ext - 2 * e),
        "ethane": ("M_eth", 2 * M_C + 6 * M_H),
    }
    products = {
        "kinetic": ("E", m * v**2 / 2),
        "joule": ("P", R * I**2),
        "ball": ("rho", 6 * m / (pi * D**3)),
        "string": ("c", sqrt(F / mu)),
    }
    functions = {
        "slope": ("H", ell * sin(alpha)),
        "decay": ("A", A_0 * exp(-t / tau)),
        "lens": ("f", p * q / (p + q)),
    }
    for pool, laws in (("sum", sums), ("product", products), ("function", functions)):
        name, law = laws[lab.variant(pool, laws)]
        lab.ask(pool, Formula(lab.derive(name, law).u))

    lab.ask("base-units", BaseUnits(MECHANICAL[lab.variant("unit", MECHANICAL)]))
    lab.ask("electrical-units", BaseUnits(ELECTRICAL[lab.variant("electrical", ELECTRICAL)]))

    periods = [2 * pi * sqrt(z) for z in (G * M / d**3, d / (G * M), d**3 / (G * M), d**3 * M / G)]
    speeds = [sqrt(z) for z in (G * M * d, G * M / d, G * M / d**2, d / (G * M))]
    orbits = {"period": Homogeneous(T, *periods), "speed": Homogeneous(v, *speeds)}
    lab.ask("homogeneous", orbits[lab.variant("orbit", orbits)])

    thrown = [sqrt(v_0**2 + 2 * g * h), sqrt(v_0 + 2 * g * h), v_0 + 2 * g * h, sqrt(v_0**2 + 2 * g / h)]
    slowed = [v_0 * exp(-k * t), v_0 * exp(-m * t / k), k * v_0 * exp(-k * t / m), v_0 * exp(-k * t / m)]
    motions = {"thrown": Homogeneous(v, *thrown), "slowed": Homogeneous(v, *slowed)}
    lab.ask("homogeneous-terms", motions[lab.variant("motion", motions)])

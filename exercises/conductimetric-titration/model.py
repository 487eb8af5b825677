from typing import Any

import numpy as np

from exogen import Choice, Compatibility, Formula, Lab, Plot, Quantity, Result


def crossing(V: Any, sigma: Any) -> float:
    """Where two lines meet, with the points shared between them so as to leave the smallest residuals."""
    order = np.argsort(V)
    V, sigma, best, found = V[order], sigma[order], np.inf, np.nan
    for split in range(3, len(V) - 2):
        before, after = np.polyfit(V[:split], sigma[:split], 1), np.polyfit(V[split:], sigma[split:], 1)
        fitted = np.concatenate([np.polyval(before, V[:split]), np.polyval(after, V[split:])])
        if (squares := np.sum((sigma - fitted) ** 2)) < best:
            best, found = squares, (after[1] - before[1]) / (before[0] - after[0])
            # A titration that was stopped before the equivalence has no rising branch, and no answer.
            if after[0] <= abs(before[0]) or not V[0] < found < V[-1]:
                found = np.nan
    return found


def branches(V: Any, V_b: Any, sigma_b: Any, p: Any, q: Any) -> Any:
    """Two lines that meet at V_b, for the key's graph."""
    return sigma_b + p * (V - V_b) + q * abs(V - V_b)


def build(lab: Lab) -> None:
    """Chloride in saline by silver nitrate: the equivalence is where the two branches of the conductivity meet."""
    t_ref = lab.given("t_ref", "9.0", "g/L")
    M = lab.given("M", 58.44, "g/mol")
    V_S = lab.given("V_S", "10.00", "mL", u=0.02)
    c = lab.given("c", "0.0100", "mol/L", u=0.0001)

    # On some sheets the saline was badly diluted.
    end = t_ref / (10 * M) * V_S / c * (lab.pick(1, 1, 0.88, 1.11) + lab.between(-0.008, 0.008))
    V = lab.given("V", list(range(0, 25, 2)), "mL", step=0.1, own=True)
    excess = (V - end + abs(V - end)) / 2
    sodium, chloride, silver, nitrate = (lab.pick(molar, unit="mS*m^2/mol") for molar in (5.01, 7.63, 6.19, 7.14))
    ions = c * (sodium * end + chloride * (end - V + excess) + silver * excess + nitrate * V)
    sigma = lab.series("sigma", "µS/cm", around=ions / (21 * V_S + V), scatter=0.2, step=0.1, own=True)

    Delta = lab.given("Delta", lab.pick(0.3, 0.4), "mL", step=0.1, own=True)
    found = lab.compute("V_I", crossing, V, sigma, unit="mL", tolerance=0.02)  # the lines may be drawn by hand
    V_E = lab.derive("V_E", found.nominal, "mL", half_width=Delta)
    c_S = lab.derive("c_S", c * V_E / V_S, "mmol/L")
    t = lab.derive("t", 10 * M * c_S, "g/L")
    z = lab.z_score("z", t, t_ref)

    start, units = (found.nominal, sigma[0].nominal, 2, 3), ("mL", "µS/cm", "µS/(cm*mL)", "µS/(cm*mL)")
    lab.ask("graph", Plot(lab.fit_curve(V, sigma, branches, start=start, units=units)))
    lab.ask("slope", Choice("excess"))
    lab.ask("equivalence", Quantity(V_E, digits=3))
    lab.ask("u-equivalence", Quantity(V_E.u))
    lab.ask("formula", Formula(c_S))
    lab.ask("diluted", Result(c_S))
    lab.ask("saline", Result(t))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))

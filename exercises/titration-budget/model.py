from typing import Any

import numpy as np

from exogen import Compatibility, Formula, Function, Lab, Largest, Quantity, Result


def simulate(c: float, u_c: float, V_0: float, d_0: float, V_eq: float, d_1: float, d_2: float, N: int) -> Any:
    c_sim = np.random.normal(c, u_c, N)
    V_0_sim = V_0 + np.random.uniform(-d_0, d_0, N)
    V_eq_sim = V_eq + np.random.uniform(-d_1, d_1, N)
    V_eq_sim += np.random.uniform(-d_2, d_2, N)
    c_0 = c_sim * V_eq_sim / V_0_sim
    return np.mean(c_0), np.std(c_0, ddof=1)


def build(lab: Lab) -> None:
    """One titration by type B, with its budget and a Monte-Carlo run; then the class's results by type A."""
    c = lab.given("c", "0.0200", "mol/L", relative_u=lab.pick(0.001, 0.001, 0.005), law="normal")
    V_0 = lab.given("V_0", "10.00", "mL", half_width=lab.pick(0.02, 0.04, 0.1))
    V_eq = lab.given("V_eq", (12, 22), "mL", step=0.05, half_width={"burette": 0.05, "ind": 0.05})
    c_0 = lab.derive("c_0", c * V_eq / V_0, "mol/L")
    c_MC = lab.derive("c_MC", c * V_eq / V_0, "mol/L", draws=10_000)
    # On some sheets the student's own titration is off, by an error that the budget leaves out.
    centre, spread = c_0 * lab.pick(1, 1, 0.97, 1.03), c_0 * lab.between(0.014, 0.020)
    c_gr = lab.series("c_gr", "mol/L", around=centre, scatter=spread, count=(7, 10), step=0.0001)
    lab.require(c_gr.s > 1.5 * c_0.u)
    z = lab.z_score("z", c_0, c_gr.mean)

    lab.ask("u-pipette", Quantity(V_0.u))
    lab.ask("u-burette", Quantity(V_eq.u))
    lab.ask("formula", Formula(c_0.u))
    lab.ask("result", Result(c_0))
    lab.ask("largest", Largest(c_0.budget))
    widths = V_eq.stated["burette"], V_eq.stated["ind"]
    lab.ask("simulate", Function(simulate, c, c.u, V_0, V_0.half_width, V_eq, *widths, 20_000))
    lab.ask("monte-carlo", Result(c_MC))
    lab.ask("class", Result(c_gr.mean))
    lab.ask("z", Quantity(z, digits=2))
    lab.ask("agrees", Compatibility(z))

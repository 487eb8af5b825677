from exogen import Choice, Formula, Lab, Largest, Quantity, Result, Rewritten


def build(lab: Lab) -> None:
    """A quotient: its relative uncertainty, its deviation from a reference, and what to improve."""
    speed = lab.between(45, 65, "m/s")
    # The track is measured with a tape or a wheel, and the time by photocells or on a video.
    d = lab.given("d", (100, 150), "m", step=0.05, expanded_u=lab.pick(0.15, 0.15, 1.5))
    t = lab.measured("t", d / speed, "s", step=0.001, expanded_u=lab.pick(0.002, 0.008, 0.08, 0.08))
    v = lab.derive("v", d / t, "m/s")
    v_ref = lab.given("v_ref", speed * (1 + lab.pick(-1, 1) * lab.between(0.03, 0.09)), "m/s", step=0.1)
    gap = lab.deviation("epsilon", v, v_ref)
    q = lab.given("q", (1.55e-19, 1.66e-19), "C", digits=5, u=lab.between(2.1e-21, 7.9e-21, digits=3))

    lab.ask("formula", Formula(v.u))
    lab.ask("speed", Result(v))
    lab.ask("relative", Quantity(v.relative_u, digits=2))
    lab.ask("within-one-percent", Choice(yes=v.relative_u < 1, no=True))
    lab.ask("deviation", Quantity(gap, digits=2))
    lab.ask("improve", Largest(v.budget))
    lab.ask("write", Rewritten(q))

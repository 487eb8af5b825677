from itertools import permutations

from exogen import Choice, Lab, Quantity, Result, sqrt

# Where each kind of marksman aims, and how widely the shots scatter.
TARGETS = {"random": (0, 0.33), "systematic": (0.42, 0.08), "neither": (0, 0.08)}


def build(lab: Lab) -> None:
    """Repeated timings of a fall: Student's t, a confidence interval, and the two kinds of error."""
    h = lab.given("h", (8, 12), "m", step=0.01)
    g = lab.given("g", 9.81, "m/s^2")
    t_th = lab.derive("t_th", sqrt(2 * h / g), "s")
    late = lab.pick(0, -0.05)  # a stopwatch started late
    t = lab.series("t", "s", around=t_th, bias=late, scatter=(0.022, 0.045), count=16, step=0.01)
    t_min = lab.derive("t_min", t.mean - t.mean.expanded(95), "s")
    t_max = lab.derive("t_max", t.mean + t.mean.expanded(95), "s")

    order = lab.variant("order", map(" ".join, permutations(TARGETS))).split()
    shots = [
        lab.series(f"{axis}_{kind}", around=TARGETS[kind][0], scatter=TARGETS[kind][1], count=10, step=0.01)
        for kind in order
        for axis in "xy"
    ]
    for series in shots:
        lab.require(abs(series) < 0.68)
    lab.figure("targets", "targets", *shots)

    lab.ask("s", Quantity(t.s, digits=2))
    lab.ask("at-95", Result(t.mean, confidence=95))
    lab.ask("at-99", Result(t.mean, confidence=99))
    lab.ask("lower-bound", Quantity(t_min, digits=4))
    lab.ask("upper-bound", Quantity(t_max, digits=4))
    lab.ask("predicted", Quantity(t_th, digits=4))
    lab.ask("inside", Choice(yes=(t_min < t_th) & (t_th < t_max), no=True))
    lab.ask("random", Choice(f"target-{order.index('random') + 1}"))
    lab.ask("systematic", Choice(f"target-{order.index('systematic') + 1}"))

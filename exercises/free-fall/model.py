from exogen import Choice, Lab, Quantity, Result, sqrt

# How far from the centre the shots are grouped, and how widely they scatter, on a target of radius 1.
TARGETS = {"random": (0, 0.38), "both": (0.35, 0.33), "neither": (0, 0.1), "systematic": (0.4, 0.1)}


def build(lab: Lab) -> None:
    """Repeated timings of a fall: Student's t, a confidence interval, and the two kinds of error."""
    h = lab.given("h", (8, 12), "m", step=0.01)
    g = lab.given("g", 9.81, "m/s^2")
    t_th = lab.derive("t_th", sqrt(2 * h / g), "s")
    late = lab.pick(0, -0.06)  # a stopwatch started late
    t = lab.series("t", "s", around=t_th, bias=late, scatter=(0.025, 0.05), count=16, step=0.01)
    t_min = lab.derive("t_min", t.mean - t.mean.expanded(95), "s")
    t_max = lab.derive("t_max", t.mean + t.mean.expanded(95), "s")

    kinds = list(TARGETS)
    first = kinds.index(lab.variant("first_target", kinds))
    order = kinds[first:] + kinds[:first]
    shots = []
    for kind in order:
        offset, spread = TARGETS[kind]
        for axis in "xy":
            impacts = lab.pick(-offset, offset) + lab.between(-spread, spread, count=12)
            shots.append(lab.given(f"{axis}_{kind}", impacts, step=0.01))
    lab.figure("targets", "targets", *shots)

    lab.ask("s", Quantity(t.s, digits=2))
    lab.ask("at-95", Result(t.mean, confidence=95))
    lab.ask("at-99", Result(t.mean, confidence=99))
    lab.ask("lower-bound", Quantity(t_min, digits=4))
    lab.ask("upper-bound", Quantity(t_max, digits=4))
    lab.ask("predicted", Quantity(t_th, digits=4))
    lab.ask("inside", Choice(yes=(t_th - t_min > 0) & (t_max - t_th > 0), no=True))
    lab.ask("random", Choice(f"target-{order.index('random') + 1}"))
    lab.ask("systematic", Choice(f"target-{order.index('systematic') + 1}"))
    lab.ask("late-start", Choice("shorter"))

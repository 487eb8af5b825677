from exogen import Choice, Compatibility, Quantity, Result, Smallest


def build(lab):
    V_0 = lab.given("V_0", 100, "mL")
    vessels = {
        "beaker": lab.given("V_1", [101, 103, 105, 107], "mL"),
        "cylinder": lab.given("V_2", [99.3, 99.8, 100.2, 101.1], "mL", step=0.1),
        "flask": lab.given("V_3", [99.9, 100.0, 100.1, 100.2], "mL", step=0.1),
    }
    lab.ask("one-draw", Choice("no"))
    for name, V in vessels.items():
        lab.ask(f"s-{name}", Quantity(V.s, digits=2))
    lab.ask("repeatable", Smallest({name: V.s for name, V in vessels.items()}))
    lab.ask("mean-beaker", Result(vessels["beaker"].mean))
    for name, V in vessels.items():
        lab.ask(f"{name}-biased", Compatibility(V.mean, V_0, inverted=True))

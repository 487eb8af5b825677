from exogen import Lab, Quantity, Result, cos, sin


def build(lab: Lab) -> None:
    V = lab.given("V", ["5.007", "4.994", "5.005", "4.990", "4.999"], "V")
    I = lab.given("I", ["19.663", "19.639", "19.640", "19.685", "19.678"], "mA")
    phi = lab.given("phi", ["1.0456", "1.0438", "1.0468", "1.0428", "1.0433"], "rad")
    lab.paired(V, I, phi)

    lab.ask("voltage", Result(V.mean))
    lab.ask("correlation", Quantity(lab.correlation(V.mean, I.mean), digits=2))
    lab.ask("resistance", Result(lab.derive("R", V.mean / I.mean * cos(phi.mean), "Ω")))
    lab.ask("reactance", Result(lab.derive("X", V.mean / I.mean * sin(phi.mean), "Ω")))
    lab.ask("impedance", Result(lab.derive("Z", V.mean / I.mean, "Ω")))

from exogen import Choice, Formula, Lab, Quantity, Result


def build(lab: Lab) -> None:
    """A thin lens: twenty pairs of distances by type A, against one pair by type B and Monte-Carlo."""
    focal = lab.between(12, 20, "cm")
    p = lab.given("p", [focal * (1.6 + 0.05 * i) for i in range(20)], "cm", step=0.5)
    q = lab.series("q", "cm", around=p * focal / (p - focal), scatter=(0.5, 0.8), step=0.1)
    f = lab.derive("f", p * q / (p + q), "cm", symbol="f'")

    # The student's partner judged the range of sharp focus too widely, rightly, or too narrowly.
    p_B = lab.given("p_B", p[8], "cm", step=0.1, half_width=0.1)
    q_B = lab.given("q_B", q[8], "cm", step=0.1, half_width=lab.pick(0.3, 1.1, 3.0))
    f_B = lab.derive("f_B", p_B * q_B / (p_B + q_B), "cm", symbol=r"f'_{\mathrm{B}}", draws=10_000)

    lab.ask("formula", Formula(f_B))
    lab.ask("s", Quantity(f.s, digits=2))
    lab.ask("type-a", Result(f.mean))
    lab.ask("type-b", Result(f_B))
    lab.ask("which-compare", Choice("single"))
    lab.ask("verdict", Choice(overrated=f_B.u > 1.5 * f.s, missed=f_B.u < f.s / 1.5, matches=True))

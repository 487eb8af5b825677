"""A sheet with known readings, on which answers are marked in order."""

import textwrap
from functools import cache

import pytest

from exogen.assignment.settings import Settings
from exogen.assignment.sheet import Sheet
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import part_from
from grader.marking.follow_through import Trail
from grader.marking.judge import judge

# Every reading is a constant, so that the expected figures can be worked out by hand.
MODELS = {
    # mean 9.94, s 0.217051, s with n 0.205913, u 0.0686375, t 2.262, U 0.15527
    # V_th 10.2, u 0.147460 (1.4457 %), z = 0.26/0.162652 = 1.5985
    "titration": """
        V = lab.given("V", [9.6, 10.3, 9.9, 10.0, 9.7, 10.1, 9.8, 10.2, 9.9, 9.9], "mL", step=0.1)
        V_1 = lab.given("V_1", "50.0", "mL", relative_u=0.003)
        c_1 = lab.given("c_1", "0.0204", "mol/L", relative_u=0.01)
        c_2 = lab.given("c_2", "0.100", "mol/L", relative_u=0.01)
        V_th = lab.derive("V_th", V_1 * c_1 / c_2, "mL")
        z = lab.z_score("z", V.mean, V_th)
        lab.ask("formula", Formula(V_th.u))
        lab.ask("expected", Result(V_th))
        lab.ask("s", Quantity(V.s, digits=2))
        lab.ask("mean", Result(V.mean))
        lab.ask("z", Quantity(z, digits=2))
        lab.ask("agrees", Compatibility(z))
    """,
    # u(x) 0.288675 mm, D 86 mm, u(D) 0.408248 mm; u(m) 0.0115470 g; u(a) 0.03 mm
    # rho = 21.6/8 = 2.7 g/cm³, u = 2.7 √(0.0005346² + 0.0045²) = 0.0122354; epsilon = 0.3/3.0 = 10 %
    "bench": """
        x_1 = lab.given("x_1", "17.5", "cm", graduation=0.1)
        x_2 = lab.given("x_2", "26.1", "cm", graduation=x_1.stated["graduation"])
        D = lab.derive("D", x_2 - x_1, "mm")
        m = lab.given("m", "21.60", "g", half_width=0.02)
        a = lab.given("a", "20.00", "mm", u=0.03)
        rho = lab.derive("rho", m / a**3, "g/cm^3")
        reference = lab.given("rho_0", "3.0", "g/cm^3")
        lab.ask("u-x", Quantity(x_1.u))
        lab.ask("distance", Result(D))
        lab.ask("u-m", Quantity(m.u))
        lab.ask("mass", Result(m))
        lab.ask("model", Formula(rho))
        lab.ask("formula", Formula(rho.u))
        lab.ask("density", Result(rho))
        lab.ask("gap", Quantity(lab.deviation("epsilon", rho, reference), digits=2))
    """,
    # mean 21.5 °C, s 0.316228, u 0.141421; rise 12.5 K; tie 1.4225; u 0.096 and 0.0996; burette: u 0.035237
    "edges": """
        theta = lab.given("theta", [21.1, 21.3, 21.5, 21.7, 21.9], "°C", step=0.1)
        hot = lab.given("hot", "34.0", "°C")
        l = lab.given("l", "2.845", "m", u=0.024)
        w = lab.given("w", "3.0", "m", u=0.192)
        y = lab.given("y", "24.694", "m", u=0.1992)
        big = lab.given("big", 24690, "m", u=1356)
        low = lab.given("low", "-7.0", "V", u=0.6)
        for name, x in {"tie": l, "nines": w, "carry": y, "large": big, "negative": low}.items():
            lab.ask(name, Result(lab.derive(name + "_half", x / 2)))
        lab.ask("temperature", Result(theta.mean))
        lab.ask("celsius", Quantity(theta.mean, digits=3))
        lab.ask("rise", Quantity(lab.derive("rise", hot - theta.mean, "°C"), digits=3))
        lab.ask("cold", Quantity(lab.derive("cold", lab.given("warm", "154.4", "K") / 2, "K"), digits=3))
        q = lab.given("q", "3.14159", "m", u=0.02718)
        lab.ask("round", Rounded(q, digits=3))
        lab.ask("rewrite", Rewritten(q))
        lab.ask("count", SignificantFigures(lab.given("p", "0.0250", "m")))
        level = lab.given("V", "12.34", "mL", step=0.01, graduation=0.1, half_width=0.035)
        lab.figure("burette", "burette", level)
        lab.ask("read", Quantity(level))
        lab.ask("read-result", Result(level))
        lab.ask("newton", BaseUnits("N"))
    """,
    # Δ(U) 0.011566 V, u 0.0066776; u(V) 0.0408248 mL, and 0.0322749 with one half-width halved
    # x, all five: mean 3.32, u 0.333766; y: mean 4.746, u 0.0227156
    "meter": """
        U = lab.given("U", "9.566", "V", step=0.001, digital=(0.1, 2))
        V = lab.given("V", "13.3", "mL", half_width=0.05, graduation=0.1)
        x = lab.given("x", [3.5, 3.6, 2.0, 3.7, 3.8], "m")
        y = lab.given("y", [4.70, 4.70, 4.80, 4.80, 4.73], "m")
        odd = lab.which("i", x < lab.given("least", 3, "m"))
        lab.ask("width", Quantity(U.half_width, digits=3))
        lab.ask("voltage", Result(U))
        lab.ask("u-volume", Quantity(V.u))
        lab.ask("without", Result(x.without(odd, "x_4").mean))
        lab.ask("with", Result(x.including(lab.given("own", 5.9, "m"), "x_6").mean))
        lab.ask("mean", Quantity(y.mean, digits=3))
        lab.ask("result", Result(y.mean))
    """,
    # v = 305.56, 295.45, 320.00, 328.13, 333.33: mean 316.494, s 15.78, u 7.057
    # In whole numbers, 306, 295, 320, 328, 333: mean 316.4
    # On the line y = 2x + 10 with u(y) = 1: u(a) = 1/√10 = 0.316, u(b) = √1.1 = 1.049, cov(a, b) = −0.3
    # b/a = 5, u = √(1.1/4 + 100·0.1/16 + 2·0.3·10/8) = 1.28 to first order, and 0.95 without the covariance
    "computed": """
        d = lab.given("d", [11, 13, 16, 21, 23], "cm")
        tau = lab.given("tau", [0.36, 0.44, 0.50, 0.64, 0.69], "ms")
        lab.ask("speed", Result(lab.derive("v", d / tau, "m/s").mean))
        x = lab.given("x", [1, 2, 3, 4, 5], "s")
        a, b = lab.fit(x, lab.given("y", [12, 14, 16, 18, 20], "m", u=1))
        lab.ask("slope", Result(a))
        lab.ask("intercept", Result(b))
        lab.ask("ratio", Result(lab.derive("r", b / a, "s")))
    """,
    # c = 4.00, 4.10, 4.20, 4.05, 4.15 mmol/L: mean 4.10, σ 0.0707107, s 0.0790569, u 0.0353553; V is twice as much
    # c_E = 4.150 ± 0.025 mmol/L
    "hardness": """
        c_0, V_0 = lab.given("c_0", "0.010", "mol/L"), lab.given("V_0", "20.00", "mL")
        c = lab.derive("c", c_0 * lab.given("V", [8.0, 8.2, 8.4, 8.1, 8.3], "mL") / V_0, "mmol/L")
        lab.ask("mean", Quantity(c.mean, digits=3))
        lab.ask("sigma", Quantity(c.sigma, digits=3))
        lab.ask("s", Quantity(c.s, digits=3))
        lab.ask("class", Result(c.mean))
        lab.ask("single", Result(lab.derive("c_E", c_0 * lab.given("V_E", "8.3", "mL", u=0.05) / V_0, "mmol/L")))
    """,
    # f = 10.000, 10.200, 9.900, 10.100 cm, s 0.129099; 1/f: s 0.00127867; f_B = 12 cm
    "lens": """
        p_B, q_B = lab.given("p_B", "20.0", "cm", u=0.1), lab.given("q_B", "30.0", "cm", u=0.1)
        lab.ask("formula", Formula(lab.derive("f_B", p_B * q_B / (p_B + q_B), "cm")))
        p, q = (lab.given(name, [20.0, 20.4, 19.8, 20.2], "cm") for name in "pq")
        lab.ask("s", Quantity(lab.derive("f", p * q / (p + q), "cm").s, digits=2))
    """,
    # V_E = 15.0 mL within 2 %, u 0.173 mL; c = (15.00 ± 0.17) mmol/L, z = 0
    "by-hand": """
        found = lab.derive("V_I", lab.given("x", "30.0", "mL") / 2, "mL", tolerance=0.02)
        V_E = lab.derive("V_E", found.nominal, "mL", half_width=0.3)
        lab.ask("volume", Quantity(V_E, digits=3))
        lab.ask("u", Quantity(V_E.u))
        lab.ask("result", Result(lab.derive("c", V_E * lab.given("k", 1, "mmol/L/mL"), "mmol/L")))
    """,
    # x = 0.250; y = 0, 0.693, 1.386, 2.079, whose slope is 0.693 s⁻¹
    "shapes": """
        a, b = lab.given("a", "5.0", "m"), lab.given("b", "4.0", "m")
        lab.ask("gap", Quantity(lab.derive("x", (a - b) / b), digits=3))
        t, N = lab.given("t", [0, 1, 2, 3], "s"), lab.given("N", [800, 400, 200, 100], "Hz", u=2)
        k, _ = lab.fit(t, lab.derive("y", ln(lab.given("N_0", 800, "Hz") / N)), names=("k", "m"), weighted=True)
        lab.ask("slope", Result(k))
    """,
    # h = 4.000e-15 eV·s = 6.409e-34 J·s, u = 0.03/√10 × 1e-14 eV·s = 0.152e-34 J·s, z = 1.43; b = −2.000 ± 0.077 eV
    "planck": """
        nu = lab.given("nu", [6e14, 7e14, 8e14, 9e14, 10e14], "Hz")
        E = lab.given("E", [0.4, 0.8, 1.2, 1.6, 2.0], "eV", u=0.03)
        h, b = lab.fit(nu, E, names=("h", "b"), units=("J*s", "eV"))
        z = lab.z_score("z", h, lab.given("h_ref", 6.62607e-34, "J*s"))
        lab.ask("h", Result(h))
        lab.ask("z", Quantity(z, digits=2))
        lab.ask("agrees", Compatibility(z))
        lab.ask("b", Result(b))
        lab.ask("formula", Formula(lab.derive("nu_s", -b / h, "Hz")))
    """,
    # λ = 8.300 ± 0.041 mm; k = 80, 82, 85, 83 L/mmol, s 2.08167; 1/k = 12.5, 12.195, 11.765, 12.048 µmol/L, s 0.3061
    # c_S = 6.25 µmol/L, u = 6.25 √(0.02² + 0.026²) = 0.205; t: mean 23.5, s 2.44949, u 0.866025; t_min = 21.45 s
    "lab": """
        lab.ask("wavelength", Result(lab.derive("lambda", lab.given("D", "83.0", "mm", u=0.41) / 10, "mm")))
        A, c = lab.given("A", [1.6, 1.23, 0.85, 0.415]), lab.given("c", [20, 15, 10, 5], "µmol/L")
        k = lab.derive("k", A / c, "L/mol")
        c_S = lab.derive("c_S", lab.given("A_S", "0.500", u=0.01) / k[0], "µmol/L")
        lab.ask("ratio", Quantity(k[0], digits=3))
        lab.ask("u-ratio", Quantity(k.s, digits=2))
        lab.ask("formula", Formula(c_S.u))
        lab.ask("concentration", Result(c_S))
        lab.ask("relative", Quantity(c_S.relative_u, digits=2))
        t = lab.given("t", [20, 22, 24, 26, 23, 21, 25, 27], "s")
        lab.ask("time", Result(t.mean))
        lab.ask("lower", Quantity(lab.derive("t_min", t.mean - t.mean.expanded(95), "s"), digits=4))
        lab.ask("upper", Quantity(lab.derive("t_max", t.mean + t.mean.expanded(95), "s"), digits=4))
        u_B = lab.given("t_B", "23.0", "s", u=2.1).u
        lab.ask("method", Choice("single"))
        lab.ask("verdict", Choice(overrated=u_B > 2 * t.s, missed=u_B < t.s / 2, matches=True))
        lab.ask("odd", Which(lab.which("i", t > lab.given("most", "26.5", "s"))))
    """,
}
# The sheet of the examples in grader/marking: W has s = 0.283 mL, and n = 0.994 mmol, s(n) = 0.0217 mmol.
MODELS["examples"] = (
    MODELS["titration"]
    + """
        n = lab.derive("n", V * lab.given("c", "0.1", "mol/L"), "mmol")
        lab.ask("amount", Quantity(n.mean, digits=3))
        lab.ask("s-amount", Quantity(n.s, digits=2))
        l = lab.derive("l", lab.given("d", "246.912", "m", u=0.024) / 2, "m")
        lab.ask("length", Result(l))
        lab.ask("tenfold", Quantity(lab.derive("L", 10 * l, "m"), digits=6))
        lab.ask("time", Result(lab.given("t", [18.8, 21.2] * 4 + [20], "s").mean))
        lab.ask("given", Result(V_1))
        lab.ask("vague", Result(lab.derive("R", lab.given("R_2", "104", "Ω", u=32) / 2, "Ω")))
        level = lab.given("V_b", "14.77", "mL", step=0.01, graduation=0.1, double_reading=True, half_width=0.05)
        lab.figure("burette", "burette", level)
        lab.ask("volume", Result(level))
        lab.ask("rewrite", Rewritten(lab.given("q", "3.14159", "m", u=0.02718)))
        lab.ask("better", Smallest(first=V.s, second=lab.given("W", [9.8, 10.2], "mL").s))
    """
)
OPTIONS = {
    "better": ("first", "second"),
    "method": ("mean", "single", "graduation"),
    "verdict": ("overrated", "matches", "missed"),
}


@pytest.fixture(scope="session")
def marks(tmp_path_factory):
    """`marks(model, {question: text}, **settings)` gives each answer's judgement."""
    root = tmp_path_factory.mktemp("exercises")

    @cache
    def part(model, convention):
        folder = root / model
        folder.mkdir(exist_ok=True)
        body = textwrap.indent(textwrap.dedent(MODELS[model]), "    ")
        (folder / "model.py").write_text(f"from exogen import *\n\ndef build(lab):{body}", encoding="utf-8")
        texts = [folder / "en.md", folder / "fr.md"]
        for text in texts:
            text.touch()
        exercise = Exercise(folder, convention)
        options = {name: "".join(f"- [{key}] {key}\n" for key in keys) for name, keys in OPTIONS.items()}
        names = exercise.model().questions
        prompts = "".join(f"::: question {name}\nWell?\n\n{options.get(name, '')}:::\n\n" for name in names)
        for text in texts:
            text.write_text(f"# Title\n\n{prompts}", encoding="utf-8")
        return part_from(exercise, {})

    def marks(model, answers, **given):
        settings = Settings.model_validate({"exercises": [model], "language": "en", **given})
        own = part(model, settings.rules)
        items, trail = Sheet("AAA-AAAA", [], settings, [own]).items_of(own), Trail(own.solution, settings.policy)
        return {name: judge(items[name], text, trail) for name, text in answers.items()}

    return marks


@pytest.fixture(scope="session")
def mark(marks):
    """The credit and the reasons of one answer to "model.question", given after the `earlier` ones."""

    def mark(question, text, earlier=None, **settings):
        model, name = question.split(".")
        judgement = marks(model, {**(earlier or {}), name: text}, **settings)[name]
        return round(judgement.credit, 3), judgement.status or " ".join(sorted(set(judgement.reasons)))

    return mark

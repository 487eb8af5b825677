"""How answers on shared errors, fits and counts are marked. The figures are from GTC, NumPy or a hand calculation."""

import json

import pytest

import exogen
from exogen.assignment.settings import Settings
from exogen.assignment.sheet import Sheet
from exogen.authoring.catalogue import find_exercise
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part
from grader.marking.follow_through import Trail
from grader.marking.judge import judge

# s(rho) = 0.015811, s/√n = 0.0070711, and the shared term is 0.020: u = 0.021213.
DENSITY = """
    m, V = lab.given("m", [9.8, 10.2, 10.0, 9.9, 10.1], "g"), lab.given("V", 10.0, "mL", half_width=0.2 * 3**0.5)
    rho = lab.derive("rho", m / V, "g/mL")
    lab.ask("u-volume", Quantity(V.u))
    lab.ask("mean", Result(rho.mean))
"""
# By np.polyfit. Unweighted: a = 2.0343(822) from the residuals, b = 0.913(320), s = 0.3438; -b/a = -0.449(174).
# Weighted: a = 2.0569(513), b = 0.930(123), χ² = 8.43; rescaled to the residuals, u(a) = 0.0745.
LINE = """
    x = lab.given("x", [1, 2, 3, 4, 5, 6], "s")
    y = lab.given("y", [2.9, 5.2, 6.8, 9.3, 10.6, 13.4], "m", u=[0.1, 0.1, 0.2, 0.2, 0.4, 0.4])
    plain = a, b = lab.fit(x, y, uncertainty="residuals")
    weighted = lab.fit(x, y, names=("c", "d"), weighted=True)
    lab.ask("s", Quantity(plain.s, digits=3))
    lab.ask("slope", Result(a))
    lab.ask("root", Result(lab.derive("x_0", -b / a)))
    lab.ask("formula", Formula(lab.derive("y_2", 2 * lab.given("t", 1, "s") * a + b).u))
    lab.ask("weighted", Result(weighted[0]))
    lab.ask("chi2", Quantity(weighted.reduced_chi2, digits=2))
"""
EITHER = LINE + "    lab.either(plain, weighted)\n"
COUNTS = """
    N, B = lab.given("N", 900, poisson=True), lab.given("B", 700, poisson=True)
    lab.ask("net", Result(lab.derive("S", N - B)))
    lab.ask("level", Quantity(lab.derive("L", 10 * log10(lab.given("r", 2e6)), "dB")))
    lab.ask("sine", Result(lab.derive("n", 1 / sin(lab.given("i", 30, "°", u=0.5)))))
"""
CELSIUS = """
    a, b = lab.fit(lab.given("t", [0, 20, 40, 60], "°C"), lab.given("R", [100.1, 107.7, 115.6, 123.2], "Ω"))
    lab.ask("back", Formula(lab.derive("theta", (lab.given("R_0", 114, "Ω", u=0.1) - b) / a, "°C")))
    lab.ask("forth", Formula(lab.derive("R_1", a * lab.given("t_1", 37, "°C") + b, "Ω")))
"""
# (a - b)/b = 21.8(16) %. By GTC, the line gives 36.09(29) °C. The slope of ln(1/t) is 0.1996(43) by np.polyfit.
SHAPES = """
    a, b = lab.given("L_a", 12.3, "cm", u=0.1), lab.given("L_b", 10.1, "cm", u=0.1)
    lab.ask("gap", Result(lab.derive("x", (a - b) / b, "%")))
    lab.ask("rise", Result(lab.derive("d", lab.given("hot", 900, "°C", u=3) - lab.given("cold", 20, "°C"), "°C")))
    line = lab.fit(lab.given("theta", [0, 20, 40, 60], "°C"), lab.given("R", [100.1, 107.7, 115.6, 123.2], "Ω"))
    lab.ask("back", Result(line.x_at("theta_0", lab.given("R_0", 114, "Ω", u=0.1))))
    y = lab.derive("y", ln(1 / lab.given("t", [100, 82, 67, 55], u=0.7)))
    lab.ask("slope", Result(lab.fit(lab.given("n", [1, 2, 3, 4]), y, names=("c", "e"), weighted=True)[0]))
"""


@pytest.fixture
def last_mark(exercise):
    def last_mark(body, answers):
        part = draw_part(Exercise(exercise(body)), "seed")
        settings = Settings.model_validate({"exercises": ["lab"], "language": "en"})
        items, trail = Sheet("AAA-AAAA", [], settings, [part]).items_of(part), Trail(part.solution, settings.policy)
        *_, last = (judge(items[name], text, trail) for name, text in answers.items())
        return round(last.credit, 2), last.reasons

    return last_mark


@pytest.mark.parametrize(
    ("body", "answers", "credit", "reason"),
    [
        (DENSITY, {"mean": "(1.000 ± 0.021) g/mL"}, 1, None),
        (DENSITY, {"mean": "(1.0000 ± 0.0071) g/mL"}, 0.7, "shared-left-out"),
        (DENSITY, {"mean": "(1.000 ± 0.011) g/mL"}, 0.7, "shared-averaged"),
        (DENSITY, {"u-volume": "0.35 mL", "mean": "(1.000 ± 0.035) g/mL"}, 1, "follow-through"),
        (SHAPES, {"gap": "(25.0 ± 1.6) %"}, 0.6, "value"),
        (SHAPES, {"rise": "(880.0 ± 3.0) °C"}, 1, None),
        (SHAPES, {"back": "(39.00 ± 0.29) °C"}, 0.6, "value"),
        (SHAPES, {"slope": "0.2300 ± 0.0043"}, 0.56, "value"),
        (LINE, {"slope": "(2.034 ± 0.082) m/s"}, 1, None),
        (LINE, {"s": "0.307 m"}, 0, "degrees-of-freedom"),
        (LINE, {"s": "0.307 m", "slope": "(2.034 ± 0.073) m/s"}, 1, "follow-through"),
        (LINE, {"root": "(-0.45 ± 0.17) s"}, 1, None),
        (LINE, {"slope": "(2.057 ± 0.051) m/s"}, 0, "uncertainty"),
        (LINE, {"weighted": "(2.057 ± 0.051) m/s"}, 1, None),
        (LINE, {"weighted": "(2.057 ± 0.074) m/s"}, 0.7, "covariance-rescaled"),
        (LINE, {"formula": "sqrt(4*t^2*u(a)^2 + u(b)^2 + 4*t*r(a,b)*u(a)*u(b))"}, 1, None),
        (LINE, {"formula": "sqrt(4*t^2*u(a)^2 + u(b)^2)"}, 0, "fit-correlation-ignored"),
        (LINE, {"chi2": "2.1"}, 1, None),
        (LINE, {"chi2": "8.4"}, 0, "chi2-not-reduced"),
        (EITHER, {"slope": "(2.034 ± 0.082) m/s"}, 1, None),
        (EITHER, {"slope": "(2.057 ± 0.051) m/s"}, 1, None),
        (EITHER, {"slope": "(2.034 ± 0.064) m/s"}, 0.7, "uncertainty"),
        (COUNTS, {"net": "200 ± 40"}, 1, None),
        (COUNTS, {"net": "200 ± 14"}, 0.67, "root-of-result"),
        (COUNTS, {"level": "63.0 dB"}, 1, None),
        (COUNTS, {"level": "145 dB"}, 0, "logarithm-base"),
        (COUNTS, {"sine": "2.0 ± 1.7"}, 0.67, "degrees-for-radians"),
        (CELSIUS, {"back": "(R_0 - b)/a"}, 1, None),
        (CELSIUS, {"forth": "a*t_1 + b"}, 1, None),
    ],
)
def test_marks(last_mark, body, answers, credit, reason):
    found, reasons = last_mark(body, answers)
    assert found == credit
    assert reason in reasons if reason else not reasons


def graded(folder, answers):
    table = folder.parent / "paper.csv"
    rows = [f"s001;{question};{text}" for question, text in answers.items()]
    table.write_text("\n".join(["student;question;answer", *rows]), encoding="utf-8")
    marks = exogen.grade(folder, [table]).results.students["s001"].questions
    return [marks[question].status for question in answers]


def as_released(folder):
    file = folder / "private" / "sheets" / "s001.json"
    sheet = json.loads(file.read_bytes())
    for part in sheet["parts"].values():
        del part["follows_shared_errors"]
    file.write_text(json.dumps(sheet), encoding="utf-8")


def test_a_sheet_that_said_to_take_results_as_independent_is_still_marked_so(exercise, tmp_path):
    # The gap is 0.1, over 0.015; taken as independent, over √(0.0510² + 0.0559²).
    body = """
        V = lab.given("V", 10, "mL", u=0.5)
        a, b = (lab.derive(f"rho_{m}", lab.given(f"m_{m}", m, "g", u=0.1) / V) for m in (10, 11))
        lab.ask("z", Quantity(lab.z_score("z", a, b), digits=2))
    """
    exogen.init(folder := tmp_path / "tp", exercises=[exercise(body)], count=1, lang="en")
    exogen.generate(folder, pdf=False)
    assert "share an error" in (folder / "handouts" / "s001.ipynb").read_text(encoding="utf-8")
    assert graded(folder, {"lab.z": "6.7"}) + graded(folder, {"lab.z": "1.3"}) == ["correct", "wrong"]
    as_released(folder)
    assert graded(folder, {"lab.z": "1.3"}) + graded(folder, {"lab.z": "6.7"}) == ["correct", "correct"]


def test_a_folders_own_copy_of_water_hardness_still_counts_only_the_scatter(tmp_path):
    exogen.init(folder := tmp_path / "tp", exercises=[find_exercise("water-hardness")], count=1)
    model = folder / "exercises" / "water-hardness" / "model.py"
    model.write_text(model.read_text(encoding="utf-8").replace(".nominal", ""), encoding="utf-8")
    part = draw_part(Exercise(model.parent), "seed")
    assert part["u(mean(c))"] == pytest.approx(part["c"].std(ddof=1) / 12**0.5)


def test_a_refused_model_still_opens_with_the_sheets_that_it_has(exercise, tmp_path):
    body = 'x = lab.given("x", [10, 20, 30, 40], repeated=True)\nlab.ask("q", Result(x[0]))'
    exogen.init(folder := tmp_path / "tp", exercises=[exercise(body)], count=1, lang="en")
    exogen.generate(folder, pdf=False)
    model = folder / "exercises" / "lab" / "model.py"
    model.write_text(model.read_text(encoding="utf-8").replace(", repeated=True", ""), encoding="utf-8")
    assert graded(folder, {"lab.q": "10 ± 13"}) == ["correct"]

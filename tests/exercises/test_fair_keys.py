"""What a teacher expects of the marks on bounds, of feedback, and of the arithmetic and the figures of a key."""

import re
from decimal import Decimal

import numpy as np
import pypdfium2
import pytest

from exogen.assignment.settings import Settings
from exogen.assignment.sheet import Sheet
from exogen.authoring.catalogue import catalogue_folders, find_exercise
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import part_from
from exogen.authoring.plain_text import plain_text
from exogen.commands.preview import preview
from exogen.publishing.instructions import how_to_write
from exogen.publishing.pictures import picture_asked
from exogen.publishing.working import WorkedSolution
from grader.marking.follow_through import Trail
from grader.marking.judge import judge
from tests.exercises.bench_student import Bench

# Their mean is 0.958889 s, and U is 0.032712 s at 95 %.
FALLS = [0.94, 1.01, 0.97, 0.90, 0.99, 0.93, 0.96, 1.02, 0.91]


def items(name, readings=None, seed="", convention="standard", language="en"):
    settings = Settings(exercises=[name], language=language, convention=convention)
    part = part_from(Exercise(find_exercise(name), settings.rules), readings or {}, seed=seed)
    return Sheet("AAA-AAAA", [], settings, [part]).items_of(part)


def resistor(label):
    U = np.array([1, 2, 3, 4, 5, 6])
    currents = " ".join(f"{1000 * one / label:.1f}" for one in U)
    return Bench("ohms-law", R_0=f"{label} Ω", U="1.00 2.00 3.00 4.00 5.00 6.00 V", I=f"{currents} mA")


@pytest.mark.parametrize(
    ("least", "greatest", "named"),
    [("385", "395", ["percent-as-ohms"]), ("389.95", "390.05", ["percent-of-nothing"]), ("360", "420", [])],
)
def test_a_wrong_tolerance_costs_one_bound(least, greatest, named):
    marks = resistor(390).marks({"least": f"{least} Ω", "greatest": f"{greatest} Ω"})
    assert (marks["least"].credit, marks["least"].mistakes, marks["greatest"].credit) == (0, named, 1)


@pytest.mark.parametrize("greatest", ["385 Ω", "390 Ω", "450 Ω"])
def test_a_second_bound_that_does_not_mirror_the_first_earns_nothing(greatest):
    assert resistor(390).marks({"least": "385 Ω", "greatest": greatest})["greatest"].credit == 0


@pytest.mark.parametrize(
    ("label", "text", "credit"),
    [
        *((270, text, 1) for text in ("256.5 Ω", "257 Ω", "256 Ω", "0.2565 kΩ")),
        (270, "256.500 Ω", 0.8),
        (220, "209 Ω", 1),
        (100, "95 Ω", 1),
        (470, "446.5 Ω", 1),
    ],
)
def test_an_exact_bound_may_be_given_in_full(label, text, credit):
    assert resistor(label).marks({"least": text})["least"].credit == pytest.approx(credit)


def test_the_key_gives_an_exact_bound_in_full():
    item = resistor(270).items["least"]
    assert item.question.written(item.part.solution).value == Decimal("256.5")


@pytest.mark.parametrize(
    ("convention", "result", "bounds", "credit"),
    [
        ("standard", "0.959 ± 0.033", ("0.926", "0.992"), 1),
        ("standard", "0.959 ± 0.033", ("0.9262", "0.9916"), 1),
        ("standard", "0.959 ± 0.033", ("0.92618", "0.99160"), 0.8),
        ("one-digit", "0.96 ± 0.04", ("0.92", "1.00"), 1),
        ("expanded", "0.959 ± 0.033", ("0.926", "0.992"), 1),
    ],
)
def test_the_bounds_of_a_result_may_end_where_it_does(convention, result, bounds, credit):
    asked = items("free-fall", {"t": FALLS}, convention=convention)
    trail = Trail(asked["s"].part.solution, Settings(exercises=["free-fall"]).policy)
    answers = zip(("at-95", "lower-bound", "upper-bound"), (f"({result})", *bounds), strict=True)
    assert [judge(asked[name], f"{text} s", trail).credit for name, text in answers] == pytest.approx(
        [1, credit, credit]
    )


def test_a_forgotten_root_is_named():
    fall = Bench("free-fall", h="3.80 m", t=" ".join(map(str, FALLS)))
    assert fall.marks({"predicted": "0.7747 s"})["predicted"].mistakes == ["root-forgotten"]  # 2h/g
    ideal = items("rlc-resonance", {"L": 40.0, "C": 100.0})["ideal"]
    trail = Trail(ideal.part.solution, Settings(exercises=["rlc-resonance"]).policy)
    assert judge(ideal, "4.00e3", trail).mistakes == ["root-forgotten"]  # L/(RC)


def test_a_lost_power_of_ten_spells_out_the_prefix_of_the_data():
    feedback = " ".join(resistor(330).marks({"resistance": "0.330 Ω"})["resistance"].feedback)
    assert "1 mA = 10⁻³ A" in feedback.replace("\u00a0", " ")


def test_a_sheet_with_no_uncertainty_gives_no_rule_for_one():
    assert "uncertainty" not in how_to_write(resistor(330).sheet)
    assert "uncertainty" in how_to_write(Bench("free-fall", h="3.80 m", t=" ".join(map(str, FALLS))).sheet)


def test_a_sign_after_a_greek_letter_keeps_its_spaces():
    assert plain_text(r"$\tan\theta = L/(2D)$, $\Delta t \approx \tau - 1$", "en") == "tan θ = L/(2D), Δt ≈ τ - 1"


@pytest.mark.parametrize("name", ["free-fall", "ohms-law", "instrument-reading", "sound-velocity"])
def test_the_sums_of_a_key_add_up(name):
    sums = 0
    for seed in "abcdefgh":
        worked = WorkedSolution("en")
        for line in (line for item in items(name, seed=seed).values() for line in worked.working(item).lines):
            filled = next((member for member in line.members if len(member.numbers) == 2), None)
            terms = filled and re.fullmatch(r"(-?)§(\d)§([-+])§(\d)§", filled.latex.replace(" ", ""))
            if terms:
                result = line.members[line.members.index(filled) + 1].numbers[0].value
                a, b = (filled.numbers[int(terms[rank])].value for rank in (2, 4))
                assert ((-a if terms[1] else a) + (-b if terms[3] == "-" else b)).quantize(
                    result, "ROUND_HALF_UP"
                ) == result
                sums += 1
    assert sums >= 8


def test_an_expected_graph_shows_no_residuals_that_were_not_asked_for():
    graphs = [
        asked["graph"]
        for name, folder in catalogue_folders().items()
        if "Plot(" in (folder / "model.py").read_text(encoding="utf-8") and "graph" in (asked := items(name))
    ]
    assert len(graphs) == 5
    for item in graphs:
        drawing = picture_asked(item.question).draw(item.part.solution, "en")
        assert "residual" not in drawing
        assert all(f'class="{role}"' in drawing for role in ("points", "line", "x-axis"))


@pytest.mark.parametrize(
    "name", ["ohms-law", "refraction", "liquid-density", "laser-diffraction", "first-order-kinetics"]
)
def test_a_short_lab_holds_on_both_sides_of_one_leaf(name, tmp_path):
    worksheet = preview(name, out=tmp_path, lang="fr", own_readings=True).files[0]
    with pypdfium2.PdfDocument(worksheet.read_bytes()) as document:
        assert len(document) == 2


def test_a_wrong_answer_keeps_its_decimal_comma_and_its_diagnosis():
    times = np.array([1.28, 1.33, 1.25, 1.31, 1.29, 1.24, 1.34, 1.30, 1.27, 1.32, 1.26, 1.29, 1.31, 1.28, 1.33, 1.27])
    item = items("free-fall", {"t": times}, language="fr")["lower-bound"]
    # The variance for s, with Student's 2.131. "1,291" could also be read as 1291.
    bound = times.mean() - 2.131 * times.var(ddof=1) / 4
    judgement = judge(
        item, f"{bound:.3f} s".replace(".", ","), Trail(item.part.solution, Settings(exercises=["x"]).policy)
    )
    assert judgement.credit == 0
    assert "variance-for-deviation" in judgement.reasons

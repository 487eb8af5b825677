"""Columns of numbers. The expected values come from NumPy alone."""

from pathlib import Path

import numpy as np
import pytest

import exogen
from exogen.assignment.settings import Settings
from exogen.assignment.sheet import Sheet
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import part_from
from exogen.publishing.answers import answers
from grader.marking.follow_through import Trail
from grader.marking.judge import judge

FOLDER = Path(__file__).parent / "exercises" / "refraction"
R = np.array([6.5, 13.5, 19.5, 25.0, 31.0, 35.5])
X, Y = np.sin(np.radians(R)), np.sin(np.radians([10, 20, 30, 40, 50, 60]))
# 0.113, 0.233, 0.334, 0.423, 0.515, 0.581; times 50.0 mm: 5.7, 11.7, 16.7, 21.1, 25.8, 29.0
RESIDUALS = Y - np.polyval(np.polyfit(X, Y, 1), X)


@pytest.fixture(scope="module")
def sheet():
    settings = Settings.model_validate({"exercises": ["refraction"], "language": "en"})
    return Sheet("AAA-AAAA", [], settings, [part_from(Exercise(FOLDER, settings.rules), {"r": R})])


@pytest.fixture
def mark(sheet):
    """Answers are marked in the order of the calls."""
    (part,) = sheet.parts
    trail = Trail(part.solution, sheet.settings.policy)
    return lambda name, text: judge(sheet.items_of(part)[name], str(text), trail)


def slope(x):
    (a, _), covariance = np.polyfit(x, Y, 1, cov=True)
    u = f"{covariance[0, 0] ** 0.5:#.2g}"
    return f"{a:.{len(u.partition('.')[2])}f} ± {u}"


@pytest.mark.parametrize(
    "text",
    [
        "5,7 ; 11,7 ; 16,7 ; 21,1 ; 25,8 ; 29,0",
        "5,7;11,7;16,7;21,1;25,8;29,0 mm",
        "5,7 11,7 16,7 21,1 25,8 29,0",
        "5,7, 11,7, 16,7, 21,1, 25,8 et 29,0 mm.",
        "5,7,11,7,16,7,21,1,25,8,29,0",
        "5.7,11.7,16.7,21.1,25.8,29.0",
        "5.7, 11.7, 16.7, 21.1, 25.8, 29",
        "5,7 - 11,7 - 16,7 - 21,1 - 25,8 - 29,0 mm",
        "5,7 / 11,7 / 16,7 / 21,1 / 25,8 / 29,0",
        "5,7 | 11,7 | 16,7 | 21,1 | 25,8 | 29,0",
        "5,7\t11,7\t16,7\n21,1\t25,8\t29,0",
        "5,7 mm ; 11,7 mm ; 1,67 cm ; 2,11 cm ; 2,58 cm ; 2,90 cm",
        "h = [0.57, 1.17, 1.67, 2.11, 2.58, 2.90] cm",
        "h (cm) : 0,57 ; 1,17 ; 1,67 ; 2,11 ; 2,58 ; 2,90",
        "h en cm : 0,57 1,17 1,67 2,11 2,58 2,90",
        "h1 = 5.7, h2 = 11.7, h3 = 16.7, h4 = 21.1, h5 = 25.8, h6 = 29.0",
        "(5,7 ; 11,7 ; 16,7 ; 21,1 ; 25,8 ; 29,0)×10⁻³ m",
        "{5,7 ; 11,7 ; 16,7 ; 21,1 ; 25,8 ; 29,0} mm",
        "5,7×10^-3 1,17×10^-2 1,67 × 10^-2 2,11.10^-2 2,58e-2 2,90E-2 m",
        "0 5.66\n1 11.67\n2 16.69\n3 21.13\n4 25.75\n5 29.04\nName: h, dtype: float64",
        "h (cm)\r\n0,57\r\n1,17\r\n1,67\r\n2,11\r\n2,58\r\n2,90\r\n",
        "h_1\n5.7\n11.7\n16.7\n21.1\n25.8\n29.0",
        "[ 5.7 11.7 16.7 21.1 25.8 29. ]",
        f"{50 * X}",
        f"{50 * X!r}",
        f"{list(50 * X)}",
        f"{tuple(50 * X)}",
        f"{(50 * X)[:, None]}",
        f"{np.array2string(X / 20, formatter={'float': '{:.4e}'.format})} m",
    ],
)
def test_every_usual_spelling_earns_full_marks(mark, text):
    judgement = mark("heights", text)
    assert (judgement.credit, judgement.feedback) == (1, [])


@pytest.mark.parametrize("text", [RESIDUALS, RESIDUALS.round(4), " ; ".join(f"{e:+.1e}" for e in RESIDUALS)])
def test_residuals_of_either_sign(mark, text):
    assert mark("residuals", text).credit == 1


def test_residuals_from_rounded_parameters(mark):
    assert mark("residuals", Y - np.polyval(np.polyfit(X, Y, 1).round(3), X)).credit == 1


@pytest.mark.parametrize(
    ("text", "credit", "reasons"),
    [
        ("5.7; 11.7; 19.9; 21.1; 25.8; 29.0", 5 / 6, ["value"]),
        ("5.7; 11.7; 21.1; 25.8; 29.0", 5 / 6, ["count", "value"]),
        ("5.7; 11.7; 11.7; 16.7; 21.1; 25.8; 29.0", 6 / 7, ["count"]),
        ("29.0; 25.8; 21.1; 16.7; 11.7; 5.7", 0, ["value"]),
        ("6; 12; 17; 21; 26; 29", (5 * 0.8 + 1) / 6, ["digits"]),
        (f"{X / 20}", 0.9, ["unit"]),
        (f"{50 * X} g", 0.9, ["unit"]),
        (f"{50 * X} cm", 0, ["value", "power-of-ten"]),
    ],
)
def test_partial_credit_by_rows(mark, text, credit, reasons):
    judgement = mark("heights", text)
    assert (judgement.credit, judgement.reasons) == (pytest.approx(credit), reasons)


def test_a_wrong_count_and_the_rows_are_told(mark):
    told = " ".join(mark("heights", "5.7; 11.7; 21.1; 25.8; 29.0").feedback)
    assert "is 5, where 6 are expected" in told
    assert "Rows to check: 3." in told


@pytest.mark.parametrize("text", ["see my table", "[1. nan 3.]", "[1 2 3 ... 4 5 6]", "1 - 2 3 4 5 6", "1; " * 600])
def test_what_is_no_list_goes_to_the_teacher(mark, text):
    assert mark("heights", text).status == "unreadable"


def test_known_mistakes_are_named(mark):
    assert mark("residuals", -RESIDUALS).mistakes == ["residuals-reversed"]
    assert mark("sines", np.sin(R)).mistakes == ["conversion-forgotten"]


def test_a_wrong_row_costs_once(mark):
    own = np.array([0.113, 0.233, 0.384, 0.423, 0.515, 0.581])
    assert mark("sines", own).credit == pytest.approx(5 / 6)
    later = {
        "heights": 50 * own,
        "index": slope(own),
        "residuals": Y - np.polyval(np.polyfit(own, Y, 1), own),
        "mean": f"{50 * own.mean():.2f} mm",
    }
    for name, text in later.items():
        judgement = mark(name, text)
        assert (judgement.credit, judgement.reasons) == (1, ["follow-through"]), name


def test_a_fit_on_the_rounded_table_is_right(mark):
    judgement = mark("residuals", Y - np.polyval(np.polyfit(X.round(3), Y, 1), X.round(3)))
    assert (judgement.credit, judgement.reasons) == (1, [])


def test_a_wrong_slope_is_followed_into_the_residuals(mark):
    assert mark("index", "1.620 ± 0.016").credit < 1
    judgement = mark("residuals", Y - 1.62 * X - np.polyfit(X, Y, 1)[1])
    assert (judgement.credit, judgement.reasons) == (1, ["follow-through"])


def test_answers_json_holds_the_values(sheet):
    heights = answers(sheet)["questions"][1]
    assert heights["answer"] == "[5.7; 11.7; 16.7; 21.1; 25.8; 29.0] mm"
    assert heights["values"] == pytest.approx(50 * X)


def test_check_finds_it_sound():
    assert exogen.check([FOLDER], draws=1)[0].faults == []

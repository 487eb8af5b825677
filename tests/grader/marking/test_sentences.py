"""What is marked is the student's conclusion, never the number that would score best."""

import pytest

RIGHT = "V_th*sqrt((u(V_1)/V_1)^2 + (u(c_1)/c_1)^2 + (u(c_2)/c_2)^2"


@pytest.mark.parametrize(
    ("question", "text", "credit"),
    [
        ("s", "s = 0.22 mL so u = 0.069 mL", 1),
        ("s", "s = 0.069 mL, and u = 0.22 mL", 0),
        ("s", "0.35 mL (my neighbour has 0.22 mL)", 0),
        ("mean", "u = 0.217/√10 = 0.069 mL so V = (9.940 ± 0.069) mL", 1),
        ("z", "1.6 σ", 1),
        ("formula", RIGHT, 1),
    ],
)
def test_the_conclusion_is_marked(mark, question, text, credit):
    earned, reasons = mark(f"titration.{question}", text)
    assert earned == credit
    assert reasons != "unreadable"


@pytest.mark.parametrize(
    ("question", "text"),
    [
        ("z", "1.4 or 1.6"),
        ("z", "1.2 ; 1.4 ; 1.6 ; 1.8"),
        ("z", "not 1.6"),
        ("agrees", "yes or no"),
        # The bracket that it lacks belongs in the middle.
        ("formula", RIGHT.replace("/V_1)", "/V_1") + ")"),
    ],
)
def test_what_concludes_nothing_goes_to_the_teacher(mark, question, text):
    assert mark(f"titration.{question}", text) == (0, "unreadable")

"""What holds of any number: it reads back, its notation changes no mark, and it stops nothing."""

from decimal import Decimal
from random import Random

import pytest

from exogen import format_result
from grader import read_quantity
from tests.simulation.pen import at_place, figures, place, write


@pytest.mark.parametrize(("convention", "digits", "up"), [("standard", 2, 0), ("one-digit", 1, 1), ("expanded", 2, 1)])
@pytest.mark.parametrize("lang", ["fr", "en"])
def test_what_is_formatted_reads_back(convention, digits, up, lang):
    rng = Random(convention + lang)
    for _ in range(150):
        u = 10 ** rng.uniform(-20, 20)
        value, unit = rng.choice((-1, 1, 1, 0)) * u * 10 ** rng.uniform(-1, 6), rng.choice(("", "mL", "m/s", "°C"))
        text = format_result(value, u, unit, convention=convention, lang=lang)
        spread, read = figures(u, digits, up), read_quantity(text, expect=unit)
        assert (read.value, read.uncertainty) == (at_place(value, place(spread)), spread), text
        assert place(spread) in read.places, text


@pytest.mark.parametrize("convention", ["standard", "one-digit", "expanded"])
@pytest.mark.parametrize(
    "numbers",
    ["9.940 0.069", "9.94 0.07", "9.94 0.16", "9.94 0.22", "9.941 0.069", "9.512 0.069", "9.94 0.43", "3.21 0.45"],
)
def test_unit_and_notation_change_no_mark(mark, convention, numbers):
    value, spread = map(Decimal, numbers.split())
    plain, rng = mark("titration.mean", f"({value} ± {spread}) mL", convention=convention), Random(numbers)
    for _ in range(25):
        text = write(rng, value, spread, "mL")
        # In µL the numbers end in zeros, which get the benefit of the doubt.
        if "µL" not in text:
            assert mark("titration.mean", text, convention=convention)[0] == plain[0], text


HOSTILE = ["0", "-0.0", "-5", "1e100", "1e-100", "1e308", "1e-320", "1e999", "9" * 150, "0." + "0" * 150 + "1", "9.94"]


@pytest.mark.parametrize("number", HOSTILE, ids=lambda number: number[:8])
@pytest.mark.parametrize("convention", ["standard", "expanded"])
def test_hostile_numbers_spoil_no_later_answer(marks, number, convention):
    texts = [f"{number} mL", f"({number} ± {number}) mL", f"(9.94 ± {number}) mL", f"{number} mL ± {number} %"]
    for text in [*texts, f"[{number} ; {number}] mL", f"({number} ± 0) °C"]:
        answers = {
            "formula": f"{number}*u(V_1)",
            "expected": text,
            "s": text,
            "mean": text,
            "z": "1.6",
            "agrees": "yes",
        }
        found = marks("titration", answers, convention=convention)
        assert [found[name].credit for name in ("formula", "expected", "s", "z", "agrees")] == [0, 0, 0, 1, 1], text
        assert found["mean"].credit < 1, text

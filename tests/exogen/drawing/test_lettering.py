import re

import pytest

from exogen.drawing.axes import Axis
from exogen.drawing.lettering import decimals_of, number, symbolic


def sketch(svg):
    svg = re.sub(r'<tspan font-style="italic">(.*?)</tspan>', r"*\1*", svg)
    return re.sub(r"<tspan baseline-shift[^>]*>(.*?)</tspan>", r"[\1]", svg)


@pytest.mark.parametrize(
    ("label", "expected"),
    [
        ("V_pH", "*V*[pH]"),
        ("λ", "*λ*"),
        ("T_ext − T", "*T*[ext] − *T*"),
        ("u(V_eq)", "*u*(*V*[eq])"),
        ("dT/dt", "d*T*/d*t*"),
        ("Δt", "Δ*t*"),
        ("d", "*d*"),
        ("RC", "*RC*"),
        ("ln x", "ln *x*"),
        ("lecture de V_1", "lecture de *V*[1]"),
        ("pied à coulisse", "pied à coulisse"),
        ("l'objet", "l'objet"),
        ("a < b & c", "*a* &lt; *b* &amp; *c*"),
    ],
)
def test_symbols_are_italic_and_words_upright(label, expected):
    assert sketch(symbolic(label)) == expected


def test_numbers_follow_the_language():
    assert number(-1.5, 2, "fr") == "−1,50"
    assert number(-1.5, 1, "en") == "−1.5"
    assert number(-1e-17, 1, "en") == "0.0"


@pytest.mark.parametrize(("step", "decimals"), [(100, 0), (5, 0), (2.5, 1), (0.1 * 3, 1), (0.05, 2)])
def test_decimals_of_a_step(step, decimals):
    assert decimals_of(step) == decimals


def test_the_power_of_ten_joins_the_unit():
    assert sketch(Axis("c", "mol·L⁻¹").title(-5)) == "*c* (10⁻⁵ mol·L⁻¹)"
    assert sketch(Axis("A").title(6)) == "*A* (10⁶)"
    assert sketch(Axis("A").title()) == "*A*"

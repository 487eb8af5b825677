"""What latex2mathml alone would get wrong."""

import re

import pytest

from exogen.publishing.html_markup import Html
from exogen.publishing.html_math import convert


@pytest.mark.parametrize(
    ("latex", "upright"),
    [
        (r"m = 2\,\mathrm{m}", "m"),
        (r"V_\mathrm{e}", "e"),
        (r"\frac{\mathrm{d}T}{\mathrm dt}", "dd"),
        (r"\Delta t", "Δ"),
    ],
)
def test_units_and_labels_are_upright(latex, upright):
    assert "".join(re.findall('<mi mathvariant="normal">(.)</mi>', convert(latex, "en"))) == upright


@pytest.mark.parametrize(("lang", "shown"), [("fr", "3,43"), ("en", "3.43")])
def test_a_decimal_number_stays_whole(lang, shown):
    assert f">{shown}<" in convert("x = 3.43", lang)


def test_a_function_stands_apart_from_its_neighbours():
    assert re.sub("<[^>]+>", "", re.sub("<mspace", " <", convert(r"A\sin x + \exp(y)", "en"))) == "A sin x+exp(y)"


def test_an_author_s_text_makes_no_tag():
    assert "<script" not in convert(r"\text{<script>alert(1)</script>}", "en")


def test_a_full_stop_stays_on_the_line_of_its_formula():
    assert re.search(r'<span class="unbroken"><math>.*</math>\.</span>', Html("en").markdown("So $x = 1$. Then"))

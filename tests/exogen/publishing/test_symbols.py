"""How an author's symbols come out on plots and in a key."""

import numpy as np
import pytest

from exogen.authoring.catalogue import find_exercise
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import part_from
from exogen.graph.symbols import Symbol
from exogen.publishing.typst_math import convert


@pytest.mark.parametrize(
    ("latex", "label"),
    [
        (r"\sin i_1", "sin i_1"),
        (r"\ln(N)", "ln(N)"),
        (r"f'_{\mathrm{B}}", "f′_B"),
        (r"\Delta_D", "Δ_D"),
        (r"u(\nu)", "u(ν)"),
        (r"\varphi_{0}", "φ_0"),
        ("T^2", "T²"),
        (r"\frac{1}{T}", "y"),
        (None, "y"),
    ],
)
def test_a_plot_writes_the_authors_symbol_where_it_can(latex, label):
    assert Symbol.from_name("y", latex).label == label


@pytest.mark.parametrize(
    ("latex", "pairs"),
    [
        (r"z = |a - b_\mathrm{ref}|/u(a)", 1),
        (r"\frac{|f(x) - 1|}{|y|}", 2),
        (r"\lvert a \rvert + \left\lvert b \right\rvert", 2),
        (r"\left|a\right|+\left|b\right|", 2),
        (r"P(A|B)P(B|A)", 0),
        (r"\frac{a|b}{c|d}", 0),
        (r"\text{a|b|c}", 0),
        (r"\|v\|", 0),
    ],
)
def test_the_bars_of_an_absolute_value_are_a_pair(latex, pairs):
    assert convert(latex, "en").count("lr(|") == pairs


def test_delta_is_a_change_of_a_quantity_and_takes_a_number_as_a_subscript():
    assert [Symbol.from_name(name).latex for name in ("Delta_T", "Delta_0")] == [r"\Delta T", r"\Delta_{0}"]


def test_a_count_of_indices_is_not_called_n():
    part = part_from(Exercise(find_exercise("refraction")), {"i_2": np.linspace(13, 39, 8)})
    mean, s, u = (part.node(name).step.working(part.solution)[0].latex for name in ("mean(n)", "s(n)", "u(mean(n))"))
    assert (r"\frac{1}{N}" in mean, "{N - 1}" in s, r"\sqrt{N}" in u) == (True, True, True)

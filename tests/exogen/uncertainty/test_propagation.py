"""The graph's uncertainties against GTC, uncertainties and hand calculations."""

import operator

import GTC
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from uncertainties import ufloat, umath

from exogen import Lab, sin, sqrt
from exogen.authoring.fair_draws import simulate_once
from exogen.graph import roundings
from exogen.graph.errors import ModelError
from exogen.metrology.conventions import PRESETS

BINARY = [operator.add, operator.mul, operator.truediv, operator.sub]
UNARY = {
    "square": lambda x, _: x**2,
    "cube-under": lambda x, _: 3 / x**3,
    "root": lambda x, library: library.sqrt(1 + x * x),
    "sine": lambda x, library: 2 + library.sin(x),
    "decay": lambda x, library: library.exp(-1 / (1 + x * x)),
    "log": lambda x, library: library.log(2 + x * x),
}
INPUTS = st.lists(st.tuples(st.integers(50, 400), st.integers(1, 30)), min_size=2, max_size=4)
# Each step combines any two earlier quantities, so inputs are often used twice.
STEPS = st.lists(
    st.tuples(st.sampled_from(BINARY), st.integers(0, 9), st.integers(0, 9), st.sampled_from([None, None, *UNARY])),
    min_size=1,
    max_size=4,
)


def new_lab():
    return Lab(PRESETS["standard"], {})


def value(lab, quantity):
    return simulate_once(lab._model).value(quantity.node)


def through(quantities, steps, library, name=lambda _, x: x):
    for rank, (combine, i, j, function) in enumerate(steps):
        a, b = quantities[i % len(quantities)], quantities[j % len(quantities)]
        quantities.append(name(f"y_{rank}", combine(a, UNARY[function](b, library) if function else b)))
    return quantities[-1]


@settings(derandomize=True, deadline=None, max_examples=60, database=None)
@given(INPUTS, STEPS)
def test_random_models_agree_with_gtc_and_uncertainties(inputs, steps):
    pairs = [(x / 97, u / 1000) for x, u in inputs]
    try:
        expected = through([GTC.ureal(x, u) for x, u in pairs], steps, GTC)
    except ZeroDivisionError:
        assume(False)
    assume(GTC.uncertainty(expected) > 1e-6 and 1e-6 < abs(GTC.value(expected)) < 1e6)
    other = through([ufloat(x, u) for x, u in pairs], steps, umath)
    lab = new_lab()
    y = through([lab.given(f"x_{i}", x, u=u) for i, (x, u) in enumerate(pairs)], steps, sympy, lab.derive)
    assert (value(lab, y), value(lab, y.u)) == pytest.approx((expected.x, expected.u), rel=1e-8)
    assert value(lab, y.u) == pytest.approx(other.std_dev, rel=1e-8)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (lambda x, y: x * y**2 / 2, "f*sqrt((u(x)/x)^2 + (2*u(y)/y)^2)"),
        (lambda x, y: sqrt(x) / y, "f*sqrt((u(x)/(2*x))^2 + (u(y)/y)^2)"),
        (lambda x, y: 2 * x - y + 1, "sqrt((2*u(x))^2 + u(y)^2)"),
        (lambda x, y: x / 10, "u(x)/10"),
        (lambda x, y: x * sin(y), "sqrt((x*u(y)*cos(y))^2 + (u(x)*sin(y))^2)"),
    ],
)
def test_the_formula_takes_the_form_that_a_teacher_would_write(formula, expected):
    lab = new_lab()
    f = lab.derive("f", formula(lab.given("x", 2, u=0.1), lab.given("y", 3, u=0.2)))
    assert sorted(f.u.node.step.typed) == sorted(expected)


def test_an_input_used_twice_counts_once():
    lab = new_lab()
    x, y = lab.given("x", 2, "m", u=0.1), lab.given("y", 3, "m", u=0.2)
    difference = lab.derive("d", lab.derive("total", x + y) - x)
    assert value(lab, difference.u) == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("sources", "expected"),
    [
        ({"half_width": 0.3}, 0.173205),
        ({"half_width": 0.3, "law": "triangular"}, 0.122474),
        ({"graduation": 0.1}, 0.0288675),
        ({"graduation": 0.1, "double_reading": True}, 0.0408248),
        ({"relative_u": 0.01}, 0.125),
        ({"relative_half_width": 0.01}, 0.0721688),
        ({"expanded_u": 0.3}, 0.15),
        ({"digital": (1, 5), "step": 0.01}, 0.101036),
        ({"analogue": (1.5, 30)}, 0.259808),
        ({"last_digit": True}, 0.00288675),
        ({"u": 0.3, "half_width": {"a": 0.6, "b": 0.6}}, 0.574456),
    ],
)
def test_type_b(sources, expected):
    lab = new_lab()
    assert value(lab, lab.given("U", "12.50", "V", **sources).u) == pytest.approx(expected, rel=1e-5)


def test_a_mean_with_another_source_takes_k_and_a_lone_mean_takes_t():
    lab = new_lab()
    mean = lab.given("x", [1.0, 3.0], "m").mean
    mixed = lab.derive("y", mean, half_width=3)
    assert value(lab, mean.expanded(95)) == pytest.approx(12.706, abs=1e-3)
    assert (value(lab, mixed.u), value(lab, mixed.expanded(95))) == pytest.approx((2, 4))


def test_celsius_counts_from_absolute_zero_in_a_product_and_not_in_a_difference():
    lab = new_lab()
    cold, hot = lab.given("T_1", 26.85, "°C", u=0.3), lab.given("T_2", 36.85, "°C", u=0.4)
    energy = lab.derive("E", lab.given("k", 2, "J/K") * cold, "J")
    rise, middle = lab.derive("rise", hot - cold, "°C"), lab.derive("middle", (hot + cold) / 2, "°C")
    found = [value(lab, node) for node in (energy, energy.u, rise, rise.u, middle)]
    assert found == pytest.approx([600, 0.6, 10, 0.5, 31.85])


def test_angles_in_degrees():
    lab = new_lab()
    y = lab.derive("y", sin(lab.given("i", 30, "°", u=1)))
    assert (value(lab, y), value(lab, y.u)) == pytest.approx((0.5, 0.0151150), rel=1e-5)


def test_monte_carlo_sees_what_first_order_misses():
    lab = new_lab()
    # The square of a uniform variable on ±1 has the variance 1/5 − 1/9.
    square = lab.derive("y", lab.given("x", 0, half_width=1) ** 2, draws=1000)
    assert value(lab, square.u) == pytest.approx((4 / 45) ** 0.5, rel=0.02)


def test_two_inputs_that_share_one_stated_uncertainty_are_drawn_apart():
    lab = new_lab()
    u = lab.given("e", 0.3, "m")
    gap = lab.derive("d", lab.given("x", 5, "m", u=u) - lab.given("y", 2, "m", u=u), draws=1000)
    assert value(lab, gap.u) == pytest.approx(0.3 * 2**0.5, rel=0.02)


def test_the_budget_shares_the_variance():
    lab = new_lab()
    total = lab.derive("t", lab.given("x", 1, u=0.3) + lab.given("y", 1, u=0.4))
    assert {name: value(lab, share) for name, share in total.budget.items()} == pytest.approx({"x": 36, "y": 64})


@pytest.mark.parametrize(("offset", "span"), [(0, (31.3 / 3, 10.4453)), (10_000, (10_010.4453, 10_010.4453))])
def test_computed_values_may_be_rounded_before_their_mean_unless_that_blurs_them(offset, span):
    lab = new_lab()
    mean = lab.derive("y", lab.given("x", [10.012, 10.412, 10.912]) + offset).mean
    roundings.close(lab._graph)
    assert tuple(simulate_once(lab._model).span(mean.node)) == pytest.approx(span, abs=1e-4)


def test_degrees_converted_by_hand_are_refused():
    lab = new_lab()
    i, n = lab.given("i", 30, "°"), lab.given("n", 1.5)
    with pytest.raises(ModelError, match="done twice"):
        lab.derive("x", sin(i * sympy.pi / 180))
    with pytest.raises(ModelError, match="done twice"):
        lab.derive("limit", sympy.asin(1 / n) * 180 / sympy.pi, "°")


def test_the_working_with_celsius_temperatures_is_true_as_printed():
    lab = new_lab()
    theta, cold = lab.given("theta", 21, "°C", step=0.1, digital=(0.5, 2)), lab.given("cold", 5, "°C")
    energy, rise = lab.derive("E", lab.given("k", 2, "J/K") * theta), lab.derive("rise", theta - cold)
    solution = simulate_once(lab._model)

    def numbers(quantity):
        filled = quantity.node.step.working(solution)[1]
        assert "273" not in filled.latex
        return [number.text("en") for number in filled.numbers]

    assert solution.value(theta.half_width.node) == pytest.approx(0.305)
    assert "21.0 °C" in numbers(theta.half_width)
    assert (numbers(energy), numbers(rise)) == (["294.15 K", "2 J·K⁻¹"], ["21.0 °C", "5 °C"])

"""Each way to state an uncertainty, on a whole series. The expected figures are the formulas of the manual."""

import numpy as np
import pytest
from pytest import approx

import exogen
from exogen import Column, Result
from exogen.authoring.fair_draws import simulate_once
from exogen.graph import roundings

X, Y = np.array([1.0, 2, 3, 4, 5]), np.array([2.13, 3.92, 6.27, 7.85, 10.14])
ROOT_3 = np.sqrt(3)
STATED = [
    ({"u": 0.1}, 0.1),
    ({"relative_u": 0.02}, 0.02 * Y),
    ({"expanded_u": 0.2}, 0.1),
    ({"half_width": {"a": 0.3, "b": 0.4}}, 0.5 / ROOT_3),
    ({"relative_half_width": 0.05}, 0.05 * Y / ROOT_3),
    ({"graduation": 0.1, "double_reading": True}, 0.1 / np.sqrt(6)),
    ({"digital": (0.8, 2), "step": 0.01}, (0.008 * Y + 0.02) / ROOT_3),
    ({"analogue": (1.5, 10)}, 0.15 / ROOT_3),
    ({"last_digit": True}, 0.005 / ROOT_3),
    ({"last_digit": True, "step": 0.01}, 0.005 / ROOT_3),
]


@pytest.mark.parametrize(("stated", "u"), STATED, ids=["+".join(stated) for stated, _ in STATED])
def test_it_weights_a_fit_and_a_mean_and_has_an_accepted_range(lab, stated, u):
    u = np.broadcast_to(u, Y.shape)
    y = lab.given("y", Y, "V", **stated)
    a, _ = lab.fit(lab.given("x", X, "A"), y, weighted=True)
    (slope, _), covariance = np.polyfit(X, Y, 1, w=1 / u, cov="unscaled")
    expected = {
        a: (slope, np.sqrt(covariance[0, 0])),
        y.weighted_mean: (np.average(Y, weights=u**-2), np.sum(u**-2) ** -0.5),
        y.propagated_mean: (Y.mean(), np.linalg.norm(u) / 5),
        y[1]: (Y[1], u[1]),
    }
    for rank, quantity in enumerate(expected):
        lab.ask(f"q{rank}", Result(quantity))
    roundings.close(lab._graph)
    solution = simulate_once(lab._model)
    for quantity, figures in expected.items():
        for node, figure in zip((quantity.node, quantity.u.node), figures, strict=True):
            assert solution.number(node) == approx(figure)
            assert solution.span(node).ends == approx((figure, figure), 0.1)


def test_a_meters_half_widths_may_each_be_kept_to_two_figures(lab):
    y = lab.given("y", [15.56, 2.13], "V", digital=(0.8, 2), step=0.01)
    lab.ask("u", Column(y.u))
    low, high = simulate_once(lab._model).span(y.u.node)
    # Δ is 0.14448 and 0.03704.
    assert low == approx(np.array([0.14, 0.037]) / ROOT_3)
    assert high == approx(np.array([0.1445, 0.03704]) / ROOT_3)


def test_readings_drawn_around_others_may_be_said_to_be_repeated(lab, figures):
    drift = lab.between(0.9, 1.1, count=6)
    swept, said = (lab.series(f"x_{said}", around=drift, u=0.01, repeated=said) for said in (None, True))
    values, *found = figures(said, swept.mean.u, said.mean.u)
    assert found == approx([0.01 / np.sqrt(6), values.std(ddof=1) / np.sqrt(6)])


def test_a_budget_with_a_mean_has_options_that_a_text_can_list(exercise):
    body = """
        t, h = lab.given("t", [1.0, 1.3, 0.8], "s"), lab.given("h", 2, "m", u=0.01)
        lab.ask("q", Largest(lab.derive("v", h / t.mean).budget))
    """
    folder = exercise(body)
    text = "# Title\n\n{{ table(t) }} {{ h }}\n\n::: question q\nWhich?\n- [h] height\n- [mean_t] time\n:::\n"
    (folder / "en.md").write_text(text, encoding="utf-8")
    assert exogen.check([folder], draws=1)[0].questions[0].spread == "mean_t 100%"

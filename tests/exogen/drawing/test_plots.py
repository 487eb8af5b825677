import numpy as np
import pytest
from pytest import approx

from exogen.drawing.plots import Axis, budget, comparison, fit_plot, histogram, scatter

VOLUME = Axis("V_pH", "mL")
AXES = {"x_axis": Axis("x", "m"), "y_axis": Axis("y", "s"), "lang": "en"}
READINGS = [10.1, 10.0, 9.7, 9.7, 9.7, 10.0, 10.2, 9.9, 9.8, 10.3]


def bins(drawing):
    """Each bar's two edges and its count."""
    bars = drawing.coordinates("bars").reshape(-1, 8)
    edges = drawing.read("x-number", "x", bars[:, [0, 2]])
    return edges, drawing.read("y-number", "y", bars[:, 1]).round().tolist()


def test_histogram_bins_are_centred_on_the_readings(parse):
    edges, counts = bins(parse(histogram(READINGS, axis=VOLUME, lang="fr", step=0.1)))
    assert counts == [3, 1, 1, 2, 1, 1, 1]
    assert edges[:, 0] == approx([9.65, 9.75, 9.85, 9.95, 10.05, 10.15, 10.25], abs=1e-3)


def test_wide_bins_each_hold_as_many_possible_readings(parse):
    _, counts = bins(parse(histogram(np.arange(60) / 10, axis=VOLUME, lang="fr", step=0.1)))
    assert counts == [6] * 10


def test_histogram_marks_the_mean_and_s(parse):
    drawing = parse(histogram(READINGS, axis=VOLUME, lang="fr", step=0.1))
    assert drawing.read("x-number", "x", drawing.segments("mean")[0, 0]) == approx(9.94, abs=1e-3)
    spread = drawing.read("x-number", "x", drawing.segments("spread")[:, 0])
    assert spread == approx([9.94 - 0.21705, 9.94 + 0.21705], abs=1e-3)
    assert "9,8" in drawing.texts("x-number")
    assert drawing.texts("x-title") == ["VpH (mL)"]


def test_one_wild_draw_does_not_squeeze_a_monte_carlo_histogram(parse):
    draws = np.append(np.random.default_rng(0).normal(50, 2, 20_000), [400, np.inf])
    edges, counts = bins(parse(histogram(draws, axis=VOLUME, lang="en")))
    assert 15 <= len(counts) <= 60
    assert edges.max() < 65


def test_scatter_puts_each_point_at_its_coordinates_and_skips_undefined_ones(parse):
    drawing = parse(scatter([-2, 5, 7, 10], [0.2, 0.44, np.nan, 0.77], **AXES))
    x, y = drawing.points("points").T
    assert drawing.read("x-number", "x", x) == approx([-2, 5, 10], abs=0.01)
    assert drawing.read("y-number", "y", y) == approx([0.2, 0.44, 0.77], abs=1e-3)


def test_limits_are_drawn_though_every_point_lies_within_them(parse):
    drawing = parse(scatter([1, 2, 3], [0.2, -0.4, 0.3], limits=[-2, 2], **AXES))
    heights = drawing.segments("limits")[:, 1]
    assert drawing.read("y-number", "y", heights) == approx([-2, 2], abs=0.01)
    assert ((heights > 0) & (heights < drawing.height)).all()


def test_a_line_through_the_origin_shows_it(parse):
    drawing = parse(fit_plot([7, 8, 9], [14.1, 15.8, 18.1], law=lambda x: 2 * x, residual_label="e", **AXES))
    assert min(drawing.numbers("x-number")) == 0


def test_extreme_numbers_get_a_power_of_ten(parse):
    drawing = parse(scatter([6.9e14, 11.8e14], [1.5e-19, 3.8e-19], **AXES))
    assert drawing.texts("x-title") + drawing.texts("y-title") == ["x (10¹⁴ m)", "y (10⁻¹⁹ s)"]
    assert drawing.read("x-number", "x", drawing.points("points")[:, 0]) == approx([6.9, 11.8], abs=0.01)


def test_fit_plot_shows_the_line_the_bars_and_the_residuals(parse):
    errors = {"x_errors": [0.2] * 3, "y_errors": np.full(3, 0.3)}
    drawing = parse(fit_plot([1, 2, 3], [3.5, 4.6, 7.1], law=lambda x: 2 * x + 1, residual_label="e", **errors, **AXES))
    x, y = drawing.points("line").T
    assert drawing.read("y-number", "y", y) == approx(2 * drawing.read("x-number", "x", x) + 1, abs=0.01)
    assert drawing.read("x-number", "x", drawing.segments("x-errors")[0, ::2]) == approx([0.8, 1.2], abs=0.01)
    assert drawing.read("y-number", "y", drawing.segments("y-errors")[0, 1::2]) == approx([3.2, 3.8], abs=0.01)
    residuals = drawing.read("residual-number", "y", drawing.points("residuals")[:, 1])
    assert residuals == approx([0.5, -0.4, 0.1], abs=0.01)
    # √(0.3² + (2 × 0.2)²) = 0.5
    bar = drawing.read("residual-number", "y", drawing.segments("residual-errors")[0, 1::2])
    assert bar == approx([0, 1], abs=0.01)


def test_a_perfect_fit_has_flat_residuals(parse):
    x = np.linspace(0, 1, 500)
    drawing = parse(fit_plot(x, (x + 3) / 10, law=lambda x: 0.1 * x + 0.3, residual_label="e", **AXES))
    assert np.ptp(drawing.points("residuals")[:, 1]) == 0
    assert len(list(drawing.root)) < 60


@pytest.mark.parametrize(
    "values", [[0], [0, 0], [0.1] * 3, [-3e-19], [299792458, 299792459], [0.3, 0.1 * 3], [-1e30, 1e30]]
)
def test_degenerate_data_stays_inside_the_figure(parse, values):
    figures = [
        ("bars", histogram(values, axis=VOLUME, lang="fr")),
        ("bars", histogram(values, axis=VOLUME, lang="fr", step=0.1)),
        ("points", scatter(values, values, **AXES)),
        ("residuals", fit_plot(values, values, law=lambda x: x, residual_label="e", **AXES)),
        ("exact", comparison(["a"] * len(values), values, [0] * len(values), axis=VOLUME, lang="fr")),
    ]
    for role, svg in figures:
        drawing = parse(svg)
        points = drawing.points(role)
        assert ((points > 0) & (points < [drawing.width, drawing.height])).all()
        numbers = drawing.texts("x-number")
        assert len(set(numbers)) == len(numbers) > 0


def test_unusable_data_is_refused():
    with pytest.raises(ValueError, match="no finite value"):
        histogram([], axis=VOLUME, lang="fr")
    with pytest.raises(ValueError, match="differ in length"):
        scatter([1, 2], [1], **AXES)


def test_budget_bars_are_proportional_to_the_shares(parse):
    drawing = parse(budget(["c", "V_0", "m"], np.array([0.249, 0.747, 0.004]), lang="fr"))
    lengths = [np.ptp(drawing.points("bar", index)[:, 0]) for index in range(2)]
    assert lengths[1] == approx(3 * lengths[0], rel=1e-3)
    assert drawing.texts("share") == ["25\u00a0%", "75\u00a0%", "< 1\u00a0%"]
    assert parse(budget(["c"], [1], lang="en")).texts("share") == ["100%"]


def test_comparison_draws_bars_and_a_reference_line(parse):
    drawing = parse(comparison(["pH", "label"], [9.94, 10], [0.07, 0], axis=VOLUME, lang="en"))
    assert drawing.read("x-number", "x", drawing.segments("errors")[0, ::2]) == approx([9.87, 10.01], abs=1e-3)
    assert drawing.read("x-number", "x", drawing.segments("references")[:, 0]) == approx([10], abs=1e-3)


def test_labels_stay_text(parse):
    drawing = parse(histogram(READINGS, axis=Axis('</text>&"', "<b>\x00"), lang="en"))
    assert drawing.texts("x-title") == ['</text>&" (<b> )']

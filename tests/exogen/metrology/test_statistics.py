import numpy as np
import pytest
from scipy.special import stdtrit

from exogen.metrology import least_squares, statistics


@pytest.mark.parametrize(("n", "t95", "t99"), [(2, 12.706, 63.657), (10, 2.262, 3.250), (16, 2.131, 2.947)])
def test_students_t(n, t95, t99):
    assert [statistics.student_t(n, level) for level in (95, 99)] == pytest.approx([t95, t99], abs=5e-4)


@pytest.mark.parametrize("level", [68, 95, 99])
def test_students_t_agrees_with_scipy(level):
    counts = [1, *range(2, 40), 101, 1000, 15_000]
    expected = stdtrit(np.array(counts) - 1, 0.5 + level / 200)
    assert [statistics.student_t(n, level) for n in counts] == pytest.approx(expected, rel=1e-8, nan_ok=True)


def test_many_lines_at_once_agree_with_polyfit():
    x, y = np.random.default_rng(1).normal(size=(2, 4, 9))
    expected = np.array([np.polyfit(xs, ys, 1) for xs, ys in zip(x, y, strict=True)])
    assert least_squares.line(x, y) == pytest.approx(expected)
    assert least_squares.line_through_origin(x[0], y[0])[0] == pytest.approx(np.linalg.lstsq(x[0][:, None], y[0])[0][0])


@pytest.mark.parametrize(("law", "kurtosis"), [("normal", 3), ("uniform", 1.8), ("triangular", 2.4), ("arcsine", 1.5)])
def test_each_law_has_unit_variance_and_its_own_shape(law, kurtosis):
    draws = statistics.draw(law, np.random.default_rng(0), (200_000,))
    assert (draws.var(), np.mean(draws**4)) == pytest.approx((1, kurtosis), rel=0.03)

import numpy as np
import pytest

from exogen.authoring.catalogue import find_exercise
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part


@pytest.fixture(scope="module")
def titration():
    return Exercise(find_exercise("acid-base-titration"))


@pytest.fixture(scope="module")
def parts(titration):
    return [draw_part(titration, f"student {i}") for i in range(60)]


def test_the_seed_alone_sets_the_readings(titration, parts):
    assert draw_part(titration, "student 7").signature == parts[7].signature
    assert len({part.signature for part in parts}) == len(parts)


def test_a_classmates_readings_are_not_drawn_again(titration, parts):
    assert draw_part(titration, "student 7", {parts[7].signature}).signature != parts[7].signature


def test_readings_lie_on_the_instruments_scale(parts):
    for part in parts:
        assert all(float(f"{x:.1f}") == x for x in part["V_pH"])


def test_n_for_n_minus_one_shows_on_nearly_every_sheet(parts):
    # Left to chance, it hides on about one series of ten in eight.
    series = [part[name] for part in parts for name in ("V_col", "V_pH")]
    assert sum(f"{x.std():.2g}" == f"{x.std(ddof=1):.2g}" for x in series) <= 2


def test_both_verdicts_come_up_and_none_is_close(parts):
    z = np.array([[part["z_col"], part["z_pH"]] for part in parts])
    assert np.all(abs(z - 2) > 0.05)
    assert np.all(((z > 2).mean(axis=0) > 0.15) & ((z > 2).mean(axis=0) < 0.85))

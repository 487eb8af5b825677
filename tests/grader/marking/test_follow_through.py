"""A wrong answer costs once. The figures are worked out beside the models, in conftest.py."""

import pytest

FOLLOWS, FULL = (1, "follow-through"), (1, "")
LINEAR = "V_th*(u(V_1)/V_1 + u(c_1)/c_1 + u(c_2)/c_2)"
TWICE = "2*V_th*sqrt((u(V_1)/V_1)^2 + (u(c_1)/c_1)^2 + (u(c_2)/c_2)^2)"
# z = 0.60/0.1627 = 3.7
FAR = {"mean": "(9.600 ± 0.069) mL"}


@pytest.mark.parametrize(
    ("earlier", "question", "text", "expected"),
    [
        ({"s": "0.35 mL"}, "titration.mean", "(9.94 ± 0.11) mL", FOLLOWS),
        ({"s": "0.35 mL"}, "titration.mean", "(9.940 ± 0.069) mL", FULL),
        ({"s": "0.35"}, "titration.mean", "(9.94 ± 0.11) mL", FOLLOWS),
        ({}, "titration.mean", "(9.94 ± 0.11) mL", (0.7, "uncertainty")),
        # Beyond a factor of three it takes a known mistake, or an answer that follows too exactly for chance.
        ({"s": "0.95 mL"}, "titration.mean", "(9.94 ± 0.30) mL", FOLLOWS),
        ({"s": "0.95 mL"}, "titration.mean", "(9.94 ± 0.3) mL", (0.5, "digits uncertainty")),
        ({"s": "0.069 mL"}, "titration.mean", "(9.940 ± 0.022) mL", FOLLOWS),
        ({"mean": "(1 ± 1) mL"}, "titration.z", "9.1", (0, "value")),
        ({"mean": "(5 ± 5) mL"}, "titration.z", "32", (0, "value")),
        # Through a formula.
        ({"formula": LINEAR}, "titration.expected", "(10.20 ± 0.23) mL", FOLLOWS),
        ({"formula": TWICE}, "titration.expected", "(10.20 ± 0.29) mL", FOLLOWS),
        ({"formula": LINEAR, "expected": "(10.20 ± 0.23) mL"}, "titration.z", "1.1", FOLLOWS),
        ({"model": "2m/a^3"}, "bench.density", "(5.400 ± 0.024) g/cm3", FOLLOWS),
        ({"model": "2m/a^3", "density": "(5.400 ± 0.024) g/cm3"}, "bench.gap", "80 %", FOLLOWS),
        # A mistyped value beside a right uncertainty: 4.94/0.1627.
        ({"expected": "(5.00 ± 0.15) mL"}, "titration.z", "30", FOLLOWS),
        # Both positions are read on one ruler: 0.40 √2.
        ({"u-x": "0.40 mm"}, "bench.distance", "(86.00 ± 0.57) mm", FOLLOWS),
        ({"u-x": "0.50 mm"}, "bench.distance", "(86.00 ± 0.71) mm", FOLLOWS),
        # One run gives slope and intercept: 1.049/√3.
        ({"slope": "(2.00 ± 0.18) m/s"}, "computed.intercept", "(10.00 ± 0.61) m", FOLLOWS),
        # A new mistake on top of an old one costs again: 0.35 not divided by √n.
        ({"s": "0.35 mL"}, "titration.mean", "(9.94 ± 0.35) mL", (0.7, "follow-through forgot-sqrt-n uncertainty")),
        # Verdicts.
        ({}, "titration.agrees", "yes", FULL),
        ({}, "titration.agrees", "pas compatibles", (0, "choice")),
        (FAR, "titration.z", "3.7", FOLLOWS),
        ({**FAR, "z": "3.7"}, "titration.agrees", "no", FOLLOWS),
        ({**FAR, "z": "3.7"}, "titration.agrees", "yes", (0, "choice")),
        ({**FAR, "z": "1.6"}, "titration.agrees", "yes", FULL),
        ({**FAR, "z": "1.6"}, "titration.agrees", "no", (0, "choice")),
        ({"z": "3.8"}, "titration.agrees", "no", FOLLOWS),
        ({"z": "3.8"}, "titration.agrees", "yes", (0, "choice")),
        ({"z": "2.7"}, "titration.agrees", "no", FOLLOWS),
        ({"z": "2.7"}, "titration.agrees", "yes", (0, "choice")),
    ],
)
def test_chains(mark, earlier, question, text, expected):
    assert mark(question, text, earlier) == expected


@pytest.mark.parametrize(
    ("marking", "s", "mean", "credit"),
    [
        ({"follow_through": 0.5}, "0.35 mL", "(9.940 ± 0.069) mL", 1),
        # The value, the unit and the digits owe nothing to the earlier error: half of the uncertainty's 30 %.
        ({"follow_through": 0.5}, "0.35 mL", "(9.94 ± 0.11) mL", 0.85),
        ({"follow_through": 0}, "0.35 mL", "(9.94 ± 0.11) mL", 0.7),
        # One figure is no evidence, so these rest on the factor alone.
        ({"plausible_factor": 5}, "0.95 mL", "(9.94 ± 0.3) mL", 0.8),
        ({"plausible_factor": 3}, "0.35 mL", "(9.94 ± 0.1) mL", 0.8),
        ({"plausible_factor": 1.2}, "0.35 mL", "(9.94 ± 0.1) mL", 0.5),
    ],
)
def test_settings(mark, marking, s, mean, credit):
    assert mark("titration.mean", mean, {"s": s}, marking=marking)[0] == credit


@pytest.mark.parametrize(("share", "credit"), [(0.5, 0.5), (0, 0)])
def test_the_setting_scales_a_whole_answer(mark, share, credit):
    assert mark("titration.z", "3.7", FAR, marking={"follow_through": share})[0] == credit


def test_the_threshold_is_a_setting(mark):
    assert mark("titration.agrees", "no", writing={"threshold": 1})[0] == 1
    assert mark("titration.agrees", "yes", writing={"threshold": 1})[0] == 0


def test_an_expanded_uncertainty_tells_the_standard_one(mark):
    # u = 0.45/2.262 = 0.199, so z = 0.26/√(0.199² + 0.147²) = 1.05
    assert mark("titration.z", "1.0", {"mean": "(9.94 ± 0.45) mL"}, convention="expanded") == FOLLOWS


@pytest.mark.parametrize(
    ("earlier", "question", "text", "expected"),
    [
        ({"mean": "4.75 m"}, "result", "(4.750 ± 0.023) m", (1, "")),
        ({"mean": "4.75 m"}, "result", "(4.746 ± 0.023) m", (1, "")),
        ({}, "result", "(4.750 ± 0.023) m", (0.6, "value")),
        ({"width": "2.01 V"}, "voltage", "(9.6 ± 1.2) V", (1, "follow-through")),
        ({}, "voltage", "(9.5660 ± 0.0069) V", (1, "")),  # from Δ = 0.012 V
    ],
)
def test_an_answer_is_used_again_as_it_was_written(mark, earlier, question, text, expected):
    assert mark(f"meter.{question}", text, earlier) == expected


def test_a_slip_is_not_read_as_a_mistake_in_another_unit(mark):
    # 0.047 is the variance in mL², and 0.47 mL/√10 is 0.15 mL.
    assert mark("titration.s", "0.047 cL") == (0, "value")
    assert mark("titration.mean", "(9.94 ± 0.15) mL", {"s": "0.047 cL"}) == (1, "follow-through")


def test_an_expanded_uncertainty_given_by_mistake_may_be_halved_again(mark):
    # With 9.90 and u = 0.14/2, z = 0.30/√(0.07² + 0.1475²) = 1.84.
    assert mark("titration.z", "1.8", {"mean": "(9.90 ± 0.14) mL"}) == (1, "follow-through")


@pytest.mark.parametrize("z", ["0.74", "1.5"])
def test_two_expanded_uncertainties_are_followed_whole_or_halved_among_other_errors(mark, z):
    # 0.26/√(0.29² + 0.20²) = 0.738, or twice that with both halved.
    earlier = {"formula": LINEAR, "expected": "(10.20 ± 0.29) mL", "s": "0.32 mL", "mean": "(9.94 ± 0.20) mL"}
    assert mark("titration.z", z, earlier) == (1, "follow-through")

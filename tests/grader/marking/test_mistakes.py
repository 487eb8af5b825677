"""Each known mistake is named, and formulas are right however they are written."""

import pytest


@pytest.mark.parametrize(
    ("question", "text", "credit", "code"),
    [
        ("titration.s", "0.21 mL", 0, "n-for-n-1"),
        ("titration.s", "0.069 mL", 0, "sqrt-n-on-single"),
        ("titration.s", "0.047 mL", 0, "variance-for-deviation"),
        ("meter.voltage", "(9.6 ± 1.2) V", 0.7, "meter-digits-as-units"),
        ("meter.voltage", "(9.57 ± 0.55) V", 0.7, "percent-not-divided"),
        ("meter.without", "(3.32 ± 0.33) m", 0.6, "outlier-kept"),
        ("meter.with", "(3.32 ± 0.33) m", 0.6, "value-left-out"),
        ("titration.mean", "(9.940 ± 0.065) mL", 0.7, "n-for-n-1"),
        ("titration.mean", "(9.94 ± 0.22) mL", 0.7, "forgot-sqrt-n"),
        ("titration.mean", "(9.940 ± 0.022) mL", 0.7, "divided-by-n"),
        ("titration.mean", "(9.94 ± 0.14) mL", 0.7, "expanded-for-standard"),
        ("titration.mean", "(9.94 ± 0.16) mL", 0.7, "expanded-for-standard"),
        ("titration.expected", "(10.20 ± 0.23) mL", 0.7, "linear-sum"),
        ("titration.expected", "(10.20 ± 0.11) mL", 0.7, "source-left-out"),
        ("titration.expected", "(10.200 ± 0.014) mL", 0.7, "relative-for-absolute"),
        ("titration.z", "3.8", 0, "z-one-uncertainty"),
        ("titration.z", "1.2", 0, "linear-sum"),
        ("titration.z", "0.80", 0, "expanded-for-standard"),
        ("bench.u-m", "0.020 g", 0, "forgot-sqrt-3"),
        ("bench.u-m", "0.0058 g", 0, "halved-width"),
        ("bench.u-x", "0.58 mm", 0, "full-width"),
        ("bench.distance", "(86.00 ± 0.29) mm", 0.7, "forgot-sqrt-2"),
        ("bench.density", "(2.7000 ± 0.0043) g/cm3", 0.7, "forgot-exponent"),
        ("bench.density", "(2.700 ± 0.032) g/cm3", 0.7, "absolute-for-relative"),
        ("bench.density", "(0.002700 ± 0.000012) g/cm3", 0.6, "power-of-ten"),
        ("bench.gap", "11 %", 0, "wrong-reference"),
        ("computed.slope", "(2.00 ± 0.18) m/s", 0.7, "u-as-half-width"),
        ("computed.slope", "(2.000 ± 0.010) m/s", 0.7, "divided-by-sqrt-draws"),
        ("computed.ratio", "(5.0 ± 1.0) s", 0.7, "independent-fit"),
        ("bench.formula", "rho*(u(m)/m + 3*u(a)/a)", 0, "linear-sum"),
        ("bench.formula", "rho*sqrt((u(m)/m)^2 + (u(a)/a)^2)", 0, "forgot-exponent"),
        ("bench.formula", "3*rho*u(a)/a", 0, "source-left-out"),
        ("bench.formula", "sqrt(u(m)^2 + u(a)^2)", 0, "absolute-for-relative"),
        ("bench.formula", "sqrt((u(m)/m)^2 + (3u(a)/a)^2)", 0, "relative-for-absolute"),
        ("bench.formula", "u(m) + u(a)", 0, "inhomogeneous"),
        ("bench.model", "m/a^2", 0, "inhomogeneous"),
        ("bench.model", "2m/a^3", 0, "formula"),
        ("bench.model", "rho = rho", 0, "repeats-question"),
        ("bench.formula", "u(rho)", 0, "repeats-question"),
        ("bench.formula", "0*u(rho) = 0", 0, "formula"),
    ],
)
def test_named(mark, question, text, credit, code):
    earned, reasons = mark(question, text)
    assert earned == credit
    assert code in reasons.split()


@pytest.mark.parametrize(
    "text",
    [
        "rho*sqrt((u(m)/m)^2 + (3*u(a)/a)^2)",
        "u(ρ) = ρ √((u(m)/m)² + 9 (u(a)/a)²)",
        "u_rho = m/a**3 * (u_m**2/m**2 + 9*u_a**2/a**2)**0.5",
        "sqrt((u(m)/a^3)^2 + (3 m u(a)/a^4)^2)",
        "u(rho)/rho = sqrt((u(m)/m)^2 + (3u(a)/a)^2)",
        "u(rho)^2 = (u(m)/a^3)^2 + (3 m u(a)/a^4)^2",
        r"$\rho\sqrt{\left(\frac{u(m)}{m}\right)^2 + \left(3\frac{u(a)}{a}\right)^2}$",
    ],
)
def test_equivalent_formulas(mark, text):
    assert mark("bench.formula", text) == (1, "")


def test_a_formula_with_the_sheets_figures_goes_to_the_teacher(mark):
    assert mark("titration.formula", "V_th*sqrt(0.003^2 + 0.01^2 + 0.01^2)") == (0, "review")
    assert mark("titration.formula", "V_th*sqrt(0.003^2 + 0.01^2)") == (0, "formula")


@pytest.mark.parametrize(("language", "words"), [("en", "√n forgotten"), ("fr", "√n")])
def test_feedback_gives_the_mistake_and_the_remedy(marks, language, words):
    feedback = " ".join(marks("titration", {"mean": "(9.94 ± 0.22) mL"}, language=language)["mean"].feedback)
    assert words in feedback
    assert "s/√n" in feedback


@pytest.mark.parametrize(
    ("question", "text", "convention", "credit", "words"),
    [
        ("meter.u-volume", "0.04 mL", "one-digit", 0.8, "to nearest, where the sheet asks for 1 significant figure"),
        ("meter.u-volume", "0.04 mL", "one-digit", 0.8, "Another possible mistake: half-width halved again"),
        ("meter.voltage", "(9.57 ± 0.02) V", "one-digit", 0.7, "√3 forgotten"),
        ("titration.mean", "(10 ± 0.069) mL", "standard", 0.8, "rounded too far"),
        ("meter.voltage", "(9.6 ± 1.2) V", "standard", 0.7, "The value is right."),
        ("bench.distance", "8.600 ± 0.041", "standard", 0.9, "(cm) is missing"),
        ("edges.newton", "M.L.T^-2", "standard", 0, "symbols of dimensions"),
    ],
)
def test_feedback_gives_the_likeliest_cause(marks, question, text, convention, credit, words):
    model, name = question.split(".")
    judgement = marks(model, {name: text}, convention=convention)[name]
    assert judgement.credit == pytest.approx(credit)
    assert words in " ".join(judgement.feedback)


def test_an_uncertainty_doubled_with_its_value_is_not_taken_for_an_expanded_one(mark):
    assert mark("titration.mean", "(19.88 ± 0.14) mL") == (0.6, "value")


def test_a_right_value_rules_out_a_mistake_that_would_have_moved_it(mark):
    # Without the outlier the mean is 3.65; with it, the uncertainty would be 0.33.
    assert mark("meter.without", "(3.65 ± 0.33) m") == (0.7, "uncertainty")

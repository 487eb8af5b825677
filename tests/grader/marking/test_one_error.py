"""An error costs once, wherever it is made. The figures are worked out beside the models, in conftest.py."""

import pytest

FOLLOWS, FULL = (1, "follow-through"), (1, "")
EV = {"h": "(4.000 ± 0.095)e-15 J.s"}


@pytest.mark.parametrize(
    "texts",
    [
        ("8.20 mmol/L", "0.141 mmol/L", "0.158 mmol/L", "(8.200 ± 0.071) mmol/L", "(8.300 ± 0.050) mmol/L"),
        # A factor 3.6, which is no known mistake and is past the plausible one.
        ("14.8 mmol/L", "0.255 mmol/L", "0.285 mmol/L", "(14.76 ± 0.13) mmol/L", "(14.940 ± 0.090) mmol/L"),
        ("4.10 mol/L", "0.0707 mol/L", "0.0791 mol/L", "(4.100 ± 0.035) mol/L", "(4.150 ± 0.025) mol/L"),
    ],
)
def test_an_error_in_a_column_costs_only_where_it_first_shows(marks, texts):
    found = marks("hardness", dict(zip(("mean", "sigma", "s", "class", "single"), texts, strict=True)))
    # The right figures beside another prefix lose the value's share alone.
    first = 0.3 if texts[0] == "4.10 mol/L" else 0
    assert [judgement.credit for judgement in found.values()] == [first, 1, 1, 1, 1]


@pytest.mark.parametrize(
    ("earlier", "question", "text", "expected"),
    [
        # A doubled mean does not excuse any s, nor a doubled s that comes alone.
        ({"mean": "8.20 mmol/L"}, "hardness.s", "0.190 mmol/L", (0, "value")),
        ({"mean": "4.10 mmol/L"}, "hardness.s", "0.158 mmol/L", (0, "value")),
        # A second error in the chain costs for itself: σ of the doubled column, given for s.
        ({"mean": "8.20 mmol/L", "sigma": "0.141 mmol/L"}, "hardness.s", "0.141 mmol/L", (0, "n-for-n-1 value")),
        # Volumes for concentrations.
        ({}, "hardness.mean", "8.20 mL", (0, "step-skipped unit value")),
        ({"mean": "8.20 mL"}, "hardness.s", "0.158 mL", (0.5, "follow-through unit")),
        ({"mean": "8.20 mL", "s": "0.158 mL"}, "hardness.class", "(8.200 ± 0.071) mL", (0.5, "follow-through unit")),
        # A ratio inverted, in its own unit.
        ({}, "lab.ratio", "12.5 µmol/L", (0, "ratio-inverted unit value")),
        ({"ratio": "12.5 µmol/L"}, "lab.u-ratio", "0.31 µmol/L", FOLLOWS),
        # Nine intervals for ten.
        ({}, "lab.wavelength", "(9.222 ± 0.046) mm", (0.6, "count-off-by-one value")),
        # Electronvolts left as they are.
        ({}, "planck.h", EV["h"], (0.6, "conversion-forgotten value")),
        (EV, "planck.z", "42", FOLLOWS),
        ({**EV, "z": "42"}, "planck.agrees", "no", FOLLOWS),
        ({}, "planck.b", "(2.000 ± 0.077) eV", (0.6, "sign-lost value")),
        ({}, "planck.formula", "b/h", (0, "formula sign-lost")),
        ({}, "planck.formula", "-h/b", (0, "formula inhomogeneous ratio-inverted")),
        # A formula that is not homogeneous, in the student's own units: √(0.010² + 0.0021²).
        (
            {"ratio": "0.0800 L/µmol", "u-ratio": "0.0021 L/µmol", "formula": "sqrt(u(A_S)^2 + u(k_1)^2)"},
            "lab.concentration",
            "(6.250 ± 0.010) µmol/L",
            FOLLOWS,
        ),
        # A choice of method: 2.1 s is more than twice the uncertainty of the mean.
        ({"time": "(23.50 ± 0.87) s", "method": "a"}, "lab.verdict", "a", FOLLOWS),
        ({"method": "b"}, "lab.verdict", "a", (0, "choice")),
        ({"method": "c"}, "lab.verdict", "a", (0, "review")),
        # A verdict follows a z-score that is a real attempt, and no other.
        ({"z": "16"}, "titration.agrees", "no", FOLLOWS),
        ({"z": "16"}, "titration.agrees", "yes", (0, "choice")),
        ({"z": "260 %"}, "titration.agrees", "no", (0, "choice")),
        ({"z": "2.0"}, "titration.agrees", "yes", FULL),
        ({"mean": "(731 ± 55) mL", "z": "47"}, "titration.agrees", "no", (0, "choice")),
    ],
)
def test_chains(mark, earlier, question, text, expected):
    assert mark(question, text, earlier) == expected


@pytest.mark.parametrize("h", ["6.63e-34 J.s", "6.62607e-34 J.s", "(6.63 ± 0.01)e-34 J.s"])
def test_a_number_copied_from_the_statement_is_never_carried(marks, h):
    found = marks("planck", {"h": h, "z": "0", "agrees": "yes"})
    assert [judgement.credit for judgement in found.values()] == [0, 0, 0]


def test_a_wild_uncertainty_does_not_make_any_value_right(mark):
    # With u = 1500 mL the value would be written 0, and anything up to 10.2 would lie in between.
    assert mark("titration.expected", "(3.17 ± 0.51) mL", {"formula": "10000*u(V_1)"})[0] == 0


def test_a_value_and_its_tolerance_copied_back_earn_nothing(mark):
    assert mark("bench.mass", "21.60 ± 0.02 g")[0] == 0


@pytest.mark.parametrize(
    ("earlier", "question", "text", "expected"),
    [
        ({"s": "0.35 or 0.22 mL"}, "mean", "(9.94 ± 0.11) mL", (0, "review")),
        ({"s": "0.35 or 0.22 mL"}, "mean", "(9.940 ± 0.069) mL", FULL),
        ({"s": "0.35 or 0.22 mL"}, "mean", "9.940 ± 0.069", (0.9, "unit")),
        ({"s": "0.35 or 0.22 mL"}, "mean", "(9.500 ± 0.069) mL", (0.6, "value")),
        ({"s": "0.35 or 0.22 mL"}, "expected", "(10.20 ± 0.40) mL", (0.7, "uncertainty")),
        ({"z": "1.6 or 3"}, "agrees", "no", (0, "review")),
        ({"z": "1.6 or 3"}, "agrees", "yes", FULL),
        ({"s": ""}, "mean", "(9.94 ± 0.11) mL", (0.7, "uncertainty")),
    ],
)
def test_a_wrong_answer_waits_for_one_in_review_that_it_depends_on(mark, earlier, question, text, expected):
    assert mark(f"titration.{question}", text, earlier) == expected


def test_an_answer_that_waits_says_for_which(marks):
    found = marks("titration", {"s": "0.35 or 0.22 mL", "mean": "(9.94 ± 0.11) mL"})["mean"]
    assert found.reasons == ["waits"]
    assert "1.3" in found.feedback[0]


@pytest.mark.parametrize(("part", "credits"), [(0, [0, 0.7]), (0.5, [0, 0.85]), (1, [0, 1])])
def test_a_repeated_mistake_earns_back_what_the_teacher_sets(marks, part, credits):
    answers = {"u-x": "0.50 mm", "mass": "(21.600 ± 0.020) g"}  # neither is divided by √3
    found = marks("bench", answers, marking={"repeated_mistake": part})
    assert [judgement.credit for judgement in found.values()] == pytest.approx(credits)


@pytest.mark.parametrize("text", ["(8.300 ± 0.041) cm", "(83.00 ± 0.41) mm", "(0.08300 ± 0.00041) m"])
def test_a_unit_of_the_right_dimension_makes_a_claim(mark, text):
    assert mark("lab.wavelength", text) == (0.6, "power-of-ten value")


def test_a_slip_of_unit_is_carried_as_written(mark):
    # (99.40 − 10.20)/√(0.69² + 0.147²) = 126
    assert mark("titration.z", "130", {"mean": "(9.940 ± 0.069) cL"}) == FOLLOWS


@pytest.mark.parametrize(("text", "credit"), [("(3.142 ± 0.027) kg", 0.9), ("(3.142 ± 0.027) mm", 0.6)])
def test_a_slip_of_unit_costs_the_same_on_a_question_of_form(mark, text, credit):
    assert mark("edges.rewrite", text)[0] == credit


def test_rounding_up_does_not_compound(mark):
    assert mark("lab.time", "(23.5 ± 0.9) s", convention="one-digit") == FULL
    credit, reasons = mark("lab.time", "24 ± 2 s", convention="one-digit")
    assert credit == 0.7
    assert {"forgot-sqrt-n", "unsure"} <= set(reasons.split())


def test_an_earlier_answer_is_still_used_as_it_was_rounded_up(mark):
    # 0.29 mm is written 0.3 mm, and √2 × 0.3 = 0.42.
    assert mark("bench.distance", "(86.0 ± 0.5) mm", {"u-x": "0.3 mm"}, convention="one-digit") == FULL


def test_an_interval_given_for_one_bound_is_that_bound(mark):
    assert mark("lab.lower", "[21.45 ; 25.55] s") == FULL
    assert mark("lab.lower", "[19.45 ; 23.45] s")[0] == 0


def test_the_value_that_stands_out_may_be_named_by_itself(mark):
    assert [mark("lab.odd", text)[0] for text in ("8", "27 s", "26 s")] == [1, 1, 0]


def test_a_percentage_is_carried_onto_the_students_own_value(mark):
    # The ratio is doubled, and c_S halved with it. 4.5 % of 3.125 is 0.14, where 4.5 % of the key's would be 0.28.
    earlier = {"ratio": "0.160 L/µmol", "relative": "4.5 %"}
    assert mark("lab.concentration", "(3.13 ± 0.14) µmol/L", earlier) == FOLLOWS


def test_a_formula_waits_for_a_formula_and_for_no_number(mark):
    wrong = "rho*u(m)/m"
    assert mark("bench.formula", wrong, {"u-m": "0.012 or 0.02 g"})[1] != "review"
    assert mark("bench.formula", wrong, {"model": "m/a^3 or m/a"}) == (0, "review")


def test_a_round_guess_does_not_wait(mark):
    assert mark("titration.expected", "20 mL", {"formula": "a or b"}) == (0, "uncertainty value")


@pytest.mark.parametrize("u", ["Δ{}", "δ{}", "σ_{}", "U({})", "Delta {}", "Δ({})"])
def test_another_symbol_for_u_earns_in_a_right_formula(mark, u):
    m, a = u.format("m"), u.format("a")
    assert mark("bench.formula", f"{u.format('rho')} = rho*sqrt(({m}/m)^2 + (3*{a}/a)^2)") == FULL
    assert mark("bench.formula", f"rho*({m}/m + 3*{a}/a)")[0] == 0


def test_a_wrong_formula_in_other_symbols_goes_to_the_teacher(mark):
    # Δ may as well be a half-width here.
    assert mark("titration.formula", "V_th*sqrt((ΔV_1/V_1)^2 + (Δc_1/c_1)^2 + (Δc_2/c_2)^2)/√3") == (0, "unreadable")


@pytest.mark.parametrize(
    ("earlier", "question", "text", "expected"),
    [
        # 13.0 typed for 10.3: mean 10.21, s 0.9960, u 0.3150.
        ({"s": "1.0 mL"}, "titration.mean", "(10.21 ± 0.31) mL", FOLLOWS),
        # 9.6 left out: mean 9.9778, s 0.19221, u 0.06407.
        ({"s": "0.19 mL"}, "titration.mean", "(9.978 ± 0.064) mL", FOLLOWS),
        ({"s": "0.19 mL"}, "titration.mean", "(9.700 ± 0.060) mL", (0.6, "follow-through value")),
        # A deviation that is written after ± is carried as any other.
        ({"s": "± 0.35 mL"}, "titration.mean", "(9.94 ± 0.11) mL", FOLLOWS),
        # The unit of A/c, turned over beside the right number.
        ({}, "lab.ratio", "0.0800 µmol/L", (0.9, "unit")),
        # The 99 % interval, 23.5 ∓ 3.031, for the 95 % one.
        ({"lower": "20.47 s"}, "lab.upper", "26.53 s", FOLLOWS),
        ({"lower": "20.47 s"}, "lab.upper", "27.10 s", (0, "value")),
        # A bare number is in the unit that the student has used so far.
        ({"s": "0.022 cL"}, "titration.mean", "0.9940 ± 0.0069", (0.9, "unit")),
        # A tolerance for lines drawn by hand is spent once the value is written, and a half-width is no part of it.
        ({"volume": "15.2 mL"}, "by-hand.result", "(15.20 ± 0.17) mmol/L", FULL),
        ({"volume": "15.2 mL"}, "by-hand.result", "(14.75 ± 0.17) mmol/L", (0.6, "value")),
        ({}, "by-hand.result", "(14.75 ± 0.17) mmol/L", FULL),
        ({"volume": "30.0 mL"}, "by-hand.u", "0.17 mL", FULL),
        # The same wrong formula, on a whole series.
        ({"formula": "1/p_B + 1/q_B"}, "lens.s", "0.0013 cm", FOLLOWS),
    ],
)
def test_other_readings_than_the_sheets_are_followed(mark, earlier, question, text, expected):
    assert mark(question, text, earlier) == expected


@pytest.mark.parametrize("text", ["pas eu le temps", "dont know", "Je n’ai pas compris, désolé", "no idea...", "/"])
def test_giving_up_is_no_answer_to_wait_for(marks, text):
    found = marks("titration", {"s": text, "mean": "(9.94 ± 0.11) mL"})
    assert [judgement.status for judgement in found.values()] == ["blank", None]


def test_a_stated_half_width_does_not_follow_a_wrong_value(mark):
    assert mark("by-hand.u", "0.35 mL", {"volume": "30.0 mL"})[0] == 0

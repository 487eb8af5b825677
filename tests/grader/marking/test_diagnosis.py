"""A diagnosis is true, worded as unsure, or absent. The figures are worked out beside the models, in conftest.py."""

import pytest

from exogen.assignment.results import Mark, MistakeInfo, QuestionInfo, Results, StudentResult
from grader.reporting.report import report_html


def test_a_close_match_is_a_fact_and_one_figure_is_only_a_suggestion(marks):
    fact = marks("titration", {"mean": "(9.94 ± 0.22) mL"})["mean"]
    assert fact.reasons == ["uncertainty", "forgot-sqrt-n"]
    guess = marks("titration", {"mean": "(9.9 ± 0.3) mL"}, convention="one-digit")["mean"]
    assert {"forgot-sqrt-n", "unsure"} <= set(guess.reasons)
    assert "Check whether" in " ".join(guess.feedback)
    assert "Your answer is what one gets" not in " ".join(guess.feedback)


def test_an_earlier_answer_that_shows_the_step_contradicts_a_mistake(marks):
    alone = marks("titration", {"mean": "(9.940 ± 0.065) mL"})["mean"]
    after = marks("titration", {"s": "0.22 mL", "mean": "(9.940 ± 0.065) mL"})["mean"]
    assert alone.mistakes == ["n-for-n-1"]
    assert not after.mistakes or "unsure" in after.reasons


def test_a_mistake_that_explains_two_answers_becomes_a_fact_in_both(marks):
    first, second = {"u-x": "0.5 mm"}, {"mass": "(21.600 ± 0.020) g"}
    assert "unsure" in marks("bench", first)["u-x"].reasons
    found = marks("bench", first | second)
    assert [judgement.mistakes for judgement in found.values()] == [["forgot-sqrt-3"]] * 2
    assert not any("unsure" in judgement.reasons for judgement in found.values())
    assert sum("√3 forgotten" in sentence for sentence in found["u-x"].feedback) == 1


def test_two_mistakes_that_give_one_number_are_both_only_suggested(mark):
    # Twice the concentrations are also the volumes in mL.
    assert mark("hardness.mean", "8.20 mmol/L") == (0, "factor-of-two step-skipped unsure value")


def test_an_exercise_with_no_expanded_uncertainty_is_not_told_of_one(mark):
    assert mark("bench.u-x", "0.58 mm") == (0, "full-width value")
    assert "unsure" in mark("bench.density", "(2.700 ± 0.024) g/cm3")[1]


def test_the_relative_uncertainty_is_no_mistake_where_it_is_asked(mark):
    # u/c_S is 0.0328, which taken for u in µmol/L would be 0.52 % of 6.25.
    assert "relative-for-absolute" not in mark("lab.relative", "0.52 %")[1]


def test_a_decimal_comma_is_not_taken_for_a_lost_power_of_ten(mark):
    assert "power-of-ten" not in mark("edges.tie", "(1,400 ± 0,012) m", language="fr")[1]
    assert "power-of-ten" not in mark("hardness.mean", "4,099 mol/m^3", language="fr")[1]


def test_a_unit_of_the_wrong_dimension_is_pointed_out_even_where_nothing_earns(marks):
    found = marks("bench", {"density": "(2700 ± 12) kg"})["density"]
    assert found.credit < 1
    assert "unit" in found.reasons
    assert "right dimension" in " ".join(marks("bench", {"density": "(51 ± 4) kg"})["density"].feedback)


def test_a_choice_with_no_data_does_not_speak_of_data(marks):
    assert marks("lab", {"method": "c"})["method"].feedback == ["This is not the right option."]


def test_a_formula_with_figures_is_not_called_inhomogeneous(mark):
    assert mark("bench.formula", "2.7*sqrt((0.0115/21.6)^2 + (3*0.03/20)^2)") == (0, "review")
    assert mark("bench.formula", "2.7*(0.0115/21.6 + 0.03/20)") == (0, "formula")


@pytest.mark.parametrize(("reasons", "is_counted"), [(["linear-sum"], True), (["linear-sum", "unsure"], False)])
def test_the_class_report_counts_only_facts(reasons, is_counted):
    marks = {"e.q": Mark(given="1", points=0, max_points=1, status="wrong", reasons=reasons)}
    results = Results(
        title="Test",
        language="en",
        out_of=20,
        questions=[QuestionInfo(id="e.q", number="1.1", exercise="E", prompt="Well?", points=1)],
        mistakes={"linear-sum": MistakeInfo(title="Simply added", advice="Use quadrature.")},
        students={"a": StudentResult(status="graded", name="A", points=0, max_points=1, mark=0, questions=marks)},
    )
    assert ("Simply added" in report_html(results)) == is_counted


def test_the_mean_given_for_a_bound_is_no_mistake_on_its_width(mark):
    credit, reasons = mark("lab.lower", "23.50 s")
    assert credit == 0
    assert reasons == "value" or "unsure" in reasons


def test_a_mistake_that_fits_only_without_the_students_own_numbers_is_no_fact(mark):
    assert "unsure" not in mark("titration.mean", "(9.94 ± 0.22) mL")[1]
    assert "unsure" in mark("titration.mean", "(9.94 ± 0.22) mL", {"s": "0.45 mL"})[1]


@pytest.mark.parametrize(("question", "text"), [("gap", "0.317"), ("slope", "(0.9100 ± 0.0030) 1/s")])
def test_a_wrong_answer_is_marked_whatever_the_shape_of_the_model(mark, question, text):
    credit, reasons = mark(f"shapes.{question}", text)
    assert credit < 1
    assert "value" in reasons.split()

"""`exogen check` simulates the whole experiment, and says where the key's uncertainty is another."""

import gc
import weakref

import pytest

import exogen
from exogen.authoring.cross_check import cross_check
from exogen.authoring.exercise import Exercise
from exogen.authoring.fair_draws import draw_part
from exogen.uncertainty import correlation, rows

DENSITY = """
    m, V = lab.given("m", [10.01, 10.02, 10.00, 10.01], "g"), lab.given("V", 10.0, "mL", u=0.5)
    lab.ask("q", Result(lab.derive("rho", m / V, "g/mL").mean))
"""
GAP = """
    V = lab.given("V", 10, "mL", u=0.5)
    a, b = (lab.derive(f"rho_{m}", lab.given(f"m_{m}", m, "g", u=0.1) / V) for m in (10, 11))
    lab.ask("q", Quantity(lab.z_score("z", a, b)))
"""
LINE = """
    a, b = lab.fit(lab.given("x", [11, 12, 13, 14, 15]), lab.given("y", [2.1, 3.9, 6.2, 7.9, 10.2]))
    lab.ask("q", Result(lab.derive("root", -b / a)))
"""


def found(folder):
    return [(one.is_fault, str(one.notice)) for one in cross_check(draw_part(Exercise(folder), "seed"))]


@pytest.mark.parametrize(
    ("body", "module", "name", "broken"),
    [
        (DENSITY, rows, "shared_inputs", lambda *_: ()),
        (GAP, correlation, "are_linked", lambda *_: False),
        (LINE, correlation, "are_linked", lambda *_: False),
    ],
)
def test_it_would_catch_an_engine_that_forgot_a_shared_error(exercise, monkeypatch, body, module, name, broken):
    assert found(exercise(body)) == []
    monkeypatch.setattr(module, name, broken)
    assert [is_fault for is_fault, _ in found(exercise(body))] == [True]


def test_a_scatter_that_the_key_leaves_out_makes_the_exercise_unsound(exercise):
    body = """
        x, k = lab.series("x", around=10, scatter=1, count=9, step=0.01), lab.given("k", 2, u=0.002)
        lab.ask("q", Result(lab.compute("y", lambda x, k: k * np.median(x), x, k)))
    """
    (report,) = exogen.check([exercise(body)], draws=1)
    assert not report.sound
    assert "line 5: the key gives y the uncertainty 0.0" in report.faults[0]


def test_what_linearising_explains_is_a_warning(exercise):
    ((is_fault, text),) = found(exercise('lab.ask("q", Result(lab.derive("y", cos(lab.given("x", 0.02, u=0.2)))))'))
    assert not is_fault
    assert "0.0040, to first order" in text


def test_doubtful_models_get_a_warning(exercise):
    body = """
        x, y = lab.given("x", [1, 2, 3, 4]), lab.given("y", [2.1, 3.9, 6.2, 7.9])
        a, b = lab.fit(x, y)
        lab.ask("read", Result(lab.derive("x_0", (lab.given("y_0", 5.0) - b) / a)))
        lab.ask("mean", Result(y.mean))
    """
    (report,) = exogen.check([exercise(body, "{{ table(x, y) }} {{ y_0 }}")], draws=1)
    assert report.sound
    assert [warning.key for warning in report.warnings] == ["check.read-back-exact", "check.mean-of-a-sweep"]


def test_drawing_a_model_does_not_keep_it_in_memory(exercise):
    model = weakref.ref(draw_part(Exercise(exercise(DENSITY)), "seed").model)
    gc.collect()
    gc.collect()  # the first runs the finalisers
    assert model() is None


def test_a_stated_uncertainty_that_the_scatter_does_not_hold_gets_a_warning(exercise):
    body = 'm = lab.given("m", [10.0, 10.0, 10.1, 10.0, 10.0], "g", half_width={})\nlab.ask("q", Result(m.mean))'
    assert found(exercise(body.format(0.02))) == []
    ((is_fault, text),) = found(exercise(body.format(0.2)))
    assert (is_fault, "m.propagated_mean" in text) == (False, True)


def test_a_row_of_a_power_and_a_long_formula_have_a_key(exercise):
    body = """
        d = lab.given("d", [1.0, 2.0, 3.0], "mm", u=0.01)
        A, D = lab.given("A", 60, "°", u=0.1), lab.given("D", 40, "°", u=0.1)
        n = lab.derive("n", sin((A + D) / 2) / sin(A / 2) * ln(2 + D * A))
        lab.ask("row", Result(lab.derive("S", d**2, "mm^2")[0]))
        lab.ask("formula", Formula(n.u))
        lab.ask("index", Result(n))
    """
    (report,) = exogen.check([exercise(body)], draws=1)
    assert report.faults == []


def test_a_series_in_a_formula_is_refused_at_its_text(exercise, tmp_path):
    folder = exercise('d = lab.given("d", [1, 3], u=[0.1, 0.2])\nlab.ask("q", Result(d[0]))', "With $u = {{ d.u }}$.")
    with pytest.raises(exogen.ExogenError, match="cannot stand between") as raised:
        exogen.preview(folder, out=tmp_path / "out")
    assert (raised.value.file.name, raised.value.line) == ("en.md", 3)

"""Series that go row by row, fits, ranks and files."""

import tracemalloc

import numpy as np
import pytest
from scipy.optimize import curve_fit

import exogen
from tests.bench.room import Room, pdf_text, ran, statuses, warnings
from tests.bench.test_authoring import exercise

# I = 10 mA/V × U, but for ±0.1 mA. With Δ = 0.2 mA, u(a) = 0.2/√3/√30 = 0.021 mA/V, and a = 299.8/30 = 9.993 mA/V.
READINGS = {
    "U": "[1.00, 2.00, 3.00, 4.00]",
    "I": "[10.1, 19.9, 30.1, 39.9]",
    "d": "0.2",
    "R": "[99.9, 100.1, 151.0, 100.0]",
    "E": "4.52",
    "t": "[0, 1, 2, 3]",
    "u_C": "[4.01, 1.99, 1.01, 0.49]",
}
# u(R) = 0.1/√3; u(E) = (0.5 % × 4.52 + 2 × 0.01)/√3 = 0.0246 V.
ANSWERS = {
    "slope": "(9.993 ± 0.021) mA/V",
    "linear": "yes",
    "odd": "3",
    "resistance": "(100.000 ± 0.058) Ω",
    "battery": "0.025 V",
}
UNANSWERED = {"function": "blank", "tau": "blank"}


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    return Room(tmp_path_factory.mktemp("resistor"), "resistor", count=1)


@pytest.mark.parametrize("changes", [{}, {"d": "[0.2, 0.2, 0.2, 0.2]"}, {"d": ("[200]", "µA")}])
def test_an_estimate_is_one_figure_or_one_for_each_row(room, changes):
    assert statuses(room.marked(READINGS | changes, ANSWERS)) == UNANSWERED


@pytest.mark.parametrize(
    ("changes", "held", "cause"),
    [
        ({"I": "[10.1, 19.9, 30.1]"}, {"slope", "linear"}, "row by row"),
        ({"d": "[0.2, 0.3]"}, {"slope", "linear"}, "d has 2 values"),
        ({"I": "[]"}, {"slope", "linear"}, "I is missing"),
        ({"d": "[0.2, 0, 0.2, 0.2]"}, {"slope", "linear"}, ""),
        ({"R": "[99.9, 100.1, 100.0]"}, {"odd", "resistance"}, "No value of R"),
        ({"R": "[99.9, 150.1, 151.0, 100.0]"}, {"odd", "resistance"}, "2 values of R"),
        ({"R": "[99.9, 151.0]"}, {"resistance"}, ""),
        ({"E": "0.9"}, {"battery"}, "outside the conditions"),
        ({"t": "[0, 1]", "u_C": "[4, 2]"}, {"tau"}, "too few points"),
        ({"t": "[1, 1, 1, 1]"}, {"tau"}, "cannot be fitted"),
        ({"u_C": "[4, 2, 1, 0.5]"}, {"tau"}, "exactly on the fitted law"),
    ],
)
def test_what_a_fair_draw_guarantees_may_fail(room, changes, held, cause):
    result = room.marked(READINGS | changes, ANSWERS)
    assert {name for name, status in statuses(result).items() if status == "review"} == held
    assert all(cause in result.questions[f"resistor.{name}"].feedback[0] for name in held)
    exogen.keys(room.folder)
    assert cause in pdf_text(room.folder / "keys" / "all.pdf")


def test_a_rank_may_be_past_the_advised_count(room):
    readings = READINGS | {"R": "[" + "99.9, 100.1, " * 15 + "151.0]"}
    marks = {rank: room.marked(readings, {"odd": rank}).questions["resistor.odd"].status for rank in ("31", "3")}
    assert marks == {"31": "correct", "3": "wrong"}


def test_a_meters_digit_is_that_of_the_range_used(room):
    # (0.5 % × 4.523 + 2 × 0.001)/√3 = 0.0142 V, where the model's meter shows hundredths.
    marks = {u: room.marked(READINGS | {"E": "4.523"}, {"battery": u}) for u in ("0.014 V", "0.025 V")}
    assert [result.questions["resistor.battery"].points for result in marks.values()] == [1, 0]


def test_a_function_is_marked_from_its_trial_whatever_the_readings(room):
    notebook = room.filled(room.ids[0], {}, {})
    cell = next(cell for cell in notebook["cells"] if cell["source"].startswith("def slope"))
    cell["source"] = cell["source"].replace("...", "return np.sum(x * y) / np.sum(x**2)")
    room.save(room.ids[0], ran(notebook))
    assert room.grade()[room.ids[0]].questions["resistor.function"].status == "correct"


def test_fifteen_thousand_rows_from_a_file(room, tmp_path):
    t = np.arange(15_000) / 3000
    u = (4.5 * np.exp(-t / 1.4) + np.random.default_rng(1).normal(0, 0.02, t.size)).round(3)
    lines = (f"{x:.6f};{y:.3f}".replace(".", ",") for x, y in zip(t, u, strict=True))
    (file := tmp_path / "latis.csv").write_text("\n".join(["Temps;EA0", *lines]), encoding="ascii")
    (_, tau), covariance = curve_fit(lambda t, u_0, tau: u_0 * np.exp(-t / tau), t, u, (4, 1))
    answers = ANSWERS | {"tau": f"({tau:.5f} ± {covariance[1, 1] ** 0.5:.5f}) s"}
    readings = READINGS | {"t": "columns[0]", "u_C": "columns[1]"}
    notebook = ran(room.filled(room.ids[0], readings, answers, before=f"columns = read_file({str(file)!r})"))
    assert "resistor.u_C" not in warnings(notebook)
    file.unlink()
    room.save(room.ids[0], notebook)
    assert statuses(room.grade()[room.ids[0]]) == {"function": "blank"}
    assert room.key(room.ids[0])["data"]["resistor"]["u_C"] == u.tolist()
    exogen.keys(room.folder)
    assert "14999 15000" in pdf_text(room.folder / "keys" / "all.pdf")
    assert (room.folder / "keys" / "all.pdf").stat().st_size < 500_000


LINE = (
    'x = lab.given("x", [1, 2, 3, 4, 5], "s", step=0.001, own=True)\n'
    'y = lab.series("y", "m", around=x * lab.between(2, 3, "m/s"), u=0.1, step=0.001, own=True)\n'
)


def test_a_long_series_is_simulated_and_linearised_in_little_memory(tmp_path):
    body = LINE + (
        'lab.ask("slope", Result(lab.fit(x, y)[0]))\n'
        'lab.ask("q", Quantity(lab.correlation(*lab.fit(x, y, weighted=True, names=("c", "d"))), digits=3))'
    )
    text = "{{ table(x, y) }}\n\n::: question slope\nGive it.\n:::"
    room = Room(tmp_path, exercise(tmp_path / "line", body, text).folder, count=1)
    room.marked({"x": "np.linspace(1, 5, 3000)", "y": "2.5 * x + 0.1 * np.sin(1000 * x)"}, {})
    tracemalloc.start()
    slope, correlation = room.key(room.ids[0])["questions"]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    x = np.linspace(1, 5, 3000)
    assert slope["uncertainty"] == pytest.approx(0.1 / (x.std() * 3000**0.5), rel=0.08)
    assert correlation["value"] == pytest.approx(-x.mean() / np.sqrt(np.mean(x**2)))
    assert peak < 60e6  # one whole sample of the single errors is 144 MB


@pytest.mark.parametrize(("x", "cause"), [("[]", "x is missing"), ("[0, 0, 0]", "no usable answer")])
def test_a_figure_that_the_readings_do_not_give_is_never_the_simulated_one(tmp_path, x, cause):
    body = f'{LINE}lab.ask("q", Histogram(lab.derive("v", y / x, "m/s")))'
    room = Room(tmp_path, exercise(tmp_path / "line", body, "{{ table(x, y) }}").folder, count=1)
    (file := tmp_path / "paper.csv").write_text("student;question;answer\ns001;line.q;drawn", encoding="utf-8")
    room.hand_in("s001", {"x": x, "y": "[2.1, 4.3, 6.2]"}, {})
    assert room.grade(room.inbox, file)["s001"].figures["line.q"].expected == ""
    exogen.keys(room.folder)
    assert cause in pdf_text(room.folder / "keys" / "all.pdf")


def test_recordings_that_meet_only_in_a_function_go_row_by_row(tmp_path):
    body = LINE.replace("own=True", "own=True, from_file=True")
    body += 'lab.ask("q", Quantity(lab.compute("v", lambda x, y: y[-1] / x[-1], x, y, unit="m/s"), digits=2))'
    room = Room(tmp_path, exercise(tmp_path / "line", body, "{{ table(x, y) }}").folder, count=1)
    readings = {"x": "[1.0, 2.0, 3.0]", "y": "[2.1, 4.3]"}
    assert "must have as many values" in warnings(ran(room.filled("s001", readings, {})))
    assert "row by row" in room.marked(readings, {"q": "2.1 m/s"}).questions["line.q"].feedback[0]

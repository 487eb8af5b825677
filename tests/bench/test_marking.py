"""Marks on a student's own readings. Every expected answer was worked out by hand."""

import json
import re

import pytest

import exogen
from tests.bench.room import ANSWERS, ON_THE_PERIOD, READINGS, Room, pdf_text, ran, statuses
from tests.bench.test_authoring import exercise


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"L": ("0.985", "m"), "d": ("3", "mm"), "T": ("[1980, 2010, 1970, 2000, 1990]", "ms")},
        {"L": ("98.5e-2", "m"), "theta": ("21.4 + 273.15", "K")},
        {"theta": ("294.55", "K"), "L": ("98.5 * 1e-2", "m")},
        {"theta": ("294.6", "K")},
        {"T": "np.array([1.98, 2.01,  # late?\n 1.97, 2.00, 1.99,], dtype=float)"},
        {"T": "np.array([19.8, 20.1, 19.7, 20.0, 19.9]) / 10"},
        {"T": "np.array([[1.98], [2.01], [1.97], [2.00], [1.99]])"},
        {"T": "(1.98, 2.01, 1.97, 2, 1.99)", "L": "98,5"},
    ],
)
def test_right_answers_get_full_marks_however_the_readings_are_typed(room, changes):
    result = room.marked(READINGS | changes, ANSWERS)
    assert statuses(result) == {}
    assert result.readings["pendulum.T"].values == [1.98, 2.01, 1.97, 2.0, 1.99]
    assert result.readings["pendulum.L"].values == [98.5]
    assert not result.flags


def test_a_literal_needs_no_output_and_is_never_evaluated(room, tmp_path):
    assert statuses(room.marked(READINGS, ANSWERS, run=False)) == {}
    code = f"open({str(tmp_path / 'touched')!r}, 'w') and 98.5"
    result = room.marked(READINGS | {"L": code}, ANSWERS, run=False)
    assert set(statuses(result)) == {"gravity", "z", "agrees"}
    assert not (tmp_path / "touched").exists()


@pytest.mark.parametrize(
    ("period", "cause"),
    [
        ("[]", "is missing"),
        ("[1.99]", "at least 2 values"),
        ("[2.00, 2.00, 2.00]", "all equal"),
        ("[1.1, 1.1, 1.1, 1.1, 1.1, 1.1, 1.1]", "all equal"),  # NumPy finds a deviation of 2e-16
        ("[1.98, np.nan, 2.00]", "no. 2 of T is not a finite"),
        ("[1.98, float('inf')]", "no. 2 of T is not a finite"),
        ("[1,98, 2,01, 1,97]", "decimal commas"),
        ("[1,98,1,99,1,97]", "decimal commas"),
        ("[1.98, 1,99, 1.97]", "decimal commas"),
        ("[1,98; 2,01]", "decimal commas"),
        ("[1.98 2.01]", "cannot be read"),
        ('"1.98, 2.01"', "cannot be read"),
        ("1.98 +- 0.02", "cannot be read"),
        ("np.loadtxt('absent.txt')", "did not save"),
        (("[1.98, 2.01]", "kg"), "does not convert"),
        (("[1.98, 2.01]", "sekunden!"), "is not known"),
        ("[" + "1.98, 2.01, " * 10_001 + "]", "more than 20000"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_unusable_readings_send_only_their_questions_to_review(room, period, cause):
    result = room.marked(READINGS | {"T": period}, ANSWERS)
    assert statuses(result) == dict.fromkeys(ON_THE_PERIOD, "review")
    mark = result.questions["pendulum.gravity"]
    assert cause in mark.feedback[0]
    assert (mark.given, mark.expected) == (ANSWERS["gravity"], "")


def test_an_estimate_must_be_positive(room):
    assert set(statuses(room.marked(READINGS | {"d": "-0.3"}, ANSWERS))) == {"length", "gravity", "z", "agrees"}


@pytest.mark.parametrize(
    ("changes", "before", "cause"),
    [({"L": "0.985"}, "", "far smaller"), ({}, 'L = reading("pendulum.L", 89.5, "cm")', "more than once")],
)
def test_a_doubtful_reading_keeps_right_answers_and_holds_wrong_ones(room, changes, before, cause):
    result = room.marked(READINGS | changes, ANSWERS | {"gravity": "(9.12 ± 0.07) m/s^2"}, before=before)
    assert result.questions["pendulum.gravity"].status == "review"
    assert cause in result.questions["pendulum.gravity"].feedback[0]
    assert result.questions["pendulum.period"].status == "correct"


@pytest.mark.parametrize(("edit", "cause"), [("1.98, 2.01", "changed after"), ("\nT = T[1:]", "changed further on")])
def test_readings_that_changed_under_the_answers_are_doubted(room, edit, cause):
    notebook = ran(room.filled(room.ids[0], READINGS, ANSWERS | {"s": "0.090 s"}))
    cell = next(cell for cell in notebook["cells"] if 'reading("pendulum.T"' in cell["source"])
    cell["source"] = cell["source"] + edit if "T =" in edit else cell["source"].replace(edit, "1.98, 2.02")
    room.save(room.ids[0], notebook)
    mark = room.grade()[room.ids[0]].questions["pendulum.s"]
    assert mark.status == "review"
    assert cause in mark.feedback[0]


def test_a_converted_literal_that_changed_after_its_run_is_doubted(room):
    typed = {"T": "np.array([19.8, 20.1, 19.7, 20.0, 19.9]) / 10", "theta": ("21.4 + 273.15", "K")}
    text = json.dumps(ran(room.filled(room.ids[0], READINGS | typed, ANSWERS)))
    assert not any(one.doubt for one in room.marked(READINGS | typed, ANSWERS).readings.values())
    room.save(room.ids[0], json.loads(text.replace("20.1,", "20.3,").replace("21.4 +", "22.4 +")))
    readings = room.grade()[room.ids[0]].readings
    assert [id_ for id_, one in readings.items() if "changed after" in one.doubt] == ["pendulum.T", "pendulum.theta"]


def test_readings_typed_beside_their_blank_calls_are_not_lost(room):
    notebook = room.filled(room.ids[0], {"d": "0.3", "theta": "21.4"}, ANSWERS | {"s": "0.090 s"})
    cell = next(cell for cell in notebook["cells"] if 'reading("pendulum.T"' in cell["source"])
    cell["source"] += "\nL = 98.5  # cm\nL = L / 100\nT = np.array([1.98, 2.01,  # late?\n 1.97, 2.00, 1.99])"
    room.save(room.ids[0], ran(notebook))
    result = room.grade()[room.ids[0]]
    assert statuses(result) == {"s": "review"}
    assert "not in its call" in result.questions["pendulum.s"].feedback[0]


def test_follow_through_and_named_mistakes_are_on_the_students_readings(room):
    # Without √5: u(g) = 9.8195 × √(0.00176² + (2 × 0.01581/1.99)²) = 0.157.
    wrong = {"period": "(1.990 ± 0.016) s", "gravity": "(9.82 ± 0.16) m/s^2", "z": "0.061"}
    result = room.marked(READINGS, ANSWERS | wrong)
    assert statuses(result) == {"period": "partial"}
    assert "forgot-sqrt-n" in result.questions["pendulum.period"].reasons
    assert "follow-through" in result.questions["pendulum.gravity"].reasons


def test_a_mistake_that_gives_the_right_digits_is_not_charged(room):
    # 40 values, ±0.0150 s about 1.990: s = 0.01519 and σ = 0.01500, both 0.015.
    result = room.marked(READINGS | {"T": "[" + "1.975, 2.005, " * 20 + "]"}, {"s": "0.015 s"})
    assert (result.questions["pendulum.s"].status, result.questions["pendulum.s"].reasons) == ("correct", [])
    mistakes = next(q for q in room.key(room.ids[0])["questions"] if q["id"] == "pendulum.s")["mistakes"]
    assert "n-for-n-1" not in [mistake["code"] for mistake in mistakes]


@pytest.mark.parametrize(("length", "z", "accepted"), [("99.9", "2.0", {"yes", "no"}), ("101.0", "3.5", {"no"})])
def test_a_near_tie_accepts_either_verdict(room, length, z, accepted):
    # g = 9.9591 ± 0.0729 gives z = 2.05; g = 10.0687 ± 0.0736 gives z = 3.5.
    for answers in ({}, {"z": z}):
        marks = {v: room.marked(READINGS | {"L": length}, answers | {"agrees": v}) for v in ("yes", "no")}
        assert {v for v, result in marks.items() if result.questions["pendulum.agrees"].points} == accepted


@pytest.mark.parametrize(
    ("typed", "accepted"),
    [("21.43", {"0.0029"}), ("21.40", {"0.0029", "0.029"}), ("21", {"0.29", "0.029"}), ("21.4", {"0.029"})],
)
def test_the_last_digit_is_the_one_that_the_student_typed(room, typed, accepted):
    """The model's thermometer shows tenths, which is accepted too where it could have shown that value."""
    results = {u: room.marked(READINGS | {"theta": typed}, {"room": f"{u} °C"}) for u in ("0.29", "0.029", "0.0029")}
    assert {u for u, result in results.items() if result.questions["pendulum.room"].status == "correct"} == accepted


def test_one_students_failure_touches_nobody_else_and_every_key_prints(tmp_path):
    room = Room(tmp_path, lang="fr")
    good, failed, absent = room.ids
    room.hand_in(good, READINGS, ANSWERS)
    room.hand_in(failed, READINGS | {"T": "[2.0, 2.0]"}, ANSWERS)
    results = room.grade()
    assert (results[good].mark, results[good].provisional, results[failed].provisional) == (20, False, True)
    exogen.keys(room.folder)
    keys = {name: pdf_text(room.folder / "keys" / f"{name}.pdf") for name in room.ids}
    assert "1,98 2,01 1,97 2,00 1,99" in keys[good]
    assert "9,820" in keys[good]
    assert "sont toutes égales" in keys[failed]
    assert "La mesure T manque" in keys[absent]
    assert room.key(good)["data"]["pendulum"]["T"] == [1.98, 2.01, 1.97, 2.0, 1.99]
    assert room.key(absent)["data"] == {"pendulum": {"g_ref": 9.81}}
    assert [q["id"] for q in room.key(absent)["questions"] if q["answer"]] == ["pendulum.formula"]

    room.hand_in(good, READINGS | {"L": "99.0"}, ANSWERS)
    room.grade(room.inbox / f"{good}.ipynb")
    assert set(exogen.keys(room.folder).written) == {f"{good}.pdf", "all.pdf", "answers.json"}
    assert room.key(good)["data"]["pendulum"]["L"] == 99


def test_the_class_notebook_serves_teams(tmp_path):
    roster = tmp_path / "class.csv"
    roster.write_text("id,name,team\nann,Ann A,one\nbob,Bob B,one\ncyd,Cyd C,two\n", encoding="utf-8")
    room = Room(tmp_path, roster=roster, shared=True)
    code = room.key("ann")["code"]
    notebook = room.filled(
        "class", READINGS, ANSWERS | {"z": 'f"{abs(4 * np.pi**2 * L / 100 / T.mean()**2 - g_ref) / 0.0719:.2f}"'}
    )
    notebook["cells"][1]["source"] = notebook["cells"][1]["source"].replace('SHEET = ""', f'SHEET = "{code}"')
    room.save("ours", ran(notebook))
    results = room.grade()
    assert [results[name].mark for name in ("ann", "bob", "cyd")] == [20, 20, None]


def test_a_hand_out_holds_no_simulated_reading(tmp_path):
    room = Room(tmp_path, count=1, shared=True)
    exogen.generate(room.folder)
    stored = json.loads(next((room.folder / "private" / "sheets").iterdir()).read_bytes())["parts"]["pendulum"]
    secret = [str(value) for value in (stored["readings"]["L"]["value"], *stored["readings"]["T"]["value"])]
    texts = [json.dumps(room.handout(name)) for name in (room.ids[0], "class")]
    texts.append(pdf_text(room.folder / "handouts" / f"{room.ids[0]}.pdf"))
    assert [value for value in secret if len(value) > 3 and any(value in text for text in texts)] == []
    assert 'L = reading(\\"pendulum.L\\", None, \\"cm\\")' in texts[0]
    assert 'T = reading(\\"pendulum.T\\", [], \\"s\\")  # about 10 values' in texts[0]
    assert "read_file" not in texts[0]


def test_an_untouched_hand_out_shows_no_answer(tmp_path):
    room = Room(tmp_path, count=1)
    room.save(room.ids[0], ran(room.handout(room.ids[0])))
    result = room.grade()[room.ids[0]]
    assert {mark.given for mark in result.questions.values()} == {""}
    assert result.questions["pendulum.formula"].status == "blank"


def test_the_hand_out_follows_the_protocol_and_the_key_repeats_it(tmp_path):
    room = Room(tmp_path, count=1)
    assert re.findall(r"= reading\(\\\"pendulum\.(\w+)", json.dumps(room.handout("s001"))) == ["L", "d", "theta", "T"]
    room.marked(READINGS, ANSWERS)
    exogen.keys(room.folder)
    assert "time 10 periods" in pdf_text(room.folder / "keys" / "all.pdf")


def test_students_factor_is_given_for_any_count_that_raises_no_warning(tmp_path):
    body = 'x = lab.series("x", "s", around=1, scatter=0.1, count=16, step=0.01, own=True)\n'
    room = Room(
        tmp_path, exercise(tmp_path / "e", body + 'lab.ask("q", Result(x.mean, confidence=95))').folder, count=1
    )
    text = json.dumps(room.handout("s001"))
    # From a table, for 11 and 23 degrees of freedom.
    assert "t_{12}$ = 2.201" in text
    assert "t_{24}$ = 2.069" in text

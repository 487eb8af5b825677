"""Readings on paper, and the teacher's corrections."""

import re

import pytest
import xlsxwriter

import exogen
from exogen.own_readings.taken import from_text
from tests.bench.room import ANSWERS, ON_THE_PERIOD, READINGS, Room, pdf_text, ran, statuses

ON_PAPER = {"pendulum.d": "3 mm", "L": "0,985 m", "T": "1,98 ; 2,01 ; 1,97 ; 2,00 ; 1,99", "reading theta": "21,4"}


@pytest.mark.parametrize(
    ("text", "values", "unit"),
    [
        ("1,98 ; 2,00 s", ["1.98", "2.00"], "s"),
        ("1,98 2,00", ["1.98", "2.00"], None),
        ("1,98, 2,00", ["1.98", "2.00"], None),
        ("[1.98,2.00] s", ["1.98", "2.00"], "s"),
        ("1.98 s; 2.00 s", ["1.98", "2.00"], "s"),
        ("1.98s 2.00s", ["1.98", "2.00"], "s"),
        ("1 250 ; 1 300 Hz", ["1250", "1300"], "Hz"),
        ("1\u202f250,5\n1\u00a0300", ["1250.5", "1300"], None),
        ("1 098,5 Hz", ["1098.5"], "Hz"),
        ("100 200 300", ["100", "200", "300"], None),
        ("2,5×10⁻³ mol·L⁻¹", ["2.5e-3"], "mol·L-1"),
        ("−9,8 m.s-2", ["-9.8"], "m.s-2"),
        ("21,4°C", ["21.4"], "°C"),
        ("60°30'", ["60.5"], "°"),
    ],
)
def test_values_are_read_as_teachers_type_them(text, values, unit):
    taken = from_text(text, "paper")
    assert (taken.values, taken.unit, taken.fault) == (values, unit, "")


@pytest.mark.parametrize("text", ["12,78,12,86", "1,98 2.01", "1.98 s; 2010 ms", "about 2", "1.9.8", "02/01/2027", "s"])
def test_values_that_are_not_clear_are_not_guessed(text):
    assert from_text(text, "paper").values == []


def paper(room, rows):
    file = room.inbox / "paper.csv"
    lines = ["élève;question;réponse", *(f'{room.ids[0]};{name};"{text}"' for name, text in rows)]
    file.write_text("\n".join(lines), encoding="utf-8")
    return room.grade(file)[room.ids[0]]


def test_the_paper_table_takes_readings(tmp_path):
    room, answers = Room(tmp_path, count=1), [(f"pendulum.{name}", text) for name, text in ANSWERS.items()]
    result = paper(room, [*ON_PAPER.items(), *answers])
    assert (statuses(result), result.flags) == ({}, [])
    # One value to a row: two equal ones both count.
    rows = [("T", text) for text in ("1,98", "1,98", "2,01")]
    assert paper(room, [*rows, *answers]).readings["pendulum.T"].values == [1.98, 1.98, 2.01]


def test_a_workbook_may_hold_readings_as_numbers_across_a_row(tmp_path):
    room = Room(tmp_path, count=1)
    rows = [("d", 0.3), ("L", 98.5), ("T", 1.98, 2.01, 1.97, 2.0, 1.99), ("theta", 21.4)]
    with xlsxwriter.Workbook(room.inbox / "paper.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["student", "question", "answer"])
        for y, row in enumerate([*rows, *((f"pendulum.{name}", text) for name, text in ANSWERS.items())], 1):
            sheet.write_row(y, 0, [room.ids[0], *row])
    assert statuses(room.grade()[room.ids[0]]) == {}


def test_a_correction_in_review_csv_is_kept_and_undone(tmp_path):
    room = Room(tmp_path, count=1)
    student = room.ids[0]
    assert set(statuses(room.marked(READINGS | {"T": "[1,98, 2,01]"}, ANSWERS))) == ON_THE_PERIOD
    rows = room.review()
    (row,) = (row for row in rows if row["what"] == "reading")
    assert (row["question"], row["answer"]) == ("pendulum.T", "[1,98, 2,01] s")

    row["correction"] = "two seconds"
    room.save_review(rows)
    with pytest.raises(exogen.ExogenError, match=r"review\.csv.*cannot be read as numbers"):
        room.grade()
    row["correction"] = ON_PAPER["T"] + " s"
    room.save_review(rows)
    for _ in range(2):
        assert room.grade()[student].mark == 20
    assert [(row["what"], row["correction"]) for row in room.review()] == [("settled", row["correction"])]
    assert [(one.subject, one.source) for one in exogen.history(room.folder)] == [
        (f"{room.grade()[student].name}, reading pendulum.T", "review.csv")
    ]
    exogen.keys(room.folder)
    assert "Your teacher corrected T" in pdf_text(room.folder / "keys" / f"{student}.pdf")

    room.save_review([row | {"correction": ""} for row in room.review()])
    assert set(statuses(room.grade()[student])) == ON_THE_PERIOD
    assert exogen.undo(room.folder).graded.results.students[student].mark == 20
    # The correction outlives a new notebook, and the teacher is told.
    result = room.marked(READINGS | {"T": "[1.5, 1.6]"}, ANSWERS)
    assert (result.mark, [flag.code for flag in result.flags]) == (20, ["reading-changed"])


def test_a_typed_call_corrects_a_reading(tmp_path):
    room = Room(tmp_path, count=1)
    student = room.ids[0]
    assert room.marked(READINGS | {"L": "89.5"}, ANSWERS).mark < 20
    done = exogen.correct_reading(room.folder, student, "L", 0.985, "m")
    assert (done.graded.results.students[student].mark, done.readings["pendulum.L"].origin) == (20, "corrected")
    assert room.grade()[student].mark == 20
    assert exogen.correct_reading(room.folder, student, "L", None).readings["pendulum.L"].values == [89.5]
    with pytest.raises(exogen.ExogenError, match="no reading that students take"):
        exogen.correct_reading(room.folder, student, "g_ref", 9.8)


def test_simulated_readings_reach_the_hand_out_and_are_marked(tmp_path):
    room = Room(tmp_path, count=2)
    student = room.ids[0]
    given = exogen.simulate_readings(room.folder, student).readings
    assert exogen.generate(room.folder, pdf=False).written == [f"{student}.ipynb"]
    source = "".join(line for cell in room.handout(student)["cells"] for line in cell["source"])
    periods = [float(x) for x in re.search(r'"pendulum.T", \[(.*?)\]', source)[1].split(",")]
    assert periods == given["pendulum.T"].values
    answers = {"s": 'f"{T.std(ddof=1):#.2g} s"', "length": 'f"{d / 3**0.5:.2f} cm"'}
    room.save(student, ran(room.filled(student, {}, answers)))
    assert set(statuses(room.grade()[student]).values()) == {"blank"}
    assert {"s", "length"}.isdisjoint(statuses(room.grade()[student]))


def test_answers_from_a_failed_experiment_are_not_wrong_on_simulated_readings(tmp_path):
    room = Room(tmp_path, count=1)
    room.marked(READINGS | {"T": "[2.0, 2.0]"}, ANSWERS | {"period": "(2.00 ± 0.01) s"})
    room.save_review(
        [row | {"correction": "Simulées"} if row["question"] == "pendulum.T" else row for row in room.review()]
    )
    for _ in range(2):
        result = room.grade()[room.ids[0]]
        assert {reading.origin for reading in result.readings.values()} == {"simulated"}
        assert result.questions["pendulum.period"].status == "review"
    assert len(exogen.history(room.folder)) == 1

"""Editing assignment.toml and the exercises, before and after the hand-out."""

import pytest

from exogen import ExogenError
from tests.classroom.teacher import LENGTH, SPREAD, WHY, WRONG, Teacher

MODEL = "exercises/plank/model.py"


def drop(teacher, question):
    teacher.set("drop = []", f'drop = ["{question}"]')


def numbers(teacher, id_="zoe"):
    return {question["id"]: question["number"] for question in teacher.key[id_]["questions"]}


def test_dropping_and_weighting_before_the_hand_out(tmp_path):
    teacher = Teacher(tmp_path, generate=False)
    drop(teacher, SPREAD)
    teacher.set(f'# "{WHY}" = 2', f"{WHY} = 1")
    teacher.generate()
    assert SPREAD not in teacher.handout("zoe")
    assert numbers(teacher) == {LENGTH: "1.1", WHY: "1.2"}
    assert teacher.marks(teacher.hand_in("zoe"))["zoe"] == 16


def test_dropping_and_weighting_after_grading(teacher):
    assert teacher.marks(teacher.hand_in("zoe", spread=WRONG))["zoe"] == 8
    drop(teacher, SPREAD)
    assert teacher.marks()["zoe"] == 13.33
    teacher.set(f'# "{LENGTH}" = 4', f'"{LENGTH}" = 6')
    assert teacher.marks()["zoe"] == 15


def test_a_dropped_question_keeps_the_printed_numbers_for_late_arrivals_too(teacher):
    paper = teacher.write("papier.csv", f"élève;question;réponse\nzoe;1.2;{teacher.right('zoe')[LENGTH]}\n")
    drop(teacher, SPREAD)
    teacher.enrol("adam,Adam Weber")
    teacher.generate()
    assert SPREAD not in teacher.handout("zoe")
    assert numbers(teacher) == numbers(teacher, "adam") == {LENGTH: "1.2", WHY: "1.3"}
    assert teacher.marks(paper)["zoe"] == 13.33


def test_a_question_that_was_not_handed_out_is_not_marked(tmp_path):
    teacher = Teacher(tmp_path, generate=False)
    drop(teacher, SPREAD)
    teacher.generate()
    sent = teacher.hand_in("zoe")
    teacher.set(f'["{SPREAD}"]', "[]")
    with pytest.raises(ExogenError, match=r"do not hold the question plank\.spread"):
        teacher.grade(sent)


def test_exercises_keep_their_order(tmp_path):
    teacher = Teacher(tmp_path, exercises=[tmp_path / "plank", "acid-base-titration"])
    teacher.set('"plank", "acid-base-titration"', '"acid-base-titration", "plank"')
    assert "new numbers" in teacher.generate().warnings[0]
    teacher.grade(teacher.hand_in("zoe"))
    teacher.set('"acid-base-titration", "plank"', '"plank"')
    with pytest.raises(ExogenError, match="not in the order of the sheets"):
        teacher.grade()
    with pytest.raises(ExogenError, match="renumber"):
        teacher.generate()


def test_a_mended_model_marks_the_same_readings_again(teacher):
    sent = teacher.hand_in("zoe")
    teacher.edit(MODEL, "Quantity(L.s,", 'Quantity(lab.derive("w", 7 * L.s, "mm"),')
    assert teacher.grade(sent).results.students["zoe"].questions[SPREAD].status != "correct"
    teacher.edit(MODEL, "7 * L.s", "1 * L.s")
    assert teacher.marks()["zoe"] == 16


@pytest.mark.parametrize(("old", "new", "cause"), [('"mm"', '"cm"', "give L in mm"), ("L = lab", "L = lab.", "line 5")])
def test_an_edit_that_no_longer_fits_is_refused(teacher, old, new, cause):
    sent = teacher.hand_in("zoe")
    teacher.edit(MODEL, old, new)
    for command in (teacher.generate, lambda: teacher.grade(sent)):
        with pytest.raises(ExogenError, match=cause):
            command()


def test_another_convention_takes_a_flag(teacher):
    sent = teacher.hand_in("zoe")
    teacher.set('convention = "standard"', 'convention = "expanded"')
    with pytest.raises(ExogenError, match="--change-convention"):
        teacher.grade(sent)
    assert teacher.marks(sent, change_convention=True)["zoe"] < 16


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_outlive_notepad(teacher, encoding):
    teacher.set("out_of = 20", "out_of = 10")
    file = teacher.folder / "assignment.toml"
    file.write_bytes(file.read_text(encoding="utf-8").replace("\n", "\r\n").encode(encoding))
    assert teacher.marks(teacher.hand_in("zoe"))["zoe"] == 8

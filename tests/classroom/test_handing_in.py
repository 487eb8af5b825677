"""Resubmissions, and answers given on paper."""

import os

import pytest

import exogen
from tests.classroom.teacher import LENGTH, PAIRS, SPREAD, WRONG, Teacher, flags

HEADER = "élève;question;réponse\n"


def dated(path, day):
    os.utime(path, (1_800_000_000 + 86_400 * day,) * 2)
    return path


def test_a_late_notebook_redoes_that_student_alone(teacher):
    late = teacher.hand_in("ines")
    teacher.grade(teacher.hand_in("zoe"), teacher.hand_in("leo", spread=WRONG))
    exogen.keys(teacher.folder)
    graded = teacher.grade(late)
    assert graded.marked == 1
    assert [student.mark for student in graded.results.students.values()] == [16, 8, 16]
    assert exogen.keys(teacher.folder).written == ["ines.pdf", "all.pdf"]
    assert exogen.keys(teacher.folder).written == []


def test_a_later_version_replaces_an_earlier_one(teacher):
    teacher.grade(dated(teacher.hand_in("zoe", "v1", spread=WRONG), 1))
    graded = teacher.grade(dated(teacher.hand_in("zoe", "v2"), 2))
    assert (graded.results.students["zoe"].mark, flags(graded, "zoe")) == (16, [])
    assert teacher.marks(teacher.home / "in")["zoe"] == 16


def test_an_older_version_given_last_is_flagged(teacher):
    teacher.grade(dated(teacher.hand_in("zoe", "v2"), 2))
    assert flags(teacher.grade(dated(teacher.hand_in("zoe", "v1", spread=WRONG), 1)), "zoe") == ["resubmitted"]
    assert any("flags" in w and "Zoé Rue" in w for w in exogen.export(teacher.folder, to="pronote").warnings)
    teacher.fill("v1.ipynb", élève="ignorer")
    assert teacher.marks()["zoe"] == 16


def test_a_student_may_go_back_to_a_first_version(teacher):
    for spread, mark in (({}, 16), ({"spread": WRONG}, 8), ({}, 16)):
        assert teacher.marks(teacher.hand_in("zoe", **spread).parent)["zoe"] == mark


def test_paper_adds_to_a_notebook(teacher):
    lines = f"Rue Zoé;1.2;{teacher.right('zoe')[LENGTH]}\nleo;{SPREAD};{teacher.right('leo')[SPREAD]}\nleo;3.7;oui\n"
    graded = teacher.grade(teacher.hand_in("zoe", length=""), teacher.write("papier.csv", HEADER + lines))
    assert [student.mark for student in graded.results.students.values()] == [16, 8, None]
    assert flags(graded, "leo") == ["unknown-question"]


def test_both_partners_lines_count(tmp_path):
    teacher = Teacher(tmp_path, PAIRS)
    right = teacher.right("zoe")
    paper = teacher.write("papier.csv", f"{HEADER}zoe;1.1;{right[SPREAD]}\nleo;1.2;{right[LENGTH]}\n")
    assert teacher.marks(paper)["zoe"] == 16


def test_a_corrected_table_replaces_its_earlier_self(teacher):
    zoe, leo = teacher.right("zoe"), teacher.right("leo")
    first = f"{HEADER}zoe;1.1;{zoe[SPREAD]}\nzoe;1.2;{WRONG}\nLéa Marton;1.1;{leo[SPREAD]}\n"
    assert len(teacher.grade(teacher.write("papier.csv", first)).results.unmatched) == 1
    second = first.replace(WRONG, zoe[LENGTH]).replace("Léa Marton", "leo")
    results = teacher.grade(teacher.write("papier.csv", second)).results
    assert ([student.mark for student in results.students.values()], results.unmatched) == ([16, 8, None], [])


def test_lines_that_have_left_a_table_are_flagged(teacher):
    line = f"1.1;{teacher.right('leo')[SPREAD]}\n"
    teacher.grade(teacher.write("papier.csv", f"{HEADER}ines;{line}"))
    assert "earlier-table" in flags(teacher.grade(teacher.write("papier.csv", f"{HEADER}leo;{line}")), "ines")
    teacher.fill("papier.csv (ines)", élève="ignorer")
    assert teacher.marks() == {"zoe": None, "leo": 8, "ines": None}


def test_a_blank_notebook_never_replaces_work(teacher):
    teacher.grade(teacher.hand_in("zoe"))
    graded = teacher.grade(teacher.folder / "handouts" / "zoe.ipynb")
    assert (graded.results.students["zoe"].mark, flags(graded, "zoe")) == (16, ["resubmitted"])


@pytest.mark.parametrize("second", ["zoe;1.1", "Rue Zoé;Q1.1", f"zoe;{SPREAD}", "leo;1,1"])
@pytest.mark.parametrize("order", [1, -1])
def test_two_rows_that_disagree_go_to_review(tmp_path, second, order):
    teacher = Teacher(tmp_path, PAIRS)
    right = teacher.right("zoe")
    rows = [f"zoe;1.1;{right[SPREAD]}\n", f"{second};{WRONG}\n"][::order]
    twice = f"zoe;1.2;{right[LENGTH]}\nleo;Q1.2;{right[LENGTH]}\nzoe;1.2;\n"
    graded = teacher.grade(teacher.write("papier.csv", HEADER + "".join(rows) + twice))
    zoe = graded.results.students["zoe"]
    assert (zoe.provisional, zoe.questions[LENGTH].points, flags(graded, "zoe")) == (True, 4, ["paper-disagrees"])
    assert sorted(zoe.questions[SPREAD].given.split(" | ")) == sorted([right[SPREAD], WRONG])
    assert "le tableau en donne plusieurs" in zoe.questions[SPREAD].feedback[0]
    teacher.fill(SPREAD, points="4")
    graded = teacher.grade()
    assert (graded.results.students["leo"].mark, flags(graded, "zoe")) == (16, [])


def test_a_later_table_replaces_another_with_a_flag(teacher):
    teacher.grade(teacher.write("lundi.csv", f"{HEADER}zoe;1.1;{WRONG}\n"))
    graded = teacher.grade(teacher.write("mardi.csv", f"{HEADER}zoe;1.1;{teacher.right('zoe')[SPREAD]}\n"))
    (flag,) = graded.results.students["zoe"].flags
    assert graded.results.students["zoe"].mark == 8 and f"remplace lundi.csv ({WRONG})" in flag.detail


def test_paper_that_hides_a_later_notebook_is_flagged(teacher):
    paper = teacher.write("papier.csv", f"{HEADER}zoe;1.1;{WRONG}\n")
    assert flags(teacher.grade(teacher.hand_in("zoe", spread="1 mm"), paper), "zoe") == []
    assert flags(teacher.grade(teacher.hand_in("zoe")), "zoe") == ["paper-disagrees"]
    graded = exogen.withdraw(teacher.folder, paper).graded
    assert (graded.results.students["zoe"].mark, flags(graded, "zoe")) == (16, [])

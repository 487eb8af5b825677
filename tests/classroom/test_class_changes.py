"""Late arrivals, leavers, respellings and pairs."""

import pytest

import exogen
from exogen import ExogenError
from tests.classroom.teacher import LENGTH, PAIRS, SPREAD, Teacher, contents, flags, pdf_text


def test_the_secret_decides_the_sheets(tmp_path):
    first, again, other = (
        Teacher(tmp_path / name, secret=secret) for name, secret in (("a", "x"), ("b", "x"), ("c", "y"))
    )
    assert contents(first.folder / "handouts") == contents(again.folder / "handouts")
    readings = [tuple(student["data"]["plank"]["L"]) for t in (first, other) for student in t.key.values()]
    assert len(set(readings)) == 6


def test_arrivals_and_leavers_change_nobody_elses_sheet(teacher):
    before = contents(teacher.folder / "handouts")
    teacher.edit("students.csv", "zoe,Zoé Rue", "adam,Adam Weber")
    generated = teacher.generate()
    assert (generated.written, generated.warnings) == (["adam.ipynb"], [])
    teacher.enrol("zoe,Zoé Rue")
    assert teacher.generate().drawn == 0
    assert before.items() <= contents(teacher.folder / "handouts").items()


def test_a_leavers_work_and_rows_stop_nobody(tmp_path):
    teacher = Teacher(tmp_path, PAIRS)
    teacher.grade(teacher.hand_in("zoe", why="Voilà."), teacher.hand_in("ines", "TP", why="Ainsi."))
    teacher.fill("Voilà.", points="2")
    teacher.grade()
    teacher.fill("Ainsi.", points="1")
    teacher.edit("students.csv", "zoe,Zoé Rue,,,A\n", "")
    teacher.edit("students.csv", "ines,Inès Haddad,,,\n", "")
    results = teacher.grade().results
    assert {id_: student.mark for id_, student in results.students.items()} == {"leo": 20}
    assert "Inès Haddad" in results.unmatched[0].reason


def test_respelling_a_line_without_an_id_says_how_to_keep_the_sheet(teacher):
    teacher.enrol(",Adam Webber")
    (file,) = teacher.generate().written
    id_ = file.removesuffix(".ipynb")
    sent = teacher.hand_in(id_, "TP")
    teacher.edit("students.csv", "Webber", "Weber")
    assert f"write the id {id_} " in teacher.generate().warnings[0]
    teacher.edit("students.csv", ",Adam Weber", f"{id_},Adam Weber")
    assert teacher.generate().drawn == 0
    assert teacher.marks(sent)[id_] == 16


def test_a_student_without_a_sheet_is_named(teacher):
    sent = teacher.hand_in("zoe")
    teacher.enrol("adam,Adam Weber")
    assert "Adam Weber" in teacher.grade(sent).warnings[0]
    assert "Adam Weber" in exogen.keys(teacher.folder, pdf=False).warnings[0]


def test_a_pair_has_one_sheet_and_one_mark(tmp_path):
    teacher = Teacher(tmp_path, PAIRS)
    assert teacher.handout("zoe") == teacher.handout("leo") != teacher.handout("ines")
    teacher.grade(teacher.hand_in("leo", why="Voilà."))
    assert len(teacher.review()) == 1
    teacher.fill("Voilà.", points="1")
    assert teacher.marks() == {"zoe": 18, "leo": 18, "ines": None}
    exogen.keys(teacher.folder)
    assert "ZoéRue,LéoMartin" in pdf_text(teacher.folder / "keys" / "leo.pdf")


def test_a_pair_formed_after_the_hand_out_is_marked_on_the_sheet_that_it_did(teacher):
    sent = teacher.hand_in("leo", "TP")
    for name in ("Zoé Rue", "Léo Martin"):
        teacher.edit("students.csv", f"{name},,,", f"{name},,,A")
    assert "changed team" in teacher.generate().warnings[0]
    graded = teacher.grade(sent)
    assert [student.mark for student in graded.results.students.values()] == [16, 16, None]
    assert not flags(graded, "zoe")
    exogen.keys(teacher.folder)
    assert graded.results.students["zoe"].sheet in pdf_text(teacher.folder / "keys" / "zoe.pdf")


def test_paper_from_a_student_who_has_had_two_sheets_is_flagged(teacher):
    right, code = teacher.right("leo"), teacher.key["leo"]["code"]
    teacher.edit("students.csv", "Zoé Rue,,,", "Zoé Rue,,,A")
    teacher.edit("students.csv", "Léo Martin,,,", "Léo Martin,,,A")
    teacher.generate()
    paper = teacher.write("papier.csv", f"élève;question;réponse\nleo;1.1;{right[SPREAD]}\nleo;1.2;{right[LENGTH]}\n")
    assert "former-sheet" in flags(teacher.grade(paper), "leo")
    teacher.fill("papier.csv", sujet=code)
    assert teacher.marks()["leo"] == 16


def test_a_team_keeps_its_sheet_under_another_label(tmp_path):
    teacher = Teacher(tmp_path, PAIRS)
    before = teacher.handout("zoe")
    teacher.edit("students.csv", ",A\n", ",B\n")
    assert teacher.generate().drawn == 0
    assert teacher.handout("zoe") == before


def test_swapped_labels_are_refused(tmp_path):
    teacher = Teacher(tmp_path, "id,name,team\nzoe,Zoé Rue,1\nleo,Léo Martin,2\n")
    sent = teacher.hand_in("zoe", "TP")
    teacher.write("devoir/students.csv", "id,name,team\nzoe,Zoé Rue,2\nleo,Léo Martin,1\n")
    with pytest.raises(ExogenError, match="was drawn for Léo Martin"):
        teacher.grade(sent)


def test_labels_that_differ_by_a_sign_are_two_teams(tmp_path):
    teacher = Teacher(tmp_path, "id,name,team\nzoe,Zoé Rue,Équipe α\nleo,Léo Martin,Équipe β\n")
    assert teacher.key["zoe"]["data"] != teacher.key["leo"]["data"]


def test_a_partners_name_is_no_label(teacher):
    teacher.edit("students.csv", "Zoé Rue,,,", "Zoé Rue,,,Léo Martin")
    with pytest.raises(ExogenError, match="a partner's name"):
        teacher.generate()


def test_keys_names_a_student_with_no_sheet_once(teacher):
    teacher.grade(teacher.hand_in("zoe"))
    teacher.enrol("tom,Tom Petit,")
    done = exogen.keys(teacher.folder, pdf=False)
    assert (done.students, ["Tom Petit" in warning for warning in done.warnings]) == (3, [True])

"""`keys --short`: one file to print on both sides, with worked solutions only where points were lost."""

import pypdfium2

import exogen
from exogen.commands.demo import EXERCISES
from tests.classroom.teacher import WHY, WRONG, Teacher, filled, pdf_text, squeezed

SPREAD_ASKED, LENGTH_ASKED = squeezed("Calculer l\u2019écart-type"), squeezed("Donner la longueur")


def pages(teacher, name="short.pdf"):
    with pypdfium2.PdfDocument((teacher.folder / "keys" / name).read_bytes()) as document:
        return [squeezed(page.get_textpage().get_text_range()) for page in document]


def graded(teacher):
    teacher.grade(teacher.hand_in("zoe", spread=WRONG), teacher.hand_in("leo"), teacher.hand_in("ines"))
    return teacher


def test_only_the_questions_that_lost_points_are_worked_out(teacher):
    written = exogen.keys(graded(teacher).folder, short=True).written
    assert written == ["short.pdf"]
    zoe, leo = (next(page for page in pages(teacher) if name in page) for name in ("ZoéRue", "LéoMartin"))
    assert "8/20" in zoe
    assert squeezed(WRONG) in zoe
    assert SPREAD_ASKED in zoe
    assert LENGTH_ASKED not in zoe
    assert "16/20" in leo
    assert SPREAD_ASKED not in leo


def test_each_student_starts_on_the_front_of_a_sheet(teacher):
    exogen.keys(graded(teacher).folder, short=True)
    printed = pages(teacher)
    firsts = [next(n for n, page in enumerate(printed) if name in page) for name in ("Zoé", "Léo", "Inès")]
    assert sorted(firsts) == [0, 2, 4]


def test_before_grading_the_answers_stand_alone(teacher):
    exogen.keys(teacher.folder, short=True)
    text = "".join(pages(teacher))
    assert "ZoéRue" in text
    assert SPREAD_ASKED not in text


def test_a_changed_mark_reaches_the_short_keys_whichever_command_comes_next(teacher):
    exogen.keys(graded(teacher).folder, short=True)
    assert exogen.keys(teacher.folder, short=True).written == []
    teacher.add_row(élève="leo", question=WHY, points="1")
    exogen.export(teacher.folder, to="pronote")
    assert "18/20" in "".join(pages(teacher))
    assert not (teacher.folder / "keys" / "all.pdf").exists()
    teacher.add_row(élève="ines", question=WHY, points="2")
    exogen.keys(teacher.folder)
    assert "20/20" in "".join(pages(teacher))


def test_a_student_whose_id_is_short_keeps_their_own_key(tmp_path):
    teacher = Teacher(tmp_path, "id,name\nshort,Tom Short\nzoe,Zoé Rue\n")
    exogen.keys(teacher.folder)
    exogen.keys(teacher.folder, short=True)
    assert "ZoéRue" not in pdf_text(teacher.folder / "keys" / "short.pdf")
    assert "ZoéRue" in pdf_text(teacher.folder / "keys" / "short keys.pdf")


def test_a_few_errors_on_the_first_four_exercises_fit_four_pages(tmp_path):
    teacher = Teacher(tmp_path, "id,name\nzoe,Zoé Rue\n", exercises=EXERCISES)
    answers = teacher.right("zoe")
    numeric = [question["id"] for question in teacher.key["zoe"]["questions"] if question["kind"] == "result"]
    # One wrong result in each exercise.
    wrong = {id_.partition(".")[0]: id_ for id_ in numeric}
    assert len(wrong) == 4
    copy = filled(teacher.handout("zoe"), answers | dict.fromkeys(wrong.values(), WRONG))
    teacher.grade(teacher.write("zoe.ipynb", copy))
    exogen.keys(teacher.folder, short=True)
    assert "".join(pages(teacher)).count(squeezed(WRONG)) >= 4
    assert len(pages(teacher)) <= 4

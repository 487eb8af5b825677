"""review.csv: what the teacher writes there, and what becomes of it."""

import pytest

import exogen
from exogen import ExogenError
from tests.classroom.teacher import SPREAD, WHY, WRONG, Teacher, flags, pdf_text, rows_of, squeezed

WORDS = "Pour moyenner ; c'est « mieux », non ?"


@pytest.fixture
def graded(teacher):
    """Zoé has 16 and a text to mark, and Léo 8."""
    teacher.grade(teacher.hand_in("zoe", why=WORDS), teacher.hand_in("leo", spread=WRONG))
    return teacher


def test_a_text_awaits_the_teacher_and_the_mark_is_provisional_everywhere(graded):
    (row,) = graded.review()
    assert (row["élève"], row["question"], row["réponse"], row["maximum"]) == ("zoe", WHY, WORDS, "2")
    assert "Pour réduire" in row["attendu"]
    assert [row["provisoire"] for row in rows_of(graded.folder / "results" / "grades.csv")] == ["oui", "", ""]
    exogen.keys(graded.folder)
    assert "provisoire" in pdf_text(graded.folder / "keys" / "zoe.pdf").lower()
    exogen.export(graded.folder, to="pronote", provisional=True)
    assert "provisoire" in (graded.folder / "results" / "pronote.csv").read_text(encoding="utf-8").lower()


@pytest.mark.parametrize(
    ("encoding", "separator"), [("cp1252", ";"), ("utf-16", "\t"), ("utf-8", ","), ("mac_roman", ";")]
)
def test_points_and_comments_outlive_excel_and_later_runs(graded, encoding, separator):
    comment = 'Très bien ; à préciser, "un peu".'
    graded.save_review([graded.review()[0] | {"points": "1,5", "commentaire": comment}], encoding, separator)
    assert graded.marks()["zoe"] == 19
    graded.review_file.unlink()
    zoe = graded.grade(graded.hand_in("ines")).results.students["zoe"]
    assert (zoe.mark, zoe.provisional, zoe.questions[WHY].comment) == (19, False, comment)


def test_a_file_that_excel_took_for_one_column(graded):
    graded.save_review([graded.review()[0] | {"points": "1"}], "utf-8", ",")
    lines = graded.review_file.read_text(encoding="utf-8").splitlines()
    graded.review_file.write_text("".join('"{}"\n'.format(line.replace('"', '""')) for line in lines), encoding="utf-8")
    assert graded.marks()["zoe"] == 18


def test_a_sign_that_excels_code_page_lacks_is_kept(graded):
    graded.fill(WORDS, commentaire="Et σ ?")
    graded.grade()
    graded.save_review([graded.review()[0] | {"points": "1"}], "cp1252")
    assert graded.grade().results.students["zoe"].questions[WHY].comment == "Et σ ?"


def test_added_rows_show_in_the_key(graded):
    graded.add_row(élève="Martin Léo", question="Q1.1", points="3", commentaire="Méthode juste.")
    graded.add_row(nom="Léo Martin", commentaire="En progrès.")
    graded.add_row(élève="ines", points="0")
    exogen.keys(graded.folder)
    key = pdf_text(graded.folder / "keys" / "leo.pdf")
    assert all(squeezed(text) in key for text in ("14 / 20", "3 / 4", "Méthode juste.", "En progrès."))
    assert graded.marks() == {"zoe": 16, "leo": 14, "ines": 0}


def test_an_emptied_cell_undoes_and_a_deleted_row_does_not(graded):
    graded.fill(WORDS, points="2")
    graded.grade()
    graded.save_review([])
    assert graded.marks()["zoe"] == 20
    graded.fill(WORDS, points="")
    assert graded.grade().results.students["zoe"].provisional


def test_a_comment_alone_gives_an_absent_student_no_mark(graded):
    graded.add_row(élève="ines", question=WHY, commentaire="À rendre.")
    assert graded.marks()["ines"] is None
    assert "À rendre." in [row["commentaire"] for row in graded.review()]


def test_work_marked_by_hand_is_provisional_until_every_question_is(graded):
    graded.add_row(élève="ines", question="1.1", points="4")
    assert graded.grade().results.students["ines"].provisional
    graded.save_review([row | {"points": row["points"] or "1"} for row in graded.review()])
    ines = graded.grade().results.students["ines"]
    assert (ines.mark, ines.provisional) == (12, False)


def test_points_for_an_answer_that_is_replaced_in_the_same_run_are_flagged(graded):
    graded.fill(WORDS, points="0")
    assert "answer-changed" in flags(graded.grade(graded.hand_in("zoe", why="Pour réduire u.")), "zoe")


def test_a_zero_for_absence_is_flagged_when_the_work_comes(graded):
    graded.add_row(élève="ines", points="0")
    assert not flags(graded.grade(), "ines")
    assert flags(graded.grade(graded.hand_in("ines")), "ines") == ["work-changed"]


@pytest.mark.parametrize("read_first", [True, False])
def test_the_teachers_points_follow_a_change_of_scale(graded, read_first):
    graded.fill(WORDS, points="1")
    graded.add_row(élève="leo", points="15")
    graded.grade()
    if not read_first:
        graded.fill(WORDS, points="1,5")
    graded.set(f'# "{WHY}" = 2', f'"{WHY}" = 12')
    graded.set("out_of = 20", "out_of = 40")
    expected = {"zoe": 2 * (8 + (6 if read_first else 9)), "leo": 30, "ines": None}
    assert graded.marks() == graded.marks() == expected


def test_a_file_is_given_to_a_student_or_set_aside(graded):
    nameless = graded.notebook("ines").replace(graded.key["ines"]["code"], "")
    graded.grade(graded.write("Untitled.ipynb", nameless), graded.write("photo.pdf", "%PDF-1.4"))
    graded.fill("Untitled", élève="Inès Haddad")
    graded.fill("photo.pdf", élève="Ignorer", commentaire="Doublon.")
    for _ in range(2):
        results = graded.grade().results
        assert (results.students["ines"].mark, results.unmatched) == (16, [])
    assert "Doublon." in [row["commentaire"] for row in graded.review()]
    graded.fill("Untitled", élève="")
    assert graded.marks()["ines"] is None


def test_a_classmates_sheet_counts_only_once_the_teacher_says_so(graded):
    files = {"Inès Haddad_7_assignsubmission_file/TP.ipynb": graded.notebook("zoe")}
    first = graded.grade(graded.zip("TP.zip", files))
    assert "other-sheet" in flags(first, "ines") and first.results.students["ines"].mark < 10
    graded.fill("TP.zip", sujet=graded.key["zoe"]["code"].lower())
    again = graded.grade(graded.zip("TP (1).zip", files))
    assert (again.results.students["ines"].mark, flags(again, "ines")) == (16, [])


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({"élève": "leo", "question": SPREAD, "points": "5"}, "from 0 to 4"),
        ({"élève": "leo", "question": SPREAD, "points": "-1"}, "not a mark"),
        ({"élève": "leo", "question": SPREAD, "points": "01-févr"}, "not a mark"),
        ({"élève": "leo", "question": SPREAD, "points": "1", "maximum": "2"}, "out of 4, not 2"),
        ({"élève": "leo", "question": "1.9", "points": "1"}, "No question"),
        ({"élève": "lea", "question": SPREAD, "points": "1"}, "not one student"),
        ({"élève": "leo", "nom": "Zoé Rue", "question": SPREAD, "points": "1"}, "two students"),
        ({"question": SPREAD, "points": "1"}, "names no student"),
        ({"élève": "zoe", "question": WHY, "points": "1"}, "earlier row"),
        ({"élève": "leo", "sujet": "zoe"}, "not about a file"),
        ({"élève": "leo", "commentaire": "#NOM?"}, "formula"),
        ({"élève": "leo", "référence": "TP.ipynb"}, "reference"),
    ],
)
def test_a_bad_cell_is_refused_with_its_line_and_nothing_is_lost(graded, cells, cause):
    late = graded.hand_in("ines")
    graded.fill(WORDS, points="2")
    graded.add_row(**cells)
    saved = graded.review_file.read_bytes()
    with pytest.raises(ExogenError, match=f"review.csv, line 3: .*{cause}"):
        graded.grade(late)
    assert graded.review_file.read_bytes() == saved
    graded.save_review(graded.review()[:1])
    assert graded.marks() == {"zoe": 20, "leo": 8, "ines": 16}


def test_a_decimal_comma_typed_in_a_comma_file_is_refused(tmp_path):
    teacher = Teacher(tmp_path, lang="en")
    teacher.grade(teacher.hand_in("zoe", why="Because"))
    teacher.edit("results/review.csv", ",2,,,", ",2,1,5,,")
    with pytest.raises(ExogenError, match="line 2"):
        teacher.grade()


def test_saving_while_the_class_is_marked_loses_nothing(graded):
    def save_meanwhile(label, total, items):
        if label == "Marking":
            graded.fill(WORDS, points="2")
        return items

    with pytest.raises(ExogenError, match="saved while"):
        graded.grade(graded.hand_in("ines"), progress=save_meanwhile)
    assert graded.marks()["zoe"] == 20


def test_a_copy_saved_as_a_workbook_is_pointed_out(graded):
    graded.write("devoir/results/review.xlsx", "")
    assert "review.xlsx is not read" in graded.grade().warnings[0]
    assert "review.xlsx is not read" in exogen.export(graded.folder, to="pronote", provisional=True).warnings[-1]


def test_points_in_the_column_beside_are_not_wiped(graded):
    graded.fill(WORDS, automatique="2")
    with pytest.raises(ExogenError, match=r"line 2: .*wrong column"):
        graded.grade()


def test_an_id_that_excel_has_rewritten(tmp_path):
    teacher = Teacher(tmp_path, "id,name\n007,Zoé Rue\n123456789012,Léo Martin\n")
    teacher.grade(teacher.hand_in("007", why="Un."), teacher.hand_in("123456789012", why="Deux."))
    teacher.fill("Un.", élève="7", points="1")
    teacher.fill("Deux.", élève="1,23457E+11", points="2")
    assert teacher.marks() == {"007": 18, "123456789012": 20}


def test_a_flag_is_dismissed_until_the_teacher_undoes_that(graded):
    graded.fill(WORDS, points="2")
    graded.grade()
    assert flags(graded.grade(graded.hand_in("zoe", why="Autre chose.")), "zoe") == ["answer-changed"]
    graded.fill("a changé", élève="Ignorer", commentaire="Vu.")
    graded.grade()
    graded.review_file.unlink()
    zoe = graded.grade().results.students["zoe"]
    assert (zoe.flags, zoe.mark, zoe.comment) == ([], 20, "Vu.")
    assert {row["objet"] for row in graded.review()} == {"réglé"}
    graded.fill("a changé", élève="")
    done = graded.grade()
    assert (flags(done, "zoe"), done.results.students["zoe"].comment) == (["answer-changed"], "Vu.")


def test_a_column_of_the_teachers_own_is_not_lost(graded):
    header, row = graded.review_file.read_text(encoding="utf-8-sig").splitlines()
    saved = f"{header};note\n{row};1,5\n"
    graded.review_file.write_text(saved, encoding="utf-8")
    (warning,) = graded.grade().warnings
    (copy,) = graded.review_file.parent.glob("own-columns-*.csv")
    assert "(note) are not read" in warning
    assert copy.read_text(encoding="utf-8") == saved
    assert graded.grade().warnings == []


@pytest.mark.parametrize("command", [exogen.grade, exogen.keys])
def test_the_teacher_is_told_once_when_a_mended_model_moves_marks(graded, command):
    graded.edit("exercises/plank/model.py", "digits=2", "digits=4")
    assert command(graded.folder).warnings == ["The same answers are now marked differently in Q1.1, for Zoé Rue."]
    assert command(graded.folder).warnings == []


def test_new_work_and_the_teachers_own_points_are_no_surprise(graded):
    graded.add_row(élève="zoe", question="Q1.1", points="1")
    assert graded.grade(graded.hand_in("leo")).warnings == []


def test_an_untouched_notebook_is_pointed_out(teacher):
    done = teacher.grade(teacher.write("in/leo.ipynb", teacher.handout("leo")), teacher.hand_in("zoe"))
    assert done.results.students["leo"].mark == 0
    assert [warning.partition(". ")[0] for warning in done.warnings] == ["No answer at all, so 0, for Léo Martin"]

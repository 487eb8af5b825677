"""Taking things back, and what the teacher types where it does not count."""

import openpyxl
import pytest
from typer.testing import CliRunner

import exogen
from exogen import ExogenError
from exogen.cli.app import app
from tests.classroom.teacher import SPREAD, WHY, WRONG, contents, told, xlsx

HEADER = "élève;question;réponse\n"


def marks(done):
    return [student.mark for student in done.graded.results.students.values()]


def kept(teacher):
    return list(contents(teacher.folder / "results" / "kept").values())


@pytest.fixture
def handed(teacher):
    """A zip with Zoé's 16 and Léo's 16, then a table that brings each down to 8."""
    teacher.grade(teacher.zip("TP.zip", {f"{id_}/TP.ipynb": teacher.notebook(id_) for id_ in ("zoe", "leo")}))
    teacher.grade(teacher.write("saisie/papier.csv", f"{HEADER}zoe;1.1;{WRONG}\nleo;1.1;{WRONG}\n"))
    return teacher


@pytest.mark.parametrize(
    ("names", "options", "expected"),
    [
        (["Papier.csv"], {}, [16, 16, None]),
        (["C:\\Cours\\saisie\\papier.csv"], {}, [16, 16, None]),
        ([], {"last": True}, [16, 16, None]),
        (["papier.csv"], {"student": "Zoé Rue"}, [16, 8, None]),
        ([], {"student": "leo"}, [8, None, None]),
        (["TP.zip"], {}, [0, 0, None]),
        (["zoe/TP.ipynb", "papier.csv"], {}, [None, 16, None]),
    ],
)
def test_anything_handed_in_is_withdrawn_and_put_back(handed, names, options, expected):
    done = exogen.withdraw(handed.folder, names, **options)
    assert marks(done) == list(handed.marks().values()) == expected
    assert not any(student.flags for student in done.graded.results.students.values())
    assert marks(exogen.undo(handed.folder, done.revision)) == [8, 8, None]


@pytest.mark.parametrize(
    ("names", "message"), [([], "Nothing is named"), (["TP.ipynb"], "Several files"), (["x.csv"], "TP.zip, papier.csv")]
)
def test_withdraw_never_guesses(handed, names, message):
    with pytest.raises(ExogenError, match=message):
        exogen.withdraw(handed.folder, names)
    assert exogen.history(handed.folder) == []


def test_withdrawing_the_last_version_brings_the_one_before_back(teacher):
    teacher.grade(teacher.hand_in("zoe"))
    teacher.grade(teacher.hand_in("zoe", spread=WRONG))
    assert marks(exogen.withdraw(teacher.folder, "zoe.ipynb", last=True))[0] == 16
    assert told(teacher.grade(teacher.home / "in" / "zoe.ipynb"), "still set aside", "zoe.ipynb")


def test_the_history_keeps_every_decision(teacher):
    teacher.grade(teacher.hand_in("zoe", why="Un."))
    for cells in ({"points": "1", "commentaire": "Court."}, {"points": "2"}):
        teacher.fill("Un.", **cells)
        teacher.grade()
    undone = exogen.undo(teacher.folder, 1)
    assert marks(undone)[0] == 20 and told(undone.graded, "Zoé Rue, Q1.3", "decided otherwise since")
    assert [(one.revision, one.source, one.before, one.after) for one in exogen.history(teacher.folder)] == [
        (1, "review.csv", "nothing", "1 / 2"),
        (1, "review.csv", "nothing", '"Court."'),
        (2, "review.csv", "1 / 2", "2 / 2"),
        (3, "undo", '"Court."', "nothing"),
    ]
    with pytest.raises(ExogenError, match="no revision 4"):
        exogen.undo(teacher.folder, 4)


def test_the_commands_say_what_they_did(handed):
    def run(command, *arguments):
        return CliRunner().invoke(app, [command, str(handed.folder), *arguments], catch_exceptions=False).output

    assert "Withdrawn:\n  papier.csv (leo)\n" in run("withdraw", "--last", "--student", "leo")
    assert "  papier.csv (leo): nothing -> set aside\n" in run("history")
    assert "  papier.csv (leo): set aside -> nothing\n" in run("undo")


@pytest.mark.parametrize("command", [exogen.grade, exogen.keys, lambda folder: exogen.export(folder, to="pronote")])
def test_a_mark_typed_in_grades_csv_is_kept_and_pointed_out(teacher, command):
    teacher.grade(teacher.hand_in("zoe"))
    teacher.edit("results/grades.csv", "corrigé;16;", "corrigé;17,5;")
    saved = (teacher.folder / "results" / "grades.csv").read_bytes()
    assert told(command(teacher.folder), "grades.csv", "Zoé Rue, note / 20: 17,5", "changed in review.csv")
    assert kept(teacher) == [saved]
    assert (teacher.marks()["zoe"], teacher.grade().warnings) == (16, [])


@pytest.mark.parametrize(("sheet", "cell", "typed"), [(0, "E3", 12), (0, "Z2", "à revoir"), (1, "A1", "Bilan")])
def test_so_is_anything_typed_in_the_workbook(teacher, sheet, cell, typed):
    teacher.grade(teacher.hand_in("zoe"))
    file = teacher.folder / "results" / "grades.xlsx"
    book = openpyxl.load_workbook(file)
    (book.create_sheet() if sheet else book.active)[cell] = typed
    book.save(file)
    saved = file.read_bytes()
    assert told(teacher.grade(teacher.hand_in("ines")), "grades.xlsx", str(typed))
    assert kept(teacher) == [saved]


def test_a_table_of_marks_that_is_only_saved_again_or_put_back_is_no_news(teacher):
    teacher.grade(teacher.hand_in("zoe", spread=WRONG))
    table, workbook = (teacher.folder / "results" / name for name in ("grades.csv", "grades.xlsx"))
    first = table.read_bytes()
    table.write_bytes(first.decode("utf-8-sig").encode("cp1252"))
    openpyxl.load_workbook(workbook).save(workbook)
    assert teacher.grade(teacher.hand_in("zoe")).warnings == []
    table.write_bytes(first)
    assert teacher.grade().warnings == []


def test_an_export_that_was_edited_is_kept(teacher):
    teacher.grade(teacher.hand_in("zoe"))
    exogen.export(teacher.folder, to="pronote")
    assert not told(exogen.export(teacher.folder, to="pronote"), "kept as")
    teacher.write("devoir/results/pronote.txt", "17\r\n12\r\nAbs\r\n")
    assert told(exogen.export(teacher.folder, to="pronote"), "pronote.txt", "kept as")
    assert kept(teacher) == [b"17\r\n12\r\nAbs\r\n"]


def test_a_column_with_no_heading_and_a_second_sheet_of_review_csv_are_kept(teacher):
    teacher.grade(teacher.hand_in("zoe", why="Un."))
    (row,) = teacher.review()
    teacher.review_file.write_bytes(saved := xlsx([list(row), [*row.values(), "à revoir"]], [["Barème"]]))
    assert told(teacher.grade(), "17, Sheet1", "kept as")
    assert saved in contents(teacher.folder / "results").values()


def test_a_question_worth_nothing_keeps_no_mark_waiting(teacher):
    teacher.set(f'# "{SPREAD}" = 4', f'"{SPREAD}" = 0')
    zoe = teacher.grade(teacher.hand_in("zoe", spread="12 ± ± (")).results.students["zoe"]
    assert (zoe.questions[SPREAD].status, zoe.provisional, zoe.mark) == ("unreadable", False, 13.33)
    assert exogen.export(teacher.folder, to="pronote").files


def test_points_outlive_a_spell_in_which_their_question_is_worth_nothing(teacher):
    teacher.grade(teacher.hand_in("zoe", why="Un."))
    teacher.fill("Un.", points="1")
    teacher.set(f'# "{WHY}" = 2', f'"{WHY}" = 0')
    assert teacher.marks()["zoe"] == teacher.marks()["zoe"] == 20
    teacher.set(f'"{WHY}" = 0', f'"{WHY}" = 2')
    assert teacher.marks()["zoe"] == 18


def test_a_table_past_the_limit_names_it(teacher):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["ZZ100000"] = "élève", "x"
    book.save(file := teacher.home / "papier.xlsx")
    assert "10 000 000" in teacher.grade(file).results.unmatched[0].reason
    with pytest.raises(ExogenError, match="10,000,000 cells"):
        exogen.init(teacher.home / "tp", exercises=["conductivity"], roster=file)

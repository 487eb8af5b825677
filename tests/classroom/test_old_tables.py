"""A review table that is out of date, has another name or format, or is another assignment's."""

import errno
import json
from pathlib import Path

import pytest

import exogen
from exogen import ExogenError
from exogen.assignment.folder import opened
from grader.reporting.decisions import Decision, Edit, Subject, load_decisions, save_decisions
from tests.classroom.teacher import PAIRS, SPREAD, WHY, WRONG, Teacher, contents, flags, ods, told, xlsx


@pytest.fixture
def graded(teacher):
    """Zoé and Léo have 16, and a text to mark."""
    teacher.grade(teacher.hand_in("zoe", why="Un."), teacher.hand_in("leo", why="Deux."))
    return teacher


def decide(teacher, holding, **cells):
    """Returns review.csv as the teacher saved it, and as `grade` wrote it again."""
    teacher.fill(holding, **cells)
    saved = teacher.review_file.read_bytes()
    teacher.grade()
    return saved, teacher.review_file.read_bytes()


def why(done, id_):
    mark = done.results.students[id_].questions[WHY]
    return None if mark.pending else mark.points, mark.comment


def as_cells(rows):
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def forget_history(teacher):
    """Leave the decisions as the first release kept them."""
    stored = teacher.folder / "private" / "decisions.json"
    stored.write_text(json.dumps({"marks": json.loads(stored.read_bytes())["marks"]}), encoding="utf-8")


def without_version(data):
    """As the first release wrote it."""
    return b"".join(line.rpartition(b";")[0] + b"\r\n" for line in data.splitlines())


@pytest.mark.parametrize("command", [exogen.grade, exogen.keys])
@pytest.mark.parametrize("form", [bytes, without_version])
def test_no_earlier_state_of_the_file_undoes_a_decision(graded, command, form):
    earlier = [graded.review_file.read_bytes()]
    earlier += decide(graded, "Un.", points="1", commentaire="Court.")
    earlier += decide(graded, "Un.", points="2", commentaire="Bien.")
    decide(graded, "Deux.", points="0,5")
    for data in earlier:
        graded.review_file.write_bytes(form(data))
        done = command(graded.folder)
        assert (why(again := graded.grade(), "zoe"), why(again, "leo")) == ((2, "Bien."), (0.5, ""))
        assert not again.warnings
        assert told(done, "older", "Léo Martin, Q1.3: 0.5 / 2")
        assert form(data) in contents(graded.folder / "results" / "kept").values()


def test_a_folder_of_the_first_release_is_protected_too(graded):
    blank = graded.review_file.read_bytes()
    _, first = decide(graded, "Un.", points="1")
    decide(graded, "Un.", points="2", commentaire="Bien.")
    forget_history(graded)
    for data in (blank, first):
        graded.review_file.write_bytes(without_version(data))
        done = graded.grade()
        assert why(done, "zoe") == (2, "Bien.") and told(done, "older", "2 / 2")


def test_an_old_file_does_not_bring_back_what_was_undone(graded):
    for data in [*decide(graded, "Un.", points="1"), decide(graded, "Un.", points="")[1]]:
        graded.review_file.write_bytes(data)
        assert why(graded.grade(), "zoe") == (None, "")


def test_what_is_new_in_an_old_file_is_taken_unless_it_goes_against_a_later_decision(graded):
    old = graded.review_file.read_bytes()
    decide(graded, "Un.", points="2")
    graded.review_file.write_bytes(old)
    graded.fill("Un.", points="1", commentaire="Court.")
    graded.fill("Deux.", points="1,5")
    graded.add_row(élève="ines", points="0")
    done = graded.grade()
    assert (why(done, "zoe"), why(done, "leo"), done.results.students["ines"].mark) == ((2, "Court."), (1.5, ""), 0)
    assert told(done, "Zoé Rue, Q1.3", "says 1 / 2", "2 / 2, which stands")
    decide(graded, "Un.", points="1")
    assert why(graded.grade(), "zoe") == (1, "Court.")


def test_an_old_file_undoes_nothing_said_of_a_file_or_a_flag(graded):
    nameless = graded.notebook("ines").replace(graded.key["ines"]["code"], "")
    decide(graded, "Un.", points="2")
    graded.grade(
        graded.write("Untitled.ipynb", nameless), graded.write("a.pdf", "%PDF"), graded.hand_in("zoe", why="3")
    )
    old = graded.review_file.read_bytes()
    graded.fill("Untitled", élève="ines")
    graded.fill("a.pdf", élève="ignorer")
    decide(graded, "a changé", élève="ignorer")
    graded.review_file.write_bytes(old)
    done = graded.grade()
    assert (done.results.students["ines"].mark, done.results.unmatched, flags(done, "zoe")) == (16, [], [])


def test_points_typed_in_an_old_file_for_an_answer_since_replaced_are_flagged(graded):
    old = graded.review_file.read_bytes()
    graded.grade(graded.hand_in("zoe", why="Pour réduire u."))
    graded.review_file.write_bytes(old)
    graded.fill("Un.", points="0")
    assert flags(graded.grade(), "zoe") == ["answer-changed"]


@pytest.mark.parametrize("form", [bytes, without_version])
def test_an_emptied_cell_is_named_and_can_be_put_back(graded, form):
    decide(graded, "Un.", points="1,5", commentaire="Précisez.")
    if form is without_version:
        forget_history(graded)
    graded.review_file.write_bytes(form(graded.review_file.read_bytes()))
    graded.fill("Un.", points="", commentaire="")
    done = graded.grade()
    assert why(done, "zoe") == (None, "")
    assert told(done, "Undone", "Zoé Rue, Q1.3: 1.5 / 2") and told(done, "Undone", "Précisez.")
    assert why(exogen.undo(graded.folder).graded, "zoe") == (1.5, "Précisez.")


def test_what_was_undone_is_told_even_if_the_command_then_stops(graded):
    graded.fill("Deux.", points="1")
    decide(graded, "Un.", points="2")
    graded.fill("Un.", points="")
    with pytest.raises(ExogenError, match="provisional") as caught:
        exogen.export(graded.folder, to="pronote")
    assert "Undone" in caught.value.__notes__[0]


def test_a_deleted_column_undoes_nothing(graded):
    decide(graded, "Un.", points="2", commentaire="Bien.")
    rows = [{k: v for k, v in row.items() if k != "commentaire"} for row in graded.review()]
    graded.review_file.write_bytes(xlsx(as_cells(rows)))
    assert why(graded.grade(), "zoe") == (2, "Bien.")


def test_the_teacher_goes_on_typing_in_a_file_that_excel_held(graded, monkeypatch):
    replace = Path.replace

    def held(temporary, path):
        if path.name == "review.csv":
            raise PermissionError(errno.EACCES, "in use")
        return replace(temporary, path)

    graded.fill("Un.", points="1")
    with monkeypatch.context() as patch, pytest.raises(ExogenError, match="open in another program"):
        patch.setattr(Path, "replace", held)
        graded.grade()
    graded.fill("Un.", points="2")
    assert why(graded.grade(), "zoe") == (2, "")


def test_an_older_record_put_back_is_made_whole_from_review_csv(graded):
    stored = graded.folder / "private" / "decisions.json"
    old = stored.read_bytes()
    decide(graded, "Un.", points="2")
    stored.write_bytes(old)
    graded.write("devoir/private/decisions (conflicted copy).json", old)
    done = graded.grade()
    assert why(done, "zoe") == (2, "") and told(done, "conflicted copy", "another computer")


def as_csv(rows):
    return "\n".join("\t".join(map(str, row)) for row in rows).encode("utf-16")


@pytest.mark.parametrize(
    ("name", "form"), [("mes notes.csv", as_csv), ("papier.xlsx", xlsx), ("r.ods", ods), ("review.csv", as_csv)]
)
def test_a_review_table_is_known_by_its_headings(graded, name, form):
    zoe, leo = graded.review()
    table = graded.write(name, form([["TP 3"], *as_cells([zoe | {"points": 1.5}, leo])]))
    assert why(graded.grade(table), "zoe") == (1.5, "")
    done = graded.grade(graded.hand_in("leo", why="Mieux."))
    assert (done.results.students["leo"].questions[WHY].given, done.results.unmatched) == ("Mieux.", [])


@pytest.mark.parametrize("name", ["review.xlsx", "review (conflicted copy 2027-01-15).csv", "Copie de notes.xlsx"])
def test_a_copy_beside_review_csv_is_read_once(graded, name):
    zoe, leo = graded.review()
    graded.write(f"devoir/results/{name}", xlsx(as_cells([zoe | {"points": 1}, leo | {"points": 2}])))
    graded.write("devoir/results/~$review.xlsx", "lock")
    exported = exogen.export(graded.folder, to="pronote")
    assert exported.files[0].read_bytes() == b"18\r\n20\r\nN.Rdu\r\n" and told(exported, name, "2 change")
    decide(graded, "Un.", points="0")
    done = graded.grade()
    assert (why(done, "zoe"), done.warnings) == ((0, ""), [])


def test_the_teacher_goes_on_in_their_workbook(graded):
    zoe, leo = graded.review()
    for points, stands in ((1, 1), (1.5, 1.5), (1, 1.5)):
        done = graded.grade(graded.write("notes.xlsx", xlsx(as_cells([zoe | {"points": points}, leo]))))
        assert why(done, "zoe") == (stands, "")
    assert told(done, "notes.xlsx is older")


def test_three_columns_are_enough(graded):
    assert graded.marks(graded.write("points.csv", "élève;question;points\nzoe;Q1.3;2\nines;;7\n"))["ines"] == 7
    done = graded.grade(graded.write("points.csv", "élève;question;points\nzoe;Q1.3;1\n"))
    assert why(done, "zoe") == (1, "") and told(done, "Replaced", "2 / 2")


def test_naming_review_csv_itself_leaves_no_trace(graded):
    graded.fill("Un.", points="1")
    assert why(graded.grade(graded.review_file), "zoe") == (1, "")
    done = graded.grade()
    assert (done.results.unmatched, done.results.ignored, done.warnings) == ([], [], [])


def test_our_own_tables_among_the_work_are_no_answers(graded):
    graded.write("rendus/notes.xlsx", xlsx(as_cells(graded.review())))
    graded.write("rendus/review.csv", graded.review_file.read_bytes())
    done = graded.grade(graded.home / "rendus", graded.folder / "results" / "grades.xlsx")
    assert (done.results.students["zoe"].file, done.results.unmatched) == ("zoe.ipynb", [])
    assert told(done, "rendus/notes.xlsx", "name the file itself") and told(done, "grades.xlsx", "review.csv")


def test_a_table_with_answers_and_points_is_not_guessed_at(graded):
    results = graded.grade(graded.write("t.csv", f"élève;question;réponse;points\nzoe;{SPREAD};{WRONG};1\n")).results
    assert results.students["zoe"].mark == 16 and "des réponses et des points" in results.unmatched[0].reason


def test_the_table_of_another_assignment_is_refused(graded, tmp_path):
    other = Teacher(tmp_path / "other", secret="slate")
    other.grade(other.hand_in("zoe", why="Trois."))
    other.fill("Trois.", points="0")
    with pytest.raises(ExogenError, match=r"line 2: .*another assignment"):
        graded.grade(other.review_file)


def test_review_csv_as_the_first_release_refused_it_is_forgotten(graded):
    stored = graded.folder / "private" / "submissions.json"
    index = json.loads(stored.read_bytes())
    index["entries"].append(
        {"head": {"file": "review.csv", "digest": "0"}, "batch": 2, "refusal": "submissions.not_notebook"}
    )
    stored.write_text(json.dumps(index), encoding="utf-8")
    assert graded.grade().results.unmatched == []


def test_naming_the_folder_of_results_hands_nothing_in(graded):
    graded.fill("Un.", points="1")
    done = graded.grade(graded.folder / "results")
    assert (why(done, "zoe"), done.results.unmatched) == ((1, ""), [])


def test_words_typed_in_the_wrong_column_are_not_lost(graded):
    saved, _ = decide(graded, "Un.", détail="À revoir avec elle.")
    assert list(contents(graded.folder / "results" / "kept").values()) == [saved]


def test_a_team_keeps_its_marks_under_another_label(tmp_path):
    teacher = Teacher(tmp_path, PAIRS)
    teacher.grade(teacher.hand_in("zoe", why="Un."))
    old = teacher.review_file.read_bytes()
    decide(teacher, "Un.", points="2")
    teacher.edit("students.csv", ",A", ",B")
    teacher.generate()
    teacher.review_file.write_bytes(old)
    assert why(teacher.grade(), "leo") == (2, "")


def test_two_pages_and_review_csv_share_the_decisions(graded):
    def from_a_page(owner, points, seen):
        with opened(graded.folder) as assignment:
            decisions = load_decisions(assignment)
            edit = Edit(Subject(owner, WHY), "points", Decision(points=points, maximum=2), seen)
            recorded = decisions.record([edit], "page")
            save_decisions(assignment, decisions)
        return len(recorded.changes), len(recorded.conflicts)

    assert [from_a_page("zoe", 1, seen=0), from_a_page("zoe", 0, seen=0)] == [(1, 0), (0, 1)]
    assert exogen.keys(graded.folder, pdf=False).warnings == []
    graded.fill("Un.", commentaire="Court.")
    assert from_a_page("leo", 2, seen=0) == (1, 0)
    done = graded.grade()
    assert (why(done, "zoe"), why(done, "leo")) == ((1, "Court."), (2, ""))

"""The application, the commands and review.csv, mixed."""

import json
import threading
import tomllib
import zipfile
from io import BytesIO

import pytest

import exogen
from exogen.app.jobs import Outcome
from exogen.app.pages import review
from exogen.app.server import running
from exogen.app.words import remark
from exogen.locking import locked
from exogen.messages import say
from tests.app.test_guards import upload
from tests.app.visitor import request, visit
from tests.classroom.teacher import SPREAD, WRONG, Teacher, rows_of


def marks(teacher):
    return {id_: mark for id_, mark in teacher.marks().items() if mark is not None}


def test_like_answers_are_settled_in_one_go_and_the_next_is_shown(app, teacher):
    page = visit(app.address + "review")
    assert "les 2 copies du groupe" in page.text
    page = page.send("/review", action="half", comment="À préciser")
    assert page.form("/review")[1]["sheet"] == teacher.key["ines"]["code"]
    page = page.send("/review", action="save", points="0,5")
    assert "Tout est noté" in page.text
    assert marks(teacher) == {"zoe": 18, "leo": 18, "ines": 17}
    assert [row["commentaire"] for row in teacher.review()] == ["À préciser", "À préciser", ""]


def test_one_student_of_a_group_and_any_mark_can_be_changed_and_undone(app, teacher):
    zoe = f"{app.address}review?question={SPREAD}&sheet={teacher.key['zoe']['code']}"
    page = visit(zoe).send("/review", action="none", scope="one")
    page = page.send("/review", action="half", scope="one")
    assert marks(teacher) == {"zoe": 12, "leo": 16, "ines": 16}
    for revision, mark in ((2, 8), (1, 16)):
        assert f'value="{revision}" id="undo"' in page.source
        page = page.send("/history", revision=str(revision))
        assert marks(teacher)["zoe"] == mark


def test_a_long_list_always_shows_the_answers_before_and_after():
    for count in (1, 50, 51, 137):
        for at in range(count):
            shown = review._near(at, count)
            assert {max(0, at - 1), at, min(count - 1, at + 1)} <= set(shown) <= set(range(count))
            assert len(shown) == min(count, 50)


def test_a_decision_reaches_the_students_of_a_group_who_are_not_listed(app, teacher, monkeypatch):
    monkeypatch.setattr(review, "_LISTED", 2)
    page = visit(f"{app.address}review?question={SPREAD}")
    assert "et 1 autre" in page.text
    page.send("/review", action="none")
    assert marks(teacher) == {"zoe": 8, "leo": 8, "ines": 8}


def test_the_same_number_is_not_grouped_across_sheets(app, teacher):
    teacher.grade(*(teacher.hand_in(id_, f"{id_}-2", spread="3 ou 4 mm ???") for id_ in ("zoe", "leo")))
    assert len(visit(app.address + "review").form("/review")[1]["group"].split()) == 1


@pytest.mark.parametrize("points", ["3", "-1", "beaucoup", "nan"])
def test_bad_points_are_told_beside_the_field_and_the_comment_stays(app, teacher, points):
    page = visit(app.address + "review").send("/review", points=points, comment="Bien vu")
    assert (page.status, "de 0 à 2" in page.text, page.form("/review")[1]["comment"]) == (422, True, "Bien vu")
    assert exogen.history(teacher.folder) == []


def test_an_old_tab_adds_and_never_overwrites(app, teacher):
    first, second = visit(app.address + "review"), visit(app.address + "review")
    first.send("/review", action="full")
    told = second.send("/review", action="none", comment="Revoir le cours")
    assert "Une décision plus récente" in told.text
    assert marks(teacher)["zoe"] == 20
    assert teacher.grade().results.students["zoe"].questions["plank.why"].comment == "Revoir le cours"
    told.send("/review", action="none")
    assert marks(teacher)["zoe"] == 16


def test_points_for_an_answer_that_has_changed_since_are_refused(app, teacher):
    page = visit(app.address + "review")
    teacher.grade(teacher.hand_in("zoe", "zoe-2", why="Je ne sais pas."))
    assert "ont changé" in page.send("/review", action="full").text
    assert exogen.history(teacher.folder) == []


def test_review_csv_and_the_terminal_mix_with_the_application(app, teacher):
    page = visit(app.address + "review")
    teacher.fill("Pour le plaisir", points="1")
    assert "Tout est noté" in page.send("/review", action="full").text
    # No refresh in between: the command itself finds that results/ is behind.
    exogen.export(teacher.folder, to="pronote")
    assert (teacher.folder / "results" / "pronote.txt").read_text(encoding="utf-8").split() == [
        "20",
        "20",
        "18",
        "N.Rdu",
    ]
    exogen.undo(teacher.folder)
    assert "2 réponses à noter" in visit(app.address + "review").text


def test_a_bad_cell_of_review_csv_is_told_and_does_not_stop_the_review(app, teacher):
    teacher.fill("Pour le plaisir", points="douze")
    saved = teacher.review_file.read_bytes()
    page = visit(app.address + "review").send("/review", action="full")
    assert "review.csv, ligne" in page.text
    assert "1 réponse à noter" in page.text
    assert teacher.review_file.read_bytes() == saved


def test_the_folder_is_free_while_idle_and_up_to_date_on_leaving(teacher):
    with running(teacher.folder) as app:
        visit(app.address + "review").send("/review", action="full")
        with locked(teacher.folder):
            pass
    assert [row["note / 20"] for row in rows_of(teacher.folder / "results" / "grades.csv")] == ["20", "20", "16", ""]


def test_an_export_from_before_a_decision_is_not_served(app):
    page = visit(app.address + "marks").send("/pronote")
    assert "Terminez la correction" in page.text
    page = page.send("/pronote", provisional="on")
    assert page.follow("pronote.txt").source.split()[0] == "16"
    visit(app.address + "review").send("/review", action="full")
    assert page.follow("pronote.txt").address.endswith("/marks")


def test_a_stray_file_is_assigned_and_put_back(app, teacher):
    anonymous = teacher.notebook("noe", length=WRONG).replace(teacher.key["noe"]["code"], "")
    teacher.grade(teacher.write("Sans titre.ipynb", anonymous))
    page = visit(app.address + "checks")
    assert "Choisissez d’abord" in page.send("/checks", action="assign").text
    page = page.send("/checks", action="assign", student="noe")
    assert ("Attribué à Noé Perrin" in page.text, marks(teacher)["noe"]) == (True, 8)
    page.send("/checks", action="restore")
    assert "noe" not in marks(teacher)


@pytest.mark.parametrize("lang", ["fr", "en"])
def test_a_flag_does_not_say_what_to_type_in_review_csv(lang):
    values = {"names": "Zoé", "code": "AAA-AAAA", "own": "BBB-BBBB", "student": "zoe", "line": 3, "question": "1/2"}
    assert "BBB" not in remark(say(lang, "review.other-sheet", **values))
    assert "ignore" not in remark(say(lang, "review.left", **values))
    # The columns of the teacher's own table are theirs to mend.
    assert remark(advice := say(lang, "submissions.paper_date", **values)) == advice


def test_a_file_that_cannot_be_read_is_named_and_its_author_is_not_called_absent(app):
    page = visit(app.address + "work")
    assert "Non rendues Noé Perrin" in page.text
    page = page.send("/work", work=upload("Noé Perrin.pdf", "%PDF-1.4"))
    assert ("Noé Perrin.pdf" in page.text, "Non rendues 0" in page.text) == (True, True)


def test_a_penalty_with_no_date_is_told_where_it_is_typed(tmp_path):
    with running(Teacher(tmp_path, generate=False).folder) as app:
        page = visit(app.address + "settings").send("/settings", late_penalty="2")
        assert "Sans date limite" in page.text
        assert page.send("/settings").address.endswith("/handouts")


def test_a_final_mark_and_a_comment_on_the_whole_work(app, teacher):
    page = visit(f"{app.address}students/{teacher.key['noe']['code']}")
    page.send(teacher.key["noe"]["code"], points="12,5", comment="Rendu sur papier")
    result = teacher.grade().results.students["noe"]
    assert (result.mark, result.comment) == (12.5, "Rendu sur papier")


def test_hidden_names_are_nowhere_in_the_review(app, teacher):
    teacher.grade(teacher.hand_in("ines", "ines-2", why="Moi, Inès Haddad, je le pense."))
    page = visit(app.address + "review").send("/review", action="full").send("/preferences", names="hide")
    for shown in (page, visit(app.address + "students"), visit(app.address + "history")):
        assert [name for name in ("Zoé", "zoe", "Léo", "Inès", "Haddad") if name in shown.source] == []


def test_hiding_names_hides_no_number(tmp_path):
    teacher = Teacher(tmp_path, "id,name\nT1,RUE Zoé\n")
    teacher.grade(teacher.hand_in("T1", why="T1 vaut 12 s. Zoé Rue"))
    with running(teacher.folder) as app:
        assert "T1 vaut 12 s. •••" in visit(app.address + "review").send("/preferences", names="hide").text


def test_settings_keep_the_teachers_comments_and_later_edits(app, teacher):
    teacher.set("out_of = 20", "out_of = 20  # comme au bac")
    teacher.set("\n[points]", "\n[points]\nplank.length = 4  # le cœur du TP")
    page = visit(app.address + "settings")
    teacher.set("late_penalty = 0", "late_penalty = 2")
    comments = [line.partition("#")[2] for line in (teacher.folder / "assignment.toml").read_text("utf-8").splitlines()]
    typed = {"points:plank.length": "1,5", "points:plank.spread": "3", "keep:plank.why": None}
    page = page.send("/settings", out_of="10", due="2027-01-15T18:00", title='Le "TP" n° 1', **typed)
    text = (teacher.folder / "assignment.toml").read_text("utf-8")
    assert [line.partition("#")[2] for line in text.splitlines() if "#" in line] == list(filter(None, comments))
    saved = tomllib.loads(text)
    assert (saved["out_of"], saved["late_penalty"], saved["drop"]) == (10, 2, ["plank.why"])
    assert (saved["title"], str(saved["due"])) == ('Le "TP" n° 1', "2027-01-15 18:00:00")
    assert [question.points for question in teacher.grade().results.questions] == [3, 1.5]


def test_settings_that_would_not_hold_are_not_saved(app, teacher):
    before, page = (teacher.folder / "assignment.toml").read_bytes(), visit(app.address + "settings")
    assert "supérieur à 0" in page.send("/settings", out_of="0").text
    assert (
        "aucune question"
        in page.send("/settings", **{f"keep:plank.{q}": None for q in ("spread", "length", "why")}).text
    )
    assert "convention des sujets" in page.send("/settings", convention="expanded").text
    assert (teacher.folder / "assignment.toml").read_bytes() == before


def test_a_late_arrival_gets_a_sheet(app, teacher):
    teacher.edit("students.csv", "team", "team,remarque")
    teacher.edit("students.csv", "Zoé Rue,,,", "Zoé Rue,,,,tiers-temps")
    page = visit(app.address + "handouts")
    assert "déjà dans la classe" in page.send("/student", name="RUE Zoé").text
    archive = zipfile.ZipFile(BytesIO(page.send("/student", name="Éva Roux").follow("handouts.zip").content))
    assert sum(name.startswith("eva-roux") for name in archive.namelist()) == 2
    assert rows_of(teacher.folder / "students.csv")[0]["remarque"] == "tiers-temps"


def test_long_work_shows_its_progress_and_outlives_the_page(app):
    halfway, go_on = threading.Event(), threading.Event()

    def work(job):
        for rank in job.progress("Lecture", 4, range(4)):
            if rank == 2:
                halfway.set()
                go_on.wait(60)
        return Outcome(["Tout est lu."])

    app.office.first.start("work", work)
    halfway.wait(60)
    assert "Lecture : 2 sur 4" in request(app.address + "review").text
    assert json.loads(request(app.address + "progress").content)["done"] == 2
    go_on.set()
    assert "Tout est lu." in visit(app.address + "work").text


def test_recent_assignments_and_the_language_are_remembered(teacher, monkeypatch):
    monkeypatch.delenv("EXOGEN_LANG")
    with running(teacher.home / "elsewhere") as app:
        page = visit(app.address).send("/preferences", language="fr")
        assert "pas de devoir à cet endroit" in page.send("/open", folder=str(teacher.home)).text
        page.send("/open", folder=f'"{teacher.folder}"')
    with running(teacher.home / "elsewhere") as app:
        assert f"{teacher.folder} Copies reçues" in visit(app.address).text

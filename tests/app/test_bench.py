"""Own readings, figures, teams, web worksheets and practice, in the application."""

import json
import re
import zipfile
from io import BytesIO
from xml.etree import ElementTree

import pytest

import exogen
from exogen.app.server import running
from exogen.authoring.catalogue import catalogue_folders
from exogen.authoring.exercise import Exercise
from tests.app.test_guards import MARKUP, upload
from tests.app.visitor import request, visit
from tests.bench.room import ANSWERS, READINGS, Room
from tests.classroom.teacher import MODEL, TEXT, Teacher, rows_of
from tests.columns.test_plot import FOLDER, PLOT, png, shown
from tests.web.student import saved_file

PERIODS = "reading:pendulum.T"


@pytest.fixture
def room(tmp_path):
    """The first student has a letter O among their periods, and the answers that go with the right ones."""
    room = Room(tmp_path, count=2, lang="fr")
    room.hand_in("s001", READINGS | {"T": f"[1.98, 2.01, 1.97, '2.OO {MARKUP}', 1.99]"}, ANSWERS)
    room.grade()
    return room


def test_a_reading_is_corrected_from_the_answer_that_it_holds_back_and_put_back(room):
    with running(room.folder) as app:
        page = visit(app.address + "review").follow("/readings/")
        code = page.address.rstrip("?").rpartition("/")[2]
        assert page.form(code)[1]["reading:pendulum.L"] == "98,5 cm"
        assert "<img src=x" not in page.source
        refused = page.send(code, **{PERIODS: "1,98 ; 2,01 kg"})
        assert (refused.status, refused.form(code)[1][PERIODS]) == (422, "1,98 ; 2,01 kg")
        assert "ne se convertit pas en s" in refused.text

        saved = refused.send(code, **{PERIODS: "1,98 ; 2,01 ; 1,97 ; 2,00 ; 1,99 s"})
        assert "corrigée" in saved.text
        assert "Tout est noté" in visit(app.address + "review").text
        assert room.grade()["s001"].mark == 20
        assert "Une décision plus récente" in page.send(code, **{PERIODS: "1 ; 2 ; 3 s"}).text
        assert "Tout est noté" not in saved.send("/history", revision="1").text
        assert room.grade()["s001"].provisional


def test_simulated_readings_reach_the_hand_out_and_can_be_taken_back(room):
    blank = 'reading(\\"pendulum.L\\", None'
    with running(room.folder) as app:
        page = visit(app.address + "review").follow("/readings/")
        code = page.address.rstrip("?").rpartition("/")[2]
        page = page.send(code, simulate="pendulum")
        assert blank not in page.follow("s001.ipynb").source
        page.send(code, restore="pendulum")
        assert blank in visit(app.address + "files/handouts/s001.ipynb").source

        page = visit(app.address + "handouts").send("/simulated", student="s002")
        assert exogen.readings(room.folder, "s002").readings["pendulum.L"].origin == "simulated"
        assert blank not in page.follow("s002.ipynb").source
        assert blank in page.send("/simulated", student="s002", restore="yes").follow("s002.ipynb").source


def test_the_same_readings_are_shown_together(room):
    periods = {"T": "[1.981, 2.013, 1.972, 2.004, 1.995, 1.966, 2.021]"}
    for student in room.ids:
        room.hand_in(student, READINGS | periods, ANSWERS)
    room.grade()
    with running(room.folder) as app:
        page = visit(app.address + "checks").follow("/readings/")
        assert re.search(r"<mark>1,981 ; 2,013 ; .* 2,021 s</mark></code> <a [^>]*>Élève 2", page.source)


def test_figures_stand_beside_the_keys_and_are_never_grouped(tmp_path):
    exogen.init(lab := tmp_path / "lab", exercises=[FOLDER], count=2, lang="en", secret="plots")
    exogen.generate(lab, pdf=False)
    for width, file in enumerate(sorted((lab / "handouts").glob("*.ipynb")), 1):
        notebook = json.loads(file.read_text(encoding="utf-8"))
        own = next(x for x, cell in enumerate(notebook["cells"]) if cell["source"][0].startswith("# Figure 1.3"))
        words = {"cell_type": "code", "source": f'answer("{PLOT}", "See above")'}
        notebook["cells"][own + 1 : own + 1] = [shown({"image/png": png(width)}), words]
        (tmp_path / file.name).write_text(json.dumps(notebook), encoding="utf-8")
    exogen.grade(lab, list(tmp_path.glob("*.ipynb")))
    with running(lab) as app:
        first = visit(f"{app.address}review?question={PLOT}")
        second = first.send("/review", action="full")
        assert "img-src data:" in request(app.address + "report.html").headers["Content-Security-Policy"]
    pictures = [re.findall(r'<img src="data:image/([\w+]+);base64,([^"]*)', page.source) for page in (first, second)]
    assert [[kind for kind, _ in page] for page in pictures] == [["png", "svg+xml"]] * 2
    assert {page[0][1] for page in pictures} == {png(1), png(2)}
    assert "plt.plot(x, y)" in first.text


def test_the_catalogue_says_which_exercises_can_be_labs(tmp_path):
    with running(tmp_path) as app:
        cards = re.findall(r'<li class="card exercise".*?</li>', visit(app.address + "catalogue").source, re.DOTALL)
    labs = {re.search(r'/catalogue/([\w-]+)"', card)[1] for card in cards if "TP possible" in card}
    assert labs == {n for n, f in catalogue_folders().items() if Exercise(f, own_readings=True).model().own_readings}


def test_a_lab_needs_an_exercise_with_readings_to_take(tmp_path):
    with running(tmp_path) as app:
        page = visit(app.address + "new")
        page = page.send("/new", action="create", count="2", readings="own", exercise="formulas-and-dimensions")
        assert (page.status, "choisissez des mesures simulées" in page.text) == (422, True)
        page.send("/new", action="create", title="TP", exercise="conductivity")
    assert json.loads((tmp_path / "TP" / "private" / "assignment.json").read_bytes())["own_readings"]


def test_teams_are_made_before_the_sheets_and_keep_the_teachers_columns(tmp_path):
    teacher = Teacher(tmp_path, generate=False)
    teacher.write("devoir/students.csv", "id;nom;remarque\nzoe;Zoé Rue;PAP\n\nleo;Léo Martin;\nines;Inès Haddad;\n")
    with running(teacher.folder) as app:
        page = visit(app.address + "handouts").follow("/teams")
        assert page.send("/teams", **{"team:zoe": "Léo Martin"}).status == 422
        page.send("/teams", **{"team:zoe": "1", "team:ines": "1"})
    rows = rows_of(teacher.folder / "students.csv")
    assert [(row["team"], row["remarque"]) for row in rows if row["id"]] == [("1", "PAP"), ("", ""), ("1", "")]
    assert teacher.generate().drawn == 2


def test_teams_stay_once_work_is_marked(app):
    assert "déjà été corrigées" in visit(app.address + "teams").send("/teams", **{"team:zoe": "1"}).text


def test_web_worksheets_go_out_and_come_back(app, teacher):
    page = visit(app.address + "handouts").send("/handouts", web="yes")
    names = zipfile.ZipFile(BytesIO(page.follow("web=1").content)).namelist()
    assert sorted(names) == ["ines.html", "leo.html", "noe.html", "zoe.html"]
    saved = saved_file(code := teacher.key["noe"]["code"], teacher.right("noe") | {"plank.why": "Sur mon téléphone."})
    visit(app.address + "work").send("/work", work=upload("reponses.json", saved))
    page = visit(f"{app.address}review?question=plank.why&sheet={code}")
    assert ("Sur mon téléphone." in page.text, "notebook" in page.text) == (True, False)
    assert teacher.marks()["noe"] == 16


def test_a_practice_page_and_a_question_bank(app, teacher):
    for name, content in (("model.py", MODEL), ("fr.md", TEXT)):
        teacher.write(f"exercises/plank/{name}", content)
    app.office.home = teacher.home
    page = visit(app.gate.address + "practice")
    assert "Cochez au moins" in page.send("/practice", kind="page").text
    assert "supérieur à 0" in page.send("/practice", kind="page", exercise="plank", count="vingt").text
    page = page.send("/practice", kind="page", exercise="plank", count="2").send("/practice", kind="bank")
    assert "1.3 (plank.why) est affichée, mais pas notée" in page.text
    practice = page.follow("/practice/page")
    assert (practice.headers["Content-Disposition"], "Une planche" in practice.source) == (
        "attachment; filename=entrainement.html",
        True,
    )
    assert len(ElementTree.fromstring(page.follow("/practice/bank").content).findall("question[@type='cloze']")) == 2

"""From the first page to exported marks, in Chromium. axe-core looks at every screen on the way."""

import pytest

import exogen
from exogen.app.server import running
from exogen.commands import demo
from tests.bench.room import ANSWERS, READINGS, Room
from tests.browser import serious_faults
from tests.classroom.teacher import MODEL, TEXT, WRONG, Teacher, rows_of
from tests.classroom.test_platforms import LEO, OTHER_LEO, PRONOTE, WORKSHEET, ZOE


@pytest.fixture
def page(browser):
    """Checks afterwards that no script failed, and that nothing came from elsewhere."""
    page, errors, hosts = browser.new_page(viewport={"width": 1366, "height": 768}), [], set()
    page.set_default_timeout(90_000)
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda line: "Content Security Policy" in line.text and errors.append(line.text))
    page.on("request", lambda request: hosts.add(request.url.split("/")[2].partition(":")[0]))
    yield page
    page.close()
    assert (errors, hosts) == ([], {"127.0.0.1"})


@pytest.fixture
def newcomer(tmp_path):
    """A teacher with one exercise of their own and no assignment."""
    teacher = Teacher.__new__(Teacher)
    teacher.home, teacher.folder = tmp_path, tmp_path / "TP 1"
    for name, content in (("model.py", MODEL), ("fr.md", TEXT), ("en.md", TEXT)):
        teacher.write(f"exercises/plank/{name}", content)
    return teacher


def see(page, text):
    page.locator("body:not(.busy)").get_by_text(text).locator("visible=true").first.wait_for()
    page.wait_for_load_state()


def audit(page, text):
    see(page, text)
    assert serious_faults(page) == []


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).first.click()


def download(page, name):
    with page.expect_download() as started:
        press(page, name)
    return started.value.path()


def test_a_french_moodle_class(page, newcomer):
    worksheet = newcomer.write("Notes-TP.csv", WORKSHEET)
    with running(newcomer.home) as app:
        page.goto(app.address)
        audit(page, "Aucun devoir pour l’instant")
        press(page, "Parcourir les exercices")
        audit(page, "Mes exercices")
        press(page, "Une planche")
        audit(page, "Ces mesures sont un exemple")
        press(page, "Utiliser cet exercice")
        see(page, "Déposez la liste")
        page.set_input_files("#roster", worksheet)
        audit(page, "4 élèves lus dans Notes-TP.csv")
        page.fill("#title", "TP 1")
        press(page, "Créer le devoir")
        audit(page, "Questions et barème")
        press(page, "Enregistrer et continuer")
        press(page, "Préparer les sujets")
        audit(page, "Les sujets sont prêts")
        assert download(page, "moodle.zip").read_bytes().startswith(b"PK")

        nameless = newcomer.notebook("manon-n-diaye", why="Au hasard.").replace(
            newcomer.key["manon-n-diaye"]["code"], ""
        )
        archive = {
            f"{ZOE}/TP.ipynb": newcomer.notebook("zoe-de-la-rue", why="Pour gagner en précision."),
            f"{LEO}/TP.ipynb": newcomer.notebook("leo-martin", why="pour gagner en précision"),
            f"{OTHER_LEO}/TP.ipynb": newcomer.notebook("leo-martin-2", spread=WRONG, why="<img src=x onerror=nope()>"),
        }
        press(page, "Déposer les copies")
        page.set_input_files("#work", [newcomer.zip("TP.zip", archive), newcomer.write("Sans titre.ipynb", nameless)])
        press(page, "Corriger ces copies")
        audit(page, "Réponses à noter")
        press(page, "Passer à la correction")

        # From here to the marks, the keyboard alone.
        keys = page.keyboard
        audit(page, "Fichiers non corrigés")
        keys.type("Manon")
        keys.press("Tab")
        keys.press("Enter")
        see(page, "Attribué à Manon")
        keys.press("s")
        audit(page, "les 2 copies du groupe")
        keys.press("z")
        see(page, "2 réponses à noter")
        keys.press("u")
        see(page, "Décision annulée")
        keys.type("cSoyez plus précis.")
        keys.press("Escape")
        # Typed without waiting for the pages: half for the group, then the same comment and no point, twice.
        keys.type("m1z1z")
        see(page, "Tout est noté")
        keys.press("h")
        audit(page, "Toutes vos décisions")
        keys.press("e")
        audit(page, "Note sur 20")
        page.go_back()
        see(page, "Toutes vos décisions")
        page.go_back()
        see(page, "Tout est noté")
        keys.press("s")

        audit(page, "Rendre le devoir")
        page.set_input_files("#moodle [name=into]", worksheet)
        page.click("#moodle button")
        rows = rows_of(download(page, "moodle-grades.csv"))
        assert [row["Note"] for row in rows] == ["90,00", "90,00", "40,00", "80,00"]
        assert download(page, "moodle-feedback.zip").read_bytes().startswith(b"PK")
        press(page, "Bilan")
        page.frame_locator("iframe").get_by_text("Répartition des notes").wait_for()
    results = exogen.grade(newcomer.folder).results.students.values()
    assert {result.questions["plank.why"].comment for result in results} == {"Soyez plus précis."}


def test_a_pronote_list(page, newcomer):
    with running(newcomer.home) as app:
        page.goto(app.address)
        press(page, "Créer un devoir")
        press(page, "Créer le devoir")
        audit(page, "Cochez au moins un exercice")
        page.set_input_files("#roster", newcomer.write("TG1.csv", PRONOTE))
        see(page, "DE LA RUE Zoé")
        page.get_by_role("checkbox", name="Une planche").check()
        page.fill("#title", "TP 1")
        page.keyboard.press("Enter")
        page.get_by_label("Points 1.3").fill("12")
        press(page, "Enregistrer et continuer")
        press(page, "Préparer les sujets")
        press(page, "Déposer les copies")
        zoe, leo, _ = newcomer.key
        page.set_input_files("#work", [newcomer.hand_in(id_, why="Pour moyenner.") for id_ in (zoe, leo)])
        press(page, "Corriger ces copies")
        press(page, "Passer à la correction")
        see(page, "les 2 copies du groupe")
        page.keyboard.type("p7,5\n")
        see(page, "Tout est noté")

        # What is typed and left is kept, here by closing the tab.
        other = page.context.browser.new_page()
        other.goto(f"{app.gate.address}a/{app.office.places()[0].id}/students/{newcomer.key[zoe]['code']}")
        audit(other, "Imposer la note")
        other.keyboard.type("p19")
        other.close(run_before_unload=True)
        while not any(change.after.startswith("19") for change in exogen.history(newcomer.folder)):
            page.wait_for_timeout(100)

        page.keyboard.press("s")
        page.click("#pronote button")
        audit(page, "Copier la colonne")
        assert page.input_value("#column").split() == ["19", "15,5", "N.Rdu"]
        press(page, "English")
        see(page, "Giving the work back")
        press(page, "Quit")
        see(page, "exogen is closed")
        assert app.office.closing.is_set()


def test_the_demo_and_its_suspected_copy(page, tmp_path, monkeypatch):
    smaller = {"EXERCISES": ["glassware"], "_NAMES": "Ana Roy, Bo Li, Cy Ott, Di Sol", "_COPIER": 2}
    for name, value in smaller.items():
        monkeypatch.setattr(demo, name, value)
    with running(tmp_path) as app:
        page.goto(app.address)
        press(page, "Entraînement")
        audit(page, "Banque de questions Moodle")
        press(page, "Accueil")
        press(page, "Essayer la démonstration")
        audit(page, "La classe simulée fait son devoir")
        page.wait_for_selector("#decision")
        page.keyboard.press("v")
        press(page, "Comparer")
        audit(page, "Copie suspecte")
        assert page.locator(".copy thead a").all_inner_texts() == ["Cy Ott", "Ana Roy"]
        press(page, "Lever le signalement")
        press(page, "À vérifier")
        see(page, "Déjà réglé")


def test_a_reading_is_corrected_by_keyboard_and_not_left_unsaved(page, tmp_path):
    room = Room(tmp_path, count=1, lang="fr")
    room.marked(READINGS | {"L": "None"}, ANSWERS)
    with running(room.folder) as app:
        page.goto(app.address + "teams")
        audit(page, "Donnez le même numéro")
        press(page, "Correction")
        audit(page, "La mesure L manque")
        page.keyboard.press("r")
        audit(page, "Enregistrer et recorriger")
        page.fill("[name='reading:pendulum.L']", "985 mm")
        asked = []
        page.once("dialog", lambda dialog: asked.append(dialog.type) or dialog.dismiss())
        page.get_by_role("link", name="Historique").click(no_wait_after=True)
        page.press("[name='reading:pendulum.L']", "Enter")
        see(page, "La copie est recorrigée")
        assert asked == ["beforeunload"]
    assert room.grade()["s001"].mark == 20

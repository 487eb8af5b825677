"""From a platform's own files to the files that it takes back."""

import json
import statistics
import zipfile

import nbformat
import pytest
from nbclient import NotebookClient

import exogen
from exogen import ExogenError
from tests.classroom.teacher import WRONG, Teacher, filled, flags, pdf_text, rows_of

HEADER = (
    '\ufeffIdentifiant,"Nom complet","Adresse de courriel",Statut,Groupe,Note,"Note maximale",'
    '"La note peut être modifiée","Dernière modification (travail remis)","Dernière modification (note)",'
    '"Feedback par commentaires"\n'
)
WORKSHEET = HEADER + (
    'Participant541,"Zoé de la Rue",zoe@example.org,Remis,,,"100,00",Oui,"vendredi 15 janvier 2027, 18:00",-,\n'
    'Participant542,"Léo Martin",leo1@example.org,Remis,,,"100,00",Oui,"vendredi 15 janvier 2027, 18:01",-,\n'
    'Participant543,"Léo Martin",leo2@example.org,Remis,,,"100,00",Oui,"mardi 12 janvier 2027, 09:00",-,\n'
    'Participant544,"Manon N\'Diaye",manon@example.org,"Pas de travail remis",,,"100,00",Oui,-,-,\n'
)
ZOE, LEO, OTHER_LEO = (
    f"{name}_assignsubmission_file" for name in ("Zoé de la Rue_541", "Léo Martin_542", "Léo Martin_543")
)
PRONOTE = (
    "Élèves;Né(e) le;Sexe;Adresse E-mail;Entrée;Sortie;;Classe de rattachement\r\n"
    "DE LA RUE Zoé;01/02/2009;Féminin;;;;;TG1\r\nMARTIN Léo;03/04/2009;Masculin;;;;;TG1\r\n"
    "N'DIAYE Manon;05/06/2009;Féminin;;;;;TG1\r\n"
).encode("cp1252")


@pytest.fixture
def moodle(tmp_path):
    return Teacher(tmp_path, WORKSHEET)


def download(teacher, name="TP-541.zip"):
    return teacher.zip(
        name,
        {
            f"{ZOE}/TP (1).ipynb": teacher.notebook("zoe-de-la-rue", why="Pour gagner en précision."),
            f"{LEO}/TP.ipynb": teacher.notebook("leo-martin"),
            f"{OTHER_LEO}/TP.ipynb": teacher.notebook("leo-martin-2", spread=WRONG),
        },
    )


def test_a_french_moodle_class(moodle):
    worksheet, results = moodle.home / "roster.csv", moodle.folder / "results"
    moodle.grade(download(moodle))
    with pytest.raises(ExogenError, match=r"provisional.*Zoé de la Rue"):
        exogen.export(moodle.folder, to="moodle", into=worksheet)
    exogen.keys(moodle.folder)
    moodle.fill("Pour gagner", points="1,5", commentaire="Précisez.")
    exogen.export(moodle.folder, to="moodle", into=worksheet)

    assert (results / "moodle-grades.csv").read_text(encoding="utf-8").startswith("\ufeffIdentifiant,Nom complet,")
    assert {row["Identifiant"]: row["Note"] for row in rows_of(results / "moodle-grades.csv")} == {
        "Participant541": "95,00",
        "Participant542": "80,00",
        "Participant543": "40,00",
        "Participant544": "",
    }
    with zipfile.ZipFile(results / "moodle-feedback.zip") as archive:
        keys = {name.partition("/")[0]: pdf_text(archive.read(name)) for name in archive.namelist()}
    assert keys.keys() == {ZOE, LEO, OTHER_LEO}
    assert "19/20" in keys[ZOE] and "Précisez." in keys[ZOE]
    assert "16/20" in keys[LEO] and "8/20" in keys[OTHER_LEO]


def test_the_hand_outs_go_up_to_moodle_as_one_zip(moodle):
    moodle.generate(moodle=True)
    moodle.enrol("ines,Inès Haddad")
    assert "Inès Haddad has no participant number" in moodle.generate().warnings[0]
    with zipfile.ZipFile(moodle.folder / "handouts" / "moodle.zip") as archive:
        assert len(archive.namelist()) == 4
        assert archive.read(f"{OTHER_LEO}_/leo-martin-2.ipynb").decode() == moodle.handout("leo-martin-2")


def test_late_work_by_moodles_times(moodle):
    moodle.set("# due = ", "due = ")
    moodle.set("late_penalty = 0", "late_penalty = 2.5")
    assert "--times" in moodle.grade(download(moodle)).warnings[0]
    graded = moodle.grade(times=moodle.home / "roster.csv")
    assert not graded.warnings
    assert [(s.late, s.mark) for s in graded.results.students.values()] == [
        (False, 16),
        (True, 13.5),
        (False, 8),
        (False, None),
    ]
    moodle.set("2027-01-15T18:00:00", "2027-01-15")
    assert moodle.marks()["leo-martin"] == 16


def test_a_pair_is_timed_by_the_notebook_that_counts(tmp_path):
    teacher = Teacher(tmp_path, "name,team\nZoé de la Rue,A\nLéo Martin,A\n")
    teacher.set("# due = ", "due = ")
    times = teacher.write("times.csv", WORKSHEET.partition("Participant543")[0])
    sent = teacher.zip("TP.zip", {f"{ZOE}/TP.ipynb": teacher.notebook("leo-martin")})
    assert [s.late for s in teacher.grade(sent, times=times).results.students.values()] == [False, False]


def test_downloading_the_zip_again_undoes_nothing(moodle):
    moodle.grade(download(moodle))
    moodle.grade(moodle.hand_in("leo-martin-2", "par mail"))
    assert moodle.marks(download(moodle, "TP-541 (1).zip"))["leo-martin-2"] == 16


def test_a_canvas_class(tmp_path):
    teacher = Teacher(
        tmp_path,
        "Student,ID,SIS User ID,SIS Login ID,Section,Plank (77)\n    Points Possible,,,,,10\n"
        '"Rue, Zoé",101,,zr,A,\n"Martin, Léo",102,,lm,A,\n',
        lang="en",
    )
    teacher.set("late_penalty = 0", "late_penalty = 4")
    files = {
        "ruezoe_101_9001_TP.ipynb": teacher.notebook("zoe-rue", why="Because."),
        "martinleo_LATE_102_9002_TP.ipynb": teacher.notebook("leo-martin"),
    }
    teacher.grade(teacher.zip("submissions.zip", files))
    exported = exogen.export(teacher.folder, to="canvas", into=tmp_path / "roster.csv", provisional=True)
    assert [row["Plank (77)"] for row in rows_of(exported.files[0])] == ["10", "8.00", "6.00"]
    assert any("Provisional" in warning and "Zoé Rue" in warning for warning in exported.warnings)


def run(notebook: str, code: str):
    typed = nbformat.reads(notebook.replace('SHEET = \\"\\"', f'SHEET = \\"{code}\\"'), 4)
    return NotebookClient(typed, timeout=120, allow_errors=True).execute()


def test_a_pronote_class_through_the_shared_notebook_and_capytale(tmp_path):
    teacher = Teacher(tmp_path, PRONOTE, exercises=["acid-base-titration"])
    teacher.generate(shared=True)
    shared = teacher.handout("class")
    codes = {row["id"]: list(row.values())[-1] for row in rows_of(teacher.folder / "handouts" / "codes.csv")}
    assert not any(secret in shared for secret in ("Zoé", "MARTIN", *codes.values()))

    # Zoé computes one answer in the notebook, from the readings that her code loads.
    measured = 'answer(\\"acid-base-titration.s-ph\\", \\"\\")'
    computed = shared.replace(measured, measured[:-5] + "f'{V_pH.std(ddof=1):#.2g} mL')")
    typed = {q: text for q, text in teacher.right("de-la-rue-zoe").items() if not q.endswith("s-ph")}
    zoe = run(filled(computed, typed), codes["de-la-rue-zoe"].lower().replace("-", " "))
    outputs = [output for cell in zoe.cells for output in cell.get("outputs", [])]
    assert all(output.output_type != "error" for output in outputs)
    readings = teacher.key["de-la-rue-zoe"]["data"]["acid-base-titration"]["V_pH"]
    assert f"{statistics.stdev(readings):#.2g} mL" in json.dumps(outputs)
    assert any("| " in output.get("data", {}).get("text/markdown", "") for output in outputs)

    leo = filled(shared.replace('SHEET = \\"\\"', f'SHEET = \\"{codes["martin-leo"]}\\"'), {})
    report = "Archive créée le 15/01/2027\n1/2 : DE LA RUE Zoé (TG1) : ok\n2/2 : MARTIN Léo (TG1) : ok\n"
    files = {"de_la_rue_zoe.ipynb": json.dumps(zoe), "martin_leo.ipynb": leo, "rapport.txt": report, "TP.ipynb": shared}
    graded = teacher.grade(teacher.zip("export.zip", files), run="never")
    assert not graded.results.unmatched and not flags(graded, "de-la-rue-zoe")
    exogen.export(teacher.folder, to="pronote")
    assert (teacher.folder / "results" / "pronote.txt").read_bytes() == b"20\r\n0\r\nN.Rdu\r\n"


def test_a_mistyped_code_shows_no_sheet(teacher):
    teacher.generate(shared=True)
    code = teacher.key["zoe"]["code"]
    mistyped = code[:-1] + ("A" if code[-1] != "A" else "C")
    cells = run(teacher.handout("class"), mistyped).cells
    errors = [output.evalue for cell in cells for output in cell.get("outputs", []) if output.output_type == "error"]
    assert len(errors) >= 3 and all("Aucun sujet" in error and mistyped in error for error in errors)
    assert not any("data" in output for cell in cells for output in cell.get("outputs", []))

    sent = teacher.write("TP.ipynb", teacher.notebook("zoe").replace(code, mistyped))
    assert mistyped in teacher.grade(sent).results.unmatched[0].reason


def test_the_shared_notebook_puts_no_sheets_numbers_in_a_function(tmp_path):
    (tmp_path / "scale").mkdir()
    (tmp_path / "scale" / "model.py").write_text(
        "from exogen import Function\n"
        "def double(x):\n    return 2 * x\n"
        "def build(lab):\n"
        "    L = lab.given('L', lab.between(100, 900, digits=3), 'mm')\n"
        "    lab.ask('double', Function(double, L))\n",
        encoding="utf-8",
    )
    text = "# Doubler\n\n::: question double\nDoubler une longueur telle que {{ L }}.\n:::\n"
    (tmp_path / "scale" / "fr.md").write_text(text, encoding="utf-8")
    teacher = Teacher(tmp_path, exercises=[tmp_path / "scale"])
    teacher.generate(shared=True)
    (function,) = [
        cell.source
        for cell in nbformat.reads(teacher.handout("class"), 4).cells
        if cell.source.startswith("def double")
    ]
    assert function.startswith("def double(x):") and "mm" not in function

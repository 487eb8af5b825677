"""Moodle under its various settings. The worksheets have the columns and the wording of Moodle 5.0's."""

import csv
import io
import zipfile

import pytest

import exogen
from exogen import ExogenError
from tests.classroom.teacher import WRONG, Teacher, flags, pdf_text, rows_of, told

SENT, DUE = "vendredi 15 janvier 2027, 19:00", "vendredi 15 janvier 2027, 18:00"
SUBMITTED, NOTHING = "Remis pour évaluation -  - ", "Pas de travail remis -  - "
GRADED_AT, COMMENT, TIME = (
    "Dernière modification (note)",
    "Feedback par commentaires",
    "Dernière modification (travail remis)",
)
NAMES = {"zoe-rue": "Zoé Rue", "leo-martin": "Léo Martin", "ines-haddad": "Inès Haddad"}
ZOE, LEO, INES = NAMES


def worksheet(*cells, blind=False):
    """Participants 1, 2 and 3, each with their own cells."""
    rows = [
        {"Identifiant": f"Participant{number}"}
        | ({} if blind else {"Nom complet": name})
        | {"Statut": SUBMITTED, "Note": "", "Note maximale": "20,00", TIME: SENT, GRADED_AT: "-", COMMENT: ""}
        | own
        for number, (name, own) in enumerate(zip(NAMES.values(), cells or [{}] * 3, strict=True), 1)
    ]
    writer = csv.DictWriter(stream := io.StringIO(), rows[0])
    writer.writeheader()
    writer.writerows(rows)
    return "\ufeff" + stream.getvalue()


def each(column, *cells):
    return [{column: cell} for cell in cells]


def download(teacher, senders=None):
    """`senders` gives the start of each folder's name, by student."""
    senders = senders or {id_: f"{name}_{number}" for number, (id_, name) in enumerate(NAMES.items(), 1)}
    files = {f"{sender}_assignsubmission_file/TP.ipynb": teacher.notebook(id_) for id_, sender in senders.items()}
    return teacher.zip("TP.zip", files)


def export(teacher, content, **options):
    return exogen.export(teacher.folder, to="moodle", into=teacher.write("notes.csv", content), **options)


def members(file):
    with zipfile.ZipFile(file) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def moodle(tmp_path):
    return Teacher(tmp_path, worksheet())


@pytest.fixture
def graded(moodle):
    moodle.grade(download(moodle))
    return moodle


def test_a_french_moodle_can_read_its_dates_back(graded):
    dates = each(GRADED_AT, "mardi 2 mars 2027, 09:05", "lundi 16 août 2027, 19:12", "-")
    rows = rows_of(export(graded, worksheet(*dates)).files[0])
    assert [row[GRADED_AT] for row in rows] == ["2027-03-02 09:05", "2027-08-16 19:12", "-"]


def test_each_group_gets_its_own_key_and_one_mark(tmp_path):
    groups = worksheet(*each("Groupe", "Binôme A", "Binôme A", "Binôme B"))
    teacher = Teacher(tmp_path, groups)
    assert told(teacher.generate(moodle=True), "group submissions", "--shared")
    assert not (teacher.folder / "handouts" / "moodle.zip").exists()
    # The groups' numbers are those of members of the other group.
    files = {"Binôme A_3": teacher.notebook(ZOE), "Binôme B_1": teacher.notebook(INES, spread=WRONG)}
    teacher.grade(
        teacher.zip("TP.zip", {f"{name}_assignsubmission_file/TP.ipynb": text for name, text in files.items()})
    )
    exogen.keys(teacher.folder)
    exported = export(teacher, groups)
    assert ([row["Note"] for row in rows_of(exported.files[0])], exported.warnings) == (["16,00", "16,00", "8,00"], [])
    keys = {name.partition("/")[0]: pdf_text(data) for name, data in members(exported.files[1]).items()}
    assert len(members(exported.files[1])) == 2
    assert "16/20" in keys["Binôme A_3_assignsubmission_file"] and "8/20" in keys["Binôme B_1_assignsubmission_file"]


def test_no_key_goes_to_a_group_whose_number_is_unknown(moodle):
    """The class was made before the groups were, and Inès sent her work by e-mail."""
    moodle.grade(download(moodle, {ZOE: "Binôme A_3"}), moodle.hand_in(INES))
    moodle.fill("Binôme A", élève=ZOE)
    exogen.keys(moodle.folder)
    exported = export(moodle, worksheet(*each("Groupe", "Binôme A", "Binôme A", "Binôme B")))
    assert [row["Note"] for row in rows_of(exported.files[0])] == ["16,00", "", "16,00"]
    assert list(members(exported.files[1])) == ["Binôme A_3_assignsubmission_file/zoe-rue-corrige.pdf"]
    assert told(exported, "group's number", "Inès") and told(exported, "Binôme A", "same team", "Léo")


def test_students_in_no_group_are_no_team(tmp_path):
    teacher = Teacher(tmp_path, worksheet(*each("Groupe", "Groupe par défaut", "Groupe par défaut", "B")))
    assert len({student["code"] for student in teacher.key.values()}) == 3


@pytest.mark.parametrize(
    "own", ["Voir ce lien.", "Corrigé avec exogen.   Revoir u < 2.", "Bravo.Corrigé avec exogen. "]
)
def test_a_comment_written_in_moodle_is_never_sent_back(graded, own):
    graded.add_row(élève=ZOE, commentaire="Soigné.")
    graded.add_row(élève=LEO, commentaire="En progrès.")
    exported = export(graded, worksheet(*each(COMMENT, own, "Corrigé avec exogen.   ", "")))
    marks, comments = map(rows_of, exported.files)
    assert [(row["Note"], COMMENT in row) for row in marks] == [("16,00", False)] * 3
    assert [(row["Identifiant"], row[COMMENT]) for row in comments] == [
        ("Participant2", "<p>Corrigé avec exogen. En progrès.</p>")
    ]
    assert told(exported, "not sent", "Zoé Rue")


def test_our_own_comments_are_brought_up_to_date(graded):
    graded.add_row(élève=ZOE, commentaire="u < 2 & k")
    graded.grade()
    graded.fill("u < 2", commentaire="Bien.")
    provisional = "Corrigé avec exogen. Note provisoire\xa0: certaines réponses restent à relire.   "
    (file,) = export(graded, worksheet(*each(COMMENT, "Corrigé avec exogen. u < 2 & k   ", provisional, ""))).files
    assert [row[COMMENT] for row in rows_of(file)] == [
        f"<p>Corrigé avec exogen.{more}</p>" for more in (" Bien.", "", "")
    ]


@pytest.mark.parametrize(
    "roster", [worksheet(blind=True), "Zoé Rue\nLéo Martin\nInès Haddad\n"], ids=["blind", "names"]
)
def test_times_under_anonymous_marking(tmp_path, roster):
    teacher = Teacher(tmp_path, roster)
    teacher.set("# due = ", "due = ")
    sent = download(teacher, {id_: f"Participant_{number}" for number, id_ in enumerate(teacher.key, 1)})
    times = teacher.write("times.csv", worksheet(*each(TIME, DUE, SENT, DUE), blind=True))
    done = teacher.grade(sent, times=times)
    assert ([student.late for student in done.results.students.values()], done.warnings) == ([False, True, False], [])


@pytest.mark.parametrize(
    ("cells", "late"),
    [
        (
            {"Statut": "Remis - Prolongation accordée jusqu’au\xa0: samedi 16 janvier 2027, 23:59 -  - "},
            False,
        ),
        ({"Statut": "Submitted for grading - Extension granted until: Friday, 15 January 2027, 7:00 PM -  - "}, False),
        (
            {"Statut": "Remis pour évaluation - Prolongation accordée jusqu’au : vendredi 15 janvier 2027, 18:30 - "},
            True,
        ),
        ({"Date limite": "lundi 18 janvier 2027, 08:00"}, False),
        ({"Date limite": "vendredi 15 janvier 2027, 18:30"}, True),
    ],
)
def test_more_time_given_in_moodle_is_not_penalised(graded, cells, late):
    graded.set("# due = ", "due = ")
    graded.set("late_penalty = 0", "late_penalty = 2")
    common = {"Date limite": DUE}
    times = graded.write("times.csv", worksheet(common | cells, common, common))
    assert list(graded.marks(times=times).values()) == [14 if late else 16, 14, 14]
    assert exogen.withdraw(graded.folder, times=True).graded.results.students[LEO].mark == 16


def test_a_key_neither_replaces_the_worksheet_nor_comes_before_the_work(moodle):
    moodle.generate(moodle=True, pdf=True)
    moodle.grade(download(moodle, {ZOE: "Zoé Rue_1"}))
    exogen.keys(moodle.folder)
    sheet = worksheet(*each("Statut", SUBMITTED, NOTHING, NOTHING))
    exported = export(moodle, sheet)
    assert list(members(exported.files[1])) == ["Zoé Rue_1_assignsubmission_file/zoe-rue-corrige.pdf"]
    assert "Zoé Rue_1_assignsubmission_file_/zoe-rue.pdf" in members(moodle.folder / "handouts" / "moodle.zip")
    assert told(exported, "--all-keys", "Léo Martin", "Inès Haddad")
    assert len(members(export(moodle, sheet, all_keys=True).files[1])) == 3


def test_a_marking_workflow_is_pointed_out(tmp_path):
    sheet = worksheet(*each("Statut du flux d'évaluation", *["Non évalué"] * 3))
    teacher = Teacher(tmp_path, sheet)
    assert told(teacher.generate(moodle=True), "marking workflow", "no hand-out")
    teacher.grade(download(teacher))
    assert told(export(teacher, sheet), "marking workflow", "Released")


def test_a_draft_is_flagged_until_it_is_submitted(graded):
    sheet = worksheet(*each("Statut", "Brouillon (non remis) -  - ", SUBMITTED, SUBMITTED))
    exogen.keys(graded.folder)
    exported = export(graded, sheet)
    assert told(exported, "draft", "Zoé Rue") and len(members(exported.files[1])) == 2
    done = graded.grade(times=graded.write("times.csv", sheet))
    assert (flags(done, ZOE), flags(done, LEO)) == (["draft"], [])
    assert flags(graded.grade(times=graded.write("times.csv", worksheet())), ZOE) == []


def test_a_class_made_from_the_participants_gets_its_numbers_from_the_worksheet(tmp_path):
    teacher = Teacher(tmp_path, "Prénom,Nom de famille,Groupes\nInès,Haddad,\nZoé,Rue,\n")
    with pytest.raises(ExogenError, match="--worksheet FILE"):
        teacher.generate(moodle=True)
    assert told(teacher.generate(worksheet=teacher.write("notes.csv", worksheet())), "Léo Martin is not one student")
    teacher.generate()
    assert list(members(teacher.folder / "handouts" / "moodle.zip")) == [
        "Inès Haddad_3_assignsubmission_file_/ines-haddad.ipynb",
        "Zoé Rue_1_assignsubmission_file_/zoe-rue.ipynb",
    ]

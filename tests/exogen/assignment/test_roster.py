import openpyxl
import pytest

from exogen.assignment.limits import Limits
from exogen.assignment.roster import read_roster
from exogen.assignment.students import Student, students_csv
from exogen.errors import ExogenError

PRONOTE = """Élèves;Né(e) le;Sexe;Adresse E-mail;Entrée;Sortie;;Classe de rattachement
DE LA RUE Zoé;03/04/2009;Féminin;zoe@example.org;02/09/2025;;;2NDE 3
MARTIN Léo;05/11/2009;Masculin;;02/09/2025;;;2NDE 3
MARTIN Léo;15/01/2009;Masculin;;02/09/2025;;x;2NDE 3
"""
PRONOTE_CLASS = [
    Student("de-la-rue-zoe", "DE LA RUE Zoé", "zoe@example.org", "2NDE 3"),
    Student("martin-leo", "MARTIN Léo", group="2NDE 3"),
    Student("martin-leo-2", "MARTIN Léo", group="2NDE 3"),
]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **limits):
        path = tmp_path / "roster.csv"
        path.write_bytes(text.encode(encoding))
        return read_roster(path, Limits(**limits))

    return read


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252", "mac_roman"])
@pytest.mark.parametrize("separator", ";,\t")
def test_pronote(read, encoding, separator):
    assert read(PRONOTE.replace(";", separator), encoding) == PRONOTE_CLASS


@pytest.mark.parametrize(
    "text",
    [
        f"Élèves\nAnnée 2025, physique\n\n{PRONOTE}",
        PRONOTE.replace("rattachement\n", "rattachement\n;jj/mm/aaaa;;;;;;\n"),
        PRONOTE.replace("rattachement\n", "rattachement\n3 élèves;;;;;;;\n") + "\nMoyenne de la classe;12\n",
        PRONOTE + PRONOTE.splitlines()[0],
        "".join(f'"{line}"\n' for line in PRONOTE.replace(";", ",").splitlines()),
    ],
)
def test_rows_that_are_not_students(read, text):
    assert read(text) == PRONOTE_CLASS


@pytest.mark.parametrize(
    ("text", "students"),
    [
        (
            '"First name",Surname,"ID number","Email address",Groups\nZoé,Rue,22001,z@example.org,A\nAl,Ba',
            [Student("22001", "Zoé Rue", "z@example.org", "A"), Student("al-ba", "Al Ba")],
        ),
        ("NOM;PRÉNOM;Binôme\nRue;Zoé;3\n", [Student("zoe-rue", "Zoé Rue", team="3")]),
        ("Élève;;Classe\nNom;Prénom;\nRue;Zoé;A\n", [Student("zoe-rue", "Zoé Rue", group="A")]),
        (
            'Identifiant,"Nom complet",Groupe,Note,"Note maximale"\nParticipant54184,"Zoé Rue",A,,"20,00"',
            [Student("zoe-rue", "Zoé Rue", group="A", team="A", platform_id="54184")],
        ),
        (
            'Identifier,Status,Grade,"Maximum Grade"\n"Participant 7",Submitted,,20.00',
            [Student("participant-7", "Participant 7", platform_id="7")],
        ),
        (
            "Student,ID,SIS User ID,SIS Login ID,Section,Lab (8)\n,,,,,Manual Posting\n"
            '    Points Possible,,,,,10\n"Rue, Zoé",101,9,z@example.org,A,\n"Student, Test",99,,f3,A,\n',
            [Student("zoe-rue", "Zoé Rue", "z@example.org", "A", platform_id="101")],
        ),
        (
            "Dernière modif.;Élève;Classe;État;Appréciation;Évaluation\n03/03;RUE Zoé;2B;Rendu;Oui, ok;9,5",
            [Student("rue-zoe", "RUE Zoé", group="2B")],
        ),
        (
            "id,name\n../x,Al Ba\nal-ba,Bo\n007,Cy\ncon,Con\n",
            [
                Student("al-ba-2", "Al Ba"),
                Student("al-ba", "Bo"),
                Student("007", "Cy"),
                Student("con-x", "Con"),
            ],
        ),
        ("id,name,group\na,Al,A\na,Al,B\n", [Student("a", "Al", group="A")]),
        ("Jan\nJan\n", [Student("jan", "Jan"), Student("x-jan-2", "Jan")]),
    ],
)
def test_platforms_and_ids(read, text, students):
    assert read(text) == students


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Liste des élèves, 2nde 3\n\nZoé Rue\n\n李明\n", ["Zoé Rue", "李明"]),
        ("Rue, Zoé\nMartin, Léo\n", ["Rue, Zoé", "Martin, Léo"]),
        ("Nom\nRue, Zoé\nMartin, Léo\n", ["Rue, Zoé", "Martin, Léo"]),
        ('Al Ba\n=SUM(A;B) "x" {{ y }}\n<b>Bo</b>', ["Al Ba", '=SUM(A;B) "x" {{ y }}', "<b>Bo</b>"]),
        ("Élève 1\nÉlève 2\n", ["Élève 1", "Élève 2"]),
    ],
)
def test_one_name_a_line(read, text, names):
    assert [student.name for student in read(text)] == names


def test_the_class_of_an_earlier_assignment_is_a_roster(read):
    students = [Student("007", "Rue, Zoé", "z@example.org", "A", "1", "54184")]
    assert read(students_csv(students, "fr").decode()) == students


def test_a_workbook_must_hold_one_class(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "class.xlsx"
    book.active.append(["Notes for the lab"])
    sheet = book.create_sheet("2A")
    for row in ([], [None, "id", "Nom", "Binôme"], [None, 22001, "Zoé Rue", 1]):
        sheet.append(row)
    book.save(path)
    assert read_roster(path, Limits()) == [Student("22001", "Zoé Rue", team="1")]
    book.copy_worksheet(sheet).title = "2B"
    book.save(path)
    with pytest.raises(ExogenError, match="Several sheets could be the class: 2A, 2B"):
        read_roster(path, Limits())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no student"),
        ("Nom;Prénom\n", "no student"),
        ("RUE;Zoé\nMARTIN;Léo\n", "line 1: No header"),
        ("Physique 2nde B\nZoé Rue\n", "line 1: .* may be a title"),
        ("Nom;Prénom;Nom\nRue;Zoé;Martin\n", "Columns 1 and 3 are both called 'Nom'"),
        ("id,name\na,Al\nA,Bo\n", "line 3: The id 'a' is already that of Al, on line 2"),
        ("id,name,team\na,Al,1\nb,Rue, Zoé,1\n", "line 3: The line has more cells than the header"),
        ("name,email\nAl,\n,b@example.org\n", "line 3: The student has no name"),
        ("Nom;Binôme\nAl Ba;Bo Ca\nBo Ca;Al Ba\n", "a partner's name"),
        ("Nom;Groupe;Binôme\nAl;A;1\nBo;A;1\nCy;B;1\nDi;B;1\n", "team '1' in several groups: A, B"),
    ],
)
def test_an_ambiguous_file_is_refused_with_its_cause(read, text, message):
    with pytest.raises(ExogenError, match=message):
        read(text)


def test_the_limit(read):
    assert len(read(PRONOTE, roster_students=3)) == 3
    with pytest.raises(ExogenError, match="the limit is 2 students"):
        read(PRONOTE, roster_students=2)

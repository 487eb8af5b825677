import zipfile
from dataclasses import replace

import pytest

from exogen.assignment.students import Student
from exogen.assignment.tables import read_table
from exogen.errors import ExogenError
from grader.gradebooks import export_marks
from grader.gradebooks.moodle import handout_zip

ZOE, LEO = Student("zoe", "Zoé Rue", platform_id="11"), Student("leo", "MARTIN Léo")
FRENCH = "Identifiant,Nom complet,Note,Note maximale,Dernière modification (note),Feedback par commentaires"
ENGLISH = "Identifier,Full name,Grade,Maximum Grade,Grade can be changed,Feedback comments"


def contents(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_a_french_worksheet_and_its_feedback_zip(make_book):
    worksheet = (
        f"\ufeff{FRENCH}\r\n"
        'Participant12,Léo Martin,,"10,00",-,\r\n'
        'Participant11,Zoé Rue,,"10,00",-,\r\n'
        'Participant13,Al Ba,"4,00","10,00","lundi 3 mars 2025, 10:12",\r\n'
    )
    folders = {"zoe": "Zoé Rue_11_assignsubmission_file"}
    book = make_book({ZOE: 15.25, LEO: {"status": "missing"}}, worksheet, ["zoe", "leo"], folders)
    exported = export_marks("moodle", replace(book, all_keys=True))
    assert exported.files[0].read_bytes().decode() == worksheet.replace(
        'Zoé Rue,,"10,00",-,', 'Zoé Rue,"7,63","10,00",-,<p>Corrigé avec exogen.</p>'
    )
    assert contents(exported.files[1]) == {
        "Zoé Rue_11_assignsubmission_file/zoe-corrige.pdf": "key of zoe",
        "MARTIN Léo_12_assignsubmission_file/leo-corrige.pdf": "key of leo",
    }
    assert exported.warnings == ["in.csv, line 4: no mark entered, as 'Al Ba' is not in this class."]
    assert book.into.read_bytes().decode() == worksheet


def test_a_second_export_replaces_our_comment_and_not_the_first_file(make_book):
    worksheet = f"{ENGLISH}\nParticipant 11,Zoé Rue,,100.00,Yes,\n"
    result = {"mark": 10, "provisional": True, "comment": "<b>u</b> & k\nAgain"}
    first = export_marks("moodle", make_book({ZOE: result}, worksheet, lang="en")).files[0]
    assert read_table(first)[1][2:] == [
        "50.00",
        "100.00",
        "Yes",
        "<p>Marked with exogen. Provisional mark: some answers have yet to be reviewed. "
        "&lt;b&gt;u&lt;/b&gt; &amp; k<br>Again</p>",
    ]
    before = first.read_bytes()
    book = replace(make_book({ZOE: 12}, lang="en"), into=first, former_comments={"zoe": [result["comment"]]})
    second = export_marks("moodle", book)
    assert read_table(second.files[0])[1][2:] == ["60.00", "100.00", "Yes", "<p>Marked with exogen.</p>"]
    assert "is replaced, for: Zoé Rue (zoe)" in second.warnings[0]
    assert first.read_bytes() == before


def test_marks_that_moodle_would_skip(make_book):
    exported = export_marks("moodle", make_book({ZOE: 21}, f"{ENGLISH}\nParticipant 11,Zoé Rue,,20.00,No,\n"))
    assert read_table(exported.files[0])[1][2] == "20.00"
    assert "locked or overridden" in exported.warnings[0]
    assert exported.warnings[-1] == "Marks lowered to the maximum: Zoé Rue (zoe)."


def test_the_zip_takes_the_worksheets_numbers_over_an_old_rosters(make_book):
    book = make_book({ZOE: 0}, f"{ENGLISH}\nParticipant 85,Zoé Rue,,20.00,Yes,\n", ["zoe"])
    worksheet, archive = export_marks("moodle", book).files
    assert read_table(worksheet)[1][2] == "0.00"
    assert list(contents(archive)) == ["Zoé Rue_85_assignsubmission_file_/zoe-corrige.pdf"]


@pytest.mark.parametrize(
    ("worksheet", "message"),
    [
        (None, "--into"),
        ("Prénom,Nom\nZoé,Rue\n", "not a Moodle grading worksheet"),
        ("Identifier,Grade,Scale\nParticipant 11,,A\n", "no maximum grade"),
        ("Identifier,Grade,Maximum grade\nParticipant 11,,\n", "line 2: The maximum grade"),
    ],
)
def test_refusals(make_book, worksheet, message):
    with pytest.raises(ExogenError, match=message):
        export_marks("moodle", make_book({ZOE: 10}, worksheet))


def test_each_file_goes_under_its_own_students_number(tmp_path):
    sheet = tmp_path / "sheet.pdf"
    sheet.write_bytes(b"sheet")
    odd = Student("odd", "../A_7_B", platform_id="14")
    folder = "Zoé Rue_11_assignsubmission_file_"
    files = {"zoe": [sheet], "leo": [sheet], "odd": [sheet]}
    left_out = handout_zip([ZOE, LEO, odd], files, tmp_path / "f.zip")
    assert left_out == [LEO]
    assert list(contents(tmp_path / "f.zip")) == [
        f"{folder}/sheet.pdf",
        "A 7 B_14_assignsubmission_file_/sheet.pdf",
    ]

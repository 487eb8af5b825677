import pytest

from exogen.assignment.students import Student, numbered_students, read_students, students_csv
from exogen.errors import ExogenError

CLASS = [Student("zoe", "Zoé Rue", "zoe@example.org", "A", "1"), Student("leo", "Martin, Léo", team="1")]
HEADER = "id,name,email,group,team"
ZOE = "zoe,Zoé Rue,zoe@example.org,A,1"
LEO = 'leo,"Martin, Léo",,,1'
QUOTED_LEO = '"leo,""Martin, Léo"",,,1"'


@pytest.fixture
def read(tmp_path):
    def read(content):
        path = tmp_path / "students.csv"
        path.write_bytes(content.encode("cp1252") if isinstance(content, str) else content)
        return read_students(path)

    return read


def test_the_file_is_plain_csv_in_french_too():
    assert students_csv(CLASS, "fr").decode() == f"\ufeff{HEADER}\r\n{ZOE}\r\n{LEO}\r\n"
    assert students_csv([Student("a", "Al")], "fr") == b"id,name,email,group,team\r\na,Al,,,\r\n"


def test_awkward_students_come_back(read):
    students = [Student("007", '=A1;"x", <b>'), Student("b", "李明", team="a;b", platform_id="54184")]
    assert read(students_csv(students, "en")) == students


@pytest.mark.parametrize(
    "lines",
    [
        ["ID;Name;Email;Group;Team", "zoe;Zoé Rue;zoe@example.org;A;1", ";;;;", "leo;Martin, Léo;;;1"],
        ["My class", "", HEADER, ZOE, LEO, "Total,,,,2"],
        [HEADER, ZOE, QUOTED_LEO],
        [f'"{HEADER}"', f'"{ZOE}"', QUOTED_LEO],
        [f"{HEADER};;", f"{ZOE};absent;", f"{QUOTED_LEO};;"],
        [f"{HEADER};remark", f"{ZOE};absent", LEO],
        [HEADER, f"{ZOE};", LEO],
        [f"{HEADER};binôme", "zoe,Zoé Rue,zoe@example.org,A,;1", '"leo,""Martin, Léo"",,,";1'],
        [f"{HEADER};", f"{ZOE};", "leo;Martin, Léo;;;1"],
    ],
)
def test_after_excel_or_notepad(read, lines):
    assert read("\r\n".join(lines)) == CLASS


@pytest.mark.parametrize("line", [",Zoé Rue", ",Zoé Rue,,,", "Zoé Rue", ";Zoé Rue", ",ZOE RUE,z@example.org"])
def test_a_late_arrival_keeps_one_id_whatever_the_other_lines(read, line):
    beside_a_namesake = read(f"{HEADER}\nzoe-rue,Zoé Rue,,,\n{line}\n")
    assert [student.id for student in beside_a_namesake] == ["zoe-rue", "zoe-rue-7f369d"]
    assert read(f"{HEADER}\n{line}\n")[0].id == "zoe-rue-7f369d"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("007", "7"),
        ("1e5", "1,00E+05"),
        ("3-4", "03-avr"),
        ("1.2", "01/02/2025"),
        ("123456789012", "1,23457E+11"),
    ],
)
def test_an_id_outlives_excel(read, before, after):
    text = students_csv([Student(before, "Al")], "fr").decode().replace(",", ";")
    assert read(text.replace(f"\n{before};", f"\n{after};")) == [Student(before, "Al")]


def test_a_line_copied_for_a_newcomer_takes_the_new_id(read):
    students = read("id,name,exact_id\n7,Al,#007\n8,Bo,#007\ncy,Cy,#007\n")
    assert [student.id for student in students] == ["007", "8", "cy"]


def test_students_marked_as_alone_are_not_a_team(read):
    assert [student.team for student in read("id,name,team\na,Al,-\nb,Bo,Seul\nc,Cy,2\n")] == ["", "", "2"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,name\nal,Al\n\nAL,Bo\n", "line 4: The id 'AL' is already that of line 2"),
        ("id,name\n,Al Ba\n,Al Ba\n", "line 3: 'Al Ba' has no id"),
        ("id,name\n../x,Al\n", "line 2: The id '../x' cannot be a file name"),
        ("id,name\nall,Al\n", "line 2: The id 'all'"),
        ("id,name,team\n,,1\n", "line 2: The line has no id and no name"),
        ("al,Al\n", "header is missing"),
        ("", "header is missing"),
        ("id,name\n", "no student"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(ExogenError, match=message):
        read(text)


def test_numbered_students():
    assert numbered_students(2, "fr") == [Student("s001", "Élève 1"), Student("s002", "Élève 2")]
    assert numbered_students(1000, "en")[0] == Student("s001", "Student 1")

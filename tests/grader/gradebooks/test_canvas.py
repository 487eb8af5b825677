import pytest

from exogen.assignment.students import Student
from exogen.assignment.tables import read_table
from exogen.errors import ExogenError
from grader.gradebooks import export_marks

MARKS = {Student("zoe", "Zoé Rue"): 15, Student("leo", "Léo Martin", platform_id="102"): 8}
GRADEBOOK = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (811),Lab 1 (812),Current Score\r\n"
    ",,,,,,Manual Posting,\r\n"
    "    Points Possible,,,,,5.00,50.00,(read only)\r\n"
    '"Martin, Léo",102,007,lmartin,A,-1.00,EX,10.00\r\n'
    '"Rue, Zoé",101,008,zrue,A,4.00,,80.00\r\n'
    '"Student, Test",999,,f3a,A,,,\r\n'
)


def test_only_the_assignment_of_that_title_is_filled(make_book):
    exported = export_marks("canvas", make_book(MARKS, GRADEBOOK))
    assert exported.files[0].read_bytes().decode() == GRADEBOOK.replace("4.00,,", "4.00,37.50,")
    assert exported.warnings == ["Excused in Canvas, so left without a mark: Léo Martin (leo)."]


def test_an_unknown_title_gets_a_new_column(make_book):
    exported = export_marks("canvas", make_book(MARKS, GRADEBOOK, title="Titration (811)"))
    assert [row[-1] for row in read_table(exported.files[0])] == [
        "Titration 811",
        "",
        "20",
        "8.00",
        "15.00",
        "",
    ]
    assert "new column" in exported.warnings[0]


@pytest.mark.parametrize(("cell", "cells"), [("", ["7.50"]), ("3.00", ["3.00", "15.00"])])
def test_the_only_assignment_is_filled_unless_it_has_marks(make_book, cell, cells):
    gradebook = f'Student,ID,Section,Other (5)\nPoints Possible,,,10\n"Rue, Zoé",101,A,{cell}\n'
    assert read_table(export_marks("canvas", make_book(MARKS, gradebook)).files[0])[2][3:] == cells


@pytest.mark.parametrize(
    ("gradebook", "message"),
    [
        (None, "--into"),
        ("id,name\n", "not a Canvas gradebook"),
        (GRADEBOOK.replace("50.00", "0.00"), "worth no points"),
        (GRADEBOOK.replace("Points Possible", ""), "'Points Possible' is missing"),
    ],
)
def test_refusals(make_book, gradebook, message):
    with pytest.raises(ExogenError, match=message):
        export_marks("canvas", make_book(MARKS, gradebook))


@pytest.mark.parametrize("title", ["Lab 1", "Another title"])
def test_a_student_who_is_not_assigned_the_work_gets_no_mark(make_book, title):
    gradebook = 'Student,ID,Section,Lab 1 (5)\nPoints Possible,,,10\n"Rue, Zoé",101,A,\n"Martin, Léo",102,A,N/A\n'
    exported = export_marks("canvas", make_book(MARKS, gradebook, title=title))
    assert [row[3:] for row in read_table(exported.files[0])[2:]] == [["7.50"], ["N/A"]]
    assert exported.warnings == ["Not assigned this work in Canvas (N/A), so left without a mark: Léo Martin (leo)."]

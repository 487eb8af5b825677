from dataclasses import replace

from exogen.assignment.students import Student
from grader.gradebooks import export_marks

AL, LEO, ZOE = Student("al", "BA Al"), Student("leo", "MARTIN Léo"), Student("zoe", "RUE Zoé")


def test_work_that_could_not_be_read_is_not_called_missing(make_book):
    book = make_book({AL: {"status": "missing"}, LEO: {"status": "unreadable"}, ZOE: 15.5})
    exported = export_marks("pronote", book)
    assert exported.files[0].read_bytes() == b"N.Rdu\r\n\r\n15,5\r\n"
    assert exported.files[1].read_text(encoding="utf-8-sig").splitlines() == [
        "Élève;Note sur 20;Remarque",
        "BA Al;N.Rdu;",
        "MARTIN Léo;;",
        "RUE Zoé;15,5;",
    ]
    assert exported.warnings == ["No mark, as the work could not be read: MARTIN Léo (leo)."]


def test_marks_are_out_of_20(make_book):
    book = make_book({AL: 0, ZOE: 62.5})
    book = replace(book, results=book.results.model_copy(update={"out_of": 100}))
    assert export_marks("pronote", book).files[0].read_bytes() == b"0\r\n12,5\r\n"


def test_a_late_arrival_at_the_end_of_the_list_is_pointed_out(make_book):
    (warning,) = export_marks("pronote", make_book({ZOE: 15, AL: 9})).warnings
    assert "BA Al follows RUE Zoé" in warning


def test_pronotes_own_list_gives_the_order(make_book):
    exported = export_marks("pronote", make_book({ZOE: 15, AL: 9}, "Élèves\nBA Al\nNOËL Maïa\nRUE Zoé\n"))
    assert exported.files[0].read_bytes() == b"9\r\n\r\n15\r\n"
    assert exported.warnings == ["in.csv, student 2: no mark entered, as 'NOËL Maïa' is not in this class."]

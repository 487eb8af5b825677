from datetime import date

import pytest

from grader.submissions import Answer, Refused
from tests.classroom.teacher import ods, xlsx

TABLE = "Élève;Question;Réponse\nZoé Dupont;2.3;9,90 mL\nLéo Roux;acid.agrees;oui\nDUPONT Zoé;2,4;\n"


def texts(item):
    return {question: [answer.text for answer in answers] for question, answers in item.answers.items()}


@pytest.mark.parametrize(
    "data",
    [
        TABLE.encode("utf-8-sig"),
        TABLE.replace(";", "\t").encode("utf-16"),
        f"TP 3;;\n;;\n{TABLE}".encode("cp1252"),
        TABLE.replace("Élève;Question;Réponse", " STUDENT ;question;Answer").encode(),
        xlsx([["Consignes"]], [line.split(";") for line in TABLE.splitlines()]),
    ],
    ids=["bom", "utf-16", "title", "english", "xlsx"],
)
def test_one_submission_for_each_student(make, data):
    zoe, leo = make.collect("papier.csv", data)
    assert (zoe.student, texts(zoe)) == ("Zoé Dupont", {"2.3": ["9,90 mL"], "2.4": [""]})
    assert leo.answers == {"acid.agrees": [Answer(text="oui", origin="paper", cell=0)]}
    assert (leo.file, leo.student, leo.direct) == ("papier.csv", "Léo Roux", True)


def test_a_student_s_digest_depends_on_their_lines_alone(make):
    before = make.collect("papier.csv", TABLE.encode())
    after = make.collect("papier.csv", TABLE.replace("oui", "non").encode())
    assert [old.digest == new.digest for old, new in zip(before, after, strict=True)] == [True, False]


def test_names_in_two_columns_written_once(make):
    (zoe,) = make.collect("p.csv", "Nom;Prénom;Question;Réponse\nDupont;Zoé;1.1;a\n;;1.2;b\n".encode())
    assert (zoe.student, texts(zoe)) == ("Dupont Zoé", {"1.1": ["a"], "1.2": ["b"]})


def test_a_number_whose_zeros_the_spreadsheet_may_have_dropped_goes_to_review(make):
    rows = [["student", "question", "answer"], [7, 2.3, 9.90], [7, 2.4, "9.9"]]
    (item,) = make.collect("p.xlsx", xlsx(rows))
    assert (item.student, texts(item), item.garbled) == ("7", {"2.4": ["9.9"]}, {"2.3": "9.9"})


def test_an_answer_cut_by_its_comma_goes_to_review(make):
    (item,) = make.collect("p.csv", b"student,question,answer\nzoe,1.1,9,94 mL\nzoe,1.2,oui\n")
    assert (texts(item), item.garbled) == ({"1.2": ["oui"]}, {"1.1": "9 | 94 mL"})


@pytest.mark.parametrize(
    ("rows", "reason"),
    [
        ([["zoe", 2.9, "a"], ["zoe", 2.10, "b"]], "paper_tenth"),
        ([["zoe", 2.1, "a"], ["zoe", 2.10, "b"]], "paper_tenth"),
        ([["zoe", "2.1", "a"], ["zoe", date(2026, 3, 2), "b"]], "paper_date"),
        ([["zoe", "2.1", "a"], ["zoe", "02-mars", "b"]], "paper_date"),
        ([["zoe", "2.1", "a"], ["zoe", "", "b"]], "paper_no_question"),
        ([["zoe", "2.1", "a"], ["", "2.1", "b"]], "paper_no_student"),
    ],
)
def test_a_doubtful_line_holds_back_that_student_alone(make, rows, reason):
    zoe, leo = make.collect("p.xlsx", xlsx([["student", "question", "answer"], *rows, ["leo", "1.1", "c"]]))
    assert isinstance(zoe, Refused)
    assert zoe.why.key == f"submissions.{reason}"
    assert "ine 3" in zoe.why.reason("en")
    assert "igne 3" in zoe.why.reason("fr")
    assert texts(leo) == {"1.1": ["c"]}


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("p.csv", "student;question;answer\n", "table_empty"),
        ("p.csv", 'student;question;answer\nzoe;1.1;"3\n', "table_quote"),
    ],
)
def test_tables_that_are_refused_whole(make, name, text, reason):
    (item,) = make.collect(name, text.encode())
    assert item.why.key == f"submissions.{reason}"


def test_a_libreoffice_table(make):
    rows = [["élève", "question", "réponse"], ["zoe", 1.2, "3,0 s"], ["zoe", "1.3", 1.2]]
    (item,) = make.collect("p.ods", ods(rows))
    assert (texts(item), item.garbled) == ({"1.2": ["3,0 s"]}, {"1.3": "1.2"})

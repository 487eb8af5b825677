from pathlib import Path

import pytest

from exogen.assignment.students import Student
from exogen.errors import ExogenError
from grader.gradebooks._matching import Row, match_rows


def match(rows, students, senders=None):
    """Beside one plain match, so that the file is of this class."""
    matched, warnings = match_rows(
        dict(enumerate([*rows, Row("Al Ba")])), [*students, Student("al", "BA Al")], Path("f.csv"), senders
    )
    return [matched[y].id if y in matched else None for y in range(len(rows))], "\n".join(warnings)


def test_namesakes_are_told_apart_by_number_e_mail_or_submission():
    students = [
        Student("a", "Léo", platform_id="1"),
        Student("b", "Léo", "B@example.org"),
        Student("c", "Léo"),
    ]
    rows = [Row("Léo", number="3"), Row("Léo", "b@example.org", "2"), Row("Léo", number="1")]
    assert match(rows, students, {"c": "3"}) == (["c", "b", "a"], "")


@pytest.mark.parametrize(("in_file", "in_class"), [(2, 2), (2, 1), (1, 2)])
def test_namesakes_are_never_guessed(in_file, in_class):
    ids, warnings = match([Row("Léo")] * in_file, [Student(f"s{n}", "Léo") for n in range(in_class)])
    assert ids == [None] * in_file
    assert "line 1: no mark entered, as 'Léo' has a namesake" in warnings
    assert "No row of f.csv was matched to: Léo (s0)" in warnings


def test_a_number_from_another_platform_gives_nobody_a_classmates_mark():
    students = [Student("zoe", "Zoé", platform_id="1"), Student("leo", "Léo", platform_id="2")]
    ids, warnings = match([Row("Léo", number="1"), Row("Zoé", number="2")], students)
    assert ids == [None, None]
    assert "do not point to one student" in warnings


def test_work_sent_by_a_partner_goes_to_its_author():
    students = [Student("zoe", "Zoé", platform_id="1"), Student("leo", "Léo", platform_id="2")]
    rows = [Row("Zoé", number="1"), Row("Léo", number="2")]
    assert match(rows, students, {"zoe": "2"}) == (["zoe", "leo"], "")


def test_a_match_on_one_clue_against_another_is_pointed_out():
    ids, warnings = match([Row("Zoé Roy", number="1")], [Student("zoe", "Zoé Rue", platform_id="1")])
    assert ids == ["zoe"]
    assert "Check that this is the same person" in warnings


def test_another_class_is_refused():
    with pytest.raises(ExogenError, match="same class"):
        match_rows({1: Row("Zoé")}, [Student("leo", "Léo")], Path("f.csv"))

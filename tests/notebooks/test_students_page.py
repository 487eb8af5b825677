"""The writings that docs/students.md promises are read as it says."""

import re
from decimal import Decimal
from pathlib import Path

import pytest

import grader
from exogen.metrology.units import registry

PAGE = (Path(__file__).parents[2] / "docs" / "students.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| `(.+)` \|(.*)\|(.*)\|(.*)\|$", PAGE, re.M)


def number(cell):
    return Decimal(cell.replace(",", ".")) if cell.strip() else None


def test_both_languages_give_the_same_examples():
    meanings = [(number(value), number(uncertainty), unit) for _, value, uncertainty, unit in ROWS]
    assert len(meanings) == PAGE.count("\n| `") > 0
    assert meanings[: len(meanings) // 2] == meanings[len(meanings) // 2 :]


@pytest.mark.parametrize(("text", "value", "uncertainty", "unit"), ROWS, ids=[row[0] for row in ROWS])
def test_writing_is_read_as_the_table_says(text, value, uncertainty, unit):
    reading = grader.read_quantity(text)
    assert (reading.value, reading.uncertainty) == (number(value), number(uncertainty))
    assert reading.unit == (registry().Unit(unit.strip()) if unit.strip() else None)
    assert len(number(value).as_tuple().digits) in reading.digits

"""A web worksheet at 360 pixels, from its first field to its marks."""

import pytest

import exogen
from tests.bench.room import ANSWERS, READINGS, Room, statuses
from tests.browser import serious_faults
from tests.web.student import answer, field, marks, save


@pytest.fixture(scope="module")
def room(tmp_path_factory):
    room = Room(tmp_path_factory.mktemp("bench"), count=2, lang="fr")
    exogen.generate(room.folder, pdf=False, web=True)
    return room


def page_of(room, rank=0):
    return room.folder / "handouts" / f"{room.ids[rank]}.html"


def test_a_sheet_filled_in_on_a_phone_gets_the_marks_of_a_notebook(room, phone, tmp_path):
    page = phone(page_of(room))
    for name, text in {"d": "0,3", "L": "985", "T": "1,98 ; 2,01\n1,97 2,00\n1,99", "theta": "21,4"}.items():
        field(page, f"reading pendulum.{name}").fill(text)
    field(page, "unit pendulum.L").select_option("mm")
    for name, text in (ANSWERS | {"s": "0,5 s", "agrees": "oui"}).items():
        answer(page, f"pendulum.{name}", text)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert serious_faults(page) == []
    file = save(page, tmp_path)

    assert file.stat().st_size < 2000
    from_web = room.grade(file)[room.ids[0]]
    assert statuses(from_web).keys() == {"s"}
    room.hand_in(room.ids[1], READINGS | {"L": ("985", "mm")}, ANSWERS | {"s": "0,5 s", "agrees": "oui"})
    assert marks(from_web) == marks(room.grade()[room.ids[1]])

"""The file that a web worksheet saves, by each way that it reaches the teacher."""

import json
import zipfile

import pytest

from tests.classroom.teacher import LENGTH, SPREAD, WHY, WRONG, Teacher, flags
from tests.classroom.test_platforms import LEO, OTHER_LEO, WORKSHEET, ZOE
from tests.web.student import marks, saved_file


@pytest.fixture
def teacher(tmp_path):
    return Teacher(tmp_path)


def right_file(teacher, id_, answers=None, **more):
    """16 out of 20, but for the answers given."""
    return saved_file(teacher.key[id_]["code"], teacher.right(id_) | (answers or {}), **more)


def test_it_is_marked_as_a_notebook_with_the_same_answers(teacher):
    spread = teacher.right("zoe")[SPREAD]
    for length in (WRONG, "?", "je ne sais pas", f" {teacher.right('zoe')[LENGTH]} ", "12 ±", 'L = "3" \\ {x}'):
        answers = {SPREAD: spread.removesuffix("mm"), LENGTH: length, WHY: "Pour gagner\nen précision."}
        notebook = teacher.hand_in("zoe", **{id_.partition(".")[2]: text for id_, text in answers.items()})
        expected = teacher.grade(notebook).results.students["zoe"]
        found = teacher.grade(teacher.write("a.json", right_file(teacher, "zoe", answers))).results.students["zoe"]
        assert (found.file, marks(found), found.mark) == ("a.json", marks(expected), expected.mark)


@pytest.mark.parametrize("name", ["reponses (1).json", "reponses.json.txt", "Unknown", "download.bin", "tp.ipynb"])
def test_a_phone_may_rename_it(teacher, name):
    teacher.write(f"in/{name}", right_file(teacher, "leo"))
    assert teacher.marks(teacher.home / "in") == {"zoe": None, "leo": 16, "ines": None}


def test_an_editor_may_write_it_again(teacher):
    long = json.loads(right_file(teacher, "ines", {WHY: " " * 5000}))
    teacher.write("in/1.json", right_file(teacher, "zoe").encode("utf-16"))
    teacher.write("in/2.json", ("\r\n" + right_file(teacher, "leo")).encode("utf-8-sig"))
    teacher.write("in/3.json", json.dumps(long, sort_keys=True, indent=4, ensure_ascii=False).encode("utf-8"))
    assert teacher.marks(teacher.home / "in") == {"zoe": 16, "leo": 16, "ines": 16}


def test_through_moodle_and_back(tmp_path):
    teacher = Teacher(tmp_path, WORKSHEET, generate=False)
    teacher.generate(web=True)
    teacher.generate(moodle=True)
    with zipfile.ZipFile(teacher.folder / "handouts" / "moodle.zip") as archive:
        (name,) = (name for name in archive.namelist() if name.startswith(ZOE) and name.endswith(".html"))
        page = archive.read(name).decode()
    assert teacher.key["zoe-de-la-rue"]["code"] in page

    returned = {
        f"{ZOE}/reponses.json": right_file(teacher, "zoe-de-la-rue"),
        f"{ZOE}/sujet.html": page,
        f"{LEO}/TP.ipynb": teacher.notebook("leo-martin"),
        f"{OTHER_LEO}/reponses.json": right_file(teacher, "leo-martin-2", {SPREAD: WRONG}),
    }
    assert list(teacher.marks(teacher.zip("TP.zip", returned)).values()) == [16, 16, 8, None]


def test_the_later_save_counts_when_both_files_have_one_date(teacher):
    saves = {
        "a.json": right_file(teacher, "zoe", saved="2027-01-09T18:05:00.000Z"),
        "b.json": right_file(teacher, "zoe", {SPREAD: WRONG}, saved="2027-01-09T18:00:00.000Z"),
        "c.json": saved_file(teacher.key["zoe"]["code"], {}, saved="2027-01-09T19:00:00.000Z"),
    }
    graded = teacher.grade(teacher.zip("mail.zip", saves))
    assert (graded.results.students["zoe"].mark, flags(graded, "zoe")) == (16, ["resubmitted"])


def test_what_cannot_be_marked_is_told_and_stops_nobody(teacher):
    teacher.generate(web=True)
    page, whole = (teacher.folder / "handouts" / "zoe.html").read_bytes(), right_file(teacher, "leo")
    as_android_saves_it = b"From: <Saved by Blink>\r\nMIME-Version: 1.0\r\n\r\n" + page.replace(b"=", b"=3D")
    refused = {
        "zoe.html": (page, "le sujet web lui-même"),
        "sujet.mhtml": (as_android_saves_it, "le sujet web lui-même"),
        "reponses-leo-martin.json": (whole[:-30], "endommagé"),
        "pasted.txt": (f"Voici mes réponses\n{whole}", "endommagé"),
        "list.json": (saved_file("K7M-4QXP", ["9,9 mL"]), "endommagé"),
        "later.json": (whole.replace('"format": 1', '"format": 2'), "plus récente"),
    }
    for name, (content, _) in refused.items():
        teacher.write(f"in/{name}", content)
    teacher.write("in/ines.json", right_file(teacher, "ines"))

    results = teacher.grade(teacher.home / "in").results
    told = {one.file: one.reason for one in results.unmatched}
    assert {name: words in told.get(f"in/{name}", "") for name, (_, words) in refused.items()} == dict.fromkeys(
        refused, True
    )
    assert [student.status for student in results.students.values()] == ["unreadable", "unreadable", "graded"]


def test_pages_are_written_on_request_and_then_kept_up_to_date(teacher):
    page = teacher.folder / "handouts" / "zoe.html"
    assert not page.exists()
    assert sorted(teacher.generate(web=True).written) == ["ines.html", "leo.html", "zoe.html"]
    assert teacher.generate().written == []
    teacher.enrol("max,Max </script><b>Roy,")
    teacher.edit("exercises/plank/fr.md", "Donner la longueur.", "Donner la largeur.")
    teacher.generate()
    assert "Donner la largeur." in page.read_text(encoding="utf-8")
    assert page.with_stem("max").read_text(encoding="utf-8").count("</script>") == 1

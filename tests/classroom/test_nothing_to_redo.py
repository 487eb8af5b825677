"""`grade` and `keys` answer at once when nothing has changed, and only then."""

import os
import subprocess
import sys

import pytest

import exogen
from exogen.commands import key_files, settled, taking_in
from exogen.notices import said
from tests.classroom.teacher import SPREAD, WHY


@pytest.fixture
def done(teacher):
    """Zoé has 16 and Léo has answered nothing, which each command reminds of."""
    teacher.hand_in("zoe")
    teacher.write("in/leo.ipynb", teacher.handout("leo"))
    teacher.first = teacher.grade(teacher.home / "in")
    exogen.keys(teacher.folder, pdf=False)
    return teacher


@pytest.fixture
def worked(monkeypatch):
    """The names of the commands that took the long way."""
    names = []

    def watch(module, name, command):
        real = getattr(module, name)
        monkeypatch.setattr(module, name, lambda *arguments: names.append(command) or real(*arguments))

    watch(taking_in, "take_in", "grade")
    watch(key_files, "write_keys", "keys")
    return names


def edit_unseen(file, old, new):
    """Neither its size nor its date changes."""
    before, content = file.stat(), file.read_bytes()
    assert old.encode() in content and len(old) == len(new)
    file.write_bytes(content.replace(old.encode(), new.encode()))
    os.utime(file, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_the_same_results_and_reminders_come_with_no_work(done, worked):
    for again in (done.grade(done.home / "in"), done.grade()):
        assert (again.results, again.marked) == (done.first.results, 0)
        assert [said(warning, "fr") for warning in again.warnings] == [said(w, "fr") for w in done.first.warnings]
    keys = exogen.keys(done.folder, pdf=False)
    assert (keys.students, keys.written, keys.with_marks) == (3, [], True)
    assert "Léo Martin" in keys.warnings[0]
    assert worked == []


def test_a_refused_file_is_explained_in_the_terminals_language_each_time(done):
    broken = done.write("in/ines.ipynb", "{")
    reasons = [done.grade(broken).results.unmatched[0].reason for _ in range(2)]
    assert said(reasons[1], "en") == said(reasons[0], "en") != said(reasons[0], "fr")


def test_no_model_is_loaded(done):
    script = "import exogen, sys; exogen.grade(sys.argv[1]); exogen.keys(sys.argv[1], pdf=False); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script, done.folder], capture_output=True, text=True, check=True)
    assert {"numpy", "sympy", "pint", "typst"}.isdisjoint(loaded.stdout.split())


CHANGES = {
    "settings": lambda t: edit_unseen(t.folder / "assignment.toml", "out_of = 20", "out_of = 10"),
    "class list": lambda t: edit_unseen(t.folder / "students.csv", "Rue", "Rua"),
    "model": lambda t: edit_unseen(t.folder / "exercises/plank/model.py", "points=2", "points=3"),
    "sheet": lambda t: edit_unseen(t.folder / "private/sheets/zoe.json", "Rue", "Rua"),
    "review": lambda t: t.add_row(élève="zoe", question=WHY, points="2"),
    "lost report": lambda t: (t.folder / "results/report.html").unlink(),
    "table beside the review": lambda t: t.write("devoir/results/review (1).csv", t.review_file.read_bytes()),
}


@pytest.mark.parametrize("change", CHANGES)
def test_any_change_in_the_folder_is_seen(done, worked, change):
    CHANGES[change](done)
    done.grade()
    exogen.keys(done.folder, pdf=False)
    assert worked == ["grade", "keys"]


def test_an_upgrade_other_options_and_a_lost_key_are_seen(done, worked, monkeypatch):
    (done.folder / "keys/answers.json").unlink()
    assert exogen.keys(done.folder, pdf=False).written == ["answers.json"]
    assert "zoe.pdf" in exogen.keys(done.folder).written
    monkeypatch.setattr(settled, "engine_digest", lambda: "next")
    done.grade()
    done.grade(run="never")
    assert worked == ["keys", "keys", "grade", "grade"]


def test_a_file_handed_in_again_with_the_same_size_and_date_is_marked_again(done):
    right = done.right("zoe")[SPREAD]
    edit_unseen(done.home / "in/zoe.ipynb", right, right.replace("mm", "kg").replace(right[0], "9", 1))
    assert done.marks(done.home / "in")["zoe"] == 8


def test_a_table_saved_while_keys_are_written_is_read_next_time(done, monkeypatch):
    real = key_files.write_keys
    with monkeypatch.context() as patch:
        patch.setattr(key_files, "write_keys", lambda *a: (real(*a), CHANGES["review"](done))[0])
        exogen.keys(done.folder)
    assert "zoe.pdf" in exogen.keys(done.folder).written
    assert done.marks()["zoe"] == 20


@pytest.mark.parametrize("content", ["", "[]", '{"state": 1}', '{"facts": {"warnings": [{"notice": "x.y"}]}}'])
def test_a_damaged_note_is_ignored(done, content):
    done.write("devoir/private/cache/settled-grade.json", content)
    assert done.marks()["zoe"] == 16

"""Clutter in the folder, drives that cannot lock, and a teacher's script with an unlucky name."""

import errno
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import exogen
from exogen import ExogenError
from tests.classroom.teacher import SPREAD, contents, flags

APPLE_DOUBLE = b"\x00\x05\x16\x07\x00\x02\x00\x00Mac OS X        "


def test_clutter_beside_every_file_changes_nothing(teacher):
    paper = teacher.write("papier.csv", f"élève;question;réponse\nleo;1.1;{teacher.right('leo')[SPREAD]}\n")
    teacher.grade(teacher.hand_in("zoe"), paper)
    sheets = teacher.folder / "private" / "sheets"
    for name in ("leo (conflicted copy 2027-01-15)", "leo 2", "leo-DESKTOP-7", "leo.sync-conflict-20270115-AB"):
        shutil.copy(sheets / "leo.json", sheets / f"{name}.json")
    for path in list(teacher.folder.rglob("*")):
        for name in (f"._{path.name}", f"~${path.name}", f".~lock.{path.name}#", ".DS_Store", "Thumbs.db"):
            path.with_name(name).write_bytes(APPLE_DOUBLE)
    assert teacher.generate().written == []
    done = teacher.grade()
    assert ([s.mark for s in done.results.students.values()], flags(done, "leo"), done.warnings) == (
        [16, 8, None],
        [],
        [],
    )
    assert exogen.keys(teacher.folder, pdf=False).warnings == []


@pytest.mark.parametrize("code", [errno.ENOSYS, errno.ENOLCK, errno.ENOTSUP])
def test_a_drive_with_no_flock_still_takes_one_run_at_a_time(teacher, monkeypatch, code):
    def refuse(*_):
        raise OSError(code, os.strerror(code))

    def second_run(label, total, items):
        with pytest.raises(ExogenError, match="Another run"):
            teacher.generate()
        labels.append(label)
        return items

    labels, work = [], teacher.hand_in("zoe")
    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", refuse)
    teacher.write("devoir/private/lock", "4242\nanother-computer\n")
    assert teacher.marks(work)["zoe"] == 16
    monkeypatch.setattr("exogen.locking.LOCK_SECONDS", 0.01)
    teacher.grade(teacher.hand_in("leo"), progress=second_run)
    assert labels


def test_a_refused_or_withdrawn_file_does_not_tie_the_sheets(teacher):
    teacher.grade(teacher.write("zoe.pdf", "%PDF-1.4"))
    assert teacher.generate(redraw=True).drawn == 3
    teacher.grade(teacher.hand_in("zoe"))
    with pytest.raises(ExogenError, match="has been graded"):
        teacher.generate(redraw=True)
    exogen.withdraw(teacher.folder, "zoe.ipynb")
    assert teacher.generate(redraw=True).drawn == 3


def test_a_redraw_that_is_refused_does_not_accept_another_convention(teacher):
    teacher.grade(teacher.hand_in("zoe"))
    teacher.set('convention = "standard"', 'convention = "one-digit"')
    with pytest.raises(ExogenError, match="has been graded"):
        teacher.generate(redraw=True)
    with pytest.raises(ExogenError, match="convention"):
        teacher.grade()


def test_no_sheet_outlives_a_redraw(teacher, monkeypatch):
    sheets, unlink = teacher.folder / "private" / "sheets", os.unlink
    before = contents(sheets)
    teacher.edit("exercises/plank/model.py", "count=8", "count=5")

    def refuse(*_):
        raise PermissionError(errno.EACCES, "in use")

    # Windows renames no folder in which a file is open.
    with monkeypatch.context() as patch, pytest.raises(ExogenError, match=r"sheets: .*open in another program"):
        patch.setattr(Path, "rename", refuse)
        teacher.generate(redraw=True)
    assert contents(sheets) == before
    monkeypatch.setattr(os, "unlink", lambda path, **at: refuse() if "leo.json" in str(path) else unlink(path, **at))
    assert teacher.generate(redraw=True).drawn == 3
    assert len(teacher.key["leo"]["data"]["plank"]["L"]) == 5


SCRIPT = """
import exogen
from exogen import workers
workers._WORTH_A_POOL, workers.time.perf_counter = 0, iter(range(10**6)).__next__
print([s.mark for s in exogen.grade("devoir", ["in"]).results.students.values()])
"""


def test_a_script_may_be_called_grader(teacher):
    """It makes its three students go through a pool, whose processes also look in the script's folder."""
    teacher.hand_in("zoe")
    command = [sys.executable, teacher.write("grader.py", SCRIPT)]
    done = subprocess.run(command, cwd=teacher.home, capture_output=True, env=os.environ | {"EXOGEN_JOBS": "2"})
    assert done.stdout.strip() == b"[16.0, None, None]", done.stderr


def test_a_module_already_imported_as_grader_is_named(tmp_path):
    (tmp_path / "grader.py").touch()
    done = subprocess.run(
        [sys.executable, "-c", "import grader, exogen; exogen.grade"], cwd=tmp_path, capture_output=True
    )
    assert b"grader.py: This has been imported under the name grader" in done.stderr

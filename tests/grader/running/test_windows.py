"""What Windows does differently. Elsewhere, its rule is imitated."""

import os
import stat
import sys
import types
from pathlib import Path

import pytest

from grader.running import Answered, resources, scratch


@pytest.fixture
def undeletable(monkeypatch):
    """As on Windows, a read-only file cannot be deleted; nor can one named "held", as if a scanner had it open."""
    unlink = Path.unlink

    def as_on_windows(path, *arguments):
        if path.name == "held" or not path.lstat().st_mode & stat.S_IWRITE:
            raise PermissionError(13, "Access is denied", str(path))
        unlink(path, *arguments)

    monkeypatch.setattr(Path, "unlink", as_on_windows)


def test_read_only_files_are_removed(tmp_path, undeletable):
    (tmp_path / "folder").mkdir()
    for file in (tmp_path / "file", tmp_path / "folder" / "inner"):
        file.touch()
        file.chmod(stat.S_IREAD)
    scratch.empty(tmp_path)
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("leaves", ["open('f', 'w').close(); os.chmod('f', 0o400)", "open('held', 'w').close()"])
def test_what_one_student_leaves_does_not_stop_the_next(run, undeletable, leaves):
    cells = ["import os\nanswer('q', os.listdir())", leaves]
    first, second = run(cells, cells[:1], confined=False, workers=1)
    assert not first.failures
    assert second.answers == (Answered(0, "q", "[]"),)


@pytest.mark.skipif(sys.platform != "win32", reason="elsewhere, test_limits.py holds it")
def test_memory_limit_holds(run):
    (outcome,) = run(["kept = [b'x' * 2**24 for _ in range(100)]\nimport time; time.sleep(1)"], memory_mb=512)
    assert outcome.failures[0].kind == "memory"


def test_grader_is_watched_without_a_blocking_read(monkeypatch):
    """On Windows, a read that waits on the standard input hangs the loading of NumPy's and SciPy's libraries."""
    peeks = []

    def peek(handle):
        peeks.append(handle)
        if len(peeks) == 2:
            raise BrokenPipeError

    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "_winapi", types.SimpleNamespace(PeekNamedPipe=peek))
        patch.setitem(sys.modules, "msvcrt", types.SimpleNamespace(get_osfhandle=lambda number: 100 + number))
        patch.setattr(sys, "platform", "win32")
        patch.setattr(os, "read", None)
        resources.wait_until_closed(7)
    assert peeks == [107, 107]
